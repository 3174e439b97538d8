"""Today's schedule answers until it ends, whatever is planned meanwhile."""

from dataclasses import replace

import pytest

from engine import clock
from tests.gui.hands import PATIENCE_MS, open_file, wait_until
from tests.gui.realtime.conftest import Operator


def hours_later(schedule, hours):
    forecast = schedule.study.forecast
    forecast = replace(forecast, time=forecast.time + clock.duration(hours))
    return replace(schedule, study=replace(schedule.study, forecast=forecast))


def tick(session):
    session.duty.timer.timeout.emit()


@pytest.fixture
def tomorrow(schedule):
    return hours_later(schedule, 24)


def test_planning_tomorrow_twice_leaves_today_on_duty_until_tomorrow_begins(
    set_clock, session, schedule, tomorrow, open_page
):
    set_clock(1.5)
    for each in (schedule, hours_later(schedule, 24), tomorrow):
        session.set_schedule(each)
    page = open_page(session)
    assert page.instruction.schedule is schedule and page.instruction.answer.period == 1
    set_clock(24.5)
    tick(session)
    assert page.instruction.schedule is tomorrow and page.instruction.answer.period == 0


def test_a_replan_is_of_today_goes_back_to_today_and_hands_over_to_tomorrow(
    set_clock, open_page, session, schedule, tomorrow, qtbot
):
    set_clock(1.5)
    session.set_schedule(schedule)
    session.set_schedule(tomorrow)
    operator = Operator(page := open_page(session))
    operator.enter("Alt+T", "unit 4")
    with qtbot.waitSignal(session.schedule_changed, timeout=PATIENCE_MS):
        operator.press("Ctrl+R")
    assert page.instruction.schedule.time.tolist() == schedule.time[1:].tolist()
    assert session.earlier_schedule is schedule
    set_clock(24.5)
    tick(session)
    assert session.schedule is page.instruction.schedule is tomorrow


def test_a_schedule_that_has_not_begun_says_so(set_clock, session, tomorrow, open_page):
    set_clock(1.5)
    session.set_schedule(tomorrow)
    note = open_page(session).entries.period.note
    assert note.isVisible() and "has not begun" in note.text()


def test_a_past_schedule_that_is_opened_on_purpose_answers(set_clock, session, schedule, tomorrow):
    set_clock(24.5)
    session.set_schedule(tomorrow)
    session.set_schedule(schedule)
    tick(session)
    assert session.schedule_on_duty is schedule


@pytest.mark.parametrize(("order", "restart_hours", "day"), [((0, 1), 2.5, 3), ((1, 0), 24.5, 4)])
def test_the_schedule_for_now_is_back_after_a_crash(
    set_clock, qtbot, new_window, tmp_path, schedule, tomorrow, order, restart_hours, day
):
    set_clock(1.5)
    crashed = new_window()
    for at in order:
        (schedule, tomorrow)[at].save(path := tmp_path / "day.h5")
        open_file(qtbot, crashed, path)
    set_clock(restart_hours)
    window = new_window()
    window.start(None)
    window.show_page(window.real_time)
    wait_until(qtbot, window, window.real_time.entries.period.follow.isChecked)
    assert f"{day} Jun" in window.real_time.instruction.period
    assert f"0{day} Jun 2024" in window.header.context.text()


def test_a_kept_schedule_for_now_that_has_gone_is_reported(
    set_clock, qtbot, new_window, tmp_path, schedule, tomorrow
):
    set_clock(1.5)
    crashed = new_window()
    for each in (schedule, tomorrow):
        each.save(path := tmp_path / "day.h5")
        open_file(qtbot, crashed, path)
    crashed.session.duty.path_for_now().unlink()
    window = new_window()
    window.start(None)
    qtbot.waitUntil(window.error_banner.isVisible, timeout=PATIENCE_MS)
    assert "Today's schedule" in window.error_banner.title.text()
    assert window.session.schedule_on_duty is window.session.schedule
