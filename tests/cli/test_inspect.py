import csv
import json

import pytest

from engine.cli.main import main
from tests.formats.network.samples import TRIANGLE, raw_text


@pytest.fixture
def inspect(tmp_path, capsys):
    def run(text, *options, name="grid.m"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return main(["inspect", str(tmp_path / name), *options]), *capsys.readouterr()

    return run


def test_json(inspect):
    status, printed, complaints = inspect(TRIANGLE + "mpc.branch(1, 11) = 0; mpc.gen(1, 2) = 80;", "--json")
    report = json.loads(printed)
    assert (status, complaints, report["load_mw"], report["units"]) == (0, "", 90, 2)
    flows = [(f["branch"], f["from_bus"], f["to_bus"], round(f["flow_mw"], 6)) for f in report["flows"]]
    assert flows == [("branch:2", 2, 3, 0), ("branch:3", 1, 3, 90)]
    assert report["balancing"] == [{"bus": 1, "mw": 10}]


def test_text_shows_names_missing_costs_and_what_is_left_out(inspect):
    status, printed, _ = inspect(raw_text(zone=["1,'Z'"]).replace("O'HARE", "[bold]X"), name="grid.raw")
    assert status == 0
    for words in ("bus 1 WEIR, N/S", "[bold]X", "60.00", "85.71", "no cost in the file: 2", "1 zone"):
        assert words in printed


def test_a_long_table_keeps_the_most_loaded(inspect):
    printed = inspect(TRIANGLE + "mpc.branch = repmat(mpc.branch, 70, 1); mpc.branch(end - 1, 6) = 0.1;")[1]
    assert printed.count("branch:") == 200
    assert printed.partition("branch:")[2].startswith("209")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("mpc.branch(1:2, 11) = 0;", "2 parts"),
        ("mpc.bus(1, 2) = 2;", "no reference bus"),
        ("mpc.bus(2, 2) = 3;", "these do not: 2"),
    ],
)
def test_warns_of_how_the_grid_is_balanced(inspect, change, words):
    status, _, complaints = inspect(TRIANGLE + change)
    assert status == 0
    assert words in complaints


def test_bad_input(inspect):
    status, printed, complaints = inspect(TRIANGLE + "mpc = scale_load(2, mpc);", "--json")
    assert status == 2
    assert json.loads(printed)["problems"][0]["line"] == 22
    assert "grid.m, line 22" in complaints


def test_reference_networks(shared, capsys):
    folder = shared / "inputs" / "networks"
    rows = list(csv.DictReader((folder / "index.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        path = folder / row["file"]
        assert main(["inspect", str(path), "--json"]) == 0, path
        report = json.loads(capsys.readouterr().out)
        assert report["load_mw"] == pytest.approx(float(row["load_mw"]), abs=0.01), path
        assert report["units"] == int(row["units"]), path
        flows = [flow for flow in report["flows"] if not flow["to_name"].endswith("star point")]
        expected = csv.DictReader(path.with_suffix(".expected.csv").read_text().splitlines())
        for flow, known in zip(flows, expected, strict=True):
            known = {key: float(value) for key, value in known.items()}
            assert {key: flow[key] for key in known} == pytest.approx(known, abs=0.01), path
