"""Everything that can trip, by the name that the operator knows, and the search through it."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from engine.schedule.schedule import Schedule
from engine.study.conditions import Conditions
from engine.study.elements import element_label, possible_outages
from engine.study.study import Study

_WORD = re.compile(r"\d+|[^\W\d_]+")
_ALSO_CALLED = {"branch": "line transformer", "unit": "generator", "load": "bus", "wind": "farm"}


@dataclass(frozen=True)
class Matches:
    names: list[str]  # best first
    certain: bool  # the text can only mean the first


def _words(text: str) -> str:
    """Words and numbers between single spaces, so that `Unit:2`, `unit 2` and `unit2` are the same."""
    return f" {' '.join(_WORD.findall(text.casefold()))} "


class Catalogue:
    def __init__(self, study: Study) -> None:
        network = study.network
        units = [f"unit:{row + 1}" for row in range(len(network.units))]
        branches = [f"branch:{row + 1}" for row in range(len(network.branches))]
        farms = [f"wind:{farm.name}" for farm in study.farms]
        loads = [f"load:{bus}" for bus in network.buses.number[network.buses.load_mw != 0]]
        self.label = {name: element_label(study, name) for name in (*units, *farms, *branches, *loads)}
        self.unit_labels = np.array([self.label[name] for name in units], dtype=object)
        self.branch_labels = np.array([self.label[name] for name in branches], dtype=object)

    def search(self, text: str) -> Matches:
        """Those that hold every word. A number must start one of theirs, so 2 finds 21 but not 12."""
        phrase = _words(text)
        found = list(self._searched)
        for word in phrase.split():
            part = f" {word}" if word.isdigit() else word
            found = [name for name in found if part in self._searched[name]]
        if named := [name for name in found if phrase in (self._plain_name[name], self._plain_label[name])]:
            return Matches(list(dict.fromkeys(named + found)), certain=len(named) == 1)
        found.sort(key=lambda name: phrase not in self._searched[name])
        numbers = [f" {word} " for word in phrase.split() if word.isdigit()]
        return Matches(found, len(found) == 1 and all(each in self._searched[found[0]] for each in numbers))

    def remarks(self, schedule: Schedule, period: int, conditions: Conditions) -> dict[str, str]:
        """For each element whose loss the period does not cover, why not."""
        verdict, study = schedule.verdict, schedule.study
        studied = set(compress(verdict.cases, ~np.isnan(verdict.worst_loading[period])))
        remarks = dict.fromkeys(self.label, "out or idle")
        remarks |= dict.fromkeys(possible_outages(study, conditions), "not studied")
        remarks = {name: remark for name, remark in remarks.items() if name not in studied}
        insecure = (each.outage for each in verdict.violations if each.period == period and each.outage)
        remarks |= dict.fromkeys(insecure, "✕ insecure")
        first_leg = study.network.branches.trips_with
        for row in np.flatnonzero(first_leg != np.arange(len(first_leg))):
            remarks[f"branch:{row + 1}"] = f"trips with branch {first_leg[row] + 1}"
        return remarks

    @cached_property
    def _plain_name(self) -> dict[str, str]:
        return {name: _words(name) for name in self.label}

    @cached_property
    def _plain_label(self) -> dict[str, str]:
        return {name: _words(label) for name, label in self.label.items()}

    @cached_property
    def _searched(self) -> dict[str, str]:
        return {
            name: f"{label}{self._plain_name[name]}{_ALSO_CALLED[name.partition(':')[0]]} "
            for name, label in self._plain_label.items()
        }
