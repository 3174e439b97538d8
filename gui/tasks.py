"""What the window's jobs run. Planning and exporting are imported in the worker, never by the window."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from engine.errors import InputError
from engine.formats.files import read_bytes, replace_file
from engine.progress import Report
from engine.schedule.schedule import Schedule
from engine.study.study import Study
from gui.labels import label


@dataclass(frozen=True)
class Filed:
    """A schedule and its copy in the archive."""

    schedule: Schedule
    path: Path | None = None
    save_error: Exception | None = None  # why it has no copy


def plan_day(study: Study, keep_as: Path, progress: Report) -> Filed:
    from engine.planning.day import plan

    schedule = plan(study, progress=progress)
    return _keep(schedule, keep_as, schedule.save)


def replan_day(earlier: Schedule, period: int, outage: str, keep_as: Path, progress: Report) -> Filed:
    from engine.planning.replan import replan_after_trip

    schedule = replan_after_trip(earlier, period, outage, progress=progress)
    return _keep(schedule, keep_as, schedule.save)


def open_schedule(path: Path, keep_as: Path) -> Filed:
    """The copy is what comes back after a restart, by when the original's drive may have gone."""
    from engine.formats.schedule_file import load_schedule

    schedule = load_schedule(path)
    already_kept = path.parent == keep_as.parent
    return warm_up(Filed(schedule, path) if already_kept else _keep(schedule, keep_as, partial(_copy, path)))


def warm_up(filed: Filed) -> Filed:
    """Factorise and label the network now, so that the operator's first lookup is as quick as the rest."""
    filed.schedule.lookup(0)
    for case in filed.schedule.verdict.cases:
        label(filed.schedule.study, case)
    return filed


def export(schedule: Schedule, path: Path) -> None:
    from engine.formats.export import export_schedule

    export_schedule(schedule, path)


def _copy(source: Path, target: Path) -> None:
    with replace_file(target) as draft:
        draft.write_bytes(read_bytes(source))


def _keep(schedule: Schedule, path: Path, write: Callable[[Path], None]) -> Filed:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write(path)
    except (OSError, InputError) as error:  # a full disk must not cost the operator the schedule
        return Filed(schedule, save_error=error)
    return Filed(schedule, path)
