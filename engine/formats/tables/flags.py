"""Cells that say yes or no, as people type them and as spreadsheets translate them."""

from engine.formats.tables.column import Column
from engine.formats.tables.numbers import is_missing

_YES = "yes y true t 1 1.0 1,0 on x ✓ ja j wahr waar oui vrai si sí sì sim verdadero vero"
_NO = "no n false f 0 0.0 0,0 off nein nee nej falsch onwaar non faux não falso"
_FLAGS = {**dict.fromkeys(_YES.split(), True), **dict.fromkeys(_NO.split(), False)}


def read_flags(column: Column) -> list[bool | None]:
    """None where a cell is empty."""
    cells = [cell.strip().casefold() for cell in column.cells()]
    if wrong := [row for row, cell in enumerate(cells) if cell not in _FLAGS and not is_missing(cell)]:
        raise column.error(wrong, "is neither yes nor no; write one of them")
    return [_FLAGS.get(cell) for cell in cells]
