"""The lookup under every outage, for many outcomes of the wind at once."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.optimise.cases import CaseLists, Cases
from engine.schedule import rule
from engine.schedule.results import TOLERANCE_MW, PeriodPlan
from engine.study.conditions import Conditions, period_conditions
from engine.study.study import Study
from engine.wind.outcomes import Outcomes

NOTICED_MW = 2 * TOLERANCE_MW  # a plan that the verifier passed must not fail here by rounding
_SAMPLES_AT_ONCE = 2_000
_NUMBERS_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False)
class Failures:
    short: Bools  # by sample: some case leaves load to shed or wind to spill
    overloaded: Bools  # by sample: some case that is not short overloads a branch
    commonest: str | None  # the case that fails in the most samples

    @property
    def failed(self) -> Bools:
        return self.short | self.overloaded


def try_outcomes(study: Study, case_lists: CaseLists, plan: PeriodPlan, outcomes: Outcomes) -> Failures:
    conditions = period_conditions(study, plan.period)
    cases = case_lists.under(conditions)
    trial = _Trial(study, conditions, cases, plan)
    wind_deviation_mw = np.minimum(outcomes.wind_mw, conditions.wind_max_mw) - conditions.wind_mw

    short, overloaded = np.zeros((2, len(wind_deviation_mw)), dtype=bool)
    count = np.zeros(len(cases), dtype=np.intp)
    for first in range(0, len(wind_deviation_mw), _SAMPLES_AT_ONCE):
        batch = slice(first, first + _SAMPLES_AT_ONCE)
        deviations_mw = wind_deviation_mw[batch], outcomes.load_deviation_mw[batch]
        for rows, is_short, is_over in trial.run(*deviations_mw):
            short[batch] |= is_short.any(axis=0)
            overloaded[batch] |= (is_over & ~is_short).any(axis=0)
            count[rows] += (is_short | is_over).sum(axis=1)
    return Failures(short, overloaded, cases.names[int(count.argmax())] if count.any() else None)


@dataclass(frozen=True, eq=False)
class _Flows:
    """Flows of some cases before any branch opens, held as factors so that few need be written out."""

    fixed_mw: Floats  # cases × branches
    change_mw: Floats  # cases × samples × (the units that move, then the farms)
    factors: Floats  # of those changes, by branch
    load_change_mw: Floats  # samples
    load_factors: Floats  # cases × branches

    def on(self, branches: Ints | slice = slice(None), cases: slice = slice(None)) -> Floats:
        """Cases × samples × branches."""
        from_load = self.load_change_mw[:, None] * self.load_factors[cases, None, branches]
        from_rest = self.change_mw[cases] @ self.factors[:, branches]
        return np.asarray(self.fixed_mw[cases, None, branches] + from_rest + from_load)

    def ceiling_mw(self) -> Floats:
        """Cases × branches: a size that no sample's flow passes."""
        middle, radius = _middle_and_radius(self.change_mw, axis=1)
        load_middle, load_radius = _middle_and_radius(self.load_change_mw, axis=0)
        centre = self.fixed_mw + middle @ self.factors + load_middle * self.load_factors
        spread = radius @ np.abs(self.factors) + load_radius * np.abs(self.load_factors)
        return np.asarray(np.abs(centre) + spread)


class _Trial:
    """One period's plan."""

    def __init__(self, study: Study, conditions: Conditions, cases: Cases, plan: PeriodPlan) -> None:
        self._study, self._conditions, self._cases, self._plan = study, conditions, cases, plan
        self._moving = np.flatnonzero(np.maximum(plan.reserve_up_mw, plan.reserve_down_mw) > 1e-6)
        self._limit_mw = conditions.outage_limit_mw + NOTICED_MW
        injection_mw = -conditions.demand_mw
        np.add.at(injection_mw, study.network.units.bus, plan.dispatch_mw)
        np.add.at(injection_mw, study.farm_bus, conditions.wind_mw)
        self._planned_flow_mw = injection_mw @ cases.transfer_factors + cases.shift_flow_mw
        self._load_factors = conditions.load_share @ cases.transfer_factors
        vectors = plan.vectors
        full = np.zeros((3, len(vectors.up), len(plan.dispatch_mw)))
        full[..., vectors.units] = vectors.up, vectors.down, vectors.replacement_mw
        self._vectors = full[..., self._moving]
        # Most cases only open one branch, and so have the intact grid's moves.
        self._simple = np.flatnonzero(cases.keeps_injections & (np.count_nonzero(cases.legs, axis=1) == 1))
        self._vector_row = np.array([vectors.row_of.get(name, 0) for name in cases.names])

    def run(
        self, wind_deviation_mw: Floats, load_deviation_mw: Floats
    ) -> Iterator[tuple[Ints, Bools, Bools]]:
        """Rows of cases, and for each of them and each deviation, whether it is short and overloaded."""
        cases, intact = self._cases, np.zeros(1, np.intp)
        short, flows = self._respond(intact, wind_deviation_mw, load_deviation_mw)
        flow_mw = flows.on()[0]
        yield intact, short, _exceeds(flow_mw[None], self._conditions.normal_limit_mw + NOTICED_MW)
        yield self._simple, short.repeat(len(self._simple), axis=0), self._simple_overloads(flow_mw)

        others = np.setdiff1d(np.arange(1, len(cases)), self._simple)
        samples, branches = flow_mw.shape
        size = max(1, _NUMBERS_AT_ONCE // (samples * (len(flows.factors) + 1) + branches))
        for first in range(0, len(others), size):
            rows = others[first : first + size]
            short, flows = self._respond(rows, wind_deviation_mw, load_deviation_mw)
            yield rows, short, self._overloads(rows, flows)

    def _respond(
        self, rows: Ints, wind_deviation_mw: Floats, load_deviation_mw: Floats
    ) -> tuple[Bools, _Flows]:
        study, conditions, cases, plan = self._study, self._conditions, self._cases, self._plan
        lost_units, lost_farms = cases.lost_units[rows], cases.lost_farms[rows]
        lost_share = cases.lost_loads[rows] * conditions.load_share
        lost_demand_mw = lost_share * conditions.load_mw + cases.lost_buses[rows] * conditions.fixed_demand_mw
        farm_change_mw = np.where(lost_farms[:, None], -conditions.wind_mw, wind_deviation_mw)
        surviving_share = conditions.load_share.sum() - lost_share.sum(axis=1)
        surplus_mw = (
            farm_change_mw.sum(axis=2)
            + lost_demand_mw.sum(axis=1)[:, None]
            - np.outer(surviving_share, load_deviation_mw)
        )
        lost_output_mw = (lost_units @ plan.dispatch_mw)[:, None]
        deficit_mw = lost_output_mw - surplus_mw + conditions.net_demand_mw - plan.dispatch_mw.sum()

        up, down, replacement_mw = self._vectors[:, self._vector_row[rows], None]
        past_kink_mw = surplus_mw - rule.kink_mw(study.method, lost_output_mw)
        surviving = ~lost_units[:, None, self._moving]
        move_mw, unmet_mw = rule.within_reserve(
            rule.moves_mw(up, down, replacement_mw, past_kink_mw),
            deficit_mw,
            plan.reserve_up_mw[self._moving] * surviving,
            plan.reserve_down_mw[self._moving] * surviving,
        )

        factors, unit_bus = cases.transfer_factors, study.network.units.bus
        tripped = np.flatnonzero(lost_units.any(axis=0))
        lost_flow_mw = (lost_units * plan.dispatch_mw)[:, tripped] @ factors[unit_bus[tripped]]
        return np.abs(unmet_mw) > NOTICED_MW, _Flows(
            fixed_mw=self._planned_flow_mw + lost_demand_mw @ factors - lost_flow_mw,
            change_mw=np.concatenate([move_mw, farm_change_mw], axis=2),
            factors=factors[np.r_[unit_bus[self._moving], study.farm_bus]],
            load_change_mw=load_deviation_mw,
            load_factors=lost_share @ factors - self._load_factors,
        )

    def _simple_overloads(self, flow_mw: Floats) -> Bools:
        legs = self._cases.legs[self._simple].sum(axis=1)
        branch, factors = self._cases.leg_branch[legs], self._cases.outage_factors[legs]
        middle, radius = _middle_and_radius(flow_mw, axis=0)
        ceiling_mw = np.abs(middle + middle[branch, None] * factors) + radius[branch, None] * np.abs(factors)
        at_risk = ceiling_mw + radius > self._limit_mw
        overloaded = np.zeros((len(branch), len(flow_mw)), dtype=bool)
        for case in np.flatnonzero(at_risk.any(axis=1)):
            watched = np.flatnonzero(at_risk[case])
            after_mw = flow_mw[:, watched] + np.outer(flow_mw[:, branch[case]], factors[case, watched])
            overloaded[case] = _exceeds(after_mw, self._limit_mw[watched])
        return overloaded

    def _overloads(self, rows: Ints, flows: _Flows) -> Bools:
        watched = np.flatnonzero((flows.ceiling_mw() > self._limit_mw).any(axis=0))
        overloaded = _exceeds(flows.on(watched), self._limit_mw[watched])
        cases = self._cases
        for case in np.flatnonzero(cases.legs[rows].any(axis=1)):  # three-winding transformers
            legs, flow_mw = cases.legs[rows[case]], flows.on(cases=slice(case, case + 1))[0]
            flow_mw += flow_mw[:, cases.leg_branch[legs]] @ cases.outage_factors[legs]
            overloaded[case] = _exceeds(flow_mw, self._limit_mw)
        return overloaded


def _exceeds(flow_mw: Floats, limit_mw: Floats) -> Bools:
    return np.asarray((np.abs(flow_mw) > limit_mw).any(axis=-1))


def _middle_and_radius(values: Floats, axis: int) -> tuple[Floats, Floats]:
    least, greatest = values.min(axis=axis), values.max(axis=axis)
    return (greatest + least) / 2, (greatest - least) / 2
