"""Checks cases one by one, each on its own network, at the worst wind for each branch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats, Ints
from engine.schedule.results import TOLERANCE_MW, Violation
from engine.study.elements import INTACT, parse_outage
from engine.verify.batch import Batch
from engine.verify.circuit import Circuit
from engine.verify.response import Response, violation
from engine.wind.polytope import peak


@dataclass(frozen=True, eq=False)
class Findings:
    """For one case, with an entry for each period of the batch."""

    worst_loading: Floats
    worst_branch: Ints
    violations: list[Violation]


def check_cases(batch: Batch, names: Sequence[str]) -> list[Findings]:
    study, grid = batch.study, batch.grid
    whole = Circuit(study.network, grid.branch_on, grid.bus_on)
    intact = Response(batch, None, whole.live)
    intact_missing = intact.missing_reserve()
    found = []
    for name in names:
        outage = None if name == INTACT else parse_outage(study, name)
        label, circuit = outage.name if outage else None, whole
        if outage and outage.kind == "branch":
            closed = grid.branch_on & (study.network.branches.trips_with != outage.index)
            circuit = Circuit(study.network, closed, grid.bus_on)
        if outage and (outage.kind != "branch" or (circuit.live != whole.live).any()):
            response = Response(batch, outage, circuit.live)
            missing = response.missing_reserve()
        else:
            response, missing = intact, [replace(each, outage=label) for each in intact_missing]
        flows = _check_flows(batch, label, circuit, response)
        found.append(replace(flows, violations=missing + flows.violations))
    return found


def _check_flows(batch: Batch, outage: str | None, circuit: Circuit, response: Response) -> Findings:
    count, region = len(batch.plans), batch.region
    limit_mw = batch.outage_limit_mw if outage else batch.normal_limit_mw
    flows = circuit.flows_mw(response.injections, with_shifts=count)
    steady_mw, up, down, gain = np.split(flows, [count, 2 * count, 3 * count], axis=1)

    # Only a branch that may be overloaded, or may be the most loaded, needs its worst wind found.
    kink_mw = response.kink_mw
    forecast_mw = np.abs(steady_mw + up * np.maximum(kink_mw, 0) + down * np.minimum(kink_mw, 0))
    swing_mw = np.abs(response.past_kink_mw + kink_mw).max(axis=0)
    ceiling_mw = np.maximum(np.abs(up), np.abs(down)) * swing_mw + forecast_mw
    ceiling_mw += np.abs(gain) @ np.maximum(region.high, -region.low).T
    floor = np.minimum((forecast_mw / limit_mw).max(axis=0, initial=0), 1)
    branch, position = np.nonzero(ceiling_mw / limit_mw > floor * (1 - 1e-9))

    sign = np.repeat([1.0, -1.0], len(branch))
    branch, position = np.tile(branch, 2), np.tile(position, 2)
    worst = peak(
        region.take(position),
        sign[:, None] * gain[branch],
        response.weight[position],
        kink_mw[position],
        -sign * up[branch, position],
        -sign * down[branch, position],
    )
    both_ways_mw = (sign * steady_mw[branch, position] + worst.value).reshape(2, -1)
    rows = both_ways_mw.argmax(axis=0) * both_ways_mw.shape[1] + np.arange(both_ways_mw.shape[1])
    flow_mw, branch, position, points = (
        both_ways_mw.max(axis=0),
        branch[rows],
        position[rows],
        worst.point[rows],
    )
    limit_mw = limit_mw[branch, position]

    loading, worst_branch = np.zeros(count), np.full(count, -1)
    np.maximum.at(loading, position, flow_mw / limit_mw)
    top = flow_mw / limit_mw == loading[position]
    worst_branch[position[top]] = branch[top]
    overloads = [
        violation(
            batch,
            position[row],
            outage,
            f"branch:{branch[row] + 1}",
            flow_mw[row] - limit_mw[row],
            points[row],
            float(limit_mw[row]),
        )
        for row in np.flatnonzero(flow_mw > limit_mw + TOLERANCE_MW)
    ]
    return Findings(loading, worst_branch, overloads)
