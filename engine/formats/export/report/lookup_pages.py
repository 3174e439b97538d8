"""The lookup on paper: how to work it, what each outage takes away, and a page for each period."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable, PageBreak, Table

from engine.formats.export.lookup_table import Case, PeriodLookup
from engine.formats.export.overview import span_label, state_word
from engine.formats.export.report import text
from engine.formats.export.report.day_pages import period_matrix
from engine.formats.export.report.text import WIDTH, Bookmark, number, paragraph, table
from engine.schedule.explain import explain_period
from engine.schedule.results import TOLERANCE_MW
from engine.schedule.schedule import Schedule
from engine.study.conditions import period_conditions
from engine.study.elements import element_label

_CASES_ACROSS = 5
_UNIT_WIDTH = 165
_CAUSES_SHOWN = 8
_STANDARD_COLUMNS = {
    "split": "Start is its dispatch plus U × the lost output, and Up % is U. Down % is k × U + (1 − k) × D, "
    "where k is the lost output divided by the sum of the offset and the period's greatest surplus, "
    "and is at most 1.",
    "iterative": "Start is its dispatch, Up % is U and Down % is D.",
}


def instructions(schedule: Schedule, lookups: Sequence[PeriodLookup]) -> Iterator[Flowable]:
    study = schedule.study
    load = " Take away the surviving load's deviation from its forecast." if study.risk.load_error else ""
    steps = [
        "Turn to the page of the period. Check that the wind is inside the band given there.",
        f"Find the wind's deviation: actual less forecast, summed over the farms still connected.{load}",
        "Add the offset of what tripped, from “Offsets”. An outage that is not listed there has none.",
        "On the period's page, find the columns of what tripped. If no unit was lost, use “No unit lost”.",
        "If the sum is negative, raise each unit from Start by Up % of it. If it is positive, lower each "
        "unit from Start by Down % of it. A unit that is not on the page stays at its dispatch.",
    ]
    yield PageBreak()
    yield from text.section("How to use the lookup table")
    yield from (paragraph(step, text.STEP, bullet=f"{place}.") for place, step in enumerate(steps, start=1))
    if any(lookup.standard for lookup in lookups):
        yield paragraph(
            "A loss of units that has no columns of its own is shared in proportion to reserve. Let U be a "
            "unit's up reserve divided by the up reserve of all surviving units, and D the same for down "
            f"reserve. {_STANDARD_COLUMNS[study.method]}"
        )
    yield paragraph(
        "Outside the band the case is not covered. Move no unit beyond its reserve, and spread the rest "
        "over the reserve that is left; what still remains is load to shed or wind to spill. An outage that "
        "was not studied, or a second outage, is not covered either: share it in proportion to reserve."
    )


def offset_pages(schedule: Schedule, lookups: Sequence[PeriodLookup]) -> Iterator[Flowable]:
    outages = dict.fromkeys(
        outage for each in lookups for outage, mw in each.offset_mw.items() if abs(mw) > TOLERANCE_MW
    )
    rows = {
        element_label(schedule.study, outage): [
            number(each.offset_mw[outage]) if outage in each.offset_mw else "–" for each in lookups
        ]
        for outage in outages
    }
    yield from text.section("Offsets")
    if rows:
        yield from period_matrix(schedule, "Offset of what tripped, MW", rows)
    else:
        yield paragraph("No outage that was studied has an offset.")


def cut_off_pages(schedule: Schedule, lookups: Sequence[PeriodLookup]) -> Iterator[Flowable]:
    """Planned work changes what a branch cuts off, so a branch has a row for each different loss."""
    periods_of: defaultdict[tuple[str, tuple[str, ...]], list[int]] = defaultdict(list)
    for lookup in lookups:
        for loss in lookup.cut_off.items():
            periods_of[loss].append(lookup.period)
    rows = [
        [
            element_label(schedule.study, outage),
            ", ".join(lost),
            "all" if len(periods) == len(lookups) else ", ".join(map(str, periods)),
        ]
        for (outage, lost), periods in periods_of.items()
    ]
    if rows:
        yield from text.section("Branches that take units or farms with them")
        widths = [WIDTH * part for part in (0.45, 0.3, 0.25)]
        yield table([["Branch", "Also lost", "Periods"], *rows], widths, text_columns=3)


def period_pages(schedule: Schedule, lookup: PeriodLookup) -> Iterator[Flowable]:
    period = lookup.period
    title = f"{span_label(schedule, period)}, period {period}: {state_word(schedule, period)}"
    yield PageBreak()
    yield Bookmark(title)
    yield paragraph(title, text.TITLE if schedule.secure[period] else text.ALARM_TITLE)
    if not schedule.secure[period]:
        yield from _warnings(schedule, period)
    yield _band_table(schedule, period)
    if not lookup.units.size:
        yield paragraph("No unit holds reserve in this period, so none moves.")
        return
    # The reserves take the place of one case, beside the first few.
    cases = [None, *lookup.cases]
    for first in range(0, len(cases), _CASES_ACROSS):
        yield _vector_table(schedule, lookup, cases[first : first + _CASES_ACROSS])
    if lookup.standard:
        plan = schedule.plans[period]
        yield paragraph(
            f"The other {len(lookup.standard)} losses of units that were studied are shared in proportion to "
            "reserve, as “How to use the lookup table” explains. All units together hold "
            f"{number(plan.reserve_up_mw.sum(), 2)} MW up and "
            f"{number(plan.reserve_down_mw.sum(), 2)} MW down. "
            f"The greatest surplus is {number(lookup.greatest_surplus_mw, 2)} MW."
        )


def _warnings(schedule: Schedule, period: int) -> Iterator[Flowable]:
    outages = dict.fromkeys(each.outage for each in schedule.violations if each.period == period)
    named = ", ".join(element_label(schedule.study, outage) for outage in outages)
    uncovered = "any case in this period" if None in outages or not outages else f"the loss of {named}"
    yield paragraph(f"⚠ Not covered: {uncovered}.", text.WARNING)
    *causes, last = explain_period(schedule, period) or [""]
    left_out = len(causes) - _CAUSES_SHOWN
    more = [f"{left_out} lesser causes are in the Excel workbook."] if left_out > 0 else []
    yield from map(paragraph, [*causes[:_CAUSES_SHOWN], *more, last])


def _band_table(schedule: Schedule, period: int) -> Table:
    study, band = schedule.study, schedule.estimate.band
    conditions = period_conditions(study, period)
    bounds = {
        element_label(study, f"wind:{farm.name}"): mw
        for farm, *mw in zip(
            study.farms, band.wind_low_mw[period], conditions.wind_mw, band.wind_high_mw[period], strict=True
        )
    }
    bounds["Load"] = [band.load_low_mw[period], conditions.load_mw, band.load_high_mw[period]]
    if len(study.farms) + study.risk.load_error > 1:
        name = "All wind, less the load's deviation" if study.risk.load_error else "All wind"
        bounds[name] = [band.total_low_mw[period], conditions.wind_mw.sum(), band.total_high_mw[period]]
    rows = [[name, *(number(each, 2) for each in mw)] for name, mw in bounds.items()]
    return table([["Band, MW", "Low", "Forecast", "High"], *rows], [_UNIT_WIDTH, 60, 60, 60])


def _vector_table(schedule: Schedule, lookup: PeriodLookup, cases: Sequence[Case | None]) -> Table:
    """Three columns for each case; None stands for the plan itself."""
    study, plan = schedule.study, schedule.plans[lookup.period]
    state = "" if schedule.secure[lookup.period] else " ⚠ NOT SECURE"
    titles, headers = [span_label(schedule, lookup.period) + state], ["Unit"]
    rows = [[element_label(study, f"unit:{unit + 1}")] for unit in lookup.units]
    for case in cases:
        if case is None:
            title, names = "Plan, with reserve in MW", ["Dispatch", "Up", "Down"]
            columns = (plan.dispatch_mw, plan.reserve_up_mw, plan.reserve_down_mw)
        else:
            title = f"{element_label(study, case.outage)} lost" if case.outage else "No unit lost"
            names = ["Start", "Up %", "Down %"]
            columns = (plan.dispatch_mw + case.replacement_mw, 100 * case.up, 100 * case.down)
        titles += [title, "", ""]
        headers += names
        for row, unit in zip(rows, lookup.units, strict=True):
            lost = case is not None and case.lost_units[unit]
            row += ["lost", "", ""] if lost else [number(column[unit], 2) for column in columns]

    firsts = range(1, 3 * len(cases), 3)
    style = [
        *(("SPAN", (first, 0), (first + 2, 0)) for first in firsts),
        *(("LINEBEFORE", (first, 0), (first, -1), 0.5, text.GREY) for first in firsts),
        ("ALIGN", (0, 0), (-1, 0), "LEFT"),
        ("FONT", (0, 1), (-1, 1), text.REGULAR, 7),
    ]
    case_width = (WIDTH - _UNIT_WIDTH) / _CASES_ACROSS
    widths = [_UNIT_WIDTH, *[case_width * part for part in (0.37, 0.29, 0.34)] * len(cases)]
    return table([titles, headers, *rows], widths, header_rows=2, style=style)
