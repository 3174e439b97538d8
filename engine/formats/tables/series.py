"""One column's values on a regular run of periods."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from engine.arrays import Bools, Floats, Ints, Times
from engine.clock import iso_utc
from engine.errors import InputError, Problem
from engine.formats.tables.column import Column
from engine.formats.tables.timeline import Timeline, usual_steps
from engine.formats.tables.units import Unit
from engine.formats.tables.zones import HOUR_S, STATE_ZONE, fixed_name, winter_offset

MAX_SERIES_PERIODS = 10_000_000  # from the first row to the last, gaps included
_MISSING_CODES = (-999, -999.9, -9999, -9999.9, -99999, -999999)


@dataclass(frozen=True, eq=False)
class Series:
    column: str
    times: Times  # the start of every period from the file's first row to its last
    mw: Floats  # NaN unless values cover the whole period
    lines: Ints  # where each period starts in the file; 0 if it has no row
    period_minutes: int
    unit: str  # of the file's values
    warnings: tuple[Problem, ...]

    def at(self, times: Times) -> Floats:
        """NaN for a time at which none of the periods starts."""
        index = np.minimum(np.searchsorted(self.times, times), len(self.times) - 1)
        return np.where(self.times[index] == times, self.mw[index], np.nan)


def build_series(
    name: str,
    column: Column,
    values: Floats,
    unit: Unit,
    timeline: Timeline,
    zone: tzinfo,
    period_minutes: int,
    scale: float,
    origin: np.datetime64 | None,
    span: tuple[int, int],
) -> Series:
    """`span` is from the start of the file's first row to the end of its last."""
    warnings = list(timeline.warnings)
    values = _without_missing_codes(column, values, timeline.rows, warnings)
    _check_skipped_hour(column, values, timeline, zone, warnings)
    kept = _one_row_per_time(column, values, timeline, zone, warnings)
    rows, start = timeline.rows[kept], timeline.start[kept]
    period = 60 * period_minutes
    length = np.where(timeline.length[kept] > 0, timeline.length[kept], period)
    length = _lengths(
        column, rows, start, length, np.isfinite(values[rows]), timeline.lengths_stated, warnings
    )
    to_mw = unit.mw * (HOUR_S / length if unit.is_energy else np.ones(len(rows)))
    if scale != 1 and np.allclose(to_mw, scale, atol=0):
        warnings.append(
            column.problem(f"{unit.name} are turned into MW anyway, so scale = {scale:g} is not needed")
        )
        scale = 1
    phase = (
        start[0] % min(length[0], period)
        if origin is None
        else origin.astype("datetime64[s]").astype(np.intp)
    )
    if (start[0] - phase) % np.gcd(length[0], period) and length[0] >= period:
        message = "the rows do not start when the periods do, so each is shared between two; check the zone"
        warnings.append(column.problem(message, rows[0]))
    first = span[0] - (span[0] - phase) % period
    count = int(-((first - max(span[1], (start + length).max())) // period))
    if count > MAX_SERIES_PERIODS:
        ends = " to ".join(iso_utc(np.datetime64(each, "s")) for each in span)
        message = f"the times run from {ends}, past the limit of {MAX_SERIES_PERIODS:,} periods; check them"
        raise InputError(column.problem(message))
    mw, lines = _averaged(
        start - first, length, values[rows] * to_mw * scale, column.lines[rows], period, count
    )
    times = (first + period * np.arange(count)).astype("datetime64[s]")
    return Series(name, times, mw, lines, period_minutes, unit.name, tuple(warnings))


def _without_missing_codes(column: Column, values: Floats, rows: Ints, warnings: list[Problem]) -> Floats:
    """-9999 marks a gap, unless the series really goes about that low."""
    coded = np.isin(values, _MISSING_CODES)
    if not coded[rows].any() or (values[rows][~coded[rows]] < -100).any():
        return values
    row = rows[coded[rows]].min()
    message = f"{values[row]:g} is read as a missing value ({coded[rows].sum():,} in all)"
    warnings.append(column.problem(message, row))
    return np.where(coded, np.nan, values)


def _check_skipped_hour(
    column: Column, values: Floats, timeline: Timeline, zone: tzinfo, warnings: list[Problem]
) -> None:
    """Portals fill that hour with nothing, zeros or copies. Real values mean another clock."""
    filled = timeline.skipped_rows[np.isfinite(values[timeline.skipped_rows])]
    if not len(filled):
        return
    others = np.full(len(values), np.nan)
    others[timeline.rows] = values[timeline.rows]
    real = [row for row in filled if values[row] and values[row] not in others[max(row - 12, 0) : row + 13]]
    doubt = (
        f"an hour that the clock skips in {zone}; if the file keeps winter time all year, "
        f"{STATE_ZONE} as {fixed_name(winter_offset(zone))}"
    )
    if real and not timeline.repeats_hour:
        raise column.error(real[:1], f"stands in {doubt}")
    warnings.append(column.problem(f"values are left out in {doubt}", filled[0]))


def _one_row_per_time(
    column: Column, values: Floats, timeline: Timeline, zone: tzinfo, warnings: list[Problem]
) -> Ints:
    """Indices into the timeline. Of rows with the same time, one that has a value is kept."""
    if (np.diff(timeline.start) > 0).all():
        return np.arange(len(timeline.rows))
    order = np.lexsort((np.isnan(values[timeline.rows]), timeline.start))
    rows, again = timeline.rows[order], np.diff(timeline.start[order]) == 0
    doubled = again & np.isfinite(values[rows[1:]])
    if len(clashes := np.flatnonzero(doubled & (values[rows[1:]] != values[rows[:-1]]))):
        one, other = sorted(rows[clashes[0] : clashes[0] + 2])
        time = iso_utc(timeline.start[order[clashes[0]]].astype("datetime64[s]"))
        message = (
            f"{time} has two values, {values[one]:g} in line {column.lines[one]} and {values[other]:g} here; "
            f"remove one, or if the clock goes back then, which it does not in {zone}, {STATE_ZONE}"
        )
        raise InputError(column.problem(message, other))
    if doubled.any():
        message = f"rows that repeat an earlier time and value are read once ({doubled.sum():,} in all)"
        warnings.append(column.problem(message, rows[1:][doubled][0]))
    return order[np.append(True, ~again)]


def _lengths(
    column: Column, rows: Ints, start: Ints, length: Ints, known: Bools, stated: bool, warnings: list[Problem]
) -> Ints:
    room = np.diff(start, append=start[-1] + length[-1])
    if len(cut := np.flatnonzero(room < length)):
        message = f"this row starts before the {length[cut[0]] // 60} minutes of the one before are over"
        if stated:
            raise InputError(column.problem(f"{message}; correct its time", rows[cut[0] + 1]))
        warnings.append(column.problem(f"{message}; each value counts until the next", rows[cut[0] + 1]))
    elif not stated and len(changes := np.flatnonzero(np.diff(length))):
        message = (
            f"the step changes from {length[changes[0]] // 60} to {length[changes[0] + 1] // 60} minutes"
        )
        warnings.append(column.problem(message, rows[changes[0] + 1]))
    length = np.minimum(length, room)
    if not stated and 12 <= known.sum() <= (len(known) + 1) / 2:
        # A column that is measured less often than its neighbours, with rows left empty in between.
        own = usual_steps(start[known])
        if (
            (own == own[0]).all()
            and own[0] > length.max()
            and HOUR_S % own[0] == 0
            and not np.ptp(start[known] % own[0])
        ):
            warnings.append(
                column.problem(
                    f"there is a value only every {own[0] // 60} minutes; each counts for that long"
                )
            )
            length[known] = own
    return length


def _averaged(
    start: Ints, length: Ints, mw: Floats, lines: Ints, period: int, count: int
) -> tuple[Floats, Ints]:
    """Each row counts in every period that it overlaps, for as long as it does."""
    first, last = start // period, (start + length - 1) // period
    pieces = last - first + 1
    row = np.repeat(np.arange(len(start)), pieces)
    slot = first[row] + np.arange(len(row)) - (np.cumsum(pieces) - pieces)[row]
    overlap = np.minimum((start + length)[row], (slot + 1) * period) - np.maximum(start[row], slot * period)
    known = np.isfinite(mw[row])
    covered = np.bincount(slot[known], overlap[known], count)
    mean = np.bincount(slot[known], (mw[row] * (overlap / period))[known], count)
    first_lines = np.zeros(count, np.intp)
    slots, first_piece = np.unique(slot, return_index=True)
    first_lines[slots] = lines[row[first_piece]]
    return np.where(covered == period, mean, np.nan), first_lines
