"""What must hold of a network's rows, whatever their format."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Bools
from engine.errors import InputError, Problem
from engine.formats.network.case import Case, Rows, check_bus_count

_LARGEST = 1e15  # whole numbers are exact up to here, and sums and products cannot overflow
_SHOWN_PER_RULE = 5
_MAY_BE_UNLIMITED = {"rateA": 1, "rateB": 1, "Pmax": 1, "Pmin": -1}

_Rule = tuple[str, Bools, str]  # a column, the rows that break the rule, and what to say


def check_case(case: Case) -> None:
    check_bus_count(len(case.buses), case.file)
    problems = []
    if not 1 / _LARGEST < case.base_mva < _LARGEST:
        problems.append(Problem(f"the MVA base is {case.base_mva:g}; give a positive number", case.file))
    if not len(case.buses):
        raise InputError([*problems, Problem("the network has no buses", case.file)])
    for kind, rows, rules in (
        ("bus row", case.buses, _bus_rules(case.buses)),
        ("unit", case.units, _unit_rules(case.units)),
        ("branch", case.branches, _branch_rules(case.branches)),
        ("DC line", case.dc_lines, iter(())),
    ):
        for rule in (*_common_rules(rows, case.buses), *rules):
            problems += _problems(case.file, kind, rows, rule)
    if problems:
        raise InputError(problems)


def _common_rules(rows: Rows, buses: Rows) -> Iterator[_Rule]:
    for column, values in rows.columns.items():
        if column.endswith("bus"):
            yield column, ~np.isin(values, buses["number"]), "there is no such bus"
        else:
            unlimited = values * _MAY_BE_UNLIMITED.get(column, 0) > 0
            yield column, ~((np.abs(values) < _LARGEST) | unlimited), "give an ordinary number"


def _bus_rules(buses: Rows) -> Iterator[_Rule]:
    number = buses["number"]
    yield "number", (number < 0) | (number % 1 > 0), "give a whole number that is not negative"
    repeated = np.ones(len(buses), bool)
    repeated[np.unique(number, return_index=True)[1]] = False
    yield "number", repeated, "an earlier bus has that number; give each its own"
    yield "type", ~np.isin(buses["type"], (1, 2, 3, 4)), "give 1, 2, 3 (reference) or 4 (isolated)"


def _unit_rules(units: Rows) -> Iterator[_Rule]:
    yield "Pmin", (units["status"] > 0) & (units["Pmin"] > units["Pmax"]), "it must not be above Pmax"


def _branch_rules(branches: Rows) -> Iterator[_Rule]:
    closed = branches["status"] > 0
    yield "status", ~np.isin(branches["status"], (0, 1)), "give 1 (in service) or 0"
    yield "to bus", closed & (branches["from bus"] == branches["to bus"]), "that is its from bus too"
    yield "tap", branches["tap"] < 0, "give a positive ratio, or 0 for a line"
    for rating in ("rateA", "rateB"):
        yield rating, branches[rating] < 0, "give a positive rating, or 0 for no limit"


def _problems(file: str, kind: str, rows: Rows, rule: _Rule) -> list[Problem]:
    column, broken, advice = rule
    found = np.flatnonzero(broken)
    problems = [
        Problem(
            f"{kind} {row + 1} has {column} {rows[column][row]:.12g}; {advice}",
            file,
            int(rows.lines[row]) or None,
        )
        for row in found[:_SHOWN_PER_RULE]
    ]
    if len(found) > len(problems):
        problems.append(Problem(f"and {len(found) - len(problems):,} more like that", file))
    return problems
