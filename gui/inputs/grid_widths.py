"""The widths of a grid's columns. A name may be cut short, but never a number."""

import heapq

from PySide6.QtWidgets import QTableView

from gui.inputs.grid_model import GridModel

_PADDING = 16
_WIDEST_NUMBER = 200
_NARROWEST_TEXT = 56


class GridWidths:
    def __init__(self, view: QTableView, cells: GridModel) -> None:
        self._view, self._cells = view, cells
        self._needed = [column.width for column in cells.columns]  # to show every cell whole

    def measure(self) -> None:
        """Only the longest texts are measured: Qt's own fitting asks for every cell."""
        width_of = self._view.fontMetrics().horizontalAdvance
        for index, column in enumerate(self._cells.columns):
            texts = (row.get(column.name) or column.hint(row) for row in self._cells.rows)
            longest = [*heapq.nlargest(3, texts, key=len), *column.title.split("\n")[:1]]
            self._needed[index] = max(map(width_of, longest)) + _PADDING
        self.fit()

    def fit(self) -> None:
        columns = self._cells.columns
        widths = [
            min(max(needed, _NARROWEST_TEXT), column.width)
            if column.kind in ("text", "note")
            else min(max(needed, column.width), _WIDEST_NUMBER)
            for column, needed in zip(columns, self._needed, strict=True)
        ]
        if (shortage := sum(widths) - self._view.viewport().width()) > 0:
            # The longest name gives way, if that is enough to spare the table a scroll bar.
            texts = [at for at, column in enumerate(columns) if column.kind in ("text", "note")]
            longest = max(texts, key=self._needed.__getitem__)
            if widths[longest] - shortage >= _NARROWEST_TEXT:
                widths[longest] -= shortage
        # What is left goes first to the texts that are cut short, and then to all.
        for claims in (
            [max(0, needed - width) for needed, width in zip(self._needed, widths, strict=True)],
            [column.width * 100 for column in columns],
        ):
            spare = min(max(0, self._view.viewport().width() - sum(widths)), sum(claims))
            widths = [
                width + spare * claim // (sum(claims) or 1)
                for width, claim in zip(widths, claims, strict=True)
            ]
        for index, width in enumerate(widths):
            self._view.setColumnWidth(index, width)
