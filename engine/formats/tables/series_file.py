"""A table whose rows are periods of time."""

import re
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from functools import cached_property
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import InputError, Problem
from engine.formats.tables import zones
from engine.formats.tables.column import Column
from engine.formats.tables.groups import find_groups, may_label
from engine.formats.tables.headings import with_dates_of_headings
from engine.formats.tables.names import find_name, no_such_column, plain_name, quoted, words
from engine.formats.tables.numbers import is_missing, is_number
from engine.formats.tables.respelling import closing_zone
from engine.formats.tables.row_times import RowTimes, read_row_times
from engine.formats.tables.series import Series, build_series
from engine.formats.tables.stamps import UNSAID
from engine.formats.tables.table import Table, read_table
from engine.formats.tables.time_columns import TimeColumns, find_time_columns
from engine.formats.tables.timeline import Timeline, build_timeline
from engine.formats.tables.units import MW, Unit, unit_in, unit_named, units_of_title
from engine.formats.tables.wide import one_period_to_a_row

_TITLE_ZONE = re.compile(
    r"(?i)(?:time ?zone|zeitzone|\b(?:time ?stamps?|times?|zeit\w*) (?:are |is )?(?:given |shown )?in\b"
    r"|\btime(?: ?stamp)?s are\b)(?:(?!\w*time in\b)[^,;\n])*"
)
# Not the zone of the time at which the file was made.
_TITLE_UTC = re.compile(r"(?m)^(?!.*\d:\d\d).*([(\[](?:UTC|GMT)[)\]])")
_UNIT_COLUMN = re.compile(
    r"(measure\w*_)?units?|uom|unit_of_measure\w*|(mass|mess)?einheit|unit[éeà]|unidade?|ee?nhe\w+"
)


@dataclass(frozen=True, eq=False)
class SeriesFile:
    table: Table
    columns: tuple[str, ...]  # that hold numbers; `DK1: Wind` where a label tells several series apart
    time_columns: tuple[str, ...]
    period_minutes: int | None  # the file's shortest step; None if it has one time only
    zone: str  # in which times without an offset were read
    zone_in_file: bool  # if so, the zone that was passed had no say
    warnings: tuple[Problem, ...]
    _sources: dict[str, tuple[str, Timeline]]
    _numbers: dict[str, Floats] = field(default_factory=dict)  # many series may share a column

    @property
    def file(self) -> str:
        return self.table.file

    def find(self, name: str) -> str | None:
        return name if name in self._sources else find_name(name, list(self._sources), self.file)

    def series(
        self,
        column: str | None = None,
        period_minutes: int | None = None,
        *,
        scale: float = 1.0,
        origin: np.datetime64 | None = None,
    ) -> Series:
        """A column in MW, averaged or repeated to periods of which one starts at `origin`."""
        if column is None and len(self.columns) != 1:
            message = f"say which column to read: {quoted(self.columns)}"
            raise InputError(Problem(message if self.columns else "no column holds numbers", self.file))
        wanted = self.columns[0] if column is None else column
        if (name := self.find(wanted)) is None:
            raise no_such_column(wanted, self.columns, self.file)
        header, timeline = self._sources[name]
        source, zone = self.table.columns[header], zones.load_zone(self.zone, self.file)
        unit, doubts = self._unit(source, timeline)
        if header not in self._numbers:
            self._numbers[header] = self.table.numbers(header)
        minutes = period_minutes or self.period_minutes or 60
        series = build_series(
            name, source, self._numbers[header], unit, timeline, zone, minutes, scale, origin, self._span
        )
        return replace(series, warnings=(*doubts, *series.warnings))

    @cached_property
    def _span(self) -> tuple[int, int]:
        timelines = {timeline for _, timeline in self._sources.values()}
        return min(int(each.start[0]) for each in timelines), max(each.end for each in timelines)

    def _unit(self, column: Column, timeline: Timeline) -> tuple[Unit, list[Problem]]:
        if unit := unit_in(column.name):
            return unit, []
        for name in self.table.names:
            if _UNIT_COLUMN.fullmatch(plain_name(name).removeprefix(f"{plain_name(column.name)}_")):
                cells = self.table.text(name)
                units = set(map(unit_named, {cells[row] for row in timeline.rows.tolist()})) - {None}
                if len(units) > 1:
                    raise InputError(
                        self.table.columns[name].problem("the unit changes; use one for all rows")
                    )
                if units:
                    return units.pop() or MW, []
        titled, unit = units_of_title(self.table.title)
        if set(titled) - {MW} and "mw" not in words(column.name):
            message = (
                f"the title mentions {' and '.join(each.name for each in titled)}, and this column "
                f"names no unit, so it is read as {unit.name}; if that is wrong, add its unit to its name"
            )
            return unit, [column.problem(message)]
        return MW, []


def read_series(
    path: Path | str,
    timezone: str | None = "UTC",
    date_format: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> SeriesFile:
    """`timezone` is for times whose cell and header name none; None means UTC, with a warning."""
    table = read_table(path, encoding, sheet, decimal)
    if not len(table):
        raise InputError(Problem("there are no rows below the header", table.file, table.header_line))
    table = with_dates_of_headings(one_period_to_a_row(table))
    stated = zones.load_zone(timezone, table.file) if timezone else None
    time_columns = find_time_columns(table, date_format)
    label = _zone_label(table, time_columns)
    named = zones.zone_in(label, stated)
    zone = zones.load_zone(named or timezone or "UTC", table.file)
    warnings = list(table.warnings)
    times = read_row_times(time_columns, table.title, zone, date_format, warnings)
    others = [column for name, column in table.columns.items() if name not in time_columns.names]
    numeric = [column for column in others if _holds_numbers(column)]
    _check_untimed_rows(time_columns, times, numeric)

    stamps, rows = times.stamps, np.flatnonzero(times.timed)
    candidates = [column for column in others if column not in numeric or may_label(column)]
    labels, groups = find_groups(
        candidates, stamps.wall - np.where(stamps.offset == UNSAID, 0, stamps.offset), rows
    )
    sources, columns, steps = {}, [], set()
    for group, members in groups.items():
        timeline = build_timeline(time_columns.main, stamps, members, times.are_ends, zone)
        steps |= set(np.unique(timeline.length).tolist()) - {0}
        for column in table.columns.values():
            if column not in labels and column.name not in (time_columns.date.name, time_columns.main.name):
                name = f"{group}: {column.name}" if group else column.name
                sources[name] = (column.name, timeline)
                columns += [name] * (column in numeric)

    has_local_times = bool((stamps.offset[rows] == UNSAID).any())
    if has_local_times and (doubt := _zone_doubt(label, timezone, zone, stamps.wall[rows])):
        warnings.append(time_columns.main.problem(doubt))
    in_file = not has_local_times or (named is not None and (named != timezone or named == "UTC"))
    minutes = min(steps) // 60 if steps else None
    return SeriesFile(
        table, tuple(columns), time_columns.names, minutes, str(zone), in_file, tuple(warnings), sources
    )


def _zone_label(table: Table, columns: TimeColumns) -> str:
    """The nearest text that names the times' zone."""
    places = columns.zone.sample()[:1] if columns.zone else []
    places += [closing_zone(table.columns[columns.main.name]), columns.main.name, columns.date.name]
    titled = _TITLE_ZONE.findall(table.title) + _TITLE_UTC.findall(table.title)
    is_local = "local" in words(columns.main.name)
    places += [text for text in titled if not (is_local and zones.zone_in(text, None) == "UTC")]
    return next((text for text in places if zones.zone_in(text, None)), "")


def _zone_doubt(label: str, stated: str | None, zone: tzinfo, wall: Ints) -> str | None:
    if not label and not stated:
        return f"the times name no zone and are read as UTC; if they are local, {zones.STATE_ZONE}"
    winter, name = zones.winter_offset(zone), zones.winter_name_in(label)
    # CET is often said of summer time too, but the S in EST stands for standard.
    is_doubtful = name is not None and (str(zone) != stated or name.endswith("ST"))
    if is_doubtful and (zones.offsets(wall, zone)[0] > winter).any():
        return (
            f"the times are read as in {zone}, with summer time; if the file keeps winter time all year, "
            f"{zones.STATE_ZONE} as {zones.fixed_name(winter)}"
        )
    return None


def _holds_numbers(column: Column) -> bool:
    """A column that is wholly missing counts, so that its gaps are reported as such."""
    sample = [cell for cell in column.sample() if not is_missing(cell)]
    return 2 * sum(map(is_number, sample)) >= len(sample)


def _check_untimed_rows(columns: TimeColumns, times: RowTimes, numeric: list[Column]) -> None:
    untimed = np.flatnonzero(~times.timed)
    for column in numeric if len(untimed) else ():
        cells = column.cells()
        if wrong := [row for row in untimed.tolist() if not is_missing(cells[row])]:
            at_fault = columns.date if times.stamps.day[wrong[0]] == UNSAID else columns.main
            raise at_fault.error(
                wrong, "leaves the row's values without a date and time; add them, or remove the row"
            )
    if not times.timed.any():
        raise InputError(columns.main.problem("no row has both a date and a time"))
