"""Runs of periods with known values, and files made of them."""

import io
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from openpyxl import Workbook


@dataclass(frozen=True)
class Period:
    utc: datetime
    start: datetime  # on the local clock
    end: datetime
    number: int  # in its day, from 1
    mw: float

    @property
    def clock_end(self):
        """The end on a clock that does not change meanwhile, as hours and minutes up to 24:00."""
        minutes = (
            self.start.hour * 60 + self.start.minute + (self.end.astimezone(UTC) - self.utc).seconds // 60
        )
        return divmod(minutes, 60)


def periods(first_day, zone, minutes=60, days=2):
    clock, step = ZoneInfo(zone), timedelta(minutes=minutes)
    midnight = datetime.fromisoformat(first_day).replace(tzinfo=clock)
    utc, last, run = midnight.astimezone(UTC), (midnight + timedelta(days=days)).astimezone(UTC), []
    while utc < last:
        start = utc.astimezone(clock)
        number = run[-1].number + 1 if run and run[-1].start.day == start.day else 1
        run.append(Period(utc, start, (utc + step).astimezone(clock), number, 900.25 + 3.5 * len(run)))
        utc += step
    return run


def text_of(header, line, run):
    return "\n".join([header, *map(line, run), ""])


def assert_holds(series, run):
    """`series` is hourly, and has the hourly means of `run` and nothing else."""
    per_hour = timedelta(hours=1) // (run[1].utc - run[0].utc)
    assert series.times.tolist() == [period.utc.replace(tzinfo=None) for period in run[::per_hour]]
    means = np.reshape([period.mw for period in run], (-1, per_hour)).mean(axis=1)
    np.testing.assert_allclose(series.mw, means, atol=1e-6)


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
