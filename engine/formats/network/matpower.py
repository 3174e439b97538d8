"""What the fields of a MATPOWER case mean."""

from collections.abc import Iterator

import numpy as np

from engine.errors import InputError, Problem
from engine.formats.network.case import (
    AC_ONLY,
    BRANCH_COLUMNS,
    BUS_COLUMNS,
    UNIT_COLUMNS,
    Case,
    Rows,
    counted,
)
from engine.formats.network.matlab.values import Matrix, Struct, Unread
from engine.formats.network.matpower_costs import read_costs

# Each table's least width, and where the columns that are used stand in it.
_TABLES = {
    "bus": (13, dict(zip(BUS_COLUMNS, (0, 1, 2, 4), strict=True))),
    "gen": (10, dict(zip(UNIT_COLUMNS, (0, 1, 7, 8, 9), strict=True))),
    "branch": (11, dict(zip(BRANCH_COLUMNS, (0, 1, 3, 5, 6, 8, 9, 10), strict=True))),
    "dcline": (17, {"from bus": 0, "to bus": 1, "status": 2, "sent": 3, "loss0": 15, "loss1": 16}),
}
_NEEDED = ("baseMVA", "bus", "gen", "branch")
_LEAST_WIDTH = {"baseMVA": 1, "gencost": 4} | {name: width for name, (width, _) in _TABLES.items()}
_USED = {"version", *_LEAST_WIDTH, "bus_name", "gen_name", "branch_name"}
_CONVERTER_TABLES = {"convdc", "dcconv"}


def matpower_case(variables: Struct, file: str) -> Case:
    fields = _case_fields(variables, file)
    tables = _numeric_tables(fields, file)
    bus, gen, branch, dc = (_rows(name, tables[name], fields) for name in _TABLES)
    dc.columns["received"] = dc["sent"] * (1 - dc["loss1"]) - dc["loss0"]
    costs, unused_costs = read_costs(tables["gencost"], len(gen), file)
    left_out = (AC_ONLY, *_unused_columns(tables), *unused_costs, *_unused_fields(fields, tables))
    base_mva = float(tables["baseMVA"].cells.item())
    return Case(file, base_mva, bus, branch, gen, dc, np.arange(len(branch)), costs, left_out)


def _case_fields(variables: Struct, file: str) -> Struct:
    """A struct of any name, or separate variables as in version 1."""
    usual = variables.get("mpc")
    if isinstance(usual, Unread):
        raise InputError(Problem(usual.reason, file, usual.line))
    if isinstance(usual, dict):
        return usual
    cases = {name: value for name, value in variables.items() if isinstance(value, dict) and "bus" in value}
    if len(cases) > 1:
        message = f"the file holds several cases ({', '.join(cases)}); keep one, or call it mpc"
        raise InputError(Problem(message, file))
    return next(iter(cases.values()), variables)


def _numeric_tables(fields: Struct, file: str) -> dict[str, Matrix]:
    tables, problems = {}, []
    if missing := [name for name in _NEEDED if name not in fields]:
        message = f"the file gives no {', '.join(missing)}; it is not a MATPOWER case, or it is cut short"
        problems.append(Problem(message, file))
    for name, width in _LEAST_WIDTH.items():
        table = _numeric_table(name, width, fields.get(name, Matrix.at(np.zeros((0, 0)), 0)))
        if isinstance(table, Matrix):
            tables[name] = table
        else:
            problems.append(Problem(table.reason, file, table.line))
    if not problems and tables["baseMVA"].cells.size != 1:
        problems.append(Problem("baseMVA must be one number", file))
    if problems:
        raise InputError(dict.fromkeys(problems))
    return tables


def _numeric_table(name: str, width: int, value: Matrix | Struct | Unread) -> Matrix | Unread:
    if isinstance(value, Unread):
        return value
    if isinstance(value, dict):
        return Unread(f"{name} must be a matrix of numbers, not a struct")
    if not value.cells.size:
        return Matrix.at(np.zeros((0, width)), 0)
    line = int(value.lines[0])
    if value.cells.dtype.kind not in "fb":
        return Unread(f"{name} must hold only numbers", line or None)
    if value.cells.shape[1] == 1:  # some programs save a single row as a column
        value = Matrix.at(value.cells.T, line)
    if (given := value.cells.shape[1]) < width:
        return Unread(f"{name} has {counted(given, 'column')} and needs at least {width}", line or None)
    return Matrix(np.asarray(value.cells, float), value.lines)


def _rows(name: str, table: Matrix, fields: Struct) -> Rows:
    columns = {column: table.cells[:, index].copy() for column, index in _TABLES[name][1].items()}
    count = len(table.cells)
    return Rows(columns, table.lines, _names(fields, name, count) or ("",) * count)


def _names(fields: Struct, table: str, count: int) -> tuple[str, ...]:
    """One name for each row, or none at all."""
    given = fields.get(f"{table}_name")
    if not isinstance(given, Matrix) or not given.cells.size:
        return ()
    names = given.cells[0] if given.cells.shape == (1, count) else given.cells[:, 0]
    if len(names) != count:
        return ()
    return tuple(name.strip() if isinstance(name, str) else f"{name:.12g}" for name in names.tolist())


def _unused_columns(tables: dict[str, Matrix]) -> Iterator[str]:
    bus, gen, branch, dc = (tables[name].cells for name in _TABLES)
    angle = np.abs(branch[:, 11:13])
    for given, noun, sentence in (
        (branch[:, 7:8] > 0, "branch", "The emergency rating, rateC, of {}: outages use rateB."),
        ((angle > 0) & (angle < 360), "branch", "The angle limits of {}."),
        (gen[:, 10:16] != 0, "unit", "The capability curves of {}."),
        (gen[:, 16:21] != 0, "unit", "The ramp rates and participation of {}: use the units table."),
        (dc[:, 2:3] > 0, "DC line", "The limits of {}: the transfer is fixed at Pf."),
    ):
        if count := np.count_nonzero(given.any(axis=1)):
            yield sentence.format(counted(count, noun))
    if (bus[:, [6, 10]] != bus[:1, [6, 10]]).any():
        yield "Areas and zones: the grid is planned as one."


def _unused_fields(fields: Struct, tables: dict[str, Matrix]) -> Iterator[str]:
    for name in ("bus", "gen", "branch"):
        count = len(tables[name].cells)
        if f"{name}_name" in fields and not _names(fields, name, count):
            yield f"The field {name}_name, which is not a list of {counted(count, 'name')}."
    if _CONVERTER_TABLES & fields.keys():
        yield "The DC grid: the power through its converters is missing from the flows. Give it as dcline."
    if others := [name for name in fields if name not in _USED]:
        yield f"Other fields: {', '.join(others)}."
