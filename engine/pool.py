"""Shares calls between this process and its workers."""

import os
import queue
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Self

from engine.errors import RunError
from engine.progress import Progress, Report
from engine.workers import Result, Worker, packed_call


class Pool:
    """Runs calls side by side in up to `jobs` processes, of which this is one.

    A worker takes no call until it has run `prepare`, so a short job never waits for that.
    """

    def __init__(self, jobs: int, prepare: Callable[[], object] = os.getpid) -> None:
        self.jobs, self._prepare = jobs, prepare
        self._waiting: queue.SimpleQueue[Callable[[Worker | None], None] | None] = queue.SimpleQueue()
        self._threads: dict[Worker, threading.Thread] = {}

    def start_workers(self, count: int) -> None:
        while len(self._threads) < min(count, self.jobs - 1):
            worker = Worker()
            self._threads[worker] = threading.Thread(target=self._feed, args=(worker,), daemon=True)
            self._threads[worker].start()

    def resize(self, jobs: int) -> None:
        if jobs <= len(self._threads):
            self.__exit__()
        self.jobs = jobs

    def map(
        self,
        function: Callable[..., Result],
        calls: Sequence[tuple[Any, ...]],
        progress: Report | None = None,
    ) -> Iterator[tuple[int, Result]]:
        """Each call's position and result, as it finishes. `progress` is called in the caller's thread."""
        steps: queue.SimpleQueue[Progress | None] = queue.SimpleQueue()  # None: a call has ended
        ended: deque[tuple[int, Result] | Exception] = deque()
        unoffered = deque(range(len(calls)))

        def report_steps(own: Progress | None = None) -> None:
            for step in [*(steps.get() for _ in range(steps.qsize())), own]:
                if step and progress:
                    progress(step)

        def run(index: int, request: bytes, worker: Worker | None) -> None:
            if worker is None:
                reporting = {"progress": report_steps} if progress else {}
                ended.append((index, function(*calls[index], **reporting)))
                return
            try:
                ended.append((index, worker.run(request, steps.put)))
            except Exception as error:
                ended.append(error)
            steps.put(None)

        def offer_calls() -> None:
            # They are packed in this thread, whose own calls may fill the arguments' cached values.
            while unoffered and self._waiting.qsize() <= 2 * len(self._threads):
                index = unoffered.popleft()
                request = packed_call(function, calls[index], {}, bool(progress)) if self._threads else b""
                self._waiting.put(partial(run, index, request))

        try:
            self.start_workers(len(calls) - 1)
            for _ in calls:
                while not ended:
                    offer_calls()
                    if call := self._take_waiting():
                        call(None)
                    elif not unoffered and (step := steps.get()) and progress:
                        progress(step)
                report_steps()
                if isinstance(outcome := ended.popleft(), Exception):
                    raise outcome
                yield outcome
        except BaseException:
            self.__exit__()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._take_waiting():
            pass
        for worker in self._threads:
            worker.stop()
            self._waiting.put(None)
        while self._threads:
            worker, thread = self._threads.popitem()
            thread.join()
            worker.__exit__()

    def _take_waiting(self) -> Callable[[Worker | None], None] | None:
        with suppress(queue.Empty):
            return self._waiting.get_nowait()
        return None

    def _feed(self, worker: Worker) -> None:
        with suppress(RunError, RuntimeError):  # its first call will meet the same trouble, and report it
            worker.call(self._prepare)
        while call := self._waiting.get():
            call(worker)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
