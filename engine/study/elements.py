"""The names of branches, units, loads and farms, and which of them can be lost."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from engine.errors import InputError, Problem
from engine.phrases import listed
from engine.study.study import Study

if TYPE_CHECKING:
    from engine.study.conditions import Conditions

INTACT = "intact"


@dataclass(frozen=True)
class Element:
    kind: str  # branch, unit, load or wind
    index: int  # from 0: the branch or generator row, the bus's position, or the farm's
    name: str  # as in branch:10


def parse_element(study: Study, text: str) -> Element:
    kind, _, key = (part.strip() for part in str(text).partition(":"))
    kind, network = kind.lower(), study.network
    number = int(key) if key.isascii() and key.isdigit() and len(key) < 18 else -1
    if kind in ("branch", "unit"):
        count = len(network.branches if kind == "branch" else network.units)
        if 1 <= number <= count:
            return Element(kind, number - 1, f"{kind}:{number}")
        hint = f"Give a row of the network file, from {kind}:1 to {kind}:{count}"
    elif kind == "load":
        if number in network.buses.index_of:
            return Element(kind, network.buses.index_of[number], f"load:{number}")
        hint = "Give the number of a bus in the network"
    elif kind == "wind":
        names = [farm.name for farm in study.farms]
        matches = [key] if key in names else [name for name in names if name.casefold() == key.casefold()]
        if len(matches) == 1:
            return Element(kind, names.index(matches[0]), f"wind:{matches[0]}")
        hint = f"The farms are {listed(names)}" if names else "The study has no farms"
    else:
        hint = "Write it as branch:10, unit:2, load:21 or wind:NAME"
    raise InputError(Problem(f"there is no element {text!r}. {hint}"))


def parse_outage(study: Study, text: str) -> Element:
    """As `parse_element`, but any leg of a three-winding transformer stands for the first."""
    element = parse_element(study, text)
    if element.kind != "branch":
        return element
    first = int(study.network.branches.trips_with[element.index])
    return Element("branch", first, f"branch:{first + 1}")


def element_label(study: Study, name: str | None) -> str:
    """An element in the operator's words, with the names that its file gives."""
    if name is None or name == INTACT:
        return "Intact grid"
    if ":" not in name:
        return {"reserve_up": "Up reserve", "reserve_down": "Down reserve"}.get(name, name.capitalize())
    element, network = parse_element(study, name), study.network
    index = element.index
    if element.kind == "branch":
        ends = (bus_label(study, end[index]) for end in (network.branches.from_bus, network.branches.to_bus))
        return f"{_titled('Branch', index, network.branches.name)} ({'–'.join(ends)})"
    if element.kind == "unit":
        return (
            f"{_titled('Unit', index, network.units.name)} (bus {bus_label(study, network.units.bus[index])})"
        )
    if element.kind == "load":
        return f"Load at bus {bus_label(study, index)}"
    return f"Farm {study.farms[index].name} (bus {bus_label(study, study.farm_bus[index])})"


def bus_label(study: Study, position: int) -> str:
    buses = study.network.buses
    return f"{buses.number[position]} {buses.name[position]}".strip()


def possible_outages(study: Study, conditions: "Conditions") -> list[str]:
    """Everything in service that could trip, studied or not."""
    network = study.network
    running = conditions.unit_on & ((conditions.max_mw != 0) | (conditions.min_mw != 0))
    return [
        *(
            f"branch:{row + 1}"
            for row in np.unique(network.branches.trips_with[conditions.branch_on]).tolist()
        ),
        *(f"unit:{row + 1}" for row in np.flatnonzero(running).tolist()),
        *(f"load:{number}" for number in network.buses.number[conditions.load_share != 0].tolist()),
        *(f"wind:{farm.name}" for farm, on in zip(study.farms, conditions.farm_on, strict=True) if on),
    ]


def studied_outages(study: Study, conditions: "Conditions") -> list[str]:
    kinds = tuple(f"{kind}:" for kind in (*study.security.outages, "wind"))
    left_out = {parse_outage(study, name).name for name in study.security.skip}
    left_out |= {f"wind:{farm.name}" for farm in study.farms if not farm.can_trip}
    return [
        name
        for name in possible_outages(study, conditions)
        if name.startswith(kinds) and name not in left_out
    ]


def _titled(kind: str, index: int, names: tuple[str, ...]) -> str:
    return f"{kind} {index + 1} {names[index]}".strip()
