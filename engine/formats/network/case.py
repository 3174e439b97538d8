"""A network's rows as any format gives them, and the step from those rows to a `Network`."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.grid.network import Branches, Buses, Costs, DcLines, Network, Units

REFERENCE_BUS, ISOLATED_BUS = 3, 4


@dataclass(frozen=True)
class Rows:
    columns: dict[str, Floats]
    lines: Ints  # 0 where the format has no lines
    names: tuple[str, ...]

    def __getitem__(self, column: str) -> Floats:
        return self.columns[column]

    def __len__(self) -> int:
        return len(self.lines)


@dataclass(frozen=True)
class Case:
    file: str
    base_mva: float
    buses: Rows
    branches: Rows
    units: Rows
    dc_lines: Rows
    costs: Costs
    left_out: tuple[str, ...]


def build_network(case: Case) -> Network:
    rows = case.buses
    buses = Buses(
        rows["number"].astype(np.intp),
        rows.names,
        rows["Pd"],
        rows["Gs"],
        rows["type"] != ISOLATED_BUS,
        rows["type"] == REFERENCE_BUS,
    )
    order = np.argsort(buses.number)

    def at(numbers: Floats) -> Ints:
        return order[np.searchsorted(buses.number[order], numbers)]

    rows = case.branches
    start, end = at(rows["from bus"]), at(rows["to bus"])
    unlimited = np.isinf(rows["rateA"])
    branches = Branches(
        start,
        end,
        rows["x"] * np.where(rows["tap"] == 0, 1, rows["tap"]),
        np.radians(rows["shift"]),
        np.where(unlimited, 0, rows["rateA"]),
        np.where(unlimited, 0, rows["rateB"]),
        (rows["status"] > 0) & buses.in_service[start] & buses.in_service[end],
        rows.names,
        np.arange(len(rows)),
    )
    rows = case.units
    bus = at(rows["bus"])
    units = Units(
        bus,
        rows["Pmin"],
        rows["Pmax"],
        rows["Pg"],
        (rows["status"] > 0) & buses.in_service[bus],
        rows.names,
        case.costs,
    )
    rows = case.dc_lines
    on = rows["status"] > 0
    dc_lines = DcLines(
        at(rows["from bus"])[on], at(rows["to bus"])[on], rows["sent"][on], rows["received"][on]
    )
    return Network(case.base_mva, buses, branches, units, dc_lines, case.left_out)
