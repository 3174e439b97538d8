import subprocess
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest

from engine import InputError, plan
from engine.planning.replan import replan_after_trip
from engine.planning.work import head_start
from engine.schedule.results import PeriodPlan
from tests.builders import five_bus_study, with_offers

ROOT = Path(__file__).resolve().parents[2]


def test_any_number_of_jobs_gives_the_same_plan_and_reports_each_period():
    study = five_bus_study(60, load_mw=np.linspace(150, 200, 9), wind_mw=np.linspace(40, 15, 9))
    steps = []
    alone, shared = plan(study, jobs=1), plan(study, jobs=2, progress=steps.append)
    assert alone.cost.tolist() == shared.cost.tolist()
    assert alone.verdict.worst_loading.tolist() == shared.verdict.worst_loading.tolist()
    planned = [step for step in steps if isinstance(step.result, PeriodPlan)]
    assert [step.done for step in planned] == list(range(1, 10))
    assert sorted(step.result.period for step in planned) == list(range(9))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_plan_takes_over_the_worker_of_a_head_start(jobs):
    def workers():
        return set(psutil.Process().children()) - before

    before, seen = set(psutil.Process().children()), []
    with head_start(2):
        early = workers()
        plan(five_bus_study(), jobs=jobs, progress=lambda step: seen.append(workers()))
    assert len(early) == 1
    assert seen[-1] == (early if jobs == 2 else set())
    assert not workers()


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"import sys; sys.path.insert(0, {str(ROOT)!r})\n"
        "from engine import plan\n"
        "from tests.builders import five_bus_study\n"
        "print(plan(five_bus_study(), jobs=2).secure.sum())\n"
    )
    assert subprocess.check_output([sys.executable, script], text=True, cwd=tmp_path) == "3\n"


def test_bad_choices_are_reported_together():
    with pytest.raises(InputError) as caught:
        plan(five_bus_study(), "fast", "cplex", jobs=0)
    assert len(caught.value.problems) == 3
    with pytest.raises(InputError, match="load_study"):
        plan("study.toml")


@pytest.mark.parametrize("outage", ["unit:2", "branch:5", "branch:6", "load:3", "wind:Ridge"])
def test_replanning_leaves_out_what_tripped(outage):
    earlier = plan(five_bus_study(load_mw=[130, 150, 170]))
    later = replan_after_trip(earlier, 1, outage)
    assert later.time.tolist() == earlier.time[1:].tolist()
    assert later.secure.all()
    assert outage not in later.verdict.cases
    supply_mw = earlier.lookup(1, outage=outage).setpoint_mw.sum()
    assert later.dispatch_mw[0].sum() == pytest.approx(supply_mw)


def test_replanning_ramps_from_the_setpoints_for_the_trip():
    earlier = plan(with_offers(five_bus_study(load_mw=[130, 135, 140]), ramp_mw_per_h=6))
    change_mw = (
        replan_after_trip(earlier, 1, "unit:4").dispatch_mw[0]
        - earlier.lookup(1, outage="unit:4").setpoint_mw
    )
    assert np.abs(change_mw).max() == pytest.approx(6, abs=0.01)
