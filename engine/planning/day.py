"""Plans a study: band, optimise, verify, schedule."""

from threadpoolctl import threadpool_limits

from engine.clock import now
from engine.planning.bands import estimate_for
from engine.planning.choices import ready_to_plan
from engine.planning.periods import optimise_day, solver_warnings
from engine.planning.wind_caps import proven_wind_caps
from engine.planning.work import default_jobs, planning_pool
from engine.progress import Progress, Report, ignore_progress
from engine.schedule.schedule import Schedule
from engine.study.study import Study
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
    band, report = estimate.band, progress or ignore_progress
    report(Progress("Planning periods", 0, len(study.forecast), estimate))
    with planning_pool(jobs or default_jobs(study)) as pool, threadpool_limits(1):
        planned = optimise_day(study, band, pool, report)
        plans = tuple(each.plan for each in planned)
        verdict = verify_plans(study, band, plans, pool=pool, progress=report)
        wind_caps = proven_wind_caps(study, band, planned, verdict, pool, report) if suggest_caps else ()
    warnings = (*study.warnings, *estimate.warnings, *solver_warnings(study, planned))
    return Schedule(study, estimate, plans, verdict, now(), wind_caps, warnings)
