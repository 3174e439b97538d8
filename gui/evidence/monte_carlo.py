"""The schedule in force, tried on fresh wind."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QSpinBox

from engine.evidence.monte_carlo import CONFIDENCE, MAX_SAMPLES, MonteCarlo, monte_carlo
from engine.study.elements import element_label
from engine.study.study import Study
from gui import theme
from gui.evidence.arrange import side_by_side
from gui.evidence.check import Check
from gui.session import Session
from gui.staleness import same_study
from gui.widgets.table import Column, DataTable
from gui.widgets.text import ElidedLabel
from gui.widgets.time_plot import TimePlot
from gui.wording import TERMS, period_starts

_VIOLATION = "The share of samples in which some studied case runs out of reserve or overloads a branch."


class MonteCarloCheck(Check):
    name = "Monte Carlo"
    question = "Does the schedule hold on wind that it has not seen?"
    method = (
        "Draws fresh wind for every period of the schedule in force, applies the lookup under every outage,\n"
        "and sets the share of samples that fail beside the risk ε."
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.samples = QSpinBox(minimum=1, maximum=MAX_SAMPLES, singleStep=1000, value=2000)
        self.add_option(
            "Samples a period", self.samples, "More samples narrow the interval, and take longer."
        )
        self.schedule_name = ElidedLabel(role="caption")
        self.options.addWidget(self.schedule_name)
        self.plot = TimePlot("Violations by period", "% of samples", spec=".2f", tip=_VIOLATION)
        self.table = DataTable()
        side_by_side(self.figures, (self.plot, 55), (self.table, 45))

    @property
    def study(self) -> Study | None:
        return self.session.schedule.study if self.session.schedule else super().study

    def subject(self) -> object:
        return self.session.schedule

    def obstacle(self, study: Study) -> str:
        return "" if self.session.schedule else "This check tries a schedule. Plan the study first (F5)."

    def prepare(self, study: Study) -> None:
        """The header may be naming another study, the one on the Inputs page."""
        other = self.session.study is not None and not same_study(self.session.study, study)
        self.schedule_name.setText(f"On the schedule in force: {study.name}" if other else "")
        self.schedule_name.setVisible(other)

    def call(self, study: Study) -> Callable[..., MonteCarlo]:
        assert self.session.schedule is not None
        return partial(monte_carlo, self.session.schedule, self.samples.value())

    def draw(self) -> None:
        result: MonteCarlo = self.result
        study, colours = self.result_study, theme.current()
        assert study is not None
        (low, high), exceeded = result.interval, result.exceeded
        self.plot.clear()
        self.plot.set_periods(result.time, study.forecast.period_hours, result.timezone)
        self.plot.add_band(f"{CONFIDENCE:.0%} interval", 100 * low, 100 * high, colours.accent)
        self.plot.add_steps("Violations", 100 * result.rate, colours.accent)
        if result.epsilon is not None:
            epsilon = np.full(len(low), 100 * result.epsilon)
            self.plot.add_steps(f"Risk ε = {epsilon[0]:g}%", epsilon, colours.text, dashed=True)
        # With no violation at all, the interval alone would fill the plot.
        self.plot.item.setYRange(0, 100 * min(max(result.epsilon or 0, high.max(), 4 * high.min()), 1))

        rows = np.argsort(-result.rate, kind="stable")
        starts = period_starts(study)
        cases = [result.commonest[row] for row in rows]
        self.table.show_columns(
            [
                Column("Period", [starts[row] + "  ✕ too high" * bool(exceeded[row]) for row in rows]),
                Column(
                    "Case that fails\nmost often",
                    [element_label(study, case) if case else "–" for case in cases],
                ),
                Column(
                    "Outside\nthe band", result.outside_band[rows] / result.samples, ".2%", TERMS["Risk ε"]
                ),
                Column("Violations", result.rate[rows], ".2%", _VIOLATION),
                Column("Interval\nfrom", low[rows], ".2%", f"{CONFIDENCE:.0%} confidence"),
                Column("Interval\nto", high[rows], ".2%", f"{CONFIDENCE:.0%} confidence"),
            ],
            ["alarm" if exceeded[row] else "plain" for row in rows],
        )
