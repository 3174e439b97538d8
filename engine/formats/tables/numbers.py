"""Numbers with either decimal mark and any thousands mark."""

import re
from collections.abc import Callable, Iterable

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.formats.tables.column import TYPED, Column, distinct, quoted

_MISSING = frozenset(
    [
        "",
        "-",
        "--",
        "---",
        "–",
        "—",
        ".",
        "..",
        "...",
        "?",
        "*",
        "na",
        "n/a",
        "n.a.",
        "n.a",
        "n/e",
        "n/v",
        "nd",
        "n.d.",
        "n/d",
        "k.a.",
        "nan",
        "nat",
        "null",
        "none",
        "nil",
        "missing",
        "no data",
        "not available",
        "#n/a",
        "#nv",
        "#n/d",
        "#n/b",
        "<na>",
        "\\n",
        "(null)",
        "(blank)",
    ]
)

_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}
_LOOKALIKES = str.maketrans("−–\u00a0\u202f\u2009’０１２３４５６７８９．，－", "--   '0123456789.,-")
_WRAPPING = re.compile(r"^(?:'|=\"?|[$€£] ?)|\"$| ?(?:MW|[$€£])$")
_PLAIN_COLUMN = {mark: re.compile(rf"[0-9eE+\-\n{mark}{TYPED}]*") for mark in ".,"}
_DOTTED_CLOCKS = re.compile(r"([012]?\d\.[0-5][05](\n|$))+")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def _grammar(mark: str) -> str:
    """One number keeps to one thousands mark, so `3 526,645` has a decimal comma."""
    grouped = r"[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d\d)+_\d{3}|"
    whole = "".join(grouped.replace("_", f"[{each}]") for each in f"{_OTHER_MARK[mark]} '") + r"\d+"
    return rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"


_NUMBER = {mark: re.compile(_grammar(mark)) for mark in ".,"}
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
    for plain in mark or ".,":
        if _PLAIN_COLUMN[plain].fullmatch(column.text) and (
            mark or plain not in column.text or _PROOF[plain].search(column.text)
        ):
            try:
                cells = column.text.replace(",", ".").split("\n") if len(column.lines) else []
                return _finite(column, np.array([float(cell or "nan") for cell in cells]))
            except ValueError:
                break  # the careful way names the cell
    texts, codes = distinct(column.cells())
    bare = ["" if is_missing(text) else _bare_text(text) for text in texts]
    mark = mark or _decimal_mark(column, bare, codes.tolist().index, settle)
    values = [_number(text, mark) for text in bare]
    if wrong := [index for index, value in enumerate(values) if value is None]:
        complaint = "is not a number; correct it, or leave the cell empty if the value is missing"
        if all(is_number(bare[index]) for index in wrong):
            complaint = (
                f"does not have the decimal {_MARK_NAMES[mark]} of the other numbers; write them alike"
            )
        raise column.error(np.flatnonzero(np.isin(codes, wrong)), complaint)
    return _finite(column, np.array(values, float)[codes])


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


def _decimal_mark(
    column: Column, texts: list[str], row_of: Callable[[int], int], settle: Callable[[str], str | None]
) -> str:
    joined = "\n".join(texts)
    proven = [mark for mark in ".," if _PROOF[mark].search(joined)]
    if proven:
        return proven[0] if len(proven) == 1 else max(proven, key=lambda m: len(_PROOF[m].findall(joined)))
    doubtful = {index: match for index, text in enumerate(texts) if (match := _EITHER_WAY.fullmatch(text))}
    if not doubtful:
        return "."
    index, first = next(iter(doubtful.items()))
    held = first[1]
    # 987 next to 1.023 is a series that passes a thousand, not one that falls to a thousandth.
    passes_thousand = re.search(r"(?m)^[5-9]\d\d$", joined) and re.search(rf"(?m)^1[{held}]\d{{3}}$", joined)
    if len({match[1] for match in doubtful.values()}) == 1:
        if mark := settle(held):
            return mark
        if passes_thousand:
            return _OTHER_MARK[held]
    whole, fraction = first[0].replace(held, ""), float(first[0].replace(",", "."))
    message = (
        f"{quoted(first[0])} could be {whole} or about {fraction:.1f}, and no other number tells which; "
        "state the decimal mark (decimal in a study, --decimal in a command)"
    )
    raise InputError(column.problem(message, row_of(index)))


def _number(text: str, mark: str) -> float | None:
    if not text:
        return np.nan
    if text.startswith(TYPED):
        mark, text = ".", text[1:]
    if not _NUMBER[mark].fullmatch(text):
        return None
    return float(text.replace(_OTHER_MARK[mark], "").replace(" ", "").replace("'", "").replace(",", "."))


def _finite(column: Column, values: Floats) -> Floats:
    if len(huge := np.flatnonzero(np.abs(values) > 1e100)):
        raise column.error(huge, "is too large a number; correct it")
    return values
