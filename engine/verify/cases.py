"""Checks cases one by one, each on its own network."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.schedule.results import Violation
from engine.study.elements import INTACT, parse_outage
from engine.verify.batch import Batch
from engine.verify.circuit import Circuit
from engine.verify.flows import CaseReport, Suspects, check_flows, suspects_of
from engine.verify.response import Response

_MOST_ENTRIES = 30_000  # of the suspects' gains that are sorted together


def check_cases(batch: Batch, names: Sequence[str]) -> list[CaseReport]:
    found: list[CaseReport] = []
    waiting, entries = [], 0
    for label, missing, suspects in _solved_cases(batch, names):
        waiting.append((label, missing, suspects))
        entries += suspects.gain.size
        if entries > _MOST_ENTRIES or len(found) + len(waiting) == len(names):
            labels, all_missing, all_suspects = zip(*waiting, strict=True)
            for flows, short in zip(check_flows(batch, labels, all_suspects), all_missing, strict=True):
                found.append(replace(flows, violations=short + flows.violations))
            waiting, entries = [], 0
    return found


def _solved_cases(
    batch: Batch, names: Sequence[str]
) -> Iterator[tuple[str | None, list[Violation], Suspects]]:
    """Each case's outage, its missing reserve, and the flows whose worst wind must be found."""
    network, grid = batch.study.network, batch.grid
    whole = Circuit(network, grid.branch_on, grid.bus_on)
    intact = Response(batch, None, whole.live)
    intact_missing = intact.missing_reserve()
    outages = [None if name == INTACT else parse_outage(batch.study, name) for name in names]
    opened = np.array([each.index for each in outages if each and each.kind == "branch"], dtype=np.intp)
    in_a_loop = set(opened[whole.has_other_path(opened)].tolist())
    for outage in outages:
        label, circuit = outage.name if outage else None, whole
        if outage and outage.kind == "branch":
            legs = network.branches.trips_with == outage.index
            is_whole = outage.index in in_a_loop and legs.sum() == 1
            circuit = Circuit(network, grid.branch_on & ~legs, whole.live, is_whole=is_whole)
        if outage and (outage.kind != "branch" or (circuit.live != whole.live).any()):
            response = Response(batch, outage, circuit.live)
            missing = response.missing_reserve()
        else:
            response, missing = intact, [replace(each, outage=label) for each in intact_missing]
        limit_mw = batch.outage_limit_mw if outage else batch.normal_limit_mw
        yield label, missing, suspects_of(batch, limit_mw, circuit, response)
