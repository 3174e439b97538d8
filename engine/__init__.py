"""Reserve Desk's engine. The names in `__all__` are its whole public surface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.errors import InputError, Problem
    from engine.formats.schedule_file import load_schedule
    from engine.formats.study_file import load_study
    from engine.planning.day import plan
    from engine.schedule.results import Answer, Violation
    from engine.schedule.schedule import Schedule
    from engine.study.study import Study

__all__ = [
    "Answer",
    "InputError",
    "Problem",
    "Schedule",
    "Study",
    "Violation",
    "load_schedule",
    "load_study",
    "plan",
]

# Imported on first use, so that `--help` and the window do not wait for SciPy.
_HOMES = {
    "Answer": "engine.schedule.results",
    "InputError": "engine.errors",
    "Problem": "engine.errors",
    "Schedule": "engine.schedule.schedule",
    "Study": "engine.study.study",
    "Violation": "engine.schedule.results",
    "load_schedule": "engine.formats.schedule_file",
    "load_study": "engine.formats.study_file",
    "plan": "engine.planning.day",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'engine' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
