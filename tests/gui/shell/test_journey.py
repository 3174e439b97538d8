"""The main job from end to end, in the real window with real workers."""

import numpy as np
from PySide6.QtCore import Qt

from engine import load_schedule
from engine.schedule.results import PeriodPlan
from gui.widgets.text import number
from tests.gui.hands import (
    choose_file,
    click,
    column,
    menu_item,
    open_file,
    plan_day,
    short_example,
    wait_until,
)
from tests.gui.processes import is_alive, live_children


def plan_until_first_period(qtbot, window, then):
    """Do `then` as the first period arrives; gives the workers that were running."""
    workers, others = [], live_children()

    def heard(progress):
        if isinstance(progress.result, PeriodPlan) and not workers:
            workers.extend(live_children() - others)
            then()

    window.session.progress.connect(heard)
    click(qtbot, window.header.plan_button)
    wait_until(qtbot, window, lambda: workers)
    window.session.progress.disconnect(heard)
    return workers


def look_up(qtbot, window, tripped, deviation_mw):
    """The setpoints that the Real time page shows."""
    menu_item(window, "Real time").trigger()
    entries, table = window.real_time.entries, window.real_time.units.table
    click(qtbot, entries.clear_button)
    qtbot.keyClicks(entries.outage.field, tripped)
    qtbot.keyClick(entries.outage.field, Qt.Key.Key_Return)
    qtbot.keyClicks(entries.wind.readings[0].deviation, deviation_mw)
    return column(table, "Setpoint")


def test_open_plan_cancel_plan_look_up_export_reopen_and_close_during_a_run(qtbot, window, tmp_path):
    session, page = window.session, window.schedule_page
    open_file(qtbot, window, short_example(tmp_path / "study", periods=6))
    assert "not planned" in window.header.context.text()

    workers = plan_until_first_period(qtbot, window, lambda: click(qtbot, window.status.cancel_button))
    qtbot.waitUntil(lambda: not any(map(is_alive, workers)) and page.hint.isVisible())
    assert (session.busy, session.schedule) == (False, None)
    assert "cancelled" in window.status.currentMessage()

    schedule = plan_day(qtbot, window)
    assert page.summary.total_cost.value.text() == number(schedule.cost.sum(), ",.0f")
    assert "6 of 6" in page.summary.secure.value.text()

    setpoints = look_up(qtbot, window, "unit 2", "-3")
    answer = schedule.lookup(0, [-3.0], "unit:2")
    assert window.real_time.verdict.state == "COVERED"
    assert sorted(setpoints) == sorted(number(mw, ",.2f") for mw in answer.setpoint_mw)

    exported = tmp_path / "day.h5"
    choose_file(qtbot, window, "HDF5", exported)
    wait_until(qtbot, window, lambda: not window.documents.exporting)
    np.testing.assert_array_equal(load_schedule(exported).dispatch_mw, schedule.dispatch_mw)

    open_file(qtbot, window, exported)
    assert session.earlier_schedule is schedule
    assert look_up(qtbot, window, "unit 2", "-3") == setpoints

    workers = plan_until_first_period(qtbot, window, window.close)
    assert not window.isVisible()
    qtbot.waitUntil(lambda: not any(map(is_alive, workers)))
    assert not session.busy
