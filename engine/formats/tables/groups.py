"""Files that hold several series one below the other, with a column that says which each row belongs to."""

import re
from itertools import combinations

import numpy as np

from engine.arrays import Ints
from engine.formats.tables.column import Column, distinct
from engine.formats.tables.names import words

_MOST_GROUPS = 2_000
_MOST_LABEL_COLUMNS = 4
_COLUMNS_TRIED = 10
_NUMBERED_LABEL = re.compile(r"\b(id|zone|area|region|bus|node|farm|site|unit|code)$")


def may_label(column: Column) -> bool:
    """Whether a column of numbers could still be names."""
    return bool(_NUMBERED_LABEL.search(" ".join(words(column.name))))


def find_groups(candidates: list[Column], times: Ints, rows: Ints) -> tuple[list[Column], dict[str, Ints]]:
    """The fewest columns that tell apart rows with the same time, and the rows under each of their labels."""
    moments, moment = np.unique(times[rows], return_inverse=True)
    repeats = len(rows) - len(moments)
    # An hour that the clock repeats is no sign of a second series.
    if (
        not candidates
        or not repeats
        or np.ptp(moments[np.bincount(moment) > 1] % 86400) < 3600 < np.ptp(moments)
    ):
        return [], {"": rows}
    labels = {column: distinct(column.cells()) for column in candidates}
    varying = [column for column in candidates if 1 < len(labels[column][0]) <= _MOST_GROUPS][:_COLUMNS_TRIED]
    best: tuple[Column, ...] = ()
    best_group = np.zeros(len(rows), np.intp)
    for count in range(1, _MOST_LABEL_COLUMNS + 1):
        for columns in combinations(varying, count):
            group = np.zeros(len(rows), np.intp)
            for column in columns:
                group = np.unique(group * _MOST_GROUPS + labels[column][1][rows], return_inverse=True)[1]
            left = len(rows) - len(np.unique(group * len(moments) + moment))
            if (
                left < 0.9 * repeats
                and repeats - left > group.max() * (count > 1)
                and group.max() < _MOST_GROUPS
            ):
                best, best_group, repeats = columns, group, left
        if repeats < len(rows) / 20:
            break
    order = np.argsort(best_group, kind="stable")
    groups = np.split(rows[order], np.flatnonzero(np.diff(best_group[order])) + 1)

    def label(row: int) -> str:
        return ", ".join(labels[column][0][labels[column][1][row]].strip() or "(empty)" for column in best)

    return list(best), {label(group[0]): group for group in groups}
