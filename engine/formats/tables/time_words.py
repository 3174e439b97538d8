"""What a header and a few cells tell about a column's part in the time."""

import re
from collections.abc import Callable

from engine.formats.tables.column import Column
from engine.formats.tables.names import words
from engine.formats.tables.numbers import is_missing
from engine.formats.tables.spelling import find_parts, is_time, read_clock, shape
from engine.formats.tables.stamps import counts_time
from engine.formats.tables.units import unit_in


def _naming(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b({pattern})\b")


_SPAN = "(hour|hr|period|intervall?|date|time)"
START = _naming(
    rf"start\w*|\w*starttime|{_SPAN}?begin\w*|{_SPAN}start|from|von|anfang(szeit)?|d[ée]but|inicio|van|alkuaika|hb"
)
# Australia's market calls an interval by its end, under these two names.
END = _naming(
    rf"{_SPAN}?end(s|e|ing|ed)?|\w*end(time|date|zeit\w*|datum)|to|until|bis|fin|hasta|tot"
    r"|eind(tijd)?|slutt?(tid\w*)?|lopetusaika|he|settlementdate|interval datetime"
)
HOURS = _naming(r"hours?|hr|he|hb|hourending|stunde|heures?|hora|ora|uur|godz\w*")
_PERIODS = _naming(r"\w*period\w*|interval\w*|sp|ptu|isp|mtu|block|slot|position|quarter|viertelstunde|hh")
TIME = _naming(r"\w*time\w*|\w*date\w*|datum|\w*zeit\w*|fecha|data|dato|day|tijd|epoch|unix|ts|utc|mtu")
PUBLISHED = _naming(r"publi\w+|issue\w*|creat\w+|updated?|\w*changed|modified|evaluated|run|export\w*|made")
YEAR, MONTH, DAY, MINUTE = (
    _naming(names)
    for names in (
        "year|yr|yyyy|jahr|ann[ée]e|año|anno",
        "month|mo|mm|monat|mois|mes|mese",
        "day|dy|dd|tag|jour|d[ií]a|giorno",
        "minutes?|min",
    )
)
ZONE = _naming("time ?zone|zeitzone|tz|(utc|gmt) ?offset")
_FILLER = _naming(
    r"of|at|in|no|nr|number|local|delivery|settlement|trading|market|opr|valid|gmt|ces?t|[ecmp][sp]t|m?s"
)
_MEASURE = re.compile(r"[kmg]w|forecast|actual|wind|load|ahead|length|duration", re.IGNORECASE)
_PACKED_STAMP = re.compile(r"(19|20)\d{6}(\d\d){0,3}")
_PACKED_CLOCK = re.compile(r"([012]?\d)?[0-5]?[05]")
_BARE_CLOCK = re.compile(r"\d\d?(\.[0-5][05]|-\d\d?)|\d{4}-\d{4}")
PERIOD_NUMBER = re.compile(
    r"(?:HE?|Q|P|SP|Hour|Hr|Period|Stunde|Hora)?[ _]?([0-9]{1,3})(?:[.,]0)? ?[ABX*]?", re.IGNORECASE
)


def says(pattern: re.Pattern[str], column: Column) -> bool:
    return bool(pattern.search(" ".join(words(column.name))))


def marks_ends(column: Column) -> bool:
    return says(END, column) and not says(START, column)


def is_just(pattern: re.Pattern[str], column: Column) -> bool:
    return bool(pattern.fullmatch(" ".join(words(column.name))))


def kind_of_time(column: Column) -> str | None:
    """`stamp` (date and time), `date`, `clock`, `count` (of hours or periods), or None.

    What passes for a number is a time only under a header that speaks of nothing else.
    """
    sample = [cell for cell in column.sample() if not is_missing(cell)]

    def mostly(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)

    named = names_only_time(column)
    if named and counts_time(sample):
        return "date" if all(cell.isdigit() and len(cell) == 5 for cell in sample) else "stamp"
    if mostly(is_time) or (named and mostly(_PACKED_STAMP.fullmatch)):
        if not mostly(lambda cell: cell[find_parts(shape(cell)).date]):
            return "clock"
        clocks = {read_clock(cell[find_parts(shape(cell)).clock]) for cell in sample}
        return "stamp" if any(clock and clock.seconds for clock in clocks) or _varies(column) else "date"
    if named and (
        mostly(_BARE_CLOCK.fullmatch) or (mostly(_PACKED_CLOCK.fullmatch) and max(map(len, sample)) > 3)
    ):
        return "clock"
    counts = says(HOURS, column) or says(_PERIODS, column) or (named and says(TIME, column))
    if counts and mostly(PERIOD_NUMBER.fullmatch) and (named or not _MEASURE.search(column.name)):
        return None if is_just(DAY, column) else "count"
    return None


def names_only_time(column: Column) -> bool:
    """`Delivery hour (UTC)` does, but `Real-time load` and `Flow to France` do not."""
    own = [word for word in words(re.sub(r"[(\[].*[)\]]", "", column.name)) if not _FILLER.fullmatch(word)]
    patterns = (TIME, HOURS, _PERIODS, START, END)
    return (
        bool(own)
        and not unit_in(column.name)
        and all(any(p.fullmatch(word) for p in patterns) for word in own)
    )


def _varies(column: Column) -> bool:
    """Whether a time of day shows further down, as when many areas share the first and last midnight."""
    return bool(re.search(r"[ T](0?[1-9]|1[013-9]):\d\d", column.text))
