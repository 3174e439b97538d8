from pathlib import Path

import pytest

from engine import InputError, load_study
from engine.formats.study_file import changed_sources
from engine.study.study import Farm, Security
from engine.wind.band import Risk
from resources import EXAMPLE_STUDY
from tests.formats.study_file.folder import (
    COSTS,
    FARM,
    FORECAST,
    GRID,
    HISTORY,
    TOP,
    UNITS,
    loaded,
    problem,
    problems,
    timed,
    warned,
    write_study,
)

EVERY_TABLE = """can_trip = true
[risk]
band = "Calibrated"
epsilon = 0.05
beta = 1e-3
seed = 7
[security]
outages = ["unit"]
skip = ["branch:2"]
rating_scale = 2
allow_negative_shares = true
[solver]
method = "iterative"
name = "scs"
"""


def test_defaults(tmp_path):
    study = loaded(tmp_path)
    assert (study.name, study.timezone, study.method, study.solver) == ("study", "UTC", "split", "clarabel")
    assert (study.risk, study.security, study.history) == (Risk("given"), Security(), None)


def test_every_key_reaches_the_study(tmp_path):
    study = loaded(tmp_path, 'name = "Nörd"\ntimezone = "europe/berlin"', EVERY_TABLE, history=HISTORY)
    assert (study.name, study.timezone, study.method, study.solver) == (
        "Nörd",
        "Europe/Berlin",
        "iterative",
        "scs",
    )
    assert study.farms == (Farm("Ridge", 3, 50, True),)
    assert study.risk == Risk("calibrated", 0.05, 1e-3, False, 7)
    assert study.security == Security(("unit",), ("branch:2",), 2, True)


def test_the_example_loads_without_a_warning():
    study = load_study(EXAMPLE_STUDY)
    assert (len(study.forecast), study.risk.band, study.warnings) == (24, "scenario", ())


def test_the_reference_studies_load_without_a_warning(shared):
    studies = [load_study(path) for path in shared.glob("studies/*/study.toml")]
    assert {(len(study.forecast), study.warnings) for study in studies} == {(24, ())}


def test_the_problems_of_all_files_come_together_each_with_its_place(tmp_path):
    found = problems(
        tmp_path,
        'timezone = "UTC"\nnmae = "x"',
        '[risk]\nepsilon = 10\n[security]\nskip = ["branch:9"]',
        farms=FARM.replace("bus = 3", "bus = 8"),
        forecast=FORECAST.replace(",25,", ",,"),
        history=HISTORY.replace("Ridge_actual", "Ridge_real"),
        units=UNITS.replace("2,4,3", "2,-4,3"),
        availability="element,from,to\nunit:7,2024-06-03 00:00,2024-06-04 00:00\n",
    )
    assert {(Path(each.file).name, each.line, each.field) for each in found} == {
        ("study.toml", 7, "nmae"),
        ("study.toml", 11, "wind.0.bus"),
        ("study.toml", 14, "risk.epsilon"),
        ("study.toml", 16, "security.skip"),
        ("forecast.csv", 3, "forecast.Ridge"),
        ("history.csv", 1, "history.Ridge_actual"),
        ("units.csv", 3, "units.reserve_up_price"),
        ("availability.csv", 2, "availability.element"),
    }


def test_a_missing_network_does_not_hide_the_other_problems(tmp_path):
    found = problems(tmp_path, head=TOP.replace("grid.m", "gone.m"), units=UNITS.replace("2.5", "dear"))
    assert [each.field for each in found] == ["network", "units.reserve_up_price"]


@pytest.mark.parametrize(
    ("top", "tables", "words"),
    [
        ('histroy = "a.csv"', "", "did you mean 'history'"),
        ("", "[risk]\nepsillon = 0.1", "did you mean 'epsilon'"),
        ("", "[secuirty]\nskip = []", "did you mean 'security'"),
        ("", "cantrip = true", "did you mean 'can_trip'"),
        ("", 'timezone = "UTC"', "at the top of the file"),
        ("epsilon = 0.1", "", "under [risk]"),
        ('timezone = "Berlin"', "", "Europe/Berlin"),
        ('day = "tomorrow"', "", "a date such as"),
        ("", "[risk]\nbeta = nan", "between 0 and 1"),
        ("", '[risk]\nload_error = "yes"', "true or false"),
        ("", '[solver]\nname = "gurobi"', "clarabel, ecos or scs"),
        ("", '[security]\noutages = ["wind"]', "can_trip"),
        ("", '[series]\nRigde = { file = "forecast.csv" }', "did you mean 'Ridge'"),
        ("", FARM.replace("Ridge", "ridge"), "clashes"),
        ("", FARM.replace("Ridge", "load"), "clashes"),
        ("", '[risk]\nepsilon = "0.1"', "without quotes"),
        ('name =\xa0"North"', "", "no-break space"),
        ('name = "a\\u0000"', "", "one line of text"),
        ("name = North", "", "put text in quotes"),
        ("name = “North”", "", "straight quotes"),
        ("", "[risk]\nepsilon = 0,1", "decimal point"),
        ('units = "C:\\Users\\u.csv"', "", "write / between folders"),
    ],
)
def test_a_mistake_in_the_study_file_gets_advice(tmp_path, top, tables, words):
    found = problem(tmp_path, top, tables)
    assert words in found.message
    assert found.line and Path(found.file).name == "study.toml"


def test_paths_are_relative_to_the_study_and_may_have_backslashes(tmp_path, monkeypatch):
    write_study(tmp_path / "files")
    (tmp_path / "up.toml").write_text("network = 'files\\grid.m'\nforecast = 'files/forecast.csv'\n")
    monkeypatch.chdir(tmp_path / "files")
    assert len(load_study("../up.toml").forecast) == 3


def test_a_study_file_in_a_code_page_is_warned_of_unless_it_names_it(tmp_path):
    path = write_study(tmp_path, 'name = "Север"')
    text = path.read_text("utf-8")
    path.write_text(text, "cp1251")
    assert warned(load_study(path), "is not Unicode")
    path.write_text(f'encoding = "cp1251"\n{text}', "cp1251")
    assert load_study(path).name == "Север" and not warned(load_study(path), "is not Unicode")


def test_a_missing_study_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        load_study(tmp_path / "none.toml")


def test_changed_files_are_found_and_missing_ones_are_not(tmp_path):
    study = loaded(tmp_path, units=UNITS)
    assert (len(study.sources), changed_sources(study)) == (4, [])
    (tmp_path / "units.csv").write_text(UNITS.replace("2.5", "2.6"))
    (tmp_path / "grid.m").unlink()
    assert changed_sources(study) == [str(tmp_path / "units.csv")]


def test_too_many_buses_to_plan(tmp_path, monkeypatch):
    monkeypatch.setattr("engine.study.checks.MAX_BUSES_PLANNED", 2)
    assert "3 buses and the limit" in problem(tmp_path).message


def naming_a_farm(name):
    """Every place but [[wind]] in which a study can name a farm."""
    return {
        "tables": f'[security]\nskip = ["wind:{name}"]\n[series]\n"{name}" = {{ file = "meter.csv" }}',
        "meter": timed("MW", [20, 25, 30]),
        "forecast": FORECAST.replace("Ridge", name),
        "availability": f"element,from,to\nwind:{name},,\n",
    }


@pytest.mark.parametrize(
    ("farms", "words"),
    [
        (FARM + "".join(FARM.replace("Ridge", f"F{number}") for number in range(500)), "the limit is 500"),
        (FARM.replace('name = "Ridge"', ""), "name is needed"),
    ],
    ids=["too many", "no name"],
)
def test_farms_that_are_refused_are_not_reported_again_where_they_are_named(tmp_path, farms, words):
    assert words in problem(tmp_path, farms=farms, **naming_a_farm("Ridge")).message


def test_a_farm_is_found_whether_its_accents_are_joined_or_apart(tmp_path):
    apart = "Su\u0308d"
    study = loaded(tmp_path, farms=FARM.replace("Ridge", apart), **naming_a_farm(apart))
    assert study.availability[0].element == study.security.skip[0] == "wind:Süd"
    assert study.forecast.wind_mw[:, 0].tolist() == [20, 25, 30]


def test_dead_buses_are_warned_of_and_live_parts_refused(tmp_path):
    def out(*branches):
        return "element,from,to\n" + "".join(f"branch:{each},2024-06-03 01:00,\n" for each in branches)

    assert warned(loaded(tmp_path, availability=out(2, 3)), "Dead buses are left out from 01:00: 3")
    assert "2 live parts from 01:00" in problem(tmp_path, availability=out(1, 2)).message


def test_a_network_without_load_cannot_take_a_forecast(tmp_path):
    grid = GRID.replace("2 2 40", "2 2 0").replace("3 1 60", "3 1 0") + COSTS
    assert "add up to 0 MW" in problem(tmp_path, grid=grid).message


def test_a_forecast_whose_farm_was_forgotten_is_warned_of(tmp_path):
    assert "not used: Ridge, Ridge_low and Ridge_high" in loaded(tmp_path, farms="").warnings[0]


def test_a_slip_does_not_hide_the_other_problems_of_its_column(tmp_path):
    found = problems(tmp_path, units="unit,reserve_up_price,reserve_down_price\n1,abc,1\n2,-1,1\n")
    assert [(each.line, each.field) for each in found] == [
        (line, "units.reserve_up_price") for line in (2, 3)
    ]


@pytest.mark.parametrize("name", ["grid.m", "forecast.csv", "day.H5"])
def test_another_kind_of_file_in_place_of_the_study(tmp_path, name):
    with pytest.raises(InputError, match="not a study; give the study's"):
        load_study(tmp_path / name)
