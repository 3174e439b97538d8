"""Constraint generation against the problem written out in full, on random grids."""

import pytest

from engine import plan
from tests.builders import five_bus_study, with_offers
from tests.optimise.full_problem import assert_lookups_hold, solve_in_full
from tests.optimise.random_grids import random_study


def assert_agrees(study):
    schedule = plan(study)
    band, outages = schedule.estimate.band, [each.outage for each in schedule.violations]
    cost = solve_in_full(study, band)
    assert schedule.secure.all() == (cost is not None)
    if cost is not None:
        assert schedule.cost.sum() == pytest.approx(cost, rel=2e-5)
    elif (least_mw := solve_in_full(study, band, least_violation=True)) is None:
        assert None in outages
    else:
        assert None not in outages
        assert sum(each.excess_mw for each in schedule.violations) == pytest.approx(least_mw, abs=0.02)
    for period in range(len(schedule.plans)):
        assert_lookups_hold(schedule, period)


@pytest.mark.parametrize("farm_count", [0, 1, 3])
@pytest.mark.parametrize("seed", range(4))
def test_split_agrees(farm_count, seed):
    assert_agrees(random_study(seed, farm_count))


@pytest.mark.parametrize("seed", range(3))
def test_split_agrees_on_congested_grids(seed):
    assert_agrees(random_study(seed, 2, tightness=1.8))


@pytest.mark.parametrize("hours", [1, 0.25])
def test_a_day_with_ramps_is_optimised_as_a_whole(hours):
    free = five_bus_study(load_mw=[150, 155, 200], hours=hours)
    limited = with_offers(free, ramp_mw_per_h=9 / hours, initial_mw=[80, 20, 10, 20])
    assert plan(limited).cost.sum() > plan(free).cost.sum() * 1.001
    assert_agrees(limited)


@pytest.mark.parametrize("farm_count", [1, 2])
@pytest.mark.parametrize("seed", [1, 2])
def test_iterative_has_the_best_vectors_for_its_dispatch(farm_count, seed):
    study = random_study(seed, farm_count, tightness=1.3)
    schedule = plan(study, "iterative")
    assert_lookups_hold(schedule, 0)
    best = solve_in_full(study, schedule.estimate.band, dispatch_mw=schedule.dispatch_mw)
    assert schedule.secure[0] == (best is not None)
    if best is not None:
        assert schedule.cost[0] == pytest.approx(best, rel=1e-4)
