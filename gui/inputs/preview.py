"""The forecast, with the band that it would be planned for."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QStackedLayout

from engine.errors import InputError, Problem
from engine.formats.study_file.load import Review
from engine.wind.band import BandEstimate
from engine.wind.estimate import estimate_band
from gui import theme
from gui.inputs.checking import Checked
from gui.inputs.editor import Editor
from gui.job import Job, ThreadJob
from gui.widgets.panels import Card, EmptyHint
from gui.widgets.text import ElidedLabel, tooltip

if TYPE_CHECKING:
    from gui.inputs.forecast_plots import ForecastPlots


class Preview(Card):
    findings_changed = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__("Forecast")
        self.estimate: BandEstimate | None = None
        self.problems: tuple[Problem, ...] = ()
        self.summary = ElidedLabel(role="caption")
        self.farm = QComboBox()
        self.farm.setAccessibleName("Farm to show")
        self.header.insertWidget(1, self.summary, 1)
        self.header.addWidget(self.farm)
        self.header.setSpacing(12)
        self.hint = EmptyHint("", "")
        self._stack = QStackedLayout()
        self._stack.addWidget(self.hint)
        self.body.addLayout(self._stack, 1)
        self._editor = editor
        self._shown = Checked()
        self._band_inputs = b""
        # A fit can take long and much memory, so it runs where it can be stopped.
        self._quick, self._fit = ThreadJob(self), Job(self)
        for job in (self._quick, self._fit):
            job.finished.connect(self._estimated)
            job.failed.connect(self._not_estimated)
        self.farm.activated.connect(self._draw)
        editor.checked_changed.connect(self._refresh)
        theme.changed.connect(self._draw)
        self._draw()

    @cached_property
    def plots(self) -> "ForecastPlots":
        """Made on first use, so that the window need not wait for pyqtgraph."""
        from gui.inputs.forecast_plots import ForecastPlots

        self._stack.addWidget(plots := ForecastPlots())
        return plots

    @property
    def warnings(self) -> list[Problem]:
        return [Problem(each, field="history") for each in self.estimate.warnings] if self.estimate else []

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        checked = self._editor.checked
        review = checked.review
        if not self.isVisible():
            return
        self._shown = checked
        if checked.band_inputs != self._band_inputs:  # typing a price must not start the fit again
            self._band_inputs = checked.band_inputs
            self._start(review)
        names = [farm.name for farm in review.settings.farms] if review and review.forecast else []
        chosen = self.farm.currentText()
        self.farm.clear()
        self.farm.addItems(["All farms", *names])
        self.farm.setCurrentText(chosen)
        self.farm.setVisible(len(names) > 1)
        self._draw()

    def _start(self, review: Review | None) -> None:
        self._quick.cancel()
        self._fit.cancel()
        self._settle(None, (), "")
        if review is None or review.forecast is None:
            return
        capacity_mw = np.array([farm.capacity_mw for farm in review.settings.farms], float)
        fitted = review.risk.band != "given"
        if not (len(capacity_mw) or review.risk.load_error):
            self._settle(None, (), "No farms, so there is no band")
        elif (
            np.isnan(capacity_mw).any() or (review.history if fitted else review.forecast.given_band) is None
        ):
            self._settle(None, (), "The band appears once its problems are mended")
        else:
            self._settle(None, (), "Finding the band…")
            job = self._fit if fitted else self._quick
            job.start(estimate_band, review.forecast, review.history, capacity_mw, review.risk)

    def _estimated(self, estimate: BandEstimate) -> None:
        assert self._shown.review is not None
        risk = self._shown.review.risk
        parts = [f"{risk.band.capitalize()} band"]
        parts += [f"ε = {100 * risk.epsilon:g}% in each period"] * (risk.band != "given")
        parts += [f"{estimate.scenario_count:,} scenarios"] * bool(estimate.scenario_count)
        self._settle(estimate, (), "  ·  ".join(parts))
        self._draw()

    def _not_estimated(self, error: Exception) -> None:
        problems = (
            error.problems if isinstance(error, InputError) else (Problem(str(error), field="risk.band"),)
        )
        self._settle(None, problems, "No band could be found")

    def _settle(self, estimate: BandEstimate | None, problems: tuple[Problem, ...], summary: str) -> None:
        self.estimate, self.problems = estimate, problems
        self.summary.setText(summary)
        self.summary.setToolTip(tooltip(summary))
        self.findings_changed.emit()

    def _draw(self) -> None:
        review, farm = self._shown.review, self.farm.currentIndex() - 1
        if review is None or review.forecast is None:
            self.farm.hide()
            self._stack.setCurrentWidget(self.hint)
            self._explain_absence(review)
        else:
            band = self.estimate.band if self.estimate else None
            self._stack.setCurrentWidget(self.plots)
            self.plots.show_forecast(self._shown, band, farm if farm >= 0 else None)

    def _explain_absence(self, review: Review | None) -> None:
        checked = self._editor.checked
        if review is None and not checked.problems and self._editor.is_checking:
            title, advice = "Reading the study…", ""
        elif review is not None and review.study is not None:
            title, advice = (
                "No forecast",
                "This study can be replayed on the Evidence page. To plan, add a forecast.",
            )
        elif self._editor.draft.text.strip():
            title, advice = "No forecast to show yet", "It appears here, with its band, once it can be read."
        else:
            title = "Drop your files here"
            advice = "A network (.m, .mat or .raw), a forecast and a history, or downloads from a portal."
        self.hint.title.setText(title)
        self.hint.advice.setText(advice)
