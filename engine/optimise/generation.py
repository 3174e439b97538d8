"""Constraint generation: solve a small problem, find what it breaks, add that, and repeat."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

from engine.optimise.block import Block
from engine.optimise.excess import Leeway
from engine.optimise.period import Period
from engine.optimise.policy import Policy
from engine.optimise.watchlist import Watchlist, extended, thinned
from engine.schedule.results import BindingLimit

_MOST_ROUNDS = 200
# A grid that is far from secure needs vectors of its own for nearly every unit, and the search for its
# least violation could take hours. This is about a minute a period, counted alike on any machine.
_MOST_WORK = 6e7


@dataclass(frozen=True, eq=False)
class Solution:
    """Each list has an entry for each period of the block."""

    policies: list[Policy]
    watchlists: list[Watchlist]
    tight: list[Watchlist]  # the part worth trying first in a neighbouring period
    binding: list[tuple[BindingLimit, ...]]
    intact_excess_mw: float
    outage_excess_mw: float
    solver: str
    complete: bool  # nothing is broken beyond the excess


def generate(
    periods: Sequence[Period], watchlists: list[Watchlist], leeway: Leeway, penalty: float = 0.0
) -> tuple[Solution, Block]:
    """Minimise the cost plus `penalty`, in typical prices, for each MW of the excess that is unbounded.

    `watchlists` grows in place, so that what was learnt outlasts an infeasible round.
    """
    block = Block(periods, watchlists, leeway)
    positions = range(len(periods))
    work_left = sum(_MOST_WORK + 2 * int(each.able[0].sum()) ** 3 for each in periods) if penalty else inf
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        solver = block.minimise_cost(penalty)
        work_left -= block.work
        policies = [part.policy() for part in block.parts]
        excused_mw = [block.excused_mw(at) for at in positions]
        longer = list(map(extended, watchlists, periods, policies, excused_mw))
        complete = longer == watchlists
        if complete or not rounds_left:
            break
        kept = [thinned(each, block.idle_cuts(at)) for at, each in enumerate(longer)]
        larger = Block(periods, kept, leeway)
        # All that is broken may be in the problem already: the solver's rounding.
        if kept == longer and larger.size == block.size:
            complete = True
            break
        if larger.work > work_left:
            # The intact grid counts before any outage, so its limits are kept whatever the work.
            intact = [replace(each, intact_only=True) for each in periods]
            kept = list(map(extended, watchlists, intact, policies, excused_mw))
            larger = Block(periods, kept, leeway)
            if larger.size == block.size:
                break
        block, watchlists[:] = larger, kept
    solution = Solution(
        policies=policies,
        watchlists=list(watchlists),
        tight=[block.tight_cuts(at) for at in positions],
        binding=[() if penalty else block.binding(at) for at in positions],
        intact_excess_mw=block.excess.total_mw(of_intact=True),
        outage_excess_mw=block.excess.total_mw(of_intact=False),
        solver=solver,
        complete=complete,
    )
    return solution, block
