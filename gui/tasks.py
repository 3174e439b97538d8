"""What the window's jobs run. The engine is imported inside each, so the window never waits for it."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from engine.errors import InputError
from engine.progress import Report

if TYPE_CHECKING:
    from engine.schedule.schedule import Schedule
    from engine.study.study import Study


@dataclass(frozen=True)
class Filed:
    """A schedule and where it is on disk."""

    schedule: "Schedule"
    path: Path | None
    save_error: Exception | None = None  # why it has no path


def plan_day(study: "Study", path: Path, progress: Report) -> Filed:
    from engine.planning.day import plan

    return _keep(plan(study, progress=progress), path)


def replan_day(schedule: "Schedule", period: int, outage: str, path: Path, progress: Report) -> Filed:
    from engine.planning.replan import replan_after_trip

    return _keep(replan_after_trip(schedule, period, outage, progress=progress), path)


def open_schedule(path: Path) -> Filed:
    from engine.formats.schedule_file import load_schedule

    return warm_up(Filed(load_schedule(path), path))


def warm_up(filed: Filed) -> Filed:
    """Factorise the network now, so that the operator's first lookup is as quick as the rest."""
    filed.schedule.lookup(0)
    return filed


def export(schedule: "Schedule", path: Path) -> Path:
    from engine.formats.export import export_schedule

    export_schedule(schedule, path)
    return path


def _keep(schedule: "Schedule", path: Path) -> Filed:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        schedule.save(path)
    except (OSError, InputError) as error:  # a full disk must not cost the operator the plan
        return Filed(schedule, None, error)
    return Filed(schedule, path)
