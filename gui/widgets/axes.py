"""Axes that read the way an operator writes: plain numbers, names, and local clock times."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from engine.arrays import Times
from engine.clock import clock_label, to_local
from gui.widgets.text import number

Ticks = list[tuple[float, list[float]]]

LABEL_OVERHANG = 7  # half the height of a number
_CLOCK_LABEL_PIXELS = 76  # room for "02:00 CEST"
_STEPS_MINUTES = (15, 30, 60, 120, 180, 360, 720, 1440)


class ValueAxis(pg.AxisItem):
    """Numbers with thousands marks and never a power of ten, or names for positions 0, 1, 2 …"""

    _names: Sequence[str] = ()

    def set_names(self, names: Sequence[str]) -> None:
        self._names = names
        self.picture = None
        self.update()

    def name_of(self, value: float) -> str:
        if self._names:
            return self._names[int(np.clip(round(value), 0, len(self._names) - 1))]
        return f"{value:,.6g}"

    def boundingRect(self) -> QRectF:
        """Without the overhang, pyqtgraph leaves out a number at either end, such as the zero."""
        return QRectF(super().boundingRect().adjusted(0, -LABEL_OVERHANG, 0, LABEL_OVERHANG))

    def tickValues(self, low: float, high: float, pixels: float) -> Ticks:
        if self._names:
            room = 8 * max(map(len, self._names)) + 16
            stride = max(1, int(np.ceil(room * (high - low) / max(pixels, 1))))
            return [(stride, [each for each in range(0, len(self._names), stride) if low <= each <= high])]
        if self.logMode or high <= low:
            return list(super().tickValues(low, high, pixels))
        room, tightest = (30, 14) if self.orientation == "left" else (80, 50)  # pixels between numbers
        per_pixel = (high - low) / max(pixels, 1)
        least = max(min(room * per_pixel, (high - low) / 5), tightest * per_pixel, (high - low) / 12)
        decade = 10 ** np.floor(np.log10(least))
        factors = (1, 2, 3, 5, 10) if low < -least else (1, 2, 5, 10)  # so the lower half gets a number too
        step = next(decade * factor for factor in factors if decade * factor >= least)
        return [(step, list(np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self._names:
            return [self.name_of(value) for value in values]
        if self.logMode:
            return [f"{10**value:g}" for value in values]
        places = max(0, int(np.ceil(-np.log10(spacing) - 1e-9)))
        return [number(value, f",.{places}f") for value in values]


class ClockAxis(pg.AxisItem):
    """Period `p` runs from `p` to `p + 1`, so days of 23 and 25 hours need no special care."""

    def __init__(self) -> None:
        super().__init__("bottom")
        # Otherwise midnight, at the very edge, has no label.
        self.setStyle(hideOverlappingLabels=_CLOCK_LABEL_PIXELS // 2)
        self.set_periods(np.zeros(0, "datetime64[s]"), 1, "UTC")

    def set_periods(self, time: Times, period_hours: float, timezone: str) -> None:
        self._period_minutes = period_hours * 60
        self._local = [to_local(moment, timezone) for moment in time]
        self._time, self._timezone = time, timezone
        self._several_days = len({moment.date() for moment in self._local}) > 1
        self.picture = None
        self.update()

    def name_of(self, value: float) -> str:
        period = int(np.clip(value, 0, len(self._local) - 1))
        day = f"{self._local[period]:%a %d %b} " if self._several_days else ""
        return day + self._clock(period)

    def tickValues(self, low: float, high: float, pixels: float) -> Ticks:
        least = _CLOCK_LABEL_PIXELS * (high - low) / max(pixels, 1)  # periods from one label to the next
        fitting = [step for step in _STEPS_MINUTES if step >= max(least, 1) * self._period_minutes]
        step = fitting[0] if fitting else _STEPS_MINUTES[-1]
        ticks: list[float] = []
        for period, local in enumerate(self._local):
            on_step = (local.hour * 60 + local.minute) % step < self._period_minutes
            if on_step and low <= period <= high and (not ticks or period - ticks[-1] >= 0.6 * least):
                ticks.append(period)
        return [(step, ticks)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._tick(int(value)) for value in values]

    def _clock(self, period: int) -> str:
        return clock_label(self._time[period], self._timezone)

    def _tick(self, period: int) -> str:
        local = self._local[period]
        return (
            f"{local:%d %b}" if self._several_days and not local.hour + local.minute else self._clock(period)
        )
