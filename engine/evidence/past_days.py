"""Days of the history, as they were forecast and as they turned out."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from engine.arrays import Bools, Floats
from engine.clock import day_bounds, duration, to_local
from engine.errors import InputError, Problem
from engine.study.study import Study
from engine.wind.band import Forecast, History


@dataclass(frozen=True, eq=False)
class PastDay:
    """A whole local day. Gaps in its forecast are bridged so that it can be planned, but never counted."""

    day: date
    forecast: Forecast
    wind_mw: Floats  # actual
    load_deviation_mw: Floats  # 0 unless the band covers the load's error
    complete: Bools  # the periods that have every forecast and actual value


def history_span(study: Study) -> tuple[date, date]:
    """The first and last local day of the history."""
    history = _history(study)
    return to_local(history.time[0], study.timezone).date(), to_local(history.time[-1], study.timezone).date()


def latest_days(study: Study, count: int) -> tuple[date, date]:
    """The first and last of the latest `count` days that have actual wind."""
    history = _history(study)
    measured = history.time[~np.isnan(history.wind_actual_mw).any(axis=1)]
    earliest, latest = history_span(study)
    last = to_local(measured[-1], study.timezone).date() if len(measured) else latest
    return max(earliest, last - timedelta(count - 1)), last


def past_days(study: Study, first: date, last: date, *, need_load: bool) -> tuple[list[PastDay], list[str]]:
    """The days that have a complete period, and warnings of what is left out."""
    earliest, latest = history_span(study)
    if first > last:
        raise InputError(Problem(f"the first day, {first}, is after the last, {last}. Swap them"))
    history = _history(study)
    if need_load and np.isnan(history.load_forecast_mw).all():
        message = "each day is planned for its load forecast. Add a load_forecast column to the history"
        raise InputError(Problem(message, field="history"))
    start, end = max(first, earliest), min(last, latest)
    days = [_past_day(study, start + timedelta(each), need_load) for each in range((end - start).days + 1)]
    if not any(day.complete.any() for day in days):
        message = (
            f"no period from {first} to {last} has all of its forecast and actual values. "
            f"The history runs from {earliest} to {latest}: choose other days"
        )
        raise InputError(Problem(message, field="history"))
    warnings = []
    if (start, end) != (first, last):
        warnings.append(f"The history runs from {earliest} to {latest}; days outside it are left out.")
    if gaps := sum(int((~day.complete).sum()) for day in days):
        warnings.append(f"Periods left out for gaps in the history: {gaps:,}.")
    return [day for day in days if day.complete.any()], warnings


def _history(study: Study) -> History:
    if study.history is None or not len(study.history.time):
        message = "past days are taken from the history, and the study has none. Name a history file"
        raise InputError(Problem(message, file=study.path or None, field="history"))
    return study.history


def _past_day(study: Study, day: date, need_load: bool) -> PastDay:
    history = _history(study)
    step = duration(history.period_hours)
    # The history's periods need not start on the local hour: India is 5½ hours from UTC.
    first, end = (-((history.time[0] - bound) // step) for bound in day_bounds(day, study.timezone))
    rows = np.arange(first, end)
    inside = (rows >= 0) & (rows < len(history.time))

    def values(column: Floats) -> Floats:
        return np.asarray(np.where(inside, column.take(rows, axis=0, mode="clip").T, np.nan).T)

    wind_mw, actual_mw = values(history.wind_forecast_mw), values(history.wind_actual_mw)
    load_mw = values(history.load_forecast_mw)
    deviation_mw = values(history.load_actual_mw) - load_mw if study.risk.load_error else np.zeros(len(rows))
    needed = np.column_stack([wind_mw, actual_mw, deviation_mw, *([load_mw] if need_load else [])])
    planned = _bridged(np.column_stack([load_mw, wind_mw]))
    forecast = Forecast(
        history.time[0] + rows * step,
        history.period_hours,
        planned[:, 0],
        planned[:, 1:].clip(0, study.farm_capacity_mw),
    )
    return PastDay(day, forecast, actual_mw, deviation_mw, ~np.isnan(needed).any(axis=1))


def _bridged(table: Floats) -> Floats:
    bridged = np.nan_to_num(table)
    for column, gap in enumerate(np.isnan(table).T):
        if gap.any() and not gap.all():
            bridged[gap, column] = np.interp(np.flatnonzero(gap), np.flatnonzero(~gap), table[~gap, column])
    return bridged
