"""What can go wrong, in a form that a command and the window can both show."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One thing wrong with an input. `message` names the value and says what to do."""

    message: str
    file: str | None = None
    line: int | None = None
    field: str | None = None  # a study key ("risk.epsilon", "wind.0.bus") or a table's cell ("units.agc")

    def __str__(self) -> str:
        place = [self.file, self.line and f"line {self.line}", self.field]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class InputError(ValueError):
    """Bad input, with every problem that was found."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class RunError(RuntimeError):
    """The inputs are sound but the work could not be done: a solver is missing, or a worker died."""
