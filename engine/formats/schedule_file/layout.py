"""Where each part of a schedule lies in its file.

Most parts lie where `records` puts them, under the names of their fields, so renaming a field changes the
format. The parts that other programs read most are brought to the root.
"""

from collections.abc import Sequence

import numpy as np

from engine.formats.schedule_file.records import Datasets, Packer, Unpacker
from engine.schedule.results import Vectors, Violation
from engine.schedule.schedule import Schedule

# Each root dataset is the `Schedule` attribute of the same name, and is stored in place of this field.
_ROOT_FIELDS = {
    "time": "study/forecast/time",
    "secure": "verdict/secure",
    "dispatch_mw": "plans/dispatch_mw",
    "reserve_up_mw": "plans/reserve_up_mw",
    "reserve_down_mw": "plans/reserve_down_mw",
    "wind_low_mw": "estimate/band/wind_low_mw",
    "wind_high_mw": "estimate/band/wind_high_mw",
}
_VECTOR_FIELDS = ("up", "down", "replacement_mw")
_VIOLATIONS = tuple[Violation, ...]

SCALES = {
    "cost": ("time",),
    "secure": ("time",),
    "dispatch_mw": ("time", "unit"),
    "reserve_up_mw": ("time", "unit"),
    "reserve_down_mw": ("time", "unit"),
    "wind_low_mw": ("time", "farm"),
    "wind_high_mw": ("time", "farm"),
    **{f"vectors/{name}": ("vectors/period", "vectors/unit") for name in _VECTOR_FIELDS},
}


def to_datasets(schedule: Schedule) -> Datasets:
    packer = Packer(
        elsewhere={*_ROOT_FIELDS.values(), "plans/vectors", "verdict/violations", "program_version"}
    )
    packer.add("", schedule, Schedule)
    packer.add("violations", schedule.violations, _VIOLATIONS)
    return {
        **{name: getattr(schedule, name) for name in _ROOT_FIELDS},
        "cost": schedule.cost,
        "unit": np.arange(1, len(schedule.study.network.units) + 1),
        "farm": np.array([farm.name for farm in schedule.study.farms], str),
        **_stack_vectors([plan.vectors for plan in schedule.plans]),
        **packer.datasets,
    }


def from_datasets(datasets: Datasets, program_version: str) -> Schedule:
    elsewhere = {
        **{field: datasets[name] for name, field in _ROOT_FIELDS.items()},
        "plans/vectors": _split_vectors(datasets),
        "verdict/violations": Unpacker(datasets, {}).get("violations", _VIOLATIONS),
        "program_version": program_version,
    }
    return Unpacker(datasets, elsewhere).get("", Schedule)


def _stack_vectors(periods: Sequence[Vectors]) -> Datasets:
    """One table for the day: a row for each period and case, a column for each unit that ever takes part."""
    units = np.unique(np.concatenate([vectors.units for vectors in periods])).astype(np.intp)
    period_of_row = np.repeat(np.arange(len(periods)), [len(vectors.outages) + 1 for vectors in periods])
    tables = {name: np.zeros((len(period_of_row), len(units))) for name in _VECTOR_FIELDS}
    for period, vectors in enumerate(periods):
        rows, columns = _rows_of(period, period_of_row), np.searchsorted(units, vectors.units)
        for name, table in tables.items():
            table[rows, columns] = getattr(vectors, name)
    return {
        "vectors/period": period_of_row,
        "vectors/outage": np.array([outage for vectors in periods for outage in ("", *vectors.outages)]),
        "vectors/unit": units + 1,
        "vectors/takes_part": np.array([np.isin(units, vectors.units) for vectors in periods]),
        **{f"vectors/{name}": table for name, table in tables.items()},
    }


def _split_vectors(datasets: Datasets) -> list[Vectors]:
    periods = []
    for period, takes_part in enumerate(datasets["vectors/takes_part"]):
        rows = _rows_of(period, datasets["vectors/period"])
        tables = {name: datasets[f"vectors/{name}"][rows, takes_part] for name in _VECTOR_FIELDS}
        outages = tuple(datasets["vectors/outage"][rows][1:].tolist())
        periods.append(Vectors(outages, datasets["vectors/unit"][takes_part] - 1, **tables))
    return periods


def _rows_of(period: int, period_of_row: np.ndarray) -> slice:
    return slice(*np.searchsorted(period_of_row, [period, period + 1]))
