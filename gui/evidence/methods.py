"""The paper's figures 2 and 3: Algorithm 1 step by step, and both methods' cost through the day."""

from collections.abc import Callable
from functools import partial

import numpy as np

from engine.evidence.methods import MethodComparison, compare_methods, saving_percent
from engine.schedule.results import Trace
from engine.study.study import Study
from gui import theme
from gui.evidence.arrange import column_of, row_of, side_by_side
from gui.evidence.check import NO_FORECAST, Check
from gui.evidence.controls import Choice
from gui.session import Session
from gui.widgets.plot import Plot
from gui.widgets.text import ElidedLabel, Label
from gui.widgets.time_plot import TimePlot
from gui.wording import period_starts

_STARTS = {"zero": "Started from zero, as in the paper", "split": "Started from the split dispatch"}
_ITERATION = "Part and iteration"
_MOST_UNITS = 6


class MethodsCheck(Check):
    name = "Methods"
    question = "Which of the two methods is cheaper, and how does the iterative one settle?"
    method = (
        "Plans the study's day by both of the paper's reformulations, split and iterative.\n"
        "Shows their cost by period, and the dispatch and cost at each iteration of Algorithm 1."
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.cost = TimePlot("Cost by period", "Cost per period", spec=",.2f", tip="The gap is the reserve.")
        self.saving = TimePlot("Saved by split", "% of the iterative cost", spec=".4f")
        self.period, self.start = Choice("Period"), Choice("Start")
        self.outcome = ElidedLabel(role="caption")
        tip = "Part 1 fixes the lost output at the last dispatch. Part 2 alternates vectors and dispatch."
        self.dispatch = Plot("Dispatch", "MW", _ITERATION, spec=",.2f", tip=tip)
        self.descent = Plot("Cost", "Cost per period", _ITERATION, spec=",.2f", tip=tip)
        choices = row_of(Label("Algorithm 1 at", "heading"), self.period, self.start, self.outcome)
        steps = column_of(choices, self.dispatch, self.descent)
        side_by_side(self.figures, (column_of(self.cost, self.saving), 1), (steps, 1))
        self.period.activated.connect(self._draw_period)
        self.start.activated.connect(self._draw_trace)
        for plot in (self.cost, self.saving):
            plot.period_clicked.connect(self._choose_period)

    def obstacle(self, study: Study) -> str:
        return "" if len(study.forecast) else NO_FORECAST

    def call(self, study: Study) -> Callable[..., MethodComparison]:
        return partial(compare_methods, study)

    def draw(self) -> None:
        result: MethodComparison = self.result
        study, colours = self.result_study, theme.current()
        assert study is not None
        for plot in (self.cost, self.saving):
            plot.clear()
            plot.set_periods(result.time, study.forecast.period_hours, result.timezone)
        total, generation = result.total_cost, result.generation_cost
        self.cost.add_steps("Total, split", total["split"], colours.accent)
        self.cost.add_steps("Generation, split", generation["split"], colours.accent, dashed=True)
        self.cost.add_dots("Total, iterative", total["iterative"], colours.text)
        self.cost.add_dots("Generation, iterative", generation["iterative"], colours.text, hollow=True)
        saving = np.array(list(map(saving_percent, total["split"], total["iterative"])))
        self.saving.add_stack([("Saving", saving.round(4), colours.series[0])])
        self.saving.title.setText("Saved by split" + ": nothing in any period" * (not saving.round(4).any()))
        self.period.offer(period_starts(study), int(np.argmax(total["iterative"])))
        self._draw_period()

    def _choose_period(self, period: int) -> None:
        self.period.setCurrentIndex(period)
        self._draw_period()

    def _traces(self) -> list[Trace]:
        traces = self.result.traces[self.period.currentIndex()]
        return sorted(traces, key=lambda trace: trace.start != "zero")

    def _draw_period(self) -> None:
        self.start.offer([_STARTS[trace.start] for trace in self._traces()])
        self.start.setVisible(self.start.count() > 0)
        self._draw_trace()

    def _draw_trace(self) -> None:
        self.dispatch.clear()
        self.descent.clear()
        if not (traces := self._traces()):
            self.outcome.setText("Algorithm 1 was not run in this period.")
            return
        trace, colours = traces[self.start.currentIndex()], theme.current()
        self.outcome.setText(f"Part 1: {trace.outcome}.{' This is the plan.' * trace.chosen}")
        steps = np.arange(len(trace.cost))
        names = [
            f"{part}.{np.count_nonzero(trace.part[: at + 1] == part)}" for at, part in enumerate(trace.part)
        ]
        for plot in (self.dispatch, self.descent):
            plot.set_x_names(names)
            plot.item.setXRange(-0.3, max(len(steps), 1) - 0.7, padding=0)
        if len(steps):
            # On a large grid the units worth seeing are those that the iterations move.
            rows = np.lexsort((-trace.dispatch_mw.max(axis=0), -np.ptp(trace.dispatch_mw, axis=0).round(2)))
            many = len(rows) > _MOST_UNITS
            self.dispatch.title.setText("Dispatch of the units that change most" if many else "Dispatch")
            for place, row in enumerate(sorted(rows[:_MOST_UNITS])):
                output_mw = trace.dispatch_mw[:, row]
                self.dispatch.add_line(
                    f"Unit {row + 1}", steps, output_mw, colours.series_colour(place), points=True
                )
            self.descent.add_line("Total cost", steps, trace.cost.round(2), colours.accent, points=True)
