"""The sheets of a workbook, to choose among."""

import io
from contextlib import suppress
from pathlib import Path

from engine.formats.files import read_bytes
from engine.formats.tables.rows import unpacked


def sheet_names(path: Path) -> list[str]:
    """The visible ones. A file that is no sound workbook has none: reading it says what is wrong."""
    with suppress(Exception):
        data = unpacked(read_bytes(path), str(path))
        if data.startswith(b"PK"):
            from openpyxl import load_workbook

            book = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            return [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
        import xlrd

        old_book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
        return [sheet.name for sheet in old_book.sheets() if not sheet.visibility]
    return []
