"""Both of the paper's reformulations on one day: the data of its figures 2 and 3."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import get_args

import numpy as np

from engine.arrays import Bools, Floats, Times
from engine.evidence.trial_plan import trial_plan
from engine.progress import Progress, Report, ignore_progress
from engine.schedule.results import Trace
from engine.study.study import Method, Study

METHODS: tuple[Method, ...] = get_args(Method)


@dataclass(frozen=True, eq=False)
class MethodComparison:
    """Mappings go from a method to a value for each period."""

    time: Times
    timezone: str
    generation_cost: Mapping[Method, Floats]
    total_cost: Mapping[Method, Floats]
    secure: Mapping[Method, Bools]
    traces: tuple[tuple[Trace, ...], ...]  # each period's runs of Algorithm 1
    warnings: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        split, iterative = (float(self.total_cost[method].sum()) for method in METHODS)
        insecure = int((~(self.secure["split"] & self.secure["iterative"])).sum())
        return (
            f"The day costs {split:,.2f} by split and {iterative:,.2f} by iterative: split saves "
            f"{round(saving_percent(split, iterative), 4) + 0.0:.4f}%."
        ) + (f" Periods that are not secure by both: {insecure}." if insecure else "")


def saving_percent(split_cost: float, iterative_cost: float) -> float:
    """The paper's measure of how much cheaper its first reformulation is than its second."""
    return 100 * (iterative_cost - split_cost) / abs(iterative_cost) if iterative_cost else 0.0


def compare_methods(study: Study, *, progress: Report | None = None) -> MethodComparison:
    def report(method: str, step: Progress) -> None:
        (progress or ignore_progress)(Progress(f"{step.stage} ({method})", step.done, step.total))

    planned = {
        method: trial_plan(study, method, jobs=None, progress=partial(report, method)) for method in METHODS
    }
    return MethodComparison(
        time=study.forecast.time,
        timezone=study.timezone,
        generation_cost={
            method: np.array([each.generation_cost for each in schedule.plans])
            for method, schedule in planned.items()
        },
        total_cost={method: schedule.cost for method, schedule in planned.items()},
        secure={method: schedule.secure for method, schedule in planned.items()},
        traces=tuple(each.traces for each in planned["iterative"].plans),
        warnings=tuple(dict.fromkeys(warning for each in planned.values() for warning in each.warnings)),
    )
