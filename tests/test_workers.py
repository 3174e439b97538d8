import os
import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

from engine.errors import InputError, Problem, RunError
from engine.pool import Pool
from engine.progress import Progress
from engine.workers import Worker


def refuse():
    raise InputError(Problem("no good", "grid.m", 3))


def test_results_and_input_errors_come_back():
    with Worker() as worker:
        assert worker.call(os.getpid) == worker.pid != os.getpid()
        with pytest.raises(InputError, match=r"grid\.m, line 3: no good"):
            worker.call(refuse)
        assert worker.call(print, "a solver's chatter") is None


def wait_for_a_worker(parent, flag, fatal, progress=None):
    """The pool's own process holds on to its call until a worker has taken the other."""
    if os.getpid() != parent:
        flag.touch()
        if fatal:
            os._exit(9)
    while not flag.exists():
        time.sleep(0.01)
    if progress:
        progress(Progress("Waiting", os.getpid(), 0))
    return os.getpid()


def test_the_pool_shares_calls_with_its_own_process_and_passes_on_progress(tmp_path):
    steps = []
    with Pool(2) as pool:
        found = dict(
            pool.map(wait_for_a_worker, [(os.getpid(), tmp_path / "taken", False)] * 2, steps.append)
        )
    assert sorted(found) == [0, 1]
    assert len(set(found.values()) - {os.getpid()}) == 1
    assert sorted(step.done for step in steps) == sorted(found.values())


class NotesItsThread:
    def __reduce__(self):
        return int, (threading.get_ident(),)


def test_arguments_are_packed_in_the_thread_that_may_change_them(tmp_path):
    calls = [(os.getpid(), tmp_path / "taken", NotesItsThread())] * 2
    with Pool(2) as pool:
        assert threading.get_ident() in dict(pool.map(echo_once_shared, calls)).values()


def echo_once_shared(parent, flag, value):
    wait_for_a_worker(parent, flag, fatal=False)
    return value


def test_a_call_that_the_pool_runs_itself_is_not_packed():
    with Pool(2) as pool:
        pool.start_workers(1)
        assert list(pool.map(type, [(threading.Lock(),)])) == [(0, type(threading.Lock()))]


def test_calls_that_no_worker_is_ready_for_are_taken_back():
    with Pool(2, prepare=partial(time.sleep, 600)) as pool:
        assert sorted(pool.map(os.getpid, [()] * 5)) == [(position, os.getpid()) for position in range(5)]


def test_a_worker_that_dies_gives_a_message_and_the_pool_stops(tmp_path):
    before = set(psutil.Process().children())
    with pytest.raises(RunError, match="ended before it finished"), Pool(2) as pool:
        list(pool.map(wait_for_a_worker, [(os.getpid(), tmp_path / "taken", True)] * 4))
    assert set(psutil.Process().children()) <= before


def test_a_busy_worker_does_not_outlive_a_killed_parent():
    code = (
        "import time; from engine.workers import Worker\n"
        "worker = Worker(); worker.call(time.time); print(worker.pid, flush=True)\n"
        "worker.call(time.sleep, 600)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.PIPE, cwd=Path(__file__).parents[1]
    ) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    deadline = time.monotonic() + 60
    while alive(worker) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not alive(worker)


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
