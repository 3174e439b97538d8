"""A file's rows of cells, whatever kind of file it is."""

import io
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from engine.errors import InputError, Problem
from engine.limits import MAX_FILE_BYTES

MAX_CELLS = 50_000_000  # ten years of quarter hours in 140 columns
MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384  # as in Excel
ROWS_SAMPLED = 300  # the separator and the header are found from the first rows

Row = tuple[int, list[str]]  # its line in the file, and its cells


@dataclass(frozen=True)
class Rows:
    rows: Iterator[Row]
    separator: str | None = None  # None in a workbook
    warnings: tuple[Problem, ...] = ()


def check_size(file: str, rows: int = 0, columns: int = 0, cells: int = 0, unpacked_bytes: int = 0) -> None:
    for count, limit, things in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
        (unpacked_bytes, MAX_FILE_BYTES, "bytes once unpacked"),
    ):
        if count > limit:
            message = (
                f"the file has more than the limit of {limit:,} {things}; keep only the part that is needed"
            )
            raise InputError(Problem(message, file))


def unpacked(data: bytes, file: str) -> bytes:
    """What a `.gz` file or a `.zip` of one file holds. Anything else, a workbook too, stays as it is."""
    if not data.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        return data
    import gzip
    import lzma
    import zipfile

    try:
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_FILE_BYTES + 1)
            check_size(file, unpacked_bytes=len(data))
            return data
        archive = zipfile.ZipFile(io.BytesIO(data))
        check_size(file, unpacked_bytes=sum(member.file_size for member in archive.infolist()))
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        if "[Content_Types].xml" in names and "xl/workbook.bin" not in names:
            return data
        if len(names) == 1:
            return archive.read(names[0])
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError, ValueError):
        message = "the workbook or archive is damaged, cut short or locked; download or save it again"
        raise InputError(Problem(message, file)) from None
    if "content.xml" in names or "xl/workbook.bin" in names:
        message = f"this kind of workbook ({Path(file).suffix}) is not read; save it as .xlsx or CSV"
    else:
        message = f"the archive holds {len(names)} files; unpack it and choose one"
    raise InputError(Problem(message, file))
