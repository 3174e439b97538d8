"""Which vector applies, and what it asks of each unit."""

import numpy as np
from PySide6.QtWidgets import QPushButton

from gui.realtime.catalogue import Catalogue
from gui.realtime.instruction import Instruction
from gui.theme import Tone
from gui.widgets.panels import Card
from gui.widgets.table import Column, DataTable
from gui.widgets.text import ElidedLabel, Label, tooltip
from gui.wording import TERMS

_SETPOINT = "What the unit must now produce."
_LEFT = "The reserve that the unit still holds after the move."


class UnitsCard(Card):
    def __init__(self) -> None:
        super().__init__("Units")
        self.vector = ElidedLabel(role="heading")
        self.why = Label(role="caption", wrap=True)
        self.table = DataTable("Setpoints appear as soon as the entries on the left are complete.")
        self.table.setAccessibleName("Units")
        self.search = self.table.search_box("Find a unit")
        self.search.setMaximumWidth(150)
        self.copy_button = QPushButton("Copy")
        self.copy_button.setToolTip(tooltip("Copy the instruction as text (Ctrl+Shift+C)"))
        self.record_button = QPushButton("Record")
        self.record_button.setToolTip(
            tooltip("Keep the instruction in the log. What tripped then counts as out (Ctrl+Enter)")
        )
        for widget in (self.search, self.copy_button, self.record_button):
            self.header.addWidget(widget)
        self.header.setSpacing(6)
        self.body.setSpacing(2)
        self.body.addSpacing(4)
        self.body.addWidget(self.vector)
        self.body.addWidget(self.why)
        self.body.addWidget(self.table, 1)

    def show_nothing(self) -> None:
        self._show_vector("", "")
        self.table.clear_rows()

    def show_instruction(self, instruction: Instruction, catalogue: Catalogue) -> None:
        answer, rows = instruction.answer, instruction.units
        self._show_vector(
            "No vector is needed" if answer.vector == "None needed" else answer.vector, answer.why
        )
        lost, moving = answer.lost_units[rows], instruction.moving[rows]
        names = catalogue.unit_labels[rows]
        names[lost] = [f"▲ Lost: {name}" for name in names[lost]]
        shares = np.full(len(rows), np.nan) if answer.shares is None else answer.shares[rows]
        up_mw, down_mw = (
            np.where(lost, np.nan, left_mw[rows])
            for left_mw in (answer.reserve_up_left_mw, answer.reserve_down_left_mw)
        )
        wanted = moving | (instruction.dispatch_is_new or not moving.any())
        tones: list[Tone] = [
            "warning" if gone else "plain" if plain else "muted"
            for gone, plain in zip(lost.tolist(), wanted.tolist(), strict=True)
        ]
        self.table.show_columns(
            [
                Column("Unit", names),
                Column("Share", np.where(lost, np.nan, shares), ".1%", "The unit's part of the net move."),
                Column("Move\n(MW)", answer.move_mw[rows], "+,.2f", "From the scheduled output."),
                Column("Setpoint\n(MW)", answer.setpoint_mw[rows], ",.2f", _SETPOINT, bold=True),
                Column("Up left\n(MW)", up_mw, ",.2f", _LEFT),
                Column("Down left\n(MW)", down_mw, ",.2f", _LEFT),
            ],
            tones,
        )

    def _show_vector(self, vector: str, why: str) -> None:
        self.vector.setText(vector)
        self.vector.setToolTip(tooltip(f"{vector}\n\n{TERMS['Distribution vector']}"))
        self.why.setText(why)
        self.copy_button.setEnabled(bool(vector))
        self.record_button.setEnabled(bool(vector))
