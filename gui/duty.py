"""Which schedule answers an outage now. Planning tomorrow must not take today's off the desk."""

import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, QSettings, QTimer, Signal

from engine import clock
from gui import tasks
from gui.archive import Archive
from gui.job import ThreadJob
from gui.tasks import Filed

_KEY = "schedule/watches"
_TICK_MS = 1000


@dataclass(eq=False)
class _Watch:
    """A schedule that has not ended. One from an earlier run is opened when its time comes."""

    start: np.datetime64
    end: np.datetime64
    path: Path | None
    filed: Filed | None = None


class Duty(QObject):
    """On duty is the newest schedule that the clock is in, or else the newest of all."""

    changed = Signal()
    failed = Signal(object)  # why the schedule for now could not be opened

    def __init__(self, settings: QSettings, archive: Archive, parent: QObject) -> None:
        super().__init__(parent)
        self.filed: Filed | None = None
        self._settings = settings
        self._newest: Filed | None = None
        self._looking_back = False  # the newest had ended when it was opened, so it was wanted as it is
        self._watches: list[_Watch] = []  # newest first
        with suppress(ValueError, TypeError):
            self._watches = [
                _Watch(np.datetime64(start, "s"), np.datetime64(end, "s"), archive.folder / name)
                for start, end, name in json.loads(str(settings.value(_KEY, "[]")))
            ]
        self._opener = ThreadJob(self)
        self._opener.finished.connect(self._opened)
        self._opener.failed.connect(self._not_opened)
        self._opening: _Watch | None = None
        self.timer = QTimer(self, interval=_TICK_MS)
        self.timer.timeout.connect(self._choose)

    @property
    def paths(self) -> list[Path | None]:
        return [watch.path for watch in self._watches if watch.end > clock.now()]

    def path_for_now(self) -> Path | None:
        return watch.path if (watch := self._watch_for_now()) else None

    def add(self, filed: Filed) -> None:
        forecast, now = filed.schedule.study.forecast, clock.now()
        new = _Watch(forecast.time[0], forecast.end[-1], filed.path, filed)
        others = [old for old in self._watches if max(old.start, now) < new.start or old.end > new.end]
        self._watches = [watch for watch in (new, *others) if watch.end > now]
        self._newest, self._looking_back = filed, bool(new.end <= now)
        rows = [(str(each.start), str(each.end), each.path.name) for each in self._watches if each.path]
        self._settings.setValue(_KEY, json.dumps(rows))
        self._settings.sync()
        self.timer.start()
        self._choose()

    def _watch_for_now(self) -> _Watch | None:
        now = clock.now()
        return next((watch for watch in self._watches if watch.start <= now < watch.end), None)

    def _choose(self) -> None:
        watch = None if self._looking_back else self._watch_for_now()
        if watch and watch.filed is None and watch is not self._opening:
            self._opening = watch
            self._opener.start(tasks.open_schedule, watch.path, watch.path)
        if (chosen := (watch and watch.filed) or self._newest) is not self.filed:
            self.filed = chosen
            self.changed.emit()

    def _opened(self, filed: Filed) -> None:
        assert self._opening is not None
        self._opening.filed = filed
        self._choose()

    def _not_opened(self, error: Exception) -> None:
        self._watches = [watch for watch in self._watches if watch is not self._opening]
        self.failed.emit(error)
