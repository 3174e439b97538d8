"""Paints a read-only table's cells. Qt's own way asks Python seven questions for each, which is slow."""

from functools import lru_cache

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QStaticText, QTransform
from PySide6.QtWidgets import QTableView

from gui import theme
from gui.widgets.table_model import ColumnModel

_MARGIN = 4
_SMALL_PIXELS = 11
_SHAPED_TEXTS_KEPT = 2000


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
        is_text, indent, two_lines = column.spec is None, model.indent(at), view.wordWrap()
        for row, top, ink in zip(rows, tops, inks, strict=True):
            text = column.text(model.rows[row])
            painter.setPen(ink)
            if is_text:
                paint_name(painter, QRect(left, top, width, height), indent + text, two_lines)
            else:
                shaped, text_width, text_height = _shaped(text, font, None)
                painter.drawStaticText(left + width - text_width, top + (height - text_height) // 2, shaped)


def paint_name(painter: QPainter, cell: QRect, name: str, two_lines: bool = False) -> None:
    """On two lines, what is in brackets goes below in small type."""
    first, _, second = name.partition(" (") if two_lines else (name, "", "")
    if second:
        shift = painter.fontMetrics().height() // 2 - 1
        painter.save()
        font = painter.font()
        font.setPixelSize(_SMALL_PIXELS)
        painter.setFont(font)
        painter.setPen(QColor(theme.current().muted))
        paint_name(painter, cell.translated(0, shift), second.removesuffix(")"))
        painter.restore()
        cell = cell.translated(0, -shift)
    shaped, _width, height = _shaped(first, painter.font(), cell.width())
    painter.drawStaticText(cell.left(), cell.top() + (cell.height() - height) // 2, shaped)


@lru_cache(maxsize=_SHAPED_TEXTS_KEPT)
def _shaped(text: str, font: QFont, room: int | None) -> tuple[QStaticText, int, int]:
    """With its width and height. Shaping is most of the time of drawing, and few cells change at a key."""
    if room is not None:
        text = QFontMetrics(font).elidedText(" ".join(text.splitlines()), Qt.TextElideMode.ElideRight, room)
    shaped = QStaticText(text)
    shaped.setTextFormat(Qt.TextFormat.PlainText)
    shaped.prepare(QTransform(), font)
    size = shaped.size().toSize()
    return shaped, size.width(), size.height()
