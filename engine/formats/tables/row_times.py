"""What the time columns say of each row, taken together."""

import re
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np

from engine.arrays import Bools, Ints
from engine.errors import InputError, Problem
from engine.formats.tables.column import Column, distinct
from engine.formats.tables.names import words
from engine.formats.tables.numbered import numbered_ends, whole_numbers
from engine.formats.tables.spelling import read_clock
from engine.formats.tables.stamps import UNSAID, Stamps, read_stamps, with_ends
from engine.formats.tables.time_columns import TimeColumns
from engine.formats.tables.time_words import START, marks_ends, says
from engine.formats.tables.timeline import is_in_order
from engine.formats.tables.zones import DAY_S, HOUR_S, STATE_ZONE, offset_of

# Not the day on which a report ends, as in `period ending 31 March`.
_TITLE_ENDS = re.compile(
    r"(?i)\b(hour|period|interval)[- ]ending\b(?!:? *(\w+ +)?\d)|\bend of (the|each) (hour|period|interval)\b"
)


@dataclass(frozen=True)
class RowTimes:
    stamps: Stamps
    timed: Bools  # false for a row that has no time
    are_ends: bool


def read_row_times(
    columns: TimeColumns, title: str, zone: tzinfo, date_format: str | None, warnings: list[Problem]
) -> RowTimes:
    stamps = read_stamps(columns.date, zone, date_format, warnings)
    if columns.clock:
        stamps = replace(read_stamps(columns.clock, zone, None, warnings), day=_filled_down(stamps.day))
        timed = (stamps.day != UNSAID) & (stamps.seconds != UNSAID)
    elif columns.numbered:
        return RowTimes(*numbered_ends(columns.main, columns.part, _filled_down(stamps.day), zone), True)
    else:
        timed = stamps.day != UNSAID
        _check_bare_dates(columns.date, stamps)
    if columns.end:
        stamps = with_ends(stamps, _end_seconds(columns.end, zone, date_format))
    if columns.zone:
        stamps = replace(
            stamps, offset=np.where(stamps.offset == UNSAID, _offsets(columns.zone, zone), stamps.offset)
        )
    if (stamps.length != UNSAID).any() or says(START, columns.main):
        return RowTimes(stamps, timed, False)
    stamps = _with_closing_midnights(stamps)
    if marks_ends(columns.main):
        return RowTimes(stamps, timed, True)
    if said := _TITLE_ENDS.search(title):
        message = f"the title says {said[0]!r}, so each time is read as the end of its period"
        warnings.append(columns.main.problem(message))
        return RowTimes(stamps, timed, True)
    if columns.number is None and words(columns.main.name) == ["settlement", "date"]:
        message = "each time is read as the end of its period, as in Australia's market"
        warnings.append(columns.main.problem(f"{message}; if not, add 'start' to the column's name"))
        return RowTimes(stamps, timed, True)
    if _numbers_show_ends(columns.number, stamps):
        warnings.append(
            columns.main.problem("the periods' numbers show that each time is the end of its period")
        )
        return RowTimes(stamps, timed, True)
    return RowTimes(stamps, timed, _run_shows_ends(columns.main, stamps.take(timed), warnings))


def _with_closing_midnights(stamps: Stamps) -> Stamps:
    """00:00 is 24:00 if it always comes after the other times of its own date."""
    wall = stamps.wall
    moved = np.where(stamps.seconds == 0, wall + DAY_S, wall)

    def leaps(times: Ints) -> int:
        return int((np.abs(np.diff(times)) > DAY_S / 2).sum())

    if len(wall) > 2 and 2 * leaps(moved) < leaps(wall) and is_in_order(moved):
        return replace(stamps, seconds=np.where(stamps.seconds == 0, DAY_S, stamps.seconds))
    return stamps


def _numbers_show_ends(column: Column | None, stamps: Stamps) -> bool:
    """Beside period 1, 00:30 is an end. The time and the numbering may be in zones whole hours apart."""
    if column is None or not 0 < (step := np.gcd.reduce(np.maximum(stamps.seconds, 0))) < HOUR_S:
        return False
    try:
        number = whole_numbers(column)
    except InputError:
        return False
    known = (number != UNSAID) & (stamps.seconds != UNSAID)
    return bool(
        known.any() and ((number > 0) & ((stamps.seconds - number * step) % HOUR_S == 0))[known].all()
    )


def _filled_down(day: Ints) -> Ints:
    """A date that is written once for its day, as in merged cells, holds for the rows below."""
    return day[np.maximum.accumulate(np.where(day == UNSAID, 0, np.arange(len(day))))]


def _check_bare_dates(column: Column, stamps: Stamps) -> None:
    """A spreadsheet writes midnight as a bare date; many rows of one bare date have lost their times."""
    if (stamps.seconds <= 0).all() and len(np.unique(stamps.day)) < len(stamps.day) / 2:
        raise column.error([0], "has no time of day, and no column gives one; add the time or the hour")


def _end_seconds(column: Column, zone: tzinfo, date_format: str | None) -> Ints:
    try:
        return read_stamps(column, zone, date_format, []).seconds
    except InputError:
        return np.full(len(column.lines), UNSAID)  # the starts tell the periods' length as well


def _offsets(column: Column, zone: tzinfo) -> Ints:
    texts, codes = distinct(column.cells())
    found = []
    for index, text in enumerate(texts):
        clock = read_clock(f"00:00 {'+' * text[:1].isdigit()}{text}")
        offset = clock and (offset_of(clock.zone, zone) if clock.zone else clock.offset)
        if offset is None and text and text != str(zone):
            raise column.error(
                np.flatnonzero(codes == index)[:1], f"is not the zone in use, {zone}; {STATE_ZONE}"
            )
        found.append(UNSAID if offset is None else offset)
    return np.array(found, np.intp)[codes]


def _run_shows_ends(column: Column, stamps: Stamps, warnings: list[Problem]) -> bool:
    if len(stamps.day) < 3:
        return False
    wall = np.sort(stamps.wall)
    wall = wall[np.diff(wall, prepend=wall[0] - 1) > 0]
    if (stamps.seconds == DAY_S).any() and (stamps.seconds > 0).all() and wall[0] % DAY_S:
        warnings.append(
            column.problem("the days run to 24:00, so each time is read as the end of its period")
        )
        return True
    if (
        len(wall) > 2
        and wall[-1] % DAY_S == 0
        and wall[0] % DAY_S == wall[1] - wall[0]
        and (stamps.offset == UNSAID).all()
    ):
        message = (
            "the times run from just after midnight to midnight, as the ends of periods would, but "
            "are read as starts; if they are ends, add the word 'ending' to the column's name"
        )
        warnings.append(column.problem(message))
    return False
