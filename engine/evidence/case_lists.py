"""A study's cases, kept from one period to the next while they are the same."""

from engine.optimise.cases import Cases, cases_key, list_cases
from engine.study.conditions import Conditions
from engine.study.study import Study


class CaseLists:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._latest: dict[bytes, Cases] = {}

    def under(self, conditions: Conditions) -> Cases:
        key = cases_key(conditions)
        if key not in self._latest:
            self._latest = {key: list_cases(self._study, conditions)}
        return self._latest[key]
