"""A list of sentences that scrolls and can be copied."""

from collections.abc import Sequence
from html import escape

from PySide6.QtWidgets import QTextEdit

from gui import theme
from gui.theme import SYMBOLS, Tone


class Sentences(QTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.document().setDocumentMargin(0)

    def show_sentences(self, sentences: Sequence[tuple[str, Tone]]) -> None:
        colours = theme.current()
        rows = (
            f"<tr><td width='18' style='color: {colours.ink(tone)}'>{SYMBOLS[tone] or '•'}</td>"
            f"<td style='padding-bottom: 5px'>{escape(text)}</td></tr>"
            for text, tone in sentences
        )
        self.setHtml(f"<table cellspacing='0'>{''.join(rows)}</table>")
