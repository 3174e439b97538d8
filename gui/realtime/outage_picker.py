"""Finding what tripped by typing part of its name."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QModelIndex, QObject, QSize, QStringListModel, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QLineEdit,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from engine.errors import InputError, Problem
from gui import theme
from gui.realtime.catalogue import Catalogue
from gui.realtime.period import Period
from gui.widgets.table_cells import paint_name
from gui.widgets.table_model import Index
from gui.widgets.text import set_tone, tooltip

_ROW_HEIGHT = 22
_STEPS = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1, Qt.Key.Key_PageDown: 5, Qt.Key.Key_PageUp: -5}


class _Names(QStringListModel):
    """Qt's own list, since a Python `rowCount` would be called for each of thousands of rows."""

    def __init__(self, describe: Callable[[str], str], parent: QObject) -> None:
        super().__init__(parent)
        self.names: list[str] = []
        self._describe = describe

    def show(self, names: list[str]) -> None:
        self.names = names
        self.setStringList(names)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self._describe(self.names[index.row()])
        return tooltip(self.data(index)) if role == Qt.ItemDataRole.ToolTipRole else None


class _Rows(QStyledItemDelegate):
    """Qt's own rows take longer to paint than the answer takes to find."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, _ROW_HEIGHT)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(theme.current().accent_fill))
        painter.setPen(QColor(theme.current().text))
        paint_name(painter, option.rect.adjusted(3, 0, -3, 0), index.data())


class OutagePicker(QWidget):
    """The matches are listed in place, since a pop-up would cover the answer."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._catalogue: Catalogue | None = None
        self._period: Period | None = None
        self.chosen: str | None = None
        self._names = _Names(self._describe, self)
        self.field = QLineEdit(placeholderText="Nothing. Type part of a name", clearButtonEnabled=True)
        self.field.setAccessibleName("What tripped")
        self.field.textEdited.connect(self._search)
        self.field.installEventFilter(self)
        self.matches = QListView(uniformItemSizes=True)
        self.matches.setModel(self._names)
        self.matches.setItemDelegate(_Rows(self))
        self.matches.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.matches.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.matches.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.matches.setMinimumHeight(3 * _ROW_HEIGHT)
        self.matches.clicked.connect(self._clicked)
        self.setFocusProxy(self.field)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.field)
        layout.addWidget(self.matches, 1)

    def set_catalogue(self, catalogue: Catalogue) -> None:
        """What was typed stays if the elements are the same: a plan can arrive at any moment."""
        earlier, self._catalogue = self._catalogue, catalogue
        if earlier is None or earlier.label != catalogue.label:
            self._period = None
            self._names.show([])
            self.choose(None)

    def set_period(self, period: Period) -> None:
        if period is not self._period:
            self._period = period
            self.matches.viewport().update()

    def outage(self) -> str | None:
        """Raises InputError while the text names no one element: a guess could be acted on."""
        text = self.field.text().strip()
        if self.chosen or not text:
            return self.chosen
        if count := len(self._names.names):
            advice = f"{count:,} match{'es' if count == 1 else ''} “{text}”. Choose with ↓ or Enter."
            raise InputError(Problem(f"What tripped? {advice}"))
        raise InputError(Problem(f"Nothing is called “{text}”. Try a name, a bus number or “unit 2”."))

    def choose(self, name: str | None) -> None:
        if self._catalogue is not None:
            if name is None or name not in self._names.names:
                self._names.show(list(self._catalogue.label))
            self.field.setText(self._catalogue.label[name] if name else "")
            length = len(self.field.text())
            self.field.setSelection(length, -length)  # backwards, so that the start is in view
            self._select(name)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        names = self._names.names
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        key = Qt.Key(event.key())
        if key == Qt.Key.Key_Escape:
            self.choose(None)
        elif key in _STEPS and names:
            row = names.index(self.chosen) + _STEPS[key] if self.chosen else 0
            self.choose(names[min(max(row, 0), len(names) - 1)])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and names and self.field.text().strip():
            self.choose(self.chosen or names[0])
        else:
            return False
        return True

    def _search(self, text: str) -> None:
        if self._catalogue is not None:
            matches = self._catalogue.search(text)
            self._names.show(matches.names)
            self._select(matches.names[0] if matches.certain and text.strip() else None)

    def _select(self, name: str | None) -> None:
        self.chosen = name
        self.matches.setCurrentIndex(self._names.index(self._names.names.index(name) if name else -1))
        if name is None:
            self.matches.scrollToTop()
        set_tone(self.field, "plain" if self._names.names else "alarm")
        self.changed.emit()

    def _clicked(self, index: QModelIndex) -> None:
        self.choose(self._names.names[index.row()])
        self.field.setFocus()

    def _describe(self, name: str) -> str:
        label = self._catalogue.label[name] if self._catalogue else name
        remark = self._period.remark(name) if self._period else ""
        return f"{label} · {remark}" if remark else label
