"""The report's type and tables. Whatever a name holds is printed as it stands, never read as markup."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import CondPageBreak, Flowable, Paragraph, Table

from resources import FONTS

PAGE = landscape(A4)
MARGIN = 36
WIDTH = PAGE[0] - 2 * MARGIN

INK, GREY, RULE, TINT = map(HexColor, ("#1d2630", "#5b6672", "#c5ccd3", "#f1f4f6"))
ALARM, ALARM_TINT = map(HexColor, ("#b3261e", "#fbe4e2"))

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
for _name in (REGULAR, BOLD):
    pdfmetrics.registerFont(TTFont(_name, FONTS / f"{_name}.ttf"))

BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=9, leading=12.5, textColor=INK, spaceAfter=4)
TITLE = ParagraphStyle("title", BODY, fontName=BOLD, fontSize=18, leading=22, spaceAfter=5)
ALARM_TITLE = ParagraphStyle("alarm title", TITLE, textColor=ALARM)
HEADING = ParagraphStyle("heading", BODY, fontName=BOLD, fontSize=12, leading=15, spaceBefore=10)
NOTE = ParagraphStyle("note", BODY, fontSize=8, leading=11, textColor=GREY)
STEP = ParagraphStyle("step", BODY, leftIndent=14, bulletFontName=BOLD, bulletFontSize=9, spaceAfter=2)
WARNING = ParagraphStyle("warning", BODY, fontName=BOLD, textColor=ALARM)
CELL = ParagraphStyle("cell", BODY, fontSize=7.5, leading=9.5, spaceAfter=0)
HEADER_CELL = ParagraphStyle("header", CELL, fontName=BOLD)

_PADDING = 3
_MAX_CELL_CHARACTERS = 240  # a row cannot be taller than a page
_GLYPHS = pdfmetrics.getFont(REGULAR).face.charToGlyph
# Fonts that PDF readers supply themselves, each with an encoding that tells which characters it has.
_EAST_ASIAN_FONTS = {"STSong-Light": "gbk", "HeiseiKakuGo-W5": "cp932", "HYGothic-Medium": "euc_kr"}


class Bookmark(Flowable):
    """An entry in a PDF reader's list of contents."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title

    def draw(self) -> None:
        self.canv.bookmarkPage(self._title)
        self.canv.addOutlineEntry(self._title, self._title)


def paragraph(text: str, style: ParagraphStyle = BODY, bullet: str | None = None) -> Paragraph:
    return Paragraph(re.sub(r"[^ -~]", lambda found: _markup(found[0]), escape(text)), style, bullet)


def section(title: str) -> list[Flowable]:
    """A heading that is not left alone at the foot of a page."""
    return [CondPageBreak(110), Bookmark(title), paragraph(title, HEADING)]


def number(value: float, decimals: int = 1) -> str:
    return f"{value:z,.{decimals}f}".replace("-", "−")


def table(
    rows: Sequence[Sequence[str]],
    widths: Sequence[float],
    header_rows: int = 1,
    text_columns: int = 1,
    style: Sequence[tuple[Any, ...]] = (),
) -> Table:
    """Text to the left and numbers to the right, under a header that repeats on every page."""
    spans = {start: sum(widths[start[0] : end[0] + 1]) for name, start, end, *_ in style if name == "SPAN"}
    cells = [
        [
            _cell(text, spans.get((column, row), widths[column]), HEADER_CELL if row < header_rows else CELL)
            for column, text in enumerate(texts)
        ]
        for row, texts in enumerate(rows)
    ]
    everywhere, header_end = ((0, 0), (-1, -1)), header_rows - 1
    base = [
        ("FONT", *everywhere, REGULAR, CELL.fontSize, CELL.leading),
        ("FONT", (0, 0), (-1, header_end), BOLD, CELL.fontSize, CELL.leading),
        ("TEXTCOLOR", *everywhere, INK),
        ("VALIGN", *everywhere, "TOP"),
        ("ALIGN", *everywhere, "RIGHT"),
        ("ALIGN", (0, 0), (text_columns - 1, -1), "LEFT"),
        *((f"{side}PADDING", *everywhere, _PADDING) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", *everywhere, 1.5) for side in ("TOP", "BOTTOM")),
        ("ROWBACKGROUNDS", (0, header_rows), (-1, -1), (None, TINT)),
        ("LINEBELOW", (0, header_end), (-1, header_end), 0.7, INK),
        ("LINEBELOW", (0, -1), (-1, -1), 0.4, RULE),
    ]
    return Table(cells, widths, style=[*base, *style], repeatRows=header_rows, hAlign="LEFT", spaceAfter=8)


def alarm_row(row: int) -> list[tuple[Any, ...]]:
    return [("BACKGROUND", (0, row), (-1, row), ALARM_TINT), ("TEXTCOLOR", (0, row), (-1, row), ALARM)]


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def _cell(text: str, width: float, style: ParagraphStyle) -> str | Paragraph:
    # A plain string is drawn many times faster than a paragraph, but has one font and one line.
    plain = text.isprintable() and all(ord(character) in _GLYPHS for character in text)
    if plain and pdfmetrics.stringWidth(text, style.fontName, style.fontSize) <= width - 2 * _PADDING:
        return text
    return paragraph(shortened(text, _MAX_CELL_CHARACTERS), style)


@cache
def _markup(character: str) -> str:
    if character.isspace():
        return " "
    if ord(character) in _GLYPHS and character.isprintable():
        return character
    for font, encoding in _EAST_ASIAN_FONTS.items():
        if character.isprintable() and character.encode(encoding, "ignore"):
            pdfmetrics.registerFont(UnicodeCIDFont(font))
            return f'<font name="{font}">{character}</font>'
    return "\N{REPLACEMENT CHARACTER}"
