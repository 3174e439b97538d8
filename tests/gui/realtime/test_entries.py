from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import clock, plan
from gui.realtime.catalogue import Catalogue
from gui.realtime.reading import parse_mw
from tests.builders import five_bus_study, make_study
from tests.grid.test_layout import mesh
from tests.gui.realtime.conftest import Operator

CATALOGUE = Catalogue(make_study(mesh(6, 5)))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("−6", -6),
        (" +6,5 MW", 6.5),
        ("0,125", 0.125),
        ("1,200.5", 1200.5),
        (".5", 0.5),
        ("7.", 7),
        ("-", None),
    ],
)
def test_numbers_are_read_as_operators_type_them(text, value):
    assert parse_mw(text) == value


@pytest.mark.parametrize("text", ["1,200", "1.200,5", "nan", "inf", "1e3", "1 2", "--6", "9" * 12, "6 kW"])
def test_what_could_be_misread_is_refused(text):
    with pytest.raises(ValueError, match="“"):
        parse_mw(text)


@given(st.sampled_from(list(CATALOGUE.label)))
def test_every_element_is_found_by_its_name_and_by_its_label(name):
    for text in (name, name.replace(":", " ").upper(), CATALOGUE.label[name]):
        matches = CATALOGUE.search(text)
        assert matches.certain and matches.names[0] == name


def test_a_line_is_found_by_its_ends_in_either_order():
    for text in ("14-20", "line 20 14"):
        assert CATALOGUE.label[CATALOGUE.search(text).names[0]].endswith("(14–20)")


def test_the_start_of_a_number_is_never_taken_for_the_number():
    matches = CATALOGUE.search("branch 49 3")
    assert matches.names == ["branch:49"] and not matches.certain
    assert CATALOGUE.search("branch 49 30").certain


def test_the_period_follows_the_clock_and_a_measured_wind_stays_as_measured(
    set_clock, session, schedule, open_page, qtbot
):
    set_clock(1.5)
    session.set_schedule(schedule)
    page = open_page(session)
    Operator(page).enter("Alt+W", "34")
    assert (page.instruction.answer.period, page.instruction.deviations.wind_mw[0]) == (1, 4)
    set_clock(2)
    qtbot.waitUntil(lambda: page.instruction.answer.period == 2)
    assert page.instruction.deviations.wind_mw[0] == -6
    set_clock(3)
    qtbot.waitUntil(lambda: page.verdict.state == "NO ANSWER")
    assert "has ended" in page.verdict.detail.text()


def test_the_clock_tells_the_repeated_hour_of_a_long_day_apart(session, open_page, monkeypatch):
    study = five_bus_study(timezone="Europe/Berlin")
    time = np.datetime64("2024-10-26T23:00:00") + 3600 * np.arange(3)
    monkeypatch.setattr(clock, "now", lambda: time[2] + clock.duration(0.5))
    session.set_schedule(plan(replace(study, forecast=replace(study.forecast, time=time)), jobs=1))
    page = open_page(session)
    assert "Period 02:00 CET–03:00, 27 Oct" in page.instruction.text()
    Operator(page).press("Alt+Left")
    assert "Period 02:00 CEST–02:00 CET, 27 Oct" in page.instruction.text()


def test_a_period_set_by_hand_is_flagged_and_outlasts_a_new_schedule(set_clock, session, schedule, open_page):
    set_clock(1.5)
    session.set_schedule(schedule)
    page = open_page(session)
    Operator(page).press("Alt+Left")
    assert "Set by hand" in page.entries.period.note.text()
    session.set_schedule(replace(schedule))
    assert page.instruction.answer.period == 0
    Operator(page).press("Alt+K")
    assert page.instruction.answer.period == 1 and not page.entries.period.note.isVisible()


def test_a_schedule_that_arrives_in_the_middle_of_an_entry_does_not_disturb_it(
    page, operator, session, schedule
):
    operator.enter("Alt+T", "mill")
    session.set_schedule(replace(schedule))
    operator.type(" 3")
    session.set_schedule(replace(schedule))
    assert page.instruction.answer.outage == "unit:3" and page.instruction.schedule is session.schedule
