from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binomtest

from engine import InputError, plan
from engine.cli.monte_carlo import show
from engine.evidence.monte_carlo import monte_carlo
from engine.evidence.stress import NOTICED_MW, try_outcomes
from engine.optimise.cases import CaseLists
from engine.study.study import Farm
from engine.wind.outcomes import Outcomes
from tests.builders import five_bus_study, restriction, with_rows
from tests.wind.histories import make_history, study_of


def planned_with_history(band, farms=1, **risk):
    study = study_of(make_history(200, farms), band=band, **risk)
    return plan(replace(study, forecast=study.forecast.take(slice(3))), jobs=1)


def with_less_down_reserve(schedule):
    plans = tuple(replace(each, reserve_down_mw=0.9 * each.reserve_down_mw) for each in schedule.plans)
    return replace(schedule, plans=plans)


@pytest.fixture(scope="module")
def given():
    return plan(five_bus_study(), jobs=1)


@pytest.mark.parametrize("method", ["split", "iterative"])
@pytest.mark.parametrize("awkward", [False, True], ids=["plain", "awkward"])
def test_many_samples_at_once_agree_with_one_lookup_at_a_time(method, awkward):
    study = five_bus_study(85.0)
    if awkward:
        farms = [Farm("Ridge", 2, 60, can_trip=True), Farm("Spur", 5, 30)]
        changes = {"load_spread_mw": 4.0, "availability": (restriction("wind:Ridge", max_mw=45),)}
        study = five_bus_study(130.0, farms=farms, wind_mw=[[30, 10]] * 3, **changes)
        network = with_rows(study.network, "branches", trips_with=[0, 1, 2, 3, 2, 5])
        study = replace(study, network=with_rows(network, "buses", shunt_mw=[0, 0, 1, 0, 2]))
    schedule, random = plan(study, method, jobs=1), np.random.default_rng(0)
    forecast_mw = study.forecast.wind_mw[1]
    wind_mw = np.clip(forecast_mw + random.normal(0, 12, (60, len(study.farms))), 0, 45 if awkward else 60)
    wind_mw, load_mw = np.minimum(wind_mw, study.farm_capacity_mw), random.normal(0, 8, 60) * awkward

    # The plan is then tried on tighter ratings, so that overloads are among the failures.
    seen = set()
    for scale in (1.0, 0.8, 0.6):
        tighter = replace(schedule.study, security=replace(study.security, rating_scale=scale))
        tried = replace(schedule, study=tighter)
        found = try_outcomes(tighter, CaseLists(tighter), tried.plans[1], Outcomes(wind_mw, load_mw))
        for sample in range(0, 60, 4):
            answers = [
                tried.lookup(
                    1, wind_mw[sample] - forecast_mw, None if case == "intact" else case, load_mw[sample]
                )
                for case in schedule.verdict.cases
            ]
            short = np.array([abs(each.shortfall_mw) > NOTICED_MW for each in answers])
            over = np.array([(np.abs(each.flow_mw) > each.limit_mw + NOTICED_MW).any() for each in answers])
            assert (found.short[sample], found.overloaded[sample]) == (short.any(), (over & ~short).any())
            seen |= {("short", short.any()), ("over", (over & ~short).any())}
    assert len(seen) == 4


def test_a_given_band_is_sampled_inside_and_epsilon_is_not_claimed(given):
    result = monte_carlo(given, 500)
    assert result.epsilon is None
    assert not result.outside_band.any()
    assert not result.violations.any()
    assert "ε was not tested" in result.summary


def test_a_spoiled_reserve_is_found_inside_a_given_band(given):
    result = monte_carlo(with_less_down_reserve(given), 500)
    assert result.exceeded.all()
    assert result.commonest == ("load:3",) * 3


@pytest.mark.parametrize("band", ["scenario", "calibrated"])
@pytest.mark.parametrize(("farms", "load_error"), [(1, False), (3, True)])
def test_a_secure_plan_fails_only_outside_its_band_and_within_epsilon(band, farms, load_error):
    schedule = planned_with_history(band, farms, load_error=load_error)
    result = monte_carlo(schedule, 4000)
    assert schedule.secure.all()
    assert result.violations.any()
    assert np.all(result.violations <= result.outside_band)
    assert np.all(result.outside_band / result.samples < 0.1)
    assert not result.exceeded.any()


def test_a_spoiled_plan_exceeds_epsilon(capsys):
    result = monte_carlo(with_less_down_reserve(planned_with_history("calibrated")), 2000)
    assert result.exceeded.any()
    assert "above it in" in result.summary
    show(result)
    assert capsys.readouterr().out.count("OVER 10%") == result.exceeded.sum()


def test_samples_are_seeded_and_the_interval_is_the_exact_one():
    schedule = planned_with_history("calibrated")
    result = monte_carlo(schedule, 1000)
    assert np.array_equal(result.violations, monte_carlo(schedule, 1000).violations)
    assert not np.array_equal(result.violations, monte_carlo(schedule, 1000, seed=5).violations)
    result = replace(result, violations=np.array([0, 87, 1000]))
    expected = [binomtest(int(count), 1000).proportion_ci(0.95, "exact") for count in result.violations]
    assert np.transpose(result.interval) == pytest.approx(np.array(expected), abs=1e-9)


@pytest.mark.parametrize("samples", [0, -5, 10**9])
def test_an_impossible_number_of_samples_is_refused(given, samples):
    with pytest.raises(InputError, match="from 1 to"):
        monte_carlo(given, samples)
