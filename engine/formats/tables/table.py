"""A table's named columns, read as text, numbers, flags or times."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from unicodedata import normalize

import numpy as np

from engine.arrays import Floats, Ints, Times
from engine.errors import InputError, Problem
from engine.formats.files import decode, read_bytes
from engine.formats.tables import zones
from engine.formats.tables.body import gather
from engine.formats.tables.column import Column
from engine.formats.tables.delimited import split_text
from engine.formats.tables.flags import read_flags
from engine.formats.tables.header import find_header
from engine.formats.tables.names import find_name, no_such_column
from engine.formats.tables.numbers import proven_marks, read_numbers
from engine.formats.tables.rows import ROWS_SAMPLED, Rows, check_size, unpacked
from engine.formats.tables.stamps import UNSAID, Stamps, in_pattern, read_stamps

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_LONGEST_NAME = 500


@dataclass(frozen=True, eq=False)
class Table:
    file: str
    columns: dict[str, Column]
    lines: Ints  # each row's line in the file
    header_line: int
    title: str  # whatever stands above the header
    notes: tuple[tuple[int, str], ...]  # the headings, remarks and totals between the rows, by line
    separator: str | None  # None in a workbook
    decimal: str | None  # as stated by the user
    warnings: tuple[Problem, ...]

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.columns)

    def find(self, name: str) -> str | None:
        """The header that `name` means, whatever its letter case, spacing or unit."""
        return name if name in self.columns else find_name(name, self.names, self.file)

    def column(self, name: str) -> Column:
        if (found := self.find(name)) is None:
            raise no_such_column(name, self.names, self.file)
        return self.columns[found]

    def text(self, name: str) -> list[str]:
        return [normalize("NFC", cell.strip()) for cell in self.column(name).cells()]

    def numbers(self, name: str) -> Floats:
        """NaN where a cell is empty or marked as missing."""
        return read_numbers(self.column(name), self.decimal, self._decimal_mark)

    def flags(self, name: str) -> list[bool | None]:
        return read_flags(self.column(name))

    def times(
        self,
        names: Sequence[str],
        timezone: str = "UTC",
        date_format: str | None = None,
        warnings: list[Problem] | None = None,
    ) -> list[Times]:
        """Times that stand each for itself, in UTC; NaT where a cell is empty.

        Columns that are read together share what their dates tell about day and month. What has to be
        assumed is added to `warnings`.
        """
        columns = [in_pattern(self.column(name), date_format) for name in names]
        if not len(self):
            return [np.array([], "datetime64[s]") for _ in columns]
        text, lines = "\n".join(column.text for column in columns), np.tile(self.lines, len(columns))
        joined = Column(self.file, "/".join(column.name for column in columns), text, lines)
        zone = zones.load_zone(timezone, self.file)
        stamps = read_stamps(joined, zone, date_format, [] if warnings is None else warnings, in_a_run=False)
        return [
            _moments(column, stamps.take(slice(index * len(self), (index + 1) * len(self))), timezone)
            for index, column in enumerate(columns)
        ]

    def _decimal_mark(self, held: str) -> str | None:
        """For a column that holds only the likes of 1.234 or 1,234."""
        if self._proven_marks:
            return next(iter(self._proven_marks)) if len(self._proven_marks) == 1 else None
        # Where commas separate the cells, the decimal mark is hardly a comma.
        return "." if self.separator == "," else None

    @cached_property
    def _proven_marks(self) -> set[str]:
        return proven_marks(self.columns.values())


def read_table(
    path: Path | str, encoding: str | None = None, sheet: str | None = None, decimal: str | None = None
) -> Table:
    """Reads a CSV file or a workbook, whichever its content is. What is not stated is found out."""
    file = str(path)
    if decimal not in (None, ".", ","):
        raise InputError(Problem(f"{decimal!r} is not a decimal mark; use '.' or ','", file))
    return _table(_open_rows(file, encoding, sheet), file, decimal)


def parse_table(text: str, file: str) -> Table:
    """CSV text that is not saved yet; `file` is its name in messages."""
    return _table(split_text(decode(text.encode(errors="replace"), file)[0], file), file, None)


def _table(source: Rows, file: str, decimal: str | None) -> Table:
    head = list(islice((row for row in source.rows if any(map(str.strip, row[1]))), ROWS_SAMPLED))
    if not head:
        raise InputError(
            Problem("the file is empty; it needs a row of column names and rows of values", file)
        )
    check_size(file, columns=max(len(cells) for _, cells in head))
    top = [[cell.strip()[:_LONGEST_NAME] for cell in cells] for _, cells in head]
    header = find_header(top)
    body = chain(head[header.body :], source.rows)
    columns, notes, warnings = gather(body, header, top[: header.body], file, source.separator is not None)
    if not columns:
        raise InputError(Problem("no table was found in the file", file))
    return Table(
        file,
        {column.name: column for column in columns},
        columns[0].lines,
        header_line=head[header.row or 0][0],
        title="\n".join(" ".join(filter(None, cells)) for cells in top[: header.row or 0]),
        notes=tuple(notes),
        separator=source.separator,
        decimal=decimal,
        warnings=(*source.warnings, *warnings),
    )


def _open_rows(file: str, encoding: str | None, sheet: str | None) -> Rows:
    data = unpacked(read_bytes(file), file)
    if data.startswith(_WORKBOOK_SIGNATURES):
        from engine.formats.tables.workbook import split_workbook

        return split_workbook(data, file, sheet)
    text, assumed = decode(data, file, encoding)
    message = "the file is not Unicode and is read as Windows-1252; if names look wrong, state its encoding"
    return replace(split_text(text, file), warnings=(Problem(message, file),) if assumed else ())


def _moments(column: Column, stamps: Stamps, timezone: str) -> Times:
    zone = zones.load_zone(timezone, column.file)
    zone = zones.load_zone(zones.zone_in(column.name, zone) or timezone, column.file)
    empty = stamps.day == UNSAID
    wall = np.where(empty, 0, stamps.wall)
    before, after = zones.offsets(wall, zone)
    local = ~empty & (stamps.offset == UNSAID)
    for wrong, complaint in (
        (empty & (stamps.seconds != UNSAID), "has no date; write it like 2024-10-27 18:00"),
        (stamps.length != UNSAID, "is a range; write one time"),
        (local & (before < after), f"does not exist in {zone}, where the clock skips that hour; correct it"),
        (
            local & (before > after) & (stamps.fold == UNSAID),
            f"comes twice in {zone}, where the clock goes back; add its offset from UTC, such as +02:00",
        ),
    ):
        if wrong.any():
            raise column.error(np.flatnonzero(wrong), complaint)
    offset = np.where(local, np.where(stamps.fold == 1, after, before), stamps.offset)
    return np.where(empty, np.datetime64("NaT", "s"), (wall - offset).astype("datetime64[s]"))
