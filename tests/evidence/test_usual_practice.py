import numpy as np
import pytest

from engine.evidence.usual_practice import plan_as_usual
from tests.builders import five_bus_study, with_offers


def test_reserve_covers_the_largest_unit_and_load_and_a_share_of_the_wind():
    schedule = plan_as_usual(five_bus_study(500.0), 0.2)
    forecast, up_mw = schedule.study.forecast, schedule.reserve_up_mw
    for_wind_mw = 0.2 * forecast.wind_mw[:, 0]
    spare_mw = up_mw.sum(axis=1, keepdims=True) - up_mw - schedule.dispatch_mw
    assert spare_mw.min(axis=1) == pytest.approx(for_wind_mw)
    assert schedule.reserve_down_mw.sum(axis=1) == pytest.approx(forecast.load_mw * 60 / 180 + for_wind_mw)
    assert schedule.secure.all()


def test_reserve_is_shared_pro_rata_among_the_units_that_may_hold_it():
    study = with_offers(five_bus_study(500.0), agc=[True, True, True, False], max_up_mw=[999, 999, 70, 999])
    plan = plan_as_usual(study, 0.2).plans[0]
    room_mw = (
        np.minimum(study.network.units.max_mw - plan.dispatch_mw, study.offers.max_up_mw) * study.offers.agc
    )
    assert plan.reserve_up_mw / plan.reserve_up_mw.sum() == pytest.approx(room_mw / room_mw.sum())
    prices = study.offers.up_price, study.offers.down_price
    assert plan.reserve_cost == pytest.approx(
        prices[0] @ plan.reserve_up_mw + prices[1] @ plan.reserve_down_mw
    )


def test_the_verifier_finds_what_ignoring_the_network_costs():
    schedule = plan_as_usual(five_bus_study(60.0), 0.2)
    assert not schedule.secure.all()
    assert all(each.element.startswith("branch:") for each in schedule.violations)
    assert all(schedule.lookup(period).loading.max() <= 1.0001 for period in range(3))


def test_without_agc_units_all_reserve_is_missing():
    schedule = plan_as_usual(with_offers(five_bus_study(500.0), agc=False), 0.2)
    assert not schedule.reserve_up_mw.any()
    assert not schedule.secure.any()
