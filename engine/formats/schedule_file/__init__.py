"""The schedule file: HDF5, complete in itself, laid out as docs/schedule-file.md describes."""

from os import PathLike
from pathlib import Path

from engine.errors import InputError, Problem
from engine.formats.files import read_bytes, replace_file
from engine.formats.schedule_file.container import UnreadableError, read_container, write_container
from engine.formats.schedule_file.layout import SCALES, from_datasets, to_datasets
from engine.schedule.schedule import Schedule

__all__ = ["load_schedule", "save_schedule"]


def save_schedule(schedule: Schedule, path: str | PathLike[str]) -> None:
    """Write a schedule. If that fails, a file already at `path` stays whole."""
    image = write_container(to_datasets(schedule), SCALES, schedule.program_version)
    with replace_file(Path(path)) as draft:
        draft.write_bytes(image)
        if draft.read_bytes() != image:
            raise OSError(f"{path} did not read back as it was written; check the drive")


def load_schedule(path: str | PathLike[str]) -> Schedule:
    """Read a schedule, or raise `InputError` with the reason why the file cannot be trusted."""
    image = read_bytes(Path(path))
    try:
        schedule = from_datasets(*read_container(image))
        schedule.lookup(0)  # factorises the network, so that the first real lookup is as quick as the rest
        return schedule
    except UnreadableError as error:
        raise InputError(Problem(str(error), file=str(path))) from error
    except (LookupError, OSError, TypeError, ValueError) as error:
        message = f"this schedule has a part that is missing or malformed ({error}). Plan the day again."
        raise InputError(Problem(message, file=str(path))) from error
