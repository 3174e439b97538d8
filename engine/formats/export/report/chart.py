"""A plot against a schedule's periods. A value holds for a whole period, so it is drawn as a step."""

import math
from collections.abc import Sequence

import numpy as np
from reportlab.graphics.shapes import Drawing, Line, Polygon, PolyLine, Rect, String
from reportlab.lib.colors import Color
from reportlab.pdfbase.pdfmetrics import stringWidth

from engine.arrays import Floats
from engine.formats.export.overview import start_label
from engine.formats.export.report.text import ALARM, ALARM_TINT, BOLD, GREY, INK, REGULAR, RULE, number
from engine.schedule.schedule import Schedule

_LEFT, _RIGHT, _BOTTOM, _TOP = 44, 12, 34, 22
_FONT_SIZE = 7


class Chart:
    """Axes that reach every value in `extent`, and zero."""

    def __init__(
        self, schedule: Schedule, title: str, size: tuple[float, float], extent: Sequence[Floats]
    ) -> None:
        width, height = size
        self.drawing = Drawing(width, height)
        self._edges = np.linspace(_LEFT, width - _RIGHT, len(schedule.plans) + 1)
        self._ticks = _round_ticks(min(0, *map(np.min, extent)), max(0, *map(np.max, extent)))
        self._top = height - _TOP
        self._legend_x = float(_LEFT)
        self.drawing.add(String(0, height - 10, title, fontName=BOLD, fontSize=9, fillColor=INK))
        self._mark_insecure_periods(schedule)
        self._draw_value_axis()
        self._draw_time_axis(schedule)

    def area(self, low: Floats, high: Floats, colour: Color, name: str | None = None) -> None:
        outline = np.concatenate([self._steps(high), self._steps(low)[::-1]])
        self.drawing.add(Polygon(outline.ravel().tolist(), fillColor=colour, strokeColor=None))
        if name:
            self._add_to_legend(name, colour, thickness=6)

    def line(self, values: Floats, name: str) -> None:
        self.drawing.add(PolyLine(self._steps(values).ravel().tolist(), strokeColor=INK, strokeWidth=1.1))
        self._add_to_legend(name, INK, thickness=1.1)

    def _steps(self, values: Floats) -> Floats:
        return np.column_stack([np.repeat(self._edges, 2)[1:-1], np.repeat(self._y(values), 2)])

    def _y(self, values: Floats) -> Floats:
        return np.interp(values, self._ticks[[0, -1]], (_BOTTOM, self._top))

    def _mark_insecure_periods(self, schedule: Schedule) -> None:
        width = self._edges[1] - self._edges[0]
        for left in self._edges[:-1][~schedule.secure]:
            self.drawing.add(
                Rect(left, _BOTTOM, width, self._top - _BOTTOM, fillColor=ALARM_TINT, strokeColor=None)
            )
            self.drawing.add(Rect(left, self._top + 1, width, 3, fillColor=ALARM, strokeColor=None))
        if not schedule.secure.all():
            self._label(self._edges[-1], self._top + 12, "▬ not secure", "end", ALARM)

    def _draw_value_axis(self) -> None:
        decimals = max(0, -math.floor(math.log10(self._ticks[1] - self._ticks[0]) + 1e-9))
        for value, y in zip(self._ticks, self._y(self._ticks), strict=True):
            self.drawing.add(Line(_LEFT, y, self._edges[-1], y, strokeColor=RULE, strokeWidth=0.4))
            self._label(_LEFT - 4, y - 2.5, number(value, decimals), "end")

    def _draw_time_axis(self, schedule: Schedule) -> None:
        labels = [start_label(schedule, period) for period in range(len(schedule.plans))]
        room = max(stringWidth(label, REGULAR, _FONT_SIZE) for label in labels) + 12
        stride = math.ceil(room / (self._edges[1] - self._edges[0]))
        per_hour = max(1, round(1 / schedule.study.forecast.period_hours))
        stride = stride if stride == 1 else per_hour * math.ceil(stride / per_hour)
        for x, label in zip(self._edges[:-1:stride], labels[::stride], strict=True):
            self.drawing.add(Line(x, _BOTTOM, x, _BOTTOM - 3, strokeColor=GREY, strokeWidth=0.4))
            self._label(x, _BOTTOM - 11, label, "middle")

    def _add_to_legend(self, name: str, colour: Color, thickness: float) -> None:
        self.drawing.add(
            Rect(self._legend_x, 10.5 - thickness / 2, 6, thickness, fillColor=colour, strokeColor=None)
        )
        self._label(self._legend_x + 8, 8, name, "start")
        self._legend_x += stringWidth(name, REGULAR, _FONT_SIZE) + 14

    def _label(self, x: float, y: float, text: str, anchor: str, colour: Color = GREY) -> None:
        self.drawing.add(
            String(x, y, text, fontName=REGULAR, fontSize=_FONT_SIZE, fillColor=colour, textAnchor=anchor)
        )


def _round_ticks(low: float, high: float) -> Floats:
    high = max(high, low + 1)
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= 6)
    return step * np.arange(math.floor(round(low / step, 6)), math.ceil(round(high / step, 6)) + 1.0)
