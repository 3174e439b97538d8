import json

import pytest

from engine.cli.main import main

DOWNLOAD = """Datum;Wind [MWh];Last [MW];Gebiet
01/02/2024 00:00;1,5;10;Nord
01/02/2024 00:30;2,5;zehn;Nord
01/02/2024 01:00;-;12;Nord
01/02/2024 01:30;3;13;Nord
"""
STATED = ["--timezone", "Europe/Berlin", "--date-format", "DMY"]


@pytest.fixture
def series(tmp_path, capsys):
    path = tmp_path / "download.csv"
    path.write_text(DOWNLOAD)
    return lambda *words: (main(["series", str(path), *words]), *capsys.readouterr())


def test_prints_hourly_utc_and_counts_gaps(series):
    status, out, err = series("--column", "wind", *STATED)
    assert (status, out) == (0, "time,mw\n2024-01-31T23:00:00Z,4.000\n")
    assert "left out: 1, the first at 2024-02-01T00:00:00Z" in err


def test_json_of_a_column(series):
    answer = json.loads(series("--column", "Wind [MWh]", "--json", *STATED)[1])
    assert (answer["time"], answer["mw"], answer["unit"], answer["gaps"]) == (
        ["2024-01-31T23:00:00Z"],
        [4],
        "MWh",
        1,
    )


def test_lists_columns_even_if_one_is_bad(series):
    status, out, err = series(*STATED)
    assert status == 0
    assert "Wind [MWh]" in out and "Last [MW]" in out
    assert "line 3, Last [MW]: 'zehn'" in err
    answer = json.loads(series("--json", *STATED)[1])
    assert (answer["columns"], answer["period_minutes"]) == (["Wind [MWh]", "Last [MW]"], 30)
    assert answer["summaries"]["Wind [MWh]"]["max_mw"] == 6


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--column", "wind"], "--date-format"),
        (["--column", "Wnd [MWh]", *STATED], "Did you mean 'Wind [MWh]'"),
        (["--column", "Gebiet", *STATED], "'Nord' is not a number"),
        (["--date-format", "soon"], "not a date format"),
        (["--decimal", ";"], "not a decimal mark"),
    ],
)
def test_bad_input(series, words, cause):
    status, out, err = series(*words)
    assert (status, out) == (2, "")
    assert cause in err
