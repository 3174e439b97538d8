"""Whatever goes wrong, there is a message, and the window and its schedule stay."""

import sys

import pytest

from gui.shell.safety_net import catch_unexpected_errors, guard_handlers
from tests.builders import five_bus_study
from tests.gui.hands import PATIENCE_MS, choose_file, click, menu_item
from tests.gui.processes import live_children
from tests.gui.schedules import secure_schedule


@pytest.fixture
def window(window):
    window.session.set_schedule(secure_schedule())
    return window


def message(qtbot, window):
    banner = window.error_banner
    qtbot.waitUntil(banner.isVisible, timeout=PATIENCE_MS)
    assert window.isVisible() and window.session.schedule is secure_schedule()
    return f"{banner.title.text()}\n{banner.detail.text()}"


def test_a_killed_worker(qtbot, window):
    window.session.set_study(five_bus_study())
    others = live_children()
    click(qtbot, window.header.plan_button)
    qtbot.waitUntil(lambda: bool(live_children() - others))
    for worker in live_children() - others:
        worker.kill()
    assert "worker process ended" in message(qtbot, window)
    assert not window.status.cancel_button.isVisible()


@pytest.mark.parametrize("content", [b"", b"time,load\n", None], ids=["empty", "foreign", "truncated"])
def test_a_damaged_schedule_file(qtbot, window, tmp_path, content):
    secure_schedule().save(path := tmp_path / "day.h5")
    path.write_bytes(path.read_bytes()[:-99] if content is None else content)
    choose_file(qtbot, window, "Open…", path)
    assert "could not be opened" in (words := message(qtbot, window)) and "day.h5" in words


def test_an_export_to_a_folder_that_has_gone_keeps_a_closing_window_open(qtbot, window, tmp_path):
    window.documents.export(secure_schedule(), tmp_path / "gone" / "day.csv")
    window.close()
    assert "day.csv could not be written" in message(qtbot, window)


def test_an_unexpected_error(qtbot, window, monkeypatch, caplog):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    catch_unexpected_errors(window.session)
    monkeypatch.setattr(window.inputs, "finish_editing", lambda: 1 / 0)
    menu_item(window, "Plan the day").trigger()
    assert "ZeroDivisionError" in message(qtbot, window)
    assert "Traceback" in caplog.text


@pytest.mark.parametrize("broken", ["_show_planning", "cell"], ids=["showing", "painting"])
def test_an_unexpected_error_inside_one_of_qts_calls(qtbot, new_window, monkeypatch, broken):
    guard_handlers()
    window = new_window()
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    catch_unexpected_errors(window.session)
    menu_item(window, "Inputs").trigger()
    window.session.set_schedule(secure_schedule())
    page = window.schedule_page
    monkeypatch.setattr(page if hasattr(page, broken) else page.views.strip, broken, lambda *_: 1 / 0)
    menu_item(window, "Schedule").trigger()
    assert "ZeroDivisionError" in message(qtbot, window)
    menu_item(window, "Real time").trigger()
    assert window.real_time.instruction.covered


def test_plan_with_no_study_leads_to_the_inputs(qtbot, window):
    click(qtbot, window.header.plan_button)
    assert window.inputs.isVisible() and "nothing to plan" in window.status.currentMessage()


def test_a_schedule_that_cannot_be_kept_on_disk_is_still_put_in_force(qtbot, window):
    window.session.data_dir.mkdir(exist_ok=True)
    window.session.archive.folder.write_text("a file where the folder should be")
    window.session.set_study(five_bus_study())
    with qtbot.waitSignal(window.session.failed, timeout=PATIENCE_MS):
        click(qtbot, window.header.plan_button)
    assert window.header.name.text() == "Test grid"
    assert "will not survive a restart" in window.error_banner.title.text()
