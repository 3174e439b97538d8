"""Tables that give only times of day, under a title or headings that give the date."""

import re
from dataclasses import replace

import numpy as np

from engine.errors import Problem
from engine.formats.tables.column import Column
from engine.formats.tables.spelling import dates_in
from engine.formats.tables.table import Table
from engine.formats.tables.time_words import DAY, PUBLISHED, is_just, kind_of_time

_DATE_COLUMN = "date in the heading"
_ABOUT_THE_FILE = re.compile(rf"{PUBLISHED.pattern}|generated|printed|download|erstellt|\bstand\b|jour le")


def with_dates_of_headings(table: Table) -> Table:
    """The table as it is, unless it lacks dates and its title names one day."""
    if len(titled := _days_named(table.title)) != 1:
        return table
    kinds = set(map(kind_of_time, table.columns.values()))
    has_dates = kinds & {"stamp", "date"} or any(is_just(DAY, column) for column in table.columns.values())
    if has_dates or not kinds & {"clock", "count"}:
        return table
    headings = {0: titled[0]} | {
        line: days[0] for line, text in table.notes if len(days := _days_named(text)) == 1
    }
    dates = list(headings.values())
    above = np.searchsorted(list(headings), table.lines) - 1
    column = Column(table.file, _DATE_COLUMN, "\n".join(dates[each] for each in above), table.lines)
    message = f"the rows have no dates, so each takes that of the heading above it, starting with {dates[0]}"
    warnings = [each for each in table.warnings if each.line not in headings]
    warnings.append(Problem(message, table.file, table.header_line))
    return replace(table, columns={_DATE_COLUMN: column, **table.columns}, warnings=tuple(warnings))


def _days_named(text: str) -> list[str]:
    lines = [line for line in text.split("\n") if not _ABOUT_THE_FILE.search(line.casefold())]
    return list(dict.fromkeys(date for line in lines for date in dates_in(line)))
