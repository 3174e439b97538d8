"""A column of dates or times as arrays of what its cells say, before any time zone is applied."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime, tzinfo

import numpy as np

from engine.arrays import Bools, Ints
from engine.errors import Problem
from engine.formats.tables import dates
from engine.formats.tables.column import TYPED, Column, distinct, quoted
from engine.formats.tables.numbers import is_missing
from engine.formats.tables.spelling import Clock, find_parts, read_clock, shape
from engine.formats.tables.zones import DAY_S, HOUR_S, offset_of

UNSAID = -(2**30)
_EXCEL_DAYS_BEFORE_1970 = 25_569
NOT_A_TIME = "is not a date and time that can be read; write it like 2024-10-27 18:00"


@dataclass(frozen=True)
class Stamps:
    """UNSAID stands for whatever a cell leaves out."""

    day: Ints  # since 1970
    seconds: Ints  # since midnight
    offset: Ints  # seconds east of UTC
    fold: Ints  # which pass of a repeated hour
    length: Ints  # of a range, in seconds

    @property
    def wall(self) -> Ints:
        return self.day * DAY_S + np.maximum(self.seconds, 0)

    def take(self, rows: Ints | Bools | slice) -> "Stamps":
        return Stamps(*(getattr(self, field.name)[rows] for field in fields(self)))


def read_stamps(
    column: Column, zone: tzinfo, date_format: str | None, warnings: list[Problem], in_a_run: bool = True
) -> Stamps:
    column = _spelled(column)
    cells = column.cells()
    shapes, shape_of_row = distinct(shape(column.text).split("\n") if cells else [])
    found = [find_parts(each[:100]) for each in shapes]
    parts = [found[index] for index in shape_of_row.tolist()]
    date_texts = distinct([cell[part.date] for cell, part in zip(cells, parts, strict=True)])
    clock_texts = distinct([cell[part.clock] for cell, part in zip(cells, parts, strict=True)])
    seconds, offset, fold = _clocks(column, *clock_texts, zone)
    day = _days(column, *date_texts, date_format, in_a_run, warnings)
    end = np.full(len(cells), UNSAID)
    if any(part.end_clock.start for part in found):
        end_texts = distinct([cell[part.end_clock] for cell, part in zip(cells, parts, strict=True)])
        end = _clocks(column, *end_texts, zone)[0]
    elif _offsets_are_ends(seconds, offset, day):
        end, offset = np.where(offset == UNSAID, UNSAID, -offset), end
    if len(wrong := np.flatnonzero((offset != UNSAID) & (np.abs(offset) > 14 * HOUR_S))):
        raise column.error(wrong, "has an offset that no time zone has; correct it")
    return with_ends(Stamps(day, seconds, offset, fold, end), end)


def with_ends(stamps: Stamps, end_seconds: Ints) -> Stamps:
    """Only an end's time of day is used: portals get its date wrong when the clock changes."""
    return replace(
        stamps, length=np.where(end_seconds == UNSAID, UNSAID, (end_seconds - stamps.seconds) % DAY_S)
    )


def counts_time(sample: Sequence[str]) -> bool:
    return _counted_as(sample) is not None


def _counted_as(sample: Sequence[str]) -> tuple[float, int, str] | None:
    """For times that are counted, not spelled: seconds to the unit, the count at 1970, and a zone mark."""
    if not sample or not all(re.fullmatch(rf"{TYPED}?[0-9]+([.,][0-9]+)?", cell) for cell in sample):
        return None
    if all(re.fullmatch(r"(19|20)\d\d(0\d|1[012])[0-3]\d([0-2]\d(\d\d){0,2})?", cell) for cell in sample):
        return None  # 2024102718
    counts = [float(cell.replace(",", ".")) for cell in sample]
    for low, high, unit in (
        (25_569, 80_000, (DAY_S, _EXCEL_DAYS_BEFORE_1970, "")),
        (3e8, 5e9, (1, 0, "Z")),
        (3e11, 5e12, (1e-3, 0, "Z")),
        (3e14, 5e15, (1e-6, 0, "Z")),
        (3e17, 5e18, (1e-9, 0, "Z")),
    ):
        if low <= min(counts) and max(counts) < high:
            return unit
    return None


def in_pattern(column: Column, date_format: str | None) -> Column:
    """Times in a spelling that only the user's own pattern explains, in ISO spelling."""

    def respell(cell: str) -> str:
        try:
            return datetime.strptime(cell, date_format or "").isoformat()
        except (ValueError, re.error):
            return cell

    if "%" not in (date_format or "") or all(respell(cell) == cell for cell in column.sample()[:5]):
        return column
    texts, codes = distinct(column.cells())
    respelled = list(map(respell, texts))
    return column.with_cells(respelled[code] for code in codes.tolist())


def _spelled(column: Column) -> Column:
    """Excel's day numbers and Unix times in ISO spelling."""
    if not (unit := _counted_as(column.sample())):
        return column
    seconds, at_1970, mark = unit

    def spell(cell: str) -> str:
        try:
            return f"{np.datetime64(round((float(cell.replace(',', '.')) - at_1970) * seconds), 's')}{mark}"
        except (ValueError, OverflowError):
            return cell

    return column.with_cells(map(spell, column.cells()))


def _clocks(column: Column, texts: list[str], codes: Ints, zone: tzinfo) -> tuple[Ints, Ints, Ints]:
    table = np.full((len(texts), 3), UNSAID)
    for index, text in enumerate(texts):
        clock = Clock(UNSAID) if is_missing(text) else read_clock(text)
        if clock is None:
            wrong = [n for n, each in enumerate(texts) if not is_missing(each) and not read_clock(each)]
            raise column.error(np.flatnonzero(np.isin(codes, wrong)), NOT_A_TIME)
        offset = offset_of(clock.zone, zone) if clock.zone else clock.offset
        if clock.zone and offset is None:
            complaint = (
                f"names {clock.zone}, which is not a known zone; state the time zone that uses that name"
            )
            raise column.error(np.flatnonzero(codes == index), complaint)
        table[index] = [UNSAID if each is None else each for each in (clock.seconds, offset, clock.fold)]
    return table[codes, 0], table[codes, 1], table[codes, 2]


def _offsets_are_ends(seconds: Ints, offset: Ints, day: Ints) -> bool:
    """In 04:00-05:00 the second time is an end if it moves on with the first, and an offset if it stays."""
    length = (-offset - seconds) % DAY_S
    fits = (offset != UNSAID) & (offset <= 0) & (length > 0) & (length <= HOUR_S)
    return 2 * fits.sum() > len(fits) and (len(np.unique(offset[fits])) > 1 or bool((day == UNSAID).all()))


def _days(
    column: Column,
    texts: list[str],
    codes: Ints,
    date_format: str | None,
    in_a_run: bool,
    warnings: list[Problem],
) -> Ints:
    order = dates.stated_order(date_format, column.file) or dates.order_in(column.name)
    open_texts = [text for text in texts if dates.is_open(text)]
    if order is None and open_texts:
        order, *others = dates.possible_orders(list(filter(None, texts)), in_a_run)
        if others:
            text = next(t for t in open_texts if len({dates.read_date(t, o) for o in (order, *others)}) > 1)
            row = int(np.argmax(codes == texts.index(text)))
            readings = [dates.spelled_out(dates.read_date(text, each) or 0) for each in (order, *others)]
            if order != "DMY" or not all("." in each for each in open_texts):
                choices = " or ".join(
                    f"{day} ({o})" for day, o in zip(readings, (order, *others), strict=True)
                )
                message = (
                    f"{quoted(text)} could be {choices}, and no other date tells which; {dates.STATE_FORMAT}"
                )
                raise dates.AmbiguousDates(column.problem(message, row))
            message = f"{quoted(text)} is read as {readings[0]}, as is usual with dots"
            warnings.append(column.problem(f"{message}; if that is wrong, {dates.STATE_FORMAT}", row))
    days = [dates.read_date(text, order or "DMY") if text else UNSAID for text in texts]
    if wrong := [index for index, day in enumerate(days) if day is None]:
        read_as = f" when read as {order}" if dates.is_open(texts[wrong[0]]) else ""
        complaint = f"is not a date from {dates.FIRST_YEAR} to {dates.LAST_YEAR}{read_as}; correct it"
        raise column.error(np.flatnonzero(np.isin(codes, wrong)), complaint)
    day = np.array(days, np.intp)[codes]
    if in_a_run and open_texts and TYPED in column.text:
        _refuse_half_converted(column, day)
    return day


def _refuse_half_converted(column: Column, day: Ints) -> None:
    """Excel in another locale swaps day and month up to the 12th, and leaves the later dates as text."""
    if len(jumps := np.flatnonzero((np.abs(np.diff(day)) > 20) & (np.minimum(day[1:], day[:-1]) != UNSAID))):
        complaint = (
            "jumps, in a column where only some cells are dates to Excel, which has probably swapped "
            "their day and month; use the file as it was downloaded"
        )
        raise column.error(jumps[:1] + 1, complaint)
