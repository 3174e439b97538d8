"""The Schedule page: the day at a glance, and any period in detail."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from engine import clock
from engine.phrases import counted, listed
from engine.progress import Progress
from engine.schedule.explain import cap_restrictions
from engine.schedule.results import WindCap
from gui import theme
from gui.schedule.day import Day
from gui.schedule.period import PeriodPanel
from gui.schedule.summary import Summary
from gui.schedule.views import DayViews
from gui.session import Session
from gui.staleness import same_study
from gui.widgets.panels import EmptyHint, Splitter, page_layout
from gui.widgets.state import Banner
from gui.widgets.text import tooltip
from gui.widgets.turns import Turns
from gui.wording import moment_text

_REDRAW_MS = 300  # periods can finish faster than they can be drawn


class SchedulePage(QWidget):
    redrawn = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._in_force: Day | None = None
        self._filling: Day | None = None
        self._stale = False
        self._drawn = False
        self.period = 0
        self._chosen_time: np.datetime64 | None = None

        self.hint = EmptyHint(
            "No schedule yet", "Plan the study on the Inputs page, or open a study or a schedule."
        )
        self.hint.add_button("Plan").clicked.connect(session.plan)
        self.open_button = self.hint.add_button("Open…")
        self.summary = Summary()
        self.planning_banner = Banner()
        self.peek_button = self.planning_banner.add_button("Show the schedule in force")
        self.peek_button.setCheckable(True)
        self.trouble_banner = Banner()
        self.next_trouble_button = self.trouble_banner.add_button("Show the next")
        self.caps_button = self.trouble_banner.add_button("")
        self.caps_button.setToolTip(tooltip("Adds the caps to the availability table, and plans again."))
        self.views = DayViews()
        self.panel = PeriodPanel(session.settings)
        self._panes = Splitter(session.settings, "schedule", (self.views, 57), (self.panel, 43))
        layout = page_layout(self)
        for widget in (self.summary, self.planning_banner, self.trouble_banner):
            layout.addWidget(widget)
        layout.addWidget(self._panes, 1)
        layout.addWidget(self.hint, 1)
        self.setFocusProxy(self.views.strip)

        self._redraw_timer = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self.drawing = Turns(self)
        self._connect()
        self._schedule_changed()

    @property
    def day(self) -> Day | None:
        return self._in_force if self._filling is None or self.peek_button.isChecked() else self._filling

    @property
    def shows_inputs(self) -> bool:
        """Whether the day on show is the one on the Inputs page, being planned."""
        day, draft = self.day, self._session.study
        return day is not None and day is self._filling and draft is not None and same_study(day.study, draft)

    def choose_period(self, period: int) -> None:
        if (day := self.day) is not None:
            self.period = max(0, min(period, len(day) - 1))
            self._chosen_time = day.study.forecast.time[self.period]
            self.views.show_period(day, self.period)
            self.panel.show_period(day, self.period)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._drawn:
            self._redraw()

    def _connect(self) -> None:
        self._redraw_timer.timeout.connect(self._redraw)
        self.peek_button.toggled.connect(self._redraw)
        self.views.unit_search.textChanged.connect(self._redraw)
        self.next_trouble_button.clicked.connect(self._show_next_trouble)
        self.caps_button.clicked.connect(self._apply_all_caps)
        self.views.period_chosen.connect(self.choose_period)
        self.panel.cap_wanted.connect(self._apply_caps)
        self._session.schedule_changed.connect(self._schedule_changed)
        self._session.busy_changed.connect(self._busy_changed)
        self._session.progress.connect(self._fill_in)
        self._session.staleness_found.connect(self._show_staleness)
        theme.changed.connect(self._redraw)

    def _schedule_changed(self) -> None:
        schedule = self._session.schedule
        self._stale = False
        self._in_force = Day.of(schedule) if schedule else None
        if self._in_force is not None:
            self.period = _period_to_show(self._in_force, self._chosen_time)
        self._redraw()

    def _busy_changed(self, busy: bool) -> None:
        study = self._session.study_in_planning
        self._filling = Day(study) if busy and study is not None else None
        self.peek_button.setChecked(False)
        self._redraw_timer.start(0)  # a finished schedule, if there is one, arrives first

    def _fill_in(self, progress: Progress) -> None:
        if self._filling is not None and progress.result is not None:
            self._filling = self._filling.with_piece(progress.result)
            if self.day is self._filling and not self._redraw_timer.isActive():
                self._redraw_timer.start(_REDRAW_MS)

    def _show_staleness(self, stale: bool) -> None:
        self._stale = stale
        if self.day is not None:
            self.summary.show_day(self.day, stale)

    def _redraw(self) -> None:
        self._redraw_timer.stop()
        self._drawn = self.isVisible()
        # Nothing is drawn while the page in view may be answering an outage.
        self.drawing.start(self._draw(self.day) if self._drawn else iter(()))

    def _draw(self, day: Day | None) -> Iterator[None]:
        """The words come first, and the plots last."""
        self.hint.setVisible(day is None)
        for widget in (self.summary, self._panes):
            widget.setVisible(day is not None)
        self._show_planning()
        self._show_trouble(day)
        self.redrawn.emit()
        if day is not None:
            self.period = min(self.period, len(day) - 1)
            self.summary.show_day(day, self._stale)
            self.views.strip.show_day(day, self.period)
            yield
            self.panel.show_period(day, self.period)
            yield
            yield from self.views.draw_day(day)
            self.views.show_period(day, self.period)

    def _show_planning(self) -> None:
        if self._filling is None or (schedule := self._session.schedule) is None:
            self.planning_banner.hide()
        else:
            planned = moment_text(schedule.planned_at, schedule.study.timezone)
            message = f"The schedule planned {planned} stays in force until the new one is verified."
            self.planning_banner.show_message(message, "plain")

    def _show_trouble(self, day: Day | None) -> None:
        if day is None or day.schedule is None or not day.troubled:
            self.trouble_banner.hide()
            return
        parts = []
        for state, words in (("insecure", "Insecure"), ("failed", "No solver gave a plan")):
            if starts := [day.starts[period] for period in day.troubled if day.states[period] == state]:
                parts.append(f"{words} in {counted(len(starts), 'period')}: {listed(starts)}.")
        self.trouble_banner.show_message(" ".join(parts), "alarm")
        self.next_trouble_button.setText("Show the next" if len(day.troubled) > 1 else "Show it")
        self.caps_button.setText(
            f"Cap the wind in {counted(len(day.schedule.wind_caps), 'period')} and plan again"
        )
        self.caps_button.setVisible(bool(day.schedule.wind_caps))

    def _show_next_trouble(self) -> None:
        if self.day is not None and (troubled := self.day.troubled):
            self.choose_period(next((period for period in troubled if period > self.period), troubled[0]))

    def _apply_all_caps(self) -> None:
        if (schedule := self._session.schedule) is not None:
            self._apply_caps(schedule.wind_caps)

    def _apply_caps(self, caps: Sequence[WindCap]) -> None:
        if (schedule := self._session.schedule) is not None:
            self._session.plan_with([row for cap in caps for row in cap_restrictions(schedule, cap)])


def _period_to_show(day: Day, chosen: np.datetime64 | None) -> int:
    """The time that was chosen, or else the present, unless there is trouble to show."""
    held = (day.study.forecast.period_at(moment) for moment in (chosen, clock.now()) if moment is not None)
    period = next((each for each in held if each is not None), 0)
    return period if period in day.troubled or not day.troubled else day.troubled[0]
