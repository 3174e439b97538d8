"""A table's named columns."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from engine.arrays import Floats, Ints, Times
from engine.clock import to_utc
from engine.errors import InputError, Problem
from engine.formats.files import read_text
from engine.formats.tables.names import plain_name


class AmbiguousDates(InputError):
    """The dates do not tell day from month."""


@dataclass(frozen=True)
class Table:
    file: str
    names: tuple[str, ...]
    cells: list[list[str]]
    lines: Ints
    header_line: int = 1
    warnings: tuple[Problem, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    def find(self, name: str) -> str | None:
        return next((each for each in self.names if plain_name(each) == plain_name(name)), None)

    def text(self, column: str) -> list[str]:
        if (name := self.find(column)) is None:
            raise InputError(Problem(f"there is no column {column!r}", self.file))
        return self.cells[self.names.index(name)]

    def numbers(self, column: str) -> Floats:
        cells = self.text(column)
        try:
            return np.array([float(cell or "nan") for cell in cells])
        except ValueError as error:
            raise InputError(Problem(str(error), self.file, field=column)) from None

    def flags(self, column: str) -> list[bool | None]:
        return [cell.lower() in ("yes", "true", "1") if cell else None for cell in self.text(column)]

    def times(
        self, columns: Sequence[str], timezone: str = "UTC", date_format: str | None = None
    ) -> list[Times]:
        def parse(cell: str) -> np.datetime64:
            moment = datetime.fromisoformat(cell)
            return to_utc(moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(timezone)))

        return [
            np.array([parse(c) if c else "NaT" for c in self.text(name)], "datetime64[s]") for name in columns
        ]


def read_table(path: Path | str, encoding: str | None = None, sheet: str | None = None) -> Table:
    header, *rows = csv.reader(read_text(path, encoding).splitlines())
    cells = [[row[index].strip() for row in rows] for index in range(len(header))]
    return Table(str(path), tuple(header), cells, np.arange(len(rows)) + 2)
