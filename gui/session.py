"""What the pages share: the study, the schedule in force, and the planning of the next one."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal

from engine import clock
from engine.schedule.schedule import Schedule
from engine.study.study import Restriction, Study
from gui import tasks
from gui.archive import Archive
from gui.duty import Duty
from gui.job import Job, ThreadJob
from gui.staleness import same_study
from gui.tasks import Filed

log = logging.getLogger(__name__)

_CURRENT_KEY, _EARLIER_KEY = "schedule/current", "schedule/earlier"
_FOLDER_KEY = "files/folder"


class Session(QObject):
    study_changed = Signal()
    draft_started = Signal()  # the Inputs page has begun on another study
    schedule_changed = Signal()
    earlier_schedule_changed = Signal()
    busy_changed = Signal(bool)
    staleness_found = Signal(bool)  # whether the schedule in force is stale
    progress = Signal(object)  # Progress of the plan under way
    cap_requested = Signal(object)  # Restrictions to add to the availability table
    study_needed = Signal()  # Plan was asked for, and there is no sound study
    announced = Signal(str)  # a passing remark for the status bar
    failed = Signal(str, object)  # what could not be done, and the exception

    def __init__(self, settings: QSettings, data_dir: Path, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.settings = settings
        self.data_dir = data_dir
        self.archive = Archive(data_dir / "schedules")
        self.study: Study | None = None
        self.study_in_planning: Study | None = None  # the periods that `progress` is about
        self._current: Filed | None = None
        self._earlier: Filed | None = None
        self._replanned: Filed | None = None
        self.study_expected = False
        self._plan_waiting = False

        self._planner = Job(self, prepare=tasks.warm_up)
        self._planner.progress.connect(self.progress)
        self._planner.running_changed.connect(self.busy_changed)
        self._planner.finished.connect(self._planned)
        self._planner.failed.connect(lambda error: self.failed.emit("The day could not be planned", error))
        self._planner.cancelled.connect(lambda: self.announced.emit("Planning was cancelled."))
        self.opener = ThreadJob(self)
        self.opener.finished.connect(self._opened)
        self.opener.failed.connect(lambda error: self.failed.emit("The schedule could not be opened", error))
        self._earlier_opener = ThreadJob(self)
        self._earlier_opener.finished.connect(self._earlier_opened)
        self.duty = Duty(settings, self.archive, self)
        self.duty.changed.connect(self._hand_over)
        self.duty.failed.connect(partial(self.failed.emit, "Today's schedule could not be opened"))

    @property
    def schedule(self) -> Schedule | None:
        return self._current.schedule if self._current else None

    @property
    def schedule_on_duty(self) -> Schedule | None:
        """The one that answers outages: today's, while the newest is for later."""
        return self.duty.filed.schedule if self.duty.filed else None

    @property
    def earlier_schedule(self) -> Schedule | None:
        return self._earlier.schedule if self._earlier else None

    @property
    def busy(self) -> bool:
        return self._planner.running

    @property
    def last_folder(self) -> Path:
        """Where a file was last chosen."""
        return Path(str(self.settings.value(_FOLDER_KEY) or Path.cwd()))

    def remember_folder_of(self, path: Path) -> None:
        self.settings.setValue(_FOLDER_KEY, str(path.parent))

    def expect_study(self) -> None:
        """The inputs are being read: a request to plan now waits for `set_study`."""
        self.study_expected = True

    def set_study(self, study: Study | None) -> None:
        self.study, self.study_expected = study, False
        self.study_changed.emit()
        if self._plan_waiting:
            self.plan()

    def set_schedule(self, schedule: Schedule) -> None:
        self._adopt(Filed(schedule))

    def open_schedule(self, path: Path) -> None:
        self.opener.start(tasks.open_schedule, path, self.archive.new_path(path.stem))

    def restore(self) -> bool:
        """Bring back the schedules of the last run. False if there are none."""
        path = self._remembered(_CURRENT_KEY)
        if path not in self.duty.paths:  # it has ended, and the next day's may have begun
            path = self.duty.path_for_now() or path
        if path is not None:
            self.announced.emit("Opening the last schedule…")
            self.open_schedule(path)
        return path is not None

    def switch_to_earlier(self) -> None:
        """Swap the two, so that doing it again switches back."""
        if self._earlier is not None:
            self._adopt(self._earlier)

    def plan(self) -> None:
        self._plan_waiting = self.study_expected
        if self._plan_waiting:
            return
        if self.study is None:
            self.study_needed.emit()
        else:
            self._start(self.study, tasks.plan_day, self.study)

    def plan_with(self, restrictions: Sequence[Restriction]) -> None:
        """Plan the schedule's own study again with more rows of availability, such as wind caps."""
        if self.schedule is not None:
            study = self.schedule.study
            restricted = replace(study, availability=(*study.availability, *restrictions))
            self._start(restricted, tasks.plan_day, restricted)
            self._add_to_inputs(study, restricted)

    def replan_after_trip(self, period: int, outage: str) -> None:
        if (filed := self.duty.filed) is not None:
            study = filed.schedule.study
            remaining = replace(study, forecast=study.forecast.take(slice(period, None)))
            self._start(remaining, tasks.replan_day, filed.schedule, period, outage)
            self._replanned = filed

    def cancel(self) -> None:
        self._plan_waiting = False
        self._planner.cancel()

    def _start(self, study: Study, task: Callable[..., Filed], *args: object) -> None:
        self.cancel()
        log.info("Planning %r: %d periods", study.name, len(study.forecast))
        self.study_in_planning, self._replanned = study, None
        self._planner.start(task, *args, self.archive.new_path(study.name))

    def _planned(self, filed: Filed) -> None:
        self._adopt(filed, earlier=self._replanned)
        secure = filed.schedule.secure
        self.announced.emit(f"Planned: {secure.sum()} of {len(secure)} periods are secure.")
        if self._replanned is not None:
            self._add_to_inputs(self._replanned.schedule.study, filed.schedule.study)

    def _add_to_inputs(self, before: Study, after: Study) -> None:
        """Otherwise the next plan would forget the trip or the cap."""
        if self.study is not None and same_study(self.study, before):
            known = {*before.availability, *self.study.availability}
            if added := tuple(each for each in after.availability if each not in known):
                self.cap_requested.emit(added)

    def _opened(self, filed: Filed) -> None:
        last_run = [path for key in (_CURRENT_KEY, _EARLIER_KEY) if (path := self._remembered(key))]
        earlier = next((path for path in last_run if path != filed.path), None)
        self._adopt(filed)
        if self._earlier is None and earlier is not None:
            self._earlier_opener.start(tasks.open_schedule, earlier, earlier)

    def _earlier_opened(self, filed: Filed) -> None:
        self._earlier = filed
        self._remember(_EARLIER_KEY, filed)
        self.earlier_schedule_changed.emit()

    def _hand_over(self) -> None:
        """When the schedule in force ends, the next day's takes its place on every page."""
        on_duty, schedule = self.duty.filed, self.schedule
        ended = schedule is not None and schedule.study.forecast.end[-1] <= clock.now()
        if ended and on_duty is not None and on_duty is not self._current:
            self._adopt(on_duty)

    def _adopt(self, filed: Filed, earlier: Filed | None = None) -> None:
        self._earlier_opener.cancel()
        self._earlier, self._current = earlier or self._current, filed
        log.info("In force: %r, kept as %s", filed.schedule, filed.path)
        self._remember(_CURRENT_KEY, filed)
        if self._earlier is not None:
            self._remember(_EARLIER_KEY, self._earlier)
        self.duty.add(filed)
        self.archive.prune([self._remembered(_CURRENT_KEY), self._remembered(_EARLIER_KEY), *self.duty.paths])
        self.schedule_changed.emit()
        self.earlier_schedule_changed.emit()
        if filed.save_error is not None:
            self.failed.emit("This schedule will not survive a restart: export it", filed.save_error)

    def _remember(self, key: str, filed: Filed) -> None:
        self.settings.setValue(key, filed.path.name if filed.path else "")
        self.settings.sync()  # now, since a crash gives no later chance

    def _remembered(self, key: str) -> Path | None:
        path = self.archive.folder / str(self.settings.value(key) or "")
        return path if path.is_file() else None
