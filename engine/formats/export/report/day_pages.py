"""The report's pages about the whole day."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from reportlab.platypus import Flowable, PageBreak, Table

from engine.formats.export.overview import (
    TOTALS_HEADERS,
    day_label,
    facts,
    span_label,
    start_label,
    state_word,
    totals,
)
from engine.formats.export.report import text
from engine.formats.export.report.plots import day_plots
from engine.formats.export.report.text import WIDTH, number, paragraph, shortened, table
from engine.phrases import listed
from engine.schedule.explain import explain_period, promise
from engine.schedule.schedule import Schedule
from engine.study.elements import element_label

_PLOT_SIZE = (WIDTH / 2, 182)
_PERIODS_ACROSS = 13
_LABEL_WIDTH = 200


def front_page(schedule: Schedule) -> Iterator[Flowable]:
    study = schedule.study
    yield paragraph(shortened(study.name, 120), text.TITLE)
    yield paragraph(
        f"Dispatch and reserves for {day_label(schedule)}. Times are in {study.timezone}.", text.NOTE
    )
    yield _headline(schedule)
    yield paragraph(promise(schedule))
    if not schedule.secure.all():
        spans = listed(
            (span_label(schedule, period) for period in np.flatnonzero(~schedule.secure).tolist()), 8
        )
        yield paragraph(f"⚠ NOT SECURE: {spans}. Each period's page gives the reasons.", text.WARNING)
    plots = day_plots(schedule, _PLOT_SIZE)
    flush = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "BOTTOM")]
    yield Table([plots[:2], plots[2:]], style=flush)


def periods_page(schedule: Schedule) -> Iterator[Flowable]:
    whole, periods = totals(schedule), range(len(schedule.plans))
    rows = [["Period", "Time", "State", *(header.removesuffix(", MW") for header in TOTALS_HEADERS.values())]]
    for period in periods:
        figures = (number(getattr(whole, name)[period], 2) for name in TOTALS_HEADERS)
        rows.append([str(period), span_label(schedule, period), state_word(schedule, period), *figures])
    alarms = [
        each for period in periods if not schedule.secure[period] for each in text.alarm_row(period + 1)
    ]
    yield PageBreak()
    yield from text.section("The day by period, in MW and cost")
    letters = np.array([max(len(header), 9) for header in rows[0][3:]])
    yield table(rows, [36, 112, 50, *((WIDTH - 198) * letters / letters.sum()).tolist()], 1, 3, alarms)

    if not schedule.secure.all():
        yield from text.section("Periods that are not secure: the first cause of each")
    for period in np.flatnonzero(~schedule.secure).tolist():
        yield paragraph(" ".join([f"{span_label(schedule, period)}:", *explain_period(schedule, period)[:1]]))
    yield from text.section("How the day was planned")
    for name, value in (*facts(schedule).items(), *(("Warning", each) for each in schedule.warnings)):
        yield paragraph(f"{name}: {value}", text.CELL)


def dispatch_pages(schedule: Schedule) -> Iterator[Flowable]:
    rows = {
        element_label(schedule.study, f"unit:{row + 1}"): [number(mw) for mw in output_mw]
        for row, output_mw in enumerate(schedule.dispatch_mw.T)
        if output_mw.any()
    }
    yield from text.section("Dispatch")
    yield paragraph("A unit that makes nothing all day is not listed.", text.NOTE)
    yield from period_matrix(schedule, "Dispatch, MW", rows)


def period_matrix(schedule: Schedule, corner: str, rows: Mapping[str, Sequence[str]]) -> Iterator[Table]:
    """A column for each period, in as many tables as that takes."""
    count = len(schedule.plans)
    for block in np.array_split(np.arange(count), math.ceil(count / _PERIODS_ACROSS)):
        marks = ["" if schedule.secure[period] else "⚠ " for period in block]
        times = (mark + start_label(schedule, period) for mark, period in zip(marks, block, strict=True))
        cells = [
            [corner, *times],
            *([name, *(row[period] for period in block)] for name, row in rows.items()),
        ]
        alarms = [
            ("BACKGROUND", (at, 0), (at, -1), text.ALARM_TINT) for at, mark in enumerate(marks, 1) if mark
        ]
        width = (WIDTH - _LABEL_WIDTH) / max(len(block), _PERIODS_ACROSS - 1)
        yield table(cells, [_LABEL_WIDTH, *[width] * len(block)], style=alarms)
    if not schedule.secure.all():
        yield paragraph("⚠ marks a period that is not secure.", text.NOTE)


def _headline(schedule: Schedule) -> Table:
    assumed = ", at assumed prices" if schedule.study.offers.prices_assumed else ""
    figures = {
        "Periods secure": f"{schedule.secure.sum()} of {len(schedule.plans)}",
        "Total cost": number(schedule.cost.sum(), 0),
        f"Reserve cost{assumed}": number(sum(plan.reserve_cost for plan in schedule.plans), 0),
        "Cases checked": f"{len(schedule.verdict.cases):,}",
    }
    style = [
        ("BACKGROUND", (0, 0), (-1, -1), text.TINT),
        ("FONT", (0, 0), (-1, 0), text.REGULAR, 8, 9),
        ("FONT", (0, 1), (-1, 1), text.BOLD, 15, 18),
        ("TEXTCOLOR", (0, 0), (-1, 0), text.GREY),
        ("TEXTCOLOR", (0, 1), (-1, 1), text.INK),
        ("TEXTCOLOR", (0, 1), (0, 1), text.INK if schedule.secure.all() else text.ALARM),
        ("TOPPADDING", (0, 0), (-1, 0), 6),
    ]
    return Table([[*figures], [*figures.values()]], WIDTH / 4, style=style, spaceBefore=4, spaceAfter=7)
