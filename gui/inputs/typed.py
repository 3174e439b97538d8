"""Text as it is typed or pasted, and the study's values as text."""

import csv
import io
import math
import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from PySide6.QtCore import QLocale

_NUMBER = re.compile(r"[+-]?[\d.,]*\d[\d.,]*([eE][+-]?\d+)?", re.ASCII)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "on", "ja", "wahr", "oui", "vrai"), "yes"),
    **dict.fromkeys(("no", "n", "false", "0", "off", "nein", "falsch", "non", "faux"), "no"),
}


def pasted_cells(text: str) -> list[list[str]]:
    """The cells of a spreadsheet's selection, each on one line."""
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t"))
    except csv.Error:
        return []
    return [[" ".join(cell.split()) for cell in row] for row in rows]


def plain_numbers(texts: Sequence[str]) -> list[str]:
    """Numbers with a decimal point and no thousands mark. What is no number is left for the check to name.

    Whether 1,234 has decimals is told by the others, or else by this computer's own way of writing.
    """
    bare = [re.sub(r"[\s'’]", "", text).replace("−", "-") for text in texts]
    marks = {_decimal_mark(text) for text in bare if _NUMBER.fullmatch(text)} - {""}
    usual = marks.pop() if len(marks) == 1 else ""
    return [_plain(each, usual) or text for each, text in zip(bare, texts, strict=True)]


def plain_flag(text: str) -> str:
    return _FLAGS.get(text.casefold(), text)


def number_value(text: str) -> int | float | str | None:
    """For the study file. A value that is no number is kept as text, so that the check can name it."""
    plain = plain_numbers([text])[0]
    if not _NUMBER.fullmatch(plain):
        return text or None
    try:
        value = float(plain)
    except ValueError:
        return text
    if not math.isfinite(value):
        return text
    return int(plain) if plain.lstrip("+-").isdigit() and len(plain) < 19 else value


def day_value(text: str) -> date | str | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return text or None


@cache
def zone_names() -> list[str]:
    return sorted(available_timezones())


def zone_value(text: str) -> str | None:
    """A city stands for its zone, if only one zone is named after it."""
    ending = "/" + text.casefold().replace(" ", "_")
    named = [zone for zone in zone_names() if zone.casefold().endswith(ending)]
    is_city = len(named) == 1 and not named[0].startswith("Etc/")  # Etc/GMT+1 is an hour behind UTC
    return named[0] if is_city and text not in zone_names() else text or None


def value_text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def _decimal_mark(text: str) -> str:
    """The mark that this number shows to be the decimal one, if it does."""
    marks = re.findall(r"[.,]", text)
    if not marks or _COULD_BE_THOUSANDS.fullmatch(text):
        return ""
    return {".": ",", ",": "."}[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]


def _plain(text: str, usual: str) -> str:
    if not _NUMBER.fullmatch(text):
        return ""
    decimal = _decimal_mark(text) or usual or (QLocale().decimalPoint() if "," in text else ".")
    thousands = "," if decimal == "." else "."
    whole, mark, fraction = text.partition(decimal)
    if thousands in whole and not re.fullmatch(rf"[+-]?\d{{1,3}}([{thousands}]\d{{3}})+", whole):
        return ""
    return whole.replace(thousands, "") + "." * bool(mark) + fraction
