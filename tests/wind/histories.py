"""Made-up histories whose errors behave like wind's: they last for hours and depend on the forecast."""

from dataclasses import replace

import numpy as np
from scipy.signal import lfilter

from engine.clock import duration
from engine.study.study import Farm
from engine.wind.band import Forecast, History, Risk
from tests.builders import five_bus_study

FIRST = np.datetime64("2023-01-01T00:00:00")
CAPACITY_MW = 60.0


def lasting_noise(random, periods, columns, memory, shared=0.0):
    """Unit variance; `memory` is the correlation from one period to the next, `shared` between columns."""
    own, common = random.normal(size=(periods, columns)), random.normal(size=(periods, 1))
    shocks = np.sqrt(1 - shared) * own + np.sqrt(shared) * common
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], shocks, axis=0)


def make_history(days, farms=1, hours=1.0, seed=0, shared=0.5):
    """The farms add up to `CAPACITY_MW`."""
    random, periods = np.random.default_rng(seed), round(days * 24 / hours)
    weather = 1.3 * lasting_noise(random, periods, farms, 0.96**hours, shared) - 0.5
    miss = 0.4 * lasting_noise(random, periods, farms, 0.8**hours, shared)
    forecast_mw, actual_mw = (
        CAPACITY_MW / max(farms, 1) / (1 + np.exp(-each)) for each in (weather, weather + miss)
    )
    load_mw = 175 - 25 * np.cos(2 * np.pi * np.arange(periods) * hours / 24)
    load_error_mw = 2 * lasting_noise(random, periods, 1, 0.8**hours)[:, 0]
    time = FIRST + duration(hours) * np.arange(periods)
    return History(time, hours, forecast_mw, actual_mw, load_mw, load_mw + load_error_mw)


def capacities(history):
    farms = history.wind_forecast_mw.shape[1]
    return np.full(farms, CAPACITY_MW / max(farms, 1))


def forecast_of(history, day):
    """Day 0 is the history's first."""
    rows = slice(*(round(each * 24 / history.period_hours) for each in (day, day + 1)))
    return Forecast(
        history.time[rows],
        history.period_hours,
        history.load_forecast_mw[rows],
        history.wind_forecast_mw[rows],
    )


def study_of(history, capacity_mw=None, rating_mw=120.0, **risk):
    """The five-bus grid with this history, planning the history's last day."""
    capacity_mw = capacities(history) if capacity_mw is None else capacity_mw
    farms = tuple(Farm(f"F{row}", 4 - row % 3, float(mw)) for row, mw in enumerate(capacity_mw))
    last = round(len(history.time) * history.period_hours / 24) - 1
    study = five_bus_study(rating_mw)
    return replace(
        study, farms=farms, forecast=forecast_of(history, last), history=history, risk=Risk(**risk)
    )


def date_of(day):
    return (FIRST.astype("datetime64[D]") + day).item()
