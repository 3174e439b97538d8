from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.clock import duration
from engine.errors import InputError
from engine.wind.band import Risk
from engine.wind.estimate import estimate_band
from engine.wind.sampling import draw_outcomes
from engine.wind.scenario import scenario_count
from tests.builders import five_bus_study
from tests.wind.histories import capacities, forecast_of, make_history

both_bands = pytest.mark.parametrize("kind", ["scenario", "calibrated"])


def estimate(history, day, kind, **risk):
    return estimate_band(forecast_of(history, day), history, capacities(history), Risk(kind, **risk))


def bounds(found):
    return np.column_stack(list(vars(found.band).values()))


def width_mw(found):
    return np.mean(found.band.total_high_mw - found.band.total_low_mw)


@pytest.mark.parametrize(
    ("farms", "load_error", "count"), [(1, False, 225), (1, True, 265), (3, False, 345), (3, True, 385)]
)
def test_scenario_count_is_the_papers(farms, load_error, count):
    assert estimate(make_history(20, farms), 19, "scenario", load_error=load_error).scenario_count == count


def test_scenario_count_grows_as_the_risk_falls():
    assert scenario_count(0.01, 1e-4, 2) == 2243
    for epsilon in (1e-7, 5e-324):
        with pytest.raises(InputError, match="Raise ε"):
            estimate(make_history(5), 4, "scenario", epsilon=epsilon)


@both_bands
@pytest.mark.parametrize("hours", [1.0, 0.25])
def test_history_from_twelve_hours_before_the_day_is_never_used(kind, hours):
    history = make_history(70, farms=2, hours=hours)
    forecast, risk = forecast_of(history, 60), Risk(kind, epsilon=0.02, load_error=True)

    def with_changes_from(moment):
        later = history.time >= moment
        changed = replace(
            history,
            wind_forecast_mw=np.where(later[:, None], 29.0, history.wind_forecast_mw),
            wind_actual_mw=np.where(later[:, None], 0.0, history.wind_actual_mw),
            load_actual_mw=np.where(later, 400.0, history.load_actual_mw),
        )
        return bounds(estimate_band(forecast, changed, capacities(history), risk))

    untouched = bounds(estimate_band(forecast, history, capacities(history), risk))
    cut_off = forecast.time[0] - duration(12)
    assert np.array_equal(with_changes_from(cut_off), untouched)
    assert not np.array_equal(with_changes_from(cut_off - duration(hours)), untouched)


def test_the_seed_alone_decides_the_scenarios():
    history = make_history(40)
    first, again, other = (bounds(estimate(history, 39, "scenario", seed=seed)) for seed in (0, 0, 1))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@both_bands
def test_less_risk_takes_a_wider_band(kind):
    history = make_history(200)
    widths = [width_mw(estimate(history, 199, kind, epsilon=each)) for each in (0.3, 0.1, 0.01)]
    assert widths[0] < widths[1] < widths[2]


def test_scenario_bands_nest_so_that_less_risk_never_costs_less():
    history = make_history(60, farms=3)
    bands = [estimate(history, 59, "scenario", epsilon=each).band for each in (0.3, 0.25, 0.2, 0.1)]
    for inner, outer in pairwise(bands):
        assert np.all((outer.wind_low_mw <= inner.wind_low_mw) & (inner.wind_high_mw <= outer.wind_high_mw))
        assert np.all(
            (outer.total_low_mw <= inner.total_low_mw) & (inner.total_high_mw <= outer.total_high_mw)
        )


@both_bands
def test_the_total_of_independent_farms_is_bounded_more_tightly_than_their_box(kind):
    together, apart = (estimate(make_history(60, 50, shared=each), 59, kind) for each in (0.9, 0.0))
    box_mw = (apart.band.wind_high_mw - apart.band.wind_low_mw).sum(axis=1).mean()
    assert width_mw(apart) < 0.25 * box_mw
    assert width_mw(together) > 3 * width_mw(apart)


@both_bands
def test_the_load_has_a_band_only_if_asked(kind):
    history = make_history(60)
    load_mw = forecast_of(history, 59).load_mw
    certain, uncertain = (estimate(history, 59, kind, load_error=each).band for each in (False, True))
    assert np.array_equal(certain.load_low_mw, load_mw)
    assert np.array_equal(certain.load_high_mw, load_mw)
    assert np.all(uncertain.load_low_mw < load_mw - 2)
    assert np.all(uncertain.load_high_mw > load_mw + 2)


@both_bands
def test_a_history_too_short_for_the_risk_is_warned_of(kind):
    history = make_history(45)
    assert estimate(history, 44, kind, epsilon=0.1).warnings == ()
    (warning,) = estimate(history, 44, kind, epsilon=0.01).warnings
    assert "too short for ε = 0.01" in warning


@both_bands
def test_no_history_before_the_day_is_refused(kind):
    history = make_history(5)
    with pytest.raises(InputError, match="Add earlier history"):
        estimate(history, 0, kind)
    with pytest.raises(InputError, match="Name a history file"):
        estimate_band(forecast_of(history, 4), None, capacities(history), Risk(kind))


@both_bands
def test_a_perfect_forecast_needs_no_band(kind):
    history = make_history(30, farms=2)
    assert width_mw(estimate(replace(history, wind_actual_mw=history.wind_forecast_mw), 29, kind)) < 1e-4


def test_a_given_band_is_clipped_to_the_farm():
    study = five_bus_study(spread_mw=25.0)
    band = estimate_band(study.forecast, None, study.farm_capacity_mw, study.risk).band
    assert band.wind_low_mw[:, 0].tolist() == [0, 5, 15]
    assert band.wind_high_mw[:, 0].tolist() == [45, 55, 60]


@both_bands
@settings(max_examples=20)
@given(
    days=st.integers(4, 25),
    farms=st.integers(0, 4),
    hours=st.sampled_from([1.0, 0.5]),
    gaps=st.floats(0, 0.4),
    bias_mw=st.floats(-20, 20),
    epsilon=st.floats(0.01, 0.99),
    load_error=st.booleans(),
)
def test_any_band_holds_the_forecast_and_stays_within_capacity(
    kind, days, farms, hours, gaps, bias_mw, epsilon, load_error
):
    history = make_history(days, farms, hours, seed=days)
    missing = np.random.default_rng(days).random(history.wind_actual_mw.shape) < gaps
    history = replace(history, wind_actual_mw=np.where(missing, np.nan, history.wind_actual_mw + bias_mw))
    forecast, capacity_mw = forecast_of(history, days - 1), capacities(history)
    found = estimate(history, days - 1, kind, epsilon=epsilon, load_error=load_error)

    band, total_mw = found.band, forecast.wind_mw.sum(axis=1)
    assert np.isfinite(bounds(found)).all()
    assert np.all((band.wind_low_mw >= 0) & (band.wind_low_mw <= forecast.wind_mw))
    assert np.all((forecast.wind_mw <= band.wind_high_mw) & (band.wind_high_mw <= capacity_mw))
    assert np.all((band.total_low_mw <= total_mw) & (total_mw <= band.total_high_mw))
    if found.error_model:
        drawn = next(draw_outcomes(found.error_model, forecast, capacity_mw, 50, np.random.default_rng(0)))
        assert np.isfinite(drawn.total_mw).all()
