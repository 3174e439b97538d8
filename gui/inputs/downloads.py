"""The columns that come straight from downloaded files."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from engine.errors import Problem
from engine.formats.study_file.sources import locate
from gui.inputs.editor import Editor
from gui.inputs.tab import Tab
from gui.inputs.typed import value_text
from gui.widgets.table import Column, DataTable
from gui.widgets.text import Label, with_symbol

_TITLES = {
    "file": "File",
    "sheet": "Sheet",
    "column": "Column",
    "scale": "Scale",
    "timezone": "Time zone",
}


class DownloadsTab(Tab):
    title = "Downloads"
    change_wanted = Signal(object)  # the Path of a download

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.table = DataTable("Drop a file from a grid operator's portal here, as it was downloaded.")
        self.table.setSortingEnabled(False)
        self.add_button = QPushButton("Add download…")
        self.change_button, self.remove_button = QPushButton("Change…"), QPushButton("Remove")
        footer = QHBoxLayout()
        advice = "These take the place of the same columns in the forecast and history files."
        footer.addWidget(Label(advice, "caption", wrap=True), 1)
        for button in (self.add_button, self.change_button, self.remove_button):
            footer.addWidget(button)
        self.body.addWidget(self.table, 1)
        self.body.addLayout(footer)
        self._names: list[str] = []
        self.table.row_chosen.connect(self._change)
        self.table.selectionModel().selectionChanged.connect(self._selection_changed)
        self.change_button.clicked.connect(lambda: self._change(self._selected()[0]))
        self.remove_button.clicked.connect(self._remove)

    def count(self) -> int:
        return len(self._names)

    def owns(self, problem: Problem) -> bool:
        return self._row_of(problem) is not None

    def go_to(self, problem: Problem) -> None:
        self.table.selectRow(self._row_of(problem) or 0)
        self.table.setFocus()

    def refresh(self) -> None:
        series = self.editor.draft.get("series")
        self._names = list(series) if isinstance(series, dict) else []
        wrong = set(map(self._row_of, self.editor.checked.problems))
        tones: list[Any] = ["alarm" if row in wrong else "plain" for row in range(len(self._names))]
        columns = [Column("Used as", list(map(with_symbol, self._names, tones)))]
        for key, title in _TITLES.items():
            texts = [value_text(self.editor.draft.get("series", each, key)) for each in self._names]
            if key != "sheet" or any(texts):
                columns.append(Column(title, texts))
        self.table.show_columns(columns, tones)
        self._selection_changed()

    def _row_of(self, problem: Problem) -> int | None:
        field = f"{problem.field}.".casefold()
        rows = (row for row, name in enumerate(self._names) if field.startswith(f"series.{name.casefold()}."))
        return next(rows, None)

    def _selected(self) -> list[int]:
        return [index.row() for index in self.table.selectionModel().selectedRows()]

    def _selection_changed(self) -> None:
        for button in (self.change_button, self.remove_button):
            button.setEnabled(bool(self._selected()))

    def _change(self, row: int) -> None:
        draft = self.editor.draft
        self.change_wanted.emit(
            locate(draft.folder, value_text(draft.get("series", self._names[row], "file")))
        )

    def _remove(self) -> None:
        self.editor.set({("series", self._names[row]): None for row in self._selected()})
