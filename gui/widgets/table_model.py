"""A read-only table held as columns, so that sorting and searching thousands of rows is instant."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from engine.arrays import Ints
from gui.theme import Tone
from gui.widgets.search import matching
from gui.widgets.text import number, tooltip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_DISPLAY, _TOOLTIP = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True, eq=False)
class Column:
    title: str
    values: Sequence[Any] | np.ndarray
    spec: str | None = None  # a number's format, such as ",.1f" or ".0%"; None for text
    tip: str = ""
    bold: bool = False  # for the one column that the eye should find first

    def text(self, row: int) -> str:
        return str(self.values[row]) if self.spec is None else number(self.values[row], self.spec)

    def copied_text(self, row: int) -> str:
        """A cell as a spreadsheet should take it: numbers as numbers, and no name as a formula."""
        text = " ".join(self.text(row).split())
        if self.spec is not None:
            return text.replace("−", "-").replace(",", "").replace("–", "")
        return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text

    def order(self, descending: bool) -> Ints:
        if self.spec is not None:  # rows with no value stay last either way
            return np.argsort(np.asarray(self.values, float) * (-1 if descending else 1), kind="stable")
        keys = [
            re.sub(r"\d+", lambda digits: digits[0].zfill(12), str(each).casefold()) for each in self.values
        ]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__, reverse=descending), dtype=np.intp)


class ColumnModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.rows: list[int] = []  # for each row on show, its position in the columns
        self._tones: Sequence[Tone] | None = None
        self._search = ""
        self._sort_column, self._descending = -1, False

    def search(self, text: str) -> None:
        self._search = text.strip()
        self.set_columns(self.columns, self._tones)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort_column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self.set_columns(self.columns, self._tones)

    def set_columns(self, columns: Sequence[Column], tones: Sequence[Tone] | None) -> None:
        rows = list(range(len(columns[0].values) if columns else 0))
        if 0 <= self._sort_column < len(columns):
            rows = columns[self._sort_column].order(self._descending).tolist()
        if self._search:
            cells = [[column.text(row) for column in columns if column.spec is None] for row in rows]
            rows = [rows[at] for at in matching(self._search, cells)]
        self.beginResetModel()
        self.columns, self.rows, self._tones = columns, rows, tones
        self.endResetModel()

    def indent(self, column: int) -> str:
        """Text would otherwise run on from the numbers to its left."""
        after_numbers = column > 0 and self.columns[column - 1].spec is not None
        return "\N{EM SPACE}" if after_numbers and self.columns[column].spec is None else ""

    def tone(self, row: int) -> Tone:
        return "plain" if self._tones is None else self._tones[self.rows[row]]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.indent(index.column()) + self.columns[index.column()].text(self.rows[index.row()])
        if role == _TOOLTIP and self.columns[index.column()].spec is None:
            return tooltip(self.data(index).strip())
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _DISPLAY:
            return "\n".join(self.indent(section) + line for line in column.title.split("\n"))
        if role == _ALIGNMENT:
            return _LEFT if column.spec is None else _RIGHT
        return tooltip(column.tip) if role == _TOOLTIP else None
