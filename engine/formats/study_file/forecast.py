"""The forecast: which periods are planned, and their load, wind and given band."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats, Times
from engine.clock import day_bounds, duration
from engine.formats.study_file.columns import band_columns, forecast_columns
from engine.formats.study_file.settings import Settings
from engine.formats.study_file.sources import Sources
from engine.formats.study_file.timed_columns import (
    TimedColumn,
    TimedColumns,
    find_columns,
    fitting_minutes,
    read_column,
)
from engine.formats.tables import Series, plain_name
from engine.limits import MAX_PERIODS
from engine.phrases import listed
from engine.study.findings import Findings, time_label
from engine.study.plausibility import impossible_wind, wind_doubt
from engine.study.study import Farm
from engine.wind.band import Band, Forecast, History


@dataclass(frozen=True, eq=False)
class _Values:
    """A column in the periods to plan."""

    name: str
    mw: Floats
    time: Times
    column: TimedColumn
    series: Series
    timezone: str

    def refuse(self, wrong: Bools, message: str, findings: Findings) -> None:
        """Report the first period that is `wrong`."""
        if not wrong.any():
            return
        first = int(wrong.argmax())
        value = "no value" if np.isnan(self.mw[first]) else f"{self.mw[first]:g}"
        more = f" (and in {wrong.sum() - 1:,} more periods)" if wrong.sum() > 1 else ""
        found = f"{self.name} has {value} at {time_label(self.time[first], self.timezone)}{more}"
        line = int(self.series.lines[self.series.times == self.time[first]].sum()) or None
        findings.error(f"{found}; {message}", self.column.field, self.column.file.file, line)


def empty_forecast(farms: int, history: History | None) -> Forecast:
    hours = history.period_hours if history else 1.0
    return Forecast(np.zeros(0, "datetime64[s]"), hours, np.zeros(0), np.zeros((0, farms)))


def read_forecast(settings: Settings, sources: Sources, findings: Findings) -> Forecast | None:
    """None if the study has no forecast, or it has problems."""
    farms, before = settings.named_farms, len(findings.problems)
    names = [farm.name for farm in farms]
    columns = find_columns("forecast", forecast_columns(names), settings, sources, findings)
    if columns is None:
        return None
    complete = columns.require(["load", *names], "", findings)
    has_band = _has_band(columns, names, settings, findings)
    files = [columns.table] if columns.table else [column.file for column in columns.found.values()]
    minutes = settings.period_minutes or fitting_minutes(files)
    values = _read_values(columns, minutes, settings, findings)
    band_needed = settings.risk.get("band", "given") == "given"
    for name, each in values.items():
        if name == "load" or name in names or band_needed:
            each.refuse(np.isnan(each.mw), "a forecast can have no gaps, so fill it in", findings)
    if "load" in values:
        values["load"].refuse(values["load"].mw < 0, "the total load cannot be negative", findings)
    wind_mw = [_wind_mw(values[farm.name], farm, minutes, findings) for farm in farms if farm.name in values]
    if band_needed:
        _check_band(values, names, findings)
    if not (complete and values) or len(findings.problems) > before or not settings.farms_are_known:
        return None
    _warn_of_spare_columns(columns, findings)
    load = values["load"]
    has_band = has_band and not any(np.isnan(each.mw).any() for each in values.values())
    band = _band(values, names) if has_band else None
    return Forecast(load.time, minutes / 60, load.mw, _side_by_side(wind_mw, len(load.time)), band)


def _warn_of_spare_columns(columns: TimedColumns, findings: Findings) -> None:
    """One may be a farm that was forgotten. Those that a download stands in for are left on purpose."""
    replaced = set(map(plain_name, columns.found))
    if spare := [header for header in columns.spare if plain_name(header) not in replaced]:
        message = f"Columns of the forecast that are not used: {listed(spare)}. If one is wind, add its farm."
        findings.warn(message, "forecast")


def _has_band(columns: TimedColumns, farms: list[str], settings: Settings, findings: Findings) -> bool:
    needed = band_columns([*farms, *(["load"] if settings.risk.get("load_error") else [])])
    asked = settings.risk.get("band")
    if asked == "given" or (asked is None and any(name in columns.found for name in band_columns(farms))):
        columns.require(needed, ", which a given band needs", findings)
    return bool(needed) and all(name in columns.found for name in needed)


def _read_values(
    columns: TimedColumns, minutes: int, settings: Settings, findings: Findings
) -> dict[str, _Values]:
    own = [column for column in columns.found.values() if column.file is columns.table]
    time = _periods(own or list(columns.found.values()), minutes, settings, findings)
    if time is None:
        return {}
    values = {}
    for name, column in columns.found.items():
        if series := read_column(column, minutes, time[0], findings):
            values[name] = _Values(name, series.at(time), time, column, series, settings.timezone)
    return values


def _periods(
    columns: list[TimedColumn], minutes: int, settings: Settings, findings: Findings
) -> Times | None:
    """Those of the study's day, or else all that `columns` have in common."""
    read = (read_column(column, minutes, None, findings) for column in columns)
    spans = [series.times for series in read if series]
    if not spans or findings.failed("day") or findings.failed("timezone"):
        return None
    step = duration(minutes / 60)
    first, last = max(times[0] for times in spans), min(times[-1] for times in spans)
    held = " to ".join(time_label(each, settings.timezone) for each in (first, last))
    if first > last:
        findings.error("the columns of the forecast have no time in common; check their dates", "series")
        return None
    if settings.day is not None:
        start, end = day_bounds(settings.day, settings.timezone)
        if last < start or first >= end:
            message = f"the forecast has no row on {settings.day}: it runs from {held}. Choose another day"
            findings.error(message, "day")
            return None
        # Rows need not start on the local hour: India is 5½ hours from UTC.
        row_step = duration(min(minutes, columns[0].file.period_minutes or minutes) / 60)
        return np.arange(start + (first - start) % row_step, end, step)
    if (count := int((last - first) // step) + 1) > MAX_PERIODS:
        message = f"the forecast has {count:,} periods, from {held}, and the limit is {MAX_PERIODS:,}"
        findings.error(f"{message}; set the day to plan", "day")
        return None
    if any(len(times) > count for times in spans):
        findings.warn(f"Only the periods that every column of the forecast has are planned: {held}.", "day")
    return np.arange(first, last + step, step)


def _wind_mw(values: _Values, farm: Farm, minutes: int, findings: Findings) -> Floats:
    wrong, advice = impossible_wind(values.mw, farm.capacity_mw)
    values.refuse(wrong, advice, findings)
    if not wrong.any() and (doubt := wind_doubt(values.mw, farm.capacity_mw, minutes / 60)):
        findings.warn(f"The forecast of {farm.name} {doubt}.", values.column.field)
    return np.fmin(np.maximum(values.mw, 0), farm.capacity_mw)


def _check_band(values: dict[str, _Values], farms: list[str], findings: Findings) -> None:
    widened = []
    for name in [*farms, "total", "load"]:
        low, high = (values.get(column) for column in band_columns([name]))
        if low and high:
            low.refuse(low.mw > high.mw, f"that is above {high.name}, so check the two columns", findings)
            if name in values and ((low.mw > values[name].mw) | (high.mw < values[name].mw)).any():
                widened.append(name)
    if widened:
        message = (
            f"The given band of {listed(widened)} does not always hold the forecast, and is widened to it."
        )
        findings.warn(f"{message} Bounds are absolute MW, not deviations.", "forecast")


def _band(values: dict[str, _Values], farms: list[str]) -> Band:
    load_mw = values["load"].mw

    def column(name: str, default: Floats | float) -> Floats:
        return values[name].mw if name in values else np.zeros(len(load_mw)) + default

    return Band(
        wind_low_mw=_side_by_side([values[f"{farm}_low"].mw for farm in farms], len(load_mw)),
        wind_high_mw=_side_by_side([values[f"{farm}_high"].mw for farm in farms], len(load_mw)),
        load_low_mw=column("load_low", load_mw),
        load_high_mw=column("load_high", load_mw),
        total_low_mw=column("total_low", -np.inf),
        total_high_mw=column("total_high", np.inf),
    )


def _side_by_side(columns: list[Floats], periods: int) -> Floats:
    return np.column_stack(columns) if columns else np.zeros((periods, 0))
