"""Which outages the plan must survive."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QHBoxLayout

from engine.errors import Problem
from engine.formats.study_file.keys import OUTAGE_KINDS
from engine.formats.study_file.sheet import Row
from gui.inputs.editor import Editor
from gui.inputs.elements import element_columns
from gui.inputs.grid import Grid
from gui.inputs.tab import GridTab
from gui.widgets.text import Label

_KINDS, _SKIP = ("security", "outages"), ("security", "skip")


class OutagesTab(GridTab):
    title = "Outages"

    def __init__(self, editor: Editor) -> None:
        grid = Grid(element_columns(editor), "No outage of these kinds is skipped.")
        advice = "A skipped outage is always shown as not studied. A farm's loss is chosen on the Farms tab."
        super().__init__(editor, grid, advice, "Skip an outage")
        self.kinds = {kind: QCheckBox(f"Each {kind}") for kind in OUTAGE_KINDS}
        self.fields["security.outages"] = self.kinds["branch"]
        row = QHBoxLayout()
        row.setSpacing(16)
        row.addWidget(Label("Survive the loss of", "heading"))
        for box in self.kinds.values():
            row.addWidget(box)
            box.clicked.connect(self._kinds_chosen)
        row.addWidget(Label("except:"), 1)
        self.body.insertLayout(0, row)
        self._blank_rows = 0  # the study file has no place for a row that is still empty

    def rows(self) -> Sequence[Row]:
        return [
            *({"element": name} for name in _texts(self.editor.draft.get(*_SKIP))),
            *[{}] * self._blank_rows,
        ]

    def store(self, rows: Sequence[Row]) -> None:
        names = [name for row in rows if (name := row.get("element"))]
        self._blank_rows = min(len(rows) - len(names), 1)
        if names != _texts(self.editor.draft.get(*_SKIP)):
            self.editor.set({_SKIP: names})
        self.refresh()

    def count(self) -> int:
        return 0

    def owns(self, problem: Problem) -> bool:
        return problem.field in ("security.outages", "security.skip")

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        rows = enumerate(self.grid.cells.rows)
        return [
            (at, "element") for at, row in rows if row and f"element {row['element']!r}" in problem.message
        ]

    def refresh(self) -> None:
        super().refresh()
        given = self.editor.draft.get(*_KINDS)
        chosen = OUTAGE_KINDS if given is None else [kind.strip().casefold() for kind in _texts(given)]
        for kind, box in self.kinds.items():
            box.setChecked(kind in chosen)

    def _kinds_chosen(self) -> None:
        self.editor.set({_KINDS: [kind for kind, box in self.kinds.items() if box.isChecked()]})


def _texts(value: Any) -> list[str]:
    return [] if value is None else [str(each) for each in (value if isinstance(value, list) else [value])]
