"""The four plots of the day."""

from collections.abc import Mapping, Sequence

import numpy as np
from reportlab.graphics.shapes import Drawing
from reportlab.lib.colors import Color, HexColor

from engine.arrays import Floats
from engine.formats.export.overview import Totals, totals
from engine.formats.export.report.chart import Chart
from engine.schedule.schedule import Schedule

# Light and dark alternate, so that neighbours differ on a black-and-white printer too.
_UNIT_COLOURS = [
    HexColor(each) for each in ("#41659b", "#9cc5e4", "#7d6aa8", "#cfc79a", "#3f7480", "#c9aed3")
]
_OTHER, _WIND, _BAND = HexColor("#c5cbd3"), HexColor("#4aa596"), HexColor("#b5dbd5")

Layer = tuple[str, Color, Floats]


def day_plots(schedule: Schedule, size: tuple[float, float]) -> list[Drawing]:
    whole = totals(schedule)
    return [plot(schedule, whole, size).drawing for plot in (_dispatch, _wind, _reserves, _cost)]


def _dispatch(schedule: Schedule, whole: Totals, size: tuple[float, float]) -> Chart:
    layers = _unit_layers(schedule.dispatch_mw, np.abs(schedule.dispatch_mw), _dispatch_colours(schedule))
    layers += [("Wind", _WIND, whole.wind_mw)] if schedule.study.farms else []
    chart = Chart(schedule, "Dispatch against load, MW", size, [*_reach(layers), whole.load_mw])
    _stack(chart, layers)
    chart.line(whole.load_mw, "Load")
    return chart


def _wind(schedule: Schedule, whole: Totals, size: tuple[float, float]) -> Chart:
    title = "Wind and its band, MW" if schedule.study.farms else "Wind, MW: the study has no farms"
    chart = Chart(schedule, title, size, [whole.wind_high_mw])
    chart.area(whole.wind_low_mw, whole.wind_high_mw, _BAND, "Band")
    chart.line(whole.wind_mw, "Forecast")
    return chart


def _reserves(schedule: Schedule, whole: Totals, size: tuple[float, float]) -> Chart:
    held_mw = schedule.reserve_up_mw + schedule.reserve_down_mw
    extent = [whole.reserve_up_mw, -whole.reserve_down_mw]
    chart = Chart(schedule, "Reserve up (+) and down (−), MW", size, extent)
    colours = _colours(held_mw, _dispatch_colours(schedule))
    _stack(chart, _unit_layers(schedule.reserve_up_mw, held_mw, colours))
    _stack(chart, _unit_layers(-schedule.reserve_down_mw, held_mw, colours), in_legend=False)
    return chart


def _cost(schedule: Schedule, whole: Totals, size: tuple[float, float]) -> Chart:
    reserve = np.array(whole.reserve_cost)
    layers = [("Generation", _UNIT_COLOURS[0], whole.cost - reserve), ("Reserve", _UNIT_COLOURS[1], reserve)]
    chart = Chart(schedule, "Cost of each period", size, _reach(layers))
    _stack(chart, layers)
    return chart


def _dispatch_colours(schedule: Schedule) -> dict[int, Color]:
    return _colours(np.abs(schedule.dispatch_mw), {})


def _colours(weight_mw: Floats, earlier: Mapping[int, Color]) -> dict[int, Color]:
    """Colours for the units of greatest weight. A unit keeps the colour that it had in an earlier plot."""
    weight = weight_mw.sum(axis=0)
    count = int(np.count_nonzero(weight))
    if count > len(_UNIT_COLOURS):  # the legend needs a place for the rest
        count = len(_UNIT_COLOURS) - 1
    shown = sorted(np.argsort(-weight, kind="stable")[:count].tolist())
    kept = [earlier[row] for row in shown if row in earlier]
    free = (colour for colour in _UNIT_COLOURS if colour not in kept)
    return {row: earlier[row] if row in earlier else next(free) for row in shown}


def _unit_layers(values_mw: Floats, weight_mw: Floats, colours: Mapping[int, Color]) -> list[Layer]:
    """The units that have a colour, each on its own, and the rest together."""
    layers = [(f"Unit {row + 1}", colour, values_mw[:, row]) for row, colour in colours.items()]
    rest = np.setdiff1d(np.flatnonzero(weight_mw.any(axis=0)), list(colours))
    if len(rest):
        name = f"{len(rest)} more" if len(rest) > 1 else f"Unit {rest[0] + 1}"
        layers.append((name, _OTHER, values_mw[:, rest].sum(axis=1)))
    return layers


def _reach(layers: Sequence[Layer]) -> list[Floats]:
    values = np.array([layer for _, _, layer in layers] or [np.zeros(1)])
    return [values.clip(min=0).sum(axis=0), values.clip(max=0).sum(axis=0)]


def _stack(chart: Chart, layers: Sequence[Layer], in_legend: bool = True) -> None:
    """Positive values pile up from zero, and negative ones, such as pumping, pile down."""
    above = below = np.zeros(1)
    for name, colour, values in layers:
        start = np.where(values >= 0, above, below)
        chart.area(start, start + values, colour, name if in_legend else None)
        above, below = above + values.clip(min=0), below + values.clip(max=0)
