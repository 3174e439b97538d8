import gzip
import subprocess
import sys
import tomllib
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, load_study
from engine.formats.study_file.draft import Draft, open_draft, review_draft, save_draft
from engine.formats.study_file.editing import value_at, with_values
from engine.formats.study_file.recognise import recognise
from engine.formats.study_file.sheet import Sheet, read_sheet, restriction_row, with_every_unit
from engine.formats.study_file.sources import Sources
from engine.study.study import Restriction
from tests.formats.study_file.folder import HISTORY, UNITS, timed, write_study

BY_HAND = """# Winter study
name   = "North # 1"  # as agreed
day = 2024-10-27 # the long day

# By the coast
[[wind]]
name = "A"  # leased
bus = 1

[[wind]]  # inland
name = "B"

# What we promise
[risk]
epsilon = 0.1  # from the board
"""
COMMENTS = [
    "Winter study",
    "as agreed",
    "the long day",
    "By the coast",
    "leased",
    "inland",
    "What we promise",
    "from the board",
]
KEYS = [
    *(("name",), ("day",), ("units",), ("risk", "epsilon"), ("risk", "seed"), ("solver", "name")),
    *(("wind", 0, "name"), ("wind", 0, "bus"), ("series", "a.b"), ("security", "skip")),
]
VALUES = st.none() | st.booleans() | st.integers(-9, 9) | st.text(max_size=5) | st.just(date(2024, 1, 2))


def sheet_of(draft, key):
    review = review_draft(draft, Sources(draft.folder))
    return read_sheet(key, review.tables[key], review.settings)


def with_dearer_reserve(path):
    draft = open_draft(path)
    sheet = sheet_of(draft, "units")
    return draft.with_sheet(
        replace(sheet, rows=({**sheet.rows[0], "reserve_up_price": "9"}, *sheet.rows[1:]))
    )


def test_an_edit_changes_its_value_and_nothing_else():
    assert with_values(BY_HAND, {("risk", "epsilon"): 0.05}) == BY_HAND.replace("0.1 ", "0.05 ")


@given(st.lists(st.tuples(st.sampled_from(KEYS), VALUES), max_size=6), st.sampled_from([None, 0, 1]))
def test_any_edits_read_back_and_keep_every_comment(edits, removed_farm):
    text = with_values(BY_HAND, {} if removed_farm is None else {("wind", removed_farm): None})
    for key, value in edits:
        text = with_values(text, {key: value})
    values = tomllib.loads(text)
    assert {key: value_at(values, key) for key, _ in edits} == dict(edits)
    assert len(values["wind"]) == 2 - (removed_farm is not None)
    assert all(f"# {comment}" in text for comment in COMMENTS)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "wind = []",
        'wind = [{ name = "A" }]',
        'risk.seed = 1\n[[wind]]\nname = "A"',
        "wind = 3\nrisk = 4",
        '[series.load]\nfile = "x"\ncolumn = "y"\n[risk]\n[series.b]\nfile = "z"',
        '[[wind]]\nname = "A"\n[risk]\nseed = 1\n[[wind]]\nname = "B"',
        'risk.seed = 1\nsolver.name = "scs"\nrisk.epsilon = 0.1',
        'series.load.file = "x"\nseries.load.column = "y"',
        'risk = { seed = 1 }\nseries = { b = { file = "z" } }',
    ],
)
def test_other_ways_of_writing_the_file_can_be_edited(text):
    farms = tomllib.loads(text).get("wind")
    at = len(farms) if isinstance(farms, list) else 0
    changes = {
        ("wind", at, "name"): "New",
        ("risk", "beta"): 0.5,
        ("series", "load"): {"file": "a"},
        ("name",): "x",
    }
    values = tomllib.loads(with_values(text, changes))
    assert {key: value_at(values, key) for key in changes} == changes


def test_a_plain_table_of_this_study_alone_is_saved_in_place(tmp_path):
    path = write_study(tmp_path, units=UNITS)
    assert save_draft(with_dearer_reserve(path), path)[1] == [path, tmp_path / "units.csv"]
    assert (tmp_path / "units.csv").read_text() == UNITS.replace("2.5", "9")


@pytest.mark.parametrize("reason", ["title", "semicolons", "shared", "changed meanwhile", "saved as"])
def test_any_other_table_is_left_as_it_is(tmp_path, reason):
    text = {"title": f"Offers for June\n{UNITS}", "semicolons": UNITS.replace(",", ";").replace(".", ",")}
    path = write_study(tmp_path, units=text.get(reason, UNITS))
    draft = with_dearer_reserve(path)
    if reason == "shared":
        (tmp_path / "other.toml").write_text(path.read_text())
    if reason == "changed meanwhile":
        (tmp_path / "units.csv").write_text(UNITS.replace("2.5", "3"))
    before, target = (
        (tmp_path / "units.csv").read_text(),
        tmp_path / "new.toml" if reason == "saved as" else path,
    )
    save_draft(draft, target)
    assert (tmp_path / "units.csv").read_text() == before
    offers = load_study(target).offers
    assert (offers.up_price.tolist(), offers.down_price.tolist()) == ([9, 4], [1.5, 3])


def test_a_table_is_saved_in_the_way_that_its_study_says_it_is_read(tmp_path):
    units = "unit;reserve_up_price;reserve_down_price;name\n1;2,500;1,500;Łódź 1.2\n2;4,000;3,000;\n"
    top = 'decimal = ","\nencoding = "cp1250"'
    path = write_study(tmp_path, top, farms="", forecast=timed("load", [90, 95]), units="")
    (tmp_path / "units.csv").write_text(units, "cp1250")
    save_draft(with_dearer_reserve(path), path)
    study = load_study(path)
    assert (study.offers.up_price.tolist(), study.offers.down_price.tolist()) == ([9, 4], [1.5, 3])
    assert study.network.units.name == ("Łódź 1.2", "")


def test_saving_in_another_folder_keeps_the_files_in_reach(tmp_path):
    path = write_study(
        tmp_path / "old", "", '[series]\nload = { file = "d.csv" }', d=timed("MW", [70, 80, 90])
    )
    (tmp_path / "new").mkdir()
    saved, _ = save_draft(open_draft(path), tmp_path / "new" / "copy.toml")
    assert saved.get("network") == "../old/grid.m"
    assert load_study(saved.path).forecast.load_mw.tolist() == [70, 80, 90]


def test_restrictions_come_back_exactly_even_in_the_repeated_hour(tmp_path):
    path = write_study(tmp_path, 'timezone = "Europe/Berlin"\ndate_format = "DMY"')
    start = np.datetime64("2024-10-27T00:00:00")
    caps = tuple(Restriction("wind:Ridge", start + hour, start + hour + 3600, 100 / 7) for hour in (0, 3600))
    sheet = Sheet("availability", tuple(restriction_row(cap, "Europe/Berlin") for cap in caps))
    saved, _ = save_draft(open_draft(path).with_sheet(sheet), path)
    assert load_study(path).availability == caps
    assert sheet_of(saved, "availability") == sheet


def test_a_table_is_respelled_and_keeps_columns_that_are_not_used(tmp_path):
    table = "Element;From;To;Max MW;Reason\nunit:1;25.06.2024 06:00;26.06.2024 24:00;12,5;Boiler, again\n"
    sheet = sheet_of(open_draft(write_study(tmp_path, availability=table)), "availability")
    assert sheet.csv_text().splitlines() == [
        "element,from,to,max_mw,Reason",
        'unit:1,2024-06-25 06:00,2024-06-27 00:00,12.5,"Boiler, again"',
    ]


def test_a_packed_table_is_edited_and_saved_beside_its_archive(tmp_path):
    path, packed = write_study(tmp_path, units=""), gzip.compress(UNITS.encode())
    (tmp_path / "units.csv").write_bytes(packed)
    save_draft(with_dearer_reserve(path), path)
    assert load_study(path).offers.up_price.tolist() == [9, 4]
    assert (tmp_path / "units.csv").read_bytes() == packed


def test_decimal_commas_in_an_unused_column_make_no_thousands_of_a_price(tmp_path):
    units = "unit;reserve_up_price;reserve_down_price;efficiency\n1;2;1,125;0,45\n2;4;3;0,5\n"
    path = write_study(tmp_path, units=units)
    save_draft(with_dearer_reserve(path), path)
    assert load_study(path).offers.down_price.tolist() == [1.125, 3]


def test_an_edit_does_not_turn_kilowatts_into_megawatts(tmp_path):
    path = write_study(
        tmp_path, units="unit,reserve_up_price,reserve_down_price,max_up_mw (kW)\n1,2,1,5000\n"
    )
    save_draft(with_dearer_reserve(path), path)
    with pytest.raises(InputError, match="in another unit"):
        load_study(path)


def test_the_cells_beside_a_slip_keep_their_meaning(tmp_path):
    table = (
        "element;from (UTC);to (UTC);max_mw\n"
        "unit:1;2024-06-03 01:00;soon;1.200\nunit:2;2024-06-03 02:00;;half\nwind:Ridge;;;12,5\n"
    )
    path = write_study(tmp_path, 'timezone = "Europe/Berlin"', availability=table)
    assert sheet_of(open_draft(path), "availability").csv_text().splitlines()[1:] == [
        "unit:1,2024-06-03 03:00,soon,1200",
        "unit:2,2024-06-03 04:00,,half",
        "wind:Ridge,,,12.5",
    ]


@pytest.mark.parametrize("day", ["03/06/2024", "2024-02-31"])
def test_dates_that_cannot_be_read_keep_the_zone_of_their_header(tmp_path, day):
    table = f"element,from (UTC),to (UTC),max_mw\nunit:1,{day} 01:00,,5\n"
    path = write_study(tmp_path, 'timezone = "Europe/Berlin"', availability=table)
    assert sheet_of(open_draft(path), "availability").csv_text() == table


def test_every_unit_gets_a_row_and_no_row_is_lost():
    rows = [{"unit": "2", "c1": "5"}, {"unit": "2", "c1": "6"}, {"unit": "9", "c1": "7"}, {"unit": "8"}]
    assert with_every_unit(rows, 2) == [{"unit": "1"}, *rows[:3]]


def test_an_empty_draft_says_what_it_needs():
    review = review_draft(Draft(), Sources(Draft().folder))
    assert [each.field for each in review.problems] == ["network", "forecast"]


def test_files_are_told_apart_by_their_columns(tmp_path):
    write_study(
        tmp_path, history=HISTORY, units=UNITS, availability="element,from,to\n", d=timed("MW", [1, 2])
    )
    found = {path.stem: recognise(path, []) for path in tmp_path.glob("*.csv")}
    assert {name: each.key for name, each in found.items() if each.key != name} == {"d": None}
    assert found["forecast"].farms == found["history"].farms == ("Ridge",)
    assert recognise(tmp_path / "forecast.csv", ["Hill"]).key is None


def test_a_draft_loads_no_reader_or_writer_until_it_is_needed():
    script = (
        "import sys, engine.formats.study_file.draft, engine.formats.tables.workbook; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"engine.formats.network", "h5py", "openpyxl", "scipy", "tomlkit", "xlrd"} & set(loaded)
