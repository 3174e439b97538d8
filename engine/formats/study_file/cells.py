"""The cells of the units and availability tables, with each problem filed under its column and line."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from engine.arrays import Bools, Floats
from engine.errors import InputError, Problem
from engine.formats.study_file.keys import LARGEST_NUMBER
from engine.formats.tables import Table, plain_name
from engine.formats.tables.header import is_value
from engine.phrases import listed
from engine.study.findings import Findings, nearest

MOST_REPORTED = 10  # of one kind of problem; the rest are counted
_MISSPELT_LIKENESS = 0.75
OTHER_UNIT = re.compile(r"[(\[].*\b([kg]wh?|min|p\.?u)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Cells:
    """A column that is absent is empty, and so is a cell that cannot be read."""

    key: str  # units or availability
    table: Table
    headers: dict[str, str]  # each column that is there, as the file spells it
    findings: Findings

    def text(self, name: str) -> list[str]:
        return self.table.text(self.headers[name]) if name in self.headers else [""] * len(self.table)

    def numbers(self, name: str, least: float = -LARGEST_NUMBER) -> Floats:
        values = np.full(len(self.table), np.nan)
        if name in self.headers:
            with self.findings.collect(f"{self.key}.{name}"):
                try:
                    values = self.table.numbers(self.headers[name])
                except InputError:
                    with suppress(InputError):  # the cells beside a slip may have problems of their own
                        values = without_slips(self.table).numbers(self.headers[name])
                    raise
        self.refuse(name, values < least, f"it must be {least:g} or more")
        self.refuse(name, values > LARGEST_NUMBER, "that is too large; for no limit, leave it empty")
        return np.where((values >= least) & (values <= LARGEST_NUMBER), values, np.nan)

    def flags(self, name: str) -> list[bool | None]:
        if name in self.headers:
            with self.findings.collect(f"{self.key}.{name}"):
                return self.table.flags(self.headers[name])
        return [None] * len(self.table)

    def refuse(self, name: str, wrong: Bools, advice: str) -> None:
        rows = np.flatnonzero(wrong)
        texts = self.text(name) if len(rows) else []
        for row in rows[:MOST_REPORTED]:
            unlisted = len(rows) - MOST_REPORTED if row == rows[:MOST_REPORTED][-1] else 0
            more = f" ({unlisted:,} more rows are like it)" if unlisted > 0 else ""
            self.error(
                name, row, f"{name} is {repr(texts[row][:80]) if texts[row] else 'empty'}; {advice}{more}"
            )

    def error(self, name: str, row: int, message: str) -> None:
        self.findings.error(message, f"{self.key}.{name}", self.table.file, int(self.table.lines[row]))


def without_slips(table: Table) -> Table:
    """With every cell emptied that is neither a number nor a time."""
    columns = {
        name: column.with_cells(cell if is_value(cell) else "" for cell in column.cells())
        for name, column in table.columns.items()
    }
    return replace(table, columns=columns)


def open_cells(
    key: str, table: Table, known: Sequence[str], required: Sequence[str], findings: Findings
) -> Cells:
    findings.pass_on(table.warnings, key)
    headers, found = {}, set()
    for name in known:
        with findings.collect(f"{key}.{name}"):
            if header := table.find(name):
                found.add(header)
                if OTHER_UNIT.search(header):
                    message = f"the column {header!r} is in another unit; give it in MW and hours"
                    raise InputError(Problem(message, table.file, table.header_line))
                headers[name] = header
    absent = [name for name in known if name not in headers and not findings.failed(f"{key}.{name}")]
    unused = []
    for header in table.names:
        if not header or header in found:
            continue
        # To pass over a misspelt limit would be to plan without it.
        if guess := nearest(plain_name(header), absent, _MISSPELT_LIKENESS):
            absent.remove(guess)
            message = f"unknown column {header!r}; did you mean {guess!r}?"
            findings.error(message, f"{key}.{guess}", table.file, table.header_line)
        else:
            unused.append(header)
    for name in (name for name in required if name in absent):
        message = f"there is no column {name!r}; add it. The columns are {listed(table.names)}"
        findings.error(message, f"{key}.{name}", table.file, table.header_line)
    if unused:
        findings.warn(f"Columns of {Path(table.file).name} that are not used: {listed(unused)}.", key)
    return Cells(key, table, headers, findings)
