"""Joining, reading and changing parts of matrices as MATLAB does."""

from collections import Counter

import numpy as np

from engine.arrays import Ints
from engine.formats.network.matlab.values import Matrix, Operand, Unread, array, check_size, whole_numbers

Subscript = Operand | None  # None is a colon


class UnevenRows(Unread):
    def __init__(self, rows: list[Matrix]) -> None:
        usual = Counter(row.cells.shape[1] for row in rows).most_common(1)[0][0]
        odd = next(row for row in rows if row.cells.shape[1] != usual)
        super().__init__(
            f"this row has {odd.cells.shape[1]} values and the others have {usual}; "
            "look for a missing value, or a number with a comma or a blank in it",
            int(odd.lines[0]),
        )
        self.rows = rows

    def padded(self) -> Matrix:
        width = max(row.cells.shape[1] for row in self.rows)
        check_size((sum(len(row.cells) for row in self.rows), width))
        filled = [np.full((len(row.cells), width - row.cells.shape[1]), np.nan) for row in self.rows]
        pairs = zip(self.rows, filled, strict=True)
        return stack([Matrix(np.hstack([row.cells, fill]), row.lines) for row, fill in pairs])


def join(parts: list[np.ndarray], as_cells: bool) -> np.ndarray:
    """Side by side."""
    if as_cells:
        parts = [part.astype(object) if part.size else np.array([[""]], object) for part in parts]
    parts = [part for part in parts if part.size]
    if len(parts) < 2:
        return parts[0] if parts else np.zeros((0, 0))
    _check_joinable(parts)
    if parts[0].dtype.kind == "U":
        return np.array([["".join(part.item() for part in parts)]])
    return np.concatenate(parts, axis=1)


def stack(rows: list[Matrix]) -> Matrix:
    rows = [row for row in rows if row.cells.size]
    if not rows:
        return Matrix.at(np.zeros((0, 0)), 0)
    if len({row.cells.shape[1] for row in rows}) > 1:
        raise UnevenRows(rows)
    _check_joinable([row.cells for row in rows])
    return Matrix(np.concatenate([row.cells for row in rows]), np.concatenate([row.lines for row in rows]))


def select(cells: np.ndarray, subscripts: list[Subscript]) -> np.ndarray:
    places = _places(cells, subscripts)
    if len(places) == 2:
        return cells[np.ix_(*places)]
    chosen, (subscript,) = cells.ravel("F")[places[0]], subscripts
    if subscript is None:
        return chosen[:, None]
    given = array(subscript)
    if 1 in cells.shape and cells.size > 1 and 1 in given.shape:
        return chosen[None] if len(cells) == 1 else chosen[:, None]
    if given.dtype == bool:
        return chosen[None] if len(given) == 1 else chosen[:, None]
    return chosen.reshape(given.shape, order="F")


def change(target: Matrix, subscripts: list[Subscript], value: np.ndarray, line: int) -> Matrix:
    """A copy with the part replaced; it grows if the part lies outside."""
    cells = target.cells
    if len(subscripts) == 1 and min(cells.shape) <= 1:
        one = np.ones((1, 1))
        subscripts = [*subscripts, one] if len(cells) > 1 else [one, *subscripts]
    places = _places(cells, subscripts)
    kind = float if {cells.dtype.kind, value.dtype.kind} <= {"f", "b"} else object
    if len(places) == 1:
        flat = cells.astype(kind).ravel("F")
        flat[places[0]] = value.ravel("F")
        return Matrix(flat.reshape(cells.shape, order="F"), target.lines)
    part = tuple(map(len, places))
    if value.size != 1 and value.shape != part and not (1 in part and value.shape == part[::-1]):
        raise Unread("the two sides differ in size")
    shape = [max(size, place.max(initial=-1) + 1) for size, place in zip(cells.shape, places, strict=True)]
    check_size(shape)
    grown = np.zeros(shape, kind)
    grown[: len(cells), : cells.shape[1]] = cells
    grown[np.ix_(*places)] = value if value.size == 1 else value.reshape(part)
    if cells.dtype == value.dtype == bool:
        grown = grown.astype(bool)
    return Matrix(grown, np.r_[target.lines, np.full(len(grown) - len(cells), line, np.intp)])


def delete(target: Matrix, subscripts: list[Subscript]) -> Matrix:
    cells, places = target.cells, _places(target.cells, subscripts)
    colons = [subscript is None for subscript in subscripts]
    if colons[1:] == [True] or (len(places) == 1 and cells.shape[1] == 1):
        return Matrix(np.delete(cells, places[0], axis=0), np.delete(target.lines, places[0]))
    if colons == [True, False] or (len(places) == 1 and len(cells) == 1):
        return Matrix(np.delete(cells, places[-1], axis=1), target.lines)
    raise Unread("only whole rows or columns can be deleted")


def _places(cells: np.ndarray, subscripts: list[Subscript]) -> list[Ints]:
    if len(subscripts) not in (1, 2):
        raise Unread("a matrix takes one or two subscripts")
    sizes = cells.shape if len(subscripts) == 2 else (cells.size,)
    places = [_place(subscript, size) for subscript, size in zip(subscripts, sizes, strict=True)]
    check_size(map(len, places))
    return places


def _place(subscript: Subscript, size: int) -> Ints:
    if subscript is None:
        return np.arange(size)
    if array(subscript).dtype == bool:
        return np.flatnonzero(array(subscript).T)
    return whole_numbers(subscript, 1) - 1


def _check_joinable(parts: list[np.ndarray]) -> None:
    check_size([sum(part.nbytes for part in parts) / 8])
    kinds = {part.dtype.kind for part in parts}
    if "U" in kinds and kinds & {"f", "b"}:
        raise Unread("a matrix holds both text and numbers")
