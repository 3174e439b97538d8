"""Reading a study: every file that it names, with all of their problems reported together."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from engine.errors import InputError, Problem
from engine.formats.study_file.availability import read_availability
from engine.formats.study_file.forecast import empty_forecast, read_forecast
from engine.formats.study_file.history import read_history
from engine.formats.study_file.settings import Settings, read_settings
from engine.formats.study_file.sources import Sources
from engine.formats.study_file.toml_text import key_lines, line_of, parse_toml, read_study_text
from engine.formats.study_file.units import read_units
from engine.formats.tables import Table, read_table
from engine.grid.network import Network
from engine.study.checks import check_against_network
from engine.study.conditions import check_topology
from engine.study.findings import Findings
from engine.study.study import Study
from engine.wind.band import Forecast, History, Risk

_NOT_STUDIES = {
    **dict.fromkeys((".m", ".mat", ".raw"), "a network"),
    **dict.fromkeys((".csv", ".xlsx", ".xls"), "a table"),
    **dict.fromkeys((".h5", ".hdf5"), "a schedule"),
}


@dataclass(frozen=True, eq=False)
class Review:
    """A study, or why there is none, with the parts that could be read either way."""

    outline: Study | None  # the study as far as it could be read, which is enough to name its elements
    problems: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    settings: Settings
    forecast: Forecast | None
    history: History | None
    risk: Risk
    tables: Mapping[str, Table | None]  # units and availability

    @property
    def study(self) -> Study | None:
        return None if self.problems else self.outline


def load_study(path: Path | str) -> Study:
    """The study in a TOML file, or an InputError with everything that is wrong with its inputs."""
    path = Path(path).absolute()
    if kind := _NOT_STUDIES.get(path.suffix.lower()):
        raise InputError(Problem(f"this is {kind}, not a study; give the study's .toml file", str(path)))
    sources = Sources(path.parent)
    sources.note(path)
    review = review_study(read_study_text(path)[0], path, sources)
    if review.study is None:
        raise InputError(review.problems)
    return review.study


def review_study(
    text: str, path: Path | None, sources: Sources, edited: Mapping[str, Table] | None = None
) -> Review:
    """`edited` holds the units or availability table where it differs from its file."""
    file, findings = str(path or ""), Findings()
    settings = read_settings(parse_toml(text, file), findings)
    if path is not None:
        _check_encoding(path, findings)
    network = _read_network(settings, sources, findings)
    forecast = read_forecast(settings, sources, findings)
    risk = _risk(settings, forecast)
    history = read_history(settings, forecast, risk, sources, findings)
    tables = {
        key: edited[key] if edited and key in edited else _read_table(key, settings, sources, findings)
        for key in ("units", "availability")
    }
    network, offers = read_units(tables["units"], network, findings)
    study = None
    if network is not None and offers is not None:
        study = Study(
            name=settings.name or (path.stem if path else "New study"),
            network=network,
            farms=settings.farms,
            forecast=forecast or empty_forecast(len(settings.farms), history),
            offers=offers,
            history=history,
            timezone=settings.timezone,
            risk=risk,
            security=settings.security,
            method=settings.method,
            solver=settings.solver,
            path=file,
            sources=dict(sources.hashes),
        )
        _check_against_network(study, settings, findings)
    restrictions = read_availability(tables["availability"], settings, study, findings)
    if study is not None and not findings.failed("wind") and not findings.failed("network"):
        study = replace(study, availability=restrictions)
        _check_topology(study, findings)
        study = replace(study, warnings=tuple(dict.fromkeys(each.message for each in findings.warnings)))
    problems = _placed(findings.problems, text, file)
    warnings = tuple(dict.fromkeys(findings.warnings))
    return Review(study, problems, warnings, settings, forecast, history, risk, tables)


def _check_encoding(path: Path, findings: Findings) -> None:
    with suppress(InputError):  # a draft outlives its file
        if read_study_text(path)[1]:
            message = f"{path.name} is not Unicode and is read as Windows-1252"
            findings.warn(f"{message}. If names look wrong, save it as UTF-8 in a text editor.", "encoding")


def _read_network(settings: Settings, sources: Sources, findings: Findings) -> Network | None:
    from engine.formats.network import read_network  # the window starts without the readers of networks

    if "network" in settings.files:
        with findings.collect("network"):
            return sources.read(settings.files["network"], read_network)
    return None


def _read_table(key: str, settings: Settings, sources: Sources, findings: Findings) -> Table | None:
    if key in settings.files:
        with findings.collect(key):
            return sources.read(settings.files[key], read_table, settings.encoding, None, settings.decimal)
    return None


def _risk(settings: Settings, forecast: Forecast | None) -> Risk:
    given = forecast is not None and forecast.given_band is not None
    return Risk(**{"band": "given" if given else "scenario", **settings.risk})


def _check_against_network(study: Study, settings: Settings, findings: Findings) -> None:
    skip = tuple(filter(settings.can_check, study.security.skip))
    check_against_network(replace(study, security=replace(study.security, skip=skip)), findings)


def _check_topology(study: Study, findings: Findings) -> None:
    try:
        for warning in check_topology(study):
            findings.warn(warning, "network")
    except InputError as error:
        findings.problems += error.problems


def _placed(problems: list[Problem], text: str, file: str) -> tuple[Problem, ...]:
    """A problem that names no other file is the study file's own."""
    lines = key_lines(text) if problems else {}
    placed = (
        each if each.file else replace(each, file=file or None, line=line_of(each.field or "", lines))
        for each in problems
    )
    # Several columns may come from one file that cannot be read.
    first: dict[tuple[object, ...], Problem] = {}
    for each in placed:
        first.setdefault((each.file, each.line, each.message, each.field if each.file == file else ""), each)
    return tuple(first.values())
