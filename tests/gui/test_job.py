import os
import threading

import psutil
import pytest

from engine.errors import InputError, RunError
from gui.job import Job, ThreadJob
from tests.gui import work

TIMEOUT_MS = 30_000


@pytest.mark.parametrize("kind", [Job, ThreadJob])
def test_progress_and_the_result_arrive_in_order_on_the_windows_thread(qtbot, kind):
    job, heard = kind(), []
    job.progress.connect(lambda progress: heard.append((progress.done, threading.current_thread())))
    with qtbot.waitSignal(job.finished, timeout=TIMEOUT_MS) as finished:
        job.start(work.count_to, 3)
        assert job.running
    assert heard == [(done, threading.main_thread()) for done in (1, 2, 3)]
    assert (finished.args[0]["pid"] == os.getpid()) == (kind is ThreadJob)
    assert not job.running


def start_waiting(qtbot, job):
    with qtbot.waitSignal(job.progress, timeout=TIMEOUT_MS) as started:
        job.start(work.wait_for_ever)
    return psutil.Process(started.args[0].result)


def test_cancelling_kills_the_worker_and_is_not_a_failure(qtbot):
    job = Job()
    worker = start_waiting(qtbot, job)
    with qtbot.assertNotEmitted(job.failed, wait=50), qtbot.waitSignal(job.cancelled):
        job.cancel()
    assert not worker.is_running()


def test_a_killed_worker_is_a_failure(qtbot):
    job = Job()
    worker = start_waiting(qtbot, job)
    with qtbot.waitSignal(job.failed) as failed:
        worker.kill()
    assert isinstance(failed.args[0], RunError)
    assert not job.running


def test_bad_input_arrives_with_its_problems(qtbot):
    job = Job()
    with qtbot.waitSignal(job.failed, timeout=TIMEOUT_MS) as failed:
        job.start(work.refuse)
    assert isinstance(failed.args[0], InputError)
    assert failed.args[0].problems[0].line == 3


def test_a_call_that_was_replaced_is_never_heard_from(qtbot):
    job, release, heard = ThreadJob(), threading.Event(), []
    job.finished.connect(heard.append)
    job.start(release.wait, 10)
    with qtbot.waitSignal(job.finished):
        job.start(lambda: "newer")
    release.set()
    qtbot.wait(50)
    assert heard == ["newer"]


@pytest.mark.skipif(not hasattr(os, "setpriority"), reason="Windows favours the window itself")
def test_a_worker_gives_way_to_the_window(qtbot):
    job = Job()
    assert start_waiting(qtbot, job).nice() >= min(psutil.Process().nice() + 1, 19)
    job.cancel()


def test_an_argument_that_caches_a_value_while_it_is_sent_still_arrives(qtbot):
    class Meddler:
        def __reduce__(self):
            study["cached"] = 1
            return int, (7,)

    study, job = {"name": Meddler(), "farms": 2}, Job()
    with qtbot.waitSignal(job.finished, timeout=TIMEOUT_MS) as finished:
        job.start(sorted, study)
    assert finished.args == [["cached", "farms", "name"]]
