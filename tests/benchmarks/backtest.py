"""A 30-day backtest of the example against 30 separate plans, as commands in one run.

python -m tests.benchmarks.backtest

Both get one process, so the backtest gains nothing from running days side by side.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from resources import EXAMPLE_STUDY

MAIN = Path(__file__).resolve().parents[2] / "main.py"
DAYS = [f"2020-12-{day:02}" for day in range(1, 31)]


def seconds(folder, *words):
    """CPU time of one command, which other work on the machine hardly changes. Unix only."""
    before = os.times()
    environment = {"RESERVEDESK_CACHE": str(folder / "cache"), **os.environ}
    done = subprocess.run(
        [sys.executable, MAIN, *words, "--jobs", "1", "--json"],
        env=environment,
        capture_output=True,
        text=True,
    )
    if done.returncode not in (0, 3):
        sys.exit(done.stderr)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def plan_seconds(folder, day):
    rows = [
        line.split(",") for line in (folder / "history.csv").read_text().splitlines() if line.startswith(day)
    ]
    lines = [f"{moment},{load},{wind}" for moment, wind, _, load, _ in rows]
    (folder / "forecast.csv").write_text("\n".join(["time,load,W22", *lines]))
    return seconds(folder, "plan", folder / "study.toml")


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(EXAMPLE_STUDY.parent, Path(scratch) / "example")
        span = ("--from", DAYS[0], "--to", DAYS[-1])
        together = seconds(folder, "backtest", folder / "study.toml", *span, "--fresh")
        apart = sum(plan_seconds(folder, day) for day in DAYS)
    print(f"Backtest, usual practice included: {together:.1f} s of CPU")
    print(f"{len(DAYS)} separate plans: {apart:.1f} s of CPU")
    print(f"Ratio: {together / apart:.2f} (target: at most 1)")


if __name__ == "__main__":
    main()
