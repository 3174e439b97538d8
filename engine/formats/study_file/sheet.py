"""The units or availability table as text in one spelling, which can be edited and written back."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from engine.arrays import Times
from engine.clock import to_local
from engine.errors import InputError
from engine.formats.files import read_text
from engine.formats.study_file.cells import OTHER_UNIT, without_slips
from engine.formats.study_file.columns import (
    AVAILABILITY_COLUMNS,
    REQUIRED_AVAILABILITY_COLUMNS,
    REQUIRED_UNIT_COLUMNS,
    UNIT_COLUMNS,
)
from engine.formats.study_file.settings import Settings
from engine.formats.study_file.sources import file_hash
from engine.formats.tables import Table
from engine.study.study import Restriction

Row = Mapping[str, str]  # by column; an empty cell may be left out

COLUMNS = {"units": UNIT_COLUMNS, "availability": AVAILABILITY_COLUMNS}
_REQUIRED = {"units": REQUIRED_UNIT_COLUMNS, "availability": REQUIRED_AVAILABILITY_COLUMNS}
_NUMBER_COLUMNS = {*UNIT_COLUMNS, "max_mw"} - {"name", "agc"}
_LIKE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_TIME_WITH_OFFSET = re.compile(r"\d{4}-\d\d-\d\d[T ][\d:]+(Z|[+-]\d\d:\d\d)")


@dataclass(frozen=True)
class Sheet:
    key: str  # units or availability
    rows: tuple[Row, ...] = ()
    # The hash of the file that it came from, if writing over that file would lose nothing.
    replaces: str = field(default="", compare=False)
    # The headers of times that could not be respelled, since a header may name their zone.
    kept_headers: Mapping[str, str] = field(default_factory=dict, compare=False)

    def csv_text(self, decimal_comma: bool = False) -> str:
        """One line for each row that says something, under the header."""
        rows = self.filled_rows()
        used = [name for row in rows for name, text in row.items() if text]
        known = [name for name in COLUMNS[self.key] if name in _REQUIRED[self.key] or name in used]
        names = list(dict.fromkeys([*known, *used]))
        text = io.StringIO()
        writer = csv.writer(text, delimiter=";" if decimal_comma else ",", lineterminator="\n")
        writer.writerow(self.kept_headers.get(name, name) for name in names)
        has_commas = any("," in cell for row in rows for cell in row.values())

        def number(cell: str) -> str:
            if decimal_comma:
                return cell.replace(".", ",")
            # Beside 0,45 in a column that is only carried along, 2.125 would be read as thousands.
            return f"{cell}0" if has_commas and _LIKE_THOUSANDS.fullmatch(cell) else cell

        for row in rows:
            cells = {**row, **{name: number(row[name]) for name in _NUMBER_COLUMNS & row.keys()}}
            writer.writerow(cells.get(name, "") for name in names)
        return text.getvalue()

    def filled_rows(self) -> list[Row]:
        return list(filter(_is_filled, self.rows))


def read_sheet(key: str, table: Table, settings: Settings) -> Sheet:
    """Columns that the study does not use are carried along, and what cannot be read stays as written."""
    names = {header: header for header in table.names if header}
    for name in COLUMNS[key]:
        with suppress(InputError):
            if (header := table.find(name)) and not OTHER_UNIT.search(header):
                names[header] = name
    columns = {
        name: [" ".join(text.split()) for text in table.text(header)] for header, name in names.items()
    }
    for header, name in names.items():
        with suppress(InputError):
            if name == "agc":
                columns[name] = [{True: "yes", False: "no", None: ""}[flag] for flag in table.flags(header)]
            elif name in _NUMBER_COLUMNS:
                columns[name] = _numbers(table, header, columns[name])
    kept_headers = {name: header for header, name in names.items() if name in ("from", "to")}
    if key == "availability" and len(kept_headers) == 2:
        with suppress(InputError):
            for name, times in zip(("from", "to"), _spans(table, settings), strict=True):
                cells = zip(columns[name], times, strict=True)
                columns[name] = [_respelled(text, time, settings.timezone) for text, time in cells]
            kept_headers = {}
    rows = tuple(dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True))
    return Sheet(key, rows, file_hash(Path(table.file)) if _is_plain(table) else "", kept_headers)


def with_every_unit(rows: Iterable[Row], count: int) -> list[Row]:
    """A row for each generator row of the network, in order, and then the rows that match none."""
    places = dict.fromkeys(map(str, range(1, count + 1)))
    placed: dict[str, Row] = {}
    rest = []
    for row in rows:
        if (unit := row.get("unit", "")) in places and unit not in placed:
            placed[unit] = row
        elif _is_filled(row):
            rest.append(row)
    return [*(placed.get(unit, {"unit": unit}) for unit in places), *rest]


def restriction_row(restriction: Restriction, timezone: str) -> Row:
    """Its times carry their offset, so that they stay true if the study's zone is changed."""
    start, end = (
        to_local(each, timezone).isoformat(" ", "minutes") for each in (restriction.start, restriction.end)
    )
    max_mw = "" if restriction.max_mw is None else number_text(restriction.max_mw)
    return {"element": restriction.element, "from": start, "to": end, "max_mw": max_mw}


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly `value`."""
    return "" if np.isnan(value) else np.format_float_positional(value, trim="-")


def _is_filled(row: Row) -> bool:
    return any(text for name, text in row.items() if name != "unit")


def _numbers(table: Table, header: str, written: list[str]) -> list[str]:
    try:
        return [number_text(value) for value in table.numbers(header)]
    except InputError:  # a sheet drops the file's decimal mark, so the other cells must still be respelled
        values = without_slips(table).numbers(header)
        return [number_text(value) or text for value, text in zip(values, written, strict=True)]


def _spans(table: Table, settings: Settings) -> list[Times]:
    reading = (("from", "to"), settings.timezone, settings.date_format)
    try:
        return table.times(*reading)
    except InputError:
        return without_slips(table).times(*reading)


def _respelled(text: str, time: np.datetime64, timezone: str) -> str:
    if np.isnat(time) or _TIME_WITH_OFFSET.fullmatch(text):
        return text
    local = to_local(time, timezone)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return (local if repeated else local.replace(tzinfo=None)).isoformat(
        " ", "seconds" if local.second else "minutes"
    )


def _is_plain(table: Table) -> bool:
    """Whether the file is as it would be written: a header, its rows and nothing else."""
    if table.separator != (";" if table.decimal == "," else ","):
        return False
    try:
        lines = [line for line in read_text(table.file).split("\n") if line.strip()]
    except InputError:  # the text lies in an archive or a workbook
        return False
    return (
        len(lines) == len(table) + 1 and lines[0] == table.separator.join(table.names) and not table.warnings
    )
