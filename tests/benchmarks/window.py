"""How quickly the window appears, and how it behaves while a study is planned.

    xvfb-run -a python -m tests.benchmarks.window STUDY

The window runs in a process of its own, started as `reservedesk STUDY` starts it, with an empty data folder.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

import psutil

from engine.workers import tune_process
from tests.gui.processes import is_alive

TICK_MS = 5
TARGETS = {
    "appears_s": ("Window appears", 3.0),
    "freeze_s": ("Longest freeze while planning", 0.2),
    "cancel_s": ("Cancel, until no worker is left", 1.0),
    "killed_s": ("Killed worker, until the message", 1.0),
    "survivors_of_close": ("Processes left 1 s after closing during a run", 0),
    "survivors_of_kill": ("Processes left 1 s after the window is killed", 0),
}


class Driver:
    """Works the window from inside its process, while the event loop runs."""

    def __init__(self, window):
        from PySide6.QtCore import QTimer

        self.window, self.session = window, window.session
        self.ticks, self.pieces = [], []
        self.timer = QTimer(interval=TICK_MS)
        self.timer.timeout.connect(lambda: self.ticks.append(time.perf_counter()))
        self.timer.start()
        self.session.progress.connect(lambda progress: self.pieces.append(progress.result))

    def wait(self, done):
        from PySide6.QtCore import QCoreApplication, QEventLoop

        from gui.shell.messages import log_path

        started = time.perf_counter()
        while not done():
            if self.window.error_banner.isVisible():
                sys.exit(log_path(self.session.data_dir).read_text(encoding="utf-8"))
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        return time.perf_counter() - started

    def start_solving(self):
        """Plan until a period is solved; gives the workers."""
        self.pieces.clear()
        self.window.header.plan_button.click()
        self.wait(lambda: any(hasattr(piece, "dispatch_mw") for piece in self.pieces))
        return psutil.Process().children(recursive=True)

    def measure(self):
        self.wait(lambda: self.session.study is not None)
        self.ticks[:] = [time.perf_counter()]
        self.window.header.plan_button.click()
        plan_s = self.wait(lambda: self.session.schedule is not None)
        drawn = time.perf_counter() + 1
        self.wait(lambda: self.ticks[-1] > drawn)
        freeze_s = max(later - earlier for earlier, later in pairwise(self.ticks))

        workers, started = self.start_solving(), time.perf_counter()
        self.window.status.cancel_button.click()
        self.wait(lambda: not self.session.busy and not any(map(is_alive, workers)))
        cancel_s = time.perf_counter() - started

        self.start_solving()
        psutil.Process().children()[0].kill()
        killed_s = self.wait(self.window.error_banner.isVisible)
        return {"plan_s": plan_s, "freeze_s": freeze_s, "cancel_s": cancel_s, "killed_s": killed_s}


def drive(study, data_dir, measuring):
    tune_process()
    from PySide6.QtCore import QTimer

    from gui import app
    from gui.desktop import qt_problem

    def script(window, shown_at):
        driver = Driver(window)
        figures = {"shown_at": shown_at, "ready_at": time.time(), **(driver.measure() if measuring else {})}
        figures["workers"] = [worker.pid for worker in driver.start_solving()]
        print(json.dumps(figures), flush=True)
        if measuring:
            window.close()

    def open_and_drive(_data_dir, path):
        window = open_window(data_dir, path)
        assert window.windowHandle().isExposed()
        window.repaint()
        QTimer.singleShot(0, partial(script, window, time.time()))
        return window

    assert not qt_problem()
    open_window, app.open_window = app.open_window, open_and_drive
    return app.run_window(study)


def run(study, measuring):
    """The window's own figures, and how many of its workers outlive it."""
    with tempfile.TemporaryDirectory() as data_dir:
        command = [sys.executable, "-m", __spec__.name, str(study), "--drive", data_dir]
        started = time.time()
        with subprocess.Popen(command + ["--measure"] * measuring, stdout=subprocess.PIPE) as window:
            figures = json.loads(window.stdout.readline() or sys.exit("The window ended early."))
            if not measuring:
                window.kill()
        time.sleep(1)
    workers = [psutil.Process(pid) for pid in figures["workers"] if psutil.pid_exists(pid)]
    figures |= {"appears_s": figures["shown_at"] - started, "ready_s": figures["ready_at"] - started}
    return figures, sum(map(is_alive, workers))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("study", type=Path)
    parser.add_argument("--drive", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--measure", action="store_true", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.drive:
        return drive(args.study, args.drive, args.measure)

    figures, figures["survivors_of_close"] = run(args.study, measuring=True)
    _, figures["survivors_of_kill"] = run(args.study, measuring=False)
    print(f"Plots loaded, and keys taken, after {figures['ready_s']:.2f} s")
    print(f"Planned in {figures['plan_s']:.1f} s\n{'':48}{'Measured':>10}{'At most':>9}")
    for key, (name, target) in TARGETS.items():
        unit = " s" * key.endswith("_s")
        measured, most = f"{figures[key]:.3g}{unit}", f"{target:g}{unit}"
        print(f"{name:48}{measured:>10}{most:>9}{'  MISSED' * (figures[key] > target)}")
    return int(any(figures[key] > target for key, (_, target) in TARGETS.items()))


if __name__ == "__main__":
    sys.exit(main())
