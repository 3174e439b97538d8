"""How often the band would have missed the real wind. Nothing is solved."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from engine.arrays import Bools, Floats, Times
from engine.errors import InputError, Problem
from engine.evidence.misses import Beyond, beyond_band
from engine.evidence.past_bands import fitted_risk, past_bands
from engine.evidence.past_days import past_days
from engine.progress import Report, ignore_progress
from engine.study.study import Study
from engine.wind.band import Band, BandKind, Risk


@dataclass(frozen=True)
class Part:
    """Some of a replay's periods."""

    name: str
    periods: int
    miss_rate: float
    mean_width_mw: float


@dataclass(frozen=True, eq=False)
class Replay:
    """Every period that has all of its values."""

    risk: Risk
    time: Times
    day: Times  # the local day of each period
    period_hours: float
    forecast_mw: Floats  # periods × farms
    actual_mw: Floats
    load_forecast_mw: Floats
    load_deviation_mw: Floats
    band: Band
    warnings: tuple[str, ...] = ()

    @cached_property
    def beyond(self) -> Beyond:
        return beyond_band(self.band, self.actual_mw, self.load_forecast_mw, self.load_deviation_mw)

    @property
    def missed(self) -> Bools:
        """A period is missed if any farm, the load or the total is outside its bounds."""
        return self.beyond.missed

    @property
    def miss_rate(self) -> float:
        return float(self.missed.mean())

    @property
    def width_mw(self) -> Floats:
        """Of the total, which is what reserve is held for."""
        return self.band.total_high_mw - self.band.total_low_mw

    @property
    def by_level(self) -> tuple[Part, ...]:
        """Each third of the periods, from the lowest wind forecasts to the highest."""
        rank = np.argsort(np.argsort(self.forecast_mw.sum(axis=1), kind="stable"))
        names = ("low", "middle", "high")
        third = rank * len(names) // len(rank)
        return tuple(self._part(names[each], third == each) for each in np.unique(third))

    @property
    def by_month(self) -> tuple[Part, ...]:
        month = self.day.astype("datetime64[M]")
        return tuple(self._part(str(each), month == each) for each in np.unique(month))

    @property
    def summary(self) -> str:
        return (
            f"The {self.risk.band} band missed {self.missed.sum():,} of {len(self.time):,} periods: "
            f"{self.miss_rate:.2%}, beside ε = {100 * self.risk.epsilon:g}%. Its mean width was "
            f"{self.width_mw.mean():,.1f} MW. The promise is for each period, not for the day."
        )

    def _part(self, name: str, chosen: Bools) -> Part:
        return Part(name, int(chosen.sum()), self.missed[chosen].mean(), self.width_mw[chosen].mean())


def replay_band(
    study: Study,
    first: date,
    last: date,
    *,
    band: BandKind | None = None,
    epsilon: float | None = None,
    progress: Report | None = None,
) -> Replay:
    """Each day gets the band that planning it would have given, before any cap on a farm."""
    risk, report = fitted_risk(study, band, epsilon), progress or ignore_progress
    if not study.farms and not risk.load_error:
        message = "there is no band to replay. Add a farm, or set load_error = true"
        raise InputError(Problem(message, file=study.path or None, field="wind"))
    days, warnings = past_days(study, first, last, need_load=False)
    bands, doubts = past_bands(study, days, risk, report)
    days, warnings = [day for day in days if day.day in bands], warnings + doubts
    bounds = zip(*(vars(each).values() for each in bands.values()), strict=True)

    complete = np.concatenate([day.complete for day in days])
    actual_mw = np.concatenate([day.wind_mw for day in days])[complete]
    if impossible := int(((actual_mw < 0) | (actual_mw > study.farm_capacity_mw)).any(axis=1).sum()):
        warnings.append(
            f"Periods with wind below 0 or above a farm's capacity, which no band holds: {impossible:,}. "
            "They count as misses; check capacity_mw."
        )
    return Replay(
        risk=risk,
        time=np.concatenate([day.forecast.time for day in days])[complete],
        day=np.concatenate([np.full(len(day.forecast), np.datetime64(day.day)) for day in days])[complete],
        period_hours=days[0].forecast.period_hours,
        forecast_mw=np.concatenate([day.forecast.wind_mw for day in days])[complete],
        actual_mw=actual_mw,
        load_forecast_mw=np.concatenate([day.forecast.load_mw for day in days])[complete],
        load_deviation_mw=np.concatenate([day.load_deviation_mw for day in days])[complete],
        band=Band(*(np.concatenate(bound)[complete] for bound in bounds)),
        warnings=tuple(warnings),
    )
