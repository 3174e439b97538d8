"""Controls that each edit one key of the study file."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCursor, QFocusEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QCompleter, QFormLayout, QLineEdit, QToolTip, QWidget

from engine.formats.study_file.editing import Key
from engine.formats.study_file.keys import FILE_KEYS
from gui import theme
from gui.inputs.editor import Editor
from gui.inputs.typed import value_text
from gui.widgets.text import Label, tooltip

_NARROWEST_OFFER = 440
_FRAME = 20  # a field's border and padding


def offer(line: QLineEdit, choices: Sequence[str]) -> QCompleter:
    """List the choices that contain what is typed."""
    completer = QCompleter(list(choices), line)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    line.setCompleter(completer)
    if popup := completer.popup():
        popup.setMinimumWidth(_NARROWEST_OFFER)
        popup.setStyleSheet(f"QListView {{ border: 1px solid {theme.current().border}; }}")
    return completer


class TextField(QLineEdit):
    """Emptying it removes the key. `parse` turns what is typed into the key's value."""

    def __init__(
        self,
        editor: Editor,
        key: Key,
        placeholder: str = "",
        parse: Callable[[str], Any] = lambda text: text or None,
        choices: Callable[[], Sequence[str]] | None = None,
    ) -> None:
        super().__init__(placeholderText=placeholder)
        self.key = key
        self._editor, self._parse, self._choices = editor, parse, choices
        self._following = False
        self.setAcceptDrops(False)  # a file that is dropped here is the window's to take
        self.textChanged.connect(self._enter)
        editor.draft_changed.connect(self._follow)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self._choices and not self.completer():  # not sooner: listing the zones would slow the start
            offer(self, self._choices())
        super().focusInEvent(event)

    def event(self, event: QEvent) -> bool:
        """A text that is too long for the field is shown whole in its tooltip."""
        is_tip = event.type() == QEvent.Type.ToolTip
        if is_tip and self.fontMetrics().horizontalAdvance(self.text()) > self.width() - _FRAME:
            QToolTip.showText(QCursor.pos(), tooltip(self.text()) + self.toolTip(), self)
            return True
        return super().event(event)

    def _enter(self, text: str) -> None:
        if not self._following:
            self._editor.set({self.key: self._parse(text.strip())}, source=self.key)

    def _follow(self) -> None:
        value = self._editor.draft.get(*self.key)
        if value != self._parse(self.text().strip()):
            self._following = True
            self.setText(value_text(value))
            if self.key[0] not in FILE_KEYS:  # of a long path, the end says most
                self.setCursorPosition(0)
            self._following = False


class ChoiceField(QComboBox):
    """The first choice is what the study does without the key."""

    def __init__(self, editor: Editor, key: Key, choices: Mapping[Any, str]) -> None:
        super().__init__()
        self.key = key
        self._editor, self._values = editor, list(choices)
        self.addItems(list(choices.values()))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.activated.connect(lambda index: editor.set({key: self._values[index]}))
        editor.draft_changed.connect(self._follow)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past must not change the study

    def _follow(self) -> None:
        value = self._editor.draft.get(*self.key)
        if isinstance(value, str):
            spelt = value.strip().casefold()
            value = next((each for each in self._values if str(each).casefold() == spelt), value)
        self.setPlaceholderText(value_text(value))  # a value that is none of the choices
        self.setCurrentIndex(
            self._values.index(value) if value in self._values else 0 if value is None else -1
        )


class FlagField(QCheckBox):
    def __init__(self, editor: Editor, key: Key, text: str) -> None:
        super().__init__(text)
        self.key = key
        self._editor = editor
        self.clicked.connect(lambda checked: editor.set({key: checked}))
        editor.draft_changed.connect(self._follow)

    def _follow(self) -> None:
        self.setChecked(self._editor.draft.get(*self.key) is True)


class Form(QFormLayout):
    """Labelled fields, which `fields` holds under the names that their problems have."""

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, QWidget] = {}
        self.setHorizontalSpacing(12)
        self.setVerticalSpacing(6)
        self.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def add(
        self, title: str, field: TextField | ChoiceField | FlagField, tip: str, row: QWidget | None = None
    ) -> None:
        """`row` is a widget that holds `field` among others."""
        label = Label(title, tip=tip)
        label.setBuddy(field)
        field.setToolTip(tooltip(tip))
        field.setAccessibleName(title or field.property("text"))
        self.addRow(label, row or field)
        self.fields[".".join(map(str, field.key))] = field
