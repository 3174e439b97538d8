"""Files of each released format version keep opening, whole. Add a folder for a new one; change none."""

from pathlib import Path

import numpy as np
import pytest

from engine import load_schedule, load_study
from engine.verify.verifier import verify_plans
from tests.formats.schedules import assert_same

V1 = Path(__file__).parent / "released" / "v1"


def test_a_version_1_schedule_gives_the_answers_that_it_gave():
    schedule = load_schedule(V1 / "day.h5")
    assert schedule.cost.sum() == pytest.approx(54211.269)
    assert np.flatnonzero(~schedule.secure).tolist() == [3]
    assert [each.outage for each in schedule.violations] == ["branch:3", "branch:4", "unit:3", "branch:1"]
    assert [(cap.period, cap.max_mw) for cap in schedule.wind_caps] == [(3, (23.7,))]
    assert [trace.start for trace in schedule.plans[0].traces] == ["zero", "split"]
    assert schedule.estimate.error_model

    answer = schedule.lookup(18, [-2.0], "unit:1", 0.5)
    assert answer.covered
    assert answer.setpoint_mw == pytest.approx([0, 37.173, 36.827], abs=1e-3)
    assert answer.flow_mw == pytest.approx([1.234, 12.757, -12.997, -0.497, -1.731, 8.55], abs=1e-3)
    verdict = verify_plans(schedule.study, schedule.estimate.band, schedule.plans)
    assert verdict.secure.tolist() == schedule.secure.tolist()


def test_a_version_1_schedule_can_be_saved_again(tmp_path):
    schedule = load_schedule(V1 / "day.h5")
    schedule.save(tmp_path / "again.h5")
    assert_same(schedule, load_schedule(tmp_path / "again.h5"))


@pytest.mark.parametrize(
    "part",
    [
        "name",
        "timezone",
        "farms",
        "forecast",
        "history",
        "offers",
        "availability",
        "risk",
        "security",
        "method",
    ],
)
def test_a_version_1_study_reads_as_it_did(part):
    assert_same(
        getattr(load_study(V1 / "study.toml"), part), getattr(load_schedule(V1 / "day.h5").study, part)
    )
