"""The study's name, day and files."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QToolButton, QWidget

from engine.formats.study_file.sheet import COLUMNS
from gui.inputs.editor import Editor
from gui.inputs.fields import Form, TextField
from gui.inputs.typed import day_value, zone_names, zone_value
from gui.widgets.panels import Card
from gui.widgets.text import tooltip

# Title, what an empty field means, and what the file holds.
FILES = {
    "network": ("Network", "Choose or drop a file", "The grid: MATPOWER .m or .mat, or PSS/E .raw."),
    "forecast": (
        "Forecast",
        "Choose or drop a file",
        "A table with time, load and a column for each farm, in MW.",
    ),
    "history": (
        "History",
        "Unless the band is given",
        "Past wind: a table with time, and NAME_forecast and NAME_actual for each farm. Gaps are skipped.",
    ),
    "units": ("Units", "Optional", "The units' offers. They can also be typed on the Units tab."),
    "availability": ("Availability", "Optional", "What is out or derated. It can also be typed on its tab."),
}


class General(Card):
    file_wanted = Signal(str)  # the key of a file that the user wants to choose

    def __init__(self, editor: Editor) -> None:
        super().__init__("Study")
        self._editor = editor
        editor.draft_changed.connect(self._guard_edited_tables)
        self.undo_button, self.save_button = QPushButton("Undo"), QPushButton("Save")
        self.save_as_button = QPushButton("Save as…")
        self.undo_button.setToolTip(tooltip("Take back the last edit (Ctrl+Z). Ctrl+Shift+Z makes it again."))
        for button in (self.undo_button, self.save_button, self.save_as_button):
            self.header.addWidget(button)
        self.choose_buttons: dict[str, QToolButton] = {}
        self.form = form = Form()
        self.controls = QWidget()
        self.controls.setLayout(form)
        form.setContentsMargins(0, 0, 0, 0)
        self.body.addWidget(self.controls)
        form.add("Name", TextField(editor, ("name",), "As the study file"), "Shown on every result.")
        for key, (title, placeholder, tip) in FILES.items():
            field = TextField(editor, (key,), placeholder)
            form.add(title, field, tip, self._with_button(field, key, title))
        form.add(
            "Time zone",
            TextField(editor, ("timezone",), "UTC", zone_value, zone_names),
            "For display, for the day, and for times in the files that name no zone. Type a city to find it.",
        )
        form.add(
            "Day",
            TextField(editor, ("day",), "Every row of the forecast", day_value),
            "The local day to plan, such as 2024-10-27. It has 23, 24 or 25 hours.",
        )

    def _guard_edited_tables(self) -> None:
        """Another name would drop the edits of a table, so it is then chosen by the button, which asks."""
        for key in COLUMNS:
            edited, field = key in self._editor.draft.sheets, self.form.fields[key]
            field.setProperty("readOnly", edited)
            field.setProperty("placeholderText", "Edited here, not yet saved" if edited else FILES[key][1])

    def _with_button(self, field: TextField, key: str, title: str) -> QWidget:
        button = self.choose_buttons[key] = QToolButton()
        button.setText("…")
        button.setAccessibleName(f"Choose the {title.lower()} file")
        button.setToolTip(tooltip(button.accessibleName()))
        button.clicked.connect(lambda: self.file_wanted.emit(key))
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(field)
        layout.addWidget(button)
        return row
