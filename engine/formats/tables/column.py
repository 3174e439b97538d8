"""One column's cells, and how to point at those that are wrong."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Ints
from engine.errors import InputError, Problem

# Starts a workbook's number or date, which has no decimal mark or date order to find out.
# Python counts it as white space, so `float` and `strip` pass over it.
TYPED = "\f"
_CELLS_NAMED = 5
_SAMPLED = 1500  # characters at each end


@dataclass(frozen=True, eq=False)
class Column:
    file: str
    name: str
    text: str  # a cell to a line: a tenth of the memory of a list, and one regular expression searches it all
    lines: Ints

    def cells(self) -> list[str]:
        return self.text.split("\n") if len(self.lines) else []

    def sample(self) -> list[str]:
        """Some filled cells from the top, and some from the bottom."""
        top, bottom = self.text[:_SAMPLED].split("\n"), self.text[_SAMPLED:][-_SAMPLED:].split("\n")
        whole = top[:-1] + bottom[1:] if len(self.text) > _SAMPLED else top
        return list(filter(None, whole)) or list(filter(None, self.cells()))[:100]

    def with_cells(self, cells: Iterable[str]) -> "Column":
        return replace(self, text="\n".join(cells))

    def problem(self, message: str, row: int | None = None) -> Problem:
        return Problem(message, self.file, None if row is None else int(self.lines[row]), self.name)

    def error(self, rows: Sequence[int] | Ints, complaint: str) -> InputError:
        """`complaint` continues a sentence that starts with the cell's value."""
        cells = self.cells()
        problems = [self.problem(f"{quoted(cells[row])} {complaint}", row) for row in rows[:_CELLS_NAMED]]
        if len(rows) > _CELLS_NAMED:
            problems.append(self.problem(f"the same goes for {len(rows) - _CELLS_NAMED:,} more cells"))
        return InputError(problems)


def quoted(cell: str) -> str:
    cell = cell.strip()
    return repr(cell if len(cell) <= 60 else f"{cell[:57]}...") if cell else "an empty cell"


def distinct(cells: list[str]) -> tuple[list[str], Ints]:
    """The different texts and each cell's index among them, so that each is parsed only once."""
    index = {text: number for number, text in enumerate(dict.fromkeys(cells))}
    return list(index), np.fromiter(map(index.__getitem__, cells), np.intp, len(cells))
