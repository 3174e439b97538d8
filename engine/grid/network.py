"""A network as its file gives it. Every row is kept, in service or not, so that row numbers stay true."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.arrays import Bools, Floats, Ints

# Stands in for x = 0, so that a loop of couplers shares its flow evenly instead of being singular.
COUPLER_REACTANCE_PU = 1e-10


@dataclass(frozen=True, eq=False)
class Buses:
    number: Ints
    name: tuple[str, ...]  # "" where the file gives none
    load_mw: Floats  # Pd
    shunt_mw: Floats  # Gs
    in_service: Bools
    is_reference: Bools

    def __len__(self) -> int:
        return len(self.number)

    @cached_property
    def index_of(self) -> dict[int, int]:
        """Bus number to position."""
        return {int(number): index for index, number in enumerate(self.number)}


@dataclass(frozen=True, eq=False)
class Branches:
    from_bus: Ints  # positions in `Buses`, not bus numbers
    to_bus: Ints
    reactance_pu: Floats  # x · tap; 0 is a closed coupler
    shift_rad: Floats
    rate_a_mw: Floats  # 0 is no limit
    rate_b_mw: Floats
    in_service: Bools
    name: tuple[str, ...]
    trips_with: Ints  # its own position, or that of the first leg of its three-winding transformer

    def __len__(self) -> int:
        return len(self.from_bus)


@dataclass(frozen=True, eq=False)
class Costs:
    """Cost per hour of each unit: `c2·P² + c1·P + c0`, plus a convex curve where it has one."""

    c2: Floats
    c1: Floats
    c0: Floats
    curve_mw: Floats  # units × points, rising, padded with NaN; the end segments run on
    curve_cost: Floats
    known: Bools  # false where the file has no cost that can be used

    def segments(self, unit: int) -> tuple[Floats, Floats]:
        """Slope and intercept of each segment of a unit's curve."""
        given = ~np.isnan(self.curve_mw[unit])
        mw, cost = self.curve_mw[unit, given], self.curve_cost[unit, given]
        slope = np.diff(cost) / np.diff(mw)
        return slope, cost[:-1] - slope * mw[:-1]

    @cached_property
    def has_curve(self) -> Bools:
        return np.asarray(np.count_nonzero(~np.isnan(self.curve_mw), axis=1) > 1)

    def per_hour(self, output_mw: Floats) -> Floats:
        cost = (self.c2 * output_mw + self.c1) * output_mw + self.c0
        for unit in np.flatnonzero(self.has_curve):
            slope, intercept = self.segments(int(unit))
            cost[unit] += np.max(slope * output_mw[unit] + intercept)
        return cost


@dataclass(frozen=True, eq=False)
class Units:
    bus: Ints  # positions in `Buses`
    min_mw: Floats  # may be -inf
    max_mw: Floats  # may be inf
    output_mw: Floats  # the file's own dispatch
    in_service: Bools
    name: tuple[str, ...]
    costs: Costs

    def __len__(self) -> int:
        return len(self.bus)


@dataclass(frozen=True, eq=False)
class DcLines:
    """The DC lines in service, each a fixed transfer."""

    from_bus: Ints = field(default_factory=lambda: np.zeros(0, np.intp))
    to_bus: Ints = field(default_factory=lambda: np.zeros(0, np.intp))
    sent_mw: Floats = field(default_factory=lambda: np.zeros(0))
    received_mw: Floats = field(default_factory=lambda: np.zeros(0))


@dataclass(frozen=True, eq=False)
class Network:
    base_mva: float
    buses: Buses
    branches: Branches
    units: Units
    dc_lines: DcLines = field(default_factory=DcLines)
    left_out: tuple[str, ...] = ()  # a sentence for each thing in the file that the model does not use

    @cached_property
    def fixed_demand_mw(self) -> Floats:
        """What each bus draws whatever the load is: shunts and the ends of DC lines."""
        demand = self.buses.shunt_mw.astype(float)
        np.add.at(demand, self.dc_lines.from_bus, self.dc_lines.sent_mw)
        np.subtract.at(demand, self.dc_lines.to_bus, self.dc_lines.received_mw)
        return demand
