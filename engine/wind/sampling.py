"""Fresh wind and load, drawn from the error model that came with a band."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats
from engine.wind.band import ErrorModel, Forecast
from engine.wind.calibrated import errors_in
from engine.wind.markov import Chain, walk
from engine.wind.outcomes import Outcomes, outcomes_of
from engine.wind.record import fill_gaps


def draw_outcomes(
    model: ErrorModel, forecast: Forecast, capacity_mw: Floats, count: int, random: np.random.Generator
) -> Iterator[Outcomes]:
    """`count` outcomes of each period in turn."""
    draw = _from_chain if "successor" in model else _from_levels
    for period, error_mw in enumerate(draw(model, forecast, count, random)):
        yield outcomes_of(error_mw, forecast, period, capacity_mw)


def _from_chain(
    model: ErrorModel, forecast: Forecast, count: int, random: np.random.Generator
) -> Iterator[Floats]:
    chain = Chain(**model)
    return (chain.error_mw[rows] for rows in walk(chain, forecast.time, count, random))


def _from_levels(
    model: ErrorModel, forecast: Forecast, count: int, random: np.random.Generator
) -> Iterator[Floats]:
    standard_error = fill_gaps(model["standard_error"])
    for period in range(len(forecast)):
        yield errors_in(model, forecast, period, random.choice(standard_error, count))
