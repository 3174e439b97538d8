"""A themed plot with a title, a legend, units on its axes and values under the pointer."""

from dataclasses import dataclass
from html import escape

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QColor, QFont, QMouseEvent, QPen
from PySide6.QtWidgets import QGraphicsView, QHBoxLayout, QLabel, QToolTip, QVBoxLayout, QWidget

from engine.arrays import Floats
from gui import theme
from gui.widgets.axes import LABEL_OVERHANG, ValueAxis
from gui.widgets.panels import AXIS_WIDTH
from gui.widgets.text import Label, number

_LONGEST_LEGEND_NAME = 24
_PAINT_AFTER_MS = 150
_Updates = QGraphicsView.ViewportUpdateMode


@dataclass(frozen=True, eq=False)
class Series:
    name: str
    colour: str
    mark: str
    x: Floats
    y: Floats
    y_high: Floats | None = None  # of a band


class Plot(QWidget):
    """Axes follow the theme; series keep their colours, so redraw them on `theme.changed`."""

    def __init__(
        self, title: str, y_label: str, x_label: str = "", *, spec: str = ",.1f", tip: str = ""
    ) -> None:
        super().__init__()
        self.title = Label(title, "heading", tip=tip)
        self.series: list[Series] = []
        self._labels = {"left": y_label, "bottom": x_label}
        self._spec = spec
        self._items: list[pg.GraphicsObject] = []
        self._bars: list[pg.BarGraphItem] = []  # used again after `clear`, as making them is slow
        self._bars_in_use = 0
        self._legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self._legend.setProperty("role", "caption")
        self._legend.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

        axes = {"left": ValueAxis("left"), "bottom": self._bottom_axis()}
        self.canvas = pg.PlotWidget(axisItems=axes, enableMenu=False)
        self.canvas.setMinimumHeight(48)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.viewport().installEventFilter(self)
        self.item: pg.PlotItem = self.canvas.getPlotItem()
        self.item.setMouseEnabled(x=False, y=False)
        self.item.hideButtons()
        self.item.layout.setContentsMargins(1, LABEL_OVERHANG - 2, 1, LABEL_OVERHANG - 1)
        self.item.showGrid(y=True, alpha=0.13)
        axes["left"].setWidth(AXIS_WIDTH)
        font = QFont(self.font())
        font.setPixelSize(11)
        for axis in axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(tickFont=font, maxTickLevel=1, maxTextLevel=1, tickLength=0, tickTextOffset=5)
            axis.setTickDensity(0.7)
            axis.label.setFont(font)

        header = QHBoxLayout()
        header.setSpacing(16)
        header.addWidget(self.title, alignment=Qt.AlignmentFlag.AlignTop)
        header.addWidget(self._legend, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(header)
        layout.addWidget(self.canvas, 1)
        self._painting = QTimer(self, singleShot=True, interval=_PAINT_AFTER_MS)
        self._painting.timeout.connect(self._paint_again)
        self._dress()
        theme.changed.connect(self._dress)

    def clear(self) -> None:
        # Filling and painting each take long enough to be felt, so keys get their turn between the two.
        self.canvas.setViewportUpdateMode(_Updates.NoViewportUpdate)
        if not self._painting.isActive():
            self._painting.start()
        for item in self._items:
            self.item.removeItem(item)
        for bars in self._bars:
            bars.hide()
        self._items, self.series, self._bars_in_use = [], [], 0
        self._legend.clear()

    def add_item(self, item: pg.GraphicsObject) -> None:
        """Any pyqtgraph item, until the next `clear`."""
        self._items.append(item)
        self.item.addItem(item)

    def add_line(
        self,
        name: str,
        x: ArrayLike,
        y: ArrayLike,
        colour: str,
        *,
        points: bool = False,
        dashed: bool = False,
    ) -> None:
        """NaN leaves a gap."""
        series = self._register(Series(name, colour, "╍" if dashed else "━", _floats(x), _floats(y)))
        marks = {"symbol": "o", "symbolSize": 6, "symbolBrush": colour, "symbolPen": None} if points else {}
        pen = line_pen(colour, dashed)
        self.add_item(pg.PlotDataItem(series.x, series.y, pen=pen, connect="finite", antialias=True, **marks))

    def add_bars(
        self, name: str, x: ArrayLike, y: ArrayLike, colour: str, *, width: float = 0.8, base: ArrayLike = 0
    ) -> None:
        """Bars centred on `x`, of height `y` from `base`."""
        series = self._register(Series(name, colour, "■", _floats(x), _floats(y)))
        self._draw_bars(series.x, np.broadcast_to(_floats(base), series.x.shape), series.y, width, colour)

    def set_x_names(self, names: list[str]) -> None:
        """Name the positions 0, 1, 2 … of the x axis, for days or categories."""
        self.item.getAxis("bottom").set_names(names)

    def describe(self, x: float) -> dict[str, list[str]]:
        """By name, the values that the series have at the point nearest to `x`."""
        nearest = self._nearest(x)
        found: dict[str, list[str]] = {}
        for series in self.series:
            for at in np.flatnonzero((series.x == nearest) & np.isfinite(series.y))[:1]:
                ends = [series.y] if series.y_high is None else [series.y, series.y_high]
                text = " to ".join(number(end[at], self._spec) for end in ends)
                found.setdefault(series.name, []).append(text)
        return found

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            self._pointer_moved(event)
        return False

    def _bottom_axis(self) -> pg.AxisItem:
        return ValueAxis("bottom")

    def _name_x(self, x: float) -> str:
        return f"{self._labels['bottom']}: {self.item.getAxis('bottom').name_of(x)}"

    def _x_at(self, position: QPoint) -> float:
        return float(self.item.getViewBox().mapSceneToView(self.canvas.mapToScene(position)).x())

    def _nearest(self, x: float) -> float:
        every = np.concatenate([np.zeros(0), *(series.x for series in self.series)])
        return float(every[np.argmin(np.abs(every - x))]) if len(every) else np.nan

    def _pointer_moved(self, event: QMouseEvent) -> None:
        x = self._x_at(event.position().toPoint())
        named = {series.name: series for series in self.series}
        cell = "<td align='right'>&nbsp;&nbsp;{}</td>".format
        rows = "".join(
            f"<tr><td>{_key(named[name], name)}</td>{''.join(map(cell, values))}</tr>"
            for name, values in self.describe(x).items()
        )
        if rows:
            heading = f"<b>{escape(self._name_x(self._nearest(x)))}</b> · {escape(self._labels['left'])}"
            rows = f"<nobr>{heading}</nobr><table>{rows}</table>"
        QToolTip.showText(event.globalPosition().toPoint(), rows, self.canvas)

    def _register(self, series: Series) -> Series:
        self.series.append(series)
        named = {each.name: each for each in self.series}
        keys = (_key(each, _shortened(name)) for name, each in named.items())
        self._legend.setText("&nbsp;&nbsp; ".join(keys))
        return series

    def _draw_bars(self, x: Floats, base: Floats, height: Floats, width: float, colour: str | QColor) -> None:
        shown = np.isfinite(base + height)
        if not shown.any():
            return
        look = {"x": x[shown], "y0": base[shown], "height": height[shown], "width": width, "brush": colour}
        if self._bars_in_use < len(self._bars):
            self._bars[self._bars_in_use].show()
            self._bars[self._bars_in_use].setOpts(**look)
        else:
            self._bars.append(pg.BarGraphItem(**look, pen=pg.mkPen(None)))
            self._bars[-1].setZValue(-1)  # behind the lines
            self.item.addItem(self._bars[-1])
        self._bars_in_use += 1

    def _paint_again(self) -> None:
        self.canvas.setViewportUpdateMode(_Updates.MinimalViewportUpdate)
        self.canvas.viewport().update()

    def _dress(self) -> None:
        colours = theme.current()
        self.canvas.setBackground(colours.surface)
        for side, label in self._labels.items():
            axis = self.item.getAxis(side)
            axis.setPen(colours.border if side == "bottom" and axis.style["showValues"] else colours.surface)
            axis.setTickPen(colours.muted if side == "left" else colours.surface)  # the grid lines
            axis.setTextPen(colours.muted)
            axis.setLabel(escape(label) or None, color=colours.muted)


def line_pen(colour: str, dashed: bool = False) -> QPen:
    return pg.mkPen(colour, width=2, style=Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)


def _key(series: Series, name: str) -> str:
    text = escape(name).replace(" ", "&nbsp;")
    return f"<nobr><span style='color: {series.colour}'>{series.mark}</span>&nbsp;{text}</nobr>"


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_LEGEND_NAME else name[: _LONGEST_LEGEND_NAME - 1] + "…"


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float)
