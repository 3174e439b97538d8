from dataclasses import replace

import numpy as np
import pytest

from engine import load_study
from engine.clock import duration
from engine.wind.markov import fit_chain, walk
from engine.wind.record import read_record
from resources import EXAMPLE_STUDY
from tests.wind.histories import FIRST, capacities, make_history


def record_of(history):
    return read_record(history, capacities(history), load_error=False)


def trajectories(record, hours=1.0):
    """Periods × trajectories × farms."""
    chain = fit_chain(record)
    time = FIRST + duration(hours) * np.arange(24)
    return np.array([chain.error_mw[rows] for rows in walk(chain, time, 4000, np.random.default_rng(1))])


def lag_correlation(error_mw, lag=1):
    return np.corrcoef(error_mw[:-lag].ravel(), error_mw[lag:].ravel())[0, 1]


def assert_reproduces(record):
    past, drawn = record.error_mw[:, 0], trajectories(record)[..., 0]
    assert drawn.std() == pytest.approx(past.std(), rel=0.03)
    assert drawn[-1].std() == pytest.approx(past.std(), rel=0.06)
    tails = [0.01, 0.1, 0.9, 0.99]
    assert np.quantile(drawn, tails) == pytest.approx(np.quantile(past, tails), rel=0.08)
    assert lag_correlation(drawn) == pytest.approx(lag_correlation(past), abs=0.015)


def test_chain_reproduces_the_spread_and_hourly_correlation_of_made_up_errors():
    assert_reproduces(record_of(make_history(365)))


def test_chain_reproduces_the_spread_and_hourly_correlation_of_the_example():
    study = load_study(EXAMPLE_STUDY)
    assert_reproduces(read_record(study.history, study.farm_capacity_mw, load_error=False))


def test_chain_keeps_the_correlation_between_farms_and_of_their_total():
    record = record_of(make_history(365, farms=4, shared=0.7))
    drawn = trajectories(record)
    assert np.corrcoef(drawn.reshape(-1, 4).T) == pytest.approx(np.corrcoef(record.error_mw.T), abs=0.03)
    past_total = record.error_mw.sum(axis=1)
    assert lag_correlation(drawn.sum(axis=2)) == pytest.approx(lag_correlation(past_total), abs=0.04)


def test_an_hourly_day_takes_four_steps_of_a_quarter_hourly_chain():
    record = record_of(make_history(120, hours=0.25))
    expected = lag_correlation(record.error_mw, lag=4)
    assert lag_correlation(trajectories(record, hours=1.0)) == pytest.approx(expected, abs=0.03)


def test_no_transition_is_counted_across_a_gap():
    history = make_history(5)
    actual_mw = history.wind_actual_mw.copy()
    actual_mw[50:60] = np.nan
    chain = fit_chain(record_of(replace(history, wind_actual_mw=actual_mw)))
    assert np.flatnonzero(chain.successor < 0).tolist() == [49, 109]
