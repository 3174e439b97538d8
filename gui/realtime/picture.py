"""Where each line, bus and symbol of the diagram goes. Points are complex numbers, in pixels."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from engine.grid.layout import Layout
from engine.study.conditions import Conditions
from engine.study.study import Study

BUS_HEIGHT = 15.0
SYMBOL_RADIUS = 6.0
_DIGIT_WIDTH = 6.5
_PARALLEL_GAP = 4.0
_REACH = 7.0  # how near the pointer must be to a line
_LABEL_OVERLAP_WEIGHT = 10  # a number that is partly hidden can be misread
_ALONG = np.linspace(0.3, 0.7, 5)
_DIRECTIONS = np.exp(2j * np.pi * np.arange(16) / 16)


@dataclass(frozen=True)
class Bus:
    index: int
    text: str
    at: complex
    leads_on: bool  # to buses that are not drawn

    @property
    def width(self) -> float:
        return max(_DIGIT_WIDTH * len(self.text) + 7, BUS_HEIGHT + 2)

    def gap(self, points: np.ndarray) -> np.ndarray:
        """From its outline to each of the points."""
        offset = points - self.at
        return (
            np.hypot(np.maximum(abs(offset.real) - (self.width - BUS_HEIGHT) / 2, 0), offset.imag)
            - BUS_HEIGHT / 2
        )


@dataclass(frozen=True)
class Line:
    row: int
    start: complex
    end: complex


@dataclass(frozen=True)
class Symbol:
    """A bus's units, its farms, or its load."""

    kind: str
    elements: tuple[str, ...]
    bus: Bus
    at: complex


class Picture:
    def __init__(
        self, study: Study, conditions: Conditions, layout: Layout, corner: complex, size: complex
    ) -> None:
        points = corner + layout.position @ [size.real, 1j * size.imag]
        numbers = study.network.buses.number
        self.buses = [
            Bus(int(bus), str(numbers[bus]), complex(at), bool(leads_on))
            for bus, at, leads_on in zip(layout.buses, points, layout.leads_on, strict=True)
        ]
        self.lines = _lines(layout, points)
        self._starts = np.array([line.start for line in self.lines], dtype=complex)
        self._ends = np.array([line.end for line in self.lines], dtype=complex)
        self.symbols: list[Symbol] = []
        self._place_symbols(_attached(study, conditions), points)

    def find(self, point: complex) -> Bus | Line | Symbol | None:
        for symbol in self.symbols:
            if abs(symbol.at - point) <= SYMBOL_RADIUS + 1:
                return symbol
        for bus in self.buses:
            if bus.gap(np.array(point)) <= 0:
                return bus
        gaps = self._line_gaps(np.array([point]))[0]
        return self.lines[int(gaps.argmin())] if gaps.min(initial=np.inf) <= _REACH else None

    def clear_spot(self, line: Line, taken: list[complex], width: float) -> complex:
        """Where a label covers least: on the line if there is room, or else beside it."""
        run = line.end - line.start
        across = 1j * run / max(abs(run), 1e-9)
        aside = across * (abs(across.real) * width + abs(across.imag) * BUS_HEIGHT) / 2
        spots = (line.start + _ALONG * run + np.array([[0], [1], [-1], [1.8], [-1.8]]) * aside).ravel()
        boxes = [
            *((at, width) for at in taken),
            *((bus.at, bus.width) for bus in self.buses),
            *((symbol.at, 2 * SYMBOL_RADIUS + 2) for symbol in self.symbols),
        ]
        centres, widths = (np.array(each) for each in zip(*boxes, strict=True))
        offset = spots[:, None] - centres
        covered = ((widths + width) / 2 - abs(offset.real)).clip(0) * (BUS_HEIGHT - abs(offset.imag)).clip(0)
        covered[:, : len(taken)] *= _LABEL_OVERLAP_WEIGHT
        return complex(spots[np.argmin(covered.sum(axis=1) + 2 * abs(spots - line.start - run / 2))])

    def _line_gaps(self, points: np.ndarray) -> np.ndarray:
        run, offset = self._ends - self._starts, points[:, None] - self._starts
        along = np.clip((offset * run.conj()).real / np.maximum(abs(run) ** 2, 1e-9), 0, 1)
        return np.abs(offset - along * run)

    def _place_symbols(self, attached: dict[int, dict[str, list[str]]], points: np.ndarray) -> None:
        """Each goes on the side of its bus that has most room."""
        for place, bus in enumerate(self.buses):
            reach = SYMBOL_RADIUS + 4
            spots = (
                bus.at
                + _DIRECTIONS.real * (bus.width / 2 + reach)
                + 1j * _DIRECTIONS.imag * (BUS_HEIGHT / 2 + reach)
            )
            to_buses = (
                np.abs(spots[:, None] - np.delete(points, place)).min(axis=1, initial=99) - bus.width / 2
            )
            room = np.minimum(self._line_gaps(spots).min(axis=1, initial=99) + 2, to_buses)
            for kind, elements in attached[bus.index].items():
                others = np.array([symbol.at for symbol in self.symbols], dtype=complex)
                to_symbols = np.abs(spots[:, None] - others).min(axis=1, initial=99) - SYMBOL_RADIUS
                liked = _DIRECTIONS.imag * (1 if kind == "load" else -1)  # loads hang below, by custom
                best = np.argmax(np.minimum(np.minimum(room, to_symbols), 12) + 0.5 * liked)
                self.symbols.append(Symbol(kind, tuple(elements), bus, complex(spots[best])))


def _lines(layout: Layout, points: np.ndarray) -> list[Line]:
    """Parallel branches are drawn side by side."""
    parallel = defaultdict(list)
    for row, ends in zip(layout.branches.tolist(), layout.ends.tolist(), strict=True):
        parallel[tuple(sorted(ends))].append(row)
    lines = []
    for ends, rows in parallel.items():
        start, end = points[list(ends)].tolist()
        across = 1j * (end - start) / max(abs(end - start), 1e-9) * min(_PARALLEL_GAP, BUS_HEIGHT / len(rows))
        for place, row in enumerate(rows):
            shift = (place - (len(rows) - 1) / 2) * across
            lines.append(Line(row, start + shift, end + shift))
    return lines


def _attached(study: Study, conditions: Conditions) -> dict[int, dict[str, list[str]]]:
    network = study.network
    attached: dict[int, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for row in np.flatnonzero(conditions.unit_on).tolist():
        attached[int(network.units.bus[row])]["unit"].append(f"unit:{row + 1}")
    for row in np.flatnonzero(conditions.farm_on).tolist():
        attached[int(study.farm_bus[row])]["wind"].append(f"wind:{study.farms[row].name}")
    for bus in np.flatnonzero(conditions.load_share).tolist():
        attached[bus]["load"].append(f"load:{network.buses.number[bus]}")
    return attached
