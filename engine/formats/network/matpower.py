"""What the fields of a MATPOWER case mean."""

from dataclasses import dataclass

import numpy as np

from engine.formats.network.case import Case, Rows
from engine.grid.network import Costs

_COLUMNS = {
    "bus": {"number": 0, "type": 1, "Pd": 2, "Gs": 4},
    "gen": {"bus": 0, "Pg": 1, "status": 7, "Pmax": 8, "Pmin": 9},
    "branch": {
        "from bus": 0,
        "to bus": 1,
        "x": 3,
        "rateA": 5,
        "rateB": 6,
        "tap": 8,
        "shift": 9,
        "status": 10,
    },
    "dcline": {"from bus": 0, "to bus": 1, "status": 2, "sent": 3, "loss0": 15, "loss1": 16},
}


@dataclass(frozen=True)
class Field:
    value: np.ndarray


def matpower_case(fields: dict[str, Field], file: str) -> Case:
    bus, gen, branch, dc = (_rows(fields, name) for name in _COLUMNS)
    dc.columns["received"] = dc["sent"] * (1 - dc["loss1"]) - dc["loss0"]
    gencost = fields["gencost"].value[: len(gen)]
    polynomial = np.zeros((len(gen), 3))
    curves = np.full((len(gen), int(gencost[gencost[:, 0] == 1, 3].max(initial=0)), 2), np.nan)
    for unit, row in enumerate(gencost):
        count = int(row[3])
        if row[0] == 2:
            polynomial[unit, 3 - count :] = row[4 : 4 + count]
        else:
            curves[unit, :count] = row[4 : 4 + 2 * count].reshape(-1, 2)
    costs = Costs(*polynomial.T.copy(), curves[:, :, 0], curves[:, :, 1], np.ones(len(gen), bool))
    return Case(file, float(fields["baseMVA"].value.item()), bus, branch, gen, dc, costs, ())


def _rows(fields: dict[str, Field], name: str) -> Rows:
    matrix = fields[name].value if name in fields else np.zeros((0, 17))
    names = fields.get(f"{name}_name")
    columns = {column: matrix[:, index].copy() for column, index in _COLUMNS[name].items()}
    return Rows(columns, np.zeros(len(matrix), np.intp), tuple(names.value) if names else ("",) * len(matrix))
