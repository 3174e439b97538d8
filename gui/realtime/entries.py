"""What the operator tells the page: the period, the wind, and what tripped."""

from functools import lru_cache, partial
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from engine.errors import InputError, Problem
from engine.schedule.explain import period_state
from engine.schedule.schedule import Schedule
from gui.realtime.catalogue import Catalogue
from gui.realtime.instruction import Instruction
from gui.realtime.outage_picker import OutagePicker
from gui.realtime.period import Period
from gui.realtime.period_picker import PeriodPicker
from gui.realtime.trips import Trips
from gui.realtime.wind_entry import WindEntry
from gui.widgets.panels import Card
from gui.widgets.text import Label, tooltip

_WIDTH = 330


class Entries(Card):
    changed = Signal()

    def __init__(self, trips: Trips) -> None:
        super().__init__()
        self._trips = trips
        self.period = PeriodPicker()
        self.outage = OutagePicker()
        self.wind = WindEntry()
        self.clear_button = QPushButton("Clear all")
        self.clear_button.setToolTip(tooltip("Back to nothing tripped and the wind as forecast (Alt+C)"))
        self.clear_button.clicked.connect(self.clear)
        self.body.setSpacing(5)
        for title, key, widget, stretch in (
            ("Period", "Alt+O", self.period, 0),
            ("Wind", "Alt+W", self.wind, 3),
            ("What tripped", "Alt+T", self.outage, 2),
        ):
            heading = QHBoxLayout()
            heading.addWidget(Label(title, "heading"), 1)
            heading.addWidget(Label(key, "caption"))
            self.body.addLayout(heading)
            self.body.addWidget(widget, stretch)
            self.body.addSpacing(6)
            widget.changed.connect(self.changed)
        self.body.addWidget(self.clear_button)
        self.wind.rows_changed.connect(self._order_fields)
        self.setMinimumWidth(_WIDTH)

    def set_schedule(self, schedule: Schedule, catalogue: Catalogue) -> None:
        """A trip that this schedule does not allow for is entered again, as after a restart."""
        study = schedule.study
        self._periods = lru_cache(maxsize=8)(partial(Period, schedule))
        with QSignalBlocker(self):
            states: list[str] = [period_state(schedule, each) for each in range(len(schedule.plans))]
            self.period.set_study(study, states, off_clock=self._trips.latest_period(study))
            self.wind.set_study(study)
            self.outage.set_catalogue(catalogue)
            shown = self._periods(self.period.choice.currentIndex())
            if self.outage.chosen and self.outage.chosen not in shown.can_trip:
                self.outage.choose(None)  # it has been planned around
            if not self.outage.field.text():
                self.outage.choose(next(iter(self.unplanned_trips()), None))
        self.changed.emit()

    def clear(self) -> None:
        self.wind.clear()
        self.outage.choose(None)
        self.outage.setFocus()

    def unplanned_trips(self) -> list[str]:
        return self._trips.unplanned(self._periods(self.period.choice.currentIndex()))

    def instruction(self) -> Instruction:
        """Raises InputError while an entry is unfinished or cannot be read."""
        period = self._periods(self.period.period())
        self.outage.set_period(period)
        problems: list[Problem] = []
        try:
            deviations = self.wind.read(period)
        except InputError as error:
            problems += error.problems
        try:
            outage = self.outage.outage()
        except InputError as error:
            problems += error.problems
        if problems:
            raise InputError(problems)
        answer = period.schedule.lookup(period.index, deviations.wind_mw, outage, deviations.load_mw)
        also_out = tuple(each for each in self.unplanned_trips() if each != answer.outage)
        instruction = Instruction(
            period.schedule, period.conditions, deviations, answer, answer.outage in period.can_trip, also_out
        )
        self.wind.mark_lost(instruction.lost_farms)
        return instruction

    def _order_fields(self) -> None:
        """New widgets would otherwise come last when Tab is pressed."""
        for first, second in pairwise([self.period.follow, *self.wind.fields, self.outage.field]):
            QWidget.setTabOrder(first, second)
