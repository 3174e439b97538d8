"""The calibrated band: error quantiles by forecast level, corrected by how often past bands missed.

A period's score is how far the quantiles must be stretched to hold every farm, the load and the total at
once. The band stretches them as far as held all but a share ε of last year's scores (conformal prediction),
times a correction that grows with each miss and shrinks with each hit (adaptive conformal prediction).
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.wind.band import Band, BandEstimate, Forecast
from engine.wind.levels import Levels, fit_levels
from engine.wind.record import FEWEST_PERIODS, Record

AIM = 0.88  # of ε: misses come in runs, so one year's rate strays from the aim by about a tenth
RESPONSE_DAYS = 30  # how soon the correction follows a lasting change in the errors
CORRECTION_LIMITS = (math.log(0.6), math.log(10))  # a long calm or a dead meter must be soon forgotten
REFIT_DAYS = 14  # of the past bands that the correction is learnt from


@dataclass(frozen=True, eq=False)
class _Fit:
    levels: Levels
    stretch: float


def learn_corrections(record: Record, epsilon: float) -> Floats:
    """Entry `n` is the correction once `n` periods are known. It depends on no later period."""
    aim = AIM * epsilon
    # With exponential tails, stretching by 1% lowers the miss rate by aim·ln(1/aim) per cent.
    gain = record.period_hours / 24 / (RESPONSE_DAYS * aim * max(1, -math.log(aim)))
    log_correction = np.zeros(len(record) + 1)
    days, first = np.unique(record.time.astype("datetime64[D]"), return_index=True)
    last = np.append(first[1:], len(record))
    fit, fitted_on = None, 0
    for day, start, end in zip(days, first, last, strict=False):
        known = record.known_by(day)
        if known - fitted_on > min(0.2 * fitted_on, REFIT_DAYS * 24 / record.period_hours):
            fit, fitted_on = _fit(record.window(known, epsilon), epsilon), known
        excess = np.zeros(end - start)
        if fit is not None:
            score = _scores(fit.levels, record.take(slice(start, end)))
            excess = (score > fit.stretch * math.exp(log_correction[known])) - aim
        moved = log_correction[start] + gain * np.cumsum(excess)
        log_correction[start + 1 : end + 1] = np.clip(moved, *CORRECTION_LIMITS)
    return np.exp(log_correction)


def calibrated_band(forecast: Forecast, window: Record, epsilon: float, correction: float) -> BandEstimate:
    fit = _fit(window, epsilon)
    assert fit is not None, "the window's length has been checked"
    farms, columns = len(window.capacity_mw), window.error_mw.shape[1]
    level_mw = _with_total(forecast_columns(forecast, columns), farms)
    median, below, above = fit.levels.at(level_mw)
    low = level_mw + median - fit.stretch * correction * below
    high = level_mw + median + fit.stretch * correction * above
    load = (low[:, farms], high[:, farms]) if columns > farms else (forecast.load_mw, forecast.load_mw)
    unbounded = np.full(len(forecast), np.inf)
    total = (low[:, -1], high[:, -1]) if columns > 1 else (-unbounded, unbounded)
    standard = fit.levels.standardise(window.forecast_mw, window.error_mw)
    model = {**vars(fit.levels), "standard_error": standard * correction}
    return BandEstimate(Band(low[:, :farms], high[:, :farms], *load, *total), model)


def forecast_columns(forecast: Forecast, columns: int) -> Floats:
    """A forecast with the columns of a `Record`."""
    return np.column_stack([forecast.wind_mw, forecast.load_mw])[:, :columns]


def _fit(window: Record, epsilon: float) -> _Fit | None:
    if len(window) < FEWEST_PERIODS:
        return None
    hourly = window.take(slice(None, None, max(1, round(1 / window.period_hours))))
    if hourly.fewest_known() < FEWEST_PERIODS:
        hourly = window
    # The quantiles are those of the bounds themselves, unless a level has too few errors that far out.
    tail = float(np.clip(epsilon / window.bounds, 0.02, 0.25))
    levels = fit_levels(*_series(hourly), tail, FEWEST_PERIODS)
    scores = _scores(levels, hourly)
    share = min(1, (1 - AIM * epsilon) * (1 + 1 / len(scores)))
    return _Fit(levels, float(np.quantile(scores, share, method="higher")))


def _scores(levels: Levels, record: Record) -> Floats:
    forecast_mw, error_mw = _series(record)
    # A band always reaches the forecast, so an error can pass only the bound on its own side of it.
    beyond = levels.standardise(forecast_mw, error_mw) * np.sign(error_mw)
    return np.asarray(np.nan_to_num(beyond).max(axis=1, initial=0))


def _series(record: Record) -> tuple[Floats, Floats]:
    """Forecasts and errors of everything that the band bounds."""
    farms = len(record.capacity_mw)
    if record.error_mw.shape[1] == 1:
        return record.forecast_mw, record.error_mw
    # Where a farm has a gap, the others stand in for it in the total.
    known = ~np.isnan(record.error_mw[:, :farms])
    known_mw = known @ record.capacity_mw
    scale = record.capacity_mw.sum() / np.where(known_mw > 0, known_mw, np.nan)
    level_mw = np.where(known, record.forecast_mw[:, :farms], 0).sum(axis=1) * scale
    total_mw = np.nansum(record.error_mw[:, :farms], axis=1) * scale - record.error_mw[:, farms:].sum(axis=1)
    return np.column_stack([record.forecast_mw, level_mw]), np.column_stack([record.error_mw, total_mw])


def _with_total(forecast_mw: Floats, farms: int) -> Floats:
    if forecast_mw.shape[1] == 1:
        return forecast_mw
    return np.column_stack([forecast_mw, forecast_mw[:, :farms].sum(axis=1)])
