"""What every check shares: Run and Cancel, progress, a summary, and whether its result still stands."""

from collections.abc import Callable
from typing import Any, Protocol

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from engine.errors import InputError, RunError
from engine.progress import Progress
from engine.study.study import Study
from gui import theme
from gui.evidence.findings import Notice, Summary
from gui.job import Job
from gui.session import Session
from gui.staleness import same_study
from gui.widgets.panels import GAP, EmptyHint, primary_button
from gui.widgets.state import show_progress
from gui.widgets.text import ElidedLabel, Label, tooltip

NO_FORECAST = "This check plans the study's day. Add a forecast on the Inputs page."


def history_obstacle(study: Study) -> str:
    if study.history is None or not len(study.history.time):
        return "This check needs past forecasts and actual wind. Add a history on the Inputs page."
    if not study.farms and not study.risk.load_error:
        return "Nothing in this study is uncertain. Add a farm on the Inputs page."
    return ""


class Result(Protocol):
    @property
    def summary(self) -> str: ...


class Check(QWidget):
    """A subclass adds its options and figures, and says what to call and how to draw the result."""

    name = question = method = ""
    state_changed = Signal()
    ended = Signal()  # with a result or an error, but not by Cancel

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.result: Any = None
        self.result_study: Study | None = None
        self._result_subject: object = None
        self._run_study: Study | None = None
        self._run_subject: object = None
        self._error = ""
        self._drawn = True

        self.job = Job(self)
        self._option_row = QWidget()
        self.options = QHBoxLayout(self._option_row)
        self.options.setContentsMargins(0, 0, 0, 0)
        self.run_button = primary_button("Run")
        self.run_button.setToolTip(tooltip("Run this check in the background (Ctrl+R)"))
        self.cancel_button = QPushButton("Cancel")
        self.cancel_button.setToolTip(tooltip("Stop this check (Esc)"))
        self.stage = ElidedLabel(role="caption")
        self.reminder = Label(self.question, "caption")
        self.bar = QProgressBar()
        self.notice = Notice()
        self.summary = Summary()
        self.figures = QWidget()
        self.hint = EmptyHint(self.question, "")
        self._lay_out()
        self._connect()

    @property
    def study(self) -> Study | None:
        """The one on the Inputs page, or else the one inside the schedule."""
        session = self.session
        return session.study or (session.schedule.study if session.schedule else None)

    @property
    def stale(self) -> bool:
        return self.result is not None and self._result_subject is not self.subject()

    @property
    def state(self) -> str:
        states = {
            "running": self.job.running,
            "failed": self._error,
            "stale": self.stale,
            "done": self.result,
        }
        return next((state for state, holds in states.items() if holds), "")

    def subject(self) -> object:
        """What a result is about. It is stale once this has been replaced."""
        return self.study

    def obstacle(self, study: Study) -> str:
        """Why the check cannot run, and what to do about it."""
        raise NotImplementedError

    def prepare(self, study: Study) -> None:
        """Fit the options to a study that the check can run on."""

    def call(self, study: Study) -> Callable[..., Result]:
        raise NotImplementedError

    def draw(self) -> None:
        raise NotImplementedError

    def add_option(self, label: str, widget: QWidget, tip: str = "") -> None:
        if label:
            self.options.addWidget(Label(label, "caption", tip=tip))
            widget.setAccessibleName(label)
        widget.setToolTip(tooltip(tip))
        self.options.addWidget(widget)
        self.options.addSpacing(GAP)

    def run(self) -> bool:
        """False if something stands in the way."""
        study = self.study
        if study is None or self.obstacle(study):
            return False
        if not self.job.running:
            self._run_study, self._run_subject, self._error = study, self.subject(), ""
            self._show_progress(Progress("Starting", 0, 0))
            self.job.start(self.call(study))
        return True

    def follow_study(self) -> None:
        """Work and results that belong to another study are dropped."""
        study, self._error = self.study, ""
        if study is not None:
            if self._run_study is not None and not same_study(study, self._run_study):
                self.job.cancel()
            if self.result_study is not None and not same_study(study, self.result_study):
                self.result = self.result_study = None
            if not self.obstacle(study):
                self.prepare(study)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._drawn:
            self._redraw()

    def _lay_out(self) -> None:
        self.bar.setFixedWidth(200)
        row = QHBoxLayout()
        row.addWidget(self._option_row)
        for widget in (self.run_button, self.cancel_button, self.bar, self.stage, self.reminder):
            row.addWidget(widget)
        row.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, GAP, 0, 0)
        layout.setSpacing(GAP)
        layout.addLayout(row)
        layout.addWidget(self.notice)
        layout.addWidget(self.summary)
        layout.addWidget(self.figures, 1)
        layout.addWidget(self.hint, 1)
        self.setFocusProxy(self.run_button)

    def _connect(self) -> None:
        self.run_button.clicked.connect(self.run)
        self.cancel_button.clicked.connect(self.job.cancel)
        self.job.running_changed.connect(self._refresh)
        self.job.progress.connect(self._show_progress)
        self.job.finished.connect(self._finished)
        self.job.failed.connect(self._failed)
        theme.changed.connect(self._redraw)

    def _show_progress(self, progress: Progress) -> None:
        show_progress(progress, self.stage, self.bar)

    def _finished(self, result: Result) -> None:
        self.result, self.result_study, self._result_subject = result, self._run_study, self._run_subject
        self.summary.show_text(result.summary)
        self._refresh()
        self._redraw()
        self.session.announced.emit(f"Evidence: {self.name} is finished.")
        self.ended.emit()

    def _failed(self, error: Exception) -> None:
        self._error = str(error)
        if not isinstance(error, InputError | RunError):
            self.session.failed.emit(f"{self.name} could not be run", error)
        self._refresh()
        self.ended.emit()

    def _redraw(self) -> None:
        self._drawn = self.isVisible()  # the page in view may be answering an outage
        if self._drawn and self.result is not None:
            self.draw()

    def _refresh(self) -> None:
        study, running = self.study, self.job.running
        obstacle = self.obstacle(study) if study else "Open a study, or complete the one on the Inputs page."
        self.run_button.setEnabled(not obstacle and not running)
        self._option_row.setVisible(not obstacle and self.options.count() > 0)  # the study fills them in
        for widget in (self.cancel_button, self.bar, self.stage):
            widget.setVisible(running)
        self.reminder.setVisible(self.result is not None and not running and not self.options.count())
        self.summary.setVisible(self.result is not None)
        self.figures.setVisible(self.result is not None)
        self.hint.setVisible(self.result is None)
        next_step = "You can use the other pages while it runs." if running else obstacle or "Press Run."
        self.hint.advice.setText(f"{self.method}\n\n{next_step}")

        remarks = [f"Stale: what this was run on has changed. {obstacle or 'Run it again.'}"] * self.stale
        if self._error:
            self.notice.show_lines([f"{self.name} could not be run.", *self._error.splitlines()], "alarm")
        else:
            self.notice.show_lines([*remarks, *getattr(self.result, "warnings", ())], "warning")
        self.state_changed.emit()
