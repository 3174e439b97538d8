"""The band that a plan is secure for, and the forecast and history that it is found from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Ints, Times
from engine.clock import duration

LEAST_EPSILON = 1e-9  # no history or sample reaches it, and counts for a smaller one would overflow

BandKind = Literal["given", "scenario", "calibrated"]

# Plain arrays by name, so that a schedule file can hold them. None of them is indexed by period.
ErrorModel = Mapping[str, NDArray[Any]]


@dataclass(frozen=True)
class Risk:
    band: BandKind = "scenario"
    epsilon: float = 0.1
    beta: float = 1e-4
    load_error: bool = False
    seed: int = 0


@dataclass(frozen=True, eq=False)
class Band:
    """Bounds in absolute MW. The total is the farms' sum less the load's deviation."""

    wind_low_mw: Floats  # periods × farms
    wind_high_mw: Floats
    load_low_mw: Floats  # periods; both equal the forecast without load error
    load_high_mw: Floats
    total_low_mw: Floats  # periods; infinite where there is no bound
    total_high_mw: Floats

    def take(self, periods: Ints | slice) -> "Band":
        return Band(*(getattr(self, each.name)[periods] for each in fields(self)))


@dataclass(frozen=True, eq=False)
class Forecast:
    """The periods to plan. A study that is only replayed has none."""

    time: Times  # the start of each period
    period_hours: float
    load_mw: Floats
    wind_mw: Floats  # periods × farms
    given_band: Band | None = None

    def __len__(self) -> int:
        return len(self.time)

    @property
    def end(self) -> Times:
        """Of each period."""
        return self.time + duration(self.period_hours)

    def period_at(self, moment: np.datetime64) -> int | None:
        inside = (self.time <= moment) & (moment < self.end)
        return int(np.argmax(inside)) if inside.any() else None

    def take(self, periods: Ints | slice) -> "Forecast":
        band = self.given_band and self.given_band.take(periods)
        return Forecast(
            self.time[periods], self.period_hours, self.load_mw[periods], self.wind_mw[periods], band
        )


@dataclass(frozen=True, eq=False)
class History:
    """Past forecasts and outcomes, evenly spaced, with NaN for gaps and for columns not given."""

    time: Times
    period_hours: float
    wind_forecast_mw: Floats  # times × farms
    wind_actual_mw: Floats
    load_forecast_mw: Floats
    load_actual_mw: Floats


@dataclass(frozen=True, eq=False)
class BandEstimate:
    """A band, and how it came about."""

    band: Band
    error_model: ErrorModel = field(default_factory=dict)  # empty for a given band
    scenario_count: int = 0
    warnings: tuple[str, ...] = ()


def clip_band(band: Band, forecast: Forecast, capacity_mw: Floats) -> Band:
    """Keep a band between 0 and capacity and around the forecast, with a total that the box can reach."""
    low = np.minimum(np.clip(band.wind_low_mw, 0, capacity_mw), forecast.wind_mw)
    high = np.maximum(np.clip(band.wind_high_mw, 0, capacity_mw), forecast.wind_mw)
    load_low = np.minimum(band.load_low_mw, forecast.load_mw)
    load_high = np.maximum(band.load_high_mw, forecast.load_mw)
    total = forecast.wind_mw.sum(axis=1)
    total_low = np.clip(band.total_low_mw, low.sum(axis=1) - (load_high - forecast.load_mw), total)
    total_high = np.clip(band.total_high_mw, total, high.sum(axis=1) - (load_low - forecast.load_mw))
    return Band(low, high, load_low, load_high, total_low, total_high)
