from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from engine import plan
from engine.study.study import Security
from gui import theme
from tests.builders import make_study
from tests.grid.test_layout import mesh
from tests.gui.realtime.conftest import Operator


def symbol_of(page, element):
    return next(each for each in page.network.diagram.picture.symbols if element in each.elements)


def test_everything_that_can_trip_is_chosen_by_a_click(page, operator):
    for line in page.network.diagram.picture.lines:
        operator.click(0.6 * line.start + 0.4 * line.end)
        assert page.instruction.answer.outage == f"branch:{line.row + 1}"
    for element in ("unit:1", "wind:Ridge", "load:3"):
        operator.click(symbol_of(page, element).at)
        assert page.instruction.answer.outage == element


def test_a_bus_with_several_units_asks_which(page, operator):
    operator.click(symbol_of(page, "unit:2").at)
    menu = page.network.diagram.menu
    assert page.instruction.answer.outage is None
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(menu.actions()[1]).center())
    assert page.instruction.answer.outage == "unit:3"


def test_what_tripped_is_marked_and_a_line_tells_its_loading(page, operator):
    diagram, at = page.network.diagram, symbol_of(page, "unit:1").at

    def marked():
        return diagram.grab().toImage().pixelColor(diagram.position_of(at + 5)).name() == theme.LIGHT.warning

    assert not marked()
    operator.enter("Alt+T", "unit 1")
    assert marked()
    line = diagram.picture.lines[0]
    assert diagram.describe(line).count(f"of 120.0 MW, {page.instruction.answer.loading[line.row]:.1%}") == 1


def test_a_large_grid_shows_the_surroundings_of_the_outage_or_of_what_is_asked_for(session, open_page, qtbot):
    session.set_schedule(plan(make_study(mesh(10, 9), security=Security(outages=())), jobs=1))
    page = open_page(session)
    diagram, operator = page.network.diagram, Operator(page)

    def drawn():
        qtbot.waitUntil(lambda: not diagram.settling.isActive() and not diagram.laying_out.running)
        return {int(bus.text) for bus in diagram.picture.buses}

    assert 90 not in drawn() and diagram.caption.endswith("of 90 buses")
    operator.enter("Alt+T", "load 90")
    assert {90, 89, 80} <= drawn() and 81 not in drawn()
    page.network.search.setText("(81–82)")
    operator.press("Alt+B,Down,Return")
    assert 81 in drawn() and page.instruction.answer.outage == "load:90"
    edge = next(bus for bus in diagram.picture.buses if bus.leads_on)
    operator.click(edge.at)
    assert not next(bus for bus in diagram.picture.buses if bus.index == edge.index).leads_on
