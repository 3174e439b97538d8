"""A plot with one value for each period, on an axis of local time."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent

from engine.arrays import Floats, Times
from gui.widgets.axes import ClockAxis
from gui.widgets.plot import Plot, Series, line_pen

_BAND_OPACITY = 0.3
_BAR_WIDTH = 0.9
_MOST_SEPARATE_BARS = 100  # beyond this the gaps between bars would shimmer


class TimePlot(Plot):
    """Call `set_periods` first. A NaN is a period that has no value yet."""

    period_clicked = Signal(int)

    def __init__(self, title: str, y_label: str, *, spec: str = ",.1f", tip: str = "") -> None:
        super().__init__(title, y_label, spec=spec, tip=tip)
        self.clock: ClockAxis = self.item.getAxis("bottom")
        self._centres: Floats = np.zeros(0)

    def set_periods(self, time: Times, period_hours: float, timezone: str) -> None:
        self._centres = np.arange(0.5, len(time), dtype=float)
        self.clock.set_periods(time, period_hours, timezone)
        self._labels["bottom"] = f"Time ({timezone})" if self.clock.style["showValues"] else ""
        self._dress()
        self.item.setLimits(xMin=0, xMax=max(len(time), 1), minXRange=1)
        self.item.setXRange(0, max(len(time), 1), padding=0)

    def hide_clock(self) -> None:
        """For a plot that stands above another with the same axis."""
        self.clock.setStyle(showValues=False)

    def add_steps(self, name: str, values: Floats, colour: str, *, dashed: bool = False) -> None:
        self._register(Series(name, colour, "╍" if dashed else "━", self._centres, values))
        edges = np.repeat(np.arange(len(values) + 1), 2)[1:-1]
        self.add_item(
            pg.PlotCurveItem(edges, np.repeat(values, 2), pen=line_pen(colour, dashed), connect="finite")
        )

    def add_dots(self, name: str, values: Floats, colour: str, *, hollow: bool = False) -> None:
        """For a series that a line would hide, or that has a value only here and there."""
        self._register(Series(name, colour, "○" if hollow else "●", self._centres, values))
        dots = pg.ScatterPlotItem(self._centres, values, size=6, pen=colour, brush=None if hollow else colour)
        self.add_item(dots)

    def add_band(self, name: str, low: Floats, high: Floats, colour: str) -> None:
        fill = QColor(colour)
        fill.setAlphaF(_BAND_OPACITY)
        self._register(Series(name, fill.name(QColor.NameFormat.HexArgb), "■", self._centres, low, high))
        self._draw_bars(self._centres, low, high - low, 1, fill)

    def add_stack(self, layers: Sequence[tuple[str, Floats, str]]) -> None:
        """Layers of name, values and colour. Positive values pile up from zero, negative ones down."""
        above, below = np.zeros((2, len(self._centres)))
        width = _BAR_WIDTH if len(self._centres) <= _MOST_SEPARATE_BARS else 1
        for name, values, colour in layers:
            base = np.where(values < 0, below, above)
            self.add_bars(name, self._centres, values, colour, width=width, base=base)
            above, below = above + np.fmax(values, 0), below + np.fmin(values, 0)

    def _bottom_axis(self) -> pg.AxisItem:
        return ClockAxis()

    def _name_x(self, x: float) -> str:
        return self.clock.name_of(x)

    def _pointer_moved(self, event: QMouseEvent) -> None:
        super()._pointer_moved(event)
        period = int(np.floor(self._x_at(event.position().toPoint())))
        pressed = event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton
        if pressed and 0 <= period < len(self._centres):
            self.period_clicked.emit(period)
