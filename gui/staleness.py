"""Whether a schedule still stands for its inputs and its day."""

from dataclasses import dataclass, fields, is_dataclass, replace
from os.path import normpath
from pathlib import Path

import numpy as np

from engine import clock
from engine.phrases import listed
from engine.study.elements import element_label
from engine.study.replan_note import is_replan
from engine.study.study import Study

# What a plan does not depend on, and what is compared in its own way.
_NOT_COMPARED = {"name", "warnings", "path", "sources", "left_out", "availability"}


@dataclass(frozen=True)
class Staleness:
    label: str
    reason: str


def same_study(one: Study, other: Study) -> bool:
    """Whether these are versions of one study: one file, or one name and day under another file's name."""
    if one.path and other.path and normpath(one.path) == normpath(other.path):
        return True
    return one.name == other.name and np.array_equal(one.forecast.time[-1:], other.forecast.time[-1:])


def find_staleness(planned: Study, draft: Study | None, draft_broken: bool = False) -> list[Staleness]:
    """`draft` is what the Inputs page holds. This reads the study's files, so it belongs on a thread."""
    from engine.formats.study_file import changed_sources

    if draft is not None and not same_study(planned, draft):
        draft = None
    found = []
    if draft_broken or (draft is not None and not _same_inputs(planned, draft)):
        found.append(Staleness("inputs changed", _how_inputs_differ(planned, draft)))
    elif changed := changed_sources(draft or planned):
        names = ", ".join(Path(path).name for path in changed)
        reason = f"Changed on disk since planning: {names}. Open the study and plan again."
        found.append(Staleness("inputs changed", reason))
    if clock.now() >= planned.forecast.end[-1]:
        found.append(Staleness("day is past", "The last period of this schedule has ended."))
    return found


def _how_inputs_differ(planned: Study, draft: Study | None) -> str:
    """Planning again without a trip or a cap that the schedule has would undo it, so those are named."""
    rows = [row for row in planned.availability if draft and row not in draft.availability]
    if rows:
        names = listed(dict.fromkeys(element_label(planned, row.element) for row in rows))
        return f"This schedule restricts {names}; the availability table on the Inputs page lacks that."
    return "The Inputs page differs from what this schedule was planned from. Plan again."


def _same_inputs(planned: Study, draft: Study) -> bool:
    # A replan covers only the end of the day.
    remaining = replace(draft, forecast=draft.forecast.take(slice(-len(planned.forecast), None)))
    if is_replan(planned):  # it starts from the trip's setpoints
        planned = replace(planned, offers=replace(planned.offers, initial_mw=draft.offers.initial_mw))
    return set(planned.availability) == set(draft.availability) and _equal(planned, remaining)


def _equal(one: object, other: object) -> bool:
    if is_dataclass(one) and type(one) is type(other):
        names = {field.name for field in fields(one)} - _NOT_COMPARED
        return all(_equal(getattr(one, name), getattr(other, name)) for name in names)
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return np.array_equal(one, other, equal_nan=one.dtype.kind == "f")
    return one == other
