"""The cheapest secure plan or, if there is none, the cheapest of those that break their limits least."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.optimise.excess import Leeway
from engine.optimise.generation import Solution, generate
from engine.optimise.overloads import find_overloads
from engine.optimise.period import Period
from engine.optimise.policy import Policy
from engine.optimise.solvers import InfeasibleError, NoAnswerError
from engine.optimise.watchlist import Watchlist
from engine.schedule.results import TOLERANCE_MW

PENALTIES = (3e2, 1e4, 3e5)  # in typical prices
_PLAY_MW = 1e-3


def cheapest_secure(periods: Sequence[Period], watchlists: list[Watchlist]) -> Solution:
    """Raises `InfeasibleError` if there is none."""
    return generate(periods, watchlists, Leeway())[0]


def best_possible(periods: Sequence[Period], watchlists: list[Watchlist]) -> Solution:
    """Balance is met as far as it can be by `Period.supply_mw`; then the intact grid counts, then outages."""
    with suppress(InfeasibleError):
        return cheapest_secure(periods, watchlists)
    with suppress(InfeasibleError):
        return _least(periods, watchlists, Leeway(outages_mw=np.inf))
    intact = _least(
        [replace(each, intact_only=True) for each in periods], watchlists, Leeway(intact_mw=np.inf)
    )
    excused = list(map(excusing_overloads, periods, intact.policies))
    try:
        return _least(excused, watchlists, Leeway(intact.intact_excess_mw + _PLAY_MW, np.inf))
    except NoAnswerError:
        return replace(intact, complete=False)


def _least(periods: Sequence[Period], watchlists: list[Watchlist], leeway: Leeway) -> Solution:
    """A penalty is high enough once neither ignoring the cost nor a far higher one lessens the excess."""
    best, block = generate(periods, watchlists, leeway, PENALTIES[0])
    for penalty in PENALTIES[1:]:
        floor_mw = block.violation_mw * (1 - 1e-6) - _PLAY_MW
        if not best.complete or floor_mw <= 0:
            return best
        with suppress(InfeasibleError, NoAnswerError):
            if block.minimise_violation() >= floor_mw:
                return best
        try:
            stricter, block = generate(periods, watchlists, leeway, penalty)
        except (InfeasibleError, NoAnswerError):
            return replace(best, complete=False)
        if block.violation_mw >= floor_mw:  # even if cut short: more limits could only add to it
            return best
        if not stricter.complete:
            return replace(best, complete=False)
        best = stricter
    return best


def excusing_overloads(period: Period, policy: Policy) -> Period:
    """A branch that is overloaded with nothing tripped counts once, not again in every outage."""
    limit_mw = period.outage_limit_mw.copy()
    limit_mw[find_overloads(replace(period, intact_only=True), policy, TOLERANCE_MW).branch] = np.inf
    return replace(period, outage_limit_mw=limit_mw)
