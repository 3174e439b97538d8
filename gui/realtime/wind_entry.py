"""A row for each farm, and for the load if the band covers its error."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QGridLayout, QLineEdit, QScrollArea, QWidget

from engine.arrays import Floats
from engine.errors import InputError, Problem
from engine.study.elements import element_label
from engine.study.study import Study
from gui.realtime.gauge import Gauge, Span
from gui.realtime.period import Period
from gui.realtime.reading import Reading
from gui.widgets.text import Label
from gui.wording import TERMS

_STEPS = {Qt.Key.Key_Down: 1, Qt.Key.Key_Return: 1, Qt.Key.Key_Enter: 1, Qt.Key.Key_Up: -1}
_NAME_WIDTH, _LEAST_HEIGHT = 50, 136


@dataclass(frozen=True, eq=False)
class Deviations:
    wind_mw: Floats
    load_mw: float


class WindEntry(QScrollArea):
    changed = Signal()
    rows_changed = Signal()

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.readings: list[Reading] = []
        self.total = Gauge()
        self._subject: object = None

    @property
    def fields(self) -> list[QLineEdit]:
        return [field for each in self.readings for field in (each.measured, each.deviation)]

    def set_study(self, study: Study) -> None:
        """What was typed stays if the farms are the same, as they are after a replan."""
        if self._subject == (study.farms, study.risk.load_error):
            return
        self._subject = (study.farms, study.risk.load_error)
        sheet = QWidget()
        rows = [
            (farm.name, f"{element_label(study, f'wind:{farm.name}')}, {farm.capacity_mw:,g} MW")
            for farm in study.farms
        ]
        rows += [("Load", "The load of the whole grid")] * study.risk.load_error
        self.readings = [Reading(name, tip, sheet) for name, tip in rows]
        self.total = Gauge()
        self._lay_out(QGridLayout(sheet), "Net" if study.risk.load_error else "Total")
        self.setFocusProxy(self.readings[0].measured if rows else sheet)
        self.setWidget(sheet)
        self.setMaximumHeight(sheet.sizeHint().height())
        self.setMinimumHeight(min(self.maximumHeight(), _LEAST_HEIGHT))
        for reading in self.readings:
            reading.changed.connect(self.changed)
        for field in self.fields:
            field.installEventFilter(self)
        self.rows_changed.emit()

    def clear(self) -> None:
        for reading in self.readings:
            reading.clear()

    def read(self, period: Period) -> Deviations:
        """Raises InputError if a field holds no number."""
        band, conditions, at = period.schedule.estimate.band, period.conditions, period.index
        spans = list(map(Span, band.wind_low_mw[at], conditions.wind_mw, band.wind_high_mw[at]))
        spans.append(Span(band.load_low_mw[at], conditions.load_mw, band.load_high_mw[at]))
        total = Span(band.total_low_mw[at], conditions.wind_mw.sum(), band.total_high_mw[at])
        values_mw = np.zeros(len(spans))
        problems: list[Problem] = []
        for row, reading in enumerate(self.readings):
            try:
                values_mw[row] = reading.read(spans[row])
            except InputError as error:
                problems += error.problems
        total_mw = total.forecast_mw + values_mw[:-1].sum() - values_mw[-1]
        self.total.show_value(total, None if problems else total_mw)
        if problems:
            raise InputError(problems)
        return Deviations(values_mw[:-1], float(values_mw[-1]))

    def mark_lost(self, farms: Sequence[int]) -> None:
        """What a lost farm was making has no bearing on the answer."""
        for farm in farms:
            self.readings[farm].gauge.show_remark("lost")
            self.total.show_remark("a farm is lost")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, QLineEdit):
            self.ensureWidgetVisible(watched)
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return super().eventFilter(watched, event)
        fields, key = self.fields, Qt.Key(event.key())
        if watched not in fields:
            return False
        row, column = divmod(fields.index(watched), 2)
        fields = fields[column::2]
        if key in _STEPS:
            target = fields[min(max(row + _STEPS[key], 0), len(fields) - 1)]
            target.setFocus(Qt.FocusReason.TabFocusReason)
        elif key == Qt.Key.Key_Escape:
            self.readings[row].clear()
            self.changed.emit()
        elif (
            event.matches(QKeySequence.StandardKey.Paste) and 1 < len(cells := _copied()) <= len(fields) - row
        ):
            for at, text in enumerate(cells, start=row):
                self.readings[at].enter(fields[at], text)
            self.changed.emit()
        else:
            return False
        return True

    def _lay_out(self, grid: QGridLayout, total_name: str) -> None:
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        if not self.readings:
            grid.addWidget(Label("This study has no wind farms.", "caption"))
            return
        for column, (title, tip) in enumerate(
            (("MW", ""), ("Measured", ""), ("Deviation", "Measured less forecast"), ("Band", TERMS["Band"]))
        ):
            place = Qt.AlignmentFlag.AlignHCenter if column else Qt.AlignmentFlag.AlignLeft
            grid.addWidget(Label(title, "caption", tip=tip), 0, column, place)
        # Names that would be cut short get a line of their own, or two farms could look alike.
        above = max(self.fontMetrics().horizontalAdvance(each.name) for each in self.readings) > _NAME_WIDTH
        for each in self.readings:
            row = grid.rowCount()
            grid.addWidget(each.label, row, 0, 1, 4 if above else 1)
            for column, widget in enumerate((each.measured, each.deviation, each.gauge), start=1):
                grid.addWidget(widget, row + above, column)
        if len(self.readings) > 1:
            row = grid.rowCount()
            tip = "All farms together, less the load's deviation. The band bounds this too."
            grid.addWidget(Label(total_name, tip=tip), row, 0)
            grid.addWidget(self.total, row, 1, 1, 3)
        grid.setColumnMinimumWidth(0, 0 if above else _NAME_WIDTH)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(3, 2)


def _copied() -> list[str]:
    """The cells of a column or a row from a spreadsheet."""
    return QApplication.clipboard().text().rstrip("\r\n").replace("\t", "\n").splitlines()
