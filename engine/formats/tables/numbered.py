"""Hours and settlement periods that are numbered within each day."""

import re
from datetime import tzinfo

import numpy as np

from engine.arrays import Bools, Ints
from engine.errors import InputError
from engine.formats.tables.column import Column, distinct
from engine.formats.tables.names import plain_name
from engine.formats.tables.stamps import UNSAID, Stamps
from engine.formats.tables.time_words import HOURS, MINUTE, PERIOD_NUMBER, START, marks_ends, says
from engine.formats.tables.zones import DAY_S, HOUR_S, STATE_ZONE, offsets

_PERIODS_IN_AN_HOUR = (1, 2, 4, 6, 12)


def numbered_ends(column: Column, part: Column | None, day: Ints, zone: tzinfo) -> tuple[Stamps, Bools]:
    """The end of each row's period, and which rows have one. `part` divides a numbered hour."""
    number = whole_numbers(column)
    timed = (day != UNSAID) & (number != UNSAID)
    day = np.where(timed, day, day.max())
    at_midnight, at_next_midnight = offsets(day * DAY_S, zone)[0], offsets((day + 1) * DAY_S, zone)[0]
    day_seconds = DAY_S + at_midnight - at_next_midnight
    step = _step(column, number[timed], day_seconds[timed])
    from_one = _counts_from_one(column, number[timed], day_seconds[timed])
    if step == HOUR_S:  # some markets call the repeated hour 25, and list it in its place
        inserted = np.flatnonzero((number[1:-1] == 25) & (number[2:] == number[:-2] + 1) & (number[:-2] < 5))
        number[inserted + 1] = number[inserted]
    end = (number + (not from_one)) * step
    if len(wrong := np.flatnonzero(timed & (end > np.maximum(day_seconds, DAY_S)))):
        raise column.error(
            wrong, f"is past the end of its day in {zone}; if the clock goes back then, {STATE_ZONE}"
        )
    offset = np.full(len(day), UNSAID)
    for changing in np.unique(day[timed & (day_seconds != DAY_S)]):
        rows = timed & (day == changing)
        if _counts_elapsed_time(np.unique(end[rows]), step, day_seconds[rows][0], says(HOURS, column)):
            offset[rows] = at_midnight[rows]
    if part and step == HOUR_S:
        end, step = _within_hour(part, end - HOUR_S)
        timed &= end != UNSAID
    unsaid = np.full(len(day), UNSAID)
    return Stamps(day, end, offset, unsaid, np.full(len(day), step)), timed


def whole_numbers(column: Column) -> Ints:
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
        return HOUR_S // 2
    if says(HOURS, column) and not re.search("quarter", name) and count <= 26:
        return HOUR_S
    for per_hour in _PERIODS_IN_AN_HOUR:
        if count in per_hour * np.array([24, 25, *np.unique(day_seconds // HOUR_S)]):
            return HOUR_S // per_hour
    message = (
        f"the periods count to {count}, which is not a whole day, so their length is unknown; give whole days"
    )
    raise InputError(column.problem(message))


def _counts_from_one(column: Column, number: Ints, day_seconds: Ints) -> bool:
    if not len(number) or number.min() == 0:
        return False
    if not says(HOURS, column) or marks_ends(column) or (number >= day_seconds // HOUR_S).any():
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
    if day_seconds < DAY_S:
        return bool(ends[-1] <= day_seconds and (not are_hours or (np.diff(ends) == step).all()))
    return bool(ends[-1] > DAY_S or (not are_hours and ends[-1] < DAY_S))


def _within_hour(column: Column, hour_start: Ints) -> tuple[Ints, int]:
    """Each row's end, and the periods' length."""
    part = whole_numbers(column)
    known = np.unique(part[part != UNSAID])
    if says(MINUTE, column) and len(known) and known[-1] <= 60:
        step = int(np.gcd.reduce([*known, 60])) * 60
        end = 60 * part + (0 if known[-1] == 60 else step)
    elif len(known) and known[-1] + (known[0] == 0) in _PERIODS_IN_AN_HOUR:
        step = HOUR_S // int(known[-1] + (known[0] == 0))
        end = step * (part + (known[0] == 0))
    else:
        raise InputError(column.problem("these are neither minutes nor the numbers of an hour's equal parts"))
    return np.where(part == UNSAID, UNSAID, hour_start + end), step
