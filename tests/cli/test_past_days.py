"""The `band` and `backtest` commands, on the example."""

import json
import shutil

import pytest

from engine.cli.main import main
from resources import EXAMPLE_STUDY

WEEK = ["--from", "2020-12-01", "--to", "2020-12-07"]
DAY = ["--from", "2020-12-07", "--to", "2020-12-07"]


@pytest.fixture
def without_forecast(tmp_path, monkeypatch):
    monkeypatch.setenv("RESERVEDESK_CACHE", str(tmp_path / "cache"))
    study = shutil.copytree(EXAMPLE_STUDY.parent, tmp_path / "study") / "study.toml"
    study.write_text(study.read_text("utf-8").replace('forecast = "forecast.csv"\n', ""), "utf-8")
    return str(study)


def test_band_lists_the_periods_that_its_miss_rate_comes_from(without_forecast, capsys):
    assert main(["band", without_forecast, *WEEK, "--band", "calibrated", "--epsilon", "0.2", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    periods = printed["periods"]
    assert (len(periods), periods[0]["time"], printed["epsilon"]) == (168, "2020-12-01T00:00:00Z", 0.2)
    missed = [not each["low_mw"][0] <= each["actual_mw"][0] <= each["high_mw"][0] for each in periods]
    assert 0 < printed["miss_rate"] == sum(missed) / 168


def test_band_says_that_the_promise_is_for_each_period(capsys):
    assert main(["band", "--example", *WEEK]) == 0
    printed = capsys.readouterr().out
    assert "2020-12" in printed
    assert "for each period, not for the day" in printed


def test_backtest_prints_json_and_then_tables_from_the_days_it_kept(without_forecast, capsys):
    assert main(["backtest", without_forecast, *DAY, "--jobs", "1", "--json"]) == 0
    streams = capsys.readouterr()
    printed = json.loads(streams.out)
    (day,) = printed["days"]
    assert (day["day"], day["periods"], day["miss_rate"]) == ("2020-12-07", 24, printed["miss_rate"])
    assert [each["method"] for each in day["approaches"]] == ["split", "usual"]
    assert "Planning days: 2/2" in streams.err

    assert main(["backtest", without_forecast, *DAY]) == 0
    tables = capsys.readouterr().out
    assert f"{printed['cost']:,.2f}" in tables
    assert "Plans taken from an earlier run: 2" in tables


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["band", "--example", "--from", "1.12.2020", "--to", "2020-12-07"], "Write it as 2024-10-27"),
        (["band", "--example", "--from", "2024-01-01", "--to", "2024-12-31"], "2020-01-01 to 2020-12-31"),
        (["band", *WEEK], "STUDY"),
        (["backtest", "--example", *WEEK, "--method", "split,fast"], "no method 'fast'"),
        (["backtest", "--example", *WEEK, "--epsilon", "10"], "0.1 for 10%"),
    ],
)
def test_bad_input_exits_with_2(words, told, capsys):
    assert main(words) == 2
    assert told in capsys.readouterr().err
