"""The only judge of whether a plan is secure. It shares no flow code with the optimiser or the lookup."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from engine.pool import Pool
from engine.progress import Progress, Report, ignore_progress
from engine.schedule.results import PeriodPlan, Verdict, Violation
from engine.study.conditions import Conditions, period_conditions
from engine.study.elements import INTACT, studied_outages
from engine.study.study import Study
from engine.verify.batch import Batch
from engine.verify.cases import check_cases
from engine.verify.dispatch import check_dispatch
from engine.wind.band import Band

_MOST_PERIODS = 48  # in a batch
_FEWEST_CASES, _MOST_CASES = 30, 400  # in a call
_CALLS_TO_SHARE = 8  # among the processes, if there are cases enough


def verify_plans(
    study: Study,
    band: Band,
    plans: Sequence[PeriodPlan],
    *,
    pool: Pool | None = None,
    progress: Report = ignore_progress,
) -> Verdict:
    """The verdict's arrays have a row for each of `plans`, which are in order but need not be a whole day."""
    study = replace(study, history=None)  # workers need not be sent it
    conditions = [period_conditions(study, plan.period) for plan in plans]
    studied = [[INTACT, *studied_outages(study, each)] for each in conditions]
    names = tuple(dict.fromkeys(name for each in studied for name in each))
    column = {name: index for index, name in enumerate(names)}
    is_studied = np.zeros((len(plans), len(names)), dtype=bool)
    for row, each in enumerate(studied):
        is_studied[row, [column[name] for name in each]] = True

    places, calls = [], []
    for rows in _same_grids(conditions):
        batch = Batch(study, band, [plans[row] for row in rows], [conditions[row] for row in rows])
        wanted = np.flatnonzero(is_studied[rows].any(axis=0))
        for columns in np.array_split(wanted, _call_count(len(wanted))):
            places.append((rows, columns))
            calls.append((batch, [names[index] for index in columns]))

    loading, branch = np.zeros(is_studied.shape), np.zeros(is_studied.shape, dtype=np.intp)
    violations = list(check_dispatch(study, plans, conditions))
    row_of = {plan.period: row for row, plan in enumerate(plans)}
    done, total = 0, sum(len(columns) for _, columns in places)
    progress(Progress("Verifying cases", done, total))
    for call, reports in (pool or Pool(1)).map(check_cases, calls):
        rows, columns = places[call]
        for index, found in zip(columns, reports, strict=True):
            loading[rows, index], branch[rows, index] = found.worst_loading, found.worst_branch
            violations += [each for each in found.violations if is_studied[row_of[each.period], index]]
        done += len(columns)
        progress(Progress("Verifying cases", done, total))

    listed = _listed_once(violations)
    insecure = {each.period for each in listed}
    secure = np.array([not plan.failed and plan.period not in insecure for plan in plans], dtype=bool)
    return Verdict(
        secure, listed, names, np.where(is_studied, loading, np.nan), np.where(is_studied, branch, -1)
    )


def _same_grids(conditions: Sequence[Conditions]) -> list[list[int]]:
    alike = defaultdict(list)
    for row, each in enumerate(conditions):
        alike[each.bus_on.tobytes(), each.branch_on.tobytes(), each.load_share.tobytes()].append(row)
    return [
        rows[start : start + _MOST_PERIODS]
        for rows in alike.values()
        for start in range(0, len(rows), _MOST_PERIODS)
    ]


def _call_count(case_count: int) -> int:
    return max(1 + case_count // _MOST_CASES, min(1 + case_count // _FEWEST_CASES, _CALLS_TO_SHARE))


def _listed_once(violations: Iterable[Violation]) -> tuple[Violation, ...]:
    """By period, worst first. What breaks with nothing tripped is not listed again for each outage."""
    ordered = sorted(
        violations, key=lambda each: (each.period, -each.excess_mw, each.outage or "", each.element)
    )
    in_intact = {(each.period, each.element) for each in ordered if each.outage is None}
    worst: dict[tuple[int, str | None, str, str | None], Violation] = {}
    for each in ordered:
        if each.outage is None or (each.period, each.element) not in in_intact:
            worst.setdefault((each.period, each.outage, each.element, each.unit), each)
    return tuple(worst.values())
