"""Watches the inputs, their files and the clock, and says when the schedule no longer stands for them."""

from PySide6.QtCore import QTimer

from gui.job import ThreadJob
from gui.session import Session
from gui.staleness import Staleness, find_staleness, same_study
from gui.widgets.state import Badge

_CHECK_MS = 30_000


class StaleBadge(Badge):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._found: list[Staleness] = []
        self._wanted = True
        self._draft_was_planned = False  # remembered, since a draft with problems is no study to compare
        self._checker = ThreadJob(self)
        self._checker.finished.connect(self._show_found)
        self.timer = QTimer(self, interval=_CHECK_MS)
        self.timer.timeout.connect(self._check)
        self.timer.start()
        session.study_changed.connect(self._check)
        session.draft_started.connect(self._forget_draft)
        session.schedule_changed.connect(self._schedule_changed)

    def set_wanted(self, wanted: bool) -> None:
        """Not wanted while the header names another study than the schedule's."""
        self._wanted = wanted
        self._refresh()

    def _forget_draft(self) -> None:
        self._draft_was_planned = False

    def _schedule_changed(self) -> None:
        self._forget_draft()
        self._show_found([])
        self._check()

    def _check(self) -> None:
        schedule, draft = self._session.schedule, self._session.study
        if schedule is not None:
            if draft is not None:
                self._draft_was_planned = same_study(draft, schedule.study)
            self._checker.start(find_staleness, schedule.study, draft, self._draft_was_planned and not draft)

    def _show_found(self, found: list[Staleness]) -> None:
        self._found = found
        self._session.staleness_found.emit(bool(found))
        self._refresh()

    def _refresh(self) -> None:
        if self._wanted and self._found:
            labels = ", ".join(each.label for each in self._found)
            self.show_state(f"Stale: {labels}", "warning", "\n".join(each.reason for each in self._found))
        else:
            self.hide()
