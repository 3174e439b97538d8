from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from engine.errors import InputError
from engine.evidence.misses import beyond_band
from engine.evidence.past_days import latest_days
from engine.evidence.replay import replay_band
from engine.wind.band import Band
from engine.wind.estimate import estimate_band
from tests.benchmarks.bands import german_study
from tests.wind.histories import date_of, forecast_of, make_history, study_of


def test_calibrated_band_misses_just_under_epsilon_at_every_level():
    replay = replay_band(study_of(make_history(500), band="calibrated"), date_of(135), date_of(499))
    assert 0.07 <= replay.miss_rate <= 0.1
    assert max(part.miss_rate for part in replay.by_level) <= 0.13


@pytest.mark.parametrize("kind", ["scenario", "calibrated"])
def test_a_band_holds_several_farms_and_the_load_at_once(kind):
    study = study_of(make_history(200, farms=4), band=kind, load_error=True)
    replay = replay_band(study, date_of(100), date_of(199))
    assert 0.01 < replay.miss_rate <= 0.1


def test_calibrated_band_follows_errors_that_double():
    history = make_history(400)
    error_mw = history.wind_actual_mw - history.wind_forecast_mw
    error_mw[: 250 * 24] /= 2
    study = study_of(replace(history, wind_actual_mw=history.wind_forecast_mw + error_mw), band="calibrated")
    assert replay_band(study, date_of(250), date_of(256)).miss_rate > 0.2
    assert replay_band(study, date_of(290), date_of(399)).miss_rate < 0.11


@pytest.mark.parametrize("kind", ["scenario", "calibrated"])
def test_each_replayed_day_has_the_band_of_its_own_plan(kind):
    """The days straddle the one on which the calibrated band starts to learn from a later year."""
    study = study_of(make_history(550), band=kind)
    replay = replay_band(study, date_of(544), date_of(547))
    planned = [
        estimate_band(forecast_of(study.history, day), study.history, study.farm_capacity_mw, study.risk).band
        for day in range(544, 548)
    ]
    assert np.array_equal(replay.band.wind_low_mw, np.concatenate([band.wind_low_mw for band in planned]))
    assert np.array_equal(replay.band.wind_high_mw, np.concatenate([band.wind_high_mw for band in planned]))


def test_gaps_and_days_without_history_are_left_out_and_told():
    history = make_history(6)
    history.wind_actual_mw[100:103] = np.nan
    replay = replay_band(study_of(history), date_of(-2), date_of(8))
    assert len(replay.time) == 5 * 24 - 3
    told = "\n".join(replay.warnings)
    for words in (
        "days outside it are left out",
        "gaps in the history: 3",
        "2023-01-01: left out",
        "2023-01-02: The history is too short",
        "still too short on 2023-01-06",
    ):
        assert words in told


def test_wind_above_capacity_is_a_miss_and_is_told():
    history = make_history(40)
    history.wind_actual_mw[-1] = 61
    replay = replay_band(study_of(history), date_of(39), date_of(39))
    assert replay.missed[-1]
    assert "check capacity_mw" in replay.warnings[0]


@pytest.mark.parametrize(("zone", "periods"), [("Europe/Berlin", 23), ("Asia/Kolkata", 24)])
def test_days_are_local(zone, periods):
    study = replace(study_of(make_history(90)), timezone=zone)
    assert len(replay_band(study, date(2023, 3, 26), date(2023, 3, 26)).time) == periods


def test_latest_days_end_with_the_last_actual_wind():
    history = make_history(40)
    history.wind_actual_mw[-48:] = np.nan
    assert latest_days(study_of(history), 30) == (date_of(8), date_of(37))
    assert latest_days(study_of(history), 90) == (date_of(0), date_of(37))


@pytest.mark.parametrize(
    ("first", "last", "options", "words"),
    [
        (4, 2, {}, "Swap them"),
        (50, 60, {}, "choose other days"),
        (0, 0, {}, "Add earlier history"),
        (2, 4, {"epsilon": 10.0}, "0.1 for 10%"),
        (2, 4, {"epsilon": float("nan")}, "between 0 and 1"),
        (2, 4, {"band": "given"}, "Choose scenario or calibrated"),
    ],
)
def test_bad_requests_are_refused(first, last, options, words):
    with pytest.raises(InputError, match=words):
        replay_band(study_of(make_history(5)), date_of(first), date_of(last), **options)


def test_what_is_beyond_the_band_counts_the_box_and_the_total():
    one = np.ones(4)
    band = Band(np.full((4, 2), 10.0), np.full((4, 2), 20.0), 95 * one, 105 * one, 24 * one, 36 * one)
    wind_mw = np.array([[15, 15], [8, 21], [11, 11], [20, 20.0]])
    beyond = beyond_band(band, wind_mw, 100.0, np.array([0, 0, 0, 7.0]))
    assert beyond.deficit_mw.tolist() == [0, 2, 2, 2]
    assert beyond.surplus_mw.tolist() == [0, 1, 0, 0]


def test_a_year_of_german_wind(shared):
    study, year = (
        german_study(shared / "data" / "germany_2023_2024.csv"),
        (date(2024, 1, 1), date(2024, 12, 31)),
    )
    scenario, calibrated = (replay_band(study, *year, band=kind) for kind in ("scenario", "calibrated"))
    assert scenario.miss_rate <= 0.1
    assert 0.07 <= calibrated.miss_rate <= 0.1
    assert max(part.miss_rate for part in calibrated.by_level) <= 0.13
    assert calibrated.width_mw.mean() <= 0.6 * scenario.width_mw.mean()
    assert replay_band(study, *year, band="calibrated", epsilon=0.01).miss_rate <= 0.012
