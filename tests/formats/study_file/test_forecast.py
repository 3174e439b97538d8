import numpy as np
import pytest

from engine.clock import clock_label
from tests.formats.study_file.folder import FORECAST, HISTORY, loaded, problem, problems, timed, warned

NO_FORECAST = 'network = "grid.m"\n'
BERLIN = 'timezone = "Europe/Berlin"\n'


def load_only(folder, forecast, top=""):
    return loaded(folder, top, farms="", forecast=forecast).forecast


def test_values_and_the_given_band(tmp_path):
    forecast = loaded(tmp_path).forecast
    assert forecast.time[0] == np.datetime64("2024-06-03T00:00") and forecast.period_hours == 1
    assert forecast.load_mw.tolist() == forecast.given_band.load_low_mw.tolist() == [90.5, 100, 110]
    assert forecast.wind_mw.tolist() == [[20.25], [25], [30]]
    assert forecast.given_band.wind_high_mw.tolist() == [[30], [35.5], [40]]
    assert np.isinf(forecast.given_band.total_low_mw).all()


def test_bounds_on_the_total_and_the_load(tmp_path):
    columns = "load,Ridge,Ridge_low,Ridge_high,total_high,load_low,load_high"
    forecast = timed(columns, ["100,20,10,30,28,95,104"] * 2)
    band = loaded(tmp_path, "", "[risk]\nload_error = true", forecast=forecast).forecast.given_band
    assert (band.total_high_mw[0], band.load_low_mw[0], band.load_high_mw[0]) == (28, 95, 104)
    found = problems(tmp_path, "", "[risk]\nload_error = true")
    assert [each.field for each in found] == ["forecast.load_low", "forecast.load_high"]


@pytest.mark.parametrize("minutes", [60, 30, 15])
@pytest.mark.parametrize(
    ("day", "start", "hours"),
    [("2024-03-31", "2024-03-30 00:00", 23), ("2024-10-27", "2024-10-26 00:00", 25)],
)
def test_days_on_which_the_clock_changes(tmp_path, day, start, hours, minutes):
    rows = timed("load", [100 + row / 100 for row in range(72 * 60 // minutes)], start, minutes)
    forecast = load_only(tmp_path, rows, f"{BERLIN}day = {day}")
    assert (len(forecast), forecast.period_hours) == (hours * 60 // minutes, minutes / 60)
    assert clock_label(forecast.time[0], "Europe/Berlin") == "00:00"
    first_row = (23 if hours == 23 else 22) * 60 // minutes
    assert forecast.load_mw == pytest.approx(100 + (first_row + np.arange(len(forecast))) / 100)


def test_local_times_with_a_repeated_hour(tmp_path):
    hours = [0, 1, 2, *range(2, 24)]
    rows = "".join(f"2024-10-27 {hour:02}:00,{100 + row}\n" for row, hour in enumerate(hours))
    forecast = load_only(tmp_path, f"time,load\n{rows}", BERLIN)
    assert forecast.time[0] == np.datetime64("2024-10-26T22:00")
    assert forecast.load_mw.tolist() == list(range(100, 125))


@pytest.mark.parametrize(("minutes", "first"), [(60, "2024-06-03T19:00"), (15, "2024-06-03T18:30")])
def test_a_zone_half_an_hour_from_the_rows(tmp_path, minutes, first):
    rows = timed("load", [100] * (72 * 60 // minutes), minutes=minutes)
    forecast = load_only(tmp_path, rows, 'timezone = "Asia/Kolkata"\nday = 2024-06-04\nperiod_minutes = 60')
    assert (forecast.time[0], len(forecast)) == (np.datetime64(first), 24)


def test_finer_data_is_averaged(tmp_path):
    rows = timed("load", range(100, 124), minutes=5)
    assert load_only(tmp_path, rows).load_mw.tolist() == list(range(101, 124, 3))
    assert load_only(tmp_path, rows, "period_minutes = 60").load_mw.tolist() == [105.5, 117.5]


@pytest.mark.parametrize("gap", [None, "", "n/a"])
def test_a_gap_is_an_error_that_names_its_time(tmp_path, gap):
    found = problem(tmp_path, BERLIN, farms="", forecast=timed("load", [100, 101, 102, gap, 104, 105]))
    assert "load has no value at 2024-06-03 05:00 CEST" in found.message


def test_a_day_that_is_only_partly_there_or_not_at_all(tmp_path):
    found = problem(tmp_path, "day = 2024-06-03", farms="", forecast=timed("load", [100] * 20))
    assert "2024-06-03 20:00 UTC (and in 3 more periods)" in found.message
    assert (
        "runs from 2024-06-03 00:00 UTC to 2024-06-03 02:00" in problem(tmp_path, "day = 2024-06-05").message
    )


def test_too_many_periods_ask_for_a_day(tmp_path):
    rows = timed("load", [100] * 3001)
    assert "set the day" in problem(tmp_path, farms="", forecast=rows).message
    assert len(load_only(tmp_path, rows, "day = 2024-07-01")) == 24


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (",25,", ",25000,", "looks like kW"),
        (",25,", ",60,", "capacity is 50 MW"),
        (",25,", ",-9,", "never negative"),
        (",100,", ",-100,", "cannot be negative"),
        (",15,35.5", ",36,35.5", "above Ridge_high"),
        ("Ridge_high", "Ridge_hi", "is 'Ridge_hi' meant"),
        ("load", "demand", "Not used: demand"),
    ],
)
def test_values_and_columns_that_cannot_be_right(tmp_path, old, new, words):
    assert words in problem(tmp_path, forecast=FORECAST.replace(old, new)).message


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("100000,20,10,30", "looks like kW"),
        ("0.1,20,10,30", "if it is in GW"),
        ("100,0.4,0.2,0.6", "share of capacity"),
        ("100,20,-5,5", "not deviations"),
    ],
)
def test_values_that_look_like_the_wrong_unit(tmp_path, row, words):
    assert warned(loaded(tmp_path, forecast=timed("load,Ridge,Ridge_low,Ridge_high", [row] * 3)), words)


def test_a_band_that_is_not_used_may_be_incomplete(tmp_path):
    forecast = FORECAST.replace(",15,", ",,")
    study = loaded(tmp_path, "", '[risk]\nband = "scenario"', forecast=forecast, history=HISTORY)
    assert study.forecast.given_band is None


@pytest.mark.parametrize("zone", ["Europe/Berlin", "UTC+2"])
def test_a_column_from_a_download_is_scaled_averaged_and_put_in_its_zone(tmp_path, zone):
    download = timed(
        "Other,Wind", [f"1,{kw}" for kw in range(20000, 36000, 1000)], "2024-06-03 01:00", 15, "%F %R"
    )
    series = f'[series]\nridge = {{ file = "d.csv", column = "Wind", scale = 0.001, timezone = "{zone}" }}'
    assert loaded(tmp_path, "", series, d=download).forecast.wind_mw.ravel() == pytest.approx(
        [25.5, 29.5, 33.5]
    )


def test_a_forecast_from_downloads_alone(tmp_path):
    series = '[series]\nload = { file = "a.csv" }\nRidge = { file = "b.csv" }'
    files = {"a": timed("MW", [100] * 12, minutes=15), "b": timed("MW", [20, 21, 22, 23], "2024-06-03 01:00")}
    study = loaded(tmp_path, "", series, head=NO_FORECAST, history=HISTORY, **files)
    assert (study.forecast.wind_mw.tolist(), study.forecast.period_hours) == ([[20], [21]], 1)
    assert warned(study, "Only the periods that every column")


def test_a_wrong_download_column_is_reported_once(tmp_path):
    found = problem(tmp_path, "", '[series]\nRidge = { file = "forecast.csv", column = "Rigde" }')
    assert found.field == "series.Ridge"


def test_a_study_needs_a_forecast_or_a_history(tmp_path):
    assert problem(tmp_path, head=NO_FORECAST).field == "forecast"
    study = loaded(tmp_path, head=NO_FORECAST, history=HISTORY)
    assert (study.forecast.wind_mw.shape, len(study.history.time)) == ((0, 1), 72)
