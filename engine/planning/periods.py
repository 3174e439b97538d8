"""Shares a day's periods among the workers, and joins those whose ramps bind."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from engine.planning.work import RUN_LENGTH, run_entry
from engine.pool import Pool
from engine.progress import Progress, Report
from engine.study.conditions import day_conditions
from engine.study.ramps import has_ramps, ramp_room
from engine.study.study import Study
from engine.wind.band import Band

if TYPE_CHECKING:
    from engine.optimise.entry import Planned

_RAMP_PLAY_MW = 1e-3


def optimise_day(study: Study, band: Band, pool: Pool, report: Report) -> list["Planned"]:
    study, count = replace(study, history=None), len(study.forecast)
    runs = [range(start, min(start + RUN_LENGTH, count)) for start in range(0, count, RUN_LENGTH)]
    done = 0

    def one_more(step: Progress) -> None:
        nonlocal done
        done += 1
        report(replace(step, done=done, total=count))

    finished = dict(pool.map(run_entry, [("plan_apart", study, band, run) for run in runs], one_more))
    planned: list[Planned] = [each for run in range(len(runs)) for each in finished[run]]
    return _with_ramps(study, band, planned, pool, report) if has_ramps(study) else planned


def solver_warnings(study: Study, planned: Sequence["Planned"]) -> list[str]:
    stand_ins = Counter(each.solver for each in planned if each.solver != study.solver)
    return [
        f"{study.solver} gave no reliable answer in {count} of {len(planned)} periods, so {name} solved them."
        for name, count in stand_ins.items()
    ]


def _with_ramps(
    study: Study, band: Band, planned: list["Planned"], pool: Pool, report: Report
) -> list["Planned"]:
    """Blocks that are optimal apart and keep the ramps between them are optimal for the whole day."""
    conditions, count = day_conditions(study), len(planned)
    rooms = {later: ramp_room(study, conditions[later - 1], conditions[later]) for later in range(1, count)}
    starts = set(rooms)

    def too_fast(later: int) -> bool:
        before_mw, after_mw = (planned[period].plan.dispatch_mw for period in (later - 1, later))
        return bool(rooms[later].excess_mw(before_mw, after_mw).max() > _RAMP_PLAY_MW)

    while joined := set(filter(too_fast, starts)):
        starts -= joined
        spans = [range(*ends) for ends in pairwise([0, *sorted(starts), count])]
        blocks = [block for block in spans if joined.intersection(block)]
        done, total = 0, sum(map(len, blocks))
        report(Progress("Keeping to ramp limits", done, total))
        calls = [
            ("plan_together", study, band, each, [planned[at].watchlist for at in each]) for each in blocks
        ]
        for _, results in pool.map(run_entry, calls):
            for result in results:
                planned[result.plan.period], done = result, done + 1
                report(Progress("Keeping to ramp limits", done, total, result.plan))
    return planned
