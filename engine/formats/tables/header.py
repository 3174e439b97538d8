"""Which of a file's first rows names the columns, among titles, notes and units."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, zip_longest

from engine.formats.tables.names import plain_name
from engine.formats.tables.numbers import is_missing, is_number
from engine.formats.tables.spelling import is_time

_UNIT = re.compile(
    r"[(\[].*[)\]]|(in )?[kmg]?wh?(/h)?|%|-|utc|ces?t(/cest)?|[dmyh:./ -]{5,}|(eur|usd|[€$£])(/.*)?|yes/no"
    r"|he|(power|leistung|energy|energie) [(\[]\w+[)\]]",
    re.IGNORECASE,
)
_ELEMENT = re.compile(r"(branch|unit|load|wind)\s*:\s*\S", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    names: tuple[str, ...]
    row: int | None  # None if the file starts with its data
    body: int  # the first row after the header
    anchor: int  # a column that holds a time or a number in every row of data
    of_elements: bool


def is_value(cell: str) -> bool:
    return is_time(cell) or is_number(cell)


def find_header(rows: list[list[str]]) -> Header:
    """`rows` are the file's first that are not empty."""
    anchor = _anchor(rows)
    of_elements = any("element" in map(plain_name, row[:50]) for row in rows[:50])
    data = [index for index, row in enumerate(rows) if is_data(row, anchor, of_elements)]
    typical = [rows[index] for index in data[-20:]] or rows
    used = {column for row in typical for column, cell in enumerate(row) if cell}

    def score(row: list[str]) -> int:
        named = sum(_is_name(cell) for column, cell in enumerate(row) if column in used)
        return named + (named > 0 and not _cell(row, anchor))  # pandas leaves the times' column unnamed

    above_data = sorted(set(range(data[-1] if data else len(rows))) - set(data))
    scores = {index: score(rows[index]) for index in above_data if not _is_units(rows, index)}
    if not any(scores.values()):
        width = max(map(len, rows))
        return Header(_unique([""] * width), None, data[0] if data else 0, anchor, of_elements)
    row = max(scores, key=scores.__getitem__)
    if data:  # a title with commas in it may score as well as the header below it
        first_data = next(index for index in data if index > row)
        row = max(
            i
            for i in scores
            if row <= i < first_data and _could_replace(rows[i], rows[row], scores[i] - scores[row])
        )
    names = _with_groups(rows[row], rows[row - 1] if row and row - 1 not in data else [])
    body = row + 1
    while body < len(rows) and _is_units(rows, body):
        names = [_with_unit(name, unit) for name, unit in zip_longest(names, rows[body], fillvalue="")]
        body += 1
    names[0] = names[0].removeprefix("#").strip() or names[0]
    return Header(_unique(names), row, body, anchor, of_elements)


def _could_replace(lower: list[str], upper: list[str], lead: int) -> bool:
    """Above a header whose names are numbers, such as the hours of a day, any title scores as well."""
    filled = [cell for cell in lower if cell]
    wider = len(filled) > sum(map(bool, upper)) and not any(map(is_time, filled))
    return lead >= 0 or wider


def _anchor(rows: list[list[str]]) -> int:
    last = [row[:50] for row in rows[-40:]]
    for is_wanted in (is_time, is_number):
        counts = Counter(column for row in last for column, cell in enumerate(row) if is_wanted(cell))
        valued = sum(any(map(is_value, row)) for row in last)
        if counts and 2 * max(counts.values()) > valued:
            return min(column for column, count in counts.items() if 2 * count >= max(counts.values()))
    return 0


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def is_data(row: list[str], anchor: int, of_elements: bool) -> bool:
    """A row about a grid element may hold no time or number at all, and must never be taken for a note."""
    return is_value(_cell(row, anchor).strip()) or (of_elements and any(map(_ELEMENT.match, row)))


def _is_name(cell: str) -> bool:
    return not is_missing(cell) and not is_value(cell)


def _is_units(rows: list[list[str]], index: int) -> bool:
    """The first cell may be a label, as in `Unit, MW, MW`, and others may repeat the name above."""
    pairs = list(zip_longest(rows[index], rows[index - 1] if index else [], fillvalue=""))
    has_label = pairs[0][0].casefold() in ("unit", "units", "einheit")
    filled = [cell for cell, above in pairs[has_label:] if cell and cell != above]
    return any(cell != "-" for cell in filled) and all(map(_UNIT.fullmatch, filled))


def _with_unit(name: str, unit: str) -> str:
    if unit in ("-", name) or not _UNIT.fullmatch(unit):
        return name
    bare = re.sub(r".*[(\[]|[)\]]", "", unit)
    return f"{name} ({bare})".strip()


def _with_groups(names: list[str], above: list[str]) -> list[str]:
    """Names that repeat are told apart by the row above, whose merged cells are filled only at the left."""
    if sum(map(bool, above)) < 2:
        return list(names)
    filled = [name for name in names if name]
    if len(set(filled)) == len(filled):
        return [name or _cell(above, column) for column, name in enumerate(names)]
    written = [_cell(above, column) for column in range(len(names))]
    groups = accumulate(written, _own_or_left)
    return [
        f"{group} {name}".strip() if name else own
        for own, group, name in zip(written, groups, names, strict=True)
    ]


def _own_or_left(left: str, own: str) -> str:
    return own or left


def _unique(names: list[str]) -> tuple[str, ...]:
    counts = Counter(map(plain_name, names))

    def unique(number: int, name: str) -> str:
        if not name:
            return unnamed(number)
        return name if counts[plain_name(name)] == 1 else f"{name} ({unnamed(number)})"

    return tuple(unique(number, name) for number, name in enumerate(names, start=1))


def unnamed(number: int) -> str:
    return f"column {number}"
