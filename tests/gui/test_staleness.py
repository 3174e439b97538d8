from dataclasses import replace
from hashlib import sha256

import pytest

from engine import clock, plan
from engine.planning.replan import replan_after_trip
from gui.staleness import find_staleness, same_study
from tests.builders import START, five_bus_study, restriction, with_offers


@pytest.fixture(autouse=True)
def _during_the_last_period(monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: START + clock.duration(2.9))


def labels(*args):
    return [each.label for each in find_staleness(*args)]


def test_inputs_that_were_read_again_unchanged_are_fresh():
    assert labels(five_bus_study(), five_bus_study()) == []


@pytest.mark.parametrize(
    "draft",
    [
        five_bus_study(rating_mw=119),
        five_bus_study(wind_mw=[20, 30, 41]),
        five_bus_study(method="iterative"),
        with_offers(five_bus_study(), initial_mw=[50, 50, 20, 20]),
        five_bus_study(availability=(restriction("unit:2"),)),
        with_offers(five_bus_study(), agc=[True, True, False, True]),
    ],
)
def test_any_edit_makes_it_stale(draft):
    assert labels(five_bus_study(), draft) == ["inputs changed"]


def test_an_edit_that_breaks_the_study_makes_it_stale():
    assert labels(five_bus_study(), None, True) == ["inputs changed"]


def test_another_study_on_the_inputs_page_does_not():
    assert labels(five_bus_study(), five_bus_study(rating_mw=50, name="Elsewhere")) == []


def test_a_study_saved_under_another_name_is_the_same_but_its_next_day_is_not():
    planned = five_bus_study(path="/north/../north/a.toml")
    tomorrow = replace(planned.forecast, time=planned.forecast.time + clock.duration(24))
    assert same_study(planned, five_bus_study(path="/south/b.toml"))
    assert same_study(planned, five_bus_study(path="/north/a.toml", name="Renamed"))
    assert not same_study(planned, five_bus_study(path="/south/b.toml", forecast=tomorrow))


@pytest.mark.parametrize("period", [0, 1])
def test_a_replan_is_fresh_once_the_inputs_have_the_trip(period):
    replanned = replan_after_trip(plan(five_bus_study(), jobs=1), period, "unit:2").study
    assert labels(replanned, five_bus_study(availability=replanned.availability)) == []
    assert labels(replanned, five_bus_study(availability=replanned.availability, rating_mw=119))


def test_a_trip_that_the_inputs_have_lost_is_named():
    replanned = five_bus_study(availability=(restriction("unit:2", first=1),))
    assert "Unit 2 (bus 2)" in find_staleness(replanned, five_bus_study())[0].reason


def test_a_file_that_changed_on_disk_is_named(tmp_path):
    forecast = tmp_path / "forecast.csv"
    forecast.write_bytes(b"morning")
    study = five_bus_study(sources={str(forecast): sha256(b"morning").hexdigest()})
    assert labels(study, None) == []
    forecast.write_bytes(b"noon")
    assert "forecast.csv" in find_staleness(study, None)[0].reason


def test_the_day_is_past_when_its_last_period_ends(monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: START + clock.duration(3))
    assert labels(five_bus_study(), None) == ["day is past"]
