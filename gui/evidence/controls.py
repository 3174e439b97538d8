"""Controls that several checks use."""

from collections.abc import Sequence
from datetime import date
from typing import cast

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QComboBox, QDateEdit, QDoubleSpinBox, QHBoxLayout, QWidget

from engine.evidence.past_days import history_span, latest_days
from engine.study.study import Study
from gui.widgets.text import Label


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


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
