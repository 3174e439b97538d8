"""What is in service in a period, and within what limits, once the availability table is applied."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.clock import clock_label
from engine.errors import InputError, Problem
from engine.grid.topology import largest_part, parts
from engine.phrases import listed
from engine.study.elements import Element, bus_label, parse_element
from engine.study.study import Study


@dataclass(frozen=True, eq=False)
class Conditions:
    """Arrays cover every row of the file, with 0 for what is out of service."""

    bus_on: Bools
    branch_on: Bools
    unit_on: Bools
    farm_on: Bools
    min_mw: Floats
    max_mw: Floats
    carries_reserve: Bools
    load_share: Floats  # of each bus in the load forecast
    load_mw: float
    fixed_demand_mw: Floats  # shunts and DC lines
    wind_mw: Floats  # the forecast, capped
    wind_max_mw: Floats
    normal_limit_mw: Floats  # inf where there is none
    outage_limit_mw: Floats

    @property
    def demand_mw(self) -> Floats:
        return self.load_share * self.load_mw + self.fixed_demand_mw

    @property
    def net_demand_mw(self) -> float:
        """What the units must make."""
        return float(self.demand_mw.sum() - self.wind_mw.sum())


@dataclass(frozen=True, eq=False)
class _Available:
    """By kind of element: whether each is in service, and its cap."""

    on: dict[str, Bools]
    cap_mw: dict[str, Floats]


def period_conditions(study: Study, period: int) -> Conditions:
    network, available = study.network, _available(study, period)
    branches, units = network.branches, network.units
    bus_on = _energised(study, available, period)
    unit_on = available.on["unit"] & bus_on[units.bus]
    farm_on = available.on["wind"] & bus_on[study.farm_bus]
    max_mw = np.where(unit_on, np.minimum(units.max_mw, available.cap_mw["unit"]), 0)
    min_mw = np.where(unit_on, np.minimum(units.min_mw, max_mw), 0)
    wind_cap_mw = np.where(farm_on, available.cap_mw["wind"], 0)

    # A load that is switched out keeps its share of the forecast, which then goes unserved.
    load_on = available.on["load"]
    total_load_mw = network.buses.load_mw[bus_on | ~load_on].sum()
    load_share = network.buses.load_mw * (bus_on & load_on) / (total_load_mw or 1)

    rate_a, rate_b = branches.rate_a_mw, branches.rate_b_mw
    normal_mw, outage_mw = (
        np.minimum(np.where(rate > 0, rate * study.security.rating_scale, np.inf), available.cap_mw["branch"])
        for rate in (rate_a, np.where((rate_b > 0) & (rate_b >= rate_a), rate_b, rate_a))
    )
    return Conditions(
        bus_on=bus_on,
        branch_on=available.on["branch"] & bus_on[branches.from_bus],
        unit_on=unit_on,
        farm_on=farm_on,
        min_mw=min_mw,
        max_mw=max_mw,
        carries_reserve=unit_on & study.offers.agc & (max_mw > min_mw),
        load_share=load_share,
        load_mw=float(study.forecast.load_mw[period]),
        fixed_demand_mw=network.fixed_demand_mw * bus_on,
        wind_mw=np.minimum(study.forecast.wind_mw[period], wind_cap_mw),
        wind_max_mw=wind_cap_mw,
        normal_limit_mw=normal_mw,
        outage_limit_mw=outage_mw,
    )


def day_conditions(study: Study) -> list[Conditions]:
    return [period_conditions(study, period) for period in range(len(study.forecast))]


def capped_wind_mw(study: Study) -> Floats:
    """The wind forecast that is planned for, periods × farms."""
    return np.array([each.wind_mw for each in day_conditions(study)]).reshape(study.forecast.wind_mw.shape)


def check_topology(study: Study) -> tuple[str, ...]:
    """A warning for each set of dead buses. A grid in several live parts is an error."""
    warnings: dict[bytes, str] = {}
    periods: list[int | None] = [*range(len(study.forecast))] if study.availability else []
    for period in periods or [None]:
        available = _available(study, period)
        dead = ~_energised(study, available, period)
        if dead.any() and dead.tobytes() not in warnings:
            warnings[dead.tobytes()] = _dead_bus_warning(study, available, dead, period)
    return tuple(warnings.values())


def _dead_bus_warning(study: Study, available: _Available, dead: Bools, period: int | None) -> str:
    network = study.network
    held = [f"unit:{row + 1}" for row in np.flatnonzero(available.on["unit"] & dead[network.units.bus])]
    held += [f"wind:{study.farms[farm].name}" for farm in np.flatnonzero(dead[study.farm_bus])]
    warning = f"Dead buses are left out{_from(study, period)}: {_bus_list(study, np.flatnonzero(dead))}."
    if held:
        warning += f" So are {listed(held)}."
    if load_mw := network.buses.load_mw[dead & available.on["load"]].sum():
        warning += f" The file puts {load_mw:g} MW of load on them; the forecast is spread over the rest."
    return warning


def _restrictions(study: Study, period: int) -> Iterator[tuple[Element, float | None]]:
    start, end = study.forecast.time[period], study.forecast.end[period]
    for row in study.availability:
        if row.start < end and row.end > start:
            yield parse_element(study, row.element), row.max_mw


def _available(study: Study, period: int | None) -> _Available:
    network = study.network
    branches, bus_on = network.branches, network.buses.in_service
    on = {
        "branch": branches.in_service & bus_on[branches.from_bus] & bus_on[branches.to_bus],
        "unit": network.units.in_service & bus_on[network.units.bus],
        "wind": np.ones(len(study.farms), dtype=bool),
        "load": np.ones(len(bus_on), dtype=bool),
    }
    cap_mw = {kind: np.full(len(each), np.inf) for kind, each in on.items()}
    for element, max_mw in () if period is None else _restrictions(study, period):
        if max_mw is None or (element.kind == "branch" and max_mw == 0):
            on[element.kind][element.index] = False
        else:
            cap_mw[element.kind][element.index] = min(cap_mw[element.kind][element.index], max_mw)
    return _Available(on, cap_mw)


def _energised(study: Study, available: _Available, period: int | None) -> Bools:
    """The one live part: that with both a running unit and load."""
    network = study.network
    in_service = network.buses.in_service
    labels = parts(network, available.on["branch"])
    supplied = labels[network.units.bus[available.on["unit"] & (network.units.max_mw > 0)]]
    loaded = labels[in_service & available.on["load"] & (network.buses.load_mw != 0)]
    live = np.intersect1d(supplied, loaded)
    if len(live) > 1:
        named = (f"({_bus_list(study, np.flatnonzero(labels == label))})" for label in live)
        message = (
            f"the grid is in {len(live)} live parts{_from(study, period)}, with buses {listed(named)}. "
            "Close a branch between them, or take the units of all parts but one out of service"
        )
        raise InputError(Problem(message, field="network" if period is None else "availability"))
    return np.asarray(labels == live[0]) if len(live) else largest_part(labels, in_service)


def _from(study: Study, period: int | None) -> str:
    return "" if period is None else f" from {clock_label(study.forecast.time[period], study.timezone)}"


def _bus_list(study: Study, positions: Ints) -> str:
    return listed(bus_label(study, position) for position in positions)
