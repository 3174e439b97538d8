"""The period that `lookup --time` means."""

import re
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

import numpy as np

from engine.clock import to_local, to_utc
from engine.errors import InputError, Problem
from engine.study.study import Study


def period_at(study: Study, text: str) -> int:
    starts, ends = study.forecast.time, study.forecast.end
    local_starts = [to_local(start, study.timezone) for start in starts]
    try:
        moments = _moments(text, {each.date() for each in local_starts})
        instants = np.array(
            [each for moment in moments for each in _instants(moment, study.timezone)], "M8[s]"
        )
    except (ValueError, OverflowError):
        message = f"{text!r} is not a time. Write it as 18:20 or 2024-10-27T02:30+01:00"
        raise InputError(Problem(message, field="--time")) from None

    periods = np.flatnonzero(((starts <= instants[:, None]) & (instants[:, None] < ends)).any(axis=0))
    if len(periods) == 1:
        return int(periods[0])
    if len(periods):
        first, second = (
            f"{local_starts[each].isoformat(timespec='minutes')} (period {each})" for each in periods[:2]
        )
        message = f"{text} comes more than once: {first} and {second}. Give it in full, or use --period"
    else:
        span = f"{local_starts[0]:%Y-%m-%d %H:%M} to {to_local(ends[-1], study.timezone):%Y-%m-%d %H:%M}"
        message = f"{text} is not a time in this schedule, which runs from {span} ({study.timezone})"
    raise InputError(Problem(message, field="--time"))


def _moments(text: str, days: set[date]) -> list[datetime]:
    """A time with no date may be on any of the days."""
    if not re.match(r"\d\d?:", text):
        return [datetime.fromisoformat(text)]
    clock = time.fromisoformat(f"0{text}" if text[1] == ":" else text)
    return [datetime.combine(day, clock) for day in days]


def _instants(moment: datetime, timezone: str) -> list[np.datetime64]:
    """A time with no zone comes twice when the clocks go back, and never when they go forward."""
    if moment.tzinfo:
        return [to_utc(moment)]
    readings = (to_utc(moment.replace(tzinfo=ZoneInfo(timezone), fold=fold)) for fold in (0, 1))
    wall = moment.replace(microsecond=0)
    return [each for each in readings if to_local(each, timezone).replace(tzinfo=None) == wall]
