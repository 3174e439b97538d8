"""What a MATLAB variable can hold here."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np

from engine.arrays import Floats, Ints
from engine.limits import MAX_BUSES_READ

MAX_CELLS = 100 * MAX_BUSES_READ


@dataclass(frozen=True, eq=False)
class Matrix:
    cells: np.ndarray  # two dimensions: floats, truth values, a column of text, or objects for a cell array
    lines: Ints  # where each row was written; 0 if the file has no lines

    @classmethod
    def at(cls, cells: np.ndarray, line: int) -> Self:
        return cls(cells, np.full(len(cells), line, np.intp))


class Unread(Exception):
    """Something that is not understood. It stands in for a value, and matters only if that is needed."""

    def __init__(self, reason: str, line: int | None = None) -> None:
        super().__init__(reason, line)
        self.reason, self.line = reason, line


Struct: TypeAlias = dict[str, "Matrix | Struct | Unread"]
Operand: TypeAlias = np.ndarray | Struct


def scalar(value: float | str) -> np.ndarray:
    return np.array(value, ndmin=2)


def array(value: Operand) -> np.ndarray:
    if isinstance(value, dict):
        raise Unread("a struct stands where a matrix should")
    return value


def numbers(value: Operand) -> Floats:
    if array(value).dtype.kind not in "fb":
        raise Unread("text stands where a number should")
    return np.asarray(value, float)


def whole_numbers(value: Operand, least: int) -> Ints:
    """The values, column after column, as sizes or subscripts."""
    given = numbers(value).ravel("F")
    if not ((given >= least) & (given <= MAX_CELLS) & (given % 1 == 0)).all():
        raise Unread(f"a size or subscript is not a whole number from {least} to {MAX_CELLS:,}")
    return given.astype(np.intp)


def check_size(shape: Iterable[float]) -> None:
    if not math.prod(shape) <= MAX_CELLS:
        raise Unread(f"a matrix has more than {MAX_CELLS:,} values, which is the limit")
