"""How long work reports where it is."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    stage: str  # in the operator's words, such as "Planning periods"
    done: int
    total: int
    result: object = None  # a piece of the result that can be shown before the rest


Report = Callable[[Progress], None]


def ignore_progress(progress: Progress) -> None:
    """The `Report` of a caller who does not watch."""
