"""Plan past days from what was known the day before, and play the wind that came."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError, Problem
from engine.evidence.cluster import map_on_cluster
from engine.evidence.day_task import Approach, DayTask, day_task, run_task
from engine.evidence.kept_scores import keep_score, kept_score
from engine.evidence.methods import METHODS, saving_percent
from engine.evidence.past_bands import fitted_risk, past_bands
from engine.evidence.past_days import past_days
from engine.evidence.scores import Score, combined
from engine.pool import Pool, core_count
from engine.progress import Progress, Report, ignore_progress
from engine.study.study import Method, Study
from engine.wind.band import Band, BandKind

USUAL_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Backtest:
    days: tuple[date, ...]
    epsilon: float
    scores: Mapping[Approach, tuple[Score, ...]]  # by day; usual practice comes last
    resumed: int = 0  # how many scores an earlier run had finished
    warnings: tuple[str, ...] = ()

    @property
    def approaches(self) -> tuple[Approach, ...]:
        return tuple(self.scores)

    def by_day(self, approach: Approach) -> tuple[Score, ...]:
        return self.scores[approach]

    def total(self, approach: Approach) -> Score:
        return combined(self.scores[approach])

    def cost_difference_percent(self, band: BandKind | None = None) -> Floats | None:
        """By day, how much cheaper `split` was than `iterative`, if both were run."""
        both = [self.scores.get(Approach(method, band or self.approaches[0].band), ()) for method in METHODS]
        if not all(both):
            return None
        return np.array([saving_percent(one.cost, other.cost) for one, other in zip(*both, strict=True)])

    @property
    def summary(self) -> str:
        first = self.approaches[0]
        ours, usual = self.total(first), self.total(self.approaches[-1])
        insecure = f", was insecure in {ours.insecure_periods:,} periods," if ours.insecure_periods else ""
        return (
            f"The {first.band} band missed {ours.periods_outside_band:,} of {ours.periods:,} periods: "
            f"{ours.miss_rate:.2%}, beside ε = {100 * self.epsilon:g}%. Planning by {first.method} cost "
            f"{ours.cost:,.2f}{insecure} and left {ours.exposed_periods:,} exposed. Usual practice cost "
            f"{usual.cost:,.2f} and left {usual.exposed_periods:,}. An exposed period would not have "
            "survived every outage at the actual wind. The promise is for each period, not for the day."
        )


def backtest(
    study: Study,
    first: date,
    last: date,
    *,
    methods: Sequence[Method] | None = None,
    bands: Sequence[BandKind] | None = None,
    epsilon: float | None = None,
    usual_share: float = USUAL_SHARE,
    jobs: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: Report | None = None,
) -> Backtest:
    """Each method with each band, and usual practice. Days finished earlier are reused unless `fresh`."""
    report, methods = progress or ignore_progress, list(dict.fromkeys(methods or [study.method]))
    _check(methods, usual_share, jobs)
    risks = list(
        dict.fromkeys(fitted_risk(study, band, epsilon) for band in bands or [fitted_risk(study).band])
    )
    days, warnings = past_days(study, first, last, need_load=True)
    fitted: dict[Approach, Mapping[date, Band]] = {}
    for risk in risks:
        found, doubts = past_bands(study, days, risk, report)
        fitted |= {Approach(method, risk.band): found for method in methods}
        days, warnings = [day for day in days if day.day in found], warnings + doubts
    fitted[Approach("usual", wind_share=usual_share)] = {}

    tasks = [
        day_task(study, approach, day, found.get(day.day))
        for day in days
        for approach, found in fitted.items()
    ]
    scores = {task: score for task in tasks if not fresh and (score := kept_score(task))}
    resumed = len(scores)
    report(Progress("Planning days", resumed, len(tasks)))
    for task, score in _run([task for task in tasks if task not in scores], jobs, scheduler):
        scores[task] = score
        try:
            keep_score(task, score)
        except OSError as error:
            warnings.append(
                f"Finished days cannot be kept ({error.strerror}), so this run could not be resumed."
            )
        report(Progress("Planning days", len(scores), len(tasks)))
    return Backtest(
        days=tuple(day.day for day in days),
        epsilon=risks[0].epsilon,
        scores={each: tuple(scores[task] for task in tasks if task.approach == each) for each in fitted},
        resumed=resumed,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _run(tasks: list[DayTask], jobs: int | None, scheduler: str | None) -> Iterator[tuple[DayTask, Score]]:
    calls = [(task,) for task in tasks]
    with Pool(jobs or core_count()) as pool:
        finished = (
            pool.map(run_task, calls) if scheduler is None else map_on_cluster(scheduler, run_task, calls)
        )
        yield from ((tasks[index], score) for index, score in finished)


def _check(methods: Sequence[str], usual_share: float, jobs: int | None) -> None:
    problems = [
        Problem(f"there is no method {method!r}. Choose split or iterative", field="method")
        for method in methods
        if method not in METHODS
    ]
    if not 0 <= usual_share <= 1:
        message = f"give a share of the forecast from 0 to 1, as in 0.2 for 20%, not {usual_share:g}"
        problems.append(Problem(message, field="usual-share"))
    if jobs is not None and jobs < 1:
        problems.append(Problem(f"give 1 or more processes, not {jobs}", field="jobs"))
    if problems:
        raise InputError(problems)
