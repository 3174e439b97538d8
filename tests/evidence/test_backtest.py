from dataclasses import asdict, replace

import numpy as np
import pytest

from engine import InputError, plan
from engine.evidence.backtest import backtest
from engine.evidence.day_task import Approach
from engine.evidence.replay import replay_band
from engine.study.study import Restriction
from tests.builders import make_network, with_offers
from tests.evidence.days import DAYS, quick_study

LAST_DAY = (DAYS[1], DAYS[1])


def own_total(study, days=LAST_DAY):
    result = backtest(study, *days, jobs=1)
    return result.total(result.approaches[0])


def test_methods_and_bands_stand_beside_usual_practice():
    study = quick_study()
    both = {"methods": ["split", "iterative"], "bands": ["scenario", "calibrated"]}
    result = backtest(study, *LAST_DAY, **both, jobs=1)
    assert [each.label for each in result.approaches] == [
        "split, scenario",
        "iterative, scenario",
        "split, calibrated",
        "iterative, calibrated",
        "usual practice, 20%",
    ]
    for approach in result.approaches[:-1]:
        schedule = plan(replace(study, risk=replace(study.risk, band=approach.band)), approach.method, jobs=1)
        score = result.total(approach)
        assert score.cost == pytest.approx(schedule.cost.sum(), rel=1e-7)
        assert score.reserve_up_mw == pytest.approx(schedule.reserve_up_mw.sum(axis=1).mean(), abs=1e-3)
    assert result.cost_difference_percent("calibrated") == pytest.approx([0], abs=0.05)


def test_misses_are_those_of_the_replay_and_totals_are_those_of_the_days():
    study = quick_study(band="calibrated", epsilon=0.4)
    result, replay = backtest(study, *DAYS, jobs=1), replay_band(study, *DAYS)
    approach = Approach("split", "calibrated")
    total = result.total(approach)
    assert 0 < total.miss_rate == replay.miss_rate
    assert total.below_band_mwh == pytest.approx(8 * replay.beyond.deficit_mw.sum())
    assert total.above_band_mwh == pytest.approx(8 * replay.beyond.surplus_mw.sum())
    assert total.cost == pytest.approx(sum(day.cost for day in result.by_day(approach)))
    assert 0 < total.exposed_periods <= total.periods_outside_band
    assert total.shed_mwh == total.spilled_mwh == 0  # the reserve for outages takes it
    assert result.cost_difference_percent() is None


def test_what_no_reserve_meets_is_shed_or_spilled():
    study = quick_study(band="calibrated", epsilon=0.4)
    total = own_total(replace(study, security=replace(study.security, outages=())), DAYS)
    assert total.below_band_mwh + total.above_band_mwh > 1
    assert (total.shed_mwh, total.spilled_mwh) == pytest.approx(
        (total.below_band_mwh, total.above_band_mwh), abs=0.01
    )


def test_wind_beyond_the_band_can_overload_a_branch():
    study = quick_study()
    network = make_network(
        [100, 80, 0, 0], [(1, 2, 0.1, 0), (2, 3, 0.1, 0), (3, 4, 0.1, 50)], [(1, 0, 300, 0, 10)] * 4
    )
    study = replace(study, network=network, security=replace(study.security, skip=("branch:1",)))
    study.history.wind_forecast_mw[-3:] = 5
    study.history.wind_actual_mw[-3:, 0] = [5, 57, 53]
    total = own_total(study)
    assert (total.insecure_periods, total.overloaded_periods, total.exposed_periods) == (0, 2, 2)
    assert total.worst_overload_mw == pytest.approx(7)


def test_the_summary_tells_of_periods_with_no_secure_plan():
    assert "insecure" not in backtest(quick_study(), *LAST_DAY, jobs=1).summary
    assert "was insecure in 3 periods" in backtest(quick_study(rating_mw=20.0), *LAST_DAY, jobs=1).summary


def test_a_capped_farm_is_played_at_its_cap():
    study = quick_study()
    study.history.wind_actual_mw[-3:] = 60
    capped = replace(study, availability=(Restriction("wind:F0", *study.history.time[[0, -1]] + 10**5, 0.5),))
    assert own_total(study).above_band_mwh > 0
    assert own_total(capped).above_band_mwh == 0


def test_a_period_with_a_gap_is_not_counted():
    study = quick_study()
    whole = own_total(study)
    study.history.wind_forecast_mw[-2] = np.nan
    assert own_total(study).periods == 2
    assert own_total(study).cost < whole.cost


def test_a_cancelled_run_goes_on_where_it_stopped():
    def cancel_after_three(step):
        if (step.stage, step.done) == ("Planning days", 3):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        backtest(quick_study(), *DAYS, jobs=1, progress=cancel_after_three)
    steps = []
    resumed = backtest(quick_study(), *DAYS, jobs=1, progress=steps.append)
    assert resumed.resumed == 3
    assert [step.done for step in steps if step.stage == "Planning days"] == [3, 4, 5, 6, 7, 8]

    fresh = backtest(quick_study(), *DAYS, jobs=2, fresh=True)
    assert fresh.resumed == 0
    for approach in fresh.approaches:
        for one, other in zip(fresh.by_day(approach), resumed.by_day(approach), strict=True):
            assert asdict(one) == pytest.approx(asdict(other))


def test_a_kept_day_never_answers_for_changed_inputs():
    def resumed(study, **options):
        return backtest(study, *LAST_DAY, jobs=1, **options).resumed

    study = quick_study()
    assert [resumed(study), resumed(replace(study, name="Renamed"))] == [0, 2]
    assert resumed(with_offers(study, up_price=9.0)) == 0
    assert resumed(quick_study(rating_mw=110.0)) == 0
    assert resumed(study, usual_share=0.3) == 1
    assert resumed(study, epsilon=0.6) == 1
    study.history.wind_actual_mw[-1] += 0.01
    assert resumed(study) == 0


@pytest.mark.parametrize("damage", [b'{"periods": 3, "co', b"[1]"])
def test_a_damaged_kept_day_is_planned_again(cache, damage):
    before = backtest(quick_study(), *LAST_DAY, jobs=1)
    for path in cache.rglob("*.json"):
        path.write_bytes(damage)
    after = backtest(quick_study(), *LAST_DAY, jobs=1)
    assert (after.resumed, after.scores) == (0, before.scores)


def test_a_folder_that_cannot_be_written_costs_only_the_resuming(cache):
    cache.write_text("a file is in the way")
    (warning,) = backtest(quick_study(), *LAST_DAY, jobs=1).warnings
    assert "cannot be kept" in warning


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"methods": ["usual"]}, "Choose split or iterative"),
        ({"bands": ["calibrate"]}, "Choose scenario or calibrated"),
        ({"usual_share": 20}, "0.2 for 20%"),
        ({"jobs": 0}, "1 or more"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        backtest(quick_study(), *DAYS, **options)


def test_a_history_without_load_is_refused():
    study = quick_study()
    study.history.load_forecast_mw[:] = np.nan
    with pytest.raises(InputError, match="Add a load_forecast column"):
        backtest(study, *DAYS)
