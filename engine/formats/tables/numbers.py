"""Numbers with either decimal mark and any thousands mark."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.formats.tables.column import TYPED, Column, quoted

_MISSING_MARKS = (
    r"- -- --- – — . .. ... ? * na n/a n.a. n.a n/e n/v nd n.d. n/d k.a. nan nat null none nil missing "
    r"#n/a #nv #n/d #n/b <na> \n (null) (blank)"
)
_MISSING = frozenset(["", "no data", "not available", *_MISSING_MARKS.split()])

_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}
_LOOKALIKES = str.maketrans("−–\u00a0\u202f\u2009’０１２３４５６７８９．，－", "--   '0123456789.,-")
_WRAPPING = re.compile(r"^(?:'|=\"?|[$€£] ?)|\"$| ?(?:MW|[$€£])$")
_ONES = str.maketrans("23456789", "11111111")  # a leading zero tells a decimal mark; other digits are alike
_PLAIN = r"(?:\f.*|[+-]?[0-9.,]*[0-9]|)$"
_PLAIN_CELL, _OTHER_CELL = re.compile(_PLAIN), re.compile(rf"^(?!{_PLAIN}).*", re.MULTILINE)
_DOTTED_CLOCKS = re.compile(r"([012]?\d\.[0-5][05](\n|$))+")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def _grammar(mark: str) -> str:
    """One number keeps to one thousands mark, so `3 526,645` has a decimal comma."""
    grouped = r"[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d\d)+_\d{3}|"
    whole = "".join(grouped.replace("_", f"[{each}]") for each in f"{_OTHER_MARK[mark]} '") + r"\d+"
    return rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"


_NUMBER = {mark: re.compile(_grammar(mark), re.ASCII) for mark in ".,"}
# A cell that is a number with this decimal mark, and is none or the same one with the other.
_PROOF = {
    mark: re.compile(rf"^(?=.*[.,])(?!{_grammar(_OTHER_MARK[mark])}$){_grammar(mark)}$", re.MULTILINE)
    for mark in ".,"
}


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


def is_number(cell: str) -> bool:
    bare = _bare(cell)
    return bool(_NUMBER["."].fullmatch(bare) or _NUMBER[","].fullmatch(bare))


def proven_marks(columns: Iterable[Column]) -> set[str]:
    """The decimal marks that some cell leaves no doubt about."""
    samples = ["\n".join(map(_bare_text, column.sample())) for column in columns]
    samples = [text for text in samples if not _DOTTED_CLOCKS.fullmatch(text)]
    return {mark for mark in ".," if any(map(_PROOF[mark].search, samples))}


def read_numbers(column: Column, mark: str | None, settle: Callable[[str], str | None]) -> Floats:
    """NaN where a cell is empty or marked as missing.

    Unless the decimal `mark` is given, the column's own cells tell it. Where they only hold the likes of
    1.234, `settle` is asked what the decimal mark is, given the mark that they hold.
    """
    if not len(column.lines):
        return np.zeros(0)
    # However long a column is, its cells have few shapes, and only those need checking.
    text, shapes = column.text, _shapes(column.text)
    if not all(map(_PLAIN_CELL.match, shapes)):
        text = _OTHER_CELL.sub(lambda cell: "" if is_missing(cell[0]) else _bare(cell[0]), text)
        shapes = _shapes(text)
    mark = mark or _decimal_mark(replace(column, text=text), shapes, settle)
    if wrong := {each for each in shapes if each and not _is_written_with(mark, each)}:
        complaint = "is not a number; correct it, or leave the cell empty if the value is missing"
        if all(map(is_number, wrong)):
            complaint = f"does not have the decimal {_MARK_NAMES[mark]} of the others; write them alike"
        rows = [row for row, each in enumerate(text.translate(_ONES).split("\n")) if each in wrong]
        raise column.error(rows, complaint)
    if mark == "," and TYPED in text:
        text = re.sub(rf"({TYPED}.*)\.", r"\1,", text)
    text = text.translate(str.maketrans(mark, ".", f"{_OTHER_MARK[mark]} '{TYPED}"))
    if "" in shapes:
        text = f"\n{text}\n".replace("\n\n", "\nnan\n").replace("\n\n", "\nnan\n")
    values = np.fromstring(text, sep="\n")
    if len(huge := np.flatnonzero(np.abs(values) > 1e100)):
        raise column.error(huge, "is too large a number; correct it")
    return values


def _shapes(text: str) -> set[str]:
    return set(text.translate(_ONES).split("\n"))


def _is_written_with(mark: str, cell: str) -> bool:
    return bool(_NUMBER["." if cell.startswith(TYPED) else mark].fullmatch(cell.removeprefix(TYPED)))


def _bare(cell: str) -> str:
    """Without a currency sign or `MW`, and with an accountant's (5) or 5- as -5."""
    bare = cell.strip()
    if bare[:1].isdigit() and bare[-1].isdigit() and bare.isascii():
        return bare
    bare = _WRAPPING.sub("", bare.translate(_LOOKALIKES))
    if bare.startswith("(") and bare.endswith(")"):
        return f"-{_WRAPPING.sub('', bare[1:-1])}"
    return f"-{bare[:-1]}" if bare.endswith("-") else bare or cell


def _bare_text(cell: str) -> str:
    return cell if cell.startswith(TYPED) else _bare(cell)


def _decimal_mark(column: Column, shapes: set[str], settle: Callable[[str], str | None]) -> str:
    proven = [mark for mark in ".," if any(map(_PROOF[mark].match, shapes))]
    if len(proven) > 1:
        return max(proven, key=lambda mark: len(_PROOF[mark].findall(column.text)))
    doubtful = {match[1] for match in map(_EITHER_WAY.fullmatch, shapes) if match}
    if proven or not doubtful:
        return proven[0] if proven else "."
    if len(doubtful) == 1:
        (held,) = doubtful
        if mark := settle(held):
            return mark
        # 987 next to 1.023 is a series that passes a thousand, not one that falls to a thousandth.
        if re.search(r"(?m)^[5-9]\d\d$", column.text) and re.search(r"(?m)^1[.,]\d{3}$", column.text):
            return _OTHER_MARK[held]
    row, cell = next((row, cell) for row, cell in enumerate(column.cells()) if _EITHER_WAY.fullmatch(cell))
    whole, fraction = re.sub("[.,]", "", cell), float(cell.replace(",", "."))
    message = (
        f"{quoted(cell)} could be {whole} or about {fraction:.1f}, and no other number tells which; "
        "state the decimal mark (decimal in a study, --decimal in a command)"
    )
    raise InputError(column.problem(message, row))
