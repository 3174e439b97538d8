"""What comes back in the next run of the program."""

import subprocess
import sys
from pathlib import Path

from gui import archive, theme
from gui.archive import Archive
from tests.gui.hands import menu_item, open_file, short_example, wait_until
from tests.gui.schedules import secure_schedule, windy_schedule

NO_SOLVER = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from gui.app import open_window

assert not {"pyqtgraph", "scipy"} & set(sys.modules), "the window would wait for these"
application = QApplication([])
window = open_window(Path(sys.argv[1]), Path(sys.argv[2]))
while window.session.schedule is None and not window.error_banner.isVisible():
    application.processEvents()
for page in window.pages.values():
    window.show_page(page)
    window.grab()
assert window.real_time.instruction.covered
window.close()
print(sorted({"cvxpy", "clarabel", "ecos", "scs"} & set(sys.modules)))
"""


def saved(schedule, path):
    schedule.save(path)
    return path


def test_the_last_two_schedules_are_back_after_a_crash_though_their_files_have_gone(
    qtbot, new_window, tmp_path
):
    crashed = new_window()
    for schedule in (secure_schedule(), windy_schedule()):
        open_file(qtbot, crashed, path := saved(schedule, tmp_path / "day.h5"))
        path.unlink()
    window = new_window()
    window.start(None)
    wait_until(qtbot, window, lambda: window.session.earlier_schedule)
    assert window.session.schedule.secure.tolist() == [True, False, True, False]
    assert window.header.insecure_badge.text() == "✕ 2 periods not secure"
    menu_item(window, "Go back").trigger()
    assert window.header.name.text() == "<b>Five</b> buses"
    assert not window.header.insecure_badge.isVisible()


def test_a_schedule_file_is_enough_and_loads_no_solver(tmp_path):
    command = [sys.executable, "-c", NO_SOLVER, tmp_path, saved(secure_schedule(), tmp_path / "day.h5")]
    done = subprocess.run(command, capture_output=True, text=True, timeout=90, cwd=Path(__file__).parents[3])
    assert (done.returncode, done.stdout) == (0, "[]\n"), done.stderr
    assert "ERROR" not in (tmp_path / "reservedesk.log").read_text()


def test_the_menu_ticks_a_dark_theme_that_is_applied_after_the_window_is_made(window):
    theme.apply(theme.DARK)
    assert menu_item(window, "Dark theme").isChecked()


def test_recent_files_and_the_layout_are_remembered(qtbot, new_window, tmp_path):
    first = new_window()
    open_file(qtbot, first, study := short_example(tmp_path / "R&D, north"))
    open_file(qtbot, first, schedule := saved(secure_schedule(), tmp_path / "day.h5"))
    panel = first.schedule_page.panel
    before = panel.sizes()
    panel.moveSplitter(before[0] + 60, 1)
    menu_item(first, "Real time").trigger()
    first.close()

    window = new_window()
    window.start(None)
    wait_until(qtbot, window, lambda: window.session.schedule)
    assert window.real_time.isVisible()
    menu_item(window, "Schedule").trigger()
    qtbot.waitUntil(lambda: window.schedule_page.panel.sizes() == panel.sizes() != before)
    window.menus.recent.aboutToShow.emit()
    newest, older = window.menus.recent.actions()
    assert newest.text() == str(schedule)
    older.trigger()
    assert window.inputs.path == study


def test_the_archive_drops_only_its_own_oldest_files_that_are_not_in_use(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "KEPT_SCHEDULES", 1)
    own = [tmp_path / f"2024060{day}-120000-000-grid.h5" for day in (1, 2, 3)]
    for path in (*own, tmp_path / "0-mine.h5"):
        path.touch()
    Archive(tmp_path).prune(in_use=[own[0]])
    assert sorted(tmp_path.iterdir()) == [tmp_path / "0-mine.h5", own[0], own[2]]
