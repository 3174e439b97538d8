"""The instructions that were recorded, newest first."""

from pathlib import Path
from typing import cast

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPlainTextEdit, QVBoxLayout, QWidget

from engine.errors import InputError
from engine.formats.instruction_log import Log, LogEntry, read_log
from gui.widgets.table import Column, DataTable
from gui.widgets.table_model import ColumnModel
from gui.widgets.text import ElidedLabel, Label, set_tone, tooltip, with_symbol


class LogView(QWidget):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path = path
        self._entries: tuple[LogEntry, ...] = ()
        self.table = DataTable("Nothing is recorded yet. Record keeps the instruction on show.")
        self.table.selectionModel().currentRowChanged.connect(self._show_current)
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.text.setPlaceholderText("Choose a row to read its instruction.")
        self.damage = Label(role="caption", wrap=True)
        set_tone(self.damage, "warning")
        place = ElidedLabel(f"Kept in {path}", "caption")
        place.setToolTip(tooltip(str(path)))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.addWidget(self.table.search_box("Search the log"))
        layout.addWidget(self.table, 2)
        layout.addWidget(self.text, 3)
        layout.addWidget(self.damage)
        layout.addWidget(place)
        self.setFocusProxy(self.table)

    def showEvent(self, event: QShowEvent) -> None:
        self.reload()

    def reload(self) -> None:
        try:
            log = read_log(self.path)
            lines = ", ".join(map(str, log.damaged_lines[:10]))
            damage = f"These lines of the file are damaged and not shown: {lines}." if lines else ""
        except (InputError, OSError) as error:
            log, damage = Log(), str(error)
        self.damage.setText(with_symbol(damage, "warning"))
        self.damage.setVisible(bool(damage))
        entries = self._entries = log.entries[::-1]
        events = [with_symbol(entry.event, "good" if entry.covered else "alarm") for entry in entries]
        self.table.show_columns(
            [
                Column("Day", [f"{entry.recorded_at:%Y-%m-%d}" for entry in entries]),
                Column("Time", [f"{entry.recorded_at:%H:%M:%S}" for entry in entries]),
                Column("Event", events, tip="✓ covered, ✕ not covered"),
            ],
            ["plain" if entry.covered else "alarm" for entry in entries],
        )
        self.text.clear()
        self.table.selectRow(0)

    def _show_current(self) -> None:
        row = self.table.currentIndex().row()
        if row >= 0:
            entry = self._entries[cast(ColumnModel, self.table.model()).rows[row]]
            self.text.setPlainText(f"Recorded {entry.recorded_at.isoformat(' ')}\n{entry.instruction}")
