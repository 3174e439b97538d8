"""The one column of a table that the eye should find first."""

from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from gui.widgets.table_model import Index


class BoldCells(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.font.setBold(True)
