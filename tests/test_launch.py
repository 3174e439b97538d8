"""The entry point, in a process of its own as a user starts it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from engine.version import VERSION
from gui import desktop, launch

MAIN = Path(__file__).resolve().parents[1] / "main.py"
DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")


def start(*arguments, folder, python_options=()):
    environment = {name: value for name, value in os.environ.items() if name not in DISPLAY_VARIABLES}
    command = [sys.executable, *python_options, MAIN, *arguments]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", timeout=300
    )


@pytest.mark.parametrize(("flag", "expected"), [("--version", VERSION), ("--help", "self-test")])
def test_help_and_version_load_nothing_heavy(flag, expected, tmp_path):
    done = start(flag, folder=tmp_path, python_options=["-X", "importtime"])
    assert done.returncode == 0
    assert expected in done.stdout
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "gui.launch" in imported
    assert not imported & {"numpy", "PySide6", "cvxpy", "h5py"}


@linux_only
def test_with_no_display_the_example_is_planned_in_the_terminal(tmp_path):
    done = start(folder=tmp_path)
    assert done.returncode == 0
    assert "no display" in done.stdout
    assert "24 of 24" in done.stdout


@linux_only
def test_a_display_that_is_not_there_counts_as_none(monkeypatch, tmp_path):
    monkeypatch.delenv("QT_QPA_PLATFORM")
    monkeypatch.setenv("DISPLAY", "not a display")
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "wayland-0"))
    assert not desktop.has_display()
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert desktop.has_display()


@linux_only
def test_a_missing_system_library_is_named_with_its_package(monkeypatch, capsys):
    def load(library):
        if "libqoffscreen" in library or library == "libxcb-cursor.so.0":
            raise OSError("libxcb-cursor.so.0: cannot open shared object file")

    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(desktop.ctypes, "CDLL", load)
    assert launch.main([]) == 1
    assert capsys.readouterr().err.strip().endswith("sudo apt-get install libxcb-cursor0")
