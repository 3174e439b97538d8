"""Algorithm 1 of the paper, from two starts."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from engine.arrays import Floats
from engine.optimise.generation import Solution
from engine.optimise.least_violation import best_possible, cheapest_secure
from engine.optimise.outcome import period_plan
from engine.optimise.period import Period, Step
from engine.optimise.solvers import InfeasibleError, NoAnswerError
from engine.optimise.watchlist import Watchlist
from engine.schedule.results import PeriodPlan, Trace

_MOST_ITERATIONS = 12  # of each part
_SETTLED_MW = 0.01
_SETTLED_COST = 1e-6  # relative
_SAME_EXCESS_MW = 2e-3


@dataclass(frozen=True, eq=False)
class _Iterate:
    part: int
    solution: Solution
    plans: list[PeriodPlan]

    @property
    def cost(self) -> float:
        return sum(plan.cost for plan in self.plans)

    @property
    def dispatch_mw(self) -> Floats:
        return np.array([plan.dispatch_mw for plan in self.plans])

    def beats(self, other: "_Iterate", margin: float = 0.0) -> bool:
        for mine_mw, theirs_mw in (
            (self.solution.intact_excess_mw, other.solution.intact_excess_mw),
            (self.solution.outage_excess_mw, other.solution.outage_excess_mw),
        ):
            if abs(mine_mw - theirs_mw) > _SAME_EXCESS_MW:
                return mine_mw < theirs_mw
        return self.cost < other.cost - margin * abs(other.cost)


@dataclass(eq=False)
class _Run:
    start: str
    outcome: str
    iterates: list[_Iterate] = field(default_factory=list)

    @property
    def result(self) -> _Iterate | None:
        """Part 1 only assumes the lost output, so its plans do not count."""
        return self.iterates[-1] if self.iterates and self.iterates[-1].part == 2 else None


def iterate(periods: Sequence[Period], split: Solution) -> tuple[Solution, list[PeriodPlan]]:
    watchlists = list(split.watchlists)
    split_plans = list(map(period_plan, periods, split.policies))
    from_zero = _part_one(periods, watchlists)
    from_split = _Run("split", "skipped")
    if from_zero.iterates and split.complete:
        _part_two(from_zero, periods, watchlists, from_zero.iterates[-1].dispatch_mw)
    _part_two(from_split, periods, watchlists, np.array([plan.dispatch_mw for plan in split_plans]))

    best = from_split.result or from_zero.result
    if best is None:
        raise NoAnswerError
    if from_zero.result and from_zero.result.beats(best):
        best = from_zero.result
    return best.solution, [
        replace(
            plan,
            traces=tuple(
                _trace(run, position, len(plan.dispatch_mw), best) for run in (from_zero, from_split)
            ),
            split_cost=split_plans[position].cost,
        )
        for position, plan in enumerate(best.plans)
    ]


def _part_one(periods: Sequence[Period], watchlists: list[Watchlist]) -> _Run:
    """Take the lost output from the previous dispatch, starting at 0, until it stops changing."""
    run = _Run("zero", "not converged")
    dispatch_mw = np.zeros((len(periods), len(periods[0].conditions.unit_on)))
    for _ in range(_MOST_ITERATIONS):
        stepped = _with_steps(periods, [Step("iterative", each) for each in dispatch_mw])
        try:
            run.iterates.append(_iterate(1, stepped, cheapest_secure(stepped, watchlists)))
        except InfeasibleError:
            run.outcome = "infeasible"
            break
        before_mw, dispatch_mw = dispatch_mw, run.iterates[-1].dispatch_mw
        if np.abs(dispatch_mw - before_mw).max() < _SETTLED_MW:
            run.outcome = "converged"
            break
    return run


def _part_two(run: _Run, periods: Sequence[Period], watchlists: list[Watchlist], dispatch_mw: Floats) -> None:
    """Fix the dispatch and choose the vectors, then fix those and choose the dispatch, while that pays."""
    with suppress(NoAnswerError):
        for _ in range(_MOST_ITERATIONS):
            stepped = _with_steps(periods, [Step("iterative", each, pinned=True) for each in dispatch_mw])
            pinned = _iterate(2, stepped, best_possible(stepped, watchlists))
            held = [Step("iterative", each.dispatch_mw, each.vectors) for each in pinned.solution.policies]
            stepped = _with_steps(periods, held)
            freed = _iterate(2, stepped, best_possible(stepped, watchlists))
            # Prices mean something only while the dispatch is free.
            pinned = replace(pinned, solution=replace(pinned.solution, binding=freed.solution.binding))
            # The pinned step gains a trifle from its play, so the freed one wins a tie.
            better, last = pinned if pinned.beats(freed, 10 * _SETTLED_COST) else freed, run.result
            if last and not better.beats(last, _SETTLED_COST):
                break
            run.iterates.append(better)
            if not (freed.beats(pinned, _SETTLED_COST) and pinned.solution.complete):
                break
            dispatch_mw = better.dispatch_mw


def _with_steps(periods: Sequence[Period], steps: list[Step]) -> list[Period]:
    return [replace(period, step=step) for period, step in zip(periods, steps, strict=True)]


def _iterate(part: int, periods: Sequence[Period], solution: Solution) -> _Iterate:
    return _Iterate(part, solution, list(map(period_plan, periods, solution.policies)))


def _trace(run: _Run, position: int, unit_count: int, best: _Iterate) -> Trace:
    plans = [each.plans[position] for each in run.iterates]
    return Trace(
        start=run.start,
        part=np.array([each.part for each in run.iterates], dtype=np.intp),
        dispatch_mw=np.array([plan.dispatch_mw for plan in plans]).reshape(-1, unit_count),
        cost=np.array([plan.cost for plan in plans], dtype=float),
        outcome=run.outcome,
        chosen=run.result is best,
    )
