from dataclasses import replace

import pytest

from engine import InputError, plan
from engine.study.conditions import check_topology, period_conditions
from engine.study.elements import studied_outages
from tests.builders import five_bus_study, restriction, with_rows


def test_every_branch_unit_and_load_is_studied():
    study = five_bus_study()
    kinds = [name.split(":")[0] for name in studied_outages(study, period_conditions(study, 0))]
    assert [kinds.count(kind) for kind in ("branch", "unit", "load", "wind")] == [6, 4, 4, 0]


def test_rate_b_counts_only_if_it_is_at_least_rate_a():
    study = five_bus_study()
    rates = {"rate_a_mw": [100, 100, 100, 0, 0, 100], "rate_b_mw": [0, 90, 110, 0, 50, 100]}
    conditions = period_conditions(replace(study, network=with_rows(study.network, "branches", **rates)), 0)
    assert conditions.outage_limit_mw.tolist() == [100, 100, 110, float("inf"), 50, 100]


def test_dead_buses_are_dropped_with_a_warning():
    study = five_bus_study(availability=(restriction("branch:6"), restriction("unit:4")))
    (warning,) = check_topology(study)
    assert "Dead buses are left out from 00:00: 5." in warning
    assert plan(study).dispatch_mw.sum(axis=1) == pytest.approx([140, 150, 160])


def test_several_live_parts_are_named():
    with pytest.raises(InputError, match=r"2 live parts from 01:00, with buses \(1, 2, 3 and 4\) and \(5\)"):
        check_topology(five_bus_study(availability=(restriction("branch:6", 1),)))


def test_a_farms_cap_cuts_its_forecast_and_its_band():
    schedule = plan(five_bus_study(availability=(restriction("wind:Ridge", max_mw=25),)))
    assert schedule.wind_high_mw[:, 0].tolist() == [25, 25, 25]
    assert schedule.wind_low_mw[:, 0].tolist() == [10, 20, 25]
    assert schedule.dispatch_mw.sum(axis=1) == pytest.approx([140, 155, 175])
