"""Finished days of backtests, kept on disk so that one that was stopped can go on.

A file is named after everything that its score depends on, so a changed input is never answered from it.
"""

import hashlib
import json
import math
import os
import sys
from collections.abc import Iterator
from dataclasses import asdict, fields, is_dataclass
from pathlib import Path

import numpy as np

from engine.evidence.day_task import DayTask
from engine.evidence.scores import Score


def kept_score(task: DayTask) -> Score | None:
    """None also for a file that a crash cut short."""
    try:
        score = Score(**json.loads(_path(task).read_bytes()))
        return score if all(map(math.isfinite, asdict(score).values())) and score.periods > 0 else None
    except (OSError, ValueError, TypeError):
        return None


def keep_score(task: DayTask, score: Score) -> None:
    path = _path(task)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(asdict(score)), encoding="utf-8")


def _path(task: DayTask) -> Path:
    digest = hashlib.sha256(b"\0".join(_contents(task))).hexdigest()
    return _cache_folder() / "backtests" / f"{task.day.day}-{digest[:32]}.json"


def _cache_folder() -> Path:
    if chosen := os.environ.get("RESERVEDESK_CACHE"):
        return Path(chosen)
    usual = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return (Path(usual) if usual else Path.home() / ".cache") / "reservedesk"


def _contents(value: object) -> Iterator[bytes]:
    """Unlike a pickle, the same for equal values."""
    if is_dataclass(value):
        for field in fields(value):
            yield from _contents(getattr(value, field.name))
    elif isinstance(value, np.ndarray):
        yield from (f"{value.dtype}{value.shape}".encode(), value.tobytes())
    else:
        yield repr(value).encode()
