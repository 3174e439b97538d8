"""Covered or not covered, large enough to read from across the room."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from gui import theme
from gui.theme import Tone
from gui.widgets.text import ElidedLabel, Label, set_tone, tooltip, with_symbol

_LONGEST_STATE = with_symbol("NOT COVERED", "alarm")
_STATE_SHARE, _WORDS_SHARE = 0.4, 0.58  # of the width
_PADDING, _RADIUS = 18, 8
_LEAST_HEIGHT, _MOST_HEIGHT = 112, 170
_MOST_WORDS = 120


class Verdict(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.state = self._detail = ""
        self._tone: Tone = "muted"
        self.event_line = ElidedLabel(role="title")
        self.action = ElidedLabel(role="figure")
        self.detail = Label(wrap=True)
        self.setToolTip(
            tooltip("Covered: the wind is inside the band, the outage was studied, and the plan is secure.")
        )
        words = QVBoxLayout()
        words.setSpacing(1)
        words.addStretch()
        for label in (self.event_line, self.action, self.detail):
            words.addWidget(label)
        words.addStretch()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 2, 12, 2)
        layout.setSpacing(0)
        layout.addStretch(round(100 * (1 - _WORDS_SHARE)))
        layout.addLayout(words, round(100 * _WORDS_SHARE))
        self.set_height(0)

    def show_state(self, state: str, tone: Tone, event: str, action: str, detail: str) -> None:
        self.state, self._tone = state, tone
        self.setAccessibleName(f"{state}. {event}. {action}")
        self._detail = detail
        for label, text in ((self.event_line, event), (self.action, action)):
            label.setText(text)
            label.setVisible(bool(text))
        self.event_line.setToolTip(tooltip(event))
        self.detail.setToolTip(tooltip(detail))
        set_tone(self.action, "alarm" if tone == "alarm" else "plain")
        self._fit_detail()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_detail()

    def set_height(self, wanted: int) -> None:
        """Fixed, so that the setpoints below do not jump with the length of a reason."""
        self.setFixedHeight(min(max(wanted, _LEAST_HEIGHT), _MOST_HEIGHT))
        self.action.setStyleSheet(f"font-size: {self.height() // 5}px")

    def paintEvent(self, event: QPaintEvent) -> None:
        """Not covered is a solid block and covered a pale one, so they differ without colour too."""
        colours, tone = theme.current(), self._tone
        block = QRectF(0, 0, self.width() * _STATE_SHARE, self.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.border if tone == "muted" else colours.fill(tone)))
            painter.drawRoundedRect(self.rect(), _RADIUS, _RADIUS)
            if tone == "alarm":
                painter.setBrush(QColor(colours.alarm))
                painter.drawRoundedRect(block, _RADIUS, _RADIUS)
            painter.setFont(self._largest_font(block))
            painter.setPen(QColor(colours.on_accent if tone == "alarm" else colours.ink(tone)))
            painter.drawText(block, Qt.AlignmentFlag.AlignCenter, with_symbol(self.state, tone))

    def _fit_detail(self) -> None:
        """As much as there is room for. All of it is in the tooltip and in the instruction."""
        room = self.height() - self.event_line.sizeHint().height() - self.action.sizeHint().height() - 6
        area = QRect(0, 0, round(self.width() * (_WORDS_SHARE - 0.02)), 0)
        measure, text = self.detail.fontMetrics().boundingRect, self._detail
        words = text.split()[:_MOST_WORDS]
        while words and measure(area, Qt.TextFlag.TextWordWrap, text).height() > room:
            words = words[:-2]
            text = f"{' '.join(words)} …"
        self.detail.setText(text)

    def _largest_font(self, block: QRectF) -> QFont:
        font = QFont(self.font())
        font.setBold(True)
        font.setPixelSize(100)
        fit = 100 * (block.width() - 2 * _PADDING) / QFontMetrics(font).horizontalAdvance(_LONGEST_STATE)
        font.setPixelSize(max(int(min(fit, block.height() * 0.6)), 12))
        return font
