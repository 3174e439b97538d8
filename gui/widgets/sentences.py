"""A list of sentences that scrolls and can be copied."""

from collections.abc import Mapping, Sequence
from html import escape

from PySide6.QtWidgets import QTextEdit

from gui import theme
from gui.theme import SYMBOLS, Tone

Sentence = tuple[str, Tone]


class Sentences(QTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.document().setDocumentMargin(0)

    def show_sentences(self, sentences: Sequence[Sentence]) -> None:
        self.show_sections({"": sentences})

    def show_sections(self, sections: Mapping[str, Sequence[Sentence]]) -> None:
        """Sentences under their headings. A section that has none is left out."""
        colours = theme.current()
        rows: list[str] = []
        for heading, sentences in sections.items():
            if heading and sentences:
                style = f"color: {colours.muted}; font-size: 12px; padding: {4 * bool(rows)}px 0 3px 0"
                rows.append(f"<tr><td colspan='2' style='{style}'>{escape(heading)}</td></tr>")
            rows += [
                f"<tr><td width='18' style='color: {colours.ink(tone)}'>{SYMBOLS[tone] or '•'}</td>"
                f"<td style='padding-bottom: 5px'>{escape(text)}</td></tr>"
                for text, tone in sentences
            ]
        self.setHtml(f"<table cellspacing='0'>{''.join(rows)}</table>")
