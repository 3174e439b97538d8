"""Tables with a row for each day and a column for each of its periods."""

import re
from dataclasses import replace

import numpy as np

from engine.formats.tables.column import Column
from engine.formats.tables.numbers import is_missing
from engine.formats.tables.rows import check_size
from engine.formats.tables.spelling import is_time
from engine.formats.tables.table import Table
from engine.formats.tables.time_words import PERIOD_NUMBER, kind_of_time
from engine.formats.tables.units import unit_in

_FEWEST_PERIODS = 23
_REMARK = re.compile(r"\s*[(\[].*")
_TOTAL = re.compile(r"total|sum|gesamt|average|mean|\b(avg|min|max)", re.IGNORECASE)


def one_period_to_a_row(table: Table) -> Table:
    """The table as it is, unless its columns are the periods of a day."""
    labels = {name: _REMARK.sub("", name) for name in table.names}
    periods = [name for name, label in labels.items() if is_time(label) or PERIOD_NUMBER.fullmatch(label)]
    if len(periods) < _FEWEST_PERIODS:
        return table
    leading = [table.columns[name] for name in table.names[: table.names.index(periods[0])]]
    heading = _heading([labels[name] for name in periods])
    if not heading or not leading or {"stamp", "clock", "count"} & set(map(kind_of_time, leading)):
        return table  # buses or turbines may be numbered too
    check_size(table.file, rows=len(table) * len(periods))
    # Empty cells are no rows: only the day on which the clock goes back has a 25th hour.
    cells = np.array([table.columns[name].cells() for name in periods], object).T
    row, period = np.nonzero(~np.vectorize(is_missing, otypes=[bool])(cells))
    if not len(row):
        return table
    unit = unit_in(periods[0])
    texts = {
        each.name: np.array(each.cells(), object)[row] for each in leading if not _TOTAL.search(each.name)
    }
    texts[heading] = np.array([labels[name] for name in periods], object)[period]
    texts[f"value [{unit.name}]" if unit else "value"] = cells[row, period]
    lines = table.lines[row]
    columns = {name: Column(table.file, name, "\n".join(text), lines) for name, text in texts.items()}
    return replace(table, columns=columns, lines=lines)


def _heading(labels: list[str]) -> str | None:
    """What a column of these labels would be called."""
    if all(map(is_time, labels)):
        midnight = re.compile(r"(0?0|24):00(:00)?|12:00(:00)? AM")
        are_ends = midnight.fullmatch(labels[-1]) and not midnight.fullmatch(labels[0])
        return "Time ending" if are_ends else "Time"
    numbers = {int(found[1]) for found in map(PERIOD_NUMBER.fullmatch, labels) if found}
    if numbers != set(range(min(min(numbers), 1), max(numbers) + 1)):
        return None
    return "Hour" if len(numbers) <= 25 else "Period"
