"""Calendar dates, and whether their day or their month comes first."""

import re
import unicodedata
from datetime import date

from engine.errors import InputError, Problem

STATE_FORMAT = "state the date format (date_format in a study, --date-format in a command)"
FIRST_YEAR, LAST_YEAR = 1901, 2199

_ORDERS = ("DMY", "MDY", "YMD")
_EPOCH = date(1970, 1, 1).toordinal()
# English, German, French, Spanish, Italian, Portuguese, Dutch and Scandinavian, without accents.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)


class AmbiguousDates(InputError):
    """The dates do not tell day from month."""


def order_in(text: str) -> str | None:
    """The order that `DD/MM/YYYY`, `%m/%d/%y` or `YMD` stands for, alone or in a header."""
    letters = "".join(re.findall(r"%-?([dembByY])", text)).upper().replace("E", "D").replace("B", "M")
    if not letters:
        spelled = re.search(r"\b([DTMYJA])\1*[-/., ]*([DTMYJ])\2*[-/., ]*([DTMYJA])\3*\b", text.upper())
        letters = "".join(spelled.groups()).translate(str.maketrans("TJA", "DYY")) if spelled else ""
    return letters if letters in _ORDERS else None


def stated_order(date_format: str | None, file: str) -> str | None:
    if not date_format:
        return None
    if (order := order_in(date_format)) or "%" in date_format:
        return order
    message = (
        f"{date_format!r} is not a date format; use DMY, MDY, YMD or the likes of DD/MM/YYYY or %d/%m/%Y"
    )
    raise InputError(Problem(message, file))


def read_date(text: str, order: str) -> int | None:
    """Days since 1970. `order` counts only where the spelling leaves it open."""
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 1:
        year, month, day = text[:4], text[4:6], text[6:]
    elif len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        month = str(_month(text))
    elif len(numbers) == 3:
        fields = dict(zip("YMD" if len(numbers[0]) == 4 else order, numbers, strict=True))
        year, month, day = fields["Y"], fields["M"], fields["D"]
    else:
        return None
    try:
        century = (2000 if int(year) < 70 else 1900) if len(year) == 2 else 0
        found = date(century + int(year), int(month), int(day))
    except ValueError:
        return None
    return found.toordinal() - _EPOCH if FIRST_YEAR <= found.year <= LAST_YEAR else None


def is_open(text: str) -> bool:
    return bool(re.match(r"\d\d?[-/.] ?\d\d?[-/.]", text))


def possible_orders(texts: list[str], in_a_run: bool) -> list[str]:
    """The orders that the dates leave possible; several only if they would read some date differently.

    Dates `in_a_run` are expected to follow each other day by day.
    """
    readings = {order: [read_date(text, order) for text in texts] for order in _ORDERS}
    fewest_faults = min(days.count(None) for days in readings.values())
    orders = [order for order, days in readings.items() if days.count(None) == fewest_faults]
    if fewest_faults:
        return orders[:1]  # the date that does not exist is the thing to report
    if in_a_run:
        steps = {order: _day_to_day_steps(readings[order]) for order in orders}
        if (most := max(steps.values())) and 2 * most >= len(set(readings[orders[0]])) - 1:
            orders = [order for order in orders if 2 * steps[order] > most]
    if len(orders) > 1 and not any("-" in text for text in texts if is_open(text)):
        orders = [order for order in orders if order != "YMD"]  # nobody means 2015 by 15/03/20
    return orders[:1] if all(readings[order] == readings[orders[0]] for order in orders) else orders


def spelled_out(day: int) -> str:
    found = date.fromordinal(day + _EPOCH)
    return f"{found.day} {_MONTHS[found.month - 1].split()[0].title()} {found.year}"


def _day_to_day_steps(days: list[int | None]) -> int:
    known = {day for day in days if day is not None}
    return sum(day + 1 in known for day in known)


def _month(text: str) -> int:
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    word = max(re.findall(r"[^\W\d_]+", plain), key=len, default="?")
    found = [n for n, names in enumerate(_MONTHS, 1) if any(name.startswith(word) for name in names.split())]
    return found[0] if len(found) == 1 else 0
