"""What a study file says, before any of the files that it names is read."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from math import nan
from typing import Any
from unicodedata import normalize

from engine.formats.study_file.columns import farm_columns, forecast_columns, history_columns
from engine.formats.study_file.keys import FILE_KEYS, KEYS, REQUIRED_KEYS
from engine.formats.tables import plain_name
from engine.limits import MAX_FARMS
from engine.study.findings import Findings, nearest
from engine.study.study import Farm, Method, Security, SolverName, Study

_TABLES = tuple(table for table in KEYS if table)


@dataclass(frozen=True)
class SeriesSource:
    """A column of a downloaded file."""

    file: str
    column: str | None = None
    scale: float = 1.0
    timezone: str | None = None
    date_format: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Settings:
    """A value that was refused is at its default here, so that the rest can still be checked."""

    name: str | None
    files: Mapping[str, str]
    stated_timezone: str | None
    day: date | None
    period_minutes: int | None
    date_format: str | None
    decimal: str | None
    encoding: str | None
    farms: tuple[Farm, ...]
    farms_are_known: bool  # false if a name was refused, or there are too many to read
    series: Mapping[str, SeriesSource | None]  # by the column's name in the study; None if refused
    risk: Mapping[str, Any]  # only the keys given: the default band depends on the forecast
    security: Security
    method: Method
    solver: SolverName

    @property
    def timezone(self) -> str:
        return self.stated_timezone or Study.timezone

    @property
    def named_farms(self) -> list[Farm]:
        """Those whose columns can be looked for."""
        return [farm for farm in self.farms if farm.name]

    def can_check(self, element: str) -> bool:
        """Whether an element that is not found is the fault of whatever names it."""
        return self.farms_are_known or element.partition(":")[0].strip().lower() != "wind"


def read_settings(values: Mapping[str, Any], findings: Findings) -> Settings:
    top = _read_table({key: values[key] for key in values if key not in _TABLES}, "", "", findings)
    farms = _read_farms(values.get("wind", []), findings)
    farms_are_known = all(farm.name for farm in farms) if farms else not findings.failed("wind")
    risk, security, solver = (
        _read_table(values.get(table, {}), table, table, findings) for table in ("risk", "security", "solver")
    )
    return Settings(
        name=top.get("name"),
        files={key: top[key] for key in FILE_KEYS if key in top},
        stated_timezone=top.get("timezone"),
        day=top.get("day"),
        period_minutes=top.get("period_minutes"),
        date_format=top.get("date_format"),
        decimal=top.get("decimal"),
        encoding=top.get("encoding"),
        farms=farms,
        farms_are_known=farms_are_known,
        series=_read_series(values.get("series", {}), farms, farms_are_known, findings),
        risk=risk,
        security=Security(**security),
        method=solver.get("method", Study.method),
        solver=solver.get("name", Study.solver),
    )


def _read_table(values: Any, table: str, path: str, findings: Findings) -> dict[str, Any]:
    """The sound values of one table, whose keys are reported under `path`."""
    if not isinstance(values, dict):
        findings.error(f"must be a table with the keys {', '.join(KEYS[table])}", path)
        return {}
    sound = {}
    for key in dict.fromkeys([*values, *REQUIRED_KEYS.get(table, ())]):
        field = f"{path}.{key}" if path else key
        if key not in KEYS[table]:
            findings.error(f"unknown key {key!r}; {_advice(key, table)}", field)
        elif key not in values:
            owner = f" for {values['name']}" if table == "wind" and values.get("name") else ""
            findings.error(f"{key} is needed{owner}, and is not given", field)
        else:
            try:
                sound[key] = KEYS[table][key](values[key])
            except ValueError as wanted:
                findings.error(f"{key} is {_shown(values[key])}, and must be {wanted}", field)
    return sound


def _shown(value: Any) -> str:
    text = repr(value) if isinstance(value, str) else str(value)
    return text.lower() if isinstance(value, bool) else text[:80]


def _advice(key: str, table: str) -> str:
    known = [*KEYS[table], *(() if table else _TABLES)]
    home = next((other for other in KEYS if key in KEYS[other]), None)
    if home == "":
        return "it belongs at the top of the file, above the first [table]"
    if home:
        return f"it belongs under {'[[wind]]' if home == 'wind' else f'[{home}]'}"
    if guess := nearest(key, known):
        return f"did you mean {guess!r}?"
    return f"the nearest is {nearest(key, known, 0)!r}, and the keys here are {', '.join(known)}"


def _read_farms(tables: Any, findings: Findings) -> tuple[Farm, ...]:
    if not isinstance(tables, list):
        findings.error("start each farm with [[wind]], in double brackets", "wind")
        tables = [tables] if isinstance(tables, dict) else []
    if len(tables) > MAX_FARMS:
        findings.error(f"there are {len(tables):,} farms and the limit is {MAX_FARMS}; group some", "wind")
        return ()
    farms = []
    taken = {"time", *map(plain_name, [*forecast_columns([]), *history_columns([])])}
    for index, table in enumerate(tables):
        values = _read_table(table, "wind", f"wind.{index}", findings)
        farm = Farm(**{"name": "", "bus": -1, "capacity_mw": nan, **values})
        columns = set(map(plain_name, farm_columns(farm.name)))
        if farm.name and columns & taken:
            message = f"the name {farm.name!r} clashes with another farm or a column; choose another"
            findings.error(message, f"wind.{index}.name")
            farm = replace(farm, name="")
        taken |= columns
        farms.append(farm)
    return tuple(farms)


def _read_series(
    tables: Any, farms: tuple[Farm, ...], farms_are_known: bool, findings: Findings
) -> dict[str, SeriesSource | None]:
    if not isinstance(tables, dict):
        findings.error('must be a table, with lines like load = { file = "a.csv", column = "MW" }', "series")
        return {}
    names = [farm.name for farm in farms]
    known = {column.casefold(): column for column in [*forecast_columns(names), *history_columns(names)]}
    series: dict[str, SeriesSource | None] = {}
    for name, table in tables.items():
        field = f"series.{name}"
        values = _read_table(table, "series", field, findings)
        column = known.get(normalize("NFC", name).casefold())
        if column in series:
            findings.error(f"{column} is given twice; remove one", field)
        elif column:
            series[column] = None if findings.failed(field) else SeriesSource(**values)
        elif farms_are_known:
            guess = nearest(name, known.values(), 0)
            findings.error(
                f"{name!r} is no column of the forecast or history; did you mean {guess!r}?", field
            )
    return series
