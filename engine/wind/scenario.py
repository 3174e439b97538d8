"""The paper's band: the least and greatest of enough trajectories of the Markov chain."""

import math

import numpy as np

from engine.errors import InputError, Problem
from engine.wind.band import LEAST_EPSILON, Band, BandEstimate, Forecast, Risk
from engine.wind.markov import fit_chain, walk
from engine.wind.outcomes import outcomes_of
from engine.wind.record import Record

MAX_SCENARIOS = 5_000_000


def scenario_count(epsilon: float, beta: float, bounds: int) -> int:
    """Equation (12) of the paper."""
    return math.ceil(2 / max(epsilon, LEAST_EPSILON) * (bounds - math.log(beta)))


def scenario_band(forecast: Forecast, window: Record, risk: Risk) -> BandEstimate:
    count = scenario_count(risk.epsilon, risk.beta, window.bounds)
    if count > MAX_SCENARIOS:
        message = f"ε = {risk.epsilon:g} needs more than the limit of {MAX_SCENARIOS:,} scenarios. Raise ε."
        raise InputError(Problem(message, field="risk.epsilon"))
    chain = fit_chain(window)
    # With the day in the seed, one lucky draw is not repeated all year.
    random = np.random.default_rng([risk.seed, abs(int(forecast.time[0].astype(np.int64)))])
    low, high = np.empty((2, len(forecast), len(window.capacity_mw) + 2))
    for period, rows in enumerate(walk(chain, forecast.time, count, random)):
        visited = np.flatnonzero(np.bincount(rows))
        drawn = outcomes_of(chain.error_mw[visited], forecast, period, window.capacity_mw)
        values = np.column_stack([drawn.wind_mw, drawn.load_deviation_mw, drawn.total_mw])
        low[period], high[period] = values.min(axis=0), values.max(axis=0)
    load_mw = forecast.load_mw
    band = Band(
        low[:, :-2], high[:, :-2], load_mw + low[:, -2], load_mw + high[:, -2], low[:, -1], high[:, -1]
    )
    return BandEstimate(band, dict(vars(chain)), count)
