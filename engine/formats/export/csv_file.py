"""A schedule as one CSV table, with a row for each period and column names for programs."""

import csv
from collections.abc import Sequence
from pathlib import Path

from engine.arrays import Floats
from engine.clock import iso_utc, to_local
from engine.formats.export.overview import totals
from engine.schedule.explain import explain_period, period_state
from engine.schedule.schedule import Schedule
from engine.study.conditions import capped_wind_mw


def write(schedule: Schedule, path: Path) -> None:
    study, periods = schedule.study, range(len(schedule.plans))
    columns: dict[str, Sequence[object]] = {
        "period": periods,
        "time": [iso_utc(start) for start in schedule.time],
        "local_time": [to_local(start, study.timezone).isoformat() for start in schedule.time],
        "state": [period_state(schedule, period) for period in periods],
        **{name: _numbers(values) for name, values in vars(totals(schedule)).items()},
    }
    # Every column name and sentence starts with our own words, so a spreadsheet takes none for a formula.
    wind = {
        "forecast_mw": capped_wind_mw(study),
        "low_mw": schedule.wind_low_mw,
        "high_mw": schedule.wind_high_mw,
    }
    for index, farm in enumerate(study.farms):
        columns |= {f"wind:{farm.name} {name}": _numbers(values[:, index]) for name, values in wind.items()}
    for name in ("dispatch_mw", "reserve_up_mw", "reserve_down_mw"):
        for row, unit in enumerate(study.network.units.name):
            header = " ".join(filter(None, (f"unit:{row + 1}", unit, name)))
            columns[header] = _numbers(getattr(schedule, name)[:, row])
    columns["reserve_prices"] = ["assumed" if study.offers.prices_assumed else "offered"] * len(periods)
    columns["explanation"] = [" ".join(explain_period(schedule, period)) for period in periods]

    # Excel reads UTF-8 only if it is marked.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        table = csv.writer(file)
        table.writerow(columns)
        table.writerows(zip(*columns.values(), strict=True))


def _numbers(values: Floats | Sequence[float]) -> list[str]:
    return [f"{value:z.4f}" for value in values]
