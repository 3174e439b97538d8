"""Where a reading stands in its band."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.widgets.text import number, tooltip

_BAR_Y, _MARKER_RADIUS = 7.0, 4.5
_EDGE_MW = 1e-6  # as in the lookup, so that the two never disagree


@dataclass(frozen=True)
class Span:
    low_mw: float
    forecast_mw: float
    high_mw: float


class Gauge(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._span = Span(0, 0, 0)
        self._value_mw: float | None = None
        self.caption = ""
        self.outside = False

    def show_value(self, span: Span, value_mw: float | None) -> None:
        """With no value, only the band is drawn."""
        if (span, value_mw) == (self._span, self._value_mw) and value_mw is not None:
            return
        self._span, self._value_mw = span, value_mw
        band = self.caption = f"{number(span.low_mw)} to {number(span.high_mw)}"
        beyond = 0.0 if value_mw is None else value_mw - min(max(value_mw, span.low_mw), span.high_mw)
        self.outside = bool(abs(beyond) > _EDGE_MW)
        if self.outside:
            amount = number(abs(beyond), ",.1f" if abs(beyond) >= 0.1 else ".2f")
            self.caption = f"✕ {amount} {'above' if beyond > 0 else 'below'}"
        self.setToolTip(tooltip(f"Band: {band} MW. Forecast: {number(span.forecast_mw)} MW."))
        self.update()

    def show_remark(self, remark: str) -> None:
        """In place of a reading that does not count."""
        self.show_value(self._span, None)
        self.caption = remark

    def minimumSizeHint(self) -> QSize:
        return QSize(96, 28)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, span = theme.current(), self._span
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for start, end, colour, width in (
                (_MARKER_RADIUS, self.width() - _MARKER_RADIUS, colours.border, 2),
                (self._x(span.low_mw), self._x(span.high_mw), colours.wind, 6),
            ):
                painter.fillRect(QRectF(start, _BAR_Y - width / 2, end - start, width), QColor(colour))
            painter.fillRect(QRectF(self._x(span.forecast_mw) - 0.5, 1, 1, 12), QColor(colours.muted))
            if self._value_mw is not None:
                painter.setPen(QPen(QColor(colours.surface), 1.5))
                painter.setBrush(QColor(colours.alarm if self.outside else colours.text))
                painter.drawEllipse(QPointF(self._x(self._value_mw), _BAR_Y), _MARKER_RADIUS, _MARKER_RADIUS)
            font = painter.font()
            font.setPixelSize(10)
            font.setBold(self.outside)
            painter.setFont(font)
            painter.setPen(QColor(colours.alarm if self.outside else colours.muted))
            painter.drawText(QRectF(0, 13, self.width(), 15), Qt.AlignmentFlag.AlignCenter, self.caption)

    def _x(self, value_mw: float) -> float:
        """The band takes the middle two thirds, which leaves room to see a reading leave it."""
        span = self._span
        offset = (value_mw - (span.low_mw + span.high_mw) / 2) / max(span.high_mw - span.low_mw, 0.01)
        return min(max((0.5 + offset * 2 / 3) * self.width(), _MARKER_RADIUS), self.width() - _MARKER_RADIUS)
