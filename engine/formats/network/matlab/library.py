"""The operators, functions and constants that a case file may use."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Floats
from engine.formats.network.matlab.values import (
    Matrix,
    Operand,
    Struct,
    Unread,
    array,
    check_size,
    numbers,
    scalar,
    whole_numbers,
)

CONSTANTS = {"pi": np.pi, "Inf": np.inf, "inf": np.inf, "NaN": np.nan, "nan": np.nan, "eps": 2.0**-52}
CONSTANTS |= {"true": True, "false": False, "nargin": 0.0}


def _numbered(names: str, first: int = 1) -> dict[str, int]:
    return {name: number for number, name in enumerate(names.split(), first)}


# What MATPOWER's index functions return, in the order that they return it.
COLUMN_NUMBERS = {
    "idx_bus": _numbered("PQ PV REF NONE")
    | _numbered("BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN")
    | _numbered("LAM_P LAM_Q MU_VMAX MU_VMIN", 14),
    "idx_brch": _numbered("F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS")
    | _numbered("PF QF PT QT MU_SF MU_ST", 14)
    | _numbered("ANGMIN ANGMAX", 12)
    | _numbered("MU_ANGMIN MU_ANGMAX", 20),
    "idx_gen": _numbered("GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN")
    | _numbered("MU_PMAX MU_PMIN MU_QMAX MU_QMIN", 22)
    | _numbered("PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF", 11),
    "idx_cost": _numbered("PW_LINEAR POLYNOMIAL") | _numbered("MODEL STARTUP SHUTDOWN NCOST COST"),
}
_DC_LINE_COLUMNS = _numbered("F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX") | _numbered(
    "QMINF QMAXF QMINT QMAXT LOSS0 LOSS1", 12
)

# Each operator's precedence, and what it does to each pair of values.
OPERATORS: dict[str, tuple[int, np.ufunc]] = {
    "||": (1, np.logical_or),
    "&&": (2, np.logical_and),
    "|": (3, np.logical_or),
    "&": (4, np.logical_and),
    "==": (5, np.equal),
    "~=": (5, np.not_equal),
    "!=": (5, np.not_equal),
    "<": (5, np.less),
    "<=": (5, np.less_equal),
    ">": (5, np.greater),
    ">=": (5, np.greater_equal),
    "+": (7, np.add),
    "-": (7, np.subtract),
    "*": (8, np.multiply),
    ".*": (8, np.multiply),
    "/": (8, np.divide),
    "./": (8, np.divide),
    "^": (10, np.power),
    ".^": (10, np.power),
}
RANGE_PRECEDENCE, POWER_PRECEDENCE = 6, 10


def column_variables(numbers_by_name: dict[str, int]) -> Struct:
    return {name: Matrix.at(scalar(float(number)), 0) for name, number in numbers_by_name.items()}


def operate(symbol: str, left: Operand, right: Operand) -> np.ndarray:
    one, other = numbers(left), numbers(right)
    if symbol == "*" and one.size != 1 and other.size != 1:
        check_size((*one.shape, other.shape[1]))
        return one @ other
    if (symbol in ("/", "^") and other.size != 1) or (symbol == "^" and one.size != 1):
        raise Unread(f"{symbol} of matrices is not supported")
    return _pairwise(OPERATORS[symbol][1], one, other)


def number_range(first: float, step: float, last: float) -> Floats:
    count = max(np.floor((last - first) / step + 1e-10) + 1, 0) if step else 0
    check_size([count])
    return first + step * np.arange(count, dtype=float)[None]


def call(name: str, arguments: list[Operand]) -> Operand:
    try:
        return FUNCTIONS[name](*arguments)
    except (TypeError, IndexError):
        raise Unread(f"{name} is not supported with these arguments") from None


def _pairwise(function: np.ufunc, one: Floats, other: Floats) -> np.ndarray:
    check_size(np.broadcast_shapes(one.shape, other.shape))
    return np.asarray(function(one, other))


def _each(function: Callable[[Floats], np.ndarray]) -> Callable[[Operand], Operand]:
    return lambda value: function(numbers(value))


def _reduced(function: np.ufunc, value: Operand) -> np.ndarray:
    given = numbers(value)
    return np.asarray(function.reduce(given, axis=int(len(given) == 1), keepdims=True))


def _extreme(function: np.ufunc) -> Callable[..., Operand]:
    return lambda one, other=None: (
        _reduced(function, one) if other is None else _pairwise(function, numbers(one), numbers(other))
    )


def _repeated(value: Operand, *sizes: Operand) -> np.ndarray:
    counts = [int(count) for size in sizes for count in whole_numbers(size, 0)] or [1]
    rows, columns = counts * 2 if len(counts) == 1 else counts
    check_size((*array(value).shape, rows, columns))
    return np.tile(array(value), (rows, columns))


def _size(value: Operand, dimension: Operand | None = None) -> Floats:
    if array(value).dtype.kind == "U":
        raise Unread("the size of text is not supported")
    shape = np.array([array(value).shape], float)
    return shape if dimension is None else shape[:, whole_numbers(dimension, 1) - 1]


def _find(value: Operand) -> Floats:
    found = np.flatnonzero(numbers(value).T) + 1.0
    return numbers(found[None] if len(value) == 1 else found[:, None])


_NAMED_AS_IN_NUMPY = "sqrt exp log abs floor ceil sin cos tan asin acos atan deg2rad rad2deg isinf isnan"
FUNCTIONS: dict[str, Callable[..., Operand]] = {
    **{name: _each(getattr(np, name)) for name in _NAMED_AS_IN_NUMPY.split()},
    "round": _each(lambda value: np.trunc(value + np.copysign(0.5, value))),
    "sum": lambda value: _reduced(np.add, value),
    "min": _extreme(np.fmin),
    "max": _extreme(np.fmax),
    "zeros": lambda *sizes: _repeated(scalar(0.0), *sizes),
    "ones": lambda *sizes: _repeated(scalar(1.0), *sizes),
    "repmat": _repeated,
    "size": _size,
    "length": lambda value: scalar(_size(value).max() * _size(value).all()),
    "numel": lambda value: scalar(_size(value).prod()),
    "isempty": lambda value: scalar(not _size(value).all()),
    "find": _find,
    "ismember": lambda value, among: np.isin(numbers(value), numbers(among)),
    "strcmp": lambda one, other: _pairwise(np.equal, array(one).astype(object), array(other).astype(object)),
    "struct": lambda: {},
    "idx_dcline": lambda: column_variables(_DC_LINE_COLUMNS),
}
