"""Labels and tooltips that show users' text as text, never as HTML."""

import math
from collections.abc import Sequence
from html import escape
from typing import Literal

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QWidget

from gui import theme
from gui.theme import SYMBOLS, Tone

Role = Literal["body", "caption", "heading", "title", "figure"]


def number(value: float, spec: str = ",.1f") -> str:
    """A number for the eye: never NaN, infinity or minus zero."""
    if not math.isfinite(value):
        return "–"
    text = format(value, spec)
    return text.replace("-", "−") if text.strip("+-0.%") else text.lstrip("+-")


def tooltip(text: str) -> str:
    """`text` as a tooltip that wraps and keeps its line breaks."""
    return f"<p style='white-space: pre-wrap'>{escape(text)}</p>" if text else ""


def first_lines(lines: Sequence[str], most: int, for_the_rest: str) -> str:
    if len(lines) > most:
        lines = [*lines[: most - 1], f"… and {len(lines) - most + 1} more: {for_the_rest}."]
    return "\n".join(lines)


def with_symbol(text: str, tone: Tone) -> str:
    return f"{SYMBOLS[tone]} {text}".strip()


def set_tone(widget: QWidget, tone: Tone) -> None:
    """Have the style sheet colour a label, a banner or a field."""
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def paint_hint(painter: QPainter, area: QRect, text: str) -> None:
    """In the middle of a view that has nothing else to show."""
    painter.setPen(QColor(theme.current().muted))
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
    painter.drawText(area.adjusted(16, 0, -16, 0), flags, text)


class Label(QLabel):
    def __init__(self, text: str = "", role: Role = "body", *, wrap: bool = False, tip: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setProperty("role", role)
        self.setWordWrap(wrap)
        self.setToolTip(tooltip(tip))
        if wrap:
            self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)


class ElidedLabel(Label):
    """One line that ends in … where it would otherwise widen the window."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment() | Qt.TextFlag.TextSingleLine, text)
