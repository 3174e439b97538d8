"""Worker processes that can be killed, need no `__main__` guard, and never outlive their parent.

`multiprocessing` runs the caller's script again in each child, and its children survive a killed parent.
"""

import atexit
import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, Self, TypeVar, cast

from engine.errors import InputError, RunError
from engine.progress import Report

Result = TypeVar("Result")

_FLAG = "--serve-as-worker"
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"), "1"
)


class Worker:
    """A process that runs module-level functions, one at a time."""

    def __init__(self) -> None:
        # The child finds modules where this process does, not in whatever folder it starts in.
        search_path = os.pathsep.join([str(Path(__file__).parents[1]), *filter(None, sys.path)])
        entry = [] if getattr(sys, "frozen", False) else ["-P", "-m", __name__]
        self._process = subprocess.Popen(
            [sys.executable, *entry, _FLAG],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **_ONE_THREAD, "PYTHONPATH": search_path},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.pid = self._process.pid

    def call(
        self, function: Callable[..., Result], *args: Any, progress: Report | None = None, **kwargs: Any
    ) -> Result:
        """Wait for `function` to run in the worker. If `progress` is given, so is the function."""
        return cast(Result, self.run(packed_call(function, args, kwargs, progress is not None), progress))

    def run(self, request: bytes, progress: Report | None = None) -> Any:
        assert self._process.stdin and self._process.stdout
        try:
            _send(self._process.stdin, request)
        except (OSError, ValueError) as error:
            raise self._death() from error
        while True:
            try:
                kind, value = pickle.load(self._process.stdout)
            except (EOFError, OSError, ValueError, pickle.UnpicklingError) as error:
                raise self._death() from error
            if kind == "error":
                raise value
            if kind == "result":
                return value
            if progress:
                progress(value)

    def stop(self) -> None:
        """Kill the worker, from any thread. Its own workers follow when their pipes close."""
        self._process.kill()
        self._process.wait()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()

    def _death(self) -> RunError:
        self.stop()
        return RunError(
            f"A worker process ended before it finished (status {self._process.returncode}). "
            "It may have been killed, or run out of memory. Try again."
        )


def packed_call(
    function: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any], reports: bool
) -> bytes:
    return pickle.dumps((function, args, kwargs, reports), pickle.HIGHEST_PROTOCOL)


def tune_process() -> None:
    """For the program's own processes, never a caller's. Call it before NumPy is imported."""
    os.environ.update(_ONE_THREAD)
    # The libraries make many objects that all live on, and it is slow to look through them for garbage.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def serve_if_worker() -> None:
    """In a process started by `Worker`, serve until the parent goes; elsewhere, return."""
    if sys.argv[1:] != [_FLAG]:
        return
    tune_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl+C ends
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # a solver that prints must not garble the replies
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()

    def reply(kind: str, value: object) -> None:
        replies.write(pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL))
        replies.flush()

    while True:
        try:
            function, args, kwargs, reports = pickle.loads(inbox.get())
            if reports:
                kwargs["progress"] = lambda progress: reply("progress", progress)
            reply("result", function(*args, **kwargs))
        except BrokenPipeError:
            os._exit(0)
        except (InputError, RunError, OSError) as error:
            reply("error", error)
        except Exception as error:
            failure = RuntimeError(f"{type(error).__name__}: {error}")
            failure.add_note(traceback.format_exc())
            reply("error", failure)


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "big"))
    pipe.write(message)
    pipe.flush()


def _listen(requests: IO[bytes], inbox: "queue.SimpleQueue[bytes]") -> None:
    """The pipe closes however the parent ends, and that ends the worker, even in the middle of a solve."""
    while size := int.from_bytes(requests.read(8), "big"):
        inbox.put(requests.read(size))
    os._exit(0)


if __name__ == "__main__":
    serve_if_worker()
