"""What is in service in a period, and which of its losses are covered."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.schedule.schedule import Schedule
from engine.study.conditions import Conditions, period_conditions
from engine.study.elements import parse_outage, possible_outages


@dataclass(frozen=True, eq=False)
class Period:
    schedule: Schedule
    index: int

    @cached_property
    def conditions(self) -> Conditions:
        return period_conditions(self.schedule.study, self.index)

    @cached_property
    def can_trip(self) -> frozenset[str]:
        return frozenset(possible_outages(self.schedule.study, self.conditions))

    def remark(self, element: str) -> str:
        """Why the element's loss is not covered, if it is not."""
        outage = parse_outage(self.schedule.study, element).name
        if outage not in self.can_trip:
            return "out or idle"
        if outage not in self._studied:
            return "not studied"
        return "" if self._insecure.isdisjoint((outage, None)) else "✕ insecure"

    @cached_property
    def _studied(self) -> frozenset[str]:
        verdict = self.schedule.verdict
        return frozenset(
            verdict.cases[at] for at in np.flatnonzero(~np.isnan(verdict.worst_loading[self.index])).tolist()
        )

    @cached_property
    def _insecure(self) -> frozenset[str | None]:
        return frozenset(each.outage for each in self.schedule.violations if each.period == self.index)
