"""Work that runs away from the window's thread. Every signal arrives on the window's thread."""

import inspect
import logging
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from engine.errors import InputError
from engine.workers import Worker, packed_call

log = logging.getLogger(__name__)

_NICENESS = 10
_PACKING_RETRIES = 10


class _Run:
    """One call. Whatever it sends after it has been dropped is ignored."""

    def __init__(self, serve: Callable[["_Run"], None]) -> None:
        self.thread = threading.Thread(target=serve, args=(self,), name="job")
        self.worker: Worker | None = None
        self.dropped = False

    def drop(self) -> None:
        self.dropped = True
        if self.worker is not None:
            self.worker.stop()


_live_runs: set[_Run] = set()


def stop_all_jobs() -> None:
    """Kill every worker and wait for every thread."""
    runs = list(_live_runs)
    for run in runs:
        run.drop()
    for run in runs:
        run.thread.join()


class ThreadJob(QObject):
    """Runs a short function on a thread. Cancelling throws its result away."""

    progress = Signal(object)  # Progress, if the function has a `progress` parameter
    finished = Signal(object)  # the result
    failed = Signal(object)  # the exception
    cancelled = Signal()
    running_changed = Signal(bool)
    _sent = Signal(object, str, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._run: _Run | None = None
        self._sent.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def running(self) -> bool:
        return self._run is not None

    def start(self, function: Callable[..., Any], *args: Any, **kwargs: Any) -> None:
        """Call `function`, in place of any call that is still running."""
        replaced, self._run = self._run, _Run(partial(self._serve, function, args, kwargs))
        _live_runs.add(self._run)
        self._run.thread.start()
        if replaced is None:
            self.running_changed.emit(True)
        else:
            replaced.drop()

    def cancel(self) -> None:
        if self._run is not None:
            self._run.drop()
            self._run = None
            self.running_changed.emit(False)
            self.cancelled.emit()

    def _call(self, run: _Run, function: Callable[..., Any], args: tuple, kwargs: dict[str, Any]) -> Any:
        return function(*args, **kwargs)

    def _serve(self, function: Callable[..., Any], args: tuple, kwargs: dict[str, Any], run: _Run) -> None:
        try:
            if "progress" in inspect.signature(function).parameters:
                kwargs["progress"] = partial(self._send, run, "progress")
            self._send(run, "finished", self._call(run, function, args, kwargs))
        except Exception as error:
            if not run.dropped and not isinstance(error, InputError):
                log.exception("A background job failed")
            self._send(run, "failed", error)
        finally:
            _live_runs.discard(run)

    def _send(self, run: _Run, signal: str, value: object) -> None:
        with suppress(RuntimeError):  # the job's owner has been deleted, so nobody is listening
            self._sent.emit(run, signal, value)

    def _deliver(self, run: _Run, signal: str, value: object) -> None:
        if run.dropped:
            return
        if signal != "progress":
            self._run = None
            self.running_changed.emit(False)
        getattr(self, signal).emit(value)


class Job(ThreadJob):
    """Runs a module-level function in a process of its own. Cancelling kills the process.

    `prepare` is given the result on the job's thread, for slow work that cannot be sent between processes.
    """

    def __init__(self, parent: QObject | None = None, prepare: Callable[[Any], Any] | None = None) -> None:
        super().__init__(parent)
        self._prepare = prepare

    def _call(self, run: _Run, function: Callable[..., Any], args: tuple, kwargs: dict[str, Any]) -> Any:
        with Worker() as run.worker:
            if run.dropped:
                return None
            _give_way(run.worker)
            progress = kwargs.pop("progress", None)
            pack = partial(packed_call, function, args, kwargs, progress is not None)
            result = run.worker.run(_retried(pack), progress)
        return self._prepare(result) if self._prepare else result


def _retried(pack: Callable[[], bytes]) -> bytes:
    """Pickling a study fails if the window's thread fills one of its cached values meanwhile."""
    for _ in range(_PACKING_RETRIES):
        with suppress(RuntimeError):
            return pack()
    return pack()


def _give_way(worker: Worker) -> None:
    """Planning takes every core, so the window must come first. Windows sees to that itself."""
    if hasattr(os, "setpriority"):
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, worker.pid, os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS)
