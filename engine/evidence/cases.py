"""The intact grid and every studied outage of a period, as arrays with a row for each case."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Bools, Floats, Ints
from engine.grid.flow import PowerFlow
from engine.schedule.loss import loss_of
from engine.study.conditions import Conditions
from engine.study.elements import INTACT, parse_outage, studied_outages
from engine.study.study import Study


@dataclass(frozen=True, eq=False)
class Cases:
    """Row 0 is the intact grid."""

    names: tuple[str, ...]
    lost_units: Bools
    lost_farms: Bools
    lost_share: csr_array  # of the load, by bus
    lost_fixed_mw: csr_array  # shunts and DC lines, by bus
    opened: tuple[Ints, ...]
    power_flow: PowerFlow
    transfer_factors: Floats  # buses × branches
    # Most cases only open one branch, and so have the intact grid's moves.
    simple: Ints
    simple_branch: Ints
    simple_factors: Floats  # simple cases × branches


class CaseLists:
    """Keeps a study's cases from one period to the next while they are the same."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._latest: dict[bytes, Cases] = {}

    def under(self, conditions: Conditions) -> Cases:
        key = _key(conditions)
        if key not in self._latest:
            self._latest = {key: _list_cases(self._study, conditions)}
        return self._latest[key]


def _list_cases(study: Study, conditions: Conditions) -> Cases:
    outages = studied_outages(study, conditions)
    elements = [None, *(parse_outage(study, name) for name in outages)]
    losses = [loss_of(study, conditions, element) for element in elements]
    simple = [row for row, loss in enumerate(losses) if loss.opened.size == 1 and not loss.buses.any()]
    simple_branch = np.array([losses[row].opened[0] for row in simple], dtype=np.intp)
    power_flow = PowerFlow(study.network, conditions.branch_on)
    return Cases(
        names=(INTACT, *outages),
        lost_units=np.array([loss.units for loss in losses]),
        lost_farms=np.array([loss.farms for loss in losses]),
        lost_share=csr_array(csr_array(np.array([loss.loads for loss in losses])) * conditions.load_share),
        lost_fixed_mw=csr_array(
            csr_array(np.array([loss.buses for loss in losses])) * conditions.fixed_demand_mw
        ),
        opened=tuple(loss.opened for loss in losses),
        power_flow=power_flow,
        transfer_factors=power_flow.transfer_factors(np.arange(len(study.network.buses))),
        simple=np.array(simple, dtype=np.intp),
        simple_branch=simple_branch,
        simple_factors=power_flow.outage_factors(simple_branch[:, None])[:, 0],
    )


def _key(conditions: Conditions) -> bytes:
    """Equal for periods that have the same cases."""
    running = (conditions.min_mw != 0) | (conditions.max_mw != 0)
    parts = (conditions.branch_on, conditions.unit_on, running, conditions.farm_on, conditions.load_share)
    return b"".join(part.tobytes() for part in parts)
