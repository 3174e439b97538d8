"""The note by which a study that was replanned after a trip is known, in a saved schedule too."""

from engine.clock import clock_label
from engine.study.elements import element_label
from engine.study.study import Study

_OPENING = "Replanned from"


def replan_note(study: Study, period: int, tripped: str) -> str:
    start = clock_label(study.forecast.time[period], study.timezone)
    return f"{_OPENING} {start} without {element_label(study, tripped)}."


def is_replan(study: Study) -> bool:
    return any(note.startswith(_OPENING) for note in study.warnings)
