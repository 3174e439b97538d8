"""`plan`, `lookup` and `verify`, as a script would use them."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from engine import load_schedule, plan
from engine.cli.main import main
from resources import EXAMPLE_STUDY
from tests.builders import five_bus_study

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        printed = capsys.readouterr()
        return status, json.loads(printed.out) if "--json" in words else printed.out + printed.err

    return run


@pytest.fixture(scope="module")
def day(tmp_path_factory):
    """Three hours from midnight UTC, on the night that Berlin has 02:00 twice."""
    study = five_bus_study(timezone="Europe/Berlin", name="[red]North\x1b[2J")
    time = np.datetime64("2024-10-27T00:00:00") + np.arange(3) * np.timedelta64(3600, "s")
    path = tmp_path_factory.mktemp("day") / "day.h5"
    plan(replace(study, forecast=replace(study.forecast, time=time))).save(path)
    return path


@pytest.fixture
def study(tmp_path):
    """The example's first two hours."""
    folder = shutil.copytree(EXAMPLE_STUDY.parent, tmp_path / "study")
    lines = (folder / "forecast.csv").read_text().splitlines()
    (folder / "forecast.csv").write_text("\n".join(lines[:3]))
    return folder / "study.toml"


def test_plan_prints_json_and_saves(run, study, tmp_path):
    status, printed = run("plan", study, "-o", tmp_path / "day.h5", "--method", "iterative", "--json")
    assert (status, printed["secure"], printed["violations"]) == (0, [True, True], [])
    assert printed["cost"] == load_schedule(tmp_path / "day.h5").cost.tolist()
    assert printed["total_cost"] == pytest.approx(sum(printed["cost"]))


def test_an_insecure_plan_is_saved_explained_and_exits_with_3(run, study, tmp_path):
    study.write_text(study.read_text() + "\n[security]\nrating_scale = 0.55\n")
    status, printed = run("plan", study, "-o", tmp_path / "day.h5")
    assert status == 3
    assert "Period 0 (00:00) is NOT SECURE" in printed
    assert "is overloaded by" in printed
    status, printed = run("verify", tmp_path / "day.h5", "--json")
    assert status == 3
    assert {"period", "outage", "element", "excess_mw"} <= printed["violations"][0].keys()


@pytest.mark.parametrize(
    ("output", "words"),
    [("nowhere/day.h5", "does not exist"), (".", "folder"), ("case30.m", "inputs"), ("a.pdf", "export")],
)
def test_a_bad_output_is_refused_before_planning(run, study, output, words):
    status, printed = run("plan", study, "-o", study.parent / output)
    assert status == 2
    assert words in printed
    assert "Planning" not in printed


def test_the_plan_is_saved_though_nobody_reads_the_table(study, tmp_path):
    command = [sys.executable, "-u", ROOT / "main.py", "plan", study, "-o", tmp_path / "day.h5"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as program:
        program.stdout.close()  # as `head` does
    assert load_schedule(tmp_path / "day.h5").secure.all()


def test_lookup(run, day):
    status, printed = run("lookup", day, "--period", 1, "--deviation", "-6", "--outage", "unit:2", "--json")
    assert (status, printed["covered"], printed["shortfall_mw"]) == (0, True, 0)
    assert printed["setpoint_mw"] == load_schedule(day).lookup(1, [-6], "unit:2").setpoint_mw.tolist()
    status, printed = run("lookup", day, "--period", 1, "--deviation", "-30", "--outage", "unit:1")
    assert status == 3
    assert printed.startswith("NOT COVERED: [red]North")
    assert "Shed " in printed
    assert "\x1b" not in printed


@pytest.mark.parametrize(
    ("time", "period"),
    [
        ("3:20", 2),
        ("3:20:15", 2),
        ("2024-10-27T02:30+01:00", 1),
        ("2024-10-27 00:59Z", 0),
        ("02:00+02:00", 0),
    ],
)
def test_lookup_by_time(run, day, time, period):
    assert run("lookup", day, "--time", time, "--json")[1]["period"] == period


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--time", "02:30"], "more than once"),
        (["--time", "12:00"], "not a time in this schedule"),
        (["--time", "noon"], "not a time"),
        (["--time", ":"], "not a time"),
        (["--time", "0001-01-01T00:00+01:00"], "not a time"),
        (["--period", "0", "--deviation", "-6,5"], "for each farm"),
        (["--period", "0", "--deviation", "much"], "not a list of numbers"),
        ([], "--period"),
    ],
)
def test_bad_lookups_exit_with_2(run, day, words, message):
    status, printed = run("lookup", day, *words, "--json")
    assert status == 2
    assert message in printed["error"]


def test_verify_does_not_trust_the_file(run, day, tmp_path):
    assert run("verify", day, "--samples", 50, "--json")[0] == 0
    schedule = load_schedule(day)
    spoiled = replace(schedule.plans[1], reserve_up_mw=schedule.reserve_up_mw[1] / 2)
    replace(schedule, plans=(schedule.plans[0], spoiled, schedule.plans[2])).save(tmp_path / "spoiled.h5")
    status, printed = run("verify", tmp_path / "spoiled.h5", "--json")
    assert (status, printed["secure"]) == (3, [True, False, True])


@pytest.mark.parametrize("command", ["'lookup', '--period', '0'", "'verify'"])
def test_only_planning_loads_a_solver(day, command):
    code = (
        "import sys; from engine.cli.main import main\n"
        f"sys.exit(main([{command}, {str(day)!r}]) or 'cvxpy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)


@pytest.mark.parametrize("twice", [("--outage", "unit:1", "unit:2"), ("--deviation", "-6", "3")])
def test_a_flag_that_is_given_twice_is_refused(run, day, twice):
    flag, first, second = twice
    status, told = run("lookup", day, "--period", 0, flag, first, flag, second)
    assert status == 2 and "given twice" in told
