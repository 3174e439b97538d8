"""From a trip to the log and the new schedule."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QApplication

from engine.formats.instruction_log import read_log
from gui.session import Session


def test_the_instruction_is_copied_and_recorded_word_for_word(page, operator, schedule):
    operator.enter("Alt+T", "unit 1")
    operator.enter("Alt+W", "17")
    operator.press("Ctrl+Shift+C,Ctrl+Return,Alt+L")
    text, answer = QApplication.clipboard().text(), schedule.lookup(0, [-3, 0], "unit:1")
    assert text.startswith("COVERED: ")
    assert (
        f"Unit 2 Mill A (bus 2): raise by {answer.move_mw[1]:.2f} MW to {answer.setpoint_mw[1]:.2f} MW"
        in text
    )
    assert "00:00–01:00, 3 Jun 2024 (UTC)" in text and "Wind at Ridge: 17.00 MW" in text
    assert [entry.instruction for entry in read_log(page.log.path).entries] == [text]
    assert page.log.isVisible() and text in page.log.text.toPlainText()


def test_a_log_that_cannot_be_written_says_so(page, operator, session, qtbot):
    page.log.path.mkdir(parents=True)
    with qtbot.waitSignal(session.failed) as failure:
        operator.press("Ctrl+Return")
    assert "NOT recorded" in failure.args[0]


def test_a_trip_that_is_only_tried_leaves_no_trace(page, operator):
    operator.enter("Alt+T", "unit 1")
    assert page.trip_banner.isVisible() and "second outage is not covered" in page.trip_banner.title.text()
    operator.press("Esc")
    assert page.verdict.state == "COVERED" and not page.trip_banner.isVisible()


def test_after_a_recorded_trip_nothing_else_is_covered_until_it_is_back(page, operator, qtbot):
    operator.press("Alt+Right")
    operator.enter("Alt+T", "unit 4")
    operator.press("Ctrl+Return")
    assert page.verdict.state == "COVERED"
    operator.enter("Alt+T", "branch 1")
    assert (
        page.verdict.state == "NOT COVERED" and "Unit 4 (bus 5) tripped earlier" in page.verdict.detail.text()
    )
    assert not page.instruction.log_entry().covered
    operator.press("Alt+Left")
    assert page.verdict.state == "COVERED"
    operator.press("Alt+Right,Alt+Right")
    assert page.verdict.state == "NOT COVERED"
    qtbot.mouseClick(page.trip_banner.back_button, Qt.MouseButton.LeftButton)
    assert page.verdict.state == "COVERED"


def test_the_trip_and_the_log_are_back_after_a_crash(page, operator, session, schedule, open_page):
    operator.press("Alt+Right")
    operator.enter("Alt+T", "unit 4")
    operator.press("Ctrl+Return")
    restarted = Session(QSettings(session.settings.fileName(), QSettings.Format.IniFormat), session.data_dir)
    restarted.set_schedule(schedule)
    again = open_page(restarted)
    again.tabs.setCurrentWidget(again.log)
    assert again.instruction.answer.outage == "unit:4" and again.trip_banner.back_button.isVisible()
    assert again.log.table.texts()[0][2].startswith("✓ Unit 4 (bus 5) tripped")


def test_one_key_replans_the_rest_of_the_day_and_keeps_the_earlier_schedule(
    page, operator, session, schedule, qtbot
):
    operator.press("Alt+Right")
    operator.enter("Alt+W", "28")
    operator.enter("Alt+T", "unit 4")
    operator.press("Ctrl+R")
    assert page.verdict.state == "COVERED" and "Replanning" in page.trip_banner.detail.text()
    session.cancel()
    assert page.trip_banner.replan_button.isVisible()

    with qtbot.waitSignal(session.schedule_changed, timeout=120_000):
        operator.press("Ctrl+R")
    assert session.earlier_schedule is schedule
    assert session.schedule.time.tolist() == schedule.time[1:].tolist()
    assert page.verdict.event_line.text() == "Nothing tripped, wind −2.0 MW"
    assert not any("Unit 4" in row[0] for row in page.units.table.texts())
    assert page.trip_banner.detail.text() == "From 01:00, without Unit 4 (bus 5)."

    # The units stand where the trip left them, so a move from the new dispatch is no order to give.
    text, setpoint_mw = page.instruction.text(), page.instruction.answer.setpoint_mw
    assert (
        page.verdict.action.text() == "Send every unit its setpoint" and " by " not in text.split("\n\n")[1]
    )
    assert text.count(": go to ") == 3 and f"Harbour (bus 1): go to {setpoint_mw[0]:.2f} MW" in text
    operator.press("Alt+Right")
    assert "go to" not in page.instruction.text()

    qtbot.mouseClick(page.trip_banner.earlier_button, Qt.MouseButton.LeftButton)
    assert session.schedule is schedule and page.instruction.answer.outage == "unit:4"
