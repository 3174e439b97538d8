"""Rows from text whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from engine.errors import InputError, Problem
from engine.formats.tables.column import TYPED
from engine.formats.tables.header import is_value
from engine.formats.tables.rows import ROWS_SAMPLED, Row, Rows, check_size
from engine.formats.tables.spelling import is_time

_SEPARATORS = ("\t", ";", ",", "|")
_STATED_SEPARATOR = re.compile(r'"?sep=([^"\n])"?[;,\t]*(?=\n)', re.IGNORECASE)
_BLOCK = re.compile(r"(?s:.{1,100000}).*\n?")  # StringIO takes four bytes to a letter
_OTHER_FORMATS = {
    "a web page or XML": re.compile(r"\s*<[!?a-zA-Z]"),
    "JSON": re.compile(r'\s*(\{\s*"|\[\s*[{\[])'),
    "a PDF document": re.compile("%PDF"),
}


def split_text(text: str, file: str) -> Rows:
    for kind, start in _OTHER_FORMATS.items():
        if start.match(text):
            raise InputError(
                Problem(f"this is {kind}, not a table; download or save it as CSV or .xlsx", file)
            )
    text = text.replace(TYPED, " ").replace("\ufeff", "").replace("\u200b", "")
    check_size(file, rows=text.count("\n"))
    separator: str | None
    if stated := _STATED_SEPARATOR.match(text):
        text, separator = text[stated.end() :], stated[1]
    elif (separator := _likeliest_separator(text)) is None:
        # A spreadsheet that took each line for one cell saves it in quotes.
        text = re.sub(r'(?m)^"(.*)"$', lambda line: line[1].replace('""', '"'), text)
        separator = _likeliest_separator(text)
    if separator is None:
        return Rows(_split_at_spaces(text), " ")
    check_size(file, cells=text.count(separator))
    last_line = text[text.rfind("\n") + 1 :]
    if last_line.count('"') % 2 and last_line.rpartition('"')[0][-1:] == separator:
        message = "the file ends inside quotation marks, so it is cut short; download or save it again"
        raise InputError(Problem(message, file, text.count("\n") + 1))
    return Rows(_split(text, separator, file), separator)


def _likeliest_separator(text: str) -> str | None:
    """The one that leaves the most numbers and times whole."""
    lines = [line[0][:5000] for line in islice(re.finditer(r".*\S.*", text[:2_000_000]), ROWS_SAMPLED)]
    lines = lines[:20] + lines[20:][-20:]
    scores = {}
    for separator in _SEPARATORS:
        rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
        if cells := [cell.strip() for row in rows if len(row) > 1 for cell in row]:
            scores[separator] = (sum(map(is_value, cells)), sum(len(row) > 1 for row in rows), len(cells))
    best = max(scores, key=scores.__getitem__, default=None)
    if best == "," and not is_value(lines[0]) and "," not in lines[0] and _spaced_alike(lines):
        return None  # the commas are decimal marks
    return best


def _spaced_alike(lines: list[str]) -> bool:
    """Whether spaces part the lines into equally many cells, with commas only inside numbers."""
    rows = [line.split() for line in lines]
    in_numbers = all(is_value(cell.strip('"')) for cell in rows[-1] if "," in cell)
    return in_numbers and len(set(map(len, rows[1:]))) == 1 and len(rows[0]) > 1


def _split(text: str, separator: str, file: str) -> Iterator[Row]:
    lines = chain.from_iterable(io.StringIO(block[0]) for block in _BLOCK.finditer(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line or (cells and "\n" in cells[-1]):
                if any(_swallowed_rows(cell, separator) for cell in cells):
                    raise csv.Error
                cells = [" ".join(cell.split()) for cell in cells]
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        message = 'a cell does not end; look for a quotation mark (") that is not closed'
        raise InputError(Problem(message, file, line)) from None


def _swallowed_rows(cell: str, separator: str) -> bool:
    later_lines = cell.split("\n")[1:]
    return any(separator in line and any(map(is_value, line.split(separator))) for line in later_lines)


def _split_at_spaces(text: str) -> Iterator[Row]:
    """Where columns are lined up with runs of spaces, a single space is part of a cell."""
    lined_up = re.search(r"\S {2,}\S", first := text.lstrip().partition("\n")[0])
    cell = re.compile(r"\S+(?:\s\S+)*" if lined_up else r'"[^"]*"|\S+')
    width = max(len(cell.findall(first)), 2)  # a title of one word says nothing of the columns
    for number, line in enumerate(text.split("\n"), start=1):
        cells = [each.strip('"') for each in cell.findall(line)] or [""]
        if len(cells) == width + 1 and ":" in cells[1] and is_time(stamp := " ".join(cells[:2])):
            cells[:2] = [stamp]
        yield number, cells
