"""Costs against a separate implementation. `tests/benchmarks/reference.py` runs the large studies in full."""

import csv
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from engine import load_schedule, load_study, plan
from tests.optimise.full_problem import assert_lookups_hold

SMALL = ["ieee30-insecure", "ieee30-ramps", "ieee30-shifter", "rts24", "epri39", "epri39-signed"]
MIDDLE = ["pegase89", "ieee118", "ieee118-lines"]


def expected_costs(folder):
    """By period; None where no secure plan exists."""
    with (folder / "expected.csv").open() as file:
        return {
            int(row["period"]): float(row["cost"]) if row["secure"] == "yes" else None
            for row in csv.DictReader(file)
        }


@cache
def planned(folder, method, solver):
    """Several tests look at the same plan."""
    return plan(load_study(folder / "study.toml"), method, solver)


def assert_matches(schedule, expected):
    for period, cost in expected.items():
        assert schedule.secure[period] == (cost is not None)
        assert cost is None or schedule.cost[period] == pytest.approx(cost, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "solver"),
    [(name, solver) for name in ("ieee30", "ieee30-agc") for solver in ("clarabel", "ecos", "scs")]
    + [(name, "clarabel") for name in SMALL + MIDDLE],
)
def test_costs(shared, name, solver):
    pytest.importorskip(solver)
    folder = shared / "studies" / name
    schedule = planned(folder, "split", solver)
    assert_matches(schedule, expected_costs(folder))
    assert not [warning for warning in schedule.warnings if "no reliable answer" in warning]


def test_one_period_of_goc500(shared):
    folder = shared / "studies" / "goc500"
    study = load_study(folder / "study.toml")
    assert_matches(
        plan(replace(study, forecast=study.forecast.take(slice(19, 20)))), {0: expected_costs(folder)[19]}
    )


def test_iterative_costs_hardly_more_than_split(shared):
    folder = shared / "studies" / "ieee30"
    split, iterative = (planned(folder, method, "clarabel") for method in ("split", "iterative"))
    assert np.max(iterative.cost / split.cost) <= 1.0005


@pytest.mark.parametrize("method", ["split", "iterative"])
def test_every_case_holds_from_a_reloaded_file(shared, tmp_path, method):
    planned(shared / "studies" / "ieee30", method, "clarabel").save(tmp_path / "day.h5")
    schedule = load_schedule(tmp_path / "day.h5")
    assert [assert_lookups_hold(schedule, period) for period in range(24)] == [68] * 24


def test_skipping_the_named_outages_makes_the_insecure_study_secure(shared):
    schedule = planned(shared / "studies" / "ieee30-insecure", "split", "clarabel")
    study, named = schedule.study, tuple({each.outage for each in schedule.violations})
    assert named
    assert plan(replace(study, security=replace(study.security, skip=named))).secure.all()
