"""Paints a read-only table's cells. Qt's own way asks Python seven questions for each, which is slow."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QTableView

from gui import theme
from gui.widgets.table_model import ColumnModel

_MARGIN = 4
_SMALL_PIXELS = 11
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


def paint_cells(painter: QPainter, view: QTableView, model: ColumnModel, area: QRect) -> None:
    colours, height = theme.current(), view.verticalHeader().defaultSectionSize()
    first, last = view.rowAt(area.top()), view.rowAt(area.bottom())
    if first < 0:
        return
    rows = range(first, last + 1 if last >= 0 else len(model.rows))
    tops = [view.rowViewportPosition(row) for row in rows]
    inks = [QColor(colours.ink(model.tone(row))) for row in rows]
    for row, top in zip(rows, tops, strict=True):
        if view.selectionModel().isSelected(model.index(row, 0)):
            painter.fillRect(area.left(), top, area.width(), height, QColor(colours.accent_fill))

    for at, column in enumerate(model.columns):
        font = QFont(view.font())
        font.setBold(column.bold)
        painter.setFont(font)
        left, width = view.columnViewportPosition(at) + _MARGIN, view.columnWidth(at) - 2 * _MARGIN
        is_text, indent = column.spec is None, model.indent(at)
        for row, top, ink in zip(rows, tops, inks, strict=True):
            text, cell = column.text(model.rows[row]), QRect(left, top, width, height)
            painter.setPen(ink)
            if is_text:
                _paint_name(painter, cell, indent + " ".join(text.splitlines()), view.wordWrap())
            else:
                painter.drawText(cell, _RIGHT, text)


def _paint_name(painter: QPainter, cell: QRect, name: str, two_lines: bool) -> None:
    """On two lines, what is in brackets goes below in small type."""
    first, _, second = name.partition(" (") if two_lines else (name, "", "")
    if second:
        shift = painter.fontMetrics().height() // 2 - 1
        painter.save()
        font = painter.font()
        font.setPixelSize(_SMALL_PIXELS)
        painter.setFont(font)
        painter.setPen(QColor(theme.current().muted))
        _paint_name(painter, cell.translated(0, shift), second.removesuffix(")"), False)
        painter.restore()
        cell = cell.translated(0, -shift)
    fitted = painter.fontMetrics().elidedText(first, Qt.TextElideMode.ElideRight, cell.width())
    painter.drawText(cell, _LEFT, fitted)
