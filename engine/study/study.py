"""Everything that a plan is made from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.grid.network import Network
from engine.wind.band import Forecast, History, Risk

Method = Literal["split", "iterative"]
SolverName = Literal["clarabel", "ecos", "scs"]


@dataclass(frozen=True)
class Farm:
    name: str
    bus: int  # the bus number
    capacity_mw: float
    can_trip: bool = False


@dataclass(frozen=True, eq=False)
class Offers:
    """One entry for each generator row."""

    up_price: Floats  # per MW and hour
    down_price: Floats
    agc: Bools
    max_up_mw: Floats  # inf where there is no cap
    max_down_mw: Floats
    ramp_mw_per_h: Floats  # inf where there is no limit
    initial_mw: Floats  # NaN where not given
    prices_assumed: bool = False


@dataclass(frozen=True)
class Restriction:
    """A row of the availability table. It holds in every period that it overlaps."""

    element: str  # unit:3, branch:10, wind:W22 or load:21
    start: np.datetime64
    end: np.datetime64  # exclusive
    max_mw: float | None = None  # None: out of service


@dataclass(frozen=True)
class Security:
    outages: tuple[str, ...] = ("branch", "unit", "load")  # a farm's loss is studied if it `can_trip`
    skip: tuple[str, ...] = ()
    rating_scale: float = 1.0
    allow_negative_shares: bool = False


@dataclass(frozen=True, eq=False)
class Study:
    name: str
    network: Network  # with the units table's names and costs worked in
    farms: tuple[Farm, ...]
    forecast: Forecast
    offers: Offers
    history: History | None = None
    availability: tuple[Restriction, ...] = ()
    timezone: str = "UTC"
    risk: Risk = field(default_factory=Risk)
    security: Security = field(default_factory=Security)
    method: Method = "split"
    solver: SolverName = "clarabel"
    warnings: tuple[str, ...] = ()
    path: str = ""  # the study file, if it came from one
    sources: Mapping[str, str] = field(default_factory=dict)  # path to SHA-256 of each file that was read

    @cached_property
    def farm_capacity_mw(self) -> Floats:
        return np.array([farm.capacity_mw for farm in self.farms], dtype=float)

    @cached_property
    def farm_bus(self) -> Ints:
        """Each farm's position in `network.buses`."""
        return np.array([self.network.buses.index_of[farm.bus] for farm in self.farms], dtype=np.intp)
