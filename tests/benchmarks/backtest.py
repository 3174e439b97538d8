"""A 30-day backtest of the example against 30 separate plans, as commands in one run.

python -m tests.benchmarks.backtest
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from resources import EXAMPLE_STUDY

MAIN = Path(__file__).resolve().parents[2] / "main.py"
DAYS = [f"2020-12-{day:02}" for day in range(1, 31)]


def seconds(folder, *words):
    """Wall-clock time of one command."""
    started = time.perf_counter()
    environment = {**os.environ, "RESERVEDESK_CACHE": str(folder / "cache")}
    done = subprocess.run(
        [sys.executable, MAIN, *words, "--json"], env=environment, capture_output=True, text=True
    )
    if done.returncode not in (0, 3):
        sys.exit(done.stderr)
    return time.perf_counter() - started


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
        together = seconds(folder, "backtest", folder / "study.toml", "--from", DAYS[0], "--to", DAYS[-1])
        apart = sum(plan_seconds(folder, day) for day in DAYS)
    print(f"Backtest, usual practice included: {together:.1f} s")
    print(f"{len(DAYS)} separate plans: {apart:.1f} s")
    print(f"Ratio: {together / apart:.2f} (target: at most 1)")


if __name__ == "__main__":
    main()
