"""Whether a study can be planned in the way that the caller asks."""

from dataclasses import replace
from importlib.util import find_spec
from numbers import Integral
from typing import Any, get_args

from engine.errors import InputError, Problem, RunError
from engine.study.study import Method, SolverName, Study


def ready_to_plan(
    study: Study, method: str | None = None, solver: str | None = None, jobs: int | None = None
) -> Study:
    """The study with these choices, or the reasons why it cannot be planned."""
    if not isinstance(study, Study):
        raise InputError(Problem(f"plan takes a study, not {study!r}. Read the file with load_study first"))
    chosen: dict[str, Any] = {"method": method or study.method, "solver": solver or study.solver}
    chosen = {key: str(value).lower() for key, value in chosen.items()}
    problems = [
        Problem(f"there is no {key} {chosen[key]!r}. Choose {' or '.join(get_args(known))}")
        for key, known in (("method", Method), ("solver", SolverName))
        if chosen[key] not in get_args(known)
    ]
    if jobs is not None and not (isinstance(jobs, Integral) and jobs >= 1):
        problems.append(Problem(f"jobs must be a whole number from 1, not {jobs!r}"))
    if not len(study.forecast):
        problems.append(
            Problem("there is no forecast to plan. Name one", study.path or None, field="forecast")
        )
    if problems:
        raise InputError(problems)
    if find_spec(chosen["solver"]) is None:
        name = chosen["solver"]
        limits = " (it has wheels up to Python 3.12, and is left out of the installer)" * (name == "ecos")
        raise RunError(
            f"The solver {name} is not installed. Choose another, or run `pip install {name}`{limits}."
        )
    return replace(study, **chosen)
