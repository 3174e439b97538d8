"""The part of the history that a band may learn from, and whether there is enough of it."""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints, Times
from engine.clock import duration, iso_utc
from engine.errors import InputError, Problem
from engine.wind.band import LEAST_EPSILON, History

NOTICE_HOURS = 12  # a day is planned this long before it starts
WINDOW_DAYS = 365  # every season once, and nothing from an older fleet or forecaster
FEWEST_PERIODS = 10


class TooLittleHistory(InputError):
    """No band can be fitted for this day, though one may be for a later day."""


@dataclass(frozen=True, eq=False)
class Record:
    """Past forecasts and their errors. A column for each farm, then one for the load if it is uncertain.

    Periods in which fewer than half of the columns are known are left out; other gaps are NaN.
    """

    time: Times
    period_hours: float
    forecast_mw: Floats
    error_mw: Floats  # actual less forecast
    capacity_mw: Floats  # of the farms

    def __len__(self) -> int:
        return len(self.time)

    @property
    def bounds(self) -> int:
        """The paper's N_d: two for each column, and two for the total of several farms."""
        return 2 * self.error_mw.shape[1] + (2 if len(self.capacity_mw) > 1 else 0)

    def take(self, rows: Ints | slice) -> "Record":
        return Record(
            self.time[rows], self.period_hours, self.forecast_mw[rows], self.error_mw[rows], self.capacity_mw
        )

    def known_by(self, start: np.datetime64) -> int:
        """How many periods had ended when a plan that begins at `start` was made."""
        latest = start - duration(NOTICE_HOURS + self.period_hours)
        return int(np.searchsorted(self.time, latest, side="right"))

    def window(self, known: int, epsilon: float) -> "Record":
        """The latest year's worth of the first `known` periods, or more if `epsilon` needs it."""
        days = max(WINDOW_DAYS, self.days_needed(epsilon))
        return self.take(slice(max(0, known - round(days * 24 / self.period_hours)), known))

    def days_needed(self, epsilon: float) -> int:
        """Errors last for hours, so a day is worth about four independent ones.

        There must be enough of them for each bound to have been passed once, and ten more times in all.
        """
        return math.ceil(round((self.bounds + 10) / (4 * max(epsilon, LEAST_EPSILON)), 6))

    def fewest_known(self) -> int:
        """The number of periods in the column that has the fewest."""
        return int(np.count_nonzero(~np.isnan(self.error_mw), axis=0).min())


def read_record(history: History, capacity_mw: Floats, load_error: bool) -> Record:
    # No band reaches below 0 or above capacity, so a meter that does must not widen it.
    forecast_mw = np.clip(history.wind_forecast_mw, 0, capacity_mw)
    actual_mw = np.clip(history.wind_actual_mw, 0, capacity_mw)
    if load_error:
        forecast_mw = np.column_stack([forecast_mw, history.load_forecast_mw])
        actual_mw = np.column_stack([actual_mw, history.load_actual_mw])
    error_mw = actual_mw - forecast_mw
    record = Record(history.time, history.period_hours, forecast_mw, error_mw, capacity_mw)
    return record.take(np.flatnonzero(np.isnan(error_mw).mean(axis=1) <= 0.5))


def fill_gaps(error_mw: Floats) -> Floats:
    """Give a farm with a gap the error that it had when the others' errors were most alike.

    With many farms, hardly a period would be left if one gap ruled it out.
    """
    missing = np.isnan(error_mw)
    if not missing.any():
        return error_mw
    standard = np.nan_to_num(error_mw / np.maximum(np.nanstd(error_mw, axis=0), 1e-9))
    total, known = standard.sum(axis=1), (~missing).sum(axis=1)
    filled = error_mw.copy()
    for column in np.flatnonzero(missing.any(axis=0)):
        gap = missing[:, column]
        others = (total - standard[:, column]) / np.maximum(known - ~gap, 1)
        donors = np.flatnonzero(~gap)[np.argsort(others[~gap], kind="stable")]
        nearest = np.searchsorted(others[donors], others[gap]).clip(max=len(donors) - 1)
        filled[gap, column] = error_mw[donors[nearest], column]
    return filled


def check_length(window: Record, start: np.datetime64, epsilon: float) -> tuple[str, ...]:
    """Refuse a history that no band can be fitted to, and warn of one that is too short for `epsilon`."""
    periods = window.fewest_known()
    if periods < FEWEST_PERIODS:
        cut_off = iso_utc(start - duration(NOTICE_HOURS))
        message = (
            f"{_scarcest(window)} has {periods} periods with both a forecast and an actual value before "
            f"{cut_off}, {NOTICE_HOURS} hours ahead of the first period, and a band needs at least "
            f"{FEWEST_PERIODS}. Add earlier history, or choose a later day."
        )
        raise TooLittleHistory(Problem(message, field="history"))
    days, needed = periods * window.period_hours / 24, window.days_needed(epsilon)
    # A few gaps in a window of just the right length are no cause for alarm.
    if days >= 0.95 * needed:
        return ()
    return (
        f"The history is too short for ε = {epsilon:g}: it has {days:.1f} usable days and needs about "
        f"{needed}. The band may miss more often than promised. Add earlier history, or raise ε.",
    )


def _scarcest(window: Record) -> str:
    known = np.count_nonzero(~np.isnan(window.error_mw), axis=0)
    if known.min() == known.max():
        return "The history"
    column = int(known.argmin())
    return f"The history of farm {column + 1}" if column < len(window.capacity_mw) else "The load's history"
