"""Gathers what is wrong with a study, so that all of it can be reported at once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from engine.clock import to_local
from engine.errors import InputError, Problem


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def error(self, message: str, key: str, file: str | None = None, line: int | None = None) -> None:
        self.problems.append(Problem(message, file, line, key))

    def warn(self, message: str, key: str) -> None:
        """A warning is also shown away from its field, so its message has to stand alone."""
        self.warnings.append(Problem(message, field=key))

    def pass_on(self, warnings: Iterable[Problem], key: str) -> None:
        """The warnings of a file's reader, with their place in the file worked into the message."""
        for each in warnings:
            self.warn(str(replace(each, file=each.file and Path(each.file).name)), key)

    def failed(self, key: str) -> bool:
        """Whether `key` or a part of it is already reported. What depends on it is then not checked."""
        return any(f"{problem.field}.".startswith(f"{key}.") for problem in self.problems)

    @contextmanager
    def collect(self, key: str, file: str | None = None, line: int | None = None) -> Iterator[None]:
        """Files the problems of an InputError under `key`, and goes on after the block."""
        try:
            yield
        except InputError as error:
            self.problems += [
                replace(each, field=key, file=each.file or file, line=each.line or line)
                for each in error.problems
            ]


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    spellings = {each.casefold(): each for each in known}
    matches = get_close_matches(word.casefold()[:100], spellings, n=1, cutoff=likeness)
    return spellings[matches[0]] if matches else None


def time_label(moment: np.datetime64, timezone: str) -> str:
    return f"{to_local(moment, timezone):%Y-%m-%d %H:%M %Z}"
