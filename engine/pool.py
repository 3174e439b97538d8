"""Shares calls between this process and its workers."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Generic, NamedTuple, Self

from engine.progress import Progress, Report
from engine.workers import Result, Worker, packed_call

_OFFERS_PER_WORKER = 2  # so that none runs dry while this process is busy with a call of its own


class Pool:
    """Runs calls side by side in up to `jobs` processes, of which this is one.

    A worker takes no call until it has run `prepare`, so a short job never waits for that.
    """

    def __init__(self, jobs: int, prepare: Callable[[], object] = os.getpid) -> None:
        self._jobs, self._prepare = jobs, prepare
        self._offers: SimpleQueue[_Offer | None] = SimpleQueue()  # None ends the thread that takes it
        self._threads: dict[Worker, threading.Thread] = {}

    def start_workers(self, count: int) -> None:
        while len(self._threads) < min(count, self._jobs - 1):
            worker = Worker()
            self._threads[worker] = threading.Thread(target=self._feed, args=(worker,), daemon=True)
            self._threads[worker].start()

    def resize(self, jobs: int) -> None:
        if jobs <= len(self._threads):
            self._stop_workers()
        self._jobs = jobs

    def map(
        self,
        function: Callable[..., Result],
        calls: Sequence[tuple[Any, ...]],
        progress: Report | None = None,
    ) -> Iterator[tuple[int, Result]]:
        """Each call's position and result, as it finishes. `progress` is called in the caller's thread."""
        batch, unclaimed = _Batch(function, calls, progress), deque(range(len(calls)))
        try:
            self.start_workers(len(calls) - 1)
            for _ in calls:
                if not batch.ended:
                    own = unclaimed.popleft() if unclaimed else self._take_back()
                    while unclaimed and self._offers.qsize() < _OFFERS_PER_WORKER * len(self._threads):
                        self._offers.put(batch.offer(unclaimed.popleft()))
                    if own is not None:
                        batch.run_here(own)
                yield batch.next_ended()
        except BaseException:
            self._stop_workers()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop_workers()

    def _stop_workers(self) -> None:
        while self._take_back() is not None:
            pass
        for worker in self._threads:
            worker.stop()
            self._offers.put(None)
        while self._threads:
            worker, thread = self._threads.popitem()
            thread.join()
            worker.__exit__()

    def _take_back(self) -> int | None:
        """The position of a call that was offered, and that no worker has begun."""
        with suppress(Empty):
            if offer := self._offers.get_nowait():
                return offer.position
        return None

    def _feed(self, worker: Worker) -> None:
        with suppress(RuntimeError):  # its first call will meet the same trouble, and report it
            worker.call(self._prepare)
        while offer := self._offers.get():
            offer.batch.run_in(worker, offer)


class _Offer(NamedTuple):
    batch: "_Batch[Any]"
    position: int
    request: bytes


class _Batch(Generic[Result]):
    """The calls of one `map`. Only `run_in` is for a worker's thread; the rest are for the caller's."""

    def __init__(
        self, function: Callable[..., Result], calls: Sequence[tuple[Any, ...]], progress: Report | None
    ) -> None:
        self._function, self._calls, self._progress = function, calls, progress
        self._steps: SimpleQueue[Progress | None] = SimpleQueue()  # None: a worker's call has ended
        self.ended: deque[tuple[int, Result] | Exception] = deque()

    def offer(self, position: int) -> _Offer:
        # Packing in a worker's thread would race with `run_here`, which fills the arguments' cached values.
        request = packed_call(self._function, self._calls[position], {}, self._progress is not None)
        return _Offer(self, position, request)

    def run_in(self, worker: Worker, offer: _Offer) -> None:
        try:
            self.ended.append((offer.position, worker.run(offer.request, self._steps.put)))
        except Exception as error:
            self.ended.append(error)
        self._steps.put(None)

    def run_here(self, position: int) -> None:
        reporting = {"progress": self._report} if self._progress else {}
        self.ended.append((position, self._function(*self._calls[position], **reporting)))

    def next_ended(self) -> tuple[int, Result]:
        while not self.ended or not self._steps.empty():
            self._pass_on(self._steps.get())
        if isinstance(outcome := self.ended.popleft(), Exception):
            raise outcome
        return outcome

    def _report(self, own: Progress) -> None:
        """The workers' steps go first, so that they need not wait for this process's call to end."""
        while not self._steps.empty():
            self._pass_on(self._steps.get())
        self._pass_on(own)

    def _pass_on(self, step: Progress | None) -> None:
        if step and self._progress:
            self._progress(step)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
