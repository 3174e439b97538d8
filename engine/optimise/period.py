"""One period as the optimiser sees it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Bools, Floats, Ints
from engine.optimise.cases import CaseLists, Cases
from engine.schedule import rule
from engine.study.conditions import Conditions, period_conditions
from engine.study.study import Method, Study
from engine.wind.band import Band
from engine.wind.polytope import Region, deviation_region


@dataclass(frozen=True, eq=False)
class Step:
    """How the lost output `L` enters. Under `iterative` it multiplies the vectors, so one is fixed."""

    method: Method = "split"
    anchor_mw: Floats | None = None  # the dispatch of the step before
    held_vectors: Floats | None = None  # if given, these are fixed; else `L` is, at the anchor's
    pinned: bool = False  # the dispatch stays at the anchor

    @property
    def assumed_mw(self) -> Floats | None:
        """The dispatch that `L` is taken from, unless that is the one being chosen."""
        return self.anchor_mw if self.held_vectors is None else None


@dataclass(frozen=True, eq=False)
class Period:
    """The surplus `m` of a case at a point of `region` is `surplus_mw + weight · point`."""

    index: int
    study: Study
    conditions: Conditions
    cases: Cases
    region: Region
    surplus_mw: Floats
    weight: Floats
    least_surplus_mw: Floats
    most_surplus_mw: Floats
    lost_share: csr_array  # cases × buses: of the load
    change_mw: csr_array  # cases × buses: lost demand less the forecast of lost farms
    forecast_flow_mw: Floats  # with every unit at 0
    gain: Floats  # coordinates × branches: the flows of 1 MW of each deviation
    outage_limit_mw: Floats
    intact_only: bool = False
    step: Step = field(default_factory=Step)

    @cached_property
    def able(self) -> Bools:
        """Vector rows × units: those that survive and carry reserve."""
        return np.asarray(self.conditions.carries_reserve & ~self.cases.lost_units[self.cases.row_case])

    @cached_property
    def widest_common(self) -> tuple[int, int]:
        """Of the cases that share the common vectors, those with the least and the greatest surplus."""
        common = np.flatnonzero(self.cases.vector_row == 0)[: 1 if self.intact_only else None]
        least, most = (np.round(each[common], 9) for each in (self.least_surplus_mw, self.most_surplus_mw))
        return int(common[least.argmin()]), int(common[most.argmax()])

    @cached_property
    def row_span_mw(self) -> Floats:
        """The least and the greatest surplus that each row of vectors must meet."""
        (least, most), own = self.widest_common, self.cases.row_case[1:]
        return np.array([self.least_surplus_mw[np.r_[least, own]], self.most_surplus_mw[np.r_[most, own]]])

    @cached_property
    def supply_mw(self) -> float:
        """What the units make: the demand less the wind, or as near to it as they can get."""
        conditions = self.conditions
        return float(np.clip(conditions.net_demand_mw, conditions.min_mw.sum(), conditions.max_mw.sum()))

    @cached_property
    def reserve_cap_mw(self) -> Floats:
        """Up and down, for each unit."""
        offers = self.study.offers
        return np.where(self.conditions.carries_reserve, [offers.max_up_mw, offers.max_down_mw], 0.0)

    def take(self, cases: Ints) -> "Period":
        """With only some of its cases. The first must be the intact grid."""
        return replace(
            self,
            cases=self.cases.take(cases),
            surplus_mw=self.surplus_mw[cases],
            weight=self.weight[cases],
            least_surplus_mw=self.least_surplus_mw[cases],
            most_surplus_mw=self.most_surplus_mw[cases],
            lost_share=self.lost_share[cases],
            change_mw=self.change_mw[cases],
        )

    def kink_mw(self, dispatch_mw: Floats) -> Floats:
        """For each row of vectors."""
        return rule.kink_mw(self.step.method, self.lost_output_mw(dispatch_mw))

    def lost_output_mw(self, dispatch_mw: Floats) -> Floats:
        return np.asarray(self.cases.lost_units[self.cases.row_case] @ dispatch_mw)


def periods_of(study: Study, band: Band, indices: Iterable[int]) -> Iterator[Period]:
    case_lists = CaseLists(study)
    return (make_period(study, band, index, case_lists) for index in indices)


def make_period(study: Study, band: Band, index: int, case_lists: CaseLists) -> Period:
    conditions = period_conditions(study, index)
    cases = case_lists.under(conditions)
    wind_mw, farm_count = conditions.wind_mw, len(study.farms)
    own_band = band.take(np.array([index]))
    region = deviation_region(own_band, wind_mw[None], np.array([conditions.load_mw])).take(0)
    farm_buses = csr_array(
        (np.ones(farm_count), (np.arange(farm_count), study.farm_bus)), (farm_count, len(conditions.bus_on))
    )
    lost_share = csr_array(cases.lost_loads * conditions.load_share)
    change_mw = csr_array(
        lost_share * conditions.load_mw
        + cases.lost_buses * conditions.fixed_demand_mw
        - csr_array(cases.lost_farms * wind_mw) @ farm_buses
    )
    surplus_mw = change_mw.sum(axis=1)
    weight = np.column_stack([~cases.lost_farms, conditions.load_share.sum() - lost_share.sum(axis=1)])
    least_mw, most_mw = region.span(weight)
    factors = cases.transfer_factors
    return Period(
        index=index,
        study=study,
        conditions=conditions,
        cases=cases,
        region=region,
        surplus_mw=surplus_mw,
        weight=weight,
        least_surplus_mw=surplus_mw + least_mw,
        most_surplus_mw=surplus_mw + most_mw,
        lost_share=lost_share,
        change_mw=change_mw,
        forecast_flow_mw=cases.shift_flow_mw + (wind_mw @ farm_buses - conditions.demand_mw) @ factors,
        gain=np.vstack([factors[study.farm_bus], conditions.load_share @ factors]),
        outage_limit_mw=conditions.outage_limit_mw,
    )
