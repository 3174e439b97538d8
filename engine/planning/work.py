"""Where the optimiser runs: in this process for a small study, else in workers."""

from importlib import import_module
from typing import Any

from engine.study.study import Study
from engine.workers import core_count

# Branches² × periods at which a second process saves more time than it takes to load the solvers.
_WORTH_A_WORKER = 3_000_000
_MOST_FACTOR_BYTES = 6_000_000_000
_ITERATIVE_WORK = 10  # times that of `split`
_LEAST_BRANCHES = 150  # below this, a period's time goes to the modelling layer whatever its size


def default_jobs(study: Study) -> int:
    branches, buses = len(study.network.branches), len(study.network.buses)
    work = max(branches, _LEAST_BRANCHES) ** 2 * len(study.forecast)
    if work * (_ITERATIVE_WORK if study.method == "iterative" else 1) <= _WORTH_A_WORKER:
        return 1
    factor_bytes = 8 * (1 + branches) * (branches + buses)  # each worker has its own
    return max(1, min(core_count(), _MOST_FACTOR_BYTES // factor_bytes))


def run_entry(name: str, *args: Any, **kwargs: Any) -> Any:
    """Calls a function of `engine.optimise.entry` by name, so that only those who solve load cvxpy."""
    return getattr(import_module("engine.optimise.entry"), name)(*args, **kwargs)
