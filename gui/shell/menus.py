"""The menu bar and its shortcuts."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from gui import theme
from gui.shell.documents import EXPORT_FORMATS
from gui.shell.help import show_about, show_terms
from gui.shell.messages import show_log
from gui.wording import moment_text

if TYPE_CHECKING:
    from gui.main_window import MainWindow


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_plan(bar.addMenu("&Plan"))
        self._fill_view(bar.addMenu("&View"))
        self._fill_help(bar.addMenu("&Help"))
        window.session.earlier_schedule_changed.connect(self._refresh)
        window.session.busy_changed.connect(self._refresh)
        theme.changed.connect(self._refresh)
        self._refresh()

    def _fill_file(self, menu: QMenu) -> None:
        window, documents = self._window, self._window.documents
        _add(menu, "&New study", window.new_study, "Ctrl+N")
        _add(menu, "&Open…", documents.ask_to_open, "Ctrl+O")
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        _add(menu, "Open a &kept schedule…", partial(documents.ask_to_open, window.session.archive.folder))
        _add(menu, "Open the e&xample", window.open_example)
        menu.addSeparator()
        _add(menu, "&Save study", window.inputs.save, "Ctrl+S")
        _add(menu, "Save study &as…", window.inputs.save_as, "Ctrl+Shift+S")
        self.export = menu.addMenu("&Export schedule")
        for suffix, name in EXPORT_FORMATS.items():
            shortcut = "Ctrl+E" if suffix == ".h5" else ""
            _add(self.export, f"{name}…", partial(documents.ask_to_export, suffix), shortcut)
        menu.addSeparator()
        _add(menu, "&Quit", window.close, "Ctrl+Q")

    def _fill_plan(self, menu: QMenu) -> None:
        session = self._window.session
        _add(menu, "&Plan the day", self._window.plan, "F5")
        self._cancel = _add(menu, "&Cancel planning", session.cancel, "Shift+F5")
        menu.addSeparator()
        self.earlier = _add(menu, "", session.switch_to_earlier)

    def _fill_view(self, menu: QMenu) -> None:
        for place, (name, page) in enumerate(self._window.pages.items(), start=1):
            _add(menu, f"&{name}", partial(self._window.show_page, page), f"Ctrl+{place}")
        menu.addSeparator()
        self._dark = _add(menu, "&Dark theme", self._switch_theme, "Ctrl+Shift+T")
        self._dark.setCheckable(True)

    def _fill_help(self, menu: QMenu) -> None:
        _add(menu, "&Terms", partial(show_terms, self._window), "F1")
        _add(menu, "Show the &log", partial(show_log, self._window.session.data_dir))
        _add(menu, "&About Reserve Desk", partial(show_about, self._window))

    def _switch_theme(self) -> None:
        theme.apply(theme.LIGHT if theme.current() is theme.DARK else theme.DARK)
        self._window.session.settings.setValue(theme.SETTING, theme.current().name)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._window.documents.recent():
            _add(self.recent, str(path).replace("&", "&&"), partial(self._window.open_path, path))
        if self.recent.isEmpty():
            self.recent.addAction("Nothing yet").setEnabled(False)

    def _refresh(self) -> None:
        session = self._window.session
        earlier = session.earlier_schedule
        for action in (self.export.menuAction(), *self.export.actions()):
            action.setEnabled(session.schedule is not None)
        self._cancel.setEnabled(session.busy)
        self._dark.setChecked(theme.current() is theme.DARK)
        self.earlier.setEnabled(earlier is not None)
        when = f", planned {moment_text(earlier.planned_at, earlier.study.timezone)}" if earlier else ""
        self.earlier.setText(f"Go &back to the previous schedule{when}")


def _add(menu: QMenu, text: str, act: Callable[[], object], shortcut: str = "") -> QAction:
    action = menu.addAction(text)
    action.setShortcut(shortcut)
    action.triggered.connect(lambda: act())  # `triggered` would pass its `checked` flag
    return action
