"""Times are UTC inside; this is where they meet a time zone."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np


def to_utc(moment: datetime) -> np.datetime64:
    """An aware datetime as the engine keeps it."""
    return np.datetime64(moment.astimezone(UTC).replace(tzinfo=None), "s")


def to_local(moment: np.datetime64, timezone: str) -> datetime:
    return datetime.fromtimestamp(int(moment.astype("datetime64[s]").astype(np.int64)), ZoneInfo(timezone))


def now() -> np.datetime64:
    return to_utc(datetime.now(UTC))


def iso_utc(moment: np.datetime64) -> str:
    return f"{np.datetime_as_string(moment, unit='s')}Z"


def duration(hours: float) -> np.timedelta64:
    return np.timedelta64(round(hours * 3600), "s")


def day_bounds(day: date, timezone: str) -> tuple[np.datetime64, np.datetime64]:
    """Start and exclusive end of a local day, which has 23, 24 or 25 hours."""
    zone = ZoneInfo(timezone)
    start, end = (datetime.combine(each, time(), zone) for each in (day, day + timedelta(days=1)))
    return to_utc(start), to_utc(end)


def clock_label(moment: np.datetime64, timezone: str) -> str:
    """`18:00`; an hour that the clock repeats carries its zone, as in `02:00 CEST`."""
    local = to_local(moment, timezone)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return local.strftime("%H:%M %Z" if repeated else "%H:%M")
