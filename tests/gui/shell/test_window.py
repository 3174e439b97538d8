from collections import Counter

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent, QShortcut
from PySide6.QtWidgets import QApplication, QTextBrowser

from engine import clock, load_study, plan
from tests.gui.hands import PATIENCE_MS, choose_file, click, menu_item, open_file, short_example, wait_until
from tests.gui.schedules import secure_schedule, windy_schedule


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(window, kind(QPointF(5, 5), *how))


@pytest.mark.parametrize(
    ("item", "name", "start"),
    [("Excel", "day.xlsx", b"PK"), ("CSV", "day.csv", b""), ("PDF", "day.pdf", b"%PDF")],
)
def test_an_export_gets_its_suffix_and_closing_waits_for_it(qtbot, window, tmp_path, item, name, start):
    assert not menu_item(window, item).isEnabled()
    window.session.set_schedule(secure_schedule())
    choose_file(qtbot, window, item, tmp_path / "day")
    assert not window.close()
    wait_until(qtbot, window, window.isHidden)
    written = (tmp_path / name).read_bytes()
    assert written.startswith(start) and len(written) > 200


def test_a_dropped_schedule_brings_its_study_and_goes_stale_with_it(qtbot, window, tmp_path, monkeypatch):
    study = load_study(path := short_example(tmp_path / "study", periods=2))
    monkeypatch.setattr(clock, "now", lambda: study.forecast.time[1])
    plan(study, jobs=1).save(tmp_path / "day.h5")
    session, badge = window.session, window.header.stale_badge
    drop(window, tmp_path / "day.h5")
    wait_until(qtbot, window, lambda: session.study)
    with qtbot.waitSignal(session.staleness_found) as found:
        badge.timer.timeout.emit()
    assert (found.args, window.inputs.path, window.schedule_page.period) == ([False], path, 1)

    window.inputs.editor.set({("risk", "epsilon"): 0.05})
    wait_until(qtbot, window, badge.isVisible)
    assert badge.text() == "▲ Stale: inputs changed" and window.isWindowModified()
    window.inputs.editor.undo()
    wait_until(qtbot, window, badge.isHidden)

    menu_item(window, "New study").trigger()
    wait_until(qtbot, window, lambda: session.study is None)
    with qtbot.waitSignal(session.staleness_found, timeout=PATIENCE_MS) as found:
        badge.timer.timeout.emit()
    assert found.args == [False]

    monkeypatch.setattr(clock, "now", lambda: study.forecast.time[1] + clock.duration(1))
    badge.timer.timeout.emit()
    wait_until(qtbot, window, badge.isVisible)
    assert badge.text() == "▲ Stale: day is past"


def test_a_cap_reaches_the_availability_table_and_its_schedule_is_not_stale(
    qtbot, window, tmp_path, monkeypatch
):
    path = short_example(tmp_path / "study", periods=2, first=17)
    path.write_text(path.read_text(encoding="utf-8") + "[security]\nrating_scale = 0.9\n", encoding="utf-8")
    session, insecure = window.session, plan(load_study(path), jobs=1)
    monkeypatch.setattr(clock, "now", lambda: insecure.time[0])
    open_file(qtbot, window, path)
    session.set_schedule(insecure)
    menu_item(window, "Schedule").trigger()
    click(qtbot, window.schedule_page.caps_button)
    wait_until(qtbot, window, lambda: session.schedule is not insecure and not session.study_expected)
    assert session.schedule.secure.all() and window.isWindowModified()
    assert session.study.availability == session.schedule.study.availability != ()
    with qtbot.waitSignal(session.staleness_found, timeout=PATIENCE_MS) as found:
        window.header.stale_badge.timer.timeout.emit()
    assert found.args == [False]


def test_the_header_names_the_study_that_the_page_is_about(qtbot, window, tmp_path):
    session = window.session
    session.set_schedule(windy_schedule())
    open_file(qtbot, window, short_example(tmp_path / "study"))
    assert window.header.name.text().startswith("IEEE 30") and "not planned" in window.header.context.text()
    menu_item(window, "Real time").trigger()
    assert window.header.name.text() == "Test grid"
    assert window.header.context.text().startswith("Mon 03 Jun 2024, 00:00–04:00  ·  UTC  ·  planned")

    menu_item(window, "Schedule").trigger()
    session.study_in_planning = session.study
    session.busy_changed.emit(True)
    qtbot.waitUntil(lambda: window.header.name.text().startswith("IEEE 30"))
    click(qtbot, window.schedule_page.peek_button)
    assert window.header.name.text() == "Test grid"
    session.busy_changed.emit(False)

    (broken := tmp_path / "broken.toml").write_text('network = "gone.m"')
    drop(window, broken)
    wait_until(qtbot, window, lambda: window.session.study is None)
    assert (window.header.name.text(), window.header.context.text()[:9]) == ("broken.toml", "Not ready")


def test_every_page_fits_a_small_screen(qtbot, window):
    window.session.set_schedule(windy_schedule())
    for page in window.pages.values():
        window.show_page(page)
        QApplication.processEvents()
        least = window.minimumSizeHint()
        assert least.width() <= 1366 and least.height() <= 700  # a title bar and a task bar take the rest


def test_no_page_takes_a_key_of_the_menus(window):
    keys = Counter(action.shortcut().toString() for action in window.menuBar().findChildren(QAction))
    del keys[""]
    taken = {key.toString() for bound in map(QShortcut.keys, window.findChildren(QShortcut)) for key in bound}
    assert max(keys.values()) == 1 and not taken & {*keys, "Alt+F", "Alt+P", "Alt+V", "Alt+H"}


def test_help_explains_the_terms_without_blocking(window):
    menu_item(window, "Terms").trigger()
    assert "for each period, not for the day" in window.findChild(QTextBrowser).toPlainText()
    assert QApplication.activeModalWidget() is None
