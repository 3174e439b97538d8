"""The record of instructions given: one line of JSON each, only ever added to.

A crash can spoil at most the line that was being written, and the next one starts afresh.
"""

import json
import os
from dataclasses import asdict, dataclass, fields
from datetime import datetime
from pathlib import Path

from engine.formats.files import read_bytes


@dataclass(frozen=True)
class LogEntry:
    recorded_at: datetime
    study: str
    period: str  # as the operator saw it, with day and zone
    event: str
    covered: bool
    instruction: str


@dataclass(frozen=True)
class Log:
    entries: tuple[LogEntry, ...] = ()  # oldest first
    damaged_lines: tuple[int, ...] = ()


def append_entry(path: Path, entry: LogEntry) -> None:
    """Return only once the entry is on the disk."""
    line = json.dumps(asdict(entry) | {"recorded_at": entry.recorded_at.isoformat()}) + "\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("ab+") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - 1, 0))
        if file.read(1) not in (b"", b"\n"):
            line = "\n" + line
        file.write(line.encode("ascii"))
        file.flush()
        os.fsync(file.fileno())


def read_log(path: Path) -> Log:
    if not path.exists():
        return Log()
    entries, damaged = [], []
    # Each line is decoded alone, so that what a crash leaves in one cannot hide the others.
    for number, line in enumerate(read_bytes(path).splitlines(), start=1):
        if line.strip():
            try:
                entries.append(_parse(line))
            except (ValueError, TypeError, KeyError, RecursionError):
                damaged.append(number)
    return Log(tuple(entries), tuple(damaged))


def _parse(line: bytes) -> LogEntry:
    record = json.loads(line)
    record["recorded_at"] = datetime.fromisoformat(record["recorded_at"])
    if record["recorded_at"].tzinfo is None:
        raise ValueError("the time has no zone")
    for field in fields(LogEntry):
        if type(record[field.name]) is not field.type:
            raise TypeError(field.name)
    return LogEntry(*(record[field.name] for field in fields(LogEntry)))
