"""The two tables that are kept in files of their own: units and availability."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from engine.errors import Problem
from engine.formats.study_file.sheet import Row, restriction_row, with_every_unit
from engine.study.elements import bus_label
from engine.study.offers import lacks_cost
from engine.study.study import Restriction, Study
from gui.inputs.editor import Editor
from gui.inputs.elements import element_columns
from gui.inputs.grid import Grid
from gui.inputs.grid_model import GridColumn
from gui.inputs.tab import GridTab
from gui.widgets.text import number
from gui.wording import TERMS


class SheetTab(GridTab):
    key = ""

    def rows(self) -> Sequence[Row]:
        return self.editor.sheet(self.key).rows

    def store(self, rows: Sequence[Row]) -> None:
        self.editor.edit(self.editor.draft.with_sheet(replace(self.editor.sheet(self.key), rows=tuple(rows))))

    def owns(self, problem: Problem) -> bool:
        return (problem.field or "").startswith(f"{self.key}.")

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        wrong, column = self.editor.checked.cell_of(problem)
        return [(at, column) for at, row in enumerate(self.grid.cells.rows) if row is wrong]


class UnitsTab(SheetTab):
    title, key = "Units", "units"

    def __init__(self, editor: Editor) -> None:
        price = "The price of {} reserve, per MW and hour. Where it is empty, the grey one is assumed."
        cost = "The cost per hour is c2·P² + c1·P + c0. Grey is the network file's; a RAW file has none."
        up, down = (self._hint(_price(name)) for name in ("up_price", "down_price"))
        name = self._hint(lambda study, unit: study.network.units.name[unit])
        columns = [
            GridColumn("unit", "Unit", "number", 40, "The generator row of the network file, from 1."),
            GridColumn("bus", "Bus", "note", 116, hint=self._hint(_bus)),
            GridColumn("range", "Range\n(MW)", "note", 96, hint=self._hint(_range)),
            GridColumn("name", "Name", "text", 76, hint=name),
            GridColumn("reserve_up_price", "Up\nprice", "number", 54, price.format("up"), up),
            GridColumn("reserve_down_price", "Down\nprice", "number", 54, price.format("down"), down),
            GridColumn("agc", "AGC", "flag", 60, TERMS["AGC"], lambda row: "yes"),
            GridColumn("max_up_mw", "Most up\n(MW)", "number", 66, "A cap on its up reserve."),
            GridColumn("max_down_mw", "Most down\n(MW)", "number", 78, "A cap on its down reserve."),
            GridColumn("ramp_mw_per_h", "Ramp\n(MW/h)", "number", 58, "How fast its dispatch may change."),
            GridColumn("initial_mw", "Initial\n(MW)", "number", 54, "Its output before the first period."),
            *(
                GridColumn(term, f"Cost\n{term}", "number", 62, cost, self._hint(_cost(term)))
                for term in ("c2", "c1", "c0")
            ),
        ]
        advice = "Grey values apply until you type over them. Cells can be pasted from a spreadsheet."
        super().__init__(
            editor, Grid(columns, "Choose a network, and its units appear here.", "unit"), advice
        )
        self.remove_button.setText("Clear rows")

    def rows(self) -> Sequence[Row]:
        study = self.editor.checked.outline
        return with_every_unit(super().rows(), len(study.network.units) if study else 0)

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        study = self.editor.checked.outline
        if (cells := super().cells_of(problem)) or study is None or problem.field != "units.c1":
            return cells
        return [(int(unit), "c1") for unit in np.flatnonzero(lacks_cost(study.network.units))]

    def _hint(self, describe: Callable[[Study, int], str]) -> Callable[[Row], str]:
        def hint(row: Row) -> str:
            study, unit = self.editor.checked.outline, row.get("unit", "")
            known = (
                study and unit.isdecimal() and len(unit) < 9 and 1 <= int(unit) <= len(study.network.units)
            )
            return describe(study, int(unit) - 1) if study and known else ""

        return hint


class AvailabilityTab(SheetTab):
    title, key = "Availability", "availability"

    def __init__(self, editor: Editor) -> None:
        when = "Such as 2024-10-27 06:00, in the study's time zone unless it ends in an offset."
        cap = "A derating, or a cap on a farm. Empty takes the element out of service."
        columns = [
            *element_columns(editor),
            GridColumn("from", "From", "text", 170, when, lambda row: "always"),
            GridColumn("to", "To (exclusive)", "text", 170, when, lambda row: "further notice"),
            GridColumn("max_mw", "At most (MW)", "number", 110, cap, lambda row: "out of service"),
        ]
        empty = "Everything is available. Add a row for planned work, an uncommitted unit or a wind cap."
        advice = "A row holds in every period that it overlaps. Cells can be pasted from a spreadsheet."
        super().__init__(editor, Grid(columns, empty), advice, "Add row")

    def add_restrictions(self, restrictions: Iterable[Restriction]) -> None:
        self.store([*self.rows(), *(restriction_row(each, self._timezone()) for each in restrictions)])

    def new_row(self) -> Row:
        """It starts out as the periods planned."""
        forecast = self.editor.checked.review and self.editor.checked.review.forecast
        if not forecast:
            return {}
        span = Restriction("", forecast.time[0], forecast.end[-1])
        return restriction_row(span, self._timezone())

    def _timezone(self) -> str:
        review = self.editor.checked.review
        return review.settings.timezone if review else Study.timezone


def _bus(study: Study, unit: int) -> str:
    return bus_label(study, study.network.units.bus[unit])


def _range(study: Study, unit: int) -> str:
    units = study.network.units
    span = " to ".join(number(mw[unit], ",.0f") for mw in (units.min_mw, units.max_mw))
    return span if units.in_service[unit] else "not in service"


def _price(name: str) -> Callable[[Study, int], str]:
    return lambda study, unit: (
        f"{getattr(study.offers, name)[unit]:.2f}" * bool(study.network.units.costs.known[unit])
    )


def _cost(term: str) -> Callable[[Study, int], str]:
    def describe(study: Study, unit: int) -> str:
        costs = study.network.units.costs
        if costs.has_curve[unit]:
            return "curve" if term == "c1" else ""
        return f"{getattr(costs, term)[unit]:.5g}" if costs.known[unit] else ""

    return describe
