"""One farm's wind, or the load: typed as measured or as a deviation, whichever the operator has."""

import re

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QLineEdit

from engine.errors import InputError, Problem
from gui.realtime.gauge import Gauge, Span
from gui.widgets.text import ElidedLabel, number, set_tone, tooltip

_NUMBER = re.compile(r"[+-]?(\d{1,8}(\.\d*)?|\.\d+)")
_JUST_BEGUN = re.compile(r"[+-]?\.?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(?P<decimals>\.\d*)?")
_FIELD_WIDTH = 68


def parse_mw(text: str) -> float | None:
    """None until there is a digit. A ValueError says what is wrong."""
    plain = re.sub(r"\s*mw$", "", text.strip().lower()).replace("−", "-").replace("–", "-")
    if grouped := _GROUPED.fullmatch(plain):
        if grouped["decimals"] is None and plain.count(",") == 1:
            meanings = f"{plain.replace(',', '')} or {plain.replace(',', '.')}"
            raise ValueError(f"“{text}” could be {meanings}. Type one of those")
        plain = plain.replace(",", "")
    plain = plain.replace(",", ".")
    if _JUST_BEGUN.fullmatch(plain):
        return None
    if not _NUMBER.fullmatch(plain):
        raise ValueError(f"“{text}” is not a number of MW. Type it as 12.5 or -6")
    return float(plain)


class Reading(QObject):
    """The field that was typed in keeps its value when the period changes, and the other follows it."""

    changed = Signal()

    def __init__(self, name: str, tip: str, parent: QObject) -> None:
        super().__init__(parent)
        self.name = name
        self.label = ElidedLabel(name, tip=tip)
        self.measured, self.deviation = QLineEdit(), QLineEdit()
        self.gauge = Gauge()
        for field, what in ((self.measured, "measured"), (self.deviation, "measured less forecast")):
            field.setAccessibleName(f"{name}, {what}, MW")
            field.setToolTip(tooltip(f"{name}: {what}, in MW. Esc returns to the forecast."))
            field.setAlignment(Qt.AlignmentFlag.AlignRight)
            field.setFixedWidth(_FIELD_WIDTH)
        self.measured.textEdited.connect(lambda: self._typed(other=self.deviation))
        self.deviation.textEdited.connect(lambda: self._typed(other=self.measured))

    def enter(self, field: QLineEdit, text: str) -> None:
        """Fill one of the two fields without asking for a new answer."""
        self.clear()
        field.setText(text)

    def clear(self) -> None:
        self.measured.clear()
        self.deviation.clear()

    def read(self, span: Span) -> float:
        """The deviation from the forecast, which is also shown in the other field and on the gauge."""
        field, other = (self.measured, self.deviation)[:: 1 if self.measured.text() else -1]
        set_tone(other, "plain")
        try:
            value_mw = parse_mw(field.text())
        except ValueError as error:
            set_tone(field, "alarm")
            other.setPlaceholderText("")
            self.gauge.show_value(span, None)
            raise InputError(Problem(f"{self.name}: {error}.")) from None
        set_tone(field, "plain")
        deviation_mw = 0.0 if value_mw is None else value_mw - span.forecast_mw * (field is self.measured)
        self.measured.setPlaceholderText(number(span.forecast_mw + deviation_mw, ".1f"))
        self.deviation.setPlaceholderText(number(deviation_mw, "+.1f"))
        self.gauge.show_value(span, span.forecast_mw + deviation_mw)
        return deviation_mw

    def _typed(self, other: QLineEdit) -> None:
        other.clear()
        self.changed.emit()
