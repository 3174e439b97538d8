"""What the page's tabs have in common: each owns some keys of the study, and can show their problems."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from engine.errors import Problem
from engine.formats.study_file.sheet import Row
from gui.inputs.editor import Editor
from gui.inputs.grid import Grid
from gui.widgets.text import Label


class Tab(QWidget):
    title = ""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.fields: dict[str, QWidget] = {}  # by the name that their problems have
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(0, 8, 0, 0)

    def owns(self, problem: Problem) -> bool:
        return problem.field in self.fields

    def go_to(self, problem: Problem) -> None:
        self.fields[problem.field or ""].setFocus()

    def count(self) -> int:
        """For the tab's title."""
        return 0

    def refresh(self) -> None:
        """Show the draft as it is now. Fields do so by themselves."""


class GridTab(Tab):
    """A grid over a line of advice and its buttons."""

    def __init__(self, editor: Editor, grid: Grid, advice: str, add_text: str = "") -> None:
        super().__init__(editor)
        self.grid = grid
        self._measured = editor.checked
        self.add_button, self.remove_button = QPushButton(add_text), QPushButton("Remove")
        footer = QHBoxLayout()
        footer.addWidget(Label(advice, "caption", wrap=True), 1)
        footer.addWidget(self.add_button)
        footer.addWidget(self.remove_button)
        self.body.addWidget(grid, 1)
        self.body.addLayout(footer)
        self.add_button.setVisible(bool(add_text))
        self.add_button.clicked.connect(self._add)
        self.remove_button.clicked.connect(lambda: self.remove(grid.selected_rows()))
        self.remove_button.setEnabled(False)
        grid.selectionModel().selectionChanged.connect(self._selection_changed)
        grid.cells.edited.connect(lambda: self.store(grid.cells.rows))

    def rows(self) -> Sequence[Row]:
        """As the draft has them."""
        raise NotImplementedError

    def store(self, rows: Sequence[Row]) -> None:
        raise NotImplementedError

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        """The rows and columns that one of its problems is about."""
        raise NotImplementedError

    def new_row(self) -> Row:
        return {}

    def remove(self, positions: list[int]) -> None:
        gone = set(positions)
        self.store([row for at, row in enumerate(self.grid.cells.rows) if at not in gone])

    def count(self) -> int:
        return len(self.grid.cells.rows)

    def go_to(self, problem: Problem) -> None:
        if problem.field in self.fields:
            super().go_to(problem)
        else:
            self.grid.go_to(
                *next(iter(self.cells_of(problem)), (0, (problem.field or "").rpartition(".")[2]))
            )

    def refresh(self) -> None:
        cells = self.grid.cells
        cells.show_rows(self.rows())
        problems = (each for each in self.editor.checked.problems if self.owns(each))
        cells.marks = {cell: each.message for each in problems for cell in self.cells_of(each)}
        self.grid.viewport().update()
        if self._measured is not self.editor.checked:  # not at every key
            self._measured = self.editor.checked
            self.grid.widths.measure()

    def _add(self) -> None:
        self.grid.finish_editing()
        self.store([*self.grid.cells.rows, self.new_row()])
        self.grid.go_to(len(self.grid.cells.rows) - 1, "")
        self.grid.edit(self.grid.currentIndex())

    def _selection_changed(self) -> None:
        self.remove_button.setEnabled(self.grid.selectionModel().hasSelection())
