"""The verifier catches a plan that has been spoiled, and measures what the lookup would give."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import plan
from engine.study.conditions import period_conditions
from engine.verify.verifier import verify_plans
from tests.builders import five_bus_study, with_offers
from tests.optimise.full_problem import cases_of, corners, surplus_terms
from tests.optimise.random_grids import random_study


@pytest.fixture(scope="module", params=["split", "iterative"])
def schedule(request):
    planned = plan(five_bus_study(60), request.param)
    assert planned.secure.all()
    return planned


def found_in(schedule, study=None, **changes):
    """The violations once the last period's plan has been changed."""
    plans = (*schedule.plans[:-1], replace(schedule.plans[-1], **changes))
    verdict = verify_plans(study or schedule.study, schedule.estimate.band, plans)
    assert not verdict.secure[-1]
    assert verdict.secure[:-1].all() or study
    return {(each.outage, each.element) for each in verdict.violations}


def test_a_dispatch_that_does_not_balance(schedule):
    assert (None, "balance") in found_in(schedule, dispatch_mw=schedule.dispatch_mw[-1] + [0.02, 0, 0, 0])


def test_a_balanced_dispatch_that_overloads_a_branch(schedule):
    found = found_in(schedule, dispatch_mw=schedule.dispatch_mw[-1] + [8, 0, -8, 0])
    assert any(element.startswith("branch") for _, element in found)


@pytest.mark.parametrize("direction", ["up", "down"])
def test_too_little_reserve(schedule, direction):
    name = f"reserve_{direction}_mw"
    held_mw = getattr(schedule, name)[-1].copy()
    held_mw[held_mw.argmax()] -= 0.02
    assert {element for _, element in found_in(schedule, **{name: held_mw})} == {f"reserve_{direction}"}


def test_reserve_that_a_unit_cannot_deliver(schedule):
    assert found_in(schedule, reserve_up_mw=schedule.reserve_up_mw[-1] + 200) == {(None, "reserve_up")}
    assert (None, "reserve_up") in found_in(schedule, with_offers(schedule.study, agc=False))


@pytest.mark.parametrize(
    "spoil", [lambda row: row * 0.9, lambda row: np.roll(row, 1)], ids=["short", "misplaced"]
)
def test_a_spoiled_vector_is_blamed_on_its_outage(schedule, spoil):
    vectors = schedule.plans[-1].vectors
    up = vectors.up.copy()
    up[vectors.row_of["unit:1"]] = spoil(up[vectors.row_of["unit:1"]])
    assert {outage for outage, _ in found_in(schedule, vectors=replace(vectors, up=up))} == {"unit:1"}


def test_numbers_that_are_not_numbers(schedule):
    vectors = schedule.plans[-1].vectors
    assert (None, "balance") in found_in(schedule, vectors=replace(vectors, down=vectors.down * np.nan))


def test_a_ramp_that_is_too_steep(schedule):
    assert found_in(schedule, with_offers(schedule.study, ramp_mw_per_h=1)) == {(None, "ramp")}


def test_a_wider_band_than_was_planned_for(schedule):
    band = schedule.estimate.band
    wider = replace(band, wind_low_mw=band.wind_low_mw - 1, total_low_mw=band.total_low_mw - 1)
    assert not verify_plans(schedule.study, wider, schedule.plans).secure.any()


@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), method=st.sampled_from(["split", "iterative"]))
def test_worst_loadings_are_those_at_the_corners_and_kinks(seed, method):
    schedule = plan(random_study(seed, 2), method)
    study, now = schedule.study, period_conditions(schedule.study, 0)
    short = {each.outage for each in schedule.violations if not each.element.startswith("branch")}
    for case, loading in zip(cases_of(study, now), schedule.verdict.worst_loading[0], strict=True):
        if not short & {None, case.name}:
            normal, offset = surplus_terms(case, now)
            kink_mw = schedule.dispatch_mw[0] @ ~case.units * (method == "iterative")
            points = corners(schedule.estimate.band, 0, now, normal, kink_mw - offset)
            answers = [schedule.lookup(0, point[:-1], case.name, point[-1]) for point in points]
            assert loading == pytest.approx(max(each.loading.max() for each in answers), abs=2e-4)
