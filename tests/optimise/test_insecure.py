"""What a period gets when no secure plan exists."""

from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest

from engine import plan
from engine.optimise import entry, generation
from engine.optimise.policy import pro_rata_vectors
from engine.schedule.explain import cap_restrictions, explain_period, period_state
from engine.study.study import Farm, Security
from tests.builders import five_bus_study, make_network, make_study, with_offers
from tests.optimise.full_problem import assert_lookups_hold
from tests.optimise.random_grids import random_study

BOTH = pytest.mark.parametrize("method", ["split", "iterative"])


def listed(schedule):
    return {
        (each.period, each.outage, each.element): round(each.excess_mw, 2) for each in schedule.violations
    }


def feeder(load_mw, rating_mw, **changes):
    """Two lines to a load, from two units."""
    lines = [(1, 2, 0.1, rating_mw)] * 2
    network = make_network([0, 100], lines, [(1, 10, 200, 0, 10), (1, 10, 200, 0, 30)])
    return make_study(network, load_mw=load_mw, **{"security": Security(("branch", "unit")), **changes})


@BOTH
def test_an_overload_after_an_outage_is_named_and_the_rest_stays_covered(method):
    schedule = plan(feeder([50, 100], 70), method)
    assert schedule.secure.tolist() == [True, False]
    assert listed(schedule) == {(1, "branch:1", "branch:2"): 30, (1, "branch:2", "branch:1"): 30}
    assert schedule.dispatch_mw[1] == pytest.approx([90, 10], abs=1e-3)
    assert schedule.cost[1] == pytest.approx(900 + 300 + 10 * 2 + 90 * 2.3, abs=0.05)
    assert "overloaded by 30.00 MW" in explain_period(schedule, 1)[0]
    assert_lookups_hold(schedule, 1)


@BOTH
def test_an_overload_of_the_intact_grid_is_listed_once(method):
    schedule = plan(feeder([100], 40), method)
    assert listed(schedule) == {(0, None, "branch:1"): 10, (0, None, "branch:2"): 10}
    assert not schedule.lookup(0, outage="unit:1").covered


@BOTH
def test_missing_reserve(method):
    schedule = plan(feeder([230], 0), method)
    assert listed(schedule) == {(0, "unit:1", "reserve_up"): 30, (0, "unit:2", "reserve_up"): 30}
    assert schedule.lookup(0, outage="unit:1").shortfall_mw == pytest.approx(30, abs=0.01)


def test_with_no_agc_survivor_the_whole_mismatch_is_missing():
    schedule = plan(with_offers(feeder([100], 0), agc=[True, False]))
    assert listed(schedule) == {(0, "unit:1", "reserve_up"): 10}


def test_with_no_agc_at_all_the_band_is_missing():
    schedule = plan(with_offers(feeder([100], 0, farms=[Farm("W", 2, 40)]), agc=False))
    assert listed(schedule) == {(0, None, "reserve_up"): 10, (0, None, "reserve_down"): 10}


@pytest.mark.parametrize(("load_mw", "excess_mw", "words"), [(450, 50, "more than"), (5, 15, "less than")])
def test_demand_outside_what_the_units_can_make(load_mw, excess_mw, words):
    schedule = plan(feeder([load_mw], 0, security=Security(())))
    assert listed(schedule) == {(0, None, "balance"): excess_mw}
    assert f"{words} the committed units" in explain_period(schedule, 0)[0]
    assert abs(schedule.lookup(0).shortfall_mw) == pytest.approx(excess_mw, abs=1e-3)


def test_balance_comes_before_ramps():
    schedule = plan(with_offers(feeder([50, 100], 0), ramp_mw_per_h=20))
    assert schedule.dispatch_mw.sum(axis=1) == pytest.approx([50, 100])
    assert {each.element for each in schedule.violations} == {"ramp"}
    assert sum(each.excess_mw for each in schedule.violations) == pytest.approx(10, abs=0.01)


def test_skipping_the_named_outages_makes_it_secure():
    study = five_bus_study(18)
    named = tuple({each.outage for each in plan(study).violations})
    assert named
    schedule = plan(replace(study, security=Security(skip=named)))
    assert schedule.secure.all()
    assert not schedule.lookup(0, outage=named[0]).covered


@pytest.mark.parametrize("seed", [2, 6])  # grids on which pro rata vectors overload a branch
def test_a_search_that_is_cut_short_still_gets_the_best_vectors_for_its_dispatch(monkeypatch, seed):
    def cut_short(periods, watchlists):
        whole = best_possible(periods, watchlists)
        (policy,) = whole.policies
        vectors = pro_rata_vectors(periods[0], policy.reserve_mw, policy.dispatch_mw)
        vectors[:, 0] = policy.vectors[:, 0]
        return replace(whole, policies=[replace(policy, vectors=vectors)], complete=False)

    def excess_mw(schedule):
        return sum(each.excess_mw for each in schedule.violations)

    study, best_possible = random_study(seed, 2, tightness=1.8), entry.best_possible
    least = plan(study)
    monkeypatch.setattr(entry, "best_possible", cut_short)
    schedule = plan(study)
    assert excess_mw(schedule) == pytest.approx(excess_mw(least), abs=0.02)
    assert "cut short" in schedule.plans[0].note
    assert_lookups_hold(schedule, 0)
    monkeypatch.setattr(entry, "mended", lambda period, policy: policy)
    assert excess_mw(plan(study)) > excess_mw(least) + 1


@pytest.mark.parametrize("seed", [2, 3])  # grids whose first rounds overload the intact grid
def test_a_search_that_is_cut_short_still_puts_the_intact_grid_first(monkeypatch, seed):
    monkeypatch.setattr(generation, "_MOST_WORK", -np.inf)
    schedule = plan(random_study(seed, 2, tightness=1.8), jobs=1)
    assert "cut short" in schedule.plans[0].note
    assert schedule.violations and all(each.outage for each in schedule.violations)
    assert_lookups_hold(schedule, 0)


@pytest.mark.parametrize("ramp_mw_per_h", [np.inf, 30])
@pytest.mark.parametrize(("farm_count", "cap_mw"), [(1, 35.0), (2, 17.5)])
def test_a_wind_cap_is_proven_and_can_be_applied(farm_count, cap_mw, ramp_mw_per_h):
    network = make_network([100, 0], [(1, 2, 0.1, 35)] * 2, [(1, 0, 200, 0, 10), (1, 0, 200, 0, 30)])
    farms = [Farm(f"W{n}", 2, 100 / farm_count) for n in range(farm_count)]
    study = make_study(network, farms, [100, 100], np.repeat([10, 40], farm_count) / farm_count, 5)
    study = with_offers(replace(study, security=Security(("branch", "unit"))), ramp_mw_per_h=ramp_mw_per_h)
    schedule = plan(study)
    (cap,) = schedule.wind_caps
    assert (cap.period, cap.max_mw) == (1, (cap_mw,) * farm_count)
    assert "makes this period secure" in explain_period(schedule, 1)[-1]
    capped = plan(replace(study, availability=cap_restrictions(schedule, cap)))
    assert capped.secure.all()
    assert capped.cost[1] == pytest.approx(cap.cost, rel=1e-6)


def test_no_cap_is_offered_where_none_helps():
    assert plan(feeder([100], 40, farms=[Farm("W", 1, 20)])).wind_caps == ()


def test_the_next_solver_stands_in_and_then_the_period_fails(monkeypatch):
    solve, working = cp.Problem.solve, {"SCS"}

    def flaky(problem, solver, **options):
        if solver not in working:
            raise cp.SolverError("made to fail")
        return solve(problem, solver=solver, **options)

    monkeypatch.setattr(cp.Problem, "solve", flaky)
    schedule = plan(feeder([50], 70))
    assert schedule.secure.all()
    assert "scs solved them" in schedule.warnings[0]
    working.clear()
    schedule = plan(feeder([50], 70))
    assert period_state(schedule, 0) == "failed"
    assert not schedule.secure[0]
    assert not schedule.lookup(0).covered
    assert schedule.dispatch_mw.sum() == pytest.approx(50)
