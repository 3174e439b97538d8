"""A table that is edited like a spreadsheet, and exchanges cells with one through the clipboard."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from engine.formats.tables import plain_name
from gui.inputs.fields import offer
from gui.inputs.grid_model import GridColumn, GridModel
from gui.inputs.grid_widths import GridWidths
from gui.inputs.typed import pasted_cells
from gui.widgets.table_model import Column, Index
from gui.widgets.text import paint_hint

_ROW_HEIGHT = 26


class _Delegate(QStyledItemDelegate):
    """Offers a column's choices while a cell is typed."""

    def __init__(self, grid: "Grid") -> None:
        super().__init__(grid)
        self._grid, self._columns = grid, grid.cells.columns

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        # A style sheet's padding would take the cell's colour with it.
        option.text = f"\N{THIN SPACE}{option.text}\N{THIN SPACE}"

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        line = QLineEdit(parent)
        if choices := self._columns[index.column()].choices:
            offer(line, list(choices())).activated.connect(
                self._grid.finish_editing, Qt.ConnectionType.QueuedConnection
            )
        return line

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        text, choices = editor.property("text"), self._columns[index.column()].choices
        model.setData(index, choices().get(text, text) if choices else text)


class Grid(QTableView):
    """With a `key` column, pasted rows that come with their headings go to the rows with the same key."""

    refused = Signal(str)  # why a paste was not made

    def __init__(self, columns: Sequence[GridColumn], empty_text: str, key: str = "") -> None:
        super().__init__()
        self.cells = GridModel(columns, self)
        self._empty_text, self._key = empty_text, key
        self.setModel(self.cells)
        self.widths = GridWidths(self, self.cells)
        self.setItemDelegate(_Delegate(self))
        self.setWordWrap(False)
        self.setStyleSheet("QHeaderView::section { padding: 4px 5px; }")
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._add_action("Copy", QKeySequence.StandardKey.Copy, self.copy)
        self._add_action("Paste", QKeySequence.StandardKey.Paste, self.paste)
        self._add_action("Clear", QKeySequence.StandardKey.Delete, lambda: self._fill(""))
        self.cells.edited.connect(self.viewport().update)

    def go_to(self, row: int, name: str) -> None:
        names = [column.name for column in self.cells.columns]
        self.setCurrentIndex(self.cells.index(row, names.index(name) if name in names else 0))
        self.scrollTo(self.currentIndex())
        self.setFocus()

    def finish_editing(self) -> None:
        if self.state() == QTableView.State.EditingState and (line := self.indexWidget(self.currentIndex())):
            self.commitData(line)
            self.closeEditor(line, QStyledItemDelegate.EndEditHint.NoHint)

    def selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def copy(self) -> None:
        """The whole table goes with its headings, so that it can be pasted back in any order."""
        chosen = {index.column() for index in self.selectedIndexes()}
        columns = [
            each
            for at, each in enumerate(self.cells.columns)
            if each.kind != "note" and (at in chosen or not chosen)
        ]
        rows = [self.cells.rows[row] for row in self.selected_rows()] or self.cells.rows
        lines = [[_copied(row.get(each.name, ""), each) for each in columns] for row in rows]
        if len(rows) == len(self.cells.rows) and len(chosen) in (0, len(self.cells.columns)):
            lines.insert(0, [each.name for each in columns])
        QApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in lines))

    def paste(self) -> None:
        block = pasted_cells(QApplication.clipboard().text())
        if not block or not block[0]:
            self.refused.emit("The clipboard holds no cells. Copy some from a spreadsheet first.")
        elif names := self._headings(block[0]):
            self._paste_under(names, block[1:])
        elif len(block) == len(block[0]) == 1 and self.selectedIndexes():
            self._fill(block[0][0])
        else:
            self._paste_in_place(block)

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        """Enter goes down a row, so that a column can be typed in one run."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if hint == QStyledItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.widths.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.rows:
            with QPainter(self.viewport()) as painter:
                paint_hint(painter, self.viewport().rect(), self._empty_text)

    def _add_action(self, text: str, keys: QKeySequence.StandardKey, act: Callable[[], None]) -> None:
        action = QAction(text, self)
        action.setShortcuts(keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: act())
        self.addAction(action)

    def _fill(self, text: str) -> None:
        """Every selected cell, but the key only where nothing else is selected."""
        places = [(index.row(), self.cells.columns[index.column()]) for index in self.selectedIndexes()]
        cells = {(row, column.name): text for row, column in places if column.kind != "note"}
        self.cells.enter({place: text for place in cells if place[1] != self._key} or cells)

    def _headings(self, first_row: list[str]) -> list[str]:
        """The column that each cell names, if this is a row of headings."""
        editable = [column for column in self.cells.columns if column.kind != "note"]
        known = {plain_name(word): column.name for column in editable for word in (column.name, column.title)}
        names = [known.get(plain_name(cell), "") for cell in first_row]
        if unknown := [cell for cell, name in zip(first_row, names, strict=True) if cell and not name]:
            if len(unknown) >= sum(map(bool, names)):
                return []
            self.refused.emit(
                f"Columns that were not pasted, since the table has none like them: {', '.join(unknown)}."
            )
        return names if any(names) else []

    def _paste_under(self, names: list[str], block: list[list[str]]) -> None:
        places = {row[self._key]: at for at, row in enumerate(self.cells.rows) if row.get(self._key)}
        keyed = bool(self._key) and self._key in names
        # Without its key, a row belongs where the cursor is; a table with no key is added to.
        row_at = max(self.currentIndex().row(), 0) if self._key and not keyed else len(self.cells.rows)
        cells: dict[tuple[int, str], str] = {}
        for line in filter(any, block):
            row = {name: text for name, text in zip(names, line, strict=False) if name}
            at = places.pop(row.get(self._key, ""), row_at) if keyed else row_at
            row_at += at == row_at
            cells |= {(at, name): text for name, text in row.items()}
        self.cells.enter(cells)

    def _paste_in_place(self, block: list[list[str]]) -> None:
        chosen = self.selectedIndexes()
        top = min((index.row() for index in chosen), default=len(self.cells.rows))
        left = min((index.column() for index in chosen), default=0)
        names = [column.name for column in self.cells.columns[left:] if column.kind != "note"]
        if any(any(line[len(names) :]) for line in block):
            self.refused.emit(
                "Nothing was pasted: the cells do not fit from here. Copy them with their headings."
            )
            return
        lines = enumerate(block, top)
        self.cells.enter(
            {(at, name): text for at, line in lines for name, text in zip(names, line, strict=False)}
        )


def _copied(text: str, column: GridColumn) -> str:
    is_number = column.kind == "number" and text.lstrip("-").replace(".", "", 1).isdigit()
    return text if is_number else Column("", [text]).copied_text(0)
