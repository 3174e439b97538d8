"""Where the optimiser runs: in this process for a small study, else in workers."""

from importlib import import_module
from typing import Any

from engine.study.study import Study
from engine.workers import core_count

# Branches² × periods at which a second process saves more time than it takes to load the solvers.
_WORTH_A_WORKER = 3_000_000
_ITERATIVE_WORK = 10  # times that of `split`
_LEAST_BRANCHES = 150  # below this, a period's time goes to the modelling layer whatever its size


def default_jobs(study: Study) -> int:
    work = max(len(study.network.branches), _LEAST_BRANCHES) ** 2 * len(study.forecast)
    return (
        core_count()
        if work * (_ITERATIVE_WORK if study.method == "iterative" else 1) > _WORTH_A_WORKER
        else 1
    )


def run_entry(name: str, *args: Any, **kwargs: Any) -> Any:
    """Calls a function of `engine.optimise.entry` by name, so that only those who solve load cvxpy."""
    return getattr(import_module("engine.optimise.entry"), name)(*args, **kwargs)
