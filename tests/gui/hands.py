"""What an operator does to the main window, through its real widgets."""

import shutil

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QLineEdit

from resources import EXAMPLE_STUDY

PATIENCE_MS = 90_000


def short_example(folder, periods=3, first=0):
    """A copy of the example with only a few periods."""
    study = shutil.copytree(EXAMPLE_STUDY.parent, folder) / EXAMPLE_STUDY.name
    forecast = study.with_name("forecast.csv")
    heading, *rows = forecast.read_text().splitlines(keepends=True)
    forecast.write_text("".join([heading, *rows[first : first + periods]]))
    return study


def show_page(qtbot, page):
    """On its own, at the size that it has on a small screen, and with the keyboard's focus."""
    qtbot.addWidget(page)
    page.resize(1366, 640)
    with qtbot.waitActive(page):
        page.show()
        page.activateWindow()
    return page


def drawn(plot):
    return {series.name: series.y for series in plot.series}


def click(qtbot, widget):
    assert widget.isVisible() and widget.isEnabled()
    qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)


def column(table, title):
    """The cells on show under the first heading that starts with `title`."""
    at = next(at for at, each in enumerate(table.model().columns) if each.title.startswith(title))
    return [row[at] for row in table.texts()]


def menu_item(window, words):
    """The item with the shortest text that has `words`."""
    actions = (
        each for each in window.menuBar().findChildren(QAction) if words in each.text().replace("&", "")
    )
    return min(actions, key=lambda action: len(action.text()))


def choose_file(qtbot, window, menu_words, path):
    """Choose a menu item, and type `path` into the dialog that it opens."""
    menu_item(window, menu_words).trigger()
    [dialog] = (each for each in window.findChildren(QFileDialog) if each.isVisible())
    name = dialog.findChild(QLineEdit, "fileNameEdit")
    name.setText(str(path))
    qtbot.keyClick(name, Qt.Key.Key_Return)
    assert not dialog.isVisible()


def wait_until(qtbot, window, done):
    """An error on screen ends the wait, and fails with its words."""
    banner = window.error_banner
    qtbot.waitUntil(lambda: bool(done()) or banner.isVisible(), timeout=PATIENCE_MS)
    assert not banner.isVisible(), f"{banner.title.text()}: {banner.detail.text()}"


def open_file(qtbot, window, path):
    session = window.session
    before = session.study, session.schedule
    choose_file(qtbot, window, "Open…", path)
    if path.suffix == ".toml":
        wait_until(qtbot, window, lambda: session.study not in (None, before[0]))
    else:
        wait_until(qtbot, window, lambda: session.schedule is not before[1])


def plan_day(qtbot, window):
    before = window.session.schedule
    click(qtbot, window.header.plan_button)
    wait_until(qtbot, window, lambda: window.session.schedule is not before)
    return window.session.schedule
