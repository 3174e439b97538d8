"""Files that were saved again give the same study, and damaged ones only ever an input error."""

import csv
import io
import re
from dataclasses import asdict, replace
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, load_study
from tests.formats.study_file.folder import AVAILABILITY, HISTORY, UNITS, write_study

TABLES = ("forecast", "history", "units", "availability")
SERIES = '[series]\nRidge_actual = { file = "history.csv", column = "Ridge_actual" }\n[risk]\nepsilon = 0.1\n'
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)[T ](\d\d:\d\d)(:00Z)?")


def whole_study(folder):
    top = 'name = "Süd"\ntimezone = "UTC"\ndate_format = "DMY"'
    return write_study(folder, top, SERIES, history=HISTORY, units=UNITS, availability=AVAILABILITY)


def contents(path):
    return asdict(replace(load_study(path), sources={}, warnings=()))


def german(text):
    return _ISO.sub(r"\3.\2.\1 \4", text.replace(",", ";").replace(".", ","))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_every_file_as_windows_saves_it(tmp_path, encoding):
    path = whole_study(tmp_path)
    clean = contents(path)
    for file in tmp_path.iterdir():
        file.write_text(file.read_text("utf-8"), encoding, newline="\r\n")
    np.testing.assert_equal(contents(path), clean)


@pytest.mark.parametrize(
    "respell",
    [
        german,
        lambda text: text.replace(",", "\t"),
        lambda text: text.upper(),
        lambda text: f"Exported for the day-ahead plan\n\n{text}\n\n",
        lambda text: text.replace("\n", ",,\n") + ",,,,,\n",
        lambda text: "".join('"' + '","'.join(line.split(",")) + '"\n' for line in text.splitlines()),
        lambda text: "\n".join([text.splitlines()[0], *text.splitlines()[:0:-1]]),
    ],
)
def test_the_tables_as_spreadsheets_save_them(tmp_path, respell):
    path = whole_study(tmp_path)
    clean = contents(path)
    for file in tmp_path.glob("*.csv"):
        file.write_text(respell(file.read_text()))
    np.testing.assert_equal(contents(path), clean)


def test_the_tables_as_workbooks(tmp_path):
    def typed(cell):
        if found := _ISO.fullmatch(cell):
            return datetime.fromisoformat(found.expand(r"\1-\2-\3 \4"))
        return float(cell) if cell[0].isdigit() else cell

    path = whole_study(tmp_path)
    clean = contents(path)
    for name in TABLES:
        book = openpyxl.Workbook()
        for row in csv.reader(io.StringIO((tmp_path / f"{name}.csv").read_text())):
            book.active.append(list(map(typed, row)))
        book.save(tmp_path / f"{name}.xlsx")
    path.write_text(path.read_text("utf-8").replace(".csv", ".xlsx"), "utf-8")
    np.testing.assert_equal(contents(path), clean)


_TOKENS = st.sampled_from(
    [
        *("", "0", "-1", "1e400", "nan", "inf", "9" * 30, "1.5", "true"),
        *("[]", "{}", "[[1]]", '""', '"."', '"\\u0000"'),
        *("0001-01-01", "9999-12-31T23:00:00Z", "2024-02-30", "24:00", "12:00:00"),
        *("wind:", "load", "time", "٣", "²"),
    ]
).map(str.encode)


@st.composite
def damaged(draw, data):
    for _ in range(draw(st.integers(1, 3))):
        pieces = re.split(draw(st.sampled_from([rb"(\n)", rb"([,=\n])", rb"(\W)"])), data)
        at, other = (draw(st.integers(0, len(pieces) - 1)) for _ in range(2))
        if draw(st.integers(0, 9)):
            pieces[at] = draw(_TOKENS | st.just(pieces[other]) | st.binary(max_size=4))
        else:
            del pieces[at:]
        data = b"".join(pieces)
    return data


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["study.toml", *(f"{name}.csv" for name in TABLES)])
@settings(max_examples=40)
@given(data=st.data())
def test_a_damaged_file_gives_a_sound_study_or_an_input_error(tmp_path, name, data):
    path = whole_study(tmp_path)
    (tmp_path / name).write_bytes(data.draw(damaged((tmp_path / name).read_bytes())))
    try:
        study = load_study(path)
    except InputError as error:
        assert error.problems and all(each.file and each.message for each in error.problems)
    else:
        forecast, offers = study.forecast, study.offers
        for values in (forecast.load_mw, forecast.wind_mw, offers.up_price, offers.down_price):
            assert (np.isfinite(values) & (values >= 0)).all()
        assert (forecast.wind_mw <= study.farm_capacity_mw).all()
