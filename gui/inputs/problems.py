"""Everything that is wrong with the inputs, and worth knowing about them, in one list."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QMargins, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from engine.clock import to_local
from engine.errors import Problem
from engine.formats.study_file.draft import Draft
from engine.phrases import counted
from engine.study.study import Study
from gui import theme
from gui.inputs.editor import Editor
from gui.inputs.preview import Preview
from gui.theme import SYMBOLS, Tone
from gui.widgets.panels import Card
from gui.widgets.state import Badge
from gui.widgets.table_model import Index
from gui.wording import day_text

_MOST_LISTED = 200
_TONE = Qt.ItemDataRole.UserRole
_MARGINS = QMargins(22, 4, 4, 4)  # the symbol stands in the left one
_FIRST_STEPS = (
    Problem("Choose the network", field="network"),
    Problem("Choose a forecast of the load and the wind", field="forecast"),
    Problem("Choose a history of past wind, unless the forecast gives its own band", field="history"),
)


class _Lines(QStyledItemDelegate):
    """Wraps each message beside its symbol. Qt's own wrapping sometimes cuts the last line off."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        area = self._text_area(self._view.rect())
        text = self._view.fontMetrics().boundingRect(area, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(area.width(), text.height()).grownBy(_MARGINS)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, tone = theme.current(), index.data(_TONE)
        area = self._text_area(option.rect)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colours.accent_fill))
        painter.setPen(QColor(colours.ink(tone)))
        painter.drawText(area.translated(4 - _MARGINS.left(), 0), "•" if tone == "muted" else SYMBOLS[tone])
        painter.setPen(QColor(colours.muted if tone == "muted" else colours.text))
        painter.drawText(area, Qt.TextFlag.TextWordWrap, index.data())

    def _text_area(self, row: QRect) -> QRect:
        """As wide with a scroll bar as without, since the lines are not measured again when one appears."""
        width = self._view.width() - self._view.verticalScrollBar().sizeHint().width()
        return QRect(row.left(), row.top(), width, row.height()).marginsRemoved(_MARGINS)


class ProblemList(Card):
    chosen = Signal(object)  # a Problem

    def __init__(self, editor: Editor, preview: Preview) -> None:
        super().__init__("Check", "Choose a line to go to its field.")
        self.badge = Badge()
        self.header.addWidget(self.badge)
        self.list = QListWidget()
        self.list.setItemDelegate(_Lines(self.list))
        self.list.setAccessibleName("Problems and warnings")
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.body.addWidget(self.list, 1)
        self._lines: Sequence[tuple[Problem, Tone]] = ()
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        self._editor, self._preview = editor, preview
        editor.checked_changed.connect(self._refresh)
        preview.findings_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        checked = self._editor.checked
        problems = (*checked.problems, *self._preview.problems)
        warnings = (*(checked.review.warnings if checked.review else ()), *self._preview.warnings)
        lines: list[tuple[Problem, Tone]] = []
        if self._editor.draft == Draft():
            self.badge.show_state("Not started", "muted")
            lines += [(each, "muted") for each in _FIRST_STEPS]
        elif checked.review is None and not problems:
            self.badge.show_state("Reading…", "muted")
        else:
            if problems:
                self.badge.show_state(counted(len(problems), "problem"), "alarm")
            elif warnings:
                self.badge.show_state(f"Ready, {counted(len(warnings), 'warning')}", "warning")
            else:
                self.badge.show_state("Ready", "good")
            lines += [(each, "alarm") for each in problems]
            lines += [(each, "warning") for each in warnings]
            lines += [(Problem(each), "muted") for each in _notes(checked.outline)]
        if lines != self._lines:
            self._lines = lines
            self.list.clear()
            for problem, tone in lines[:_MOST_LISTED]:
                QListWidgetItem(_text(problem), self.list).setData(_TONE, tone)

    def _choose(self, item: QListWidgetItem) -> None:
        problem = self._lines[self.list.row(item)][0]
        if problem.field or problem.line:
            self.chosen.emit(problem)


def _notes(study: Study | None) -> list[str]:
    """What was read, and what was left out."""
    if study is None:
        return []
    network = study.network
    tables: dict[str, Any] = {"buses": network.buses, "branches": network.branches, "units": network.units}
    in_service = ", ".join(f"{rows.in_service.sum():,} {name}" for name, rows in tables.items())
    notes = [f"In service: {in_service}"]
    if periods := len(study.forecast):
        minutes = study.forecast.period_hours * 60
        notes.append(f"{counted(periods, 'period')} of {minutes:g} minutes: {day_text(study)}")
    if study.history is not None:
        first, last = (to_local(each, study.timezone) for each in study.history.time[[0, -1]])
        notes.append(f"History from {first:%d %b %Y} to {last:%d %b %Y}")
    return [*notes, *(f"Left out – {each}" for each in network.left_out)]


def _text(problem: Problem) -> str:
    first, _, rest = problem.message.partition(" ")
    # A message may start with the name of a key or a column, whose spelling must not change.
    is_name = first in (problem.field or "").split(".") or not first.isalpha()
    message = problem.message if is_name else f"{first[:1].upper()}{first[1:]} {rest}"
    message = message.replace("under [series]", "on the Downloads tab")
    place = (problem.file and Path(problem.file).name, problem.line and f"line {problem.line}")
    where = ", ".join(part for part in place if part)
    return f"{message.rstrip('.')}{'' if message.endswith('?') else '.'}" + (f" ({where})" if where else "")
