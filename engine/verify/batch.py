"""Periods that have the same grid, stacked so that each case's network is factorised once for all of them."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Floats
from engine.schedule.results import PeriodPlan
from engine.schedule.rule import full_vectors
from engine.study.conditions import Conditions
from engine.study.study import Study
from engine.wind.band import Band
from engine.wind.polytope import deviation_region


class Batch:
    """Arrays have the periods first, but for those by bus or branch, which have them last."""

    def __init__(
        self, study: Study, band: Band, plans: Sequence[PeriodPlan], conditions: Sequence[Conditions]
    ) -> None:
        self.study, self.plans, self.grid = study, plans, conditions[0]
        self.periods = np.array([plan.period for plan in plans])
        self.dispatch_mw = np.array([plan.dispatch_mw for plan in plans])
        self.reserve_mw = np.stack(
            [usable_reserve_mw(study, *each) for each in zip(plans, conditions, strict=True)], axis=1
        )
        self.wind_mw = np.array([each.wind_mw for each in conditions])
        self.load_mw = np.array([each.load_mw for each in conditions])
        self.region = deviation_region(band.take(self.periods), self.wind_mw, self.load_mw)
        self.normal_limit_mw = np.column_stack([each.normal_limit_mw for each in conditions])
        self.outage_limit_mw = np.column_stack([each.outage_limit_mw for each in conditions])

        units, bus_count = study.network.units, len(study.network.buses)
        self.unit_buses = csr_array(
            (np.ones(len(units)), (units.bus, np.arange(len(units)))), (bus_count, len(units))
        )
        self.farm_buses = np.zeros((bus_count, len(study.farms)))
        self.farm_buses[study.farm_bus, np.arange(len(study.farms))] = 1
        self._common_vectors = np.stack([full_vectors(plan.vectors, 0, len(units)) for plan in plans], axis=1)

    def vectors(self, case: str) -> Floats:
        """Up, down and replacement × periods × units."""
        vectors = self._common_vectors.copy()
        for position, plan in enumerate(self.plans):
            if case in plan.vectors.row_of:
                vectors[:, position] = full_vectors(
                    plan.vectors, plan.vectors.row_of[case], vectors.shape[-1]
                )
        return vectors


def usable_reserve_mw(study: Study, plan: PeriodPlan, conditions: Conditions) -> Floats:
    """Up and down: what is scheduled, as far as the unit can deliver it."""
    room_mw = np.minimum(
        [conditions.max_mw - plan.dispatch_mw, plan.dispatch_mw - conditions.min_mw],
        [study.offers.max_up_mw, study.offers.max_down_mw],
    )
    held_mw = np.minimum([plan.reserve_up_mw, plan.reserve_down_mw], room_mw)
    return np.asarray(np.maximum(held_mw, 0) * conditions.carries_reserve)
