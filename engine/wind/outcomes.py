"""From forecast errors to the wind and load that they stand for."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.wind.band import Forecast


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Ways in which one period may turn out."""

    wind_mw: Floats  # samples × farms
    load_deviation_mw: Floats  # samples

    @property
    def total_mw(self) -> Floats:
        return self.wind_mw.sum(axis=1) - self.load_deviation_mw


def outcomes_of(error_mw: Floats, forecast: Forecast, period: int, capacity_mw: Floats) -> Outcomes:
    """`error_mw` has a row for each sample, and the columns of a `Record`."""
    farms = len(capacity_mw)
    wind_mw = np.clip(forecast.wind_mw[period] + error_mw[:, :farms], 0, capacity_mw)
    return Outcomes(wind_mw, error_mw[:, farms:].sum(axis=1))
