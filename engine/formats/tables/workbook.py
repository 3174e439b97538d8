"""Rows from an Excel workbook, old or new."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime, time, timedelta
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from engine.errors import InputError, Problem
from engine.formats.files import read_bytes
from engine.formats.tables.column import TYPED
from engine.formats.tables.delimited import split_text
from engine.formats.tables.header import is_value
from engine.formats.tables.names import plain_name, quoted
from engine.formats.tables.rows import ROWS_SAMPLED, Row, Rows, check_size, unpacked

Sheets = dict[str, Callable[[], Iterator[Sequence[Any]]]]

_FORMULA_WITHOUT_VALUE = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^<]*(</f>)?(<v ?/>|<v></v>)?</c>')
_DAY_ZERO = datetime(1899, 12, 31)


def split_workbook(data: bytes, file: str, sheet: str | None) -> Rows:
    notes = []
    with _reading(file):
        sheets = _sheets(data)
        if data.startswith(b"PK") and _has_unworked_formulas(data):
            notes.append("formulas with no saved result are read as empty; open and save the file in Excel")
        heads = {name: list(islice(_rows(values(), file), ROWS_SAMPLED)) for name, values in sheets.items()}
    if not heads:
        raise InputError(Problem("the workbook has no visible sheet", file))
    sizes = {name: sum(sum(map(is_value, cells)) > 1 for _, cells in head) for name, head in heads.items()}
    if sheet is None:
        # A cover sheet may hold a date and a number too, but few rows of them.
        name = next(name for name, size in sizes.items() if 4 * size >= max(sizes.values()))
        if others := [other for other, size in sizes.items() if size and other != name]:
            notes.append(f"sheet {name!r} is read, not {quoted(others)}; state the sheet to read another")
    elif (name := next((each for each in sheets if plain_name(each) == plain_name(sheet)), "")) == "":
        raise InputError(Problem(f"there is no sheet {sheet!r}. The sheets are {quoted(list(sheets))}", file))
    rows = _rows(sheets[name](), file)
    if all(len(cells) == 1 for _, cells in heads[name]):  # a CSV file that Excel left in one column
        by_line = {line: cells[0] for line, cells in rows}
        return split_text("\n".join(by_line.get(n + 1, "") for n in range(max(by_line, default=0))), file)
    return Rows(rows, None, tuple(Problem(note, file) for note in notes))


def sheet_names(path: Path) -> list[str]:
    """The visible ones. A file that is no sound workbook has none: reading it says what is wrong."""
    with suppress(InputError), _reading(str(path)):
        return list(_sheets(unpacked(read_bytes(path), str(path))))
    return []


def _sheets(data: bytes) -> Sheets:
    return _xlsx_sheets(data) if data.startswith(b"PK") else _xls_sheets(data)


@contextmanager
def _reading(file: str) -> Iterator[None]:
    """Both libraries raise whatever their parsers happen to meet in a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (InputError, ImportError):
        raise
    except Exception:
        message = "this is not an Excel workbook, or it is damaged or has a password; save it again as .xlsx"
        raise InputError(Problem(message, file)) from None


def _xlsx_sheets(data: bytes) -> Sheets:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    for sheet in visible:
        sheet.reset_dimensions()  # some programs state a size that leaves rows out
    return {sheet.title: partial(sheet.iter_rows, values_only=True) for sheet in visible}


def _has_unworked_formulas(data: bytes) -> bool:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
    return any(b"<f" in part and _FORMULA_WITHOUT_VALUE.search(part) for part in parts)


def _xls_sheets(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            if cell.value <= 1:
                return timedelta(days=cell.value)
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return cell.value

    def values(sheet: Any) -> Iterator[Sequence[Any]]:
        return ([value(cell) for cell in row] for row in sheet.get_rows())

    return {sheet.name: partial(values, sheet) for sheet in book.sheets() if not sheet.visibility}


def _rows(values: Iterator[Sequence[Any]], file: str) -> Iterator[Row]:
    count = 0
    with _reading(file):
        for line, row in enumerate(values, start=1):
            count += len(row)
            check_size(file, rows=line, cells=count)
            cells = [_text(value) for value in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells


def _text(value: Any) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{TYPED}{value!r}"
    if isinstance(value, datetime):
        if value.year > 1900:
            return f"{TYPED}{value + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
        value = value - _DAY_ZERO  # a time of day, such as 24:00, with no date
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value) - _DAY_ZERO
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    return "" if value is None else " ".join(str(value).split())
