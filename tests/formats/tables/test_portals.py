"""Real downloads against their known hourly values."""

import csv

import numpy as np

from engine.cli.main import main


def columns(text):
    times, mw = zip(*list(csv.reader(text.splitlines()))[1:], strict=True)
    return times, np.array(mw, float)


def test_every_download_gives_its_expected_hours(shared, capsys):
    folder = shared / "inputs" / "series"
    samples = list(csv.DictReader((folder / "index.csv").read_text(encoding="utf-8").splitlines()))
    assert samples
    for sample in samples:
        path = folder / sample["file"]
        zone = ["--timezone", sample["timezone"]] if sample["timezone"] else []
        assert main(["series", str(path), "--column", sample["column"], *zone]) == 0
        times, mw = columns(capsys.readouterr().out)
        expected_times, expected_mw = columns(path.with_suffix(".expected.csv").read_text())
        assert times == expected_times, path.name
        np.testing.assert_allclose(mw, expected_mw, rtol=0, atol=0.01, err_msg=path.name)
