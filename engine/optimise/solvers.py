"""Runs a solver, checks its answer in MW, and tries the next on trouble."""

import warnings
from importlib.util import find_spec
from typing import Any

import cvxpy as cp
import numpy as np

_ACCURACY_MW = 5e-4
# Left to choose, Clarabel takes faer for some of these problems, and is then up to four times slower.
_CLARABEL = {"direct_solve_method": "qdldl", "max_iter": 300}

# Limits are on iterations, not seconds, so that a study gives the same plan on any machine.
_ATTEMPTS: tuple[tuple[str, dict[str, Any]], ...] = (
    ("clarabel", {**_CLARABEL, "tol_gap_rel": 1e-9, "tol_gap_abs": 1e-8, "tol_feas": 1e-9}),
    (
        "clarabel",
        {
            **_CLARABEL,
            "tol_gap_rel": 1e-7,
            "tol_gap_abs": 1e-6,
            "tol_feas": 1e-8,
            "equilibrate_enable": False,
        },
    ),
    (
        "clarabel",
        {**_CLARABEL, "tol_gap_rel": 1e-6, "tol_gap_abs": 1e-5, "tol_feas": 1e-7, "max_step_fraction": 0.9},
    ),
    ("ecos", {"abstol": 1e-7, "reltol": 1e-8, "feastol": 1e-8, "max_iters": 300}),
    ("scs", {"eps_abs": 1e-6, "eps_rel": 1e-8, "max_iters": 50_000}),
)


class InfeasibleError(Exception):
    """No plan keeps every limit."""


class NoAnswerError(Exception):
    """No solver gave an answer that stands up."""


def solve(problem: cp.Problem, preferred: str, *, may_be_infeasible: bool) -> str:
    """The name of the solver that answered."""
    attempts = sorted(_ATTEMPTS, key=lambda attempt: attempt[0] != preferred)
    if may_be_infeasible:  # the edge of feasibility troubles every solver, and the caller has a better way
        attempts = [attempt for attempt in attempts if attempt[0] == preferred or attempt is _ATTEMPTS[0]]
    for name, options in attempts:
        if find_spec(name) is None:
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                problem.solve(solver=name.upper(), warm_start=False, **options)
            except cp.SolverError:
                continue
        if problem.status == cp.OPTIMAL and all(map(_holds, problem.constraints)):
            return name
        if may_be_infeasible and problem.status in (cp.INFEASIBLE, cp.INFEASIBLE_INACCURATE):
            raise InfeasibleError
    raise InfeasibleError if may_be_infeasible else NoAnswerError


def _holds(constraint: cp.Constraint) -> bool:
    return bool(np.max(constraint.residual) <= _ACCURACY_MW)
