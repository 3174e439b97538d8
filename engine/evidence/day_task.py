"""One past day planned in one way: the piece of a backtest that goes to a worker."""

import threading
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.errors import RunError
from engine.evidence.past_days import PastDay
from engine.evidence.scores import Score, play_day
from engine.evidence.trial_plan import trial_plan
from engine.study.study import Method, Study
from engine.version import VERSION
from engine.wind.band import Band, BandKind, Risk

# A cluster's worker may run several threads, and cvxpy is not safe in more than one.
_SOLVING = threading.Lock()


@dataclass(frozen=True)
class Approach:
    method: Method | Literal["usual"]
    band: BandKind | None = None
    wind_share: float = 0.0  # of the forecast, that usual practice holds reserve for

    @property
    def label(self) -> str:
        if self.method == "usual":
            return f"usual practice, {100 * self.wind_share:g}%"
        return f"{self.method}, {self.band}"


@dataclass(frozen=True, eq=False)
class DayTask:
    """All that the day's score depends on, and nothing else."""

    approach: Approach
    study: Study
    day: PastDay
    version: str


def day_task(study: Study, approach: Approach, day: PastDay, band: Band | None) -> DayTask:
    """The band goes in as a given one, so that the history need not travel."""
    # Starting outputs belong to the study's own day.
    offers = replace(study.offers, initial_mw=np.full_like(study.offers.initial_mw, np.nan))
    for_the_day = Study(
        name="",
        network=study.network,
        farms=study.farms,
        forecast=replace(day.forecast, given_band=band),
        offers=offers,
        availability=study.availability,
        timezone=study.timezone,
        risk=Risk("given", load_error=study.risk.load_error),
        security=study.security,
        solver=study.solver,
    )
    return DayTask(approach, for_the_day, day, VERSION)


def run_task(task: DayTask) -> Score:
    from engine.evidence.usual_practice import plan_as_usual  # loads the verifier, which the window need not

    if task.version != VERSION:
        raise RunError(f"A worker has Reserve Desk {VERSION}, not {task.version}. Install the same on all.")
    approach = task.approach
    with _SOLVING:
        if approach.method == "usual":
            schedule = plan_as_usual(task.study, approach.wind_share)
        else:
            schedule = trial_plan(task.study, approach.method)
    return play_day(schedule, task.day)
