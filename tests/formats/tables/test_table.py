import gzip
import io
import zipfile
from datetime import datetime, time, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.formats.tables import AmbiguousDates, parse_table, read_series, read_table, rows
from tests.formats.tables.writers import workbook

UNITS = "unit,name,price,agc\n1,Süd,1250.5,yes\n2,Nord,0.75,no\n"
GERMAN = "unit;name;price;agc\r\n1;Süd;1.250,5;WAHR\r\n2;Nord;0,75;FALSCH\r\n"
CELLS = [["unit", "name", "price", "agc"], [1, "Süd", 1250.5, True], [2.0, "Nord", "0,75", "no"]]


def zipped(**members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return data.getvalue()


SAVED_AS = {
    "byte-order mark": UNITS.encode("utf-8-sig"),
    "Unicode text": UNITS.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": UNITS.encode("utf-16-be"),
    "German Windows": GERMAN.encode("cp1252"),
    "one stray letter": "é é\n".encode() + b"\xe9\n" + UNITS.encode(),
    "separate accents": UNITS.replace("ü", "u\u0308"),
    "old Mac": UNITS.replace("\n", "\r"),
    "stated separator": "sep=;\n" + GERMAN,
    "bars": "|unit|name|price|agc|\n|--|--|--|--|\n|1|Süd|1250.5|yes|\n|2|Nord|0.75|no|",
    "lined up": "unit  name  price    agc\n1     Süd   1250.5   yes\n2     Nord  0.75     no\n",
    "spaces and decimal commas": "unit name price agc\n1 Süd 1250,5 yes\n2 Nord 0,75 no\n",
    "padded": ' UNIT , Name, "Price (€/MW)" ,AGC,,\n1, Süd , "1,250.50",Y,,\n,,,,,\n2,Nord,$0.75,N,,\n\n',
    "lines in quotes": "".join(f'"{line}"\n' for line in UNITS.splitlines()),
    "titles": "Units, prices, and AGC, by us\nMade,2024-01-05\nCount,2\n\n" + UNITS,
    "comments": "# prices\n# " + UNITS.replace("2,Nord", "#9,Old,1,no\n2,Nord"),
    "units and total": UNITS.replace("agc\n", "agc\n-,,EUR/MW,\n") + "Total,,1251.25,\nSource: our own\n",
    "joined downloads": UNITS.replace("2,Nord", "unit,name,price,agc\n2,Nord"),
    "gzip": gzip.compress(UNITS.encode()),
    "zip": zipped(units=UNITS),
    "workbook": workbook(Cover=[["Prices"]], Units=[["Our units"], [], *CELLS]),
    "workbook in one column": workbook(Sheet=[[line] for line in GERMAN.splitlines()]),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_table_is_the_same_however_it_is_saved(saved, way):
    table = read_table(saved(SAVED_AS[way]))
    assert len(table.names) == 4
    assert table.numbers("unit").tolist() == [1, 2]
    assert table.text("name") == ["Süd", "Nord"]
    assert table.numbers("price").tolist() == [1250.5, 0.75]
    assert table.flags("agc") == [True, False]


def test_lines_are_those_of_the_file():
    table = parse_table('Title\n\nunit,name\n1,"two\nlines"\n\n2,b\n', "units")
    assert (table.header_line, table.lines.tolist(), table.text("name")) == (3, [4, 7], ["two lines", "b"])


def test_table_may_have_no_rows_or_one_with_empty_cells():
    table = parse_table("element,from,to\n", "outages")
    assert (len(table), table.text("to"), len(table.numbers("to"))) == (0, [], 0)
    assert [len(each) for each in table.times(["from", "to"])] == [0, 0]
    table = parse_table("element,from,to\nunit:3,,\n", "outages")
    assert table.text("element") == ["unit:3"]
    assert np.isnat(table.times(["from", "to"])).all()


@pytest.mark.parametrize("first", ["unit:3,soon,later", "unit:3,tomorrow,2024-05-20 06:00"])
def test_bad_first_row_is_not_taken_for_the_header(first):
    table = parse_table(f"element,from,to\n{first}\nunit:4,2024-05-20 00:00,2024-05-21 00:00\n", "outages")
    assert table.text("element") == ["unit:3", "unit:4"]


def test_row_about_an_element_is_never_taken_for_a_note():
    table = parse_table("element,from,to\nunit: 1,,\nwind:North Sea One,2024-01-01,\nload: 2,,\n", "outages")
    assert table.text("element") == ["unit: 1", "wind:North Sea One", "load: 2"]
    assert not table.warnings


def test_other_code_page_is_mentioned_and_can_be_stated(saved):
    path = saved("unit,name\n1,Łódź\n".encode("cp1250"))
    assert "Windows-1252" in read_table(path).warnings[0].message
    assert read_table(path, encoding="cp1250").text("name") == ["Łódź"]


def test_names_match_loosely_but_never_wrongly():
    table = parse_table("ReserveUpPrice,Max up (MW),load (MW),W1_1,wind (west),a,A\n1,2,3,4,5,6,7", "t")
    wanted = ("reserve_up_price", "max_up_mw", "Load", "W11", "wind")
    assert [table.find(name) for name in wanted] == ["ReserveUpPrice", "Max up (MW)", "load (MW)", None, None]
    with pytest.raises(InputError, match="could be any of"):
        table.find("a")
    with pytest.raises(InputError, match=r"Did you mean 'wind \(west\)'"):
        table.numbers("wind")


def test_repeated_names_are_told_apart_by_the_row_above():
    table = parse_table(",North,,South,\ntime,forecast,actual,forecast,actual\n2024-01-01 00:00,1,2,3,4", "t")
    assert table.numbers("South_actual").tolist() == [4]


def numbers(*cells, other="7"):
    return (
        parse_table("\n".join(["n;a;b", *(f"1;{cell};{other}" for cell in cells)]), "t").numbers("a").tolist()
    )


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (("1.234", "0.5"), [1.234, 0.5]),
        (("1.234", "0,5"), [1234, 0.5]),
        (("1,234", "1,234,567"), [1234, 1234567]),
        (("2974,000", "1,500"), [2974, 1.5]),
        (("3\xa0526,645", "3 400,100"), [3526.645, 3400.1]),
        (("1'234.5", "1,23,456.5"), [1234.5, 123456.5]),
        (("987", "1.023"), [987, 1023]),
        (("−5", "(5)", "5-", "+5", "5 MW", "'5", '="5"', "1,5E+01"), [-5, -5, -5, 5, 5, 5, 5, 15]),
    ],
)
def test_spellings_of_numbers(cells, values):
    assert numbers(*cells) == values


def test_missing_marks():
    assert np.isnan(numbers("", "-", "N/A", "n/e", "#N/A", "NaN", "null")).all()


def test_doubtful_mark_is_settled_by_another_column_or_the_user(saved):
    assert numbers("1.234", other="0,5") == [1234]
    assert numbers("1.234", other="0.5") == [1.234]
    path = saved("n;a\n1;1.234\n")
    with pytest.raises(InputError, match=r"line 2, a: '1.234' could be 1234 or about 1.2"):
        read_table(path).numbers("a")
    assert read_table(path, decimal=",").numbers("a").tolist() == [1234]


@pytest.mark.parametrize(
    "cell", ["inf", "1_000", "12%", "1.2.3", "1e999", "#DIV/0!", "about 5", "1 2", "2,5", "--5"]
)
def test_what_is_no_number_is_refused_with_its_line(cell):
    with pytest.raises(InputError) as caught:
        numbers("0.5", "1.5", cell)
    assert caught.value.problems[0].line == 4
    assert cell in str(caught.value)


@given(
    st.lists(st.integers(-(10**10), 10**10), min_size=1, max_size=6),
    st.sampled_from([",.", ".,", " ,", " .", "'.", "\xa0,"]),
    st.integers(0, 4),
)
def test_numbers_are_right_or_refused_as_doubtful(counts, marks, places):
    values = [count / 10**places for count in counts]
    cells = [f"{value:,.{places}f}".translate(str.maketrans(",.", marks)) for value in values]
    try:
        assert numbers(*cells) == values
    except InputError as error:
        assert "could be" in str(error)
        assert places in (0, 3)


def times(start, end, zone="Europe/Berlin", date_format=None):
    table = parse_table(f"element;from;to\nunit:1;{start};{end}", "t")
    return [str(each[0]) for each in table.times(["from", "to"], zone, date_format)]


def test_single_times():
    assert times("2024-07-01", "1. Juli 2024 24:00") == ["2024-06-30T22:00:00", "2024-07-01T22:00:00"]
    assert times("02/01/2024 6 pm", "02/13/2024") == ["2024-02-01T17:00:00", "2024-02-12T23:00:00"]
    assert times("2024-10-27 02:00+01:00", "")[0] == "2024-10-27T01:00:00"
    assert times("01/02/2024", "02/02/2024", "UTC", "DD/MM/YYYY")[0] == "2024-02-01T00:00:00"
    assert times("2024_032_06", "", "UTC", "%Y_%j_%H")[0] == "2024-02-01T06:00:00"
    with pytest.raises(AmbiguousDates, match=r"1 February 2024 \(DMY\) or 2 January 2024"):
        times("01/02/2024", "02/02/2024")


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("2024-10-27 02:30", "comes twice"),
        ("2024-03-31 02:30", "does not exist"),
        ("2023-02-29", "not a date"),
        ("2024-01-01 25:00", "not a date and time"),
        ("06:00", "has no date"),
        ("2024-01-01 06:00 XYZ", "not a known zone"),
    ],
)
def test_single_time_that_names_no_moment_is_refused(cell, cause):
    with pytest.raises(InputError, match=f"line 2.*{cause}"):
        times(cell, "2025-01-01")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("unit,price\n1,0.5\n2,0,75\n", "line 3: the row has more cells"),
        ('unit,name\n1,"Nord\n2,Süd\n3,Ost\n', "line 2: .*quotation mark"),
        ('"unit","price"\n"1","12', "line 2: .*cut short"),
        ("<!DOCTYPE html><html>Please log in</html>", "web page"),
        ('{"records": []}', "JSON"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (zipped(a=UNITS, b=UNITS), "holds 2 files"),
        (workbook(Units=CELLS)[:-300], "cut short"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged or has a password"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "bytes",
)
def test_what_is_no_table_is_refused_with_the_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_table(saved(content))


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_ROWS", "a,b\n" + "1,2\n" * 200),
        ("MAX_COLUMNS", "a," * 200),
        ("MAX_CELLS", "a,b,c\n" + "1,2,3\n" * 40),
        ("MAX_CELLS", workbook(Units=CELLS * 20)),
        ("MAX_FILE_BYTES", gzip.compress(UNITS.encode() * 5)),
        ("MAX_FILE_BYTES", zipped(units=UNITS * 5)),
    ],
    ids=lambda value: value if value[:3] == "MAX" else "",
)
def test_limits(saved, monkeypatch, limit, content):
    monkeypatch.setattr(rows, limit, 100)
    with pytest.raises(InputError, match="more than the limit of 100"):
        read_table(saved(content))


def test_workbook_dates_clocks_and_numbers_need_no_guessing(saved):
    day = datetime(2024, 2, 1)
    ends = [time(22), time(22, 59, 59, 998000), timedelta(hours=24)]
    path = saved(workbook(Wind=[["Date", "Time", "MW"], *([day, end, 1.234] for end in ends)]), "a.xlsx")
    series = read_series(path).series()
    assert series.times.tolist() == [day.replace(hour=hour) for hour in (21, 22, 23)]
    assert series.mw.tolist() == [1.234] * 3


def test_workbook_says_which_sheet_is_read_and_what_is_not_worked_out(saved):
    path = saved(workbook(Old=CELLS, New=[["unit", "price"], [1, 5], [2, "=B2*2"]]), "a.xlsx")
    said = " ".join(map(str, read_table(path).warnings))
    assert "sheet 'Old' is read, not 'New'" in said
    assert "formulas with no saved result" in said
    assert read_table(path, sheet="new").numbers("price")[0] == 5
    with pytest.raises(InputError, match="The sheets are 'Old' and 'New'"):
        read_table(path, sheet="Newer")


def test_dates_that_excel_half_converted_are_refused(saved):
    cells = [[datetime(2024, 12, 3, 22), 1], [datetime(2024, 12, 3, 23), 2], ["13/03/2024 00:00", 3]]
    with pytest.raises(InputError, match="swapped"):
        read_series(saved(workbook(Wind=[["time", "wind"], *cells])))
