"""Where the date and the time of day stand in a cell, and what the time of day says."""

import re
from functools import lru_cache
from typing import NamedTuple

_WORD = r"[^\W\d_]{3,10}\.?"
_YEAR = r"(?:\d{4}|\d\d(?![\d:])|\d\d(?=:\d\d:\d\d:))"
_DAY = r"\d\d?(?:st|nd|rd|th|er)?"
_DATE = (
    rf"(?:[^\W\d_]{{2,10}}\.?,? )??(?P<date>"
    rf"\d{{4}}(?:[-/.年] ?\d\d?[-/.月] ?\d\d?[日.]?|[- /]{_WORD}[- /]\d\d?)"
    rf"|\d\d?[-/.] ?\d\d?[-/.] ?{_YEAR}\.?|{_DAY}[-/. ]*(?:de )?{_WORD}[-/, ]*(?:de )?{_YEAR}"
    rf"|{_WORD}[-/ ]+{_DAY}[-/, ]+{_YEAR}|\d{{8}})"
)
_DATE_FIRST = re.compile(rf"[\s']*{_DATE}(?:[\s,]+(?:at|um|à|kl\.?|klo|HE|-)\s*|[T\s,_:-]*)", re.IGNORECASE)
_DATE_LAST = re.compile(rf"(?P<clock>\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?),? {_DATE}", re.IGNORECASE)
_DATE_WITHIN = re.compile(rf"(?<!\w){_DATE}(?!\d)", re.IGNORECASE)
_RANGE = re.compile(r"\s+(?:-|to|bis|à)\s+|\s*[–—~]\s*|/(?=\d{4})|-(?=\d+[-/.]\d+[-/.]\d)", re.IGNORECASE)
_CLOCK = re.compile(
    r"(?:(?P<hour>\d\d?)(?P<pass>[AB](?![.M]))?(?:[:.h](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?|h)?"
    r"|(?P<packed>\d{4}|\d{6}))\s*(?:(?P<half>[AP])\.? ?M\.?|Uhr|hrs?)?"
    r"\s*(?:DST|\*|(?P<late_pass>[AB])\b)?\s*"
    r"\(?(?:(?:UTC|GMT)? ?(?P<sign>[-+−])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d)(?::00)?)?"
    r"|(?P<zone>Z|[A-Z]{3,4}))?\)?"
    r"(?(sign)\s*(?:\[[\w/+-]+\]|[A-Z]{3,4})?)",
    re.IGNORECASE,
)
_ZEROS = str.maketrans("123456789\u00a0\u202f", "000000000  ")
_NOTHING = slice(0, 0)


class Parts(NamedTuple):
    date: slice
    clock: slice
    end_clock: slice  # of a range


class Clock(NamedTuple):
    seconds: int  # since midnight; 24:00 is 86400
    offset: int | None = None  # seconds east of UTC
    zone: str = ""  # such as CEST
    fold: int | None = None  # 0 or 1 where the cell says which pass of a repeated hour it is


def shape(text: str) -> str:
    """The text with 0 for every digit. A column has few shapes, however long it is."""
    return text.translate(_ZEROS)


@lru_cache(maxsize=4096)
def find_parts(cell_shape: str) -> Parts:
    if last := _DATE_LAST.fullmatch(cell_shape):
        return Parts(slice(*last.span("date")), slice(*last.span("clock")), _NOTHING)
    first = _DATE_FIRST.match(cell_shape)
    date, start = (slice(*first.span("date")), first.end()) if first else (_NOTHING, 0)
    if not (dash := _RANGE.search(cell_shape, start)):
        return Parts(date, slice(start, None), _NOTHING)
    second = _DATE_FIRST.match(cell_shape, dash.end())
    return Parts(date, slice(start, dash.start()), slice(second.end() if second else dash.end(), None))


def dates_in(prose: str) -> list[str]:
    return [found["date"] for found in _DATE_WITHIN.finditer(prose) if not found["date"].isdigit()]


def read_clock(text: str) -> Clock | None:
    """To the nearest minute, since spreadsheets turn 01:00 into 00:59:59.998."""
    if len(text) > 80 or not (match := _CLOCK.fullmatch(text.strip().replace("\u202f", " "))):
        return None
    packed = match["packed"]
    digits = (packed[:2], packed[2:4], packed[4:]) if packed else match.group("hour", "minute", "second")
    hour, minute, second = (float((part or "0").replace(",", ".")) for part in digits)
    if match["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (match["half"].upper() == "P")
    seconds = 60 * int(60 * hour + minute + second / 60 + 0.5)
    if minute > 59 or second >= 61 or seconds > 86400:
        return None
    offset = None
    if match["sign"]:
        size = 3600 * int(match["hours"]) + 60 * int(match["minutes"] or 0)
        offset = size if match["sign"] == "+" else -size
    letter = (match["pass"] or match["late_pass"] or "").upper()
    return Clock(seconds, offset, (match["zone"] or "").upper(), "AB".index(letter) if letter else None)


def is_time(cell: str) -> bool:
    """Whether a cell is a date, a time of day or both, and could not be a number."""
    return 3 < len(cell) < 100 and _is_time_shape(shape(cell))


@lru_cache(maxsize=4096)
def _is_time_shape(cell_shape: str) -> bool:
    parts = find_parts(cell_shape)
    date, clock = cell_shape[parts.date], cell_shape[parts.clock]
    if not date:
        return bool(re.search(r"0[AB]?[:h]00|[AP]M", clock) or cell_shape[parts.end_clock]) and bool(
            read_clock(clock)
        )
    if date.isdigit():
        return not cell_shape.replace(".", "").replace(",", "").strip().isdigit() and bool(read_clock(clock))
    return not clock or read_clock(clock) is not None
