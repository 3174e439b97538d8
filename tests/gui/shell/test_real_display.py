"""The program as a user starts it, on an X server of the test's own, with real keys and clicks."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import psutil
import pytest

from tests.gui.hands import PATIENCE_MS
from tests.gui.processes import is_alive

MAIN = Path(__file__).parents[3] / "main.py"
REAL_TIME_TAB, PLAN_BUTTON = (213, 50), (-50, 50)  # from the window's top left, and top right

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("Xvfb", "openbox", "xdotool"))), reason="needs Xvfb, openbox and xdotool"
)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Desktop:
    def __init__(self, home, cleanup):
        self.home, self.cleanup, self.data = home, cleanup, home / "reservedesk"
        self.environment = {
            **os.environ,
            "QT_QPA_PLATFORM": "xcb",
            "XDG_DATA_HOME": str(home),
            "HOME": str(home),
        }
        screen = ["-screen", "0", "1366x768x24", "-fbdir", home, "-nolisten", "tcp", "-noreset"]
        server = self.start("Xvfb", "-displayfd", "1", *screen, stdout=subprocess.PIPE)
        self.environment["DISPLAY"] = f":{int(server.stdout.readline())}"
        self.start("openbox", "--sm-disable", "--startup", "touch managed")
        wait_for((home / "managed").exists)

    def start(self, *command, **options):
        process = subprocess.Popen(command, env=self.environment, cwd=self.home, **options)
        self.cleanup.enter_context(process)
        self.cleanup.callback(process.terminate)
        return process

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.check_output(command, env=self.environment, text=True, timeout=PATIENCE_MS / 1000)

    def open_program(self):
        program = self.start(sys.executable, MAIN)
        found = self.xdotool(
            "search", "--sync", "--all", "--onlyvisible", "--pid", program.pid, "--name", "Desk"
        )
        self.window = found.split()[0]
        self.xdotool("windowactivate", "--sync", self.window)
        return program

    def extent(self, name):
        lines = self.xdotool("getwindowgeometry", "--shell", self.window).split()
        return int(dict(line.split("=") for line in lines)[name])

    def click(self, x, y):
        self.xdotool("mousemove", "--window", self.window, x % self.extent("WIDTH"), y, "click", 1)

    def read(self, name):
        path = self.data / name
        return path.read_text(encoding="utf-8") if path.exists() else ""

    def wait_for_log(self, words, times=1):
        wait_for(lambda: (log := self.read("reservedesk.log")).count(words) >= times or "ERROR" in log)
        assert "ERROR" not in self.read("reservedesk.log")

    def is_dark(self):
        return np.median(np.fromfile(self.home / "Xvfb_screen0", np.uint8)) < 128


@pytest.fixture
def desktop(tmp_path):
    with ExitStack() as cleanup:
        yield Desktop(tmp_path, cleanup)


def test_first_start_an_outage_a_crash_during_a_run_and_the_restart(desktop):
    program = desktop.open_program()
    desktop.wait_for_log("24 of 24 periods are secure")
    assert not desktop.is_dark()
    assert desktop.extent("HEIGHT") < 768  # with its title bar, it fits the screen

    desktop.click(*REAL_TIME_TAB)
    desktop.xdotool("type", "unit 2\n")
    desktop.xdotool("key", "alt+w", "Tab", "minus", "3", "ctrl+Return")
    desktop.wait_for_log("Recorded")
    recorded = json.dumps(json.loads(desktop.read("instructions.jsonl")))
    assert "Unit 2" in recorded and "-3.00 MW from forecast" in recorded

    desktop.xdotool("key", "ctrl+shift+t")
    wait_for(lambda: desktop.is_dark() and "theme=dark" in desktop.read("settings.ini"))
    desktop.click(*PLAN_BUTTON)
    wait_for(psutil.Process(program.pid).children)
    workers = psutil.Process(program.pid).children(recursive=True)
    program.kill()
    wait_for(lambda: not any(map(is_alive, workers)))

    program = desktop.open_program()
    desktop.wait_for_log("In force", times=2)
    assert desktop.read("reservedesk.log").count("Planning '") == 2  # the schedule is back, not planned again
    assert desktop.is_dark()
    desktop.xdotool("key", "ctrl+q")
    assert program.wait(30) == 0
