"""Everything that can trip, by the name that the operator knows, and the search through it."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Ints
from engine.grid.network import Buses
from engine.study.study import Study
from gui import labels
from gui.widgets.search import folded

_WORD = re.compile(r"\d+|[^\W\d_]+")
_ALSO_CALLED = {"branch": "line transformer", "unit": "generator", "load": "bus", "wind": "farm"}


@dataclass(frozen=True)
class Matches:
    names: list[str]  # best first
    certain: bool  # the text can only mean the first


@dataclass(frozen=True)
class _Index:
    words: dict[str, str]  # all that an element can be found by
    named: dict[str, list[str]]  # the elements whose whole name or label a phrase is


class Catalogue:
    def __init__(self, study: Study) -> None:
        network = study.network
        units = [f"unit:{row + 1}" for row in range(len(network.units))]
        branches = [f"branch:{row + 1}" for row in range(len(network.branches))]
        farms = [f"wind:{farm.name}" for farm in study.farms]
        loads = [f"load:{bus}" for bus in network.buses.number[network.buses.load_mw != 0]]
        self.label = {name: labels.label(study, name) for name in (*units, *farms, *branches, *loads)}
        buses, lines = network.buses, network.branches
        self.unit_labels = _row_labels("Unit", network.units.name, buses, "bus ", network.units.bus)
        self.branch_labels = _row_labels("Branch", lines.name, buses, "", lines.from_bus, lines.to_bus)

    def search(self, text: str) -> Matches:
        """Those that hold every word. A number must start one of theirs, so 2 finds 21 but not 12."""
        phrase, words = _words(text), self._index.words
        found = list(words)
        for word in phrase.split():
            part = f" {word}" if word.isdigit() else word
            found = [name for name in found if part in words[name]]
        if named := self._index.named.get(phrase):
            return Matches(list(dict.fromkeys(named + found)), certain=len(named) == 1)
        found.sort(key=lambda name: phrase not in words[name])
        numbers = [f" {word} " for word in phrase.split() if word.isdigit()]
        return Matches(found, len(found) == 1 and all(each in words[found[0]] for each in numbers))

    @cached_property
    def _index(self) -> _Index:
        index = _Index({}, defaultdict(list))
        for name, label in self.label.items():
            plain_label, plain_name = _words(label), _words(name)
            index.words[name] = f"{plain_label}{plain_name}{_ALSO_CALLED[name.partition(':')[0]]} "
            for phrase in {plain_label, plain_name}:
                index.named[phrase].append(name)
        return index


def _words(text: str) -> str:
    """Words and numbers between single spaces, so that `Unit:2`, `unit 2` and `unit2` are the same."""
    return f" {' '.join(_WORD.findall(folded(text)))} "


def _row_labels(kind: str, names: tuple[str, ...], buses: Buses, prefix: str, *ends: Ints) -> np.ndarray:
    """For a table, where a long label is cut short: names come first and bus numbers last."""
    texts, numbers = [], list(map(str, buses.number.tolist()))
    for row, at in enumerate(np.column_stack(ends).tolist()):
        title = f"{kind} {row + 1} {names[row] or '–'.join(buses.name[bus] for bus in at).strip('–')}"
        texts.append(f"{title.strip()} ({prefix}{'–'.join(numbers[bus] for bus in at)})")
    return np.array(texts, dtype=object)
