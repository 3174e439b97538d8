"""The intact grid and every studied outage, with the factors that turn injections into their flows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Bools, Floats, Ints
from engine.grid.flow import PowerFlow
from engine.grid.outages import bridges
from engine.schedule.loss import loss_of
from engine.study.conditions import Conditions
from engine.study.elements import INTACT, parse_outage, studied_outages
from engine.study.study import Study


@dataclass(frozen=True, eq=False)
class Cases:
    """Arrays have a row for each case, and row 0 is the intact grid."""

    names: tuple[str, ...]
    lost_units: Bools
    lost_farms: Bools
    lost_loads: csr_array  # 1 at each bus whose load is lost
    lost_buses: csr_array
    lost_branches: csr_array
    legs: Ints  # the rows of `outage_factors` that a case opens, padded with row 0
    leg_branch: Ints
    outage_factors: Floats  # LODF, legs × branches; row 0 is zero
    transfer_factors: Floats  # PTDF, buses × branches, with the load as the slack
    unit_factors: Floats  # its rows at the units
    shift_flow_mw: Floats  # what the phase shifters drive round

    def __len__(self) -> int:
        return len(self.names)

    def take(self, rows: Ints) -> "Cases":
        return replace(
            self,
            names=tuple(self.names[row] for row in rows),
            lost_units=self.lost_units[rows],
            lost_farms=self.lost_farms[rows],
            lost_loads=self.lost_loads[rows],
            lost_buses=self.lost_buses[rows],
            lost_branches=self.lost_branches[rows],
            legs=self.legs[rows],
        )

    @cached_property
    def index_of(self) -> dict[str, int]:
        return {name: case for case, name in enumerate(self.names)}

    @cached_property
    def row_case(self) -> Ints:
        """The case of each row of vectors: the intact grid, then each case that loses a unit."""
        return np.r_[0, np.flatnonzero(self.lost_units.any(axis=1))]

    @cached_property
    def vector_row(self) -> Ints:
        rows = np.zeros(len(self), dtype=np.intp)
        rows[self.row_case] = np.arange(len(self.row_case))
        return rows

    @cached_property
    def keeps_injections(self) -> Bools:
        """The cases that only open branches."""
        loses_demand = (self.lost_loads + self.lost_buses).sum(axis=1) > 0
        return np.asarray(~(loses_demand | self.lost_units.any(axis=1) | self.lost_farms.any(axis=1)))


class CaseLists:
    """A study's cases, kept from one period to the next while they are the same."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._latest: dict[bytes, Cases] = {}

    def under(self, conditions: Conditions) -> Cases:
        key = _cases_key(conditions)
        if key not in self._latest:
            self._latest = {key: _list_cases(self._study, conditions)}
        return self._latest[key]


def _list_cases(study: Study, conditions: Conditions) -> Cases:
    network = study.network
    names = (INTACT, *studied_outages(study, conditions))
    bus_count, branch_count = len(network.buses), len(network.branches)
    trips_with = network.branches.trips_with
    in_a_loop = ~bridges(network, conditions.branch_on) & (np.bincount(trips_with)[trips_with] == 1)

    lost_units = np.zeros((len(names), len(network.units)), dtype=bool)
    lost_farms = np.zeros((len(names), len(study.farms)), dtype=bool)
    loads, buses, branches, opened = ([np.zeros(0, np.intp)] * len(names) for _ in range(4))
    for case, name in enumerate(names[1:], start=1):
        element = parse_outage(study, name)
        if element.kind == "branch" and in_a_loop[element.index]:  # most cases, and no search is needed
            branches[case] = opened[case] = np.array([element.index])
            continue
        loss = loss_of(study, conditions, element)
        lost_units[case], lost_farms[case], opened[case] = loss.units, loss.farms, loss.opened
        loads[case], buses[case], branches[case] = map(
            np.flatnonzero, (loss.loads, loss.buses, loss.branches)
        )

    power_flow = PowerFlow(network, conditions.branch_on)
    slack = conditions.load_share if conditions.load_share.sum() > 1e-9 else 1.0 * conditions.bus_on
    shift_flow_mw = power_flow.flows_mw(np.zeros(bus_count))
    slack_flow = power_flow.flows_mw(slack / slack.sum()) - shift_flow_mw
    transfer_factors = np.empty((bus_count, branch_count))
    for rows in _in_chunks(np.arange(bus_count)):
        transfer_factors[rows] = power_flow.transfer_factors(rows) - slack_flow
    return Cases(
        names,
        lost_units,
        lost_farms,
        _ones_at(loads, bus_count),
        _ones_at(buses, bus_count),
        _ones_at(branches, branch_count),
        *_legs(power_flow, opened, branch_count),
        transfer_factors,
        transfer_factors[network.units.bus],
        shift_flow_mw,
    )


def _cases_key(conditions: Conditions) -> bytes:
    """Equal for those periods of a study that have the same cases."""
    running = (conditions.min_mw != 0) | (conditions.max_mw != 0)
    parts = (conditions.branch_on, conditions.unit_on, running, conditions.farm_on, conditions.load_share)
    return b"".join(part.tobytes() for part in parts)


def _in_chunks(rows: Ints) -> list[Ints]:
    """Solving for all at once would take several times the result's memory."""
    return np.array_split(rows, 1 + len(rows) // 128)


def _ones_at(columns: list[Ints], width: int) -> csr_array:
    starts = np.r_[0, np.cumsum([len(each) for each in columns])]
    return csr_array((np.ones(starts[-1]), np.concatenate(columns), starts), shape=(len(columns), width))


def _legs(power_flow: PowerFlow, opened: list[Ints], branch_count: int) -> tuple[Ints, Ints, Floats]:
    counts = np.array([len(each) for each in opened])
    leg_branch = np.concatenate([[0], *opened])
    place = np.arange(counts.max())
    legs = np.where(place < counts[:, None], (1 + np.cumsum(counts) - counts)[:, None] + place, 0)
    factors = np.zeros((len(leg_branch), branch_count))
    for count in np.unique(counts[counts > 0]):
        for rows in _in_chunks(legs[counts == count, :count]):
            factors[rows] = power_flow.outage_factors(leg_branch[rows])
    return legs, leg_branch, factors
