"""The program's entry point. Qt is imported only once a window is wanted."""

import sys
from collections.abc import Sequence
from pathlib import Path

from engine.cli.main import main as run_command
from engine.errors import RunError
from engine.workers import serve_if_worker, tune_process
from gui.archive import SCHEDULE_SUFFIXES

_EXTRA_COMMANDS = {"self-test": ("gui.self_test", "check this installation, from planning to the window")}


def main(argv: Sequence[str] | None = None) -> int:
    serve_if_worker()
    arguments = sys.argv[1:] if argv is None else list(argv)
    return run_command(arguments, open_window=_open_window, extra_commands=_EXTRA_COMMANDS)


def _open_window(path: Path | None) -> int:
    from gui.desktop import has_display, qt_problem

    if not has_display():
        return _work_in_terminal(path)
    if problem := qt_problem():
        raise RunError(problem)

    tune_process()
    from gui.app import run_window

    return run_window(path)


def _work_in_terminal(path: Path | None) -> int:
    if path is None:
        instead, command = "Planning the example", ["plan", "--example"]
    elif path.suffix.lower() in SCHEDULE_SUFFIXES:
        instead, command = "Checking the schedule", ["verify", "--", str(path)]
    else:
        instead, command = "Planning the study", ["plan", "--", str(path)]
    print(f"There is no display, so the window cannot open. {instead} in the terminal.", flush=True)
    return main(command)
