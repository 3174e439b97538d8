"""Controls and plots that several checks use."""

from collections.abc import Sequence
from datetime import date
from typing import cast

import pyqtgraph as pg
from PySide6.QtCore import QDate
from PySide6.QtWidgets import QComboBox, QDateEdit, QDoubleSpinBox, QHBoxLayout, QVBoxLayout, QWidget

from engine.arrays import Floats
from engine.evidence.past_days import history_span, latest_days
from engine.study.study import Study
from gui.theme import Tone
from gui.widgets.plot import Series
from gui.widgets.state import Banner
from gui.widgets.text import Label, tooltip
from gui.widgets.time_plot import TimePlot

_FIGURE_GAP = 18
_MOST_LINES = 3


def history_obstacle(study: Study) -> str:
    if study.history is None or not len(study.history.time):
        return "This check needs past forecasts and actual wind. Add a history on the Inputs page."
    if not study.farms and not study.risk.load_error:
        return "Nothing in this study is uncertain. Add a farm on the Inputs page."
    return ""


class Summary(QWidget):
    """The first sentence is the finding; the rest qualifies it."""

    def __init__(self) -> None:
        super().__init__()
        self.finding, self.rest = Label(role="title", wrap=True), Label(role="caption", wrap=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 4)
        layout.setSpacing(2)
        layout.addWidget(self.finding)
        layout.addWidget(self.rest)

    def show_text(self, text: str) -> None:
        finding, stop, rest = text.partition(". ")
        self.finding.setText(finding + stop.strip())
        self.rest.setText(rest)
        self.rest.setVisible(bool(rest))


class Notice(Banner):
    def __init__(self) -> None:
        super().__init__("body")

    def show_lines(self, lines: list[str], tone: Tone) -> None:
        shown = list(lines)
        if len(lines) > _MOST_LINES:
            shown[_MOST_LINES - 1 :] = [
                f"… and {len(lines) - _MOST_LINES + 1} more: point here to read them."
            ]
        self.setToolTip(tooltip("\n".join(lines)))
        if lines:
            self.show_message("\n".join(shown), tone)
        else:
            self.hide()


class DayRange(QWidget):
    def __init__(self, days: int) -> None:
        super().__init__()
        self._days = days
        self._span: tuple[date, date] | None = None
        self.first, self.last = QDateEdit(), QDateEdit()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for word, name, field in (("From", "First day", self.first), ("to", "Last day", self.last)):
            field.setDisplayFormat("yyyy-MM-dd")
            field.setCalendarPopup(True)
            field.setAccessibleName(name)
            row.addWidget(Label(word, "caption"))
            row.addWidget(field)

    def set_study(self, study: Study) -> None:
        """The days that were chosen stay while the history covers the same span."""
        if (span := history_span(study)) != self._span:
            self._span = span
            for field, day in zip((self.first, self.last), latest_days(study, self._days), strict=True):
                field.setDateRange(*map(_qt_date, span))
                field.setDate(_qt_date(day))

    def days(self) -> tuple[date, date]:
        return cast(date, self.first.date().toPython()), cast(date, self.last.date().toPython())


class PercentBox(QDoubleSpinBox):
    def __init__(self, least: float, most: float) -> None:
        super().__init__(suffix="%", decimals=2, minimum=least, maximum=most)

    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 6)

    def share(self) -> float:
        return round(self.value() / 100, 6)


class Choice(QComboBox):
    """Chooses what a figure shows."""

    def __init__(self, name: str) -> None:
        super().__init__(maxVisibleItems=25)
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)

    def offer(self, texts: Sequence[str], default: int = 0) -> None:
        chosen = self.currentText()
        self.clear()
        self.addItems(texts)
        self.setCurrentIndex(texts.index(chosen) if chosen in texts else default)


class DottedTimePlot(TimePlot):
    def add_dots(self, name: str, values: Floats, colour: str, *, hollow: bool = False) -> None:
        """For a series that a line would hide, or that has a value only here and there."""
        self._register(Series(name, colour, "○" if hollow else "●", self._centres, values))
        dots = pg.ScatterPlotItem(self._centres, values, size=6, pen=colour, brush=None if hollow else colour)
        self.add_item(dots)


def row_of(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    row.addStretch()
    return row


def column_of(*parts: QWidget | QHBoxLayout) -> QWidget:
    """Rows of controls keep their height, and the figures share the rest."""
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        if isinstance(part, QWidget):
            layout.addWidget(part, 1)
        else:
            layout.addLayout(part)
    return column


def side_by_side(parent: QWidget, *parts: tuple[QWidget, int]) -> QWidget:
    layout = QHBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(_FIGURE_GAP)
    for widget, share in parts:
        layout.addWidget(widget, share)
    return parent


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
