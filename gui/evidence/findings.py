"""What a check says in words: its finding, and what qualifies it."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from gui.theme import Tone
from gui.widgets.state import Banner
from gui.widgets.text import Label, first_lines, tooltip

_MOST_LINES = 3


class Summary(QWidget):
    """The first sentence is the finding; the rest qualifies it."""

    def __init__(self) -> None:
        super().__init__()
        self.finding, self.rest = Label(role="title", wrap=True), Label(role="caption", wrap=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 4)
        layout.setSpacing(2)
        layout.addWidget(self.finding)
        layout.addWidget(self.rest)

    def show_text(self, text: str) -> None:
        finding, stop, rest = text.partition(". ")
        self.finding.setText(finding + stop.strip())
        self.rest.setText(rest)
        self.rest.setVisible(bool(rest))


class Notice(Banner):
    def __init__(self) -> None:
        super().__init__("body")

    def show_lines(self, lines: list[str], tone: Tone) -> None:
        self.setToolTip(tooltip("\n".join(lines)))
        if lines:
            self.show_message(first_lines(lines, _MOST_LINES, "point here to read them"), tone)
        else:
            self.hide()
