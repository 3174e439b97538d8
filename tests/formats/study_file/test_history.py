import numpy as np

from tests.formats.study_file.folder import HISTORY, loaded, problem, problems, timed, warned

COLUMNS = "Ridge_forecast,Ridge_actual"
SCENARIO = '[risk]\nband = "scenario"\n'


def test_a_fitted_band_needs_a_history(tmp_path):
    assert problem(tmp_path, forecast=timed("load,Ridge", ["100,20"] * 2)).field == "history"
    found = problems(tmp_path, "", SCENARIO, forecast=timed("load,Ridge", ["100,20", "100,"]))
    assert [each.field for each in found] == ["forecast.Ridge", "history"]


def test_gaps_are_counted_and_kept_as_nan(tmp_path):
    study = loaded(tmp_path, history=timed(COLUMNS, ["20,21", "20,22", None, "20,", "20,25", "20,26"]))
    np.testing.assert_array_equal(study.history.wind_actual_mw.ravel(), [21, 22, np.nan, np.nan, 25, 26])
    assert np.isnan(study.history.load_forecast_mw).all()
    assert warned(study, "gaps in 2 of its 6 periods")


def test_it_is_averaged_to_the_forecast_but_never_made_finer(tmp_path):
    history = loaded(tmp_path, history=timed(COLUMNS, [f"20,{mw}" for mw in range(8)], minutes=15)).history
    assert (history.period_hours, history.wind_actual_mw.ravel().tolist()) == (1, [1.5, 5.5])
    study = loaded(tmp_path, forecast=timed("load,Ridge", ["100,20"] * 4, minutes=15), history=HISTORY)
    assert (study.forecast.period_hours, study.history.period_hours) == (0.25, 1)


def test_columns_from_downloads_are_matched_by_time(tmp_path):
    series = '[series]\nRidge_forecast = { file = "a.csv" }\nRidge_actual = { file = "b.csv" }'
    files = {
        "a": timed("MW", [10, 11, 12]),
        "b": timed("MW", [20, 22, 24, 26, 28, 30], "2024-06-03 01:00", 30),
    }
    history = loaded(tmp_path, "", series, **files).history
    np.testing.assert_array_equal(history.wind_forecast_mw.ravel(), [10, 11, 12, np.nan])
    np.testing.assert_array_equal(history.wind_actual_mw.ravel(), [np.nan, 21, 25, 29])
    files["b"] = timed("MW", [20, 21], "2023-06-03 00:00")
    assert "never have a value at the same time" in problem(tmp_path, "", series, **files).message


def test_load_error_needs_the_loads_history(tmp_path):
    found = problems(tmp_path, "", f"{SCENARIO}load_error = true", history=HISTORY)
    assert [each.field for each in found] == ["history.load_forecast", "history.load_actual"]


def test_a_column_in_kilowatts_is_warned_of(tmp_path):
    study = loaded(tmp_path, history=timed(COLUMNS, ["20,21000"] * 3))
    assert warned(study, "Ridge_actual reaches 21000") and warned(study, "kW")


def test_a_history_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("engine.formats.study_file.history.MAX_HISTORY_VALUES", 100)
    assert "144 values" in problem(tmp_path, history=HISTORY).message
