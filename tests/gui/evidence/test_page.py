from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PySide6.QtCore import QDate, Qt

from engine import clock, plan
from engine.evidence.monte_carlo import monte_carlo
from engine.evidence.replay import replay_band
from engine.wind.band import History, Risk
from gui import theme
from gui.evidence.page import EvidencePage
from tests.builders import START, five_bus_study
from tests.gui.hands import drawn, show_page
from tests.gui.processes import live_children

PATIENCE_MS = 240_000


@cache
def study_with_history(step_hours=1.0):
    random, steps = np.random.default_rng(3), 24 * 70
    forecast_mw = 30 + 15 * np.sin(np.arange(steps)[:, None] / 9)
    actual_mw = (forecast_mw + random.normal(0, 4, (steps, 1))).clip(0, 60)
    load_mw = np.full(steps, 170.0)
    time = START - clock.duration(step_hours) * np.arange(steps, 0, -1)
    history = History(time, step_hours, forecast_mw, actual_mw, load_mw, load_mw)
    return five_bus_study(
        load_mw=[160, 200], wind_mw=[20, 40], history=history, risk=Risk("scenario", epsilon=0.15)
    )


@pytest.fixture
def page(session, qtbot, monkeypatch, tmp_path):
    monkeypatch.setenv("RESERVEDESK_CACHE", str(tmp_path / "cache"))
    return show_page(qtbot, EvidencePage(session))


def turn_to(page, name):
    check = next(each for each in page.checks if each.name == name)
    page.tabs.setCurrentWidget(check)
    return check


def run(check, qtbot):
    with qtbot.waitSignal(check.ended, timeout=PATIENCE_MS):
        qtbot.mouseClick(check.run_button, Qt.MouseButton.LeftButton)
    return check.result


def test_a_check_that_cannot_run_says_what_it_lacks(page, session):
    assert not page.all_button.isEnabled() and "Open a study" in page.checks[0].hint.advice.text()
    session.set_study(five_bus_study())
    assert [check.name for check in page.checks if check.run_button.isEnabled()] == ["Methods"]
    assert "Plan the study first" in turn_to(page, "Monte Carlo").hint.advice.text()
    assert "Add a history" in turn_to(page, "Backtest").hint.advice.text()
    assert not turn_to(page, "Backtest").days.isVisible()


def test_monte_carlo_sets_each_period_beside_epsilon_until_the_schedule_changes(page, session, qtbot):
    schedule = plan(study_with_history(), jobs=1)
    session.set_schedule(schedule)
    check = turn_to(page, "Monte Carlo")
    check.samples.setValue(500)
    run(check, qtbot)
    expected = monte_carlo(schedule, 500)
    assert f"{check.summary.finding.text()} {check.summary.rest.text()}" == expected.summary
    assert drawn(check.plot)["Violations"] == pytest.approx(100 * expected.rate)
    assert drawn(check.plot)["Risk ε = 15%"] == pytest.approx(15)
    assert check.table.texts()[0][3] == f"{expected.rate.max():.2%}"

    theme.apply(theme.DARK)
    assert check.plot.series[1].colour == theme.DARK.accent
    session.set_schedule(replace(schedule))
    assert "Stale" in check.notice.title.text() and page.tabs.tabText(0) == "Monte Carlo · stale"
    session.set_study(five_bus_study(name="Another"))
    assert check.schedule_name.text() == "On the schedule in force: Test grid"
    session.set_schedule(replace(schedule, study=session.study))
    assert check.result is None and check.hint.isVisible()


def test_the_replay_takes_its_options_and_reports_bad_ones(page, session, qtbot):
    session.set_study(study_with_history())
    check = turn_to(page, "Band replay")
    assert check.epsilon.share() == 0.15
    check.days.first.setDate(QDate(2024, 5, 20))
    check.days.last.setDate(QDate(2024, 5, 10))
    assert run(check, qtbot) is None and "Swap them" in check.notice.title.text()

    check.days.last.setDate(QDate(2024, 6, 2))
    qtbot.keyClick(check.band, Qt.Key.Key_Down)
    run(check, qtbot)
    expected = replay_band(study_with_history(), *check.days.days(), band="calibrated")
    assert drawn(check.by_month)["Missed"] == pytest.approx(
        [100 * part.miss_rate for part in expected.by_month]
    )
    qtbot.keyClick(check.month, Qt.Key.Key_End)
    assert np.isfinite(drawn(check.wind)["Missed"]).sum() == expected.missed[-48:].sum()
    assert check.state == "done"


def test_the_methods_are_drawn_by_period_and_by_iteration(page, session, qtbot):
    session.set_study(five_bus_study())
    check = turn_to(page, "Methods")
    result = run(check, qtbot)
    assert drawn(check.cost)["Total, split"] == pytest.approx(plan(session.study, jobs=1).cost)
    qtbot.keyClick(check.period, Qt.Key.Key_Home)
    trace = next(each for each in result.traces[0] if each.start == "zero")
    assert drawn(check.descent)["Total cost"] == pytest.approx(trace.cost, abs=0.01)
    assert drawn(check.dispatch)["Unit 2"] == pytest.approx(trace.dispatch_mw[:, 1])


def test_the_backtest_compares_approaches_in_total_and_by_day(page, session, qtbot):
    session.set_study(study_with_history(step_hours=12.0))
    check = turn_to(page, "Backtest")
    check.days.first.setDate(QDate(2024, 6, 1))
    result = run(check, qtbot)
    assert [approach.method for approach in result.approaches] == ["split", "iterative", "usual"]
    assert ["Cost", *(f"{result.total(each).cost:,.2f}" for each in result.approaches)] in check.table.texts()
    assert drawn(check.histogram)["Days"].sum() == 2
    qtbot.keyClick(check.day, Qt.Key.Key_Down)
    assert ["Periods", "2", "2", "2"] in check.table.texts()
    qtbot.keyClick(check.approach, Qt.Key.Key_End)
    below_mwh = [score.below_band_mwh for score in result.by_day(result.approaches[-1])]
    assert drawn(check.shortfall)["Below band"] == pytest.approx(below_mwh)


def test_the_price_of_risk_includes_the_risk_of_the_study(page, session, qtbot):
    session.set_study(study_with_history())
    check = turn_to(page, "Price of risk")
    result = run(check, qtbot)
    assert drawn(check.cost)["Calibrated"] == pytest.approx(
        [each.cost for each in result.curve("calibrated")]
    )
    [own] = [row for row in check.table.texts() if "this study" in row[-1]]
    assert own[:3] == ["Scenario", "15", f"{plan(session.study, jobs=1).cost.sum():,.2f}"]


def test_run_all_goes_on_to_the_next_check_and_escape_stops_it(page, session, qtbot):
    session.set_study(study_with_history())
    before, check = live_children(), turn_to(page, "Methods")
    with qtbot.waitSignal(check.job.progress, timeout=PATIENCE_MS):
        qtbot.mouseClick(page.all_button, Qt.MouseButton.LeftButton)
    assert [page.tabs.tabText(index).partition(" · ")[2] for index in range(4)] == [
        "",
        "done",
        "running",
        "waiting",
    ]
    assert check.bar.isVisible() and page.all_button.text() == "Cancel all"
    qtbot.keyClick(check.cancel_button, Qt.Key.Key_Escape)
    assert not any(each.job.running for each in page.checks) and page.tabs.tabText(3) == "Backtest"
    qtbot.waitUntil(lambda: live_children() <= before)
