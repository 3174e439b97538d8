"""The availability table: what is out of service or derated, and when."""

import numpy as np

from engine.arrays import Times
from engine.errors import InputError, Problem
from engine.formats.study_file.cells import MOST_REPORTED, Cells, open_cells
from engine.formats.study_file.columns import AVAILABILITY_COLUMNS, REQUIRED_AVAILABILITY_COLUMNS
from engine.formats.study_file.settings import Settings
from engine.formats.tables import Table
from engine.study.elements import parse_element
from engine.study.findings import Findings
from engine.study.study import Restriction, Study

# What an empty `from` and an empty `to` stand for.
EARLIEST, LATEST = np.datetime64("1900-01-01T00:00:00"), np.datetime64("2200-01-01T00:00:00")


def read_availability(
    table: Table | None, settings: Settings, study: Study | None, findings: Findings
) -> tuple[Restriction, ...]:
    """Elements are checked against `study`, if enough of it could be read."""
    if table is None:
        return ()
    cells = open_cells("availability", table, AVAILABILITY_COLUMNS, REQUIRED_AVAILABILITY_COLUMNS, findings)
    start, end = _spans(cells, settings)
    max_mw = cells.numbers("max_mw", least=0)
    if study is None or "element" not in cells.headers:
        return ()
    elements = _elements(cells, study, settings)
    is_load = np.array([name.startswith("load:") for name in elements], bool)
    cells.refuse("max_mw", is_load & ~np.isnan(max_mw), "a load is either in or out, so leave it empty")
    if findings.failed("availability") or not all(elements):
        return ()
    time = study.forecast.time
    if len(time) and len(table):
        during = (start < study.forecast.end[-1]) & (end > time[0])
        if not during.any():
            findings.warn("No row of the availability table falls in the periods planned.", "availability")
    return tuple(
        Restriction(name, first, last, None if np.isnan(mw) else float(mw))
        for name, first, last, mw in zip(elements, start, end, max_mw, strict=True)
    )


def _spans(cells: Cells, settings: Settings) -> tuple[Times, Times]:
    start, end = (np.full(len(cells.table), each) for each in (EARLIEST, LATEST))
    if {"from", "to"} <= cells.headers.keys():
        headers = (cells.headers["from"], cells.headers["to"])
        warnings: list[Problem] = []
        try:
            given = cells.table.times(headers, settings.timezone, settings.date_format, warnings)
        except InputError as error:
            ends = dict(zip(cells.table.lines.tolist(), cells.text("to"), strict=True))
            for each in error.problems:
                about_end = each.field == headers[1] or each.message.startswith(repr(ends.get(each.line)))
                cells.findings.error(
                    each.message, f"availability.{'to' if about_end else 'from'}", each.file, each.line
                )
        else:
            start, end = np.where(np.isnat(given), [start, end], given)
            cells.findings.pass_on(warnings, "availability")
    cells.refuse("to", end <= start, "it must be later than from, since the row ends just before it")
    return start, end


def _elements(cells: Cells, study: Study, settings: Settings) -> list[str]:
    """Each row's element as the engine spells it, or nothing where there is no such element."""
    names, wrong = [], 0
    for row, text in enumerate(cells.text("element")):
        try:
            names.append(parse_element(study, text).name)
        except InputError as error:
            names.append("")
            if settings.can_check(text) and (wrong := wrong + 1) <= MOST_REPORTED:
                empty = "element is empty; name one, such as unit:2, or remove the row"
                cells.error("element", row, error.problems[0].message if text else empty)
    return names
