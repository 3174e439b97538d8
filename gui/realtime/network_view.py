"""The diagram above the list of branches."""

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from gui.realtime.catalogue import Catalogue
from gui.realtime.diagram import Diagram
from gui.realtime.instruction import Instruction
from gui.theme import Tone
from gui.widgets.panels import Splitter
from gui.widgets.table import Column, DataTable
from gui.widgets.text import Label
from gui.wording import TERMS


class NetworkView(QWidget):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self._instruction: Instruction | None = None
        self.diagram = Diagram()
        self.table = DataTable("Loadings appear with the setpoints.")
        self.table.setAccessibleName("Most loaded branches")
        self.table.row_chosen.connect(self._find_on_diagram)
        self.search = self.table.search_box("Find a branch")
        self.search.setMaximumWidth(150)
        heading = QHBoxLayout()
        heading.addWidget(Label("Most loaded branches", "heading", tip=TERMS["Loading"]), 1)
        heading.addWidget(self.search)
        branches = QWidget()
        column = QVBoxLayout(branches)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(heading)
        column.addWidget(self.table)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(Splitter(settings, "network", (self.diagram, 70), (branches, 30), vertical=True))
        self.setFocusProxy(self.table)

    def show_nothing(self) -> None:
        self.diagram.fade()
        self.table.clear_rows()

    def show_instruction(self, instruction: Instruction, catalogue: Catalogue) -> None:
        self._instruction = instruction
        self.diagram.show_instruction(instruction)
        answer, rows = instruction.answer, instruction.branches
        names, overloaded = catalogue.branch_labels[rows], instruction.overloaded[rows]
        names[overloaded] = [f"✕ {name}" for name in names[overloaded]]
        tones: list[Tone] = ["alarm" if each else "plain" for each in overloaded.tolist()]
        self.table.show_columns(
            [
                Column("Branch", names, tip="Enter or a double click finds the branch on the diagram."),
                Column("Flow (MW)", answer.flow_mw[rows], ",.1f", "Positive from the first bus named."),
                Column("Limit (MW)", answer.limit_mw[rows], ",.1f", "After an outage, the emergency rating."),
                Column("Loading", answer.loading[rows], ".1%", TERMS["Loading"], bold=True),
            ],
            tones,
        )

    def _find_on_diagram(self, row: int) -> None:
        if self._instruction is not None:
            self.diagram.look_at(f"branch:{self._instruction.branches[row] + 1}")
