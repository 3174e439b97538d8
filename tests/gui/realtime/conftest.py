from dataclasses import replace
from functools import cache

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine import clock, plan
from engine.study.study import Farm, Security
from gui.realtime.page import RealTimePage
from tests.builders import START, five_bus_study, with_rows
from tests.gui.hands import show_page


@cache
def two_farm_schedule():
    """Three secure hours. Ridge is forecast at 20, 30 and 40 MW and Coast at 10, each ±5, and ±8 together."""
    study = five_bus_study(
        farms=[Farm("Ridge", 4, 60, can_trip=True), Farm("<b>Coast", 5, 20)],
        wind_mw=[[20, 10], [30, 10], [40, 10]],
        spread_mw=5.0,
        total_spread_mw=8.0,
        security=Security(skip=("load:2",)),
    )
    network = with_rows(study.network, "units", bus=[0, 1, 1, 4])
    units = replace(network.units, name=("Harbour", "Mill A", "Mill B", ""))
    return plan(replace(study, network=replace(network, units=units)), jobs=1)


class Operator:
    """Works a page by the keyboard alone: keys go to whatever has the focus."""

    def __init__(self, page):
        self.page = page

    def press(self, keys):
        sequence = QKeySequence(keys)
        for index in range(sequence.count()):
            combination = sequence[index]
            QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    def enter(self, key, text):
        self.press(key)
        self.type(text)

    def click(self, at):
        diagram = self.page.network.diagram
        QTest.mouseClick(diagram, Qt.MouseButton.LeftButton, pos=diagram.position_of(at))


@pytest.fixture
def set_clock(monkeypatch):
    return lambda hours: monkeypatch.setattr(clock, "now", lambda: START + clock.duration(hours))


@pytest.fixture
def open_page(qtbot):
    return lambda session: show_page(qtbot, RealTimePage(session))


@pytest.fixture
def schedule():
    return two_farm_schedule()


@pytest.fixture
def page(session, schedule, open_page):
    session.set_schedule(schedule)
    return open_page(session)


@pytest.fixture
def operator(page):
    return Operator(page)
