"""Finds each column of the forecast or the history: in that table, or in a download named under [series]."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.formats.study_file.keys import PERIOD_MINUTES
from engine.formats.study_file.settings import SeriesSource, Settings
from engine.formats.study_file.sources import Sources
from engine.formats.tables import Series, SeriesFile, read_series
from engine.phrases import listed
from engine.study.findings import Findings, nearest


@dataclass(frozen=True, eq=False)
class TimedColumn:
    file: SeriesFile
    header: str | None
    field: str  # where its problems are reported
    sources: Sources
    scale: float = 1.0

    def series(self, minutes: int, origin: np.datetime64 | None) -> Series:
        make = partial(self.file.series, self.header, minutes, scale=self.scale, origin=origin)
        return self.sources.once((self.file, self.header, self.scale, minutes, origin), make)


@dataclass(frozen=True, eq=False)
class TimedColumns:
    key: str  # forecast or history
    table: SeriesFile | None
    found: dict[str, TimedColumn]
    failed: set[str]  # the columns whose source could not be read, which is already reported

    @property
    def spare(self) -> list[str]:
        """The table's columns that the study does not use."""
        used = {column.header for column in self.found.values()}
        return [header for header in self.table.columns if header not in used] if self.table else []

    def require(self, names: Iterable[str], why: str, findings: Findings) -> bool:
        """Whether all of `names` are there."""
        absent = [name for name in names if name not in self.found]
        for name in absent:
            if name not in self.failed:
                self._report_missing(name, why, findings)
        return not absent

    def _report_missing(self, name: str, why: str, findings: Findings) -> None:
        message, field = f"the {self.key} has no column {name!r}{why}", f"{self.key}.{name}"
        if self.table is None:
            findings.error(f"{message}; name a {self.key} file, or give the column under [series]", field)
            return
        guess = nearest(name, self.spare)
        advice = f"is {guess!r} meant? Rename it" if guess else "add it"
        others = f" Not used: {listed(self.spare)}" if self.spare and not guess else ""
        message = f"{message}; {advice}, or give it under [series].{others}"
        findings.error(message, field, self.table.file, self.table.table.header_line)


def find_columns(
    key: str, names: Sequence[str], settings: Settings, sources: Sources, findings: Findings
) -> TimedColumns | None:
    """None if the study gives neither the table nor any of its columns."""
    if not (key in settings.files or findings.failed(key) or any(name in settings.series for name in names)):
        return None
    table = None
    if key in settings.files:
        table = _open(SeriesSource(settings.files[key]), key, settings, sources, findings)
    table_failed = findings.failed(key)
    found, failed = {}, set()
    for name in names:
        if name in settings.series:
            source, field = settings.series[name], f"series.{name}"
            if source and (file := _open(source, field, settings, sources, findings)):
                found[name] = TimedColumn(file, source.column, field, sources, source.scale)
            else:
                failed.add(name)
        elif table is not None:
            failed.add(name)
            with findings.collect(f"{key}.{name}"):
                if header := table.find(name):
                    found[name] = TimedColumn(table, header, f"{key}.{name}", sources)
                failed.remove(name)
        elif table_failed:
            failed.add(name)
    return TimedColumns(key, table, found, failed)


def read_column(
    column: TimedColumn, minutes: int, origin: np.datetime64 | None, findings: Findings
) -> Series | None:
    with findings.collect(column.field):
        series = column.series(minutes, origin)
        findings.pass_on(series.warnings, column.field)
        return series
    return None


def fitting_minutes(files: Iterable[SeriesFile]) -> int:
    """The shortest period that the rows of all these files can be averaged to."""
    steps = {file.period_minutes for file in files} - {None} or {60}
    fitting = [minutes for minutes in PERIOD_MINUTES if all(step and minutes % step == 0 for step in steps)]
    return min(fitting, default=60)


def _open(
    source: SeriesSource, field: str, settings: Settings, sources: Sources, findings: Findings
) -> SeriesFile | None:
    zone = source.timezone or settings.stated_timezone
    options = (source.date_format or settings.date_format, source.encoding or settings.encoding, source.sheet)
    with findings.collect(field):
        file = sources.read(source.file, read_series, zone, *options, source.decimal or settings.decimal)
        findings.pass_on(file.warnings, field)
        return file
    return None
