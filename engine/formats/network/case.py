"""A network's rows as any format gives them, before they are checked."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import InputError, Problem
from engine.grid.network import Costs
from engine.limits import MAX_BUSES_READ

REFERENCE_BUS, ISOLATED_BUS = 3, 4

BUS_COLUMNS = ("number", "type", "Pd", "Gs")
BRANCH_COLUMNS = ("from bus", "to bus", "x", "rateA", "rateB", "tap", "shift", "status")
UNIT_COLUMNS = ("bus", "Pg", "status", "Pmax", "Pmin")
DC_LINE_COLUMNS = ("from bus", "to bus", "status", "sent", "received")

AC_ONLY = "Resistance, line charging, reactive power, voltages and their controls: flows are DC."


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
    trips_with: Ints
    costs: Costs
    left_out: tuple[str, ...]


def no_costs(units: int, curve_points: int = 0) -> Costs:
    c2, c1, c0 = (np.zeros(units) for _ in range(3))
    curve_mw, curve_cost = (np.full((units, curve_points), np.nan) for _ in range(2))
    return Costs(c2, c1, c0, curve_mw, curve_cost, np.zeros(units, bool))


def check_bus_count(count: int, file: str) -> None:
    if count > MAX_BUSES_READ:
        message = f"the network has more than {MAX_BUSES_READ:,} buses, which is the limit; reduce it first"
        raise InputError(Problem(message, file))


def counted(count: int | np.integer, noun: str) -> str:
    ending = "" if count == 1 else "es" if noun.endswith(("s", "ch")) else "s"
    return f"{count:,} {noun}{ending}"
