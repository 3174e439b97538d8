"""The optimiser's entry points. Each can run in a worker, and its result depends on its arguments alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.optimise.cases import CaseLists
from engine.optimise.iterative import iterate
from engine.optimise.least_violation import best_possible, cheapest_secure
from engine.optimise.mending import mended
from engine.optimise.outcome import balanced_policy, period_plan
from engine.optimise.period import Period, Step, make_period, periods_of
from engine.optimise.solvers import InfeasibleError, NoAnswerError
from engine.optimise.watchlist import GENERATION_TOLERANCE_MW, Watchlist
from engine.progress import Progress, Report, ignore_progress
from engine.schedule.results import PeriodPlan
from engine.study.study import Study
from engine.wind.band import Band

_FAILED = "No solver gave a reliable answer, so this is only a balanced dispatch. Try another solver."
_UNPROVEN = "The search for the least violation was cut short, so a plan with less may exist."


@dataclass(frozen=True, eq=False)
class Planned:
    plan: PeriodPlan
    watchlist: Watchlist  # a head start for a problem like it
    solver: str


def plan_apart(
    study: Study, band: Band, indices: Sequence[int], progress: Report = ignore_progress
) -> list[Planned]:
    """Each period by itself, starting from the limits that were tight in the one before."""
    found: list[Planned] = []
    for period in periods_of(study, band, indices):
        found += _plan_block([period], [found[-1].watchlist if found else Watchlist()])
        progress(Progress("Planning periods", len(found), len(indices), found[-1].plan))
    return found


def plan_together(
    study: Study, band: Band, indices: Sequence[int], watchlists: list[Watchlist]
) -> list[Planned]:
    """Neighbouring periods as a whole, with the ramps between them."""
    return _plan_block(list(periods_of(study, band, indices)), list(watchlists))


class SecurityTest:
    """Says whether one period has a secure plan, for studies that differ only in the wind."""

    def __init__(self, study: Study, index: int, watchlist: Watchlist) -> None:
        self._index, self._case_lists = index, CaseLists(study)
        self.watchlists = [watchlist]

    def passes(self, study: Study, band: Band) -> bool:
        period = make_period(study, band, self._index, self._case_lists)
        try:
            solution = cheapest_secure([period], self.watchlists)
            if study.method == "iterative":
                solution = iterate([period], solution)[0]
        except (InfeasibleError, NoAnswerError):
            return False
        unbalanced_mw = abs(period.supply_mw - period.conditions.net_demand_mw)
        excess_mw = max(unbalanced_mw, solution.intact_excess_mw, solution.outage_excess_mw)
        return excess_mw <= GENERATION_TOLERANCE_MW


def _plan_block(periods: list[Period], watchlists: list[Watchlist]) -> list[Planned]:
    study = periods[0].study
    try:
        solution = best_possible(periods, watchlists)
        if study.method == "iterative":
            solution, plans = iterate(periods, solution)
        else:
            policies = solution.policies if solution.complete else map(mended, periods, solution.policies)
            plans = list(map(period_plan, periods, policies))
    except NoAnswerError:
        periods = [replace(period, step=Step(study.method)) for period in periods]
        plans = [
            replace(period_plan(each, balanced_policy(each)), failed=True, note=_FAILED) for each in periods
        ]
        return [Planned(plan, Watchlist(), study.solver) for plan in plans]
    note = "" if solution.complete else _UNPROVEN
    return [
        Planned(replace(plan, binding=binding, note=note), tight, solution.solver)
        for plan, binding, tight in zip(plans, solution.binding, solution.tight, strict=True)
    ]
