"""The step from a file's rows to a `Network`."""

import numpy as np

from engine.arrays import Floats, Ints
from engine.formats.network.case import ISOLATED_BUS, REFERENCE_BUS, Case, counted
from engine.formats.network.checks import check_case
from engine.grid.network import COUPLER_REACTANCE_PU, Branches, Buses, DcLines, Network, Units


def build_network(case: Case) -> Network:
    check_case(case)
    rows = case.buses
    buses = Buses(
        rows["number"].astype(np.intp),
        rows.names,
        rows["Pd"],
        rows["Gs"],
        rows["type"] != ISOLATED_BUS,
        rows["type"] == REFERENCE_BUS,
    )
    left_out = case.left_out
    if (isolated := ~buses.in_service).any():
        left_out += (
            f"{counted(isolated.sum(), 'bus')} out of service, with {buses.load_mw[isolated].sum():,.2f} MW "
            "of load and all that is connected there.",
        )
    return Network(
        case.base_mva, buses, _branches(case, buses), _units(case, buses), _dc_lines(case, buses), left_out
    )


def _branches(case: Case, buses: Buses) -> Branches:
    rows = case.branches
    start, end = _positions(buses, rows["from bus"]), _positions(buses, rows["to bus"])
    reactance = rows["x"] * np.where(rows["tap"] == 0, 1, rows["tap"])
    unlimited = np.isinf(rows["rateA"])
    return Branches(
        start,
        end,
        np.where(np.abs(reactance) <= COUPLER_REACTANCE_PU, 0, reactance),
        np.radians(rows["shift"]),
        np.where(unlimited, 0, rows["rateA"]),
        np.where(unlimited, 0, rows["rateB"]),
        (rows["status"] > 0) & buses.in_service[start] & buses.in_service[end],
        rows.names,
        case.trips_with,
    )


def _units(case: Case, buses: Buses) -> Units:
    rows = case.units
    bus = _positions(buses, rows["bus"])
    in_service = (rows["status"] > 0) & buses.in_service[bus]
    return Units(bus, rows["Pmin"], rows["Pmax"], rows["Pg"], in_service, rows.names, case.costs)


def _dc_lines(case: Case, buses: Buses) -> DcLines:
    rows = case.dc_lines
    start, end = _positions(buses, rows["from bus"]), _positions(buses, rows["to bus"])
    on = (rows["status"] > 0) & buses.in_service[start] & buses.in_service[end]
    return DcLines(start[on], end[on], rows["sent"][on], rows["received"][on])


def _positions(buses: Buses, numbers: Floats) -> Ints:
    order = np.argsort(buses.number)
    return order[np.searchsorted(buses.number[order], numbers)]
