"""The few limits that are written into the problem, and how more are chosen."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from engine.optimise.cases import Cases
from engine.optimise.overloads import Overloads, find_overloads
from engine.optimise.period import Period
from engine.optimise.policy import Policy
from engine.schedule import rule

GENERATION_TOLERANCE_MW = 1e-3
_NEW_OWN_CASES = 4  # each brings a variable for every unit, and mending one often mends the rest
_NEW_CUTS = 60  # in a round, or as many as there are already
_WORTH_DROPPING = 20
# A family of cases is those with the same row of vectors. These two are families besides:
_PRO_RATA = -1  # cases that lose a unit, and have no vectors of their own in the problem yet
_INTACT = -2


class Cut(NamedTuple):
    """A flow limit at one wind. The slopes pick that wind, in this period's band or a neighbour's."""

    case: str
    branch: int
    sign: int
    below: float
    above: float


@dataclass(frozen=True)
class Watchlist:
    """A case that loses a unit has vectors of its own in the problem only while it has a cut."""

    cuts: tuple[Cut, ...] = ()
    short_cases: tuple[str, ...] = ()  # that lose no unit, yet lack reserve
    dropped: frozenset[tuple[str, int]] = frozenset()  # case and branch; one that comes back stays


def extended(
    watchlist: Watchlist, period: Period, policy: Policy, excused_mw: Mapping[tuple[int, int], float] | None
) -> Watchlist:
    """With the worst of what a plan breaks. `excused_mw` is by case and branch; None if nothing may."""
    short_cases = () if excused_mw is None else _new_short_cases(watchlist, period, policy)
    cuts = _new_cuts(watchlist, period, policy, excused_mw or {})
    return replace(watchlist, cuts=watchlist.cuts + cuts, short_cases=watchlist.short_cases + short_cases)


def thinned(watchlist: Watchlist, idle: set[Cut]) -> Watchlist:
    """Most early cuts never bind, and a solve takes time in proportion to them."""
    gone = {cut for cut in idle if (cut.case, cut.branch) not in watchlist.dropped}
    if len(gone) < _WORTH_DROPPING:
        return watchlist
    return replace(
        watchlist,
        cuts=tuple(cut for cut in watchlist.cuts if cut not in gone),
        dropped=watchlist.dropped | {(cut.case, cut.branch) for cut in gone},
    )


def _new_cuts(
    watchlist: Watchlist, period: Period, policy: Policy, excused_mw: Mapping[tuple[int, int], float]
) -> tuple[Cut, ...]:
    found = find_overloads(period, policy, GENERATION_TOLERANCE_MW)
    if excused_mw:
        pairs = zip(found.case.tolist(), found.branch.tolist(), strict=True)
        allowed_mw = np.array([excused_mw.get(pair, 0.0) for pair in pairs])
        found = found.take(found.excess_mw > allowed_mw + GENERATION_TOLERANCE_MW)
    found = found.take(np.argsort(-found.excess_mw, kind="stable"))
    broken = Counter(branch for (_, branch), mw in excused_mw.items() if mw > GENERATION_TOLERANCE_MW)
    cuts = _representatives(found, watchlist, period.cases, broken)
    return tuple(islice(cuts, max(_NEW_CUTS, len(watchlist.cuts))))


def _representatives(
    found: Overloads, watchlist: Watchlist, cases: Cases, broken: Counter[int]
) -> Iterator[Cut]:
    """One case stands for the others of its family that overload a branch.

    That fails once the branch is let break its limit (`broken` counts in how many cases), or is mended by
    one case's own vectors after another, so its quota grows.
    """
    own = np.zeros(len(cases), dtype=bool)
    own[[cases.index_of[cut.case] for cut in watchlist.cuts if cut.case in cases.index_of]] = True
    own &= cases.vector_row > 0
    rows = cases.vector_row[found.case]
    unmodelled = (rows > 0) & ~own[found.case]
    families = np.where(unmodelled, _PRO_RATA, np.where(found.case == 0, _INTACT, rows))
    own_names = {cases.names[case] for case in np.flatnonzero(own)}
    mended = Counter(branch for name, branch in {cut[:2] for cut in watchlist.cuts} if name in own_names)
    taken: Counter[tuple[int, int, int]] = Counter()
    newcomers: set[int] = set()
    most_newcomers = max(_NEW_OWN_CASES, int(own.sum()))
    columns = (families, found.case, found.branch, found.sign, found.below, found.above)
    for family, case, branch, sign, below, above in zip(*(each.tolist() for each in columns), strict=True):
        if case not in newcomers:
            quota = 1 + 2 * broken[branch] + (family == _PRO_RATA) * max(mended[branch] - 3, 0)
            if taken[family, branch, sign] >= quota:
                continue
            if family == _PRO_RATA:
                if len(newcomers) >= most_newcomers:
                    continue
                newcomers.add(case)
        taken[family, branch, sign] += 1
        yield Cut(cases.names[case], branch, sign, below, above)


def _new_short_cases(watchlist: Watchlist, period: Period, policy: Policy) -> tuple[str, ...]:
    least_mw, most_mw = period.least_surplus_mw, period.most_surplus_mw
    wider = np.maximum(least_mw[0] - least_mw, most_mw - most_mw[0]) > GENERATION_TOLERANCE_MW
    common = np.flatnonzero(wider & (period.cases.vector_row == 0) & (not period.intact_only))
    up, down, replacement_mw = policy.vectors[:, 0]
    moves_mw = rule.moves_mw(up, down, replacement_mw, np.array([least_mw[common], most_mw[common]]))
    beyond_mw = np.maximum(np.maximum(moves_mw - policy.reserve_mw[0], -moves_mw - policy.reserve_mw[1]), 0)
    missing_mw = beyond_mw.max(axis=0).sum(axis=-1)
    worst_first = np.argsort(-missing_mw, kind="stable")
    known = set(watchlist.short_cases)
    names = (
        period.cases.names[common[row]] for row in worst_first if missing_mw[row] > GENERATION_TOLERANCE_MW
    )
    return tuple(name for name in names if name not in known)[: 4 + 2 * len(known)]
