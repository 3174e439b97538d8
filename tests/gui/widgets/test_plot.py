from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QToolTip

from engine.clock import day_bounds, duration
from gui import theme
from gui.widgets.plot import Plot
from gui.widgets.time_plot import TimePlot

ZONE = "Europe/Berlin"


def plot_of(qtbot, day, hours=1.0):
    plot = TimePlot("Wind", "MW")
    qtbot.addWidget(plot)
    time = np.arange(*day_bounds(day, ZONE), duration(hours))
    plot.set_periods(time, hours, ZONE)
    plot.add_steps("<i>Ridge</i>", np.arange(len(time)) * 10.0, theme.current().wind)
    plot.resize(900, 300)
    plot.show()
    qtbot.waitExposed(plot)
    return plot, len(time)


def ticks(plot, periods, pixels):
    [(step, at)] = plot.clock.tickValues(0, periods, pixels)
    return dict(zip(plot.clock.tickStrings(at, 1, step), at, strict=True))


@pytest.mark.parametrize(
    ("day", "periods", "noon"),
    [(date(2024, 3, 31), 23, 11), (date(2024, 6, 3), 24, 12), (date(2024, 10, 27), 25, 13)],
)
@pytest.mark.parametrize("hours", [1, 0.25])
def test_noon_stands_at_the_right_period_on_short_and_long_days(qtbot, day, periods, noon, hours):
    plot, count = plot_of(qtbot, day, hours)
    assert count == periods / hours
    assert ticks(plot, count, 800)["12:00"] == noon / hours


def test_the_repeated_hour_is_told_apart(qtbot):
    plot, count = plot_of(qtbot, date(2024, 10, 27))
    assert list(ticks(plot, count, 3000))[1:5] == ["01:00", "02:00 CEST", "02:00 CET", "03:00"]


def test_the_pointer_gives_values_and_a_click_chooses_the_period(qtbot):
    plot, _ = plot_of(qtbot, date(2024, 10, 27))
    point = plot.canvas.mapFromScene(plot.item.getViewBox().mapViewToScene(QPointF(3.5, 100)))
    with qtbot.waitSignal(plot.period_clicked) as clicked:
        qtbot.mouseClick(plot.canvas.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert clicked.args == [3]
    for expected in ("02:00 CET", "MW", "30.0", "&lt;i&gt;Ridge"):
        assert expected in QToolTip.text()


def test_a_stack_piles_negative_values_downwards(qtbot):
    plot, count = plot_of(qtbot, date(2024, 6, 3))
    plot.clear()
    plot.add_stack(
        [(name, np.full(count, mw), "#445566") for name, mw in (("A", 5.0), ("Pump", -3.0), ("B", 2.0))]
    )
    assert plot.item.getViewBox().childrenBounds()[1] == pytest.approx([-3, 7], abs=0.05)  # half a pixel


def test_a_plot_follows_the_theme(qtbot):
    plot = Plot("Cost", "Cost", "Day")
    qtbot.addWidget(plot)
    theme.apply(theme.DARK)
    assert plot.canvas.backgroundBrush().color().name() == theme.DARK.surface
