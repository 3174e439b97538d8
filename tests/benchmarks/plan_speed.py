"""Time and peak memory of the whole `plan` command against PyPSA, each as a process of its own.

    python -m tests.benchmarks.plan_speed STUDIES [--repeats 3]

STUDIES is the folder of reference studies. Memory is the sum of the resident sets of a process and
its children, sampled every 50 ms. Times are medians, but texas2000 is planned once.
"""

import argparse
import csv
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path

import numpy as np
import psutil

from engine import load_schedule

ROOT = Path(__file__).resolve().parents[2]
# Study, then its time in T, and its memory in GB or, if None, a quarter of PyPSA's.
TARGETS = [("ieee118-lines", 0.1, None), ("ieee118", 0.2, None), ("goc500", 1, 1), ("texas2000", 5, 3)]


def run_once(arguments):
    with tempfile.TemporaryFile("w+") as printed:
        started, peak = time.perf_counter(), 0
        process = subprocess.Popen(
            [sys.executable, *arguments], stdout=printed, stderr=subprocess.DEVNULL, cwd=ROOT
        )
        family, samples = [psutil.Process(process.pid)], count()
        while process.poll() is None:
            with suppress(psutil.Error):
                if next(samples) % 10 == 0:  # listing them each time would take a tenth of a core
                    family[1:] = family[0].children(recursive=True)
                peak = max(peak, sum(each.memory_info().rss for each in family if each.is_running()))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.05)
        seconds = time.perf_counter() - started
        if process.returncode:
            sys.exit(f"{arguments} ended with status {process.returncode}")
        printed.seek(0)
        return seconds, peak / 1e9, json.loads(printed.read().splitlines()[-1])["total_cost"]


def measure(arguments, repeats):
    seconds, gigabytes, costs = zip(*(run_once(arguments) for _ in range(repeats)), strict=True)
    return statistics.median(seconds), max(gigabytes), costs[0]


def plan_command(folder, output):
    return ["main.py", "plan", str(folder / "study.toml"), "-o", str(output), "--json"]


def four_days(folder, target):
    shutil.copytree(folder, target, copy_function=shutil.copyfile)
    with (folder / "forecast.csv").open() as file:
        header, *rows = csv.reader(file)
    later = [
        [(datetime.fromisoformat(start) + timedelta(days=day)).isoformat(), *values]
        for day in range(4)
        for start, *values in rows
    ]
    with (target / "forecast.csv").open("w", newline="") as file:
        csv.writer(file).writerows([header, *later])
    return target


def lookup_milliseconds(path):
    schedule, random, found = load_schedule(path), np.random.default_rng(0), []
    for name in random.choice(schedule.verdict.cases[1:], 1000):
        period, deviation_mw = int(random.integers(24)), random.normal(0, 100, len(schedule.study.farms))
        started = time.perf_counter()
        schedule.lookup(period, deviation_mw, str(name))
        found.append(1000 * (time.perf_counter() - started))
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    studies, repeats = arguments.studies.resolve(), arguments.repeats
    peer = ["-m", "tests.benchmarks.pypsa_peer", str(studies / "ieee118-lines" / "study.toml")]
    peer_seconds, peer_gb, peer_cost = measure(peer, repeats)
    print(f"PyPSA: T = {peer_seconds:.1f} s, {peer_gb:.2f} GB, cost {peer_cost:,.2f}")
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch) / "day.h5"
        for name, most_time, most_gb in TARGETS:
            seconds, gb, cost = measure(
                plan_command(studies / name, output), 1 if name == "texas2000" else repeats
            )
            met = seconds <= most_time * peer_seconds and gb <= (most_gb or peer_gb / 4)
            print(
                f"{name}: {seconds:.2f} s = {seconds / peer_seconds:.3f} T (target {most_time} T), "
                f"{gb:.2f} GB = {gb / peer_gb:.2f} of PyPSA's, cost {cost:,.2f}:",
                "met" if met else "MISSED",
                flush=True,
            )
            if name in ("ieee118", "goc500"):
                longer = measure(plan_command(four_days(studies / name, Path(scratch) / name), output), 1)[0]
                print(f"  96 periods: {longer:.2f} s, {longer / seconds:.2f} times as long (target 4.5)")
        first, *rest = lookup_milliseconds(output)
        print(
            f"texas2000: file {output.stat().st_size / 1e6:.1f} MB; 1,000 lookups: first {first:.1f} ms, "
            f"median {np.median(rest):.2f} ms, 99th percentile {np.percentile(rest, 99):.2f} ms"
        )


if __name__ == "__main__":
    main()
