"""A table that can be sorted, searched and copied."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import cast

import numpy as np
from PySide6.QtCore import QItemSelectionRange, QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QTableView

from gui.theme import Tone
from gui.widgets.table_cells import paint_cells
from gui.widgets.table_model import Column, ColumnModel
from gui.widgets.text import number, paint_hint

__all__ = ["Column", "DataTable"]

_ROW_HEIGHT, _TWO_LINE_HEIGHT = 24, 38
_CELL_PADDING = 16
_NARROWEST_TEXT = 110
_ROWS_SAMPLED = 20


class DataTable(QTableView):
    """Rows stay in the order given until a heading is clicked; a third click restores that order."""

    row_chosen = Signal(int)  # by a double click or Enter: the row's position in the columns given

    def __init__(self, empty_text: str = "", *, wraps: bool = False) -> None:
        """With `wraps`, rows get a second line while most names are too long for their column."""
        super().__init__()
        self._wraps = wraps
        self.empty_text = empty_text
        self._model = ColumnModel(self)
        self._widths: list[int] = []
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.activated.connect(self._choose)

        copy = QAction("Copy", self)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def show_columns(self, columns: Sequence[Column], tones: Sequence[Tone] | None = None) -> None:
        """`tones` colours whole rows; give such a row a word or a symbol too."""
        self._model.set_columns(columns, tones)
        measure = self.fontMetrics().horizontalAdvance
        self._widths = [
            self._natural_width(column) + measure(self._model.indent(at)) for at, column in enumerate(columns)
        ]
        self._fit_columns()

    def clear_rows(self) -> None:
        """The headings stay where they are."""
        self._model.set_columns([replace(column, values=()) for column in self._model.columns], None)

    def search_box(self, placeholder: str = "Search") -> QLineEdit:
        """A new field that filters this table, to be placed where it suits the page."""
        box = QLineEdit(placeholderText=placeholder, clearButtonEnabled=True)
        box.setAccessibleName(placeholder)
        box.textChanged.connect(self._model.search)
        return box

    def texts(self) -> list[list[str]]:
        """The rows on show."""
        return [[column.text(row) for column in self._model.columns] for row in self._model.rows]

    def copy(self) -> None:
        """Put the selected rows, or else all on show, on the clipboard under their headings."""
        spans = cast(Iterable[QItemSelectionRange], self.selectionModel().selection())
        selected = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        rows = [self._model.rows[row] for row in selected] or self._model.rows
        columns = self._model.columns
        titles = Column("", [column.title for column in columns])
        lines = [[titles.copied_text(each) for each in range(len(columns))]]
        lines += [[column.copied_text(row) for column in columns] for row in rows]
        QApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in lines))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            if self._model.rows:
                paint_cells(painter, self, self._model, event.rect())
            else:
                filtered = self._model.columns and len(self._model.columns[0].values)
                hint = "Nothing matches the search." if filtered else self.empty_text
                paint_hint(painter, self.viewport().rect(), hint)

    def _choose(self, index: QModelIndex) -> None:
        self.row_chosen.emit(self._model.rows[index.row()])

    def _natural_width(self, column: Column) -> int:
        """Measures only the cells that can be widest: Qt's own fitting asks for every one."""
        if column.spec is None:
            texts = sorted(map(str, column.values), key=len)[-3:]
        else:
            values = np.asarray(column.values, float)
            values = values[np.isfinite(values)]
            texts = [number(pick(values, initial=0), column.spec) for pick in (np.min, np.max)]
        measure = self.fontMetrics().horizontalAdvance
        return max(map(measure, [*column.title.split("\n"), *texts])) + _CELL_PADDING

    def _is_mostly_cut(self, column: Column, width: float) -> bool:
        texts = sorted(map(column.text, range(min(len(column.values), _ROWS_SAMPLED))), key=len)
        return bool(texts) and self.fontMetrics().horizontalAdvance(texts[len(texts) // 2]) > width

    def _fit_columns(self) -> None:
        """Spare width is shared by all; a shortage is taken from the text, so that no number is cut."""
        widths = np.array(self._widths, float)
        spare = self.viewport().width() - widths.sum()
        is_text = np.array([column.spec is None for column in self._model.columns])
        if len(widths) != len(is_text) or not len(widths):
            return
        give = np.maximum(widths - _NARROWEST_TEXT, 0) * is_text
        if spare >= 0:
            widths += spare * widths / widths.sum()
        elif give.any():
            widths -= give * min(1, -spare / give.sum())
        if self._wraps:
            self.setWordWrap(any(map(self._is_mostly_cut, self._model.columns, widths)))
            self.verticalHeader().setDefaultSectionSize(_TWO_LINE_HEIGHT if self.wordWrap() else _ROW_HEIGHT)
        for index, width in enumerate(widths):
            self.setColumnWidth(index, int(width))
