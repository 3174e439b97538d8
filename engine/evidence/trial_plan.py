"""A plan that is only compared with others."""

from engine.progress import Report
from engine.schedule.schedule import Schedule
from engine.study.study import Study


def trial_plan(
    study: Study, method: str | None = None, *, jobs: int | None = 1, progress: Report | None = None
) -> Schedule:
    """As `plan`, without the search for wind caps that would mend an insecure period."""
    # The window imports this package for its result types, and starts sooner without the planner.
    from engine.planning.bands import estimate_for
    from engine.planning.choices import ready_to_plan
    from engine.planning.day import plan_for_band

    study = ready_to_plan(study, method)
    return plan_for_band(study, estimate_for(study), jobs=jobs, progress=progress, suggest_caps=False)
