"""Arranging a check's figures."""

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

_FIGURE_GAP = 18


def row_of(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    row.addStretch()
    return row


def column_of(*parts: QWidget | QHBoxLayout) -> QWidget:
    """Rows of controls keep their height, and the figures share the rest."""
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        if isinstance(part, QWidget):
            layout.addWidget(part, 1)
        else:
            layout.addLayout(part)
    return column


def side_by_side(parent: QWidget, *parts: tuple[QWidget, int]) -> QWidget:
    layout = QHBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(_FIGURE_GAP)
    for widget, share in parts:
        layout.addWidget(widget, share)
    return parent
