"""The pieces that a page is laid out from."""

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSplitter, QVBoxLayout, QWidget

from gui.theme import Tone
from gui.widgets.text import Label, set_tone, tooltip, with_symbol

GAP = 10  # between cards, and around a page
AXIS_WIDTH = 74  # the same for every plot, so that those which are stacked line up


def page_layout(page: QWidget) -> QVBoxLayout:
    layout = QVBoxLayout(page)
    layout.setContentsMargins(GAP, GAP, GAP, GAP)
    layout.setSpacing(GAP)
    return layout


def primary_button(text: str) -> QPushButton:
    """The one thing to do next."""
    button = QPushButton(text)
    button.setProperty("primary", True)
    return button


class Pile(QWidget):
    """Widgets one above another, each with its share of the spare height."""

    def __init__(self, *parts: tuple[QWidget, int]) -> None:
        super().__init__()
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(GAP)
        for widget, share in parts:
            self.body.addWidget(widget, share)


class Card(QFrame):
    """A titled panel. Content goes in `body`, and controls beside the title in `header`."""

    def __init__(self, title: str = "", tip: str = "") -> None:
        super().__init__()
        self.title = Label(title, "heading", tip=tip)
        self.header = QHBoxLayout()
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(12, 10, 12, 10)
        self.body.setSpacing(8)
        self.body.addLayout(self.header)
        if title:
            self.header.addWidget(self.title)
            self.header.addStretch()


class Figure(QWidget):
    """A headline number under its caption."""

    def __init__(self, caption: str, tip: str = "") -> None:
        super().__init__()
        self.caption = Label(caption, "caption")
        self.value = Label("–", "figure")
        self.setToolTip(tooltip(tip))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.caption)
        layout.addWidget(self.value)

    def show_value(self, text: str, tone: Tone = "plain") -> None:
        self.value.setText(text if tone == "muted" else with_symbol(text, tone))
        set_tone(self.value, tone)


class EmptyHint(QWidget):
    """Stands in for content that is not there yet, and says what to do next."""

    def __init__(self, title: str, advice: str) -> None:
        super().__init__()
        self.title = Label(title, "title")
        self.advice = Label(advice, wrap=True)
        set_tone(self.advice, "muted")
        self._buttons = QHBoxLayout()
        self._buttons.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = QVBoxLayout(self)
        layout.setSpacing(GAP)
        layout.addStretch(2)
        for label in (self.title, self.advice):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(label)
        layout.addLayout(self._buttons)
        layout.addStretch(3)

    def add_button(self, text: str) -> QPushButton:
        button = QPushButton(text) if self._buttons.count() else primary_button(text)
        self._buttons.addWidget(button)
        return button


class Splitter(QSplitter):
    """Panes side by side (or stacked), whose sizes are remembered under `key`."""

    def __init__(
        self, settings: QSettings, key: str, *panes: tuple[QWidget, int], vertical: bool = False
    ) -> None:
        super().__init__(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
        self._settings, self._key = settings, f"layout/{key}"
        self.setChildrenCollapsible(False)
        for pane, _ in panes:
            self.addWidget(pane)
        self.setSizes([weight * 1000 for _, weight in panes])
        if isinstance(state := settings.value(self._key), QByteArray):
            self.restoreState(state)
        self.splitterMoved.connect(self._remember)

    def _remember(self) -> None:
        self._settings.setValue(self._key, self.saveState())
