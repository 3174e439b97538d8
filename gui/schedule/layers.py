"""Turning any number of units into a few layers that a stacked plot can show."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.grid.network import Units
from gui.theme import Theme

_NAMED_AMONG_MANY = 5
_LEAST_NAMED_SHARE = 0.04  # a thinner layer is a stripe that nobody can read
_NEGLIGIBLE_MW = 0.005


@dataclass(frozen=True, eq=False)
class Layer:
    name: str
    rows: Ints
    colour: str


def unit_layers(units: Units, size_mw: Floats, colours: Theme, taken: list[Layer]) -> list[Layer]:
    """The largest units by name, then the rest in groups of about equal size, largest units first.

    A unit that has a layer in `taken` keeps that colour.
    """
    ranked = np.argsort(-size_mw, kind="stable")
    ranked = ranked[size_mw[ranked] > _NEGLIGIBLE_MW]
    thick = np.count_nonzero(size_mw[ranked[:_NAMED_AMONG_MANY]] >= _LEAST_NAMED_SHARE * size_mw.sum())
    count = len(ranked) if len(ranked) <= len(colours.series) else thick
    named, rest = sorted(ranked[:count].tolist()), ranked[count:]

    earlier = {int(layer.rows[0]): layer.colour for layer in taken if layer.colour in colours.series}
    kept = {row: earlier[row] for row in named if row in earlier}
    unused_first = sorted(colours.series, key=lambda colour: colour in earlier.values())
    free = (colour for colour in unused_first if colour not in kept.values())
    layers = [Layer(_name(units, row), np.array([row]), kept.get(row) or next(free)) for row in named]

    places = ("Next", "Smallest") if named else ("Largest", "Next", "Smaller", "Smallest")
    shades = colours.groups[1::2] if named else colours.groups
    share = np.cumsum(size_mw[rest]) / max(size_mw[rest].sum(), _NEGLIGIBLE_MW)
    cuts = np.searchsorted(share, np.linspace(0, 1, len(places) + 1)[1:-1]) + 1
    for rows, place, colour in zip(np.split(rest, cuts), places, shades, strict=True):
        if not len(rows):
            continue
        name = f"{place} {len(rows)} units" if len(rows) > 1 else _name(units, rows[0])
        layers.append(Layer(name, rows, colour))
    return layers


def _name(units: Units, row: int) -> str:
    return f"Unit {row + 1} {units.name[row]}".strip()
