"""Progress and errors. Neither ever stands between the operator and a page."""

import logging
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QStatusBar, QWidget

from engine.errors import InputError, RunError
from engine.progress import Progress
from gui.session import Session
from gui.widgets.state import Banner, show_progress
from gui.widgets.text import ElidedLabel, Label, first_lines, tooltip
from gui.wording import method_text

log = logging.getLogger(__name__)

_MOST_LINES = 4
_LONGEST_LINE = 300
_REMARK_MS = 10_000


def log_path(data_dir: Path) -> Path:
    return data_dir / "reservedesk.log"


def show_log(data_dir: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(log_path(data_dir)))


class ErrorBanner(Banner):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._log_path = log_path(session.data_dir)
        self.add_button("Show the log").clicked.connect(lambda: show_log(session.data_dir))
        self.add_button("Dismiss").clicked.connect(self.hide)
        session.failed.connect(self.show_error)

    def show_error(self, title: str, error: BaseException) -> None:
        log.error("%s: %s", title, error)
        if isinstance(error, OSError) and error.strerror:
            lines = [": ".join(filter(None, (str(error.filename or ""), error.strerror)))]
        elif isinstance(error, InputError | RunError | OSError):
            lines = str(error).splitlines()
        else:
            lines = [f"{type(error).__name__}: {error}", f"The details are in {self._log_path}."]
        shown = [line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}…" for line in lines]
        self.show_message(title, "alarm", first_lines(shown, _MOST_LINES, "see the log"))


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session = session
        self.method = ElidedLabel(role="caption")  # a passing remark takes its place
        self.addWidget(self.method, 1)
        self.stage = Label()
        self.bar = QProgressBar()
        self.bar.setFixedWidth(220)
        self.cancel_button = QPushButton("Cancel")
        self.cancel_button.setToolTip(tooltip("Stop planning, and keep the schedule in force (Shift+F5)"))
        self.cancel_button.clicked.connect(session.cancel)
        self._running = QWidget()
        row = QHBoxLayout(self._running)
        row.setContentsMargins(0, 0, 8, 0)
        row.setSpacing(10)
        for widget in (self.stage, self.bar, self.cancel_button):
            row.addWidget(widget)
        self.addPermanentWidget(self._running)
        self.setFixedHeight(32)  # or the pages would jump when planning starts
        self.setContentsMargins(6, 0, 0, 0)
        self._running.hide()
        session.schedule_changed.connect(self._show_method)
        session.busy_changed.connect(self._show_busy)
        session.progress.connect(self._show_progress)
        session.announced.connect(self._announce)

    def _show_method(self) -> None:
        if (schedule := self._session.schedule) is not None:
            self.method.setText(f"Schedule in force  ·  {method_text(schedule)}")

    def _announce(self, text: str) -> None:
        log.info("%s", text)
        self.showMessage(text, _REMARK_MS)

    def _show_busy(self, busy: bool) -> None:
        self._running.setVisible(busy)
        if busy:
            self.clearMessage()
            self._show_progress(Progress("Starting the planner", 0, 0))

    def _show_progress(self, progress: Progress) -> None:
        show_progress(progress, self.stage, self.bar)
