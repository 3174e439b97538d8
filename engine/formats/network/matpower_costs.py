"""MATPOWER's gencost table."""

from collections import defaultdict

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError, Problem
from engine.formats.network.case import counted, no_costs
from engine.formats.network.matlab.values import Matrix
from engine.grid.network import Costs
from engine.phrases import listed

_CURVE, _POLYNOMIAL = 1, 2
_ROUNDING = 1e-5  # of a curve's greatest cost: printed digits can bend a straight curve the wrong way
_MOST_PROBLEMS = 5


def read_costs(table: Matrix, units: int, file: str) -> tuple[Costs, list[str]]:
    """The costs, and a sentence for each kind of cost that is left out."""
    if not len(table.cells):
        return no_costs(units), []
    _check(table, units, file)
    rows = table.cells[:units]
    costs = no_costs(units, int(rows[rows[:, 0] == _CURVE, 3].max(initial=0)))
    unusable = defaultdict(list)
    for unit, row in enumerate(rows):
        store = _store_curve if row[0] == _CURVE else _store_polynomial
        if reason := store(costs, unit, _parameters(row)):
            unusable[reason].append(f"unit:{unit + 1}")
        else:
            costs.known[unit] = True
    left_out = [
        f"Costs that are {reason}, of {listed(names)}: give c2, c1 and c0 in the units table."
        for reason, names in unusable.items()
    ]
    if count := np.count_nonzero(rows[:, 1:3].any(axis=1)):
        left_out.append(f"The start-up and shut-down costs of {counted(count, 'unit')}: commitment is given.")
    if len(table.cells) > units:
        left_out.append("The costs of reactive power, in the second half of gencost.")
    return costs, left_out


def _check(table: Matrix, units: int, file: str) -> None:
    if len(table.cells) not in (units, 2 * units):
        message = (
            f"gencost has {counted(len(table.cells), 'row')} for {counted(units, 'unit')}; "
            "give one row for each row of gen"
        )
        raise InputError(Problem(message, file, int(table.lines[0]) or None))
    problems = [
        Problem(f"the cost of unit {unit + 1} {fault}", file, int(table.lines[unit]) or None)
        for unit, row in enumerate(table.cells[:units])
        if (fault := _fault(row))
    ]
    if problems:
        raise InputError(problems[:_MOST_PROBLEMS])


def _fault(row: Floats) -> str | None:
    model, count = row[0], row[3]
    if model not in (_CURVE, _POLYNOMIAL):
        return f"has model {model:g}; give 1 (piecewise linear) or 2 (polynomial)"
    if count < 0 or count % 1 != 0:
        return f"has n = {count:g}; give a whole number"
    needed = count * (2 if model == _CURVE else 1)
    if needed > len(row) - 4 or not np.isfinite(_parameters(row)).all():
        return f"has n = {count:g}, so {needed:g} finite numbers must follow it"
    return None


def _parameters(row: Floats) -> Floats:
    return row[4 : 4 + int(row[3]) * (2 if row[0] == _CURVE else 1)]


def _store_polynomial(costs: Costs, unit: int, highest_first: Floats) -> str | None:
    *higher, c2, c1, c0 = [0.0, 0.0, 0.0, *highest_first]
    if any(higher):
        return "of a degree above 2"
    if c2 < 0:
        return "not convex"
    costs.c2[unit], costs.c1[unit], costs.c0[unit] = c2, c1, c0
    return None


def _store_curve(costs: Costs, unit: int, parameters: Floats) -> str | None:
    mw, cost = np.unique(parameters.reshape(-1, 2), axis=0).T
    if len(mw) < 2:
        costs.c0[unit] = cost.sum()
        return None
    slope = np.diff(cost) / np.diff(mw)
    if not np.isfinite(slope).all():
        return "two values at one output"
    if (-np.diff(slope) * np.diff(mw)[1:] > _ROUNDING * np.abs(cost).max()).any():
        return "not convex"
    costs.curve_mw[unit, : len(mw)], costs.curve_cost[unit, : len(mw)] = mw, cost
    return None
