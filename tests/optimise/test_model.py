"""Each rule of the model, on a grid small enough to reason about."""

from dataclasses import replace

import numpy as np
import pytest

from engine import plan
from engine.study.study import Farm, Security
from tests.builders import five_bus_study, make_network, make_study, restriction, with_offers
from tests.optimise.full_problem import assert_lookups_hold


def without_row(rows, row):
    """A table of the network with one row removed."""
    changes = {}
    for name, column in vars(rows).items():
        if isinstance(column, tuple):
            changes[name] = column[:row] + column[row + 1 :]
        elif isinstance(column, np.ndarray) and name != "has_curve":
            changes[name] = np.delete(column, row, axis=0)
        elif name == "costs":
            changes[name] = without_row(column, row)
    return replace(rows, **changes)


def test_two_buses_by_hand():
    # Either line must carry all 100 MW less the dear unit's output, so that unit makes 40 MW.
    network = make_network(
        [0, 100], [(1, 2, 0.1, 60), (1, 2, 0.1, 60)], [(1, 0, 200, 0, 10), (2, 0, 200, 0, 30)]
    )
    schedule = plan(make_study(network, security=Security(("branch", "unit"))))
    assert schedule.dispatch_mw[0] == pytest.approx([60, 40], abs=1e-4)
    assert schedule.reserve_up_mw[0] == pytest.approx([40, 60], abs=1e-4)
    assert schedule.cost[0] == pytest.approx(600 + 1200 + 40 * 2 + 60 * 2.3)
    assert schedule.plans[0].reserve_up_set_by == ("unit:2", "unit:1")
    assert {limit.element for limit in schedule.plans[0].binding} <= {"branch:1", "branch:2"}
    assert sum(limit.price for limit in schedule.plans[0].binding) == pytest.approx(
        30 - 10 + 2 - 2.3, abs=1e-3
    )


def test_an_unavailable_unit_costs_what_a_removed_one_does():
    study = five_bus_study(load_mw=[120, 130, 140])
    network = replace(study.network, units=without_row(study.network.units, 1))
    removed = plan(replace(study, network=network, offers=without_row(study.offers, 1)))
    unavailable = plan(replace(study, availability=(restriction("unit:2"),)))
    assert removed.secure.all()
    assert unavailable.cost == pytest.approx(removed.cost, rel=1e-6)
    assert not unavailable.dispatch_mw[:, 1].any()
    assert (unavailable.cost > plan(study).cost).all()


def test_an_unavailable_branch_costs_what_a_removed_one_does():
    study = five_bus_study(75)
    branches = replace(without_row(study.network.branches, 4), trips_with=np.arange(5))
    removed = plan(replace(study, network=replace(study.network, branches=branches)))
    unavailable = plan(replace(study, availability=(restriction("branch:5", 1, 2),)))
    whole = plan(study)
    assert unavailable.cost == pytest.approx([whole.cost[0], *removed.cost[1:]], rel=1e-6)
    assert (removed.cost > whole.cost + 1).all()


def test_units_off_agc_and_capped_reserve():
    study = with_offers(
        five_bus_study(), agc=[True, True, True, False], max_up_mw=[np.inf, 25, np.inf, np.inf]
    )
    schedule = plan(study)
    assert schedule.secure.all()
    assert not schedule.reserve_up_mw[:, 3].any()
    assert not schedule.reserve_down_mw[:, 3].any()
    assert schedule.reserve_up_mw[:, 1] == pytest.approx(25, abs=1e-3)
    assert ("unit:2", "max_up_mw") in [(limit.element, limit.limit) for limit in schedule.plans[0].binding]


def test_a_ramp_yields_to_a_derating_and_skips_a_stop():
    rows = (restriction("unit:1", 1, 1, max_mw=20), restriction("unit:4", 1, 1))
    study = with_offers(
        five_bus_study(load_mw=[150, 120, 130], availability=rows), ramp_mw_per_h=[5, 99, 99, 1]
    )
    schedule = plan(study)
    assert schedule.secure.all()
    assert schedule.dispatch_mw[0, 0] > 30
    assert schedule.dispatch_mw[1, 0] <= 20
    assert schedule.dispatch_mw[2, 0] <= 25.001
    assert schedule.dispatch_mw[[0, 2], 3].min() > 5


@pytest.mark.parametrize("method", ["split", "iterative"])
def test_fifty_farms(method):
    farms = [Farm(f"W{n}", n % 5 + 1, 2, can_trip=n < 3) for n in range(50)]
    study = five_bus_study(
        70, farms=farms, load_mw=[190], wind_mw=None, spread_mw=0.6, total_spread_mw=12, load_spread_mw=4
    )
    schedule = plan(study, method)
    assert schedule.secure.all()
    assert schedule.plans[0].binding
    random = np.random.default_rng(0)
    for name in schedule.verdict.cases[1:]:
        deviation_mw = np.where(random.permutation(50) < 32, 0.6, -0.6) * random.choice([-1, 1])
        answer = schedule.lookup(0, deviation_mw, name)
        assert answer.covered
        assert answer.loading.max() < 1.0002


@pytest.mark.parametrize("solver", ["ecos", "scs"])
def test_every_solver_gives_the_same_cost(solver):
    pytest.importorskip(solver)
    schedule = plan(five_bus_study(70), solver=solver)
    assert not schedule.warnings
    assert schedule.secure.all()
    assert schedule.cost == pytest.approx(plan(five_bus_study(70)).cost, rel=1e-5)


def test_iterative_keeps_both_traces_and_never_rises_in_part_two():
    study = five_bus_study(60)
    schedule, split = plan(study, "iterative"), plan(study)
    for period, each in enumerate(schedule.plans):
        assert [trace.start for trace in each.traces] == ["zero", "split"]
        assert sum(trace.chosen for trace in each.traces) == 1
        assert each.traces[0].part[0] == 1
        assert each.split_cost == pytest.approx(split.cost[period], rel=1e-6)
        assert each.cost >= each.split_cost * (1 - 1e-6)
        for trace in each.traces:
            assert (np.diff(trace.cost[trace.part == 2]) <= 0).all()
            assert trace.cost[-1] >= each.cost or trace.part[-1] == 1
        assert_lookups_hold(schedule, period)
