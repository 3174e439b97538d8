"""Time zones: those that a file names, and the offsets of a clock that changes."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from engine.arrays import Ints
from engine.errors import InputError, Problem
from engine.formats.tables.names import words

HOUR_S, DAY_S = 3600, 86400
STATE_ZONE = "state the file's time zone (timezone in a study, --timezone in a command)"

# A zone that keeps the clock, its winter offset in hours, and the names of winter, summer and either time.
_CLOCKS = (
    ("Europe/London", 0, "", "BST", ""),
    ("Europe/Lisbon", 0, "WET", "WEST", ""),
    ("Europe/Brussels", 1, "CET MEZ", "CEST MESZ", ""),
    ("Europe/Athens", 2, "EET", "EEST", ""),
    ("America/New_York", -5, "EST", "EDT", "EPT"),
    ("America/Chicago", -6, "CST", "CDT", "CPT"),
    ("America/Denver", -7, "MST", "MDT", "MPT"),
    ("America/Los_Angeles", -8, "PST", "PDT", "PPT"),
    ("Australia/Brisbane", 10, "AEST", "", ""),
    ("Australia/Sydney", 10, "", "AEDT", ""),
    ("Pacific/Auckland", 12, "NZST", "NZDT", ""),
)
_ZONES = {name: (zone, hours) for zone, hours, *names in _CLOCKS for name in " ".join(names).split()}
_WINTER = {name: hours for _, hours, winter, _, _ in _CLOCKS for name in winter.split()}
_SUMMER = {name: hours + 1 for _, hours, _, summer, _ in _CLOCKS for name in summer.split()}
_OFFSET_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, **_WINTER, **_SUMMER}
_FIXED = re.compile(r"(?:UTC|GMT) ?([+-])(\d\d?)(?::?([0-5]\d))?(?!\d)", re.IGNORECASE)
# A dash and a space may start a remark, as in `UTC - 5 minutes`, so that offset must end the text.
_SPACED_SIGN = re.compile(r"(?<=UTC|GMT) ?([+-]) (?=[\d:.,]+ ?h?(?:[)\]]|$))", re.IGNORECASE)
_PART_OF_HOUR = re.compile(r"((?:UTC|GMT) ?[+-]\d\d?)[.,](50?|75|30|45)(?!\d)", re.IGNORECASE)
_MINUTES = {"5": "30", "50": "30", "75": "45"}
_UTC_WORD = re.compile(r"(DATE|TIME|STAMP|HOUR)*(UTC|GMT|ZULU)(DATE|TIME|STAMP|HOUR)*")
_EPOCH = datetime(1970, 1, 1)


def load_zone(name: str, file: str) -> tzinfo:
    if (fixed := _FIXED.fullmatch(name)) and int(fixed[2]) <= 14:
        size = timedelta(hours=int(fixed[2]), minutes=int(fixed[3] or 0))
        return timezone(size if fixed[1] == "+" else -size, name)
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        message = f"{name!r} is not a time zone; use a name such as Europe/Berlin, UTC or UTC+1"
        raise InputError(Problem(message, file)) from None


def zone_in(label: str, stated: tzinfo | None) -> str | None:
    """A header's zone. `CET` may or may not change in summer, so a stated zone that fits wins."""
    if place := re.search(r"\b(Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[A-Za-z_/]+", label):
        return place[0]
    found = [word.upper() for word in words(re.sub(r"\b[Ww]es?t\b", "", label))]
    if name := next((word for word in found if word in _ZONES), None):
        zone, hours = _ZONES[name]
        own = _names_and_offsets(stated) if stated else {}
        return str(stated) if name in own or min(own.values(), default=None) == hours * HOUR_S else zone
    if fixed := _FIXED.search(_with_plain_offsets(label)):
        return fixed[0].upper()
    return "UTC" if any(map(_UTC_WORD.fullmatch, found)) else None


def winter_name_in(label: str) -> str | None:
    """`CET` or `EST`, unless the summer time is named as well."""
    named = {word.upper() for word in words(label)} & set(_ZONES)
    return min(named) if named and named <= set(_WINTER) else None


def offset_of(abbreviation: str, zone: tzinfo) -> int | None:
    """The zone's own use of the name comes first: CST is also China's time."""
    hours = _OFFSET_HOURS.get(abbreviation)
    return _names_and_offsets(zone).get(abbreviation, None if hours is None else hours * HOUR_S)


def offsets(wall: Ints, zone: tzinfo) -> tuple[Ints, Ints]:
    """Each clock time's offset before and after a change of the clock, which differ only near one.

    The first is the larger in an hour that comes twice, and the smaller in one that is skipped.
    """
    days, day_of_row = np.unique(wall // DAY_S, return_inverse=True)
    morning = np.array([_offset(day * DAY_S, zone, 0) for day in days.tolist()], np.intp)
    night = np.array([_offset((day + 1) * DAY_S, zone, 1) for day in days.tolist()], np.intp)
    before, after = morning[day_of_row], morning[day_of_row]
    for row in np.flatnonzero((morning != night)[day_of_row]):
        before[row], after[row] = (_offset(int(wall[row]), zone, fold) for fold in (0, 1))
    return before, after


def winter_offset(zone: tzinfo) -> int:
    return min(_names_and_offsets(zone).values())


def changes_clock(zone: tzinfo) -> bool:
    return len(set(_names_and_offsets(zone).values())) > 1


def fixed_name(offset: int) -> str:
    """A name for a clock that never changes. The database's signs are the wrong way round."""
    if offset % HOUR_S:
        return str(timezone(timedelta(seconds=offset)))
    return f"Etc/GMT{-offset // HOUR_S:+}" if offset else "UTC"


def _with_plain_offsets(label: str) -> str:
    """`UTC − 3.5` as `UTC-3:30`."""
    signed = _SPACED_SIGN.sub(r"\1", label.replace("−", "-").replace("–", "-"))
    return _PART_OF_HOUR.sub(lambda found: f"{found[1]}:{_MINUTES.get(found[2], found[2])}", signed)


def _offset(wall: int, zone: tzinfo, fold: int) -> int:
    moment = (_EPOCH + timedelta(seconds=wall)).replace(fold=fold)
    return int((zone.utcoffset(moment) or timedelta()).total_seconds())


def _names_and_offsets(zone: tzinfo) -> dict[str | None, int]:
    seasons = (datetime(2024, 1, 15), datetime(2024, 7, 15))
    return {zone.tzname(day): _offset(int((day - _EPOCH).total_seconds()), zone, 0) for day in seasons}
