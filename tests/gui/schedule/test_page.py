from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from engine.progress import Progress
from gui.schedule.page import SchedulePage
from gui.widgets.text import number
from tests.gui.hands import PATIENCE_MS, click, column, drawn, show_page
from tests.gui.schedules import secure_schedule, windy_schedule


@pytest.fixture
def page(qtbot, session):
    return show_page(qtbot, SchedulePage(session))


@pytest.fixture
def settle(qtbot, page):
    return lambda: qtbot.waitUntil(lambda: not page.drawing.running)


@pytest.fixture
def show(session, settle):
    def put_in_force(schedule):
        session.set_schedule(schedule)
        settle()

    return put_in_force


def choose(qtbot, page, period):
    strip = page.views.strip
    qtbot.mouseClick(strip, Qt.MouseButton.LeftButton, pos=strip.cell(period).center().toPoint())


def test_the_page_says_what_to_do_until_there_is_a_schedule(page, show):
    assert page.hint.isVisible() and not page.summary.isVisible()
    show(secure_schedule())
    assert page.summary.isVisible() and not page.hint.isVisible()
    assert not page.trouble_banner.isVisible()
    assert page.summary.promise.text().startswith("Each secure period survives")


def test_the_stacks_add_up_to_the_load_the_reserves_and_the_cost(page, show):
    show(schedule := secure_schedule())
    plots = page.views.plots
    dispatch = drawn(plots.dispatch)
    assert dispatch.pop("Load") == pytest.approx([160, 180, 200])
    assert sum(dispatch.values()) == pytest.approx([160, 180, 200], abs=0.01)
    reserves = np.array([series.y for series in plots.reserves.series])
    assert reserves.clip(min=0).sum(axis=0) == pytest.approx(schedule.reserve_up_mw.sum(axis=1), abs=0.01)
    assert reserves.clip(max=0).sum(axis=0) == pytest.approx(-schedule.reserve_down_mw.sum(axis=1), abs=0.01)
    assert sum(drawn(plots.cost).values()) == pytest.approx(schedule.cost)
    assert plots.wind.describe(1.5) == {"Band": ["20.0 to 40.0"], "Forecast": ["30.0"]}


def test_a_search_plots_one_unit_alone(qtbot, page, show, settle):
    show(schedule := secure_schedule())
    qtbot.keyClicks(page.views.unit_search, "bus 5")
    settle()
    assert drawn(page.views.plots.dispatch) == {"Unit 4": pytest.approx(schedule.dispatch_mw[:, 3])}


def test_the_plots_share_one_time_axis_that_keeps_the_chosen_period_in_view(qtbot, page, show):
    show(secure_schedule())
    plots = page.views.plots
    plots.wind.item.setXRange(0, 1, padding=0)
    qtbot.keyClick(page.views.strip, Qt.Key.Key_End)
    for plot in (plots.dispatch, plots.wind, plots.reserves, plots.cost):
        assert plot.item.viewRange()[0] == pytest.approx([2, 3])


def test_a_period_shows_its_units_what_binds_and_its_outages_worst_first(qtbot, page, show):
    show(schedule := secure_schedule())
    choose(qtbot, page, 2)
    assert page.panel.title.text().startswith("02:00–03:00")
    assert set(column(page.views.units, "Dispatch")) == {number(mw) for mw in schedule.dispatch_mw[2]}
    assert "of up reserve" in page.panel.explanation.toPlainText()
    *studied, skipped, _farm = page.panel.outages.texts()
    loadings = [float(row[-1].rstrip("%")) for row in studied]
    assert loadings == sorted(loadings, reverse=True)
    assert skipped[0] == "○ Not studied: Load at bus 2"

    outage = schedule.verdict.cases[np.nanargmax(schedule.verdict.worst_loading[2])]
    answers = [schedule.lookup(2, [mw], None if outage == "intact" else outage) for mw in (-10, 0, 10)]
    assert loadings[0] == pytest.approx(100 * max(each.loading.max() for each in answers), abs=0.06)


def test_an_outage_leads_to_its_vectors(qtbot, page, show):
    show(schedule := secure_schedule())
    qtbot.keyClicks(page.panel.outage_search, "unit 1")
    page.panel.outages.selectRow(0)
    qtbot.keyClick(page.panel.outages, Qt.Key.Key_Return)
    assert page.panel.vectors.isVisible()
    assert page.panel.case.currentText() == "Loss of Unit 1 (bus 1)"
    replaced_mw = sum(map(float, column(page.panel.vectors, "Replaces")))
    assert replaced_mw == pytest.approx(schedule.dispatch_mw[0, 0], abs=0.2)


def test_insecure_periods_are_announced_chosen_and_explained(qtbot, page, show):
    show(windy_schedule())
    assert page.trouble_banner.title.text() == "Insecure in 2 periods: 01:00 and 03:00."
    assert page.summary.secure.value.text() == "✕ 2 of 4"
    assert (page.period, page.panel.badge.text()) == (1, "✕ Insecure")
    assert "overloaded by 20.00 MW" in page.panel.explanation.toPlainText()
    *broken, sound = column(page.panel.outages, "Outage")[:3]
    assert broken == [f"✕ Insecure: Branch {row} (1–2)" for row in (1, 2)] and sound.startswith("✓")
    click(qtbot, page.next_trouble_button)
    assert page.period == 3


def test_applying_the_caps_makes_the_day_secure(qtbot, page, session, show, settle):
    show(windy_schedule())
    session.set_study(windy_schedule().study)
    with qtbot.waitSignal(session.schedule_changed, timeout=PATIENCE_MS):
        with qtbot.waitSignal(session.cap_requested) as for_the_inputs:
            click(qtbot, page.caps_button)
        assert session.schedule is windy_schedule()
    assert [row.element for row in for_the_inputs.args[0]] == ["wind:Ridge"] * 2
    settle()
    assert session.schedule.secure.all() and not page.trouble_banner.isVisible()
    assert drawn(page.views.plots.wind)["Planned, with caps"] == pytest.approx([20, 50, 30, 50], abs=1)


def test_a_failed_period_is_not_called_insecure(page, show):
    schedule = windy_schedule()
    plans = (*schedule.plans[:3], replace(schedule.plans[3], failed=True))
    show(replace(schedule, plans=plans))
    assert column(page.views.periods, "State") == ["✓ secure", "✕ insecure", "✓ secure", "▲ failed"]
    assert "No solver gave a plan in 1 period: 03:00" in page.trouble_banner.title.text()


def test_periods_fill_in_unverified_and_the_old_schedule_stays_at_hand(qtbot, page, session, show, settle):
    show(windy_schedule())
    session.study_in_planning = (schedule := secure_schedule()).study
    session.busy_changed.emit(True)
    for piece in (schedule.estimate, schedule.plans[1]):
        session.progress.emit(Progress("Planning periods", 1, 3, piece))
    qtbot.waitUntil(lambda: page.summary.secure.value.text() == "1 of 3")
    settle()
    assert column(page.views.periods, "State") == ["○ waiting", "○ not verified yet", "○ waiting"]
    assert np.isnan(drawn(page.views.plots.cost)["Generation"]).tolist() == [True, False, True]
    click(qtbot, page.peek_button)
    assert page.summary.secure.value.text() == "✕ 2 of 4"


def test_a_schedule_that_arrives_while_another_is_being_drawn_replaces_all_of_it(qtbot, page, session, show):
    session.set_schedule(windy_schedule())
    qtbot.waitUntil(lambda: page.panel.badge.text() == "✕ Insecure")
    show(schedule := secure_schedule())
    assert page.panel.badge.text() == "✓ Secure"
    assert column(page.views.periods, "State") == ["✓ secure"] * 3
    assert sum(drawn(page.views.plots.cost).values()) == pytest.approx(schedule.cost)


def test_a_period_that_is_chosen_while_planning_stays_chosen(qtbot, page, session, show, settle):
    session.study_in_planning = secure_schedule().study
    session.busy_changed.emit(True)
    qtbot.waitUntil(page.summary.isVisible)
    settle()
    choose(qtbot, page, 2)
    session.busy_changed.emit(False)
    show(secure_schedule())
    assert page.panel.title.text().startswith("02:00")
