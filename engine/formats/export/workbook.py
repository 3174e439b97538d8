"""A schedule as an Excel workbook. Every row that belongs to a period says whether that period is secure."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from pathlib import Path

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from engine.arrays import Floats
from engine.clock import iso_utc, to_local
from engine.formats.export.lookup_table import PeriodLookup, period_lookups
from engine.formats.export.overview import TOTALS_HEADERS, facts, state_word, totals
from engine.schedule.explain import explain_binding, explain_period, promise
from engine.schedule.schedule import Schedule
from engine.study.conditions import capped_wind_mw
from engine.study.elements import element_label
from engine.study.study import Study

# A period, and the cells that follow its number, time and state.
Rows = Iterable[tuple[int, Sequence[object]]]

_ROWS_PER_SHEET = 1_048_575  # all that Excel has, less the header
_HEADER_FONT, _HEADER_FILL = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="2F4A6B")
_ALARM_FONT, _ALARM_FILL = Font(bold=True, color="B3261E"), PatternFill("solid", fgColor="FBE4E2")
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_LEADING = {"Period": 9, "Start": 28, "State": 12}
_STANDARD_RULE = (
    "With U and D a surviving unit's parts of the survivors' up and down reserve: up share = U, "
    "replacement = U × Replaced, down share = k × U + (1 − k) × D"
)
_WIDE = dict.fromkeys(("Explanation", "What binds", _STANDARD_RULE), 110) | {
    "Start, UTC": 22,
    "Outage": 36,
    "Unit": 36,
    "Element": 36,
}
_NOT_IN_XML = dict.fromkeys(
    [*range(9), 11, 12, *range(14, 32), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF], "\ufffd"
)


def write(schedule: Schedule, path: Path) -> None:
    study = schedule.study
    units = [element_label(study, f"unit:{row + 1}") + ", MW" for row in range(len(study.network.units))]
    farms = [f"{farm.name} {part}, MW" for farm in study.farms for part in ("low", "forecast", "high")]
    wind_mw = np.stack([schedule.wind_low_mw, capped_wind_mw(study), schedule.wind_high_mw], axis=2)
    lookups = list(period_lookups(schedule))
    standard = {
        "Shared by reserve": (["Outage", "Replaced, MW", "k", _STANDARD_RULE], _standard(study, lookups))
    }
    sheets: dict[str, tuple[Sequence[str], Rows]] = {
        "Periods": ([*TOTALS_HEADERS.values(), "Start, UTC", "Explanation"], _periods(schedule)),
        "Dispatch": (units, _by_period(schedule.dispatch_mw)),
        "Reserve up": (units, _by_period(schedule.reserve_up_mw)),
        "Reserve down": (units, _by_period(schedule.reserve_down_mw)),
        "Wind": (farms, _by_period(wind_mw)),
        "Vectors": (
            ["Outage", "Unit", "Up share", "Down share", "Replacement, MW"],
            _vectors(study, lookups),
        ),
        **(standard if any(lookup.standard for lookup in lookups) else {}),
        "Violations": (["Outage", "Element", "Excess, MW", "Limit, MW"], _violations(schedule)),
        "Binding": (["What binds"], _binding(schedule)),
    }
    book = Workbook(write_only=True)
    _add_summary(book.create_sheet("Summary"), schedule)
    for title, (headers, rows) in sheets.items():
        _add_table(book, title, headers, rows, schedule)
    book.save(path)


def _periods(schedule: Schedule) -> Rows:
    whole = totals(schedule)
    for period, start in enumerate(schedule.time):
        figures = [getattr(whole, name)[period] for name in TOTALS_HEADERS]
        yield period, [*figures, iso_utc(start), " ".join(explain_period(schedule, period))]


def _by_period(values: Floats) -> Rows:
    return ((period, row.ravel().tolist()) for period, row in enumerate(values))


def _vectors(study: Study, lookups: Sequence[PeriodLookup]) -> Rows:
    for lookup in lookups:
        units = {row: element_label(study, f"unit:{row + 1}") for row in lookup.units}
        for case in lookup.cases:
            outage = element_label(study, case.outage) if case.outage else "Any that loses no unit"
            for row, unit in units.items():
                yield lookup.period, [outage, unit, case.up[row], case.down[row], case.replacement_mw[row]]


def _standard(study: Study, lookups: Sequence[PeriodLookup]) -> Rows:
    for lookup in lookups:
        for outage, loss in lookup.standard.items():
            yield lookup.period, [element_label(study, outage), loss.replaced_mw, loss.k]


def _violations(schedule: Schedule) -> Rows:
    for each in schedule.violations:
        element = element_label(schedule.study, each.element)
        element += f" of {element_label(schedule.study, each.unit)}" if each.unit else ""
        yield (
            each.period,
            [element_label(schedule.study, each.outage), element, each.excess_mw, each.limit_mw],
        )


def _binding(schedule: Schedule) -> Rows:
    for period in range(len(schedule.plans)):
        yield from ((period, [sentence]) for sentence in explain_binding(schedule, period))


def _add_summary(sheet: Worksheet, schedule: Schedule) -> None:
    insecure = ", ".join(map(str, np.flatnonzero(~schedule.secure)))
    lines = [
        *facts(schedule).items(),
        ("Total cost", schedule.cost.sum()),
        ("Reserve cost", sum(plan.reserve_cost for plan in schedule.plans)),
        ("Periods secure", f"{schedule.secure.sum()} of {len(schedule.plans)}"),
        *([("NOT SECURE", f"Periods {insecure}")] if insecure else []),
        ("Promise", promise(schedule)),
        *(("Warning", warning) for warning in schedule.warnings),
    ]
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 18, 100
    for name, value in lines:
        label, cell = (_cell(sheet, each, alarm=name == "NOT SECURE") for each in (name, value))
        label.alignment = cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
        sheet.append([label, cell])


def _add_table(book: Workbook, title: str, headers: Sequence[str], rows: Rows, schedule: Schedule) -> None:
    """A table too long for one sheet runs on into "Title 2"."""
    leading = [
        (
            period,
            f"{to_local(start, schedule.study.timezone):%Y-%m-%d %H:%M %Z}",
            state_word(schedule, period),
        )
        for period, start in enumerate(schedule.time)
    ]
    remaining = iter(rows)
    for part in count(1):
        batch = list(islice(remaining, _ROWS_PER_SHEET))
        if part > 1 and not batch:
            return
        sheet = book.create_sheet(title if part == 1 else f"{title} {part}")
        sheet.freeze_panes = "D2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(_LEADING) + len(headers))}{len(batch) + 1}"
        sheet.append(list(_header_cells(sheet, [*_LEADING, *headers])))
        for period, values in batch:
            secure = schedule.secure[period]
            marked = [value if secure else _cell(sheet, value, alarm=True) for value in leading[period]]
            sheet.append([*marked, *(_cell(sheet, value) for value in values)])


def _header_cells(sheet: Worksheet, headers: Sequence[str]) -> Iterator[Cell]:
    for column, header in enumerate(headers, start=1):
        sheet.column_dimensions[get_column_letter(column)].width = (_LEADING | _WIDE).get(header, 17)
        cell = _cell(sheet, header)
        cell.font, cell.fill, cell.alignment = _HEADER_FONT, _HEADER_FILL, _WRAPPED
        yield cell


def _cell(sheet: Worksheet, value: object, alarm: bool = False) -> Cell:
    cell = WriteOnlyCell(sheet, value.translate(_NOT_IN_XML) if isinstance(value, str) else value)
    if isinstance(value, str):
        # openpyxl takes "=..." for a formula and "#N/A" for an error. The prefix keeps it text when edited.
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
    elif isinstance(value, float):
        cell.number_format = "#,##0.000"
    if alarm:
        cell.font, cell.fill = _ALARM_FONT, _ALARM_FILL
    return cell
