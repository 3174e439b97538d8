"""Plans a study: band, optimise, verify, schedule."""

from collections import Counter
from dataclasses import replace
from importlib.util import find_spec
from numbers import Integral
from typing import Any, get_args

from threadpoolctl import threadpool_limits

from engine.clock import now
from engine.errors import InputError, Problem, RunError
from engine.limits import MAX_BUSES_PLANNED
from engine.planning.bands import estimate_for
from engine.planning.periods import optimise_day
from engine.planning.wind_caps import proven_wind_caps
from engine.planning.work import default_jobs, planning_pool
from engine.pool import Pool
from engine.progress import Progress, Report, ignore_progress
from engine.schedule.schedule import Schedule
from engine.study.study import Method, SolverName, Study
from engine.verify.verifier import verify_plans
from engine.wind.band import BandEstimate


def plan(
    study: Study,
    method: str | None = None,
    solver: str | None = None,
    *,
    jobs: int | None = None,
    progress: Report | None = None,
) -> Schedule:
    """The cheapest secure dispatch and reserves; a period that has none gets its least violation.

    `method` and `solver` take the place of the study's. `jobs` is the most processes to use.
    """
    study = ready_to_plan(study, method, solver, jobs)
    return plan_for_band(study, estimate_for(study), jobs=jobs, progress=progress)


def plan_for_band(
    study: Study,
    estimate: BandEstimate,
    *,
    jobs: int | None = None,
    progress: Report | None = None,
    suggest_caps: bool = True,
) -> Schedule:
    with planning_pool(jobs or default_jobs(study)) as pool:
        return plan_in_pool(study, estimate, pool, progress or ignore_progress, suggest_caps)


def plan_in_pool(
    study: Study, estimate: BandEstimate, pool: Pool, report: Report, suggest_caps: bool = True
) -> Schedule:
    band = estimate.band
    report(Progress("Planning periods", 0, len(study.forecast), estimate))
    with threadpool_limits(1):
        planned = optimise_day(study, band, pool, report)
        plans = tuple(each.plan for each in planned)
        verdict = verify_plans(study, band, plans, pool=pool, progress=report)
        wind_caps = proven_wind_caps(study, band, planned, verdict, pool, report) if suggest_caps else ()
    stand_ins = Counter(each.solver for each in planned if each.solver != study.solver)
    notes = [
        f"{study.solver} gave no reliable answer in {count} of {len(plans)} periods, so {name} solved them."
        for name, count in stand_ins.items()
    ]
    return Schedule(
        study, estimate, plans, verdict, now(), wind_caps, (*study.warnings, *estimate.warnings, *notes)
    )


def ready_to_plan(
    study: Study, method: str | None = None, solver: str | None = None, jobs: int | None = None
) -> Study:
    """The study with these choices, or the reasons why it cannot be planned."""
    if not isinstance(study, Study):
        raise InputError(Problem(f"plan takes a study, not {study!r}. Read the file with load_study first"))
    chosen: dict[str, Any] = {"method": method or study.method, "solver": solver or study.solver}
    chosen = {key: str(value).lower() for key, value in chosen.items()}
    problems = [
        Problem(f"there is no {key} {chosen[key]!r}. Choose {' or '.join(get_args(known))}")
        for key, known in (("method", Method), ("solver", SolverName))
        if chosen[key] not in get_args(known)
    ]
    if jobs is not None and not (isinstance(jobs, Integral) and jobs >= 1):
        problems.append(Problem(f"jobs must be a whole number from 1, not {jobs!r}"))
    if not len(study.forecast):
        problems.append(
            Problem("there is no forecast to plan. Name one", study.path or None, field="forecast")
        )
    if len(study.network.buses) > MAX_BUSES_PLANNED:
        message = (
            f"{len(study.network.buses):,} buses are more than the {MAX_BUSES_PLANNED:,} that can be planned"
        )
        problems.append(Problem(f"{message}. Use a reduced network", study.path or None, field="network"))
    if problems:
        raise InputError(problems)
    if find_spec(chosen["solver"]) is None:
        name = chosen["solver"]
        limits = " (it has wheels up to Python 3.12, and is left out of the installer)" * (name == "ecos")
        raise RunError(
            f"The solver {name} is not installed. Choose another, or run `pip install {name}`{limits}."
        )
    return replace(study, **chosen)
