"""Badges and banners, which give a state in a word, a symbol and a colour; and progress."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar, QPushButton, QSizePolicy, QVBoxLayout

from engine.progress import Progress
from gui.theme import SYMBOLS, Tone
from gui.widgets.text import Label, Role, set_tone, tooltip, with_symbol

STATE_TONES: dict[str, Tone] = {
    "secure": "good",
    "insecure": "alarm",
    "not studied": "muted",
    "failed": "warning",
}


def show_progress(progress: Progress, stage: Label, bar: QProgressBar) -> None:
    counted = progress.total > 1
    stage.setText(progress.stage + (f": {progress.done:,} of {progress.total:,}" if counted else "…"))
    bar.setRange(0, progress.total if counted else 0)
    bar.setValue(progress.done)


class Badge(Label):
    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.hide()

    def show_state(self, text: str, tone: Tone, tip: str = "") -> None:
        self.setText(with_symbol(text, tone))
        self.setToolTip(tooltip(tip))
        set_tone(self, tone)
        self.show()


class Banner(QFrame):
    """A message across a page, hidden until it has something to say."""

    def __init__(self, role: Role = "heading") -> None:
        super().__init__()
        self._symbol = Label(role=role)
        self.title = Label(role=role, wrap=True)
        self.detail = Label(wrap=True)
        words = QVBoxLayout()
        words.setSpacing(2)
        words.addWidget(self.title)
        words.addWidget(self.detail)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 7, 10, 7)
        self._row.setSpacing(10)
        self._row.addWidget(self._symbol)
        self._row.addLayout(words, 1)
        self.hide()

    def add_button(self, text: str) -> QPushButton:
        button = QPushButton(text)
        self._row.addWidget(button, alignment=Qt.AlignmentFlag.AlignVCenter)
        return button

    def show_message(self, title: str, tone: Tone, detail: str = "") -> None:
        for label, text in ((self._symbol, SYMBOLS[tone]), (self.title, title), (self.detail, detail)):
            label.setText(text)
            label.setVisible(bool(text))
        for widget in (self, self._symbol, self.title):
            set_tone(widget, tone)
        self.show()
