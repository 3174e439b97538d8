"""Gathers the rows below the header into columns, leaving out what is not data."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, zip_longest

import numpy as np

from engine.errors import InputError, Problem
from engine.formats.tables.column import Column, quoted
from engine.formats.tables.header import Header, is_data, is_value, unnamed
from engine.formats.tables.rows import Row, check_size

_SUMMARY = re.compile(
    r"((grand )?totals?|sum(me)?|gesamt|average|avg|mean|mittelwert|min(imum)?|max(imum)?):?"
    r"|end of (report|file)|\(?\d+ (lines|rows|records)\b.*",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"#(?!#|N/A|NV|[A-Z/0]+[!?])|//")
_ROWS_AT_ONCE = 500
_LONGEST_NOTE = 500


def gather(
    rows: Iterator[Row], header: Header, above: list[list[str]], file: str, is_text: bool
) -> tuple[list[Column], list[tuple[int, str]], list[Problem]]:
    """The columns, the notes among them with their lines, and warnings.

    `above` holds the title and header rows, which come again where downloads were joined.
    """
    notes: list[Row] = []
    short: list[Row] = []
    repeated = {_filled(row) for row in above}
    parts: list[list[str]] = [[] for _ in header.names]
    lines: list[int] = []
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        if not _is_all_data(chunk, header) and not (
            chunk := list(_data_rows(chunk, header, repeated, notes))
        ):
            continue
        chunk_lines, cells = zip(*chunk, strict=True)
        if is_text and set(map(len, cells)) != {len(header.names)}:
            _refuse_long_rows(chunk, len(header.names), file)
            short += [row for row in chunk if len(row[1]) < len(header.names)]
        columns = list(zip_longest(*cells, fillvalue=""))[: len(header.names) if is_text else None]
        check_size(file, columns=len(columns), cells=(len(lines) + len(chunk)) * len(parts))
        parts += [[""] * len(lines) for _ in range(len(columns) - len(parts))]
        for part, column in zip_longest(parts, columns, fillvalue=[""] * len(chunk)):
            part.append("\n".join(map(str.strip, column) if is_text else column))
        lines += chunk_lines
    line_numbers = np.array(lines, np.intp)
    found = []
    for index, part in enumerate(parts):
        name = header.names[index] if index < len(header.names) else unnamed(index + 1)
        text = "\n".join(part)
        if name != unnamed(index + 1) or text.strip():
            found.append(Column(file, name, text, line_numbers))
    texts = [(line, " ".join(_filled(cells))[:_LONGEST_NOTE]) for line, cells in notes]
    return found, texts, _warnings(notes, short, len(lines), file)


def _is_all_data(chunk: list[Row], header: Header) -> bool:
    """A quick look that spares most rows a closer one."""
    anchor, width = header.anchor, max(len(header.names), header.anchor + 1)
    return all(len(row) >= width and row[anchor][:1].isdigit() and row[0][:1] not in "#/" for _, row in chunk)


def _data_rows(
    rows: Iterable[Row], header: Header, repeated: set[tuple[str, ...]], notes: list[Row]
) -> Iterator[Row]:
    for row in rows:
        if (filled := _filled(row[1])) and filled not in repeated and not _COMMENT.match(filled[0]):
            if is_data(row[1], header.anchor, header.of_elements):
                yield row
            elif _is_note(filled):
                notes.append(row)
            elif not all(set(cell) <= set("-=:`") for cell in filled):
                yield row


def _filled(cells: list[str]) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, cells)))


def _is_note(filled: tuple[str, ...]) -> bool:
    """A total, or a sentence or `Label:` that stands where a time or a number belongs."""
    if any(map(_SUMMARY.fullmatch, filled[:2])):
        return True
    is_prose = len(filled[0].split()) > 2 or bool(re.match(r"[^\W\d][^:]*:( |$)|[*©]", filled[0]))
    return is_prose and (len(filled) < 3 or not any(map(is_value, filled))) and not filled[0][0].isdigit()


def _refuse_long_rows(chunk: list[Row], width: int, file: str) -> None:
    for line, cells in chunk:
        if extra := _filled(cells[width:]):
            message = (
                f"the row has more cells than the header's {width}, starting with {quoted(extra[0])}; "
                "put quotation marks around a number or name that holds the separator"
            )
            raise InputError(Problem(message, file, line))


def _warnings(notes: list[Row], short: list[Row], count: int, file: str) -> list[Problem]:
    warnings = []
    if notes:
        line, cells = notes[0]
        more = f", as are {len(notes) - 1:,} more rows" if len(notes) > 1 else ""
        warnings.append(
            Problem(f"{quoted(' '.join(_filled(cells)))} is skipped as a note or total{more}", file, line)
        )
    # Where most rows are short, their program simply leaves out empty cells at the end.
    if short and 2 * len(short) < count:
        more = f", as do {len(short) - 1:,} more" if len(short) > 1 else ""
        message = (
            f"the row ends early{more}; the cells that it lacks are read as empty. Is the file cut short?"
        )
        warnings.append(Problem(message, file, short[0][0]))
    return warnings
