"""A schedule as a file for other people and programs."""

from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from engine.errors import InputError, Problem
from engine.formats.destination import check_destination
from engine.formats.files import replace_file

if TYPE_CHECKING:
    from engine.schedule.schedule import Schedule

# Each has `write(schedule, path)`, and is imported only when it is used.
_WRITERS = {".xlsx": "workbook", ".csv": "csv_file", ".pdf": "report"}
SUFFIXES = (*_WRITERS, ".h5")


def export_schedule(schedule: "Schedule", path: str | PathLike[str]) -> None:
    """Write the kind of file that the suffix names. If that fails, a file already at `path` stays whole."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        message = f"the name does not say what to write; end it with one of {', '.join(SUFFIXES)}"
        raise InputError(Problem(message, str(path)))
    check_destination(Path(path), schedule.study)
    if suffix == ".h5":
        schedule.save(path)
        return
    with replace_file(Path(path)) as draft:
        import_module(f"{__name__}.{_WRITERS[suffix]}").write(schedule, draft)
