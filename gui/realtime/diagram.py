"""The network diagram: it shows the outage and the loadings, and a click says what tripped."""

from functools import lru_cache, partial

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from engine.grid.layout import Layout, lay_out
from engine.grid.neighbourhood import neighbourhood
from engine.grid.network import Network
from engine.study.elements import bus_label, element_label, parse_element
from engine.study.study import Study
from gui import theme
from gui.job import ThreadJob
from gui.realtime.drawing import draw_key, draw_picture
from gui.realtime.instruction import Instruction
from gui.realtime.picture import Bus, Line, Picture, Symbol
from gui.widgets.text import number, tooltip

_MARGIN = 33 + 26j  # room for the symbols of the outermost buses
_KEY_HEIGHT = 18
_PLAIN_SIDE, _LARGEST_ZOOM = 430, 1.5  # on a large screen the symbols grow too
_VEIL_OPACITY = 0.7
_SETTLE_MS = 150


class Diagram(QWidget):
    chosen = Signal(str)  # the element that was clicked

    def __init__(self) -> None:
        super().__init__(mouseTracking=True)
        self.setMinimumSize(320, 220)
        self.setAccessibleName("Network diagram")
        self.picture: Picture | None = None
        self.caption = ""
        self.menu = QMenu(self)
        self._instruction: Instruction | None = None
        self._drawn_for: object = None
        self._sought: str | None = None  # what the operator asked to see, in place of the outage
        self._pointed_at: tuple[str, ...] = ()
        self._faded = False
        self.settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self.settling.timeout.connect(self._compose_in_background)
        self.laying_out = ThreadJob(self)
        self.laying_out.finished.connect(self._compose)
        self.laying_out.failed.connect(lambda: self._compose())  # here, its error is shown
        self._layout_of = lru_cache(maxsize=64)(_layout)

    def show_instruction(self, instruction: Instruction) -> None:
        """It is drawn when the typing pauses, so that it never delays an answer."""
        earlier, self._instruction, self._faded = self._instruction, instruction, False
        if earlier is None or earlier.schedule is not instruction.schedule:
            self._sought, self._pointed_at = None, ()
            self._compose()
        else:
            if earlier.answer.outage != instruction.answer.outage:
                self._sought = None
            self._settle()

    def fade(self) -> None:
        """The entries have moved on from what is drawn."""
        if not self._faded:
            self._faded = True
            self._settle()

    def look_at(self, element: str) -> None:
        self._sought = element
        self._compose()

    def position_of(self, at: complex) -> QPoint:
        return QPointF(at.real * self._zoom, at.imag * self._zoom).toPoint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._compose()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.picture is None or self._instruction is None:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            font = painter.font()
            font.setPixelSize(11)
            painter.setFont(font)
            painter.setPen(QColor(theme.current().muted))
            foot = QRectF(0, self.height() - _KEY_HEIGHT, self.width(), _KEY_HEIGHT)
            painter.drawText(foot, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, self.caption)
            room = self.width() - painter.fontMetrics().horizontalAdvance(self.caption)
            draw_key(painter, complex(1, foot.center().y()), room, whole_grid=not self.caption)
            painter.scale(self._zoom, self._zoom)
            draw_picture(painter, self.picture, self._instruction, {*self._pointed_at, self._sought or ""})
            if self._faded:
                painter.setOpacity(_VEIL_OPACITY)
                painter.fillRect(self.rect(), QColor(theme.current().surface))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        found = self._find(event)
        self._point_at(_elements(found))
        QToolTip.showText(event.globalPosition().toPoint(), tooltip(self.describe(found)), self)

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or self._instruction is None:
            return
        found = self._find(event)
        elements = _elements(found)
        if isinstance(found, Bus):
            self.look_at(f"load:{found.text}")
        elif len(elements) == 1:
            self.chosen.emit(elements[0])
        elif elements:
            self.menu.clear()
            for element in elements:
                label = element_label(self._instruction.schedule.study, element).replace("&", "&&")
                self.menu.addAction(label, partial(self.chosen.emit, element))
            self.menu.popup(event.globalPosition().toPoint())

    def describe(self, found: Bus | Line | Symbol | None) -> str:
        if found is None or self._instruction is None:
            return ""
        if isinstance(found, Bus):
            more = "\nIt has branches that are not drawn: click to go there." * found.leads_on
            return f"Bus {bus_label(self._instruction.schedule.study, found.index)}{more}"
        lines = [_state_of(self._instruction, element) for element in _elements(found)]
        return "\n".join([*lines, "Click if it tripped."])

    @property
    def _zoom(self) -> float:
        return min(max(min(self.width(), self.height()) / _PLAIN_SIDE, 1), _LARGEST_ZOOM)

    def _find(self, event: QMouseEvent) -> Bus | Line | Symbol | None:
        point = complex(event.position().x(), event.position().y()) / self._zoom
        return self.picture.find(point) if self.picture else None

    def _point_at(self, elements: tuple[str, ...]) -> None:
        if elements != self._pointed_at:
            self._pointed_at = elements
            self.setCursor(Qt.CursorShape.PointingHandCursor if elements else Qt.CursorShape.ArrowCursor)
            self.update()

    def _settle(self) -> None:
        self.laying_out.cancel()
        self.settling.start()

    def _layout_around(self, instruction: Instruction, sought: str | None) -> Layout:
        study, subject = instruction.schedule.study, sought or instruction.answer.outage
        centre = _buses_of(study, subject) if subject else []
        buses = neighbourhood(study.network, instruction.conditions.bus_on, centre, instruction.branches)
        return self._layout_of(study.network, tuple(buses.tolist()))

    def _compose_in_background(self) -> None:
        if self._instruction is not None:
            self.laying_out.start(self._layout_around, self._instruction, self._sought)

    def _compose(self, layout: Layout | None = None) -> None:
        if (instruction := self._instruction) is None:
            return
        self.laying_out.cancel()
        study, conditions = instruction.schedule.study, instruction.conditions
        layout = layout or self._layout_around(instruction, self._sought)
        drawn, live = len(layout.buses), np.count_nonzero(conditions.bus_on)
        self.caption = f"{drawn} of {live:,} buses" if drawn < live else ""
        if self._drawn_for != (layout, conditions, self.size()):
            self._drawn_for = (layout, conditions, self.size())
            size = complex(self.width(), self.height() - _KEY_HEIGHT) / self._zoom - 2 * _MARGIN
            self.picture = Picture(study, conditions, layout, _MARGIN, size)
        self.update()


def _layout(network: Network, buses: tuple[int, ...]) -> Layout:
    return lay_out(network, np.array(buses))


def _buses_of(study: Study, name: str) -> list[int]:
    element, network = parse_element(study, name), study.network
    places = {
        "branch": (network.branches.from_bus, network.branches.to_bus),
        "unit": (network.units.bus,),
        "wind": (study.farm_bus,),
    }
    return [int(bus[element.index]) for bus in places.get(element.kind, ())] or [element.index]


def _elements(found: Bus | Line | Symbol | None) -> tuple[str, ...]:
    if isinstance(found, Line):
        return (f"branch:{found.row + 1}",)
    return found.elements if isinstance(found, Symbol) else ()


def _state_of(instruction: Instruction, name: str) -> str:
    study, answer = instruction.schedule.study, instruction.answer
    element, label = parse_element(study, name), element_label(study, name)
    row = element.index
    if name == answer.outage:
        return f"{label}: tripped"
    if element.kind == "unit":
        return f"{label}: {number(answer.setpoint_mw[row])} MW ({number(answer.move_mw[row], '+,.1f')} MW)"
    if element.kind != "branch":
        return label
    if answer.lost_branches[row] or not instruction.conditions.branch_on[row]:
        return f"{label}: out of service"
    limit = f" of {number(answer.limit_mw[row])} MW, {answer.loading[row]:.1%}"
    return f"{label}: {number(abs(answer.flow_mw[row]))} MW{limit * bool(np.isfinite(answer.limit_mw[row]))}"
