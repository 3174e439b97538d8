"""When each row of one series starts, in UTC, and how long it lasts."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from engine.arrays import Bools, Ints
from engine.errors import InputError, Problem
from engine.formats.tables.column import Column
from engine.formats.tables.stamps import UNSAID, Stamps
from engine.formats.tables.zones import DAY_S, HOUR_S, STATE_ZONE, changes_clock, offsets

_STEPS = 60 * np.array([1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60])
_STEADY_ROWS = 24  # so many equal steps in a row are a change of resolution, not gaps


@dataclass(frozen=True, eq=False)
class Timeline:
    """In order of time. Several rows may have the same start."""

    rows: Ints
    start: Ints  # seconds since 1970, UTC
    length: Ints  # in seconds; 0 if there is only one time and the file does not say
    lengths_stated: bool
    skipped_rows: Ints  # in an hour that the clock skips
    repeats_hour: bool  # proves that the file's clock does change
    warnings: tuple[Problem, ...]

    @property
    def end(self) -> int:
        return int(self.start[-1] + self.length[-1])


def build_timeline(column: Column, stamps: Stamps, rows: Ints, are_ends: bool, zone: tzinfo) -> Timeline:
    if np.sign(np.diff(stamps.wall[rows])).sum() < 0:
        rows = rows[::-1]  # newest first
    stamps = stamps.take(rows)
    stated = np.isin(stamps.length, _STEPS)
    back = np.zeros(len(rows), np.intp)
    if are_ends:
        clock = stamps.wall - np.where(stamps.offset == UNSAID, 0, stamps.offset)
        back = np.where(stated, stamps.length, usual_steps(-clock))
        back[back == 0] = HOUR_S
    start, skipped, doubtful = _to_utc(stamps, back, zone)
    if are_ends and _faults(start, skipped):
        # An end is written either as the clock would show it had it not just changed, or as it does show it.
        end, end_skipped, end_doubtful = _to_utc(stamps, 0 * back, zone)
        if _faults(end - back, end_skipped) < _faults(start, skipped):
            start, skipped, doubtful = end - back, end_skipped, end_doubtful
    if skipped.all():
        raise column.error(rows, f"does not exist in {zone}, where the clock skips that hour; {STATE_ZONE}")
    order = np.flatnonzero(~skipped)[np.argsort(start[~skipped], kind="stable")]
    inferred = back[order] if are_ends and not np.ptp(start) else usual_steps(start[order])
    length = np.where(stated[order], stamps.length[order], inferred)
    _check_step(column, rows[order], length)
    warnings = _clock_warnings(column, stamps, rows, doubtful, zone)
    repeats_hour = len(np.unique(start[doubtful])) > len(np.unique(stamps.wall[doubtful]))
    return Timeline(
        rows[order], start[order], length, bool(stated.any()), rows[skipped], repeats_hour, warnings
    )


def is_in_order(wall: Ints) -> bool:
    """Whether times mostly rise or mostly fall; a clock that goes back is a small exception."""
    moves = np.sign(np.diff(wall))
    return bool(abs(moves.sum()) >= 0.5 * np.abs(moves).sum())


def usual_steps(times: Ints) -> Ints:
    """For each time, the step at which times follow each other there, gaps aside; 0 if there is none."""
    ordered, index = np.unique(times, return_inverse=True)
    gaps = np.diff(ordered)
    if not len(gaps):
        return np.zeros(len(times), np.intp)
    sizes, counts = np.unique(gaps, return_counts=True)
    commonest = sizes[counts.argmax()]
    run = np.cumsum(np.diff(gaps, prepend=0) != 0)
    steady = (gaps == commonest) | ((np.bincount(run)[run] >= _STEADY_ROWS) & np.isin(gaps, _STEPS))
    latest_steady = np.maximum.accumulate(np.where(steady, np.arange(len(gaps)), steady.argmax()))
    return gaps[np.append(latest_steady, latest_steady[-1])][index]


def _to_utc(stamps: Stamps, back: Ints, zone: tzinfo) -> tuple[Ints, Bools, Bools]:
    """The times `back` before the stamps, which of them the clock skips, and which it repeats."""
    wall, local = stamps.wall - back, stamps.offset == UNSAID
    if not local.any():
        return wall - stamps.offset, local, local
    before, after = offsets(wall, zone)
    second = stamps.fold == 1
    doubtful = local & (before > after) & (stamps.fold == UNSAID)
    twice = np.flatnonzero(doubtful)
    for day in np.unique(wall[twice] // DAY_S):
        rows = twice[wall[twice] // DAY_S == day]
        seen_before = np.ones(len(rows), bool)
        seen_before[np.unique(wall[rows], return_index=True)[1]] = False
        gone_back = np.cumsum(np.diff(wall[rows], prepend=wall[rows[0]]) < 0) > 0
        second[rows] = seen_before | gone_back
    offset = np.where(local, np.where(second, after, before), stamps.offset)
    return wall - offset, local & (before < after), doubtful


def _faults(start: Ints, skipped: Bools) -> int:
    return len(start) - len(np.unique(start[~skipped]))


def _check_step(column: Column, rows: Ints, length: Ints) -> None:
    if len(wrong := np.flatnonzero((length > 0) & ~np.isin(length, _STEPS))):
        minutes = int(length[wrong[0]]) // 60
        apart = f"{minutes} minutes" if minutes < 120 else f"{minutes / 60:,.0f} hours"
        message = f"the rows are {apart} apart; a series needs a row for every 60, 30, 15, 10 or 5 minutes"
        raise InputError(column.problem(message, int(rows[wrong[0]])))


def _clock_warnings(
    column: Column, stamps: Stamps, rows: Ints, doubtful: Bools, zone: tzinfo
) -> tuple[Problem, ...]:
    wall = stamps.wall
    notes = []
    for day in np.unique(stamps.day[doubtful]):
        twice = np.flatnonzero(doubtful & (stamps.day == day))
        if len(np.unique(wall[twice])) == len(twice):
            message = (
                f"this hour comes twice in {zone} but once in the file; it is read as the first of the two"
            )
            notes.append(column.problem(message, int(rows[twice[0]])))
        elif not is_in_order(wall):
            complaint = (
                f"comes twice in {zone}, and the rows are in no order that tells which is which; sort them"
            )
            raise column.error(rows[twice[:1]], complaint)
    if not changes_clock(zone) and (stamps.offset == UNSAID).all():
        step = np.diff(wall)
        lost_hour = (step[1:] == step[:-1] + HOUR_S) & (step[:-1] > 0) & (step[:-1] <= HOUR_S)
        for row in np.flatnonzero(lost_hour) + 2:
            moment = wall[row].astype("datetime64[s]").item()
            if (moment.month, moment.weekday(), moment.minute) == (3, 6, 0) and 2 <= moment.hour <= 4:
                message = (
                    f"the hour before is missing, as if the clock had changed, which it does not in {zone}"
                )
                notes.append(
                    column.problem(f"{message}; if these are local times, {STATE_ZONE}", int(rows[row]))
                )
    return tuple(notes[:1])
