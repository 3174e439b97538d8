"""Dispatch, wind, reserves and cost, on one time axis."""

from collections.abc import Iterator

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from engine.arrays import Bools, Floats
from gui import theme
from gui.schedule.day import Day
from gui.schedule.layers import Layer, unit_layers
from gui.widgets.time_plot import TimePlot
from gui.wording import TERMS

_COST_HEIGHT = 120  # it carries the clock for all four


class DayPlots(QWidget):
    period_clicked = Signal(int)
    range_changed = Signal(float, float)  # the periods in view; the wheel zooms and dragging pans

    def __init__(self) -> None:
        super().__init__()
        self.dispatch = TimePlot("Dispatch", "MW", tip=TERMS["Dispatch"])
        self.wind = TimePlot("Wind", "MW", tip=f"All farms together. {TERMS['Band']}")
        self.reserves = TimePlot("Reserves, up and down", "MW", tip=TERMS["Reserve"])
        self.cost = TimePlot("Cost per period", "Cost", spec=",.2f", tip="In the currency of the offers.")
        self._plots = (self.dispatch, self.wind, self.reserves, self.cost)
        self._axis: object = None  # the zoom is kept while this stays the same
        self._cursors: list[pg.LinearRegionItem] = []
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for plot, height in zip(self._plots, (31, 19, 27, 23), strict=True):
            layout.addWidget(plot, height)
            plot.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            plot.period_clicked.connect(self.period_clicked)
            plot.item.setMouseEnabled(x=True, y=False)
            plot.item.sigXRangeChanged.connect(self._follow)
            self._cursors.append(_shade(0, 0, in_front=True))
            plot.item.addItem(self._cursors[-1], ignoreBounds=True)
            if plot is not self.cost:
                plot.hide_clock()
        self.cost.setMinimumHeight(_COST_HEIGHT)

    def draw_day(self, day: Day, unit_search: str) -> Iterator[None]:
        """With a search, dispatch and reserves are drawn for the matching units alone."""
        chosen = day.units_matching(unit_search) if unit_search.strip() else None
        forecast = day.study.forecast
        axis = (forecast.time.tobytes(), forecast.period_hours, day.study.timezone)
        if axis != self._axis:
            self._axis = axis
            for plot in self._plots:
                plot.clear()
                plot.set_periods(forecast.time, forecast.period_hours, day.study.timezone)
            yield
        dispatch_layers = self._draw_dispatch(day, chosen)
        yield
        self._draw_wind(day)
        yield
        self._draw_reserves(day, chosen, dispatch_layers)
        yield
        self._draw_cost(day)
        yield

    def show_period(self, period: int) -> None:
        for cursor in self._cursors:
            cursor.setRegion((period, period + 1))
            for line in cursor.lines:
                line.setPen(_tint(theme.current().text, 0.55))
        first, last = self.cost.item.viewRange()[0]
        if shift := min(period - first, 0) or max(period + 1 - last, 0):
            self.cost.item.setXRange(first + shift, last + shift, padding=0)

    def _draw_dispatch(self, day: Day, chosen: Bools | None) -> list[Layer]:
        colours, network, dispatch_mw = theme.current(), day.study.network, day.by_unit("dispatch_mw")
        _clear_for(self.dispatch, day)
        layers = unit_layers(network.units, _size_mw(dispatch_mw, chosen), colours, [])
        stack = _stack(layers, dispatch_mw)
        if chosen is not None:
            self.dispatch.title.setText(f"Dispatch of {chosen.sum()} of {len(chosen)} units")
            self.dispatch.add_stack(stack)
            return layers
        if day.study.farms:
            stack.append(("Wind", np.where(np.isnan(dispatch_mw[:, 0]), np.nan, day.wind_mw), colours.wind))
        self.dispatch.title.setText("Dispatch")
        self.dispatch.add_stack(stack)
        fixed_mw = network.fixed_demand_mw.sum()
        name = "Load and fixed demand" if fixed_mw else "Load"
        self.dispatch.add_steps(name, day.study.forecast.load_mw + fixed_mw, colours.text)
        return layers

    def _draw_wind(self, day: Day) -> None:
        colours, forecast_mw = theme.current(), day.study.forecast.wind_mw.sum(axis=1)
        _clear_for(self.wind, day)
        self.wind.setVisible(bool(day.study.farms))
        self.wind.add_band("Band", *day.wind_band_mw, colours.wind)
        if np.allclose(forecast_mw, day.wind_mw):
            self.wind.add_steps("Forecast", forecast_mw, colours.wind)
        else:
            self.wind.add_steps("Forecast", forecast_mw, colours.muted, dashed=True)
            self.wind.add_steps("Planned, with caps", day.wind_mw, colours.wind)

    def _draw_reserves(self, day: Day, chosen: Bools | None, dispatch_layers: list[Layer]) -> None:
        up_mw, down_mw = day.by_unit("reserve_up_mw"), day.by_unit("reserve_down_mw")
        size_mw = _size_mw(up_mw + down_mw, chosen)
        layers = unit_layers(day.study.network.units, size_mw, theme.current(), dispatch_layers)
        _clear_for(self.reserves, day)
        self.reserves.add_stack(_stack(layers, up_mw) + _stack(layers, -down_mw))
        self.reserves.add_item(pg.InfiniteLine(0, angle=0, pen=theme.current().text))

    def _draw_cost(self, day: Day) -> None:
        colours = theme.current()
        _clear_for(self.cost, day)
        self.cost.add_stack(
            [
                ("Generation", day.by_period("generation_cost"), colours.groups[1]),
                ("Reserve", day.by_period("reserve_cost"), colours.accent),
            ]
        )

    def _follow(self, _view: pg.ViewBox, span: tuple[float, float]) -> None:
        for plot in self._plots:
            if not np.allclose(plot.item.viewRange()[0], span):
                plot.item.setXRange(*span, padding=0)
        self.range_changed.emit(*span)


def _clear_for(plot: TimePlot, day: Day) -> None:
    """Leave nothing but a shade on the periods that are not secure."""
    plot.clear()
    for first, last in _runs(day.troubled):
        shade = _shade(first, last, in_front=False)
        shade.setBrush(_tint(theme.current().ink(day.tones[first]), 0.25))
        plot.add_item(shade)


def _size_mw(values_mw: Floats, chosen: Bools | None) -> Floats:
    return np.asarray(np.nansum(np.abs(values_mw), axis=0) * (True if chosen is None else chosen))


def _stack(layers: list[Layer], values_mw: Floats) -> list[tuple[str, Floats, str]]:
    return [(layer.name, values_mw[:, layer.rows].sum(axis=1), layer.colour) for layer in layers]


def _runs(periods: list[int]) -> list[tuple[int, int]]:
    """The first and last of each run of consecutive periods."""
    runs = np.split(periods, np.flatnonzero(np.diff(periods) > 1) + 1)
    return [(int(run[0]), int(run[-1])) for run in runs if len(run)]


def _shade(first: int, last: int, *, in_front: bool) -> pg.LinearRegionItem:
    shade = pg.LinearRegionItem((first, last + 1), movable=False, pen=pg.mkPen(None), brush=pg.mkBrush(None))
    shade.setZValue(10 if in_front else -10)
    return shade


def _tint(colour: str, opacity: float) -> QColor:
    tint = QColor(colour)
    tint.setAlphaF(opacity)
    return tint
