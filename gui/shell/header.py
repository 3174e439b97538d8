"""The band above every page: which study, day and zone, when it was planned, and the way to each page."""

from pathlib import Path
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QPushButton, QTabBar, QVBoxLayout

from engine.phrases import counted
from engine.schedule.schedule import Schedule
from engine.study.study import Study
from gui.session import Session
from gui.shell.stale_badge import StaleBadge
from gui.staleness import same_study
from gui.widgets.panels import primary_button
from gui.widgets.state import Badge
from gui.widgets.text import ElidedLabel, tooltip
from gui.wording import day_text, moment_text

# What a page is about: the newest schedule, the one on duty, or the study in the inputs.
Subject = Literal["schedule", "duty", "inputs"]

_NO_STUDY = "Open a study or a schedule, or build one on the Inputs page"
_NOT_READY = "Not ready to plan: see the check on the Inputs page"


class Header(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._subject: Subject = "schedule"
        self._draft_name = ""

        self.tabs = QTabBar(expanding=False, usesScrollButtons=False)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.name = ElidedLabel(role="title")
        self.context = ElidedLabel(role="caption")
        self.insecure_badge = Badge()
        self.stale_badge = StaleBadge(session)
        self.export_button = QPushButton("Export")
        self.export_button.setProperty("drops", True)
        self.plan_button = primary_button("Plan")
        self.plan_button.setToolTip(tooltip("Plan the study on the Inputs page, in the background (F5)"))
        self.plan_button.setMinimumWidth(84)
        self._lay_out()

        for signal in (
            session.study_changed,
            session.schedule_changed,
            session.duty.changed,
            session.busy_changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def set_export_menu(self, menu: QMenu) -> None:
        self.export_button.setMenu(menu)

    def set_subject(self, subject: Subject) -> None:
        self._subject = subject
        self._refresh()

    def set_draft_name(self, name: str) -> None:
        """What to call the inputs while they make no sound study; "" if there are none."""
        self._draft_name = name
        self._refresh()

    def _lay_out(self) -> None:
        words = QVBoxLayout()
        words.setSpacing(1)
        words.addStretch()
        words.addWidget(self.name)
        words.addWidget(self.context)
        words.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 0, 10, 0)
        row.setSpacing(10)
        row.addWidget(self.tabs, alignment=Qt.AlignmentFlag.AlignBottom)
        row.addSpacing(18)
        row.addLayout(words, 1)
        for widget in (self.insecure_badge, self.stale_badge, self.export_button, self.plan_button):
            row.addWidget(widget)

    def _inputs_are_another_study(self, planned: Study) -> bool:
        if self._session.study is not None:
            return not same_study(self._session.study, planned)
        return self._draft_name not in ("", Path(planned.path).name)

    def _planned(self, schedule: Schedule | None) -> str:
        if schedule is None:
            return "being planned" if self._session.busy else "not planned"
        return f"planned {moment_text(schedule.planned_at, schedule.study.timezone)}"

    def _refresh(self) -> None:
        schedule, draft = self._session.schedule, self._session.study
        self.export_button.setEnabled(schedule is not None)
        if self._subject == "duty":
            schedule = self._session.schedule_on_duty
        elif (
            schedule is not None
            and self._subject == "inputs"
            and self._inputs_are_another_study(schedule.study)
        ):
            schedule = None
        study = schedule.study if schedule else draft
        if study is not None:
            name = study.name
            context = f"{day_text(study)}  ·  {study.timezone}  ·  {self._planned(schedule)}"
        elif self._draft_name:
            name = self._draft_name
            context = "Reading the inputs…" if self._session.study_expected else _NOT_READY
        else:
            name, context = "No study yet", _NO_STUDY
        for label, text in ((self.name, name), (self.context, context)):
            label.setText(text)
            label.setToolTip(tooltip(text))
        self.stale_badge.set_wanted(schedule is not None and schedule is self._session.schedule)
        if schedule is None or schedule.secure.all():
            self.insecure_badge.hide()
        else:
            count = counted(int((~schedule.secure).sum()), "period")
            self.insecure_badge.show_state(f"{count} not secure", "alarm", "The Schedule page says why.")
