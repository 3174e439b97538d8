"""The preview's two plots: the wind and the load, each with its band."""

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QWidget

from engine.wind.band import Band, Forecast
from gui import theme
from gui.inputs.checking import Checked
from gui.widgets.time_plot import TimePlot
from gui.wording import TERMS


class ForecastPlots(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.wind, self.load = TimePlot("Wind", "MW", tip=TERMS["Band"]), TimePlot("Load", "MW")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(16)
        row.addWidget(self.wind, 3)
        row.addWidget(self.load, 2)

    def show_forecast(self, checked: Checked, band: Band | None, farm: int | None) -> None:
        """With no `farm`, all of them together."""
        review, colour = checked.review, theme.current().series_colour(0)
        assert review is not None and review.forecast is not None
        forecast, load_error = review.forecast, review.risk.load_error
        for plot in (self.wind, self.load):
            plot.clear()
            plot.set_periods(forecast.time, forecast.period_hours, review.settings.timezone)
        if band and load_error:
            self.load.add_band("Band", band.load_low_mw, band.load_high_mw, colour)
        self.load.add_steps("Forecast", forecast.load_mw, colour)

        farms = slice(None) if farm is None else slice(farm, farm + 1)
        self.wind.setVisible(bool(review.settings.farms))
        # With load error, the total's bounds are not the wind's alone.
        self._draw_wind(forecast, band, farms, as_total=farm is None and not load_error)
        self._draw_cap(checked, farms)

    def _draw_wind(self, forecast: Forecast, band: Band | None, farms: slice, as_total: bool) -> None:
        colour = theme.current().wind
        if band and as_total:
            self.wind.add_band("Band", band.total_low_mw, band.total_high_mw, colour)
        elif band:
            low_mw, high_mw = (mw[:, farms].sum(axis=1) for mw in (band.wind_low_mw, band.wind_high_mw))
            self.wind.add_band("Band", low_mw, high_mw, colour)
        self.wind.add_steps("Forecast", forecast.wind_mw[:, farms].sum(axis=1), colour)

    def _draw_cap(self, checked: Checked, farms: slice) -> None:
        if checked.outline and checked.wind_cap_mw is not None:
            cap_mw = checked.wind_cap_mw[:, farms]
            most_mw = np.minimum(cap_mw, checked.outline.farm_capacity_mw[farms]).sum(axis=1)
            capped = np.isfinite(cap_mw).any(axis=1)
            self.wind.add_steps("Cap", np.where(capped, most_mw, np.nan), theme.current().text)
