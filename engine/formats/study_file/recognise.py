"""What a file that is dropped on a study is for."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from engine.errors import InputError
from engine.formats.study_file.columns import band_columns, outcome_columns
from engine.formats.tables import plain_name, read_table

NETWORK_SUFFIXES = (".m", ".mat", ".raw")


@dataclass(frozen=True)
class Recognised:
    path: Path
    key: str | None  # of the study file; None for a download, whose columns the user has to name
    farms: tuple[str, ...] = ()  # those that it has columns for


def recognise(path: Path, farms: Sequence[str]) -> Recognised:
    """`farms` are the study's so far."""
    if path.suffix.lower() in NETWORK_SUFFIXES:
        return Recognised(path, "network")
    try:
        headers = {plain_name(header): header for header in read_table(path).names}
    except InputError:
        return Recognised(path, None)

    def has(*names: str) -> bool:
        return all(plain_name(name) in headers for name in names)

    if has("unit") and any(map(has, ("reserve_up_price", "reserve_down_price", "agc", "c1"))):
        return Recognised(path, "units")
    if has("element", "from"):
        return Recognised(path, "availability")
    stems = [header[: -len("_actual")] for header in headers.values() if header.lower().endswith("_actual")]
    paired = [stem for stem in stems if has(*outcome_columns([stem]))]
    if paired and has(*outcome_columns(farms)) and (farms or has("time")):
        return Recognised(path, "history", tuple(stem for stem in paired if plain_name(stem) != "load"))
    if has("load", *farms) and (farms or has("time")):
        others = set(map(plain_name, ["time", "date", "load", *band_columns([*headers.values(), "total"])]))
        return Recognised(
            path, "forecast", tuple(headers[name] for name in headers if name and name not in others)
        )
    return Recognised(path, None)
