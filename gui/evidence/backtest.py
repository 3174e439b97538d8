"""Past days planned and played: the approaches side by side, and the paper's figures 4 and 5."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
)

from engine.arrays import Floats
from engine.evidence.backtest import USUAL_SHARE, Backtest, backtest
from engine.evidence.methods import METHODS
from engine.evidence.past_bands import FITTED_BANDS, fitted_risk
from engine.evidence.scores import HEADINGS, Score
from engine.study.study import Study
from gui import theme
from gui.evidence.arrange import column_of, row_of, side_by_side
from gui.evidence.check import Check, history_obstacle
from gui.evidence.controls import Choice, DayRange, PercentBox
from gui.session import Session
from gui.widgets.plot import Plot
from gui.widgets.table import Column, DataTable
from gui.widgets.table_model import Index
from gui.widgets.text import Label, number, tooltip

_DEFAULT_DAYS = 30
_BINS = 12
_NARROWEST_BIN_PERCENT = 1e-4  # finer than this is the solver's rounding
_LEAST_DAYS_SHOWN = 5  # so that the axis counts whole days
_SAVING = "What split saves over iterative"


class BacktestCheck(Check):
    name = "Backtest"
    question = "What would these plans have cost on past days, and would they have held?"
    method = (
        "Plans each past day from what was known the day before, then plays the wind that came.\n"
        "Usual practice is tried beside them. A run that is cancelled resumes where it stopped."
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.days = DayRange(_DEFAULT_DAYS)
        self.both_methods, self.both_bands = QCheckBox("Both methods"), QCheckBox("Both bands")
        self.both_methods.setChecked(True)
        self.usual_share = PercentBox(0, 100)
        self.usual_share.setValue(100 * USUAL_SHARE)
        self.add_option("", self.days)
        self.add_option("", self.both_methods, "Split and iterative, or else only the study's method.")
        self.add_option("", self.both_bands, "Scenario and calibrated, or else only the study's band.")
        usual = "Usual practice holds reserve for the largest unit, plus this share of the wind forecast."
        self.add_option("Usual reserve for wind", self.usual_share, usual)

        self.day, self.approach = Choice("Day"), Choice("Approach")
        self.day.activated.connect(self._fill_table)
        self.approach.activated.connect(self._draw_plots)
        self.table = DataTable()
        self.table.setSortingEnabled(False)  # its rows are different quantities
        self.table.setItemDelegateForColumn(0, _Explained(self.table))
        self.histogram = Plot(_SAVING, "Days", "Saving, % of the day's cost", spec=".0f")
        tip = "The paper counts all wind beyond the band. Still shed or spilled is what no reserve met."
        self.shortfall = Plot("Shed and spill", "MWh", "Day", spec=",.2f", tip=tip)
        scores = column_of(row_of(Label("Side by side", "heading"), self.day), self.table)
        plots = column_of(
            row_of(Label("Figures for", "heading"), self.approach), self.shortfall, self.histogram
        )
        side_by_side(self.figures, (scores, 1), (plots, 1))

    def obstacle(self, study: Study) -> str:
        return history_obstacle(study)

    def prepare(self, study: Study) -> None:
        self.days.set_study(study)

    def call(self, study: Study) -> Callable[..., Backtest]:
        # The study's own come first, since the summary is about the first.
        methods = [study.method, *METHODS * self.both_methods.isChecked()]
        bands = [fitted_risk(study).band, *FITTED_BANDS * self.both_bands.isChecked()]
        share = self.usual_share.share()
        return partial(backtest, study, *self.days.days(), methods=methods, bands=bands, usual_share=share)

    def draw(self) -> None:
        result: Backtest = self.result
        self.day.offer(["All days", *map(str, result.days)])
        self.approach.offer([approach.label for approach in result.approaches])
        self._fill_table()
        self._draw_plots()

    def _fill_table(self) -> None:
        result: Backtest = self.result
        day = self.day.currentIndex() - 1
        columns = [Column("", [heading for heading, _ in HEADINGS.values()])]
        for approach in result.approaches:
            score = result.by_day(approach)[day] if day >= 0 else result.total(approach)
            columns.append(_ScoreColumn.of(approach.label.replace(", ", ",\n"), score))
        self.table.show_columns(columns)

    def _draw_plots(self) -> None:
        approach = self.result.approaches[self.approach.currentIndex()]
        self._draw_shortfall(self.result.by_day(approach))
        self._draw_histogram(self.result.cost_difference_percent(approach.band))

    def _draw_shortfall(self, scores: Sequence[Score]) -> None:
        """Spill stands on shed. A narrow bar inside each is what the reserve did not meet."""
        colours, days = theme.current().series, range(len(scores))
        below, shed, above, spilled = np.transpose(
            [(each.below_band_mwh, each.shed_mwh, each.above_band_mwh, each.spilled_mwh) for each in scores]
        )
        base = np.maximum(below, shed)
        plot = self.shortfall
        plot.clear()
        plot.set_x_names([f"{day:%d %b}" for day in self.result.days])
        plot.add_bars("Below band", days, below, colours[1])
        plot.add_bars("Still shed", days, shed, colours[0], width=0.4)
        plot.add_bars("Above band", days, above, colours[5], base=base)
        plot.add_bars("Still spilled", days, spilled, colours[2], width=0.4, base=base)
        tallest_mwh = float(np.max(base + np.maximum(above, spilled)))
        plot.title.setText("Shed and spill" if tallest_mwh else "Shed and spill: none")
        plot.item.setYRange(0, tallest_mwh or 1)

    def _draw_histogram(self, saving: Floats | None) -> None:
        plot = self.histogram
        plot.clear()
        plot.canvas.setVisible(saving is not None)
        plot.title.setText(_SAVING if saving is not None else "Run both methods to see what split saves.")
        if saving is not None:
            highest = max(saving.max(), saving.min() + _BINS * _NARROWEST_BIN_PERCENT)
            counts, edges = np.histogram(saving, _BINS, (saving.min(), highest))
            width = edges[1] - edges[0]
            plot.add_bars(
                "Days", edges[:-1] + width / 2, counts, theme.current().series[0], width=0.92 * width
            )
            plot.item.setYRange(0, max(counts.max(), _LEAST_DAYS_SHOWN))


class _Explained(QStyledItemDelegate):
    """A row's heading has its meaning as a tooltip."""

    def helpEvent(
        self, event: QHelpEvent, view: QAbstractItemView, _: QStyleOptionViewItem, index: Index
    ) -> bool:
        QToolTip.showText(event.globalPos(), tooltip(dict(HEADINGS.values()).get(index.data(), "")), view)
        return True


class _ScoreColumn(Column):
    """Each row is another quantity, with a format of its own."""

    @classmethod
    def of(cls, title: str, score: Score) -> Column:
        return cls(title, [getattr(score, field) for field in HEADINGS], ",.2f")

    def text(self, row: int) -> str:
        field = list(HEADINGS)[row]
        return number(
            self.values[row], ".2%" if field == "miss_rate" else ",.0f" if "periods" in field else ",.2f"
        )
