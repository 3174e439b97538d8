"""What the pages share: the study, the schedule in force, and the planning of the next one."""

import logging
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal

from engine.schedule.schedule import Schedule
from engine.study.study import Study
from gui import tasks
from gui.archive import Archive
from gui.job import Job, ThreadJob
from gui.tasks import Filed

log = logging.getLogger(__name__)


class Session(QObject):
    study_changed = Signal()
    schedule_changed = Signal()
    busy_changed = Signal(bool)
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
        self.study_in_planning: Study | None = None  # None during a replan
        self._current: Filed | None = None
        self._earlier: Filed | None = None
        self._study_expected = False
        self._plan_waiting = False

        self._planner = Job(self)
        self._planner.progress.connect(self.progress)
        self._planner.running_changed.connect(self.busy_changed)
        self._planner.finished.connect(self._planned)
        self._planner.failed.connect(lambda error: self.failed.emit("The day could not be planned", error))
        self._planner.cancelled.connect(lambda: self.announced.emit("Planning was cancelled."))
        self._opener = ThreadJob(self)
        self._opener.finished.connect(self._adopt)

    @property
    def schedule(self) -> Schedule | None:
        return self._current.schedule if self._current else None

    @property
    def earlier_schedule(self) -> Schedule | None:
        return self._earlier.schedule if self._earlier else None

    @property
    def busy(self) -> bool:
        return self._planner.running

    def expect_study(self) -> None:
        """The inputs are being read: a request to plan now waits for `set_study`."""
        self._study_expected = True

    def set_study(self, study: Study | None) -> None:
        self.study, self._study_expected = study, False
        self.study_changed.emit()
        if self._plan_waiting:
            self.plan()

    def set_schedule(self, schedule: Schedule, path: Path | None = None) -> None:
        self._adopt(Filed(schedule, path))

    def plan(self) -> None:
        self._plan_waiting = self._study_expected
        if self._plan_waiting:
            return
        if self.study is None:
            self.study_needed.emit()
        else:
            self._plan(self.study)

    def replan_after_trip(self, period: int, outage: str) -> None:
        if self.schedule is not None:
            self._planner.cancel()
            self.study_in_planning = None
            path = self.archive.new_path(self.schedule.study.name)
            self._planner.start(tasks.replan_day, self.schedule, period, outage, path)

    def cancel(self) -> None:
        self._plan_waiting = False
        self._planner.cancel()

    def _plan(self, study: Study) -> None:
        self._planner.cancel()
        self.study_in_planning = study
        self._planner.start(tasks.plan_day, study, self.archive.new_path(study.name))

    def _planned(self, filed: Filed) -> None:
        self._adopt(filed)

    def _adopt(self, filed: Filed) -> None:
        self._earlier, self._current = self._current, filed
        self.schedule_changed.emit()
