"""The day as plots or as tables, under the strip of its periods."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QTabBar, QWidget

from gui.schedule.day import Day
from gui.schedule.strip import PeriodStrip
from gui.schedule.tables import period_table, unit_table
from gui.widgets.panels import Card, Pile
from gui.widgets.sentences import Sentences
from gui.widgets.table import DataTable
from gui.widgets.text import tooltip

if TYPE_CHECKING:
    from gui.schedule.plots import DayPlots

_UNITS_TAB, _NOTES_TAB = 1, 3
_SEARCH_WIDTH = 190


class DayViews(Card):
    period_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.strip = PeriodStrip()
        self._plots_tab = Pile()
        self.units = DataTable("This period is not planned yet.")
        self.periods = DataTable()
        self.notes = Sentences()
        self.tabs = QTabBar(expanding=False, usesScrollButtons=False)
        self._stack = QStackedWidget()
        self.unit_search = QLineEdit(placeholderText="Plot only some units", clearButtonEnabled=True)
        self.unit_search.setAccessibleName("Plot only some units")
        self.unit_search.setToolTip(tooltip("Type part of a unit's name, its number or its bus."))
        self._searches: dict[QWidget, QLineEdit] = {
            self._plots_tab: self.unit_search,
            self.units: self.units.search_box("Search units"),
            self.periods: self.periods.search_box("Search periods"),
        }
        views = (self._plots_tab, self.units, self.periods, self.notes)
        for name, view in zip(("Plots", "Units", "All periods", "Notes"), views, strict=True):
            self.tabs.addTab(name)
            self._stack.addWidget(view)

        self.header.addWidget(self.tabs)
        self.header.addStretch()
        for search in self._searches.values():
            search.setFixedWidth(_SEARCH_WIDTH)
            self.header.addWidget(search)
        self.body.setContentsMargins(12, 6, 12, 2)
        self.body.setSpacing(6)
        self.body.addWidget(self.strip)
        self.body.addWidget(self._stack, 1)

        self.tabs.currentChanged.connect(self._show_view)
        self.periods.clicked.connect(self.periods.activated)
        self.strip.chosen.connect(self.period_chosen)
        self.periods.row_chosen.connect(self.period_chosen)
        self._show_view(0)

    @cached_property
    def plots(self) -> "DayPlots":
        """Made on first use, so that the window need not wait for pyqtgraph."""
        from gui.schedule.plots import DayPlots

        plots = DayPlots()
        plots.range_changed.connect(self.strip.set_range)
        plots.period_clicked.connect(self.period_chosen)
        self._plots_tab.body.addWidget(plots)
        return plots

    def draw_day(self, day: Day) -> Iterator[None]:
        self.periods.show_columns(*period_table(day))
        warnings = day.schedule.warnings if day.schedule else day.study.warnings
        self.notes.show_sentences([(warning, "plain") for warning in warnings])
        self.tabs.setTabText(_NOTES_TAB, f"Notes ({len(warnings)})")
        self.tabs.setTabVisible(_NOTES_TAB, bool(warnings))
        yield
        yield from self.plots.draw_day(day, self.unit_search.text())

    def show_period(self, day: Day, period: int) -> None:
        self.strip.show_day(day, period)
        self.plots.show_period(period)
        self.tabs.setTabText(_UNITS_TAB, f"Units at {day.starts[period]}")
        self.units.show_columns(*(unit_table(day, day.plans[period]) if period in day.plans else ([], None)))

    def _show_view(self, index: int) -> None:
        self._stack.setCurrentIndex(index)
        for view, search in self._searches.items():
            search.setVisible(view is self._stack.currentWidget())
