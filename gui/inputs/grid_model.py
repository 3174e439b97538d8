"""Rows of text that can be edited, with a hint in each empty cell and a mark on each wrong one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor

from engine.formats.study_file.sheet import Row
from gui import theme
from gui.inputs.typed import plain_flag, plain_numbers
from gui.widgets.table_model import Index
from gui.widgets.text import tooltip, with_symbol

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_ACROSS = Qt.Orientation.Horizontal


@dataclass(frozen=True)
class GridColumn:
    name: str
    title: str
    kind: Literal["text", "number", "flag", "note"]  # a note is only its hint, and cannot be edited
    width: int  # the usual one, in pixels
    tip: str = ""
    hint: Callable[[Row], str] = lambda row: ""  # what an empty cell stands for
    choices: Callable[[], Mapping[str, str]] | None = None  # what to offer, and the text that each enters


class GridModel(QAbstractTableModel):
    edited = Signal()

    def __init__(self, columns: Sequence[GridColumn], parent: QObject) -> None:
        super().__init__(parent)
        self.columns = columns
        self._headings: list[dict[int, Any]] = [
            {
                _Role.DisplayRole: each.title,
                _Role.ToolTipRole: tooltip(each.tip),
                _Role.TextAlignmentRole: _alignment(each),
            }
            for each in columns
        ]
        self.rows: list[Row] = []
        self.marks: dict[tuple[int, str], str] = {}  # the problem of a row and column

    def show_rows(self, rows: Sequence[Row]) -> None:
        """No reset, and no `dataChanged`: either would undo what is being typed into a cell."""
        before, after = len(self.rows), len(rows)
        if after > before:
            self.beginInsertRows(_ROOT, before, after - 1)
        elif after < before:
            self.beginRemoveRows(_ROOT, after, before - 1)
        self.rows = list(rows)
        if after > before:
            self.endInsertRows()
        elif after < before:
            self.endRemoveRows()

    def enter(self, cells: Mapping[tuple[int, str], str]) -> None:
        """Put text into cells, by row and column, adding rows as needed."""
        texts = {place: " ".join(text.split()) for place, text in cells.items()}
        numbers = self._of_kind("number", texts)
        texts.update(zip(numbers, plain_numbers([texts[place] for place in numbers]), strict=True))
        texts.update({place: plain_flag(texts[place]) for place in self._of_kind("flag", texts)})
        rows = [
            *self.rows,
            *({} for _ in range(len(self.rows), max((row + 1 for row, _ in texts), default=0))),
        ]
        for (row, name), text in texts.items():
            if rows[row].get(name, "") != text:
                rows[row] = {**rows[row], name: text}
                self.marks.pop((row, name), None)
        if rows != self.rows:
            self.show_rows(rows)
            self.edited.emit()

    def text(self, index: Index) -> str:
        """What a cell holds, or else what it stands for."""
        column, row = self.columns[index.column()], self.rows[index.row()]
        return row.get(column.name) or column.hint(row)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        by_kind = {"note": Qt.ItemFlag.NoItemFlags, "flag": Qt.ItemFlag.ItemIsUserCheckable}
        return super().flags(index) | by_kind.get(
            self.columns[index.column()].kind, Qt.ItemFlag.ItemIsEditable
        )

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        column = self.columns[index.column()]
        own, mark = self.rows[index.row()].get(column.name, ""), self.marks.get((index.row(), column.name))
        if role == _Role.DisplayRole:
            return with_symbol(own, "alarm") if mark else self.text(index)
        if role == _Role.EditRole:
            return own
        if role == _Role.CheckStateRole and column.kind == "flag":
            return Qt.CheckState.Checked if self.text(index) == "yes" else Qt.CheckState.Unchecked
        if role == _Role.ForegroundRole:
            return QColor(theme.current().ink("alarm" if mark else "plain" if own else "muted"))
        if role == _Role.BackgroundRole and mark:
            return QColor(theme.current().alarm_fill)
        if role == _Role.ToolTipRole:
            return tooltip(mark or ("" if column.kind in ("number", "flag") else self.text(index)))
        return _alignment(column) if role == _Role.TextAlignmentRole else None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if role == _Role.CheckStateRole:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
        self.enter({(index.row(), self.columns[index.column()].name): str(value)})
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        return self._headings[section].get(role) if orientation == _ACROSS else None

    def _of_kind(self, kind: str, places: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
        names = {column.name for column in self.columns if column.kind == kind}
        return [place for place in places if place[1] in names]


def _alignment(column: GridColumn) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column.kind == "number" else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
