"""A row of cells, one for each period: its state at a glance, and the way to choose it."""

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from gui import theme
from gui.schedule.day import UNVERIFIED, Day
from gui.theme import SYMBOLS
from gui.widgets.panels import AXIS_WIDTH
from gui.widgets.text import tooltip

_LEFT = AXIS_WIDTH + 1  # where the plots below begin
_SYMBOL_WIDTH = 12
_LEAST_TROUBLE_WIDTH = 3


class PeriodStrip(QWidget):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._day: Day | None = None
        self._period = 0
        self._first, self._last = 0.0, 1.0
        self.setFixedHeight(26)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Periods")

    def show_day(self, day: Day, period: int) -> None:
        self._day, self._period = day, period
        self.update()

    def set_range(self, first: float, last: float) -> None:
        self._first, self._last = first, last
        self.update()

    def cell(self, period: int) -> QRectF:
        width = self._cell_width()
        return QRectF(_LEFT + (period - self._first) * width, 1, width, self.height() - 2)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self._day is not None:
            period = self._period_at(event.pos().x())
            text = f"{self._day.starts[period]}: {self._day.states[period]}"
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= _LEFT:
            self.chosen.emit(self._period_at(event.position().x()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        targets: dict[int, int] = {
            Qt.Key.Key_Left: self._period - 1,
            Qt.Key.Key_Right: self._period + 1,
            Qt.Key.Key_Home: 0,
            Qt.Key.Key_End: len(self._day or ()) - 1,
        }
        if event.key() in targets:
            self.chosen.emit(targets[event.key()])
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (day := self._day) is None:
            return
        colours = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.muted))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, "Period")
            painter.setClipRect(_LEFT - 1, 0, self.width(), self.height())
            for period in (*range(len(day)), *day.troubled):  # trouble goes on top, however narrow the cells
                self._paint_cell(painter, day, period)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(colours.accent if self.hasFocus() else colours.text), 2))
            painter.drawRoundedRect(self.cell(self._period), 4, 4)

    def _paint_cell(self, painter: QPainter, day: Day, period: int) -> None:
        colours, tone, cell = theme.current(), day.tones[period], self.cell(period)
        fill, ink = colours.fill(tone), colours.ink(tone)
        if tone in ("alarm", "warning"):
            fill, ink = ink, colours.on_accent
            cell.setWidth(max(cell.width(), _LEAST_TROUBLE_WIDTH))
        elif day.states[period] == UNVERIFIED:
            fill = colours.other
        if cell.width() < _SYMBOL_WIDTH:
            painter.fillRect(cell, QColor(fill))
            return
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(fill))
        painter.drawRoundedRect(cell.adjusted(1.5, 1.5, -1.5, -1.5), 3, 3)
        if day.schedule is not None:
            painter.setPen(QColor(ink))
            painter.drawText(cell, Qt.AlignmentFlag.AlignCenter, SYMBOLS[tone])

    def _cell_width(self) -> float:
        return (self.width() - _LEFT - 1) / (self._last - self._first)

    def _period_at(self, x: float) -> int:
        period = int(self._first + (x - _LEFT) / self._cell_width())
        return max(0, min(period, len(self._day or ()) - 1))
