"""The calibrated band: error quantiles by forecast level, corrected by how often past bands missed.

A period's score is how far the quantiles must be stretched to hold every farm, the load and the total at
once. The band stretches them as far as held all but a share ε of last year's scores (conformal prediction),
times a correction that grows with each miss and shrinks with each hit (adaptive conformal prediction).
There is a correction for low, for middling and for high forecasts, so that misses do not gather in one.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.wind.band import Band, BandEstimate, ErrorModel, Forecast
from engine.wind.levels import Levels, fit_levels
from engine.wind.record import FEWEST_PERIODS, Record

AIM = 0.85  # of ε: misses come in runs, so one year's rate strays from the aim by about a tenth
RESPONSE_DAYS = 30  # how soon the corrections follow a lasting change in the errors
CORRECTION_LIMITS = np.log([0.6, 10])  # a long calm or a dead meter must be soon forgotten
SETTLING_DAYS = 180
REFIT_DAYS = 14  # of the past bands that the corrections are learnt from
THIRDS = (1 / 6, 1 / 2, 5 / 6)


@dataclass(frozen=True, eq=False)
class _Fit:
    levels: Levels
    stretch: float
    thirds_mw: Floats  # the middle of each third of the total forecasts
    standard_error: Floats  # the past errors of the record's columns, standardised


def learning_year(last_known: np.datetime64) -> np.datetime64:
    """Corrections are learnt from the start of this year: long enough to settle, however long the history.

    Days share it, so that a replay learns once for many days and still gives each the band of its own plan.
    """
    return (last_known - np.timedelta64(SETTLING_DAYS, "D")).astype("datetime64[Y]")


def learn_corrections(record: Record, epsilon: float, year: np.datetime64) -> Floats:
    """Row `n` has the logarithms of the corrections once `n` periods are known, and rests on no others."""
    aim = AIM * epsilon
    # With exponential tails, stretching by 1% lowers the miss rate by aim·ln(1/aim) per cent.
    gain = record.period_hours / 24 / (RESPONSE_DAYS * aim * max(1, -math.log(aim)))
    # The share of a lesson that is only for its own level: rare misses are too few to tell levels apart.
    local = min(0.5, 5 * epsilon)
    corrections = np.zeros((len(record) + 1, len(THIRDS)))
    days, first = np.unique(record.time.astype("datetime64[D]"), return_index=True)
    fit, fitted_on = None, 0
    for day, start, end in zip(days, first, [*first[1:], len(record)], strict=True):
        if day < year or learning_year(day) > year:
            continue
        known = record.known_by(day)
        stale = known - fitted_on > min(0.2 * fitted_on, REFIT_DAYS * 24 / record.period_hours)
        if stale and known >= FEWEST_PERIODS:
            fit, fitted_on = _fit(record.window(known, epsilon), epsilon), known
        if fit is not None:
            forecast_mw, error_mw = _series(record.take(slice(start, end)))
            weights = _weights(forecast_mw[:, -1], fit.thirds_mw)
            stretch = fit.stretch * np.exp(weights @ corrections[known])
            missed = _beyond(fit.levels.standardise(forecast_mw, error_mw), error_mw).max(axis=1) > stretch
            steps = gain * (missed - aim)[:, None] * (1 - local + local * len(THIRDS) * weights)
            moved = corrections[start] + steps.cumsum(axis=0)
            corrections[start + 1 : end + 1] = moved.clip(*CORRECTION_LIMITS)
    return corrections


def calibrated_band(forecast: Forecast, window: Record, epsilon: float, corrections: Floats) -> BandEstimate:
    fit = _fit(window, epsilon)
    farms, columns = len(window.capacity_mw), window.error_mw.shape[1]
    level_mw = _levels_of(forecast, columns)
    stretch = fit.stretch * np.exp(_weights(level_mw[:, -1], fit.thirds_mw) @ corrections)[:, None]
    low, high = (level_mw + fit.levels.restore(level_mw, side * stretch) for side in (-1, 1))
    load = (low[:, farms], high[:, farms]) if columns > farms else (forecast.load_mw, forecast.load_mw)
    unbounded = np.full(len(forecast), np.inf)
    total = (low[:, -1], high[:, -1]) if columns > 1 else (-unbounded, unbounded)
    model = {
        **vars(fit.levels),
        "standard_error": fit.standard_error,
        "thirds_mw": fit.thirds_mw,
        "log_correction": corrections,
    }
    return BandEstimate(Band(low[:, :farms], high[:, :farms], *load, *total), model)


def errors_in(model: ErrorModel, forecast: Forecast, period: int, standard_error: Floats) -> Floats:
    """What rows of a calibrated band's `standard_error` come to, in MW, in one period of a forecast."""
    levels = Levels(model["forecast_mw"], model["median_mw"], model["below_mw"], model["above_mw"])
    columns = standard_error.shape[1]
    level_mw = _levels_of(forecast, columns)[[period]]
    correction = np.exp(_weights(level_mw[:, -1], model["thirds_mw"]) @ model["log_correction"])
    return levels.restore(level_mw[:, :columns], correction * standard_error)


def _fit(window: Record, epsilon: float) -> _Fit:
    # Quarter hours add little to what their hours say, and take four times as long.
    hourly = window.take(slice(None, None, max(1, round(1 / window.period_hours))))
    forecast_mw, error_mw = _series(hourly if hourly.fewest_known() >= FEWEST_PERIODS else window)
    # The quantiles are those of the bounds themselves, unless a level has too few errors that far out.
    tail = float(np.clip(epsilon / window.bounds, 0.02, 0.25))
    levels = fit_levels(forecast_mw, error_mw, tail, FEWEST_PERIODS)
    standard = levels.standardise(forecast_mw, error_mw)
    beyond = _beyond(standard, error_mw)
    scale = _favour_total(beyond, epsilon)
    levels = replace(
        levels, below_mw=levels.below_mw * scale[:, None], above_mw=levels.above_mw * scale[:, None]
    )
    scores = (beyond / scale).max(axis=1)
    share = min(1, (1 - AIM * epsilon) * (1 + 1 / len(scores)))
    stretch = float(np.quantile(scores, share, method="higher"))
    return _Fit(
        levels, stretch, np.quantile(forecast_mw[:, -1], THIRDS), standard[:, : window.error_mw.shape[1]]
    )


def _favour_total(beyond: Floats, epsilon: float) -> Floats:
    """A scale for each series' spread, so that the total misses as often as all the rest together.

    Its bounds are what reserve is bought for.
    """
    scale = np.ones(beyond.shape[1])
    if len(scale) > 1:
        rest, total = np.quantile([beyond[:, :-1].max(axis=1), beyond[:, -1]], 1 - epsilon / 2, axis=1)
        scale[-1] = total / rest if min(rest, total) > 0 else 1
    return scale


def _beyond(standard: Floats, error_mw: Floats) -> Floats:
    """The stretch that each error needs; 0 for a gap."""
    # A band always reaches the forecast, so an error can pass only the bound on its own side of it.
    return np.fmax(standard * np.sign(error_mw), 0)


def _weights(total_mw: Floats, thirds_mw: Floats) -> Floats:
    """How much each period belongs to each third."""
    return np.column_stack([np.interp(total_mw, thirds_mw, one) for one in np.eye(len(thirds_mw))])


def _series(record: Record) -> tuple[Floats, Floats]:
    """Forecasts and errors of all that the band bounds: the record's columns, then the total of several."""
    farms = len(record.capacity_mw)
    if record.error_mw.shape[1] == 1:
        return record.forecast_mw, record.error_mw
    # Where a farm has a gap, the others stand in for it in the total.
    known = ~np.isnan(record.error_mw[:, :farms])
    scale = record.capacity_mw.sum() / np.maximum(known @ record.capacity_mw, record.capacity_mw.min())
    level_mw = np.where(known, record.forecast_mw[:, :farms], 0).sum(axis=1) * scale
    total_mw = np.nansum(record.error_mw[:, :farms], axis=1) * scale - record.error_mw[:, farms:].sum(axis=1)
    return np.column_stack([record.forecast_mw, level_mw]), np.column_stack([record.error_mw, total_mw])


def _levels_of(forecast: Forecast, columns: int) -> Floats:
    """A forecast of each of `_series`."""
    level_mw = np.column_stack([forecast.wind_mw, forecast.load_mw])[:, :columns]
    return np.column_stack([level_mw, forecast.wind_mw.sum(axis=1)]) if columns > 1 else level_mw
