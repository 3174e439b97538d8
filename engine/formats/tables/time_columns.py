"""Which columns of a table tell each row's time."""

from dataclasses import dataclass, replace

from engine.errors import InputError, Problem
from engine.formats.tables.column import Column
from engine.formats.tables.names import quoted
from engine.formats.tables.respelling import respelled
from engine.formats.tables.spelling import find_parts, is_time, read_clock, shape
from engine.formats.tables.stamps import NOT_A_TIME, in_pattern
from engine.formats.tables.table import Table
from engine.formats.tables.time_words import (
    DAY,
    HOURS,
    MINUTE,
    MONTH,
    PUBLISHED,
    TIME,
    YEAR,
    ZONE,
    is_just,
    kind_of_time,
    marks_ends,
    names_only_time,
    says,
)
from engine.formats.tables.zones import zone_in


@dataclass(frozen=True)
class TimeColumns:
    date: Column  # may hold the time of day too
    clock: Column | None = None
    number: Column | None = None  # of the hour or period in the day
    part: Column | None = None  # the minute, or the number of the interval in the hour
    end: Column | None = None
    zone: Column | None = None
    names: tuple[str, ...] = ()  # of all columns that are about time, used or not
    numbered: bool = False  # `number` is all that tells the time of day

    @property
    def main(self) -> Column:
        return (self.number if self.numbered else self.clock) or self.date


def find_time_columns(table: Table, date_format: str | None) -> TimeColumns:
    found = _chosen_columns(table, date_format)
    # Beside times in UTC, a column of zones is about the local times.
    return replace(found, zone=None) if _in_utc(found.main) else found


def _chosen_columns(table: Table, date_format: str | None) -> TimeColumns:
    columns = [respelled(in_pattern(column, date_format)) for column in table.columns.values()]
    kinds = {column: kind_of_time(column) for column in columns}

    def of_kind(kind: str) -> list[Column]:
        return sorted((column for column in columns if kinds[column] == kind), key=_rank)

    stamps, days, clocks, counts = map(of_kind, ("stamp", "date", "clock", "count"))
    calendar = [next((c for c in columns if is_just(part, c)), None) for part in (YEAR, MONTH, DAY)]
    spelled = [column for column in calendar if column]
    if len(spelled) == 3 and not days:
        cells = zip(*(column.cells() for column in spelled), strict=True)
        days = [spelled[2].with_cells(_joined_date(parts) if any(parts) else "" for parts in cells)]
    hours = [column for column in counts if says(HOURS, column)]
    numbers = hours or counts
    parts = [c for c in columns if hours and c not in hours and (c in counts or is_just(MINUTE, c))]
    zone = next((column for column in columns if says(ZONE, column) and not kinds[column]), None)
    # A farm may well be called Block Island, and have whole MW.
    others = [c for c in counts if not names_only_time(c) and (stamps or clocks or c is not numbers[0])]
    about_time = [c for c in columns if (kinds[c] and c not in others) or c in (*spelled, *parts)]
    names = tuple(column.name for column in about_time + [c for c in columns if says(ZONE, c)])

    def end_of(start: Column) -> Column | None:
        ends = [column for column in stamps + clocks if marks_ends(column)]
        return ends[0] if ends and not marks_ends(start) else None

    # The time at which a forecast was made changes less often than the time that it is for.
    most = max(map(_variety, stamps + clocks + numbers), default=0)
    stamps.sort(key=lambda column: 2 * _variety(column) < most)
    is_split = bool(days and (clocks or numbers))
    period = next((column for column in counts if column not in hours), None)
    if stamps and not (is_split and (says(PUBLISHED, stamps[0]) or 2 * _variety(stamps[0]) < most)):
        return TimeColumns(stamps[0], number=period, end=end_of(stamps[0]), zone=zone, names=names)
    if days and clocks:
        day = min(days, key=lambda each: (says(PUBLISHED, each), _in_utc(each) != _in_utc(clocks[0])))
        return TimeColumns(day, _padded(clocks[0]), period, end=end_of(clocks[0]), zone=zone, names=names)
    if days and numbers:
        day = min(days, key=lambda each: (says(PUBLISHED, each), _in_utc(each) != _in_utc(numbers[0])))
        return TimeColumns(day, None, numbers[0], next(iter(parts), None), None, zone, names, numbered=True)
    if days:
        return TimeColumns(days[0], zone=zone, names=names)
    raise _no_times(table, clocks + numbers)


def _joined_date(year_month_day: tuple[str, ...]) -> str:
    return "-".join(part.removesuffix(".0") for part in year_month_day)


def _rank(column: Column) -> tuple[bool, ...]:
    """Best is a start in UTC or with its offset; worst is the time at which a forecast was made."""
    cell = next(iter(column.sample()), "")
    clock = read_clock(cell[find_parts(shape(cell[:100])).clock])
    is_absolute = _in_utc(column) or bool(clock and (clock.zone or clock.offset is not None))
    return says(PUBLISHED, column), not is_absolute, marks_ends(column)


def _in_utc(column: Column) -> bool:
    return zone_in(column.name, None) == "UTC"


def _variety(column: Column) -> int:
    return len(set(column.text.split("\n", 2000)[:2000]))


def _padded(clock: Column) -> Column:
    """A spreadsheet drops the zeros in front of 0030."""
    if not clock.text.replace("\n", "").isdigit():
        return clock
    return clock.with_cells(cell and cell.zfill(4) for cell in clock.cells())


def _no_times(table: Table, times_of_day: list[Column]) -> InputError:
    if times_of_day:
        return InputError(times_of_day[0].problem("these times of day have no dates; add a column of dates"))
    for column in table.columns.values():
        if says(TIME, column) and (
            wrong := [n for n, cell in enumerate(column.cells()) if not is_time(cell)]
        ):
            return column.error(wrong[:1], NOT_A_TIME)
    message = f"none of the columns {quoted(table.names)} holds dates and times; add one that does"
    return InputError(Problem(message, table.file, table.header_line))
