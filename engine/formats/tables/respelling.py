"""Spellings of time that programs leave in a whole column, turned into those that people write."""

import re

from engine.formats.tables.column import TYPED, Column
from engine.formats.tables.spelling import find_parts, is_time, shape
from engine.formats.tables.time_words import TIME, names_only_time, says
from engine.formats.tables.zones import zone_in

_REWRITES = tuple(
    (re.compile(pattern, re.MULTILINE), written)
    for pattern, written in (
        # A time of day on the day zero of Excel, Access or Python
        (
            rf"^{TYPED}?(?:1899-12-3[01]|1900-01-0[01]|(?:30.12|12.30).1899|0?[01].0?[01].1900)[ T](?=\d+:)",
            "",
        ),
        # JavaScript's 00:00:00 GMT+0100 (Central European Time)
        (r"(GMT[-+]\d{4}) \(.*\)$", r"\1"),
        # Unix's Sat Mar 30 00:00:00 CET 2024
        (r"^\w{3} (\w{3}) +(\d\d?) (\d\d:\d\d:\d\d(?: [A-Z]{3,4})?) (\d{4})$", r"\2 \1 \4 \3"),
        # What keeps Excel from converting a cell
        (r'^="(.*)"$', r"\1"),
        # 0h-1h
        (r"^(\d\d?) ?h ?[-–] ?(\d\d?) ?h$", r"\1:00 - \2:00"),
    )
)
_CLOSING_ZONE = re.compile(r" [(\[]?([A-Z][\w/+-]{2,40})[)\]]?$")
_SHARE_OF_DAY = re.compile(rf"{TYPED}?(0([.,]\d+)?|1)")
_SHORTEST_STEP_MINUTES = 5


def respelled(column: Column) -> Column:
    sample = column.sample()
    if label := closing_zone(column):
        return column.with_cells(cell.removesuffix(label) for cell in column.cells())
    for pattern, written in _REWRITES:
        if sample and all(map(pattern.search, sample)):
            return column.with_cells([pattern.sub(written, column.text)])
    if _are_shares_of_days(column, sample):
        return column.with_cells(map(_clock_of_share, column.cells()))
    return column


def closing_zone(column: Column) -> str:
    """What ends every cell and names a clock, not an offset: `(CET/CEST)`, or `(UTC)` after a range."""
    sample = column.sample()
    found = _CLOSING_ZONE.search(sample[0][:200]) if sample else None
    if not found or not zone_in(found[1], None) or not all(cell.endswith(found[0]) for cell in sample):
        return ""
    time = sample[0].removesuffix(found[0])
    if not is_time(time) or zone_in(time, None):
        return ""
    return found[0] if "/" in found[1] or find_parts(shape(time)).end_clock.start else ""


def _are_shares_of_days(column: Column, sample: list[str]) -> bool:
    """Excel's times of day, once they have lost their format."""
    if not (len(set(sample)) > 2 and all(map(_SHARE_OF_DAY.fullmatch, sample))):
        return False
    steps = [_minutes(cell) / _SHORTEST_STEP_MINUTES for cell in sample]
    return says(TIME, column) and names_only_time(column) and all(abs(n - round(n)) < 0.02 for n in steps)


def _clock_of_share(cell: str) -> str:
    return "{:02}:{:02}".format(*divmod(round(_minutes(cell)), 60)) if _SHARE_OF_DAY.fullmatch(cell) else cell


def _minutes(share: str) -> float:
    return float(share.replace(",", ".")) * 24 * 60
