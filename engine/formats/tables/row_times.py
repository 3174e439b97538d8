"""What the time columns say of each row, taken together."""

import re
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np

from engine.arrays import Bools, Ints
from engine.errors import InputError, Problem
from engine.formats.tables.column import Column, distinct
from engine.formats.tables.names import plain_name
from engine.formats.tables.spelling import read_clock
from engine.formats.tables.stamps import UNSAID, Stamps, read_stamps, with_ends
from engine.formats.tables.time_columns import (
    HOURS,
    PERIOD_NUMBER,
    START,
    TimeColumns,
    holds_minutes,
    marks_ends,
    says,
)
from engine.formats.tables.zones import DAY, HOUR, STATE_ZONE, offset_of, offsets

_PERIODS_IN_AN_HOUR = (1, 2, 4, 6, 12)


@dataclass(frozen=True)
class RowTimes:
    stamps: Stamps
    timed: Bools  # false for a row that has no time
    are_ends: bool


def read_row_times(
    columns: TimeColumns, zone: tzinfo, date_format: str | None, warnings: list[Problem]
) -> RowTimes:
    stamps = read_stamps(columns.date, zone, date_format, warnings)
    if columns.clock:
        stamps = replace(read_stamps(columns.clock, zone, None, warnings), day=_filled_down(stamps.day))
        timed = (stamps.day != UNSAID) & (stamps.seconds != UNSAID)
    elif columns.number:
        return _numbered(columns, columns.number, _filled_down(stamps.day), zone)
    else:
        timed = stamps.day != UNSAID
        _check_bare_dates(columns.date, stamps)
    if columns.end:
        stamps = with_ends(stamps, _end_seconds(columns.end, zone, date_format))
    if columns.zone:
        stamps = replace(
            stamps, offset=np.where(stamps.offset == UNSAID, _offsets(columns.zone, zone), stamps.offset)
        )
    are_ends = (stamps.length == UNSAID).all() and _are_ends(columns.main, stamps.take(timed), warnings)
    return RowTimes(stamps, timed, bool(are_ends))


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
        clock = read_clock(f"00:00 {text}")
        offset = clock and (offset_of(clock.zone, zone) if clock.zone else clock.offset)
        if offset is None and text and text != str(zone):
            raise column.error(
                np.flatnonzero(codes == index)[:1], f"is not the zone in use, {zone}; {STATE_ZONE}"
            )
        found.append(UNSAID if offset is None else offset)
    return np.array(found, np.intp)[codes]


def _are_ends(column: Column, stamps: Stamps, warnings: list[Problem]) -> bool:
    if marks_ends(column) or says(START, column) or len(stamps.day) < 3:
        return marks_ends(column)
    wall = np.sort(stamps.wall)
    wall = wall[np.diff(wall, prepend=wall[0] - 1) > 0]
    if (stamps.seconds == DAY).any() and (stamps.seconds > 0).all() and wall[0] % DAY:
        warnings.append(
            column.problem("the days run to 24:00, so each time is read as the end of its period")
        )
        return True
    if (
        len(wall) > 2
        and wall[-1] % DAY == 0
        and wall[0] % DAY == wall[1] - wall[0]
        and (stamps.offset == UNSAID).all()
    ):
        message = (
            "the times run from just after midnight to midnight, as the ends of periods would, but "
            "are read as starts; if they are ends, add the word 'ending' to the column's name"
        )
        warnings.append(column.problem(message))
    return False


def _numbered(columns: TimeColumns, column: Column, day: Ints, zone: tzinfo) -> RowTimes:
    """Hours or periods that are numbered within each day."""
    number = _whole_numbers(column)
    timed = (day != UNSAID) & (number != UNSAID)
    day = np.where(timed, day, day.max())
    at_midnight, at_next_midnight = offsets(day * DAY, zone)[0], offsets((day + 1) * DAY, zone)[0]
    day_seconds = DAY + at_midnight - at_next_midnight
    step = _step(column, number[timed], day_seconds[timed])
    from_one = _counts_from_one(column, number[timed], day_seconds[timed])
    if step == HOUR:  # some markets call the repeated hour 25, and list it in its place
        inserted = np.flatnonzero((number[1:-1] == 25) & (number[2:] == number[:-2] + 1) & (number[:-2] < 5))
        number[inserted + 1] = number[inserted]
    end = (number + (not from_one)) * step
    if len(wrong := np.flatnonzero(timed & (end > np.maximum(day_seconds, DAY)))):
        raise column.error(
            wrong, f"is past the end of its day in {zone}; if the clock goes back then, {STATE_ZONE}"
        )
    offset = np.full(len(day), UNSAID)
    for changing in np.unique(day[timed & (day_seconds != DAY)]):
        rows = timed & (day == changing)
        if _counts_elapsed_time(np.unique(end[rows]), step, day_seconds[rows][0], says(HOURS, column)):
            offset[rows] = at_midnight[rows]
    if columns.part and step == HOUR:
        end, step = _within_hour(columns.part, end - HOUR)
        timed &= end != UNSAID
    unsaid = np.full(len(day), UNSAID)
    return RowTimes(Stamps(day, end, offset, unsaid, np.full(len(day), step)), timed, are_ends=True)


def _whole_numbers(column: Column) -> Ints:
    texts, codes = distinct(column.cells())
    matches = [PERIOD_NUMBER.fullmatch(text) for text in texts]
    if wrong := [index for index, text in enumerate(texts) if text and not matches[index]]:
        raise column.error(
            np.flatnonzero(np.isin(codes, wrong)), "is not the number of an hour or period; correct it"
        )
    return np.array([int(match[1]) if match else UNSAID for match in matches], np.intp)[codes]


def _step(column: Column, number: Ints, day_seconds: Ints) -> int:
    name, count = plain_name(column.name), number.max(initial=0) + (number.min(initial=1) == 0)
    if re.search(r"half|settlement_?period|^sp$", name) and count <= 50:
        return HOUR // 2
    if says(HOURS, column) and not re.search("quarter", name) and count <= 26:
        return HOUR
    for per_hour in _PERIODS_IN_AN_HOUR:
        if count in per_hour * np.array([24, 25, *np.unique(day_seconds // HOUR)]):
            return HOUR // per_hour
    message = (
        f"the periods count to {count}, which is not a whole day, so their length is unknown; give whole days"
    )
    raise InputError(column.problem(message))


def _counts_from_one(column: Column, number: Ints, day_seconds: Ints) -> bool:
    if not len(number) or number.min() == 0:
        return False
    if not says(HOURS, column) or marks_ends(column) or (number >= day_seconds // HOUR).any():
        return True
    if says(START, column):
        return False
    message = (
        "there is neither an hour 0 nor an hour 24 to tell whether hour 1 starts or ends at 01:00; "
        "add the word 'beginning' or 'ending' to the column's name"
    )
    raise InputError(column.problem(message))


def _counts_elapsed_time(ends: Ints, step: int, day_seconds: int, are_hours: bool) -> bool:
    """When the clock changes, numbers either run on from midnight, or skip and repeat with it."""
    if day_seconds < DAY:
        return bool(ends[-1] <= day_seconds and (not are_hours or (np.diff(ends) == step).all()))
    return bool(ends[-1] > DAY or (not are_hours and ends[-1] < DAY))


def _within_hour(column: Column, hour_start: Ints) -> tuple[Ints, int]:
    """Each row's end, and the periods' length."""
    part = _whole_numbers(column)
    known = np.unique(part[part != UNSAID])
    if holds_minutes(column) and len(known) and known[-1] <= 60:
        step = int(np.gcd.reduce([*known, 60])) * 60
        end = 60 * part + (0 if known[-1] == 60 else step)
    elif len(known) and known[-1] + (known[0] == 0) in _PERIODS_IN_AN_HOUR:
        step = HOUR // int(known[-1] + (known[0] == 0))
        end = step * (part + (known[0] == 0))
    else:
        raise InputError(column.problem("these are neither minutes nor the numbers of an hour's equal parts"))
    return np.where(part == UNSAID, UNSAID, hour_start + end), step
