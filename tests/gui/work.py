"""Functions for test jobs, in a module that a worker can import without Qt."""

import os
import threading

from engine.errors import InputError, Problem
from engine.progress import Progress


def count_to(total, progress):
    for done in range(1, total + 1):
        progress(Progress("Counting", done, total))
    return {"pid": os.getpid()}


def wait_for_ever(progress):
    progress(Progress("Waiting", 0, 1, os.getpid()))
    threading.Event().wait()


def refuse():
    raise InputError(Problem("that is not a number", file="units.csv", line=3))
