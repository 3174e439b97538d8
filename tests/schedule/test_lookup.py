from dataclasses import replace

import numpy as np
import pytest

from engine import InputError, plan
from engine.schedule.explain import explain_binding, promise
from engine.study.study import Security
from tests.builders import five_bus_study, restriction


@pytest.fixture(scope="module", params=["split", "iterative"])
def schedule(request):
    return plan(five_bus_study(security=Security(skip=("unit:3",))), request.param)


def test_with_nothing_wrong_nothing_moves(schedule):
    answer = schedule.lookup(0, [0])
    assert answer.covered
    assert answer.shares is None
    assert answer.shortfall_mw == 0
    assert answer.move_mw == pytest.approx(0, abs=1e-6)


def test_a_lost_unit_goes_to_zero_and_the_rest_make_up(schedule):
    answer = schedule.lookup(1, [-6], "unit:1")
    lost_mw = schedule.dispatch_mw[1, 0]
    assert (answer.setpoint_mw[0], answer.move_mw[0], answer.shares[0]) == (0, -lost_mw, 0)
    assert answer.move_mw[1:].sum() == pytest.approx(lost_mw + 6)
    assert answer.shares.sum() == pytest.approx(1)
    assert answer.covered


def test_a_branch_that_splits_the_grid_takes_its_unit_and_load(schedule):
    answer = schedule.lookup(1, [0], "branch:6")
    assert answer.lost_units.tolist() == [False, False, False, True]
    assert answer.setpoint_mw.sum() == pytest.approx(180 - 20 - 30)
    assert answer.flow_mw[5] == 0
    assert answer.covered


def test_the_edge_of_the_band_is_inside_it(schedule):
    assert schedule.lookup(1, [10]).covered
    beyond = schedule.lookup(1, [10.01])
    assert not beyond.covered
    assert "above its band" in beyond.reasons[0]
    assert beyond.shortfall_mw == 0


def test_beyond_all_reserve_load_is_shed_or_wind_spilled(schedule):
    short = schedule.lookup(1, [-30], "unit:1")
    assert short.move_mw[1:] == pytest.approx(schedule.reserve_up_mw[1, 1:])
    assert short.setpoint_mw.sum() + short.shortfall_mw == pytest.approx(180)
    assert short.shortfall_mw > 1
    long = schedule.lookup(1, [30], "load:3")
    assert long.move_mw == pytest.approx(-schedule.reserve_down_mw[1])
    assert long.shortfall_mw == pytest.approx(-20, abs=1e-3)


def test_an_outage_that_was_not_studied_is_shared_pro_rata_to_reserve(schedule):
    answer = schedule.lookup(2, [-5], "unit:3")
    held_mw = schedule.reserve_up_mw[2] * [1, 1, 0, 1]
    assert answer.shares == pytest.approx(held_mw / held_mw.sum())
    assert not answer.covered
    assert "not studied" in answer.reasons[0]


def test_what_is_already_out_was_not_studied():
    schedule = plan(replace(five_bus_study(), availability=(restriction("branch:5", 0, 0),)))
    assert "out of service" in schedule.lookup(0, outage="branch:5").reasons[0]
    assert schedule.lookup(1, outage="branch:5").covered


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((3,), "from 0 to 2"),
        ((-1,), "no period -1"),
        ((1.5,), "whole number"),
        ((0, [1, 2]), "one wind deviation for each farm"),
        ((0, [np.nan]), "finite"),
        ((0, ["much"]), "finite"),
        ((0, [0], None, np.array([1.0, 2.0])), "finite"),
        ((0, [0], "unit:9"), "unit:1 to unit:4"),
        ((0, [0], "line 3"), "branch:10"),
        ((0, [0], "wind:Hill"), "Ridge"),
    ],
)
def test_bad_questions_are_refused(schedule, arguments, words):
    with pytest.raises(InputError, match=words):
        schedule.lookup(*arguments)


def test_the_promise_and_what_sets_the_reserve(schedule):
    assert "Each secure period" in promise(schedule)
    assert "1 not studied" in promise(schedule)
    sentences = " ".join(explain_binding(schedule, 0))
    assert "The loss of Unit 1 (bus 1) sets" in sentences
    assert "The loss of Load at bus 3 sets" in sentences
