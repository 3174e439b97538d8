"""The columns of a study's four tables."""

from collections.abc import Sequence

UNIT_COLUMNS = (
    "unit",
    "name",
    "reserve_up_price",
    "reserve_down_price",
    "agc",
    "max_up_mw",
    "max_down_mw",
    "ramp_mw_per_h",
    "initial_mw",
    "c2",
    "c1",
    "c0",
)
REQUIRED_UNIT_COLUMNS = ("unit", "reserve_up_price", "reserve_down_price")
AVAILABILITY_COLUMNS = ("element", "from", "to", "max_mw")
REQUIRED_AVAILABILITY_COLUMNS = ("element", "from", "to")


def band_columns(names: Sequence[str]) -> list[str]:
    return [f"{name}_{end}" for name in names for end in ("low", "high")]


def outcome_columns(names: Sequence[str]) -> list[str]:
    return [f"{name}_{kind}" for name in names for kind in ("forecast", "actual")]


def forecast_columns(farms: Sequence[str]) -> list[str]:
    return ["load", *farms, *band_columns([*farms, "total", "load"])]


def history_columns(farms: Sequence[str]) -> list[str]:
    return outcome_columns([*farms, "load"])


def farm_columns(farm: str) -> list[str]:
    return [farm, *band_columns([farm]), *outcome_columns([farm])]
