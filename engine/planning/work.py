"""Where the optimiser runs. This module loads neither it nor NumPy, so workers can be started first."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.pool import Pool, core_count

if TYPE_CHECKING:
    from engine.study.study import Study

# Periods are handed out in runs of this length, whatever the number of workers, so the plan is the same.
RUN_LENGTH = 6
_ENTRY = "engine.optimise.entry"
_UNUSED_SOLVER = "scipy.optimize"
_FEW_BRANCHES = 300  # verified in less time than a worker takes to start
_MOST_FACTOR_BYTES = 6_000_000_000

_started_early: ContextVar[Pool | None] = ContextVar("started_early", default=None)


def planning_pool(jobs: int) -> Pool:
    pool = _started_early.get() or Pool(jobs, prepare=load_optimiser)
    pool.resize(jobs)
    return pool


@contextmanager
def head_start(jobs: int | None) -> Iterator[None]:
    """For a plan made inside the block, a worker loads the solvers while this process reads the study."""
    with planning_pool(jobs or core_count()) as pool:
        pool.start_workers(1)
        token = _started_early.set(pool)
        try:
            yield
        finally:
            _started_early.reset(token)


def load_optimiser() -> None:
    """For the program's own processes only: it hides from cvxpy a solver that takes half of its import."""
    modules: dict[str, Any] = sys.modules
    modules.setdefault(_UNUSED_SOLVER, None)  # an import of it now fails at once
    try:
        import_module(_ENTRY)
    finally:
        if modules[_UNUSED_SOLVER] is None:
            del modules[_UNUSED_SOLVER]


def default_jobs(study: "Study") -> int:
    branches, buses = len(study.network.branches), len(study.network.buses)
    if len(study.forecast) <= RUN_LENGTH and branches <= _FEW_BRANCHES:
        return 1
    factor_bytes = 8 * (1 + branches) * (branches + buses)  # each process has its own
    return max(1, min(core_count(), _MOST_FACTOR_BYTES // factor_bytes))


def run_entry(name: str, *args: Any, **kwargs: Any) -> Any:
    """Calls one of the optimiser's entry points by name, so that only those who solve load cvxpy."""
    return getattr(import_module(_ENTRY), name)(*args, **kwargs)
