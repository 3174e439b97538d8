"""A table whose rows are periods of time."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Ints, Times
from engine.errors import Problem
from engine.formats.tables.table import Table, read_table


@dataclass(frozen=True)
class Series:
    column: str
    times: Times
    mw: Floats
    lines: Ints
    period_minutes: int
    warnings: tuple[Problem, ...] = ()

    def at(self, times: Times) -> Floats:
        index = np.minimum(np.searchsorted(self.times, times), len(self.times) - 1)
        return np.where(self.times[index] == times, self.mw[index], np.nan)


@dataclass(frozen=True)
class SeriesFile:
    table: Table
    file: str
    columns: tuple[str, ...]
    time_columns: tuple[str, ...]
    starts: Times
    period_minutes: int | None
    zone: str
    zone_in_file: bool = False
    warnings: tuple[Problem, ...] = ()

    def find(self, name: str) -> str | None:
        return self.table.find(name)

    def series(
        self,
        column: str | None = None,
        period_minutes: int | None = None,
        *,
        scale: float = 1.0,
        origin: np.datetime64 | None = None,
    ) -> Series:
        column = column or self.columns[0]
        minutes = period_minutes or self.period_minutes or 60
        step = np.timedelta64(60 * minutes, "s")
        slot = (self.starts - self.starts.min()) // step
        with np.errstate(invalid="ignore"):
            mw = np.bincount(slot, self.table.numbers(column)) / np.bincount(slot)
        lines = np.zeros(len(mw), np.intp)
        lines[slot] = self.table.lines
        return Series(column, self.starts.min() + step * np.arange(len(mw)), mw * scale, lines, minutes)


def read_series(
    path: Path | str,
    timezone: str | None = "UTC",
    date_format: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> SeriesFile:
    table = read_table(path, encoding, sheet)
    (starts,) = table.times(["time"], timezone or "UTC")
    minutes = int(np.diff(starts).min().astype(int)) // 60 if len(starts) > 1 else None
    return SeriesFile(table, table.file, table.names[1:], table.names[:1], starts, minutes, timezone or "UTC")
