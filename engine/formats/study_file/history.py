"""The history: past forecasts and outcomes on one evenly spaced axis, with NaN in its gaps."""

import numpy as np

from engine.arrays import Floats, Times
from engine.clock import duration
from engine.formats.study_file.columns import history_columns, outcome_columns
from engine.formats.study_file.settings import Settings
from engine.formats.study_file.sources import Sources
from engine.formats.study_file.timed_columns import TimedColumns, find_columns, fitting_minutes, read_column
from engine.formats.tables import Series
from engine.limits import MAX_HISTORY_VALUES
from engine.study.findings import Findings, time_label
from engine.study.plausibility import wind_doubt
from engine.wind.band import Forecast, History, Risk


def read_history(
    settings: Settings, forecast: Forecast | None, risk: Risk, sources: Sources, findings: Findings
) -> History | None:
    """None if the study has no history, or it has problems."""
    farms = [farm.name for farm in settings.named_farms]
    columns = find_columns("history", history_columns(farms), settings, sources, findings)
    if columns is None:
        _report_absence(settings, forecast, risk, findings)
        return None
    complete = columns.require(outcome_columns(farms), "", findings)
    fits_load = risk.load_error and risk.band != "given"
    if fits_load:
        complete &= columns.require(outcome_columns(["load"]), ", which load_error needs", findings)
    planned = round(forecast.period_hours * 60) if forecast else settings.period_minutes or 0
    minutes = max(planned, fitting_minutes(column.file for column in columns.found.values()))
    series = _read_series(columns, minutes, findings)
    if not (complete and series) or len(series) < len(columns.found) or not settings.farms_are_known:
        return None
    if (time := _axis(series, minutes, settings, findings)) is None:
        return None
    mw = {name: each.at(time) for name, each in series.items()}
    for farm in settings.farms:
        for name in outcome_columns([farm.name]):
            if doubt := wind_doubt(mw[name], farm.capacity_mw, minutes / 60):
                findings.warn(f"In the history, {name} {doubt}.", columns.found[name].field)
    _count_gaps(mw, [*farms, *(["load"] if fits_load else [])], findings)
    wind = (
        np.array([mw[f"{farm}_{kind}"] for farm in farms]).reshape(len(farms), len(time)).T
        for kind in ("forecast", "actual")
    )
    load = (mw.get(name, np.full(len(time), np.nan)) for name in outcome_columns(["load"]))
    return History(time, minutes / 60, *wind, *load)


def _report_absence(settings: Settings, forecast: Forecast | None, risk: Risk, findings: Findings) -> None:
    if forecast is None and not any(map(findings.failed, ("forecast", "series", "day", "timezone", "wind"))):
        message = "a forecast is needed: name its file, or give its columns under [series]"
        findings.error(message, "forecast")
    # Unless the band is stated, it takes a sound forecast to tell whether that gives one.
    settled = "band" in settings.risk or (forecast is not None and not findings.failed("risk.band"))
    if settled and risk.band != "given" and (settings.farms or risk.load_error):
        message = f"a {risk.band} band is fitted to past forecast errors, so name a history file"
        findings.error(f"{message}, or use a given band: _low and _high columns in the forecast", "history")


def _read_series(columns: TimedColumns, minutes: int, findings: Findings) -> dict[str, Series]:
    series, origin = {}, None
    for name, column in columns.found.items():
        if each := read_column(column, minutes, origin, findings):
            series[name], origin = each, each.times[0]
    return series


def _axis(series: dict[str, Series], minutes: int, settings: Settings, findings: Findings) -> Times | None:
    step = duration(minutes / 60)
    first = min(each.times[0] for each in series.values())
    last = max(each.times[-1] for each in series.values())
    if (count := int((last - first) // step + 1) * len(series)) > MAX_HISTORY_VALUES:
        held = " to ".join(time_label(each, settings.timezone) for each in (first, last))
        message = f"the history has {count:,} values, from {held}, and the limit is {MAX_HISTORY_VALUES:,}"
        findings.error(f"{message}; keep the latest years", "history")
        return None
    return np.arange(first, last + step, step)


def _count_gaps(mw: dict[str, Floats], names: list[str], findings: Findings) -> None:
    gaps = {name: np.isnan(mw[f"{name}_forecast"] + mw[f"{name}_actual"]) for name in names}
    for name, gap in gaps.items():
        if gap.all():
            message = f"{name}_forecast and {name}_actual never have a value at the same time"
            findings.error(f"{message}; check that they cover the same dates", f"history.{name}_actual")
    periods = np.any(list(gaps.values()), axis=0)
    if periods.any():
        message = (
            f"The history has gaps in {periods.sum():,} of its {len(periods):,} periods. They are skipped."
        )
        findings.warn(message, "history")
