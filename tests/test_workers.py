import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from engine.errors import InputError, Problem, RunError
from engine.workers import Pool, Worker


def refuse():
    raise InputError(Problem("no good", "grid.m", 3))


def test_results_and_input_errors_come_back():
    with Worker() as worker:
        assert worker.call(os.getpid) == worker.pid != os.getpid()
        with pytest.raises(InputError, match=r"grid\.m, line 3: no good"):
            worker.call(refuse)
        assert worker.call(print, "a solver's chatter") is None


def test_a_worker_that_dies_gives_a_message_and_the_pool_stops():
    before = set(psutil.Process().children())
    with pytest.raises(RunError, match="ended before it finished"), Pool(2) as pool:
        list(pool.map(os._exit, [(9,)] * 4))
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
