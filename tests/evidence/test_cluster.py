import os
import socket
import sys
from dataclasses import asdict

import psutil
import pytest

from engine.errors import InputError, RunError
from engine.evidence import cluster
from engine.evidence.backtest import backtest
from tests.evidence.days import DAYS, quick_study

distributed = pytest.importorskip("distributed")


def local_cluster(workers):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        memory_limit=0,
    )


def test_a_cluster_that_loses_a_worker_gives_the_scores_of_a_local_run():
    with local_cluster(2) as running, distributed.Client(running, set_as_default=False) as watcher:
        pids, killed = watcher.run(os.getpid), []

        def kill_a_busy_worker(step):
            if step.stage == "Planning days" and step.done and not killed:
                killed.append(next(worker for worker, tasks in watcher.processing().items() if tasks))
                psutil.Process(pids[killed[0]]).kill()

        address = running.scheduler_address
        there = backtest(quick_study(), *DAYS, scheduler=address, progress=kill_a_busy_worker)
        assert killed[0] not in watcher.nthreads()
    here = backtest(quick_study(), *DAYS, jobs=1, fresh=True)
    for approach in here.approaches:
        for one, other in zip(here.by_day(approach), there.by_day(approach), strict=True):
            assert asdict(one) == pytest.approx(asdict(other))


def test_a_cluster_without_workers_is_not_waited_for_for_ever(monkeypatch):
    monkeypatch.setattr(cluster, "NO_WORKER_SECONDS", 0.5)
    with local_cluster(0) as running, pytest.raises(RunError, match="no worker"):
        backtest(quick_study(), *DAYS, scheduler=running.scheduler_address)


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(RunError, match=f"No Dask scheduler answers at {address}"):
            backtest(quick_study(), *DAYS, scheduler=address)


@pytest.mark.parametrize("address", ["", "8786", "tcp://:8786"])
def test_half_an_address_is_refused(address):
    with pytest.raises(InputError, match="tcp://HOST:8786"):
        backtest(quick_study(), *DAYS, scheduler=address)


def test_missing_dask_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(RunError, match=r"reservedesk\[cluster\]"):
        backtest(quick_study(), *DAYS, scheduler="tcp://127.0.0.1:0")
