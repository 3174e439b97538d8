"""Which columns of a table tell each row's time."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from engine.errors import InputError, Problem
from engine.formats.tables.column import Column
from engine.formats.tables.names import listed, words
from engine.formats.tables.numbers import is_missing
from engine.formats.tables.spelling import find_parts, is_time, read_clock, shape
from engine.formats.tables.stamps import NOT_A_TIME, counts_time, in_pattern
from engine.formats.tables.table import Table
from engine.formats.tables.units import unit_in
from engine.formats.tables.zones import zone_in


def _naming(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b({pattern})\b")


START = _naming(r"start\w*|\w*starttime|begin\w*|from|von|anfang|d[ée]but|inicio|van|hb")
# Australia's market calls an interval by its end, under these two names.
END = _naming(
    r"end(s|e|ing|ed)?|\w*endtime|hourending|to|until|bis|fin|tot|he|settlementdate|interval datetime"
)
HOURS = _naming(r"hours?|hr|he|hb|hourending|stunde|heures?|hora|ora|uur|godz\w*")
_PERIODS = _naming(r"\w*period\w*|interval\w*|sp|ptu|isp|mtu|block|slot|position|quarter|viertelstunde|hh")
_TIME = _naming(r"\w*time\w*|\w*date\w*|datum|\w*zeit\w*|fecha|data|dato|day|tijd|epoch|unix|ts|utc|mtu")
_PUBLISHED = _naming(r"publi\w+|issue\w*|creat\w+|updated?|\w*changed|modified|evaluated|run|export\w*|made")
_YEAR, _MONTH, _DAY, _MINUTE = (
    _naming(names)
    for names in (
        "year|yr|yyyy|jahr|ann[ée]e|año|anno",
        "month|mo|mm|monat|mois|mes|mese",
        "day|dy|dd|tag|jour|d[ií]a|giorno",
        "minutes?|min",
    )
)
_ZONE = _naming("time ?zone|zeitzone|tz|utc offset")
_FILLER = _naming(
    r"of|at|in|no|nr|number|local|delivery|settlement|trading|market|opr|valid|gmt|ces?t|[ecmp][sp]t|m?s"
)
_MEASURE = re.compile(r"[kmg]w|forecast|actual|wind|load|ahead|length|duration", re.IGNORECASE)
_PACKED_STAMP = re.compile(r"(19|20)\d{6}(\d\d){0,3}")
_PACKED_CLOCK = re.compile(r"([012]?\d)?[0-5]?[05]")
_BARE_CLOCK = re.compile(r"\d\d?(\.[0-5][05]|-\d\d?)|\d{4}-\d{4}")
PERIOD_NUMBER = re.compile(r"(?:HE?|Q|P)? ?([0-9]{1,3})(?:\.0)? ?[ABX*]?", re.IGNORECASE)


@dataclass(frozen=True)
class TimeColumns:
    date: Column  # may hold the time of day too
    clock: Column | None = None
    number: Column | None = None  # of the hour or period in the day
    part: Column | None = None  # the minute, or the number of the interval in the hour
    end: Column | None = None
    zone: Column | None = None
    names: tuple[str, ...] = ()  # of all columns that are about time, used or not

    @property
    def main(self) -> Column:
        return self.clock or self.number or self.date


def says(pattern: re.Pattern[str], column: Column) -> bool:
    return bool(pattern.search(" ".join(words(column.name))))


def marks_ends(column: Column) -> bool:
    return says(END, column) and not says(START, column)


def holds_minutes(column: Column) -> bool:
    return says(_MINUTE, column)


def find_time_columns(table: Table, date_format: str | None) -> TimeColumns:
    columns = [in_pattern(column, date_format) for column in table.columns.values()]
    kinds = {column: _kind(column) for column in columns}

    def of_kind(kind: str) -> list[Column]:
        return sorted((column for column in columns if kinds[column] == kind), key=_rank)

    stamps, days, clocks, counts = map(of_kind, ("stamp", "date", "clock", "count"))
    calendar = [next((c for c in columns if _is_just(part, c)), None) for part in (_YEAR, _MONTH, _DAY)]
    spelled = [column for column in calendar if column]
    if len(spelled) == 3 and not days:
        cells = zip(*(column.cells() for column in spelled), strict=True)
        days = [spelled[2].with_cells(_joined_date(parts) if any(parts) else "" for parts in cells)]
    hours = [column for column in counts if says(HOURS, column)]
    numbers = hours or counts
    parts = [c for c in columns if hours and c not in hours and (c in counts or _is_just(_MINUTE, c))]
    zone = next((column for column in columns if says(_ZONE, column) and not kinds[column]), None)
    about_time = [column for column in columns if kinds[column] or column in (*spelled, *parts)]
    names = tuple(column.name for column in about_time + [c for c in columns if says(_ZONE, c)])

    def end_of(start: Column) -> Column | None:
        ends = [column for column in stamps + clocks if marks_ends(column)]
        return ends[0] if ends and not marks_ends(start) else None

    is_split = bool(days and (clocks or numbers))
    if stamps and not (is_split and (says(_PUBLISHED, stamps[0]) or len(set(stamps[0].sample())) == 1)):
        return TimeColumns(stamps[0], end=end_of(stamps[0]), zone=zone, names=names)
    if days and clocks:
        return TimeColumns(days[0], _padded(clocks[0]), end=end_of(clocks[0]), zone=zone, names=names)
    if days and numbers:
        return TimeColumns(days[0], None, numbers[0], parts[0] if parts else None, zone=zone, names=names)
    if days:
        return TimeColumns(days[0], zone=zone, names=names)
    raise _no_times(table, clocks + numbers)


def _joined_date(year_month_day: tuple[str, ...]) -> str:
    return "-".join(part.removesuffix(".0") for part in year_month_day)


def _is_just(pattern: re.Pattern[str], column: Column) -> bool:
    return bool(pattern.fullmatch(" ".join(words(column.name))))


def _rank(column: Column) -> tuple[bool, ...]:
    """Best is a start in UTC; worst is the time at which a forecast was made."""
    sample = column.sample()
    clock = read_clock(sample[0][find_parts(shape(sample[0])).clock])
    is_absolute = zone_in(column.name, None) == "UTC" or bool(
        clock and (clock.zone or clock.offset is not None)
    )
    return says(_PUBLISHED, column), len(set(sample)) == 1, not is_absolute, marks_ends(column)


def _kind(column: Column) -> str | None:
    """What passes for a number is a time only under a header that speaks of nothing else."""
    sample = [cell for cell in column.sample() if not is_missing(cell)]

    def mostly(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)

    named = _names_only_time(column)
    if named and counts_time(sample):
        return "date" if all(cell.isdigit() and len(cell) == 5 for cell in sample) else "stamp"
    if mostly(is_time) or (named and mostly(_PACKED_STAMP.fullmatch)):
        if not mostly(lambda cell: cell[find_parts(shape(cell)).date]):
            return "clock"
        clocks = {read_clock(cell[find_parts(shape(cell)).clock]) for cell in sample}
        return "stamp" if any(clock and clock.seconds for clock in clocks) or _varies(column) else "date"
    if named and (
        mostly(_BARE_CLOCK.fullmatch) or (mostly(_PACKED_CLOCK.fullmatch) and max(map(len, sample)) > 3)
    ):
        return "clock"
    counts = says(HOURS, column) or says(_PERIODS, column) or (named and says(_TIME, column))
    if counts and mostly(PERIOD_NUMBER.fullmatch) and (named or not _MEASURE.search(column.name)):
        return None if _is_just(_DAY, column) else "count"
    return None


def _names_only_time(column: Column) -> bool:
    """`Delivery hour (UTC)` does, but `Real-time load` and `Flow to France` do not."""
    own = [word for word in words(re.sub(r"[(\[].*[)\]]", "", column.name)) if not _FILLER.fullmatch(word)]
    patterns = (_TIME, HOURS, _PERIODS, START, END)
    return (
        bool(own)
        and not unit_in(column.name)
        and all(any(p.fullmatch(word) for p in patterns) for word in own)
    )


def _varies(column: Column) -> bool:
    """Whether a time of day shows further down, as when many areas share the first and last midnight."""
    return bool(re.search(r"[ T](0?[1-9]|1[013-9]):\d\d", column.text))


def _padded(clock: Column) -> Column:
    """A spreadsheet drops the zeros in front of 0030."""
    if not clock.text.replace("\n", "").isdigit():
        return clock
    return clock.with_cells(cell and cell.zfill(4) for cell in clock.cells())


def _no_times(table: Table, times_of_day: list[Column]) -> InputError:
    if times_of_day:
        return InputError(times_of_day[0].problem("these times of day have no dates; add a column of dates"))
    for column in table.columns.values():
        if says(_TIME, column) and (
            wrong := [n for n, cell in enumerate(column.cells()) if not is_time(cell)]
        ):
            return column.error(wrong[:1], NOT_A_TIME)
    message = f"none of the columns {listed(table.names)} holds dates and times; add one that does"
    return InputError(Problem(message, table.file, table.header_line))
