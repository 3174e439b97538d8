"""The units table: offers of reserve, and the names and costs that the network file lacks."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.formats.study_file.cells import Cells, open_cells
from engine.formats.study_file.columns import REQUIRED_UNIT_COLUMNS, UNIT_COLUMNS
from engine.formats.tables import Table
from engine.grid.network import Network, Units
from engine.phrases import listed
from engine.study.findings import Findings
from engine.study.offers import DOWN_PRICE_SHARE, UP_PRICE_SHARE, assumed_prices, lacks_cost
from engine.study.study import Offers

_NOT_NEGATIVE = ("reserve_up_price", "reserve_down_price", "max_up_mw", "max_down_mw", "ramp_mw_per_h", "c2")
_SIGNED = ("initial_mw", "c1", "c0")


def read_units(
    table: Table | None, network: Network | None, findings: Findings
) -> tuple[Network | None, Offers | None]:
    """The network with the table's names and costs worked in, and the offers."""
    count = len(network.units) if network else 0
    given = {name: np.full(count, np.nan) for name in (*_NOT_NEGATIVE, *_SIGNED)}
    names, agc = [""] * count, np.ones(count, bool)
    if table is not None:
        cells = open_cells("units", table, UNIT_COLUMNS, REQUIRED_UNIT_COLUMNS, findings)
        rows, unit = _rows_and_units(cells, network)
        for name, column in given.items():
            column[unit] = (cells.numbers(name) if name in _SIGNED else cells.numbers(name, least=0))[rows]
        texts, flags = cells.text("name"), cells.flags("agc")
        for row, each in zip(rows, unit, strict=True):
            names[each], agc[each] = _printable(texts[row]), flags[row] is not False
        if False not in flags and True in flags and None in flags:
            findings.warn(
                "Units whose agc is left empty count as on AGC. Write no to take one off.", "units.agc"
            )
    if network is None:
        return None, None
    units = replace(
        network.units, name=tuple(new or old for new, old in zip(names, network.units.name, strict=True))
    )
    units = _with_costs(units, given, findings)
    return replace(network, units=units), _offers(units, given, agc, findings)


def _rows_and_units(cells: Cells, network: Network | None) -> tuple[Ints, Ints]:
    """The rows that name a unit of the network, and those units' positions."""
    number = cells.numbers("unit")
    if network is None or cells.findings.failed("units.unit"):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    count = len(network.units)
    sound = (number >= 1) & (number <= count) & (number == np.round(number))
    cells.refuse("unit", ~sound, f"give a generator row of the network file, from 1 to {count}")
    rows = np.flatnonzero(sound)
    rows = rows[np.unique(number[rows], return_index=True)[1]]
    sound[rows] = False
    cells.refuse("unit", sound, "an earlier row has that unit too, so remove one")
    return rows, number[rows].astype(np.intp) - 1


def _with_costs(units: Units, given: dict[str, Floats], findings: Findings) -> Units:
    costs = units.costs
    priced = ~(np.isnan(given["c2"]) & np.isnan(given["c1"]) & np.isnan(given["c0"]))
    if (replaced := priced & costs.known).any():
        findings.warn(
            f"The units table replaces the network file's costs for {_units(replaced)}.", "units.c1"
        )
    terms: dict[str, Any] = {}
    for name in ("c2", "c1", "c0"):
        own = np.where(costs.known & ~(priced & costs.has_curve), getattr(costs, name), 0)
        terms[name] = np.where(np.isnan(given[name]), own, given[name])
    for name in ("curve_mw", "curve_cost"):
        terms[name] = np.where(priced[:, None], np.nan, getattr(costs, name))
    units = replace(units, costs=replace(costs, known=costs.known | priced, **terms))
    if lacks_cost(units).any() and not findings.failed("units"):
        message = f"the network file has no usable cost for {_units(lacks_cost(units))}"
        findings.error(f"{message}; give c1 (and c2 and c0, if any) in a units table", "units.c1")
    return units


def _offers(units: Units, given: dict[str, Floats], agc: Bools, findings: Findings) -> Offers:
    up, down = given["reserve_up_price"], given["reserve_down_price"]
    carriers = units.in_service & agc & (units.max_mw > units.min_mw)
    assumed = carriers & np.isnan(up + down)
    if assumed.any() and not findings.failed("units"):
        whose = "" if (assumed == carriers).all() else f" for {_units(assumed)}"
        rule = f"{UP_PRICE_SHARE:.0%} (up) and {DOWN_PRICE_SHARE:.0%} (down) of each unit's marginal cost"
        message = f"Reserve prices are assumed{whose}: {rule}. Give the real ones in the units table."
        findings.warn(message, "units.reserve_up_price")
    default_up, default_down = assumed_prices(units)
    return Offers(
        up_price=np.where(np.isnan(up), default_up, up),
        down_price=np.where(np.isnan(down), default_down, down),
        agc=agc,
        max_up_mw=np.nan_to_num(given["max_up_mw"], nan=np.inf),
        max_down_mw=np.nan_to_num(given["max_down_mw"], nan=np.inf),
        ramp_mw_per_h=np.nan_to_num(given["ramp_mw_per_h"], nan=np.inf),
        initial_mw=given["initial_mw"],
        prices_assumed=bool(assumed.any()),
    )


def _printable(name: str) -> str:
    """Names are shown in terminals and written to workbooks, where control characters do harm."""
    return " ".join(re.sub(r"\x1b\[[\d;]*m|[\x00-\x1f]", " ", name).split())


def _units(chosen: Bools) -> str:
    return f"unit{'s' * int(chosen.sum() > 1)} {listed((np.flatnonzero(chosen) + 1).tolist())}"
