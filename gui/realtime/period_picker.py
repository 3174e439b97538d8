"""Which period the answer is for: the one on the clock, or one set by hand."""

import numpy as np
from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QVBoxLayout, QWidget

from engine import clock
from engine.errors import InputError, Problem
from engine.study.study import Study
from gui.widgets.text import Label, set_tone, tooltip, with_symbol

_TICK_MS = 1000


def period_name(study: Study, period: int) -> str:
    start, end = study.forecast.time[period], study.forecast.end[period]
    hours = "–".join(clock.clock_label(moment, study.timezone) for moment in (start, end))
    local = clock.to_local(start, study.timezone)
    return f"{hours}, {local.day} {local:%b}"


class PeriodPicker(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._study: Study | None = None
        self._on_clock: int | None = None
        self.choice = QComboBox(maxVisibleItems=25, minimumContentsLength=12)
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.choice.setAccessibleName("Period")
        self.choice.activated.connect(self._set_by_hand)
        self.follow = QCheckBox()
        self.follow.setToolTip(tooltip("Keep to the period that the clock is in (Alt+K)."))
        self.follow.clicked.connect(self._refresh)
        self.note = Label(role="caption", wrap=True)
        set_tone(self.note, "warning")
        self.setFocusProxy(self.choice)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.choice, self.follow, self.note):
            layout.addWidget(widget)
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)

    def set_study(self, study: Study, states: list[str], off_clock: int) -> None:
        """A period that was set by hand stays chosen if the new schedule has it too."""
        by_hand = self._study is not None and not self.follow.isChecked()
        chosen = self._study.forecast.time[self.choice.currentIndex()] if self._study else None
        kept = np.flatnonzero((study.forecast.time == chosen) & by_hand)
        self._study = study
        self.choice.clear()
        for period, state in enumerate(states):
            self.choice.addItem(period_name(study, period) + ("" if state == "secure" else f" ✕ {state}"))
        self.choice.setCurrentIndex(int(kept[0]) if len(kept) else off_clock)
        self.follow.setChecked(not len(kept) and self._clock_period() is not None)
        self._timer.start()
        self._refresh()

    def period(self) -> int:
        if self.follow.isChecked() and self._on_clock is None:
            raise InputError(Problem("The schedule has ended. Open today's, or choose a period by hand."))
        return self.choice.currentIndex()

    def step(self, periods: int) -> None:
        self.choice.setCurrentIndex(
            min(max(self.choice.currentIndex() + periods, 0), self.choice.count() - 1)
        )
        self._set_by_hand()

    def _clock_period(self) -> int | None:
        return self._study.forecast.period_at(clock.now()) if self._study else None

    def _set_by_hand(self) -> None:
        self.follow.setChecked(False)
        self._refresh()

    def _tick(self) -> None:
        now = self._clock_period()
        if now != self._on_clock:
            if self._on_clock is None:  # tomorrow's schedule has become today's
                self.follow.setChecked(True)
            self._refresh()

    def _refresh(self) -> None:
        self._on_clock = self._clock_period()
        if self.follow.isChecked() and self._on_clock is not None:
            self.choice.setCurrentIndex(self._on_clock)
        self.follow.setEnabled(self._on_clock is not None or self.follow.isChecked())
        self.follow.setText("Follow the clock" + " (outside this schedule)" * (self._on_clock is None))
        remark = ""
        if self._study and self._on_clock is not None and self._on_clock != self.choice.currentIndex():
            remark = f"Set by hand. The clock is in {period_name(self._study, self._on_clock)}."
        elif self._study and clock.now() < self._study.forecast.time[0]:
            remark = "This schedule has not begun. For an outage now, open today's."
        self.note.setText(with_symbol(remark, "warning"))
        self.note.setVisible(bool(remark))
        self.changed.emit()
