"""The band, replayed over the history."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import cast

import numpy as np
from PySide6.QtWidgets import QWidget

from engine.evidence.past_bands import FITTED_BANDS, fitted_risk
from engine.evidence.replay import Part, Replay, replay_band
from engine.study.study import Study
from engine.wind.band import BandKind, Risk
from gui import theme
from gui.evidence.arrange import column_of, row_of, side_by_side
from gui.evidence.check import Check, history_obstacle
from gui.evidence.controls import Choice, DayRange, PercentBox
from gui.session import Session
from gui.widgets.plot import Plot
from gui.widgets.text import Label
from gui.widgets.time_plot import TimePlot
from gui.wording import TERMS

_DEFAULT_DAYS = 180


class ReplayCheck(Check):
    name = "Band replay"
    question = "How often did the real wind leave the band?"
    method = (
        "Finds the band that each past day would have been given, from what was known the day before,\n"
        "and counts the periods in which the actual wind was outside it. Nothing is planned, so it is quick."
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._risk: Risk | None = None
        self.days = DayRange(_DEFAULT_DAYS)
        self.band = Choice("Band")
        self.band.offer(FITTED_BANDS)
        self.epsilon = PercentBox(0.01, 99)
        self.add_option("", self.days)
        self.add_option("Band", self.band, TERMS["Band"])
        self.add_option("Risk ε", self.epsilon, TERMS["Risk ε"])

        self.month = Choice("Month")
        self.month.activated.connect(self._draw_month)
        tip = "All farms together, less the load's error if the band covers it. The wheel zooms."
        self.wind = TimePlot("Actual wind and its band", "MW", tip=tip)
        self.wind.item.setMouseEnabled(x=True, y=False)
        self.by_month = Plot("Missed, by month", "% of periods", "Month")
        self.by_level = Plot("Missed, by wind forecast", "% of periods", "Third of the forecasts")
        rates = side_by_side(QWidget(), (self.by_month, 3), (self.by_level, 2))
        side_by_side(
            self.figures, (column_of(rates, row_of(Label("In detail:", "caption"), self.month), self.wind), 1)
        )

    def obstacle(self, study: Study) -> str:
        return history_obstacle(study)

    def prepare(self, study: Study) -> None:
        self.days.set_study(study)
        if (risk := fitted_risk(study)) != self._risk:
            self._risk = risk
            self.band.setCurrentText(risk.band)
            self.epsilon.setValue(100 * risk.epsilon)

    def call(self, study: Study) -> Callable[..., Replay]:
        band = cast(BandKind, self.band.currentText())
        return partial(replay_band, study, *self.days.days(), band=band, epsilon=self.epsilon.share())

    def draw(self) -> None:
        replay: Replay = self.result
        months = replay.by_month
        self._draw_rates(self.by_month, months)
        self._draw_rates(self.by_level, replay.by_level)
        self.month.offer([part.name for part in months], int(np.argmax([part.miss_rate for part in months])))
        self._draw_month()

    def _draw_rates(self, plot: Plot, parts: Sequence[Part]) -> None:
        colours, epsilon = theme.current(), 100 * self.result.risk.epsilon
        plot.clear()
        plot.set_x_names([part.name for part in parts])
        rates = [100 * part.miss_rate for part in parts]
        plot.add_bars("Missed", range(len(parts)), rates, colours.series[0], width=0.5)
        across = np.arange(-0.5, len(parts), 0.5)[[0, *range(1, 2 * len(parts), 2), -1]]
        plot.add_line(
            f"Risk ε = {epsilon:g}%", across, np.full(len(across), epsilon), colours.text, dashed=True
        )

    def _draw_month(self) -> None:
        replay: Replay = self.result
        assert self.result_study is not None
        colours = theme.current()
        rows = replay.day.astype("datetime64[M]") == np.datetime64(self.month.currentText())
        actual_mw = (replay.actual_mw.sum(axis=1) - replay.load_deviation_mw)[rows]
        self.wind.clear()
        self.wind.set_periods(replay.time[rows], replay.period_hours, self.result_study.timezone)
        self.wind.add_band(
            "Band", replay.band.total_low_mw[rows], replay.band.total_high_mw[rows], colours.wind
        )
        self.wind.add_line("Actual", np.arange(len(actual_mw)) + 0.5, actual_mw, colours.wind)
        self.wind.add_dots("Missed", np.where(replay.missed[rows], actual_mw, np.nan), colours.text)
