"""A downloaded file as the dialog shows it, and what each of its columns can stand for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Times
from engine.errors import InputError, Problem
from engine.formats.study_file.keys import KEYS
from engine.formats.tables import read_series

DATE_ORDERS = {None: "Told by the dates", "DMY": "Day first", "MDY": "Month first", "YMD": "Year first"}
DECIMAL_MARKS = {None: "Told by the numbers", ".": "Point", ",": "Comma"}

_MOST_POINTS = 1000  # more would not show on a screen

# What a column can be, and the endings of the study's columns that it then supplies.
_USES = {
    "forecast for the day": ("",),
    "forecast, for the day and the past": ("", "_forecast"),
    "past forecast": ("_forecast",),
    "past actual": ("_actual",),
    "low end of the band": ("_low",),
    "high end of the band": ("_high",),
}


@dataclass(frozen=True, eq=False)
class DownloadColumn:
    header: str
    span_mw: tuple[float, float]
    gaps: int
    plotted_mw: Floats


@dataclass(frozen=True, eq=False)
class Download:
    columns: list[DownloadColumn]
    first: np.datetime64
    last: np.datetime64
    row_minutes: int
    zone: str
    zone_in_file: bool
    plotted_time: Times
    plotted_hours: float  # the length of each plotted average
    warnings: tuple[Problem, ...]


def uses(farms: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """In words, each thing that a column can be used as, and the study's columns that it supplies."""
    found: dict[str, tuple[str, ...]] = {"Not used": ()}
    for title, name in [("Load", "load"), *zip(farms, farms, strict=True)]:
        found |= {f"{title}: {use}": tuple(name + end for end in ends) for use, ends in _USES.items()}
    if len(farms) > 1:
        found |= {f"All farms: {end} end of the band": (f"total_{end}",) for end in ("low", "high")}
    return found


def read_download(path: Path, zone: str, options: Mapping[str, str]) -> Download:
    """`options` are the other keys of a [series] entry that say how its file is read."""
    try:
        known_zone = KEYS["series"]["timezone"](zone) if zone else None
    except ValueError as wanted:
        raise InputError(Problem(f"the time zone is {zone!r}, and must be {wanted}")) from None
    file = read_series(path, known_zone, **options)
    columns, problems, series = [], [], None
    said = list(file.warnings)
    for header in file.columns:
        try:
            series = file.series(header)
        except InputError as error:  # the other columns may be all that is wanted
            problems.append(error.problems[0])
            continue
        said += series.warnings
        known = series.mw[~np.isnan(series.mw)]
        span_mw = (known.min(), known.max()) if len(known) else (np.nan, np.nan)
        columns.append(DownloadColumn(header, span_mw, len(series.mw) - len(known), _averaged(series.mw)))
    if series is None:
        raise InputError(problems or Problem("the file has no column of numbers", str(path)))
    time, minutes, stride = series.times, series.period_minutes, _stride(len(series.times))
    warnings = tuple(dict.fromkeys([*problems, *said]))
    return Download(
        columns,
        time[0],
        time[-1],
        minutes,
        file.zone,
        file.zone_in_file,
        time[::stride],
        stride * minutes / 60,
        warnings,
    )


def _stride(count: int) -> int:
    return -(-count // _MOST_POINTS)


def _averaged(mw: Floats) -> Floats:
    starts = np.arange(0, len(mw), _stride(len(mw)))
    total, known = (
        np.add.reduceat(each, starts) for each in (np.nan_to_num(mw), (~np.isnan(mw)).astype(int))
    )
    return np.where(known > 0, total / np.maximum(known, 1), np.nan)
