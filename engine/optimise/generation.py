"""Constraint generation: solve a small problem, find what it breaks, add that, and repeat."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.optimise.block import Aim, Block
from engine.optimise.period import Period
from engine.optimise.policy import Policy
from engine.optimise.watchlist import Watchlist, extended
from engine.schedule.results import BindingLimit

_MOST_ROUNDS = 200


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


def generate(periods: Sequence[Period], watchlists: list[Watchlist], aim: Aim) -> tuple[Solution, Block]:
    """`watchlists` grows in place, so that what was learnt outlasts an infeasible round."""
    block = Block(periods, watchlists, aim.leeway)
    positions = range(len(periods))
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        solver = block.minimise_cost(aim.penalty)
        policies = [part.policy() for part in block.parts]
        longer = [
            extended(watchlists[at], periods[at], policies[at], block.excused_mw(at)) for at in positions
        ]
        complete = longer == watchlists
        if complete or not rounds_left:
            break
        larger = Block(periods, longer, aim.leeway)
        if larger.size == block.size:  # all that is broken is in the problem already: the solver's rounding
            complete = True
            break
        block, watchlists[:] = larger, longer
    solution = Solution(
        policies=policies,
        watchlists=list(watchlists),
        tight=[block.tight_cuts(at) for at in positions],
        binding=[() if aim.penalty else block.binding(at) for at in positions],
        intact_excess_mw=block.excess.total_mw(of_intact=True),
        outage_excess_mw=block.excess.total_mw(of_intact=False),
        solver=solver,
        complete=complete,
    )
    return solution, block
