"""The band of a forecast, found in the way that the study asks for."""

from dataclasses import dataclass, field, replace

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError, Problem
from engine.wind.band import Band, BandEstimate, Forecast, History, Risk, clip_band
from engine.wind.calibrated import calibrated_band, learn_corrections, learning_year
from engine.wind.record import Record, check_length, read_record
from engine.wind.scenario import scenario_band


def estimate_band(
    forecast: Forecast, history: History | None, capacity_mw: Floats, risk: Risk
) -> BandEstimate:
    if not len(forecast) or not (len(capacity_mw) or risk.load_error):
        return BandEstimate(clip_band(_certain(forecast), forecast, capacity_mw))
    if risk.band == "given":
        return BandEstimate(clip_band(_given(forecast, risk), forecast, capacity_mw))
    if history is None:
        message = f"A {risk.band} band is fitted to past forecast errors. Name a history file."
        raise InputError(Problem(message, field="history"))
    record = read_record(history, capacity_mw, risk.load_error)
    known = record.take(slice(record.known_by(forecast.time[0])))
    return BandFitter(known, risk).estimate(forecast)


@dataclass(frozen=True, eq=False)
class BandFitter:
    """Fits bands for any number of days to one record, each from what was known before that day."""

    record: Record
    risk: Risk
    _learnt: dict[np.datetime64, Floats] = field(default_factory=dict, init=False)

    def estimate(self, forecast: Forecast) -> BandEstimate:
        start, epsilon = forecast.time[0], self.risk.epsilon
        known = self.record.known_by(start)
        window = self.record.window(known, epsilon)
        warnings = check_length(window, start, epsilon)
        if self.risk.band == "calibrated":
            found = calibrated_band(forecast, window, epsilon, self._corrections(known))
        else:
            found = scenario_band(forecast, window, self.risk)
        return replace(found, band=clip_band(found.band, forecast, window.capacity_mw), warnings=warnings)

    def _corrections(self, known: int) -> Floats:
        year = learning_year(self.record.time[known - 1])
        if year not in self._learnt:
            self._learnt[year] = learn_corrections(self.record, self.risk.epsilon, year)
        return self._learnt[year][known]


def _certain(forecast: Forecast) -> Band:
    unbounded = np.full(len(forecast), np.inf)
    return Band(forecast.wind_mw, forecast.wind_mw, forecast.load_mw, forecast.load_mw, -unbounded, unbounded)


def _given(forecast: Forecast, risk: Risk) -> Band:
    if forecast.given_band is None:
        message = (
            "A given band needs the forecast's _low and _high columns. Add them, or choose another band."
        )
        raise InputError(Problem(message, field="risk.band"))
    if risk.load_error:
        return forecast.given_band
    return replace(forecast.given_band, load_low_mw=forecast.load_mw, load_high_mw=forecast.load_mw)
