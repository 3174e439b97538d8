"""What an outage takes away in a period."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Ints
from engine.grid.outages import trip
from engine.study.conditions import Conditions
from engine.study.elements import Element
from engine.study.study import Study


@dataclass(frozen=True, eq=False)
class Loss:
    """Masks of what was in service and is lost."""

    units: Bools
    farms: Bools
    loads: Bools  # by bus
    buses: Bools
    branches: Bools
    opened: Ints  # see `Trip`

    def surplus_mw(self, conditions: Conditions) -> float:
        """`m` with the wind and load as forecast: lost demand less the forecast of lost farms."""
        demand_mw = conditions.load_share[self.loads].sum() * conditions.load_mw
        return float(
            demand_mw + conditions.fixed_demand_mw[self.buses].sum() - conditions.wind_mw[self.farms].sum()
        )


def loss_of(study: Study, conditions: Conditions, outage: Element | None) -> Loss:
    network = study.network

    def named(kind: str, count: int) -> Bools:
        mask = np.zeros(count, dtype=bool)
        if outage and outage.kind == kind:
            mask[outage.index] = True
        return mask

    opened = np.zeros(0, np.intp)
    buses, branches = np.zeros_like(conditions.bus_on), np.zeros_like(conditions.branch_on)
    if outage and outage.kind == "branch":
        tripped = trip(network, conditions.branch_on, conditions.bus_on, outage.index)
        opened, buses, branches = tripped.opened, tripped.lost_buses, tripped.lost_branches
    return Loss(
        units=conditions.unit_on & (named("unit", len(network.units)) | buses[network.units.bus]),
        farms=conditions.farm_on & (named("wind", len(study.farms)) | buses[study.farm_bus]),
        loads=(conditions.load_share != 0) & (named("load", len(buses)) | buses),
        buses=buses,
        branches=branches,
        opened=opened,
    )
