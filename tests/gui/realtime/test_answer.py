import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from engine import plan
from engine.schedule.schedule import Schedule
from gui import theme
from tests.builders import five_bus_study, restriction
from tests.gui.realtime.conftest import Operator


def numbers(table, column):
    return [float(row[column].replace("−", "-").replace(",", "")) for row in table.texts()]


def test_with_no_schedule_it_says_what_to_do_and_then_answers_when_one_arrives(session, schedule, open_page):
    page = open_page(session)
    assert page.hint.isVisible() and not page.verdict.isVisible()
    session.set_schedule(schedule)
    assert not page.hint.isVisible()
    assert (page.verdict.state, page.verdict.action.text()) == ("COVERED", "No unit needs to move")
    assert {row[1] for row in page.units.table.texts()} == {"–"}
    assert page.entries.outage.field.hasFocus()


def test_the_keyboard_alone_gives_the_lookup_with_the_largest_move_first(page, operator, schedule):
    operator.press("Alt+Right")
    operator.enter("Alt+T", "harb")
    operator.enter("Alt+W", "26")
    operator.press("Down,Tab")
    operator.type("-2,5")

    answer = schedule.lookup(1, [-4, -2.5], "unit:1")
    order = np.argsort(-np.abs(answer.move_mw).round(4), kind="stable")
    table = page.units.table
    assert page.verdict.state == "COVERED"
    assert page.verdict.event_line.text() == "Unit 1 Harbour (bus 1) tripped, wind −6.5 MW"
    assert (page.units.vector.text(), page.units.why.text()) == (answer.vector, answer.why)
    assert numbers(table, 2) == pytest.approx(answer.move_mw[order], abs=0.0051)
    assert numbers(table, 3) == pytest.approx(answer.setpoint_mw[order], abs=0.0051)
    assert table.texts()[order.tolist().index(0)][0] == "▲ Lost: Unit 1 Harbour (bus 1)"
    worst_first = np.argsort(-answer.loading)
    assert numbers(page.network.table, 1) == pytest.approx(answer.flow_mw[worst_first], abs=0.051)

    operator.press("Alt+C")
    assert page.verdict.event_line.text() == "Nothing tripped, wind as forecast"


def test_outside_the_band_it_says_what_to_shed_or_spill(page, operator, schedule):
    operator.enter("Alt+W", "0")
    assert (page.verdict.state, page.entries.wind.readings[0].gauge.caption) == (
        "NOT COVERED",
        "✕ 15.0 below",
    )
    operator.enter("Alt+T", "unit 1")
    shed_mw = schedule.lookup(0, [-20, 0], "unit:1").shortfall_mw
    assert shed_mw > 1 and page.verdict.action.text() == f"Shed {shed_mw:.1f} MW of load"
    operator.press("Esc")
    operator.enter("Alt+W", "600")
    assert page.verdict.action.text().startswith("Spill")
    assert "Ridge can make only 0 to 60 MW" in page.verdict.detail.text()


def test_farms_inside_their_own_bands_can_leave_the_band_together(page, operator):
    operator.enter("Alt+W", "25")
    operator.press("Return")
    operator.type("15")
    wind = page.entries.wind
    assert [each.gauge.outside for each in wind.readings] == [False, False]
    assert (page.verdict.state, wind.total.caption) == ("NOT COVERED", "✕ 2.0 above")


def test_the_reading_of_a_lost_farm_does_not_count(page, operator):
    operator.enter("Alt+W", "0")
    operator.enter("Alt+T", "ridge")
    assert (page.verdict.state, page.entries.wind.readings[0].gauge.caption) == ("COVERED", "lost")
    assert not page.entries.wind.total.outside


def test_a_column_from_a_spreadsheet_fills_the_farms(page, operator):
    QApplication.clipboard().setText("22\r\n7\r\n")
    operator.press("Alt+W,Ctrl+V")
    assert page.instruction.deviations.wind_mw.tolist() == [2, -3]


@pytest.mark.parametrize(("key", "text"), [("Alt+T", "mill"), ("Alt+T", "nowhere"), ("Alt+W", "2o")])
def test_an_entry_that_is_not_clear_takes_the_last_answer_away(page, operator, key, text):
    QApplication.clipboard().setText("untouched")
    operator.enter(key, text)
    assert page.verdict.state == "NO ANSWER" and text in page.verdict.detail.text()
    assert page.units.table.texts() == page.network.table.texts() == []
    operator.press("Ctrl+Shift+C,Ctrl+Return")
    assert QApplication.clipboard().text() == "untouched" and not page.log.path.exists()
    operator.press("Esc")
    assert page.verdict.state == "COVERED"


def test_so_does_a_lookup_that_fails(page, operator, monkeypatch, qtbot):
    monkeypatch.setattr(Schedule, "lookup", lambda *_: 1 / 0)
    with qtbot.captureExceptions() as caught:
        operator.enter("Alt+W", "2")
    assert caught and page.verdict.state == "NO ANSWER" and page.units.table.texts() == []


def test_arrows_choose_among_several_matches(page, operator):
    operator.enter("Alt+T", "mill")
    operator.press("Down,Down")
    assert page.instruction.answer.outage == "unit:3"


def test_an_outage_that_was_not_studied_is_marked_and_not_covered(page, operator):
    operator.enter("Alt+T", "load 2")
    assert page.entries.outage.matches.currentIndex().data() == "Load at bus 2 · not studied"
    assert page.verdict.state == "NOT COVERED" and "not studied" in page.verdict.detail.text()


def test_an_insecure_period_shows_its_overload(session, open_page):
    schedule = plan(five_bus_study(rating_mw=30.0, wind_mw=[20, 20, 20]), jobs=1)
    worst = next(each for each in schedule.violations if each.outage and each.element.startswith("branch"))
    session.set_schedule(schedule)
    page = open_page(session)
    page.entries.period.step(worst.period)
    Operator(page).enter("Alt+T", worst.outage)
    Operator(page).enter("Alt+W", f"{20 + worst.wind_deviation_mw[0]:.3f}")
    assert "insecure" in page.entries.period.choice.currentText()
    assert page.verdict.state == "NOT COVERED" and page.network.table.texts()[0][0].startswith("✕")
    assert "Overloaded: Branch" in page.instruction.text()


def test_load_error_gets_a_row_and_a_unit_out_of_service_gets_none(session, open_page):
    study = five_bus_study(load_spread_mw=4.0, availability=(restriction("unit:4"),))
    session.set_schedule(plan(study, jobs=1))
    page = open_page(session)
    Operator(page).press("Alt+W,Down")
    Operator(page).type("163")
    assert page.verdict.state == "COVERED" and page.instruction.answer.deficit_mw == pytest.approx(
        3, abs=1e-3
    )
    assert len(page.units.table.texts()) == 3


def test_a_study_with_no_farms_answers_too(session, open_page):
    session.set_schedule(plan(five_bus_study(farms=[], wind_mw=None), jobs=1))
    page = open_page(session)
    Operator(page).enter("Alt+T", "unit 2")
    assert (page.verdict.state, page.verdict.event_line.text()) == ("COVERED", "Unit 2 (bus 2) tripped")


def test_not_covered_is_a_solid_block_in_both_themes(page, operator):
    def block_colour():
        return page.verdict.grab().toImage().pixelColor(12, 12).name()

    assert block_colour() == theme.LIGHT.good_fill
    operator.enter("Alt+W", "0")
    assert block_colour() == theme.LIGHT.alarm
    theme.apply(theme.DARK)
    assert block_colour() == theme.DARK.alarm
