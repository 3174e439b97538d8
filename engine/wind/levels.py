"""How large forecast errors are at each level of the forecast."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats

MOST_LEVELS = 12
HOURS_IN_A_LEVEL = 300  # at least: the tails of fewer are those of one or two storms
SMALLEST_SPREAD = 0.05  # of a series' mean spread, so that a level with no past errors cannot divide by 0


@dataclass(frozen=True, eq=False)
class Levels:
    """Quantiles of the error, as series × levels. A series with too little history is NaN."""

    forecast_mw: Floats
    median_mw: Floats
    below_mw: Floats  # from the median down to the low quantile
    above_mw: Floats

    def at(self, forecast_mw: Floats) -> tuple[Floats, Floats, Floats]:
        """The median, and the spread below and above it, for forecasts given as rows × series."""
        found = np.empty((3, *forecast_mw.T.shape))
        for series, forecast in enumerate(np.ascontiguousarray(forecast_mw.T)):
            for row, table in enumerate((self.median_mw, self.below_mw, self.above_mw)):
                found[row, series] = np.interp(forecast, self.forecast_mw[series], table[series])
        return found[0].T, found[1].T, found[2].T

    def standardise(self, forecast_mw: Floats, error_mw: Floats) -> Floats:
        """Errors on a scale on which the low quantile is -1, the median 0 and the high quantile 1."""
        median, below, above = self.at(forecast_mw)
        return (error_mw - median) / np.where(error_mw < median, below, above)

    def restore(self, forecast_mw: Floats, standard: Floats) -> Floats:
        """The inverse of `standardise`."""
        median, below, above = self.at(forecast_mw)
        return median + standard * np.where(standard < 0, below, above)


def fit_levels(forecast_mw: Floats, error_mw: Floats, tail: float, fewest: int) -> Levels:
    """From hourly rows × series; `tail` is the share of errors beyond each outer quantile."""
    table = np.full((4, error_mw.shape[1], MOST_LEVELS), np.nan)
    for series, (forecast, error) in enumerate(zip(forecast_mw.T, error_mw.T, strict=True)):
        known = ~np.isnan(error)
        if known.sum() >= fewest:
            table[:, series] = _fit_series(forecast[known], error[known], tail)
    return Levels(*table)


def _fit_series(forecast_mw: Floats, error_mw: Floats, tail: float) -> Floats:
    count = int(np.clip(len(error_mw) // HOURS_IN_A_LEVEL, 1, MOST_LEVELS))
    order = np.argsort(forecast_mw, kind="stable")
    rows = order[len(order) % count :].reshape(count, -1)
    low, median, high = _quantiles(error_mw[rows], np.array([tail, 0.5, 1 - tail]))
    floor = max(SMALLEST_SPREAD * np.mean(high - low), 1e-6)
    table = [forecast_mw[rows].mean(axis=1), median, (median - low).clip(floor), (high - median).clip(floor)]
    return np.take(table, np.arange(MOST_LEVELS), axis=1, mode="clip")


def _quantiles(values: Floats, shares: Floats) -> Floats:
    """As `np.quantile` of each row, which is slow enough to matter for a year of many farms."""
    ordered, place = np.sort(values), shares * (values.shape[1] - 1)
    below, above = ordered[:, np.floor(place).astype(np.intp)], ordered[:, np.ceil(place).astype(np.intp)]
    return np.asarray((below + place % 1 * (above - below)).T)
