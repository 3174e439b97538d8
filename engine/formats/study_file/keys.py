"""Every key of the study file, and the values that it takes."""

import math
import re
from collections.abc import Callable, Mapping
from datetime import date, datetime
from typing import Any, get_args
from unicodedata import normalize
from zoneinfo import ZoneInfo, available_timezones

from engine.errors import InputError
from engine.formats.tables.zones import load_zone
from engine.study.findings import nearest
from engine.study.study import Method, SolverName
from engine.wind.band import BandKind

# Returns the value as the engine wants it, or raises ValueError with what was expected instead.
Check = Callable[[Any], Any]

FILE_KEYS = ("network", "forecast", "history", "units", "availability")
OUTAGE_KINDS = ("branch", "unit", "load")
PERIOD_MINUTES = (60, 30, 15)
LARGEST_NUMBER = 1e9  # far above any real MW or price, and far below where arithmetic overflows


def _text(value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError("some text in quotes")
    if any(character < " " for character in value.strip()):
        raise ValueError("one line of text, in which \\ starts an escape")
    return value.strip()


def _name(value: Any) -> str:
    """With its accents joined to their letters, as those in a table's cells are."""
    return normalize("NFC", _text(value))


def _file_name(value: Any) -> str:
    if isinstance(value, str) and any(character < " " for character in value):
        raise ValueError("a file name with / between its folders, since \\ starts an escape")
    return _text(value)


def _decimal_mark(value: Any) -> str:
    if value not in (".", ","):
        raise ValueError('"." or ","')
    return str(value)


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("true or false, without quotes")
    return value


def _number(wanted: str, accepts: Callable[[float], bool], kind: type = float) -> Check:
    def check(value: Any) -> Any:
        is_number = type(value) in (int, float) and abs(value) < 2**63 and not math.isnan(value)
        if not (is_number and kind(value) == value and accepts(value)):
            quoted = isinstance(value, str) and re.fullmatch(r"[-+\d.eE ]*\d", value)
            raise ValueError(f"{wanted}, without quotes" if quoted else wanted)
        return kind(value)

    return check


def _one_of(*choices: str) -> Check:
    def check(value: Any) -> str:
        choice = value.strip().casefold() if isinstance(value, str) else None
        if choice not in choices:
            raise ValueError(f"{', '.join(choices[:-1])} or {choices[-1]}")
        return str(choice)

    return check


def _list_of(item: Check, wanted: str) -> Check:
    def check(value: Any) -> tuple[Any, ...]:
        try:
            return tuple(dict.fromkeys(map(item, value if isinstance(value, list) else [value])))
        except ValueError:
            raise ValueError(wanted) from None

    return check


def _timezone(value: Any) -> str:
    name = _text(value)
    try:
        return ZoneInfo(name).key
    except (KeyError, ValueError, OSError):
        zones = available_timezones()
    guess = nearest(name, zones) or next((zone for zone in sorted(zones) if zone.endswith(f"/{name}")), None)
    if guess and guess.casefold() == name.casefold():
        return guess
    raise ValueError(f"the name of a time zone, such as {guess or 'Europe/Berlin'}")


def _file_timezone(value: Any) -> str:
    """A file may also keep a fixed offset, such as UTC+1."""
    try:
        return str(load_zone(_text(value), ""))
    except InputError:
        return _timezone(value)


def _day(value: Any) -> date:
    try:
        day = date.fromisoformat(value.strip()) if isinstance(value, str) else value
    except ValueError:
        day = None
    if not isinstance(day, date) or isinstance(day, datetime) or not 1900 <= day.year <= 2200:
        raise ValueError("a date such as 2024-10-27")
    return day


_positive = _number("a number above 0", lambda value: 0 < value <= LARGEST_NUMBER)
_probability = _number("a number between 0 and 1, such as 0.1 for 10%", lambda value: 0 < value < 1)

# The keys of each table of the file; "" is the top level.
KEYS: Mapping[str, Mapping[str, Check]] = {
    "": {
        "name": _text,
        **dict.fromkeys(FILE_KEYS, _file_name),
        "timezone": _timezone,
        "day": _day,
        "period_minutes": _number("60, 30 or 15", lambda value: value in PERIOD_MINUTES, int),
        "date_format": _text,
        "decimal": _decimal_mark,
        "encoding": _text,
    },
    "wind": {
        "name": _name,
        "bus": _number("a bus number", lambda value: value >= 0, int),
        "capacity_mw": _positive,
        "can_trip": _flag,
    },
    "risk": {
        "band": _one_of(*get_args(BandKind)),
        "epsilon": _probability,
        "beta": _probability,
        "load_error": _flag,
        "seed": _number("a whole number, 0 or more", lambda value: value >= 0, int),
    },
    "security": {
        "outages": _list_of(
            _one_of(*OUTAGE_KINDS), 'a list from "branch", "unit" and "load" (for a farm, set its can_trip)'
        ),
        "skip": _list_of(_name, 'a list of elements, such as ["branch:13"]'),
        "rating_scale": _positive,
        "allow_negative_shares": _flag,
    },
    "solver": {"method": _one_of(*get_args(Method)), "name": _one_of(*get_args(SolverName))},
    "series": {
        "file": _file_name,
        "column": _text,
        "scale": _number("a number other than 0", lambda value: 0 < abs(value) <= LARGEST_NUMBER),
        "timezone": _file_timezone,
        "date_format": _text,
        "decimal": _decimal_mark,
        "encoding": _text,
        "sheet": _text,
    },
}
REQUIRED_KEYS = {"": ("network",), "wind": ("name", "bus", "capacity_mw"), "series": ("file",)}
