import csv
import json
import re
from dataclasses import replace
from functools import cache

import numpy as np
import openpyxl
import pypdf
import pytest

from engine import InputError, plan
from engine.cli.main import main
from engine.formats.export import export_schedule, lookup_table, workbook
from engine.formats.export.lookup_table import period_lookups
from engine.study.study import Farm, Security
from tests.builders import five_bus_network, five_bus_study, make_network, make_study, with_offers
from tests.formats.schedules import awkward_schedule


def exported(schedule, path):
    export_schedule(schedule, path)
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
    if path.suffix == ".xlsx":
        return openpyxl.load_workbook(path)
    return [page.extract_text() for page in pypdf.PdfReader(path).pages]


def column(sheet, header):
    index = [cell.value for cell in sheet[1]].index(header)
    return [row[index] for row in sheet.iter_rows(min_row=2, values_only=True)]


@cache
def many_units_schedule(method):
    units = [(1 + row % 3, 5, 40 + row, 0.02, 10 + row) for row in range(16)]
    network = make_network([100, 120, 130], [(1, 2, 0.1, 0), (2, 3, 0.1, 0), (1, 3, 0.1, 0)], units)
    study = with_offers(make_study(network, [Farm("Ridge", 2, 60)]), max_up_mw=9.0, max_down_mw=20.0)
    return plan(study, method=method, jobs=1)


def test_csv_has_a_row_for_each_period(tmp_path):
    schedule = awkward_schedule()
    rows = exported(schedule, tmp_path / "day.csv")
    assert [row["state"] for row in rows] == ["secure", "secure", "insecure"]
    assert [bool(row["explanation"]) for row in rows] == [False, False, True]
    dispatch_mw = [float(row["unit:1 =SUM(A1:A9) dispatch_mw"]) for row in rows]
    np.testing.assert_allclose(dispatch_mw, schedule.dispatch_mw[:, 0], atol=1e-4)
    np.testing.assert_allclose([float(row["cost"]) for row in rows], schedule.cost, atol=1e-4)
    assert not [text for row in rows for text in (*row, *row.values()) if text.startswith(("=", "+", "@"))]


def test_workbook_holds_the_numbers_and_no_formula(tmp_path):
    schedule = awkward_schedule()
    book = exported(schedule, tmp_path / "day.xlsx")
    assert book["Summary"]["B1"].value == schedule.study.name
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type in "fe"]
    np.testing.assert_allclose(column(book["Periods"], "Total cost"), schedule.cost)
    np.testing.assert_allclose(column(book["Wind"], "=Ridge high, MW"), schedule.wind_high_mw[:, 0])
    np.testing.assert_allclose(column(book["Reserve up"], "Unit 4 (bus 5), MW"), schedule.reserve_up_mw[:, 3])
    np.testing.assert_allclose(
        column(book["Violations"], "Excess, MW"), [each.excess_mw for each in schedule.violations]
    )
    for sheet in book.worksheets[1:]:
        states = set(zip(column(sheet, "Period"), column(sheet, "State"), strict=True))
        assert states <= {(0, "secure"), (1, "secure"), (2, "INSECURE")}


def test_a_long_table_runs_on_into_another_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_ROWS_PER_SHEET", 2)
    book = exported(awkward_schedule(), tmp_path / "day.xlsx")
    assert (column(book["Dispatch"], "Period"), column(book["Dispatch 2"], "Period")) == ([0, 1], [2])


def test_report_marks_the_insecure_period_and_prints_names_as_they_are(tmp_path):
    pages = exported(awkward_schedule(), tmp_path / "day.pdf")
    assert "NOT SECURE: 02:00–03:00" in pages[0]
    assert "2 of 3" in pages[0]
    assert "period 2: INSECURE" in pages[-1]
    assert "Not covered" in pages[-1]
    assert "period 1: secure" in pages[-2]
    for name in ("=SUM(A1:A9)", "<b>Żółć & Ωmega", "Ветер"):
        assert name in pages[-2]


@pytest.mark.parametrize("method", ["split", "iterative"])
def test_the_printed_numbers_give_the_lookup(method, tmp_path):
    """Follows the report's instructions for the loss of the spur, which takes a unit, a farm and load."""
    schedule, deviation_mw = awkward_schedule(method), -4.0
    pages = exported(schedule, tmp_path / "day.pdf")
    words = " ".join(" ".join(pages).replace("−", "-").split())
    assert re.search(r"Branch 6 \(4–5\) unit 4, farm Coast\S* all", words)
    offset_mw = float(re.search(r"Offset of what tripped.*?Branch 6 \(4–5\) (\S+)", words)[1])
    page = words[words.index("period 0: secure") : words.index("period 1: secure")]
    cases = re.findall(r"Plan, with|No unit lost|\) lost", page[: page.index("Branch 6 (4–5) lost")])
    cells = " ".join(re.findall(r"Unit 3 [^(]*\(bus 3\)((?: [-\d.]+| lost)+)", page)).replace("lost", "0 0 0")
    start_mw, up, down = map(float, cells.split()[3 * len(cases) :][:3])
    total_mw = deviation_mw + offset_mw
    by_hand_mw = start_mw - total_mw * (up if total_mw < 0 else down) / 100
    assert by_hand_mw == pytest.approx(
        schedule.lookup(0, [deviation_mw, 0], "branch:6").setpoint_mw[2], abs=0.06
    )


@pytest.mark.parametrize("method", ["split", "iterative"])
@pytest.mark.parametrize("make", [awkward_schedule, many_units_schedule])
def test_the_lookup_table_agrees_with_the_lookup_in_every_case(make, method, monkeypatch):
    monkeypatch.setattr(lookup_table, "_ALL_LISTED_UP_TO", 50)
    schedule = make(method)
    table, period = next(period_lookups(schedule)), schedule.plans[0]
    cases = {case.outage: case for case in table.cases}
    assert (len(table.standard) > 10) == (make is many_units_schedule)
    studied = np.array(schedule.verdict.cases)[~np.isnan(schedule.verdict.worst_loading[0])]
    for outage in studied[1:].tolist():
        for deviation_mw in (-4.0, 4.0):
            deviations = [deviation_mw, 0.0][: len(schedule.study.farms)]
            answer = schedule.lookup(0, deviations, outage)
            case, alive = cases.get(outage, cases[None]), ~answer.lost_units
            up, down, replacement_mw = case.up, case.down, case.replacement_mw
            if loss := table.standard.get(outage):
                up, down = (
                    mw * alive / mw[alive].sum() for mw in (period.reserve_up_mw, period.reserve_down_mw)
                )
                down, replacement_mw = loss.k * up + (1 - loss.k) * down, loss.replaced_mw * up
            total_mw = deviation_mw * (outage != "wind:=Ridge") + table.offset_mw.get(outage, 0)
            setpoint_mw = period.dispatch_mw + replacement_mw - total_mw * (up if total_mw < 0 else down)
            np.testing.assert_allclose(setpoint_mw * alive, answer.setpoint_mw, atol=0.01, err_msg=outage)


def test_the_printed_rule_gives_the_lookup_for_a_loss_with_no_columns(tmp_path, monkeypatch):
    monkeypatch.setattr(lookup_table, "_ALL_LISTED_UP_TO", 50)
    schedule, surplus_mw = many_units_schedule("split"), 8.0
    page = " ".join(exported(schedule, tmp_path / "day.pdf")[-1].split())
    assert "Unit 16 (bus 1) lost" not in page
    found = re.search(r"hold (\S+) MW up and (\S+) MW down. The greatest surplus is (\S+) MW", page)
    all_up_mw, all_down_mw, greatest_mw = map(float, found.groups())
    dispatch_mw, up_mw, down_mw = (
        schedule.dispatch_mw[0],
        schedule.reserve_up_mw[0],
        schedule.reserve_down_mw[0],
    )
    up, down = up_mw / (all_up_mw - up_mw[15]), down_mw / (all_down_mw - down_mw[15])
    k = min(dispatch_mw[15] / greatest_mw, 1)
    assert 0 < k < 1
    by_hand_mw = dispatch_mw + up * dispatch_mw[15] - surplus_mw * (k * up + (1 - k) * down)
    np.testing.assert_allclose(
        by_hand_mw[:15], schedule.lookup(0, [surplus_mw], "unit:16").setpoint_mw[:15], atol=0.01
    )
    sheet = exported(schedule, tmp_path / "day.xlsx")["Shared by reserve"]
    assert column(sheet, "k")[column(sheet, "Outage").index("Unit 16 (bus 1)")] == pytest.approx(k)


@pytest.mark.parametrize(
    ("start", "hours", "labels"),
    [
        ("2024-10-26T22:00:00", 25, ["01:00–02:00 CEST", "02:00 CEST–02:00 CET", "02:00 CET–03:00"]),
        ("2024-03-30T23:00:00", 23, ["01:00–03:00", "03:00–04:00"]),
    ],
)
def test_days_on_which_the_clocks_change(start, hours, labels, tmp_path):
    study = five_bus_study(load_mw=[160] * hours, wind_mw=[20] * hours, security=Security(outages=()))
    forecast = replace(study.forecast, time=np.datetime64(start) + 3600 * np.arange(hours))
    schedule = plan(replace(study, forecast=forecast, timezone="Europe/Berlin"), jobs=1)
    local_times = [row["local_time"] for row in exported(schedule, tmp_path / "day.csv")]
    assert len(set(local_times)) == hours
    assert len({time[:10] for time in local_times}) == 1
    assert len(set(column(exported(schedule, tmp_path / "day.xlsx")["Periods"], "Start"))) == hours
    report = " ".join(exported(schedule, tmp_path / "day.pdf"))
    assert all(f"{label}, period {period}:" in report for period, label in enumerate(labels, start=1))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".pdf"])
def test_a_study_with_no_farms_and_no_reserve(suffix, tmp_path):
    schedule = plan(with_offers(make_study(five_bus_network(), name="long " * 999), agc=False), jobs=1)
    assert exported(schedule, tmp_path / f"day{suffix}")


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.xlsx, \.csv, \.pdf"):
        export_schedule(awkward_schedule(), tmp_path / "day.docx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "reason"), [("forecast.csv", "study's inputs"), ("nowhere/day.csv", "folder does not exist")]
)
def test_a_slip_in_the_name_is_refused_and_costs_no_input(name, reason, tmp_path):
    (tmp_path / "forecast.csv").write_text("time,load")
    schedule = awkward_schedule()
    schedule = replace(schedule, study=replace(schedule.study, sources={str(tmp_path / "forecast.csv"): ""}))
    with pytest.raises(InputError, match=reason):
        export_schedule(schedule, tmp_path / name)
    assert (tmp_path / "forecast.csv").read_text() == "time,load"


def test_the_command_writes_the_file_and_says_that_it_is_not_secure(tmp_path, capsys):
    awkward_schedule().save(tmp_path / "day.h5")
    assert main(["export", str(tmp_path / "day.h5"), "-o", str(tmp_path / "DAY.PDF"), "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["secure"] == [True, True, False]
    assert (tmp_path / "DAY.PDF").read_bytes().startswith(b"%PDF")
