"""What can still be done once the search for the least violation has been cut short.

With the dispatch fixed, an outage that loses a unit is a small problem of its own.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.optimise.excess import Leeway
from engine.optimise.generation import generate
from engine.optimise.least_violation import PENALTIES, excusing_overloads
from engine.optimise.overloads import find_overloads
from engine.optimise.period import Period, Step
from engine.optimise.policy import Policy
from engine.optimise.solvers import InfeasibleError, NoAnswerError
from engine.optimise.watchlist import Watchlist
from engine.schedule.results import TOLERANCE_MW

_MOST_WORK = 3e7  # of the outages' last rounds: a minute or two in all


def mended(period: Period, policy: Policy) -> Policy:
    """With the best vectors for its dispatch, in the outages that have their own and overload most."""
    period = excusing_overloads(period, policy)
    cases, overloads = period.cases, find_overloads(period, policy, TOLERANCE_MW)
    excess_mw = np.bincount(overloads.case, overloads.excess_mw, len(cases)) * (cases.vector_row > 0)
    vectors, work_left = policy.vectors.copy(), _MOST_WORK
    for case in np.argsort(-excess_mw, kind="stable")[: np.count_nonzero(excess_mw)].tolist():
        alone = replace(_alone(period, case), step=Step("split", policy.dispatch_mw, pinned=True))
        with suppress(InfeasibleError, NoAnswerError):
            best, block = generate([alone], [Watchlist()], Leeway(outages_mw=np.inf), PENALTIES[0])
            work_left -= block.work
            if best.complete:
                vectors[:, cases.vector_row[case]] = best.policies[0].vectors[:, 1]
        if work_left <= 0:
            break
    return replace(policy, vectors=vectors)


def _alone(period: Period, case: int) -> Period:
    """The intact grid stays as row 0, but without its flow limits, which no outage's vectors can mend."""
    unlimited_mw = np.full_like(period.outage_limit_mw, np.inf)
    conditions = replace(period.conditions, normal_limit_mw=unlimited_mw)
    return replace(period.take(np.array([0, case])), conditions=conditions)
