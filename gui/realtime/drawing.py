"""Painting the diagram: heavier lines carry more, amber is what tripped, and red is overloaded."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from gui import theme
from gui.realtime.instruction import Instruction
from gui.realtime.picture import BUS_HEIGHT, SYMBOL_RADIUS, Bus, Line, Picture, Symbol

_HEAVY_LOADING = 0.8
_LABELLED_BRANCHES = 3
_MOST_LABELS = 8
_LETTERS = {"unit": "G", "wind": "W"}
_KEY = {
    "unit": "unit",
    "wind": "farm",
    "load": "load",
    "tripped": "tripped",
    "heavy": f"≥ {_HEAVY_LOADING:.0%}",
    "more": "more",
}


def draw_picture(painter: QPainter, picture: Picture, instruction: Instruction, lit: set[str]) -> None:
    """`lit` names the elements that are pointed at."""
    for line in picture.lines:
        if f"branch:{line.row + 1}" in lit:
            _stroke(painter, line.start, line.end, QPen(QColor(theme.current().accent_fill), 12))
    for line in picture.lines:
        _stroke(painter, line.start, line.end, _branch_pen(instruction, line.row))
    for symbol in picture.symbols:
        _draw_attachment(painter, symbol, instruction, pointed_at=not lit.isdisjoint(symbol.elements))
    for bus in picture.buses:
        _draw_bus(painter, bus, instruction)
    _draw_labels(painter, picture, instruction, lit)


def draw_key(painter: QPainter, left: complex, width: float, whole_grid: bool) -> None:
    """As many entries as fit."""
    colours = theme.current()
    at = left + SYMBOL_RADIUS
    for kind, word in _KEY.items():
        _set_font(painter, 11)
        advance = painter.fontMetrics().horizontalAdvance(word) + 26
        if (at - left).real + advance > width + 2 * SYMBOL_RADIUS or (kind == "more" and whole_grid):
            break
        if kind == "tripped":
            _draw_cross(painter, at)
        elif kind == "heavy":
            _stroke(painter, at - 6, at + 6, QPen(QColor(colours.accent), 3))
        elif kind == "more":
            painter.setPen(QPen(QColor(colours.groups[0]), 1, Qt.PenStyle.DashLine))
            painter.setBrush(QColor(colours.raised))
            painter.drawRoundedRect(_box(at, 14, 11), 3, 3)
        else:
            _draw_symbol(painter, kind, at, _ink(kind), colours.surface)
        _set_font(painter, 11)
        painter.setPen(QColor(colours.muted))
        painter.drawText(_point(at + SYMBOL_RADIUS + 5 + 4j), word)
        at += advance


def _branch_pen(instruction: Instruction, row: int) -> QPen:
    colours, answer = theme.current(), instruction.answer
    if answer.lost_branches[row]:
        return QPen(QColor(colours.warning), 2, Qt.PenStyle.DashLine)
    if not instruction.conditions.branch_on[row]:
        return QPen(QColor(colours.muted), 1, Qt.PenStyle.DotLine)
    loading = min(answer.loading[row], 1)
    heavy = colours.alarm if instruction.overloaded[row] else colours.accent
    return QPen(QColor(heavy if loading >= _HEAVY_LOADING else colours.groups[0]), 0.8 + 3.2 * loading)


def _draw_attachment(painter: QPainter, symbol: Symbol, instruction: Instruction, pointed_at: bool) -> None:
    colours, answer = theme.current(), instruction.answer
    lost = answer.outage in symbol.elements or answer.lost_buses[symbol.bus.index]
    ink = colours.warning if lost else colours.accent if pointed_at else _ink(symbol.kind)
    _stroke(painter, symbol.bus.at, symbol.at, QPen(QColor(ink), 1))
    if lost:
        _draw_cross(painter, symbol.at)
    else:
        _draw_symbol(
            painter, symbol.kind, symbol.at, ink, colours.accent_fill if pointed_at else colours.surface
        )


def _ink(kind: str) -> str:
    colours = theme.current()
    return {"unit": colours.text, "wind": colours.wind, "load": colours.groups[0]}[kind]


def _draw_symbol(painter: QPainter, kind: str, at: complex, ink: str, fill: str) -> None:
    painter.setPen(QPen(QColor(ink), 1.1))
    painter.setBrush(QColor(fill if kind in _LETTERS else ink))
    if kind in _LETTERS:
        painter.drawEllipse(_point(at), SYMBOL_RADIUS, SYMBOL_RADIUS)
        _set_font(painter, 8, bold=True)
        painter.drawText(_box(at, 14, 14), Qt.AlignmentFlag.AlignCenter, _LETTERS[kind])
    else:
        painter.drawPolygon(QPolygonF([_point(at + corner) for corner in (-3 - 2.5j, 3 - 2.5j, 3j)]))


def _draw_cross(painter: QPainter, at: complex) -> None:
    colours = theme.current()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colours.warning))
    painter.drawEllipse(_point(at), SYMBOL_RADIUS + 2, SYMBOL_RADIUS + 2)
    for arm in (3 + 3j, 3 - 3j):
        _stroke(painter, at - arm, at + arm, QPen(QColor(colours.surface), 1.8))


def _draw_bus(painter: QPainter, bus: Bus, instruction: Instruction) -> None:
    colours, lost = theme.current(), instruction.answer.lost_buses[bus.index]
    outline = QPen(QColor(colours.warning if lost else colours.groups[0]), 1)
    outline.setStyle(Qt.PenStyle.DashLine if bus.leads_on else Qt.PenStyle.SolidLine)
    painter.setPen(outline)
    painter.setBrush(QColor(colours.warning_fill if lost else colours.raised))
    box = _box(bus.at, bus.width, BUS_HEIGHT)
    painter.drawRoundedRect(box, 4, 4)
    _set_font(painter, 10)
    painter.setPen(QColor(colours.warning if lost else colours.text))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, bus.text)


def _draw_labels(painter: QPainter, picture: Picture, instruction: Instruction, lit: set[str]) -> None:
    colours, answer = theme.current(), instruction.answer
    lines: dict[int, Line] = {line.row: line for line in picture.lines}
    taken: list[complex] = []
    for line in picture.lines:
        if answer.outage == f"branch:{line.row + 1}":
            taken.append((line.start + line.end) / 2)
            _draw_cross(painter, taken[-1])
    ranked = [row for row in instruction.branches.tolist() if row in lines and answer.loading[row] > 0]
    _set_font(painter, 10, bold=True)
    branches = instruction.schedule.study.network.branches
    labelled: set[tuple[str, frozenset[int]]] = set()  # twin circuits that are loaded alike share a label
    for place, row in enumerate(ranked):
        overloaded = instruction.overloaded[row]
        if place < (_MOST_LABELS if overloaded else _LABELLED_BRANCHES) or f"branch:{row + 1}" in lit:
            text = f"{'✕ ' * int(overloaded)}{answer.loading[row]:.0%}"
            label = (text, frozenset((branches.from_bus[row], branches.to_bus[row])))
            if label in labelled:
                continue
            labelled.add(label)
            width = painter.fontMetrics().horizontalAdvance(text) + 5
            taken.append(picture.clear_spot(lines[row], taken, width))
            box = _box(taken[-1], width, 13)
            painter.setPen(Qt.PenStyle.NoPen)
            quiet = colours.accent if answer.loading[row] >= _HEAVY_LOADING else colours.muted
            painter.setBrush(QColor(colours.alarm if overloaded else quiet))
            painter.drawRoundedRect(box, 6, 6)
            painter.setPen(QColor(colours.on_accent))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _stroke(painter: QPainter, start: complex, end: complex, pen: QPen) -> None:
    painter.setPen(pen)
    painter.drawLine(_point(start), _point(end))


def _set_font(painter: QPainter, pixels: int, bold: bool = False) -> None:
    font = painter.font()
    font.setPixelSize(pixels)
    font.setBold(bold)
    painter.setFont(font)


def _point(at: complex) -> QPointF:
    return QPointF(at.real, at.imag)


def _box(centre: complex, width: float, height: float) -> QRectF:
    return QRectF(centre.real - width / 2, centre.imag - height / 2, width, height)
