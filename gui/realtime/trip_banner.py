"""What tripped stays out: the warning that follows from that, and the replan that ends it."""

from PySide6.QtCore import Signal

from engine.clock import clock_label
from engine.schedule.schedule import Schedule
from engine.study.elements import element_label
from gui.realtime.instruction import SECOND_OUTAGE
from gui.realtime.trips import Trips
from gui.session import Session
from gui.staleness import same_study
from gui.theme import Tone
from gui.widgets.state import Banner
from gui.widgets.text import tooltip
from gui.wording import period_starts


class TripBanner(Banner):
    trips_changed = Signal()

    def __init__(self, session: Session, trips: Trips) -> None:
        super().__init__()
        self._session, self._trips = session, trips
        self._period = 0
        self._outage: str | None = None
        self._replanning = False
        self.back_button = self.add_button("It is back")
        self.back_button.setToolTip(tooltip("It is in service again, or it never tripped."))
        self.replan_button = self.add_button("")
        self.replan_button.setToolTip(
            tooltip("Mark it unavailable, and plan the remaining periods without it (Ctrl+R)")
        )
        self.earlier_button = self.add_button("Go back")
        self.earlier_button.setToolTip(tooltip("Put the earlier schedule in force again."))
        self.back_button.clicked.connect(self._forget)
        self.replan_button.clicked.connect(self.replan)
        self.earlier_button.clicked.connect(session.switch_to_earlier)
        session.busy_changed.connect(self._busy_changed)

    def show_outage(self, schedule: Schedule, period: int, entered: str | None, known: list[str]) -> None:
        """`known` are the trips that were recorded; they are dealt with before one that is only entered."""
        outage = known[0] if known else entered
        self._period, self._outage = period, outage
        replanned = "" if outage else self._what_was_replanned(schedule)
        self.back_button.setVisible(bool(known) and not self._replanning)
        self.replan_button.setText(
            f"Replan from {clock_label(schedule.time[period], schedule.study.timezone)}"
        )
        self.replan_button.setVisible(bool(outage) and not self._replanning)
        self.earlier_button.setVisible(bool(replanned))
        if outage:
            label = element_label(schedule.study, outage)
            detail = f"The schedule still counts on {label}."
            self.show_message(
                SECOND_OUTAGE, "warning", f"{detail} Replanning…" if self._replanning else detail
            )
        elif replanned:
            secure = f"{schedule.secure.sum()} of {len(schedule.secure)} periods are secure"
            tone: Tone = "good" if schedule.secure.all() else "alarm"
            self.show_message(f"Replanned: {secure}", tone, replanned)
        else:
            self.hide()

    def replan(self) -> None:
        schedule, period, outage = self._session.schedule_on_duty, self._period, self._outage
        if schedule is not None and outage is not None and not self._replanning:
            self._trips.add(schedule.study, period, outage)
            self._session.replan_after_trip(period, outage)
            self._replanning = True
            self.trips_changed.emit()

    def _forget(self) -> None:
        if (schedule := self._session.schedule_on_duty) is not None and self._outage is not None:
            self._trips.forget(schedule.study, self._outage)
            self.trips_changed.emit()

    def _busy_changed(self) -> None:
        if self._replanning:
            self._replanning = False
            self.trips_changed.emit()

    def _what_was_replanned(self, schedule: Schedule) -> str:
        earlier, study = self._session.earlier_schedule, schedule.study
        if schedule is not self._session.schedule or earlier is None or not same_study(earlier.study, study):
            return ""
        added = set(study.availability) - set(earlier.study.availability)
        out = sorted(
            element_label(study, row.element) for row in added if self._trips.knows(study, row.element)
        )
        return f"From {period_starts(study)[0]}, without {', '.join(out)}." if out else ""
