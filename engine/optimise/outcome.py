"""From a candidate to a period's plan: the reserves that it needs, its cost, and what sets them."""

import numpy as np

from engine.arrays import Floats
from engine.optimise.period import Period
from engine.optimise.policy import NEGLIGIBLE_MW, Policy, extreme_moves_mw, pro_rata_vectors
from engine.schedule.results import PeriodPlan, Vectors


def period_plan(period: Period, policy: Policy) -> PeriodPlan:
    study, conditions, cases = period.study, period.conditions, period.cases
    dispatch_mw, hours = policy.dispatch_mw, study.forecast.period_hours
    moves_mw = extreme_moves_mw(period, policy)
    needs_mw = np.array([moves_mw, -moves_mw]).reshape(2, -1, len(dispatch_mw))
    room_mw = np.minimum(
        [conditions.max_mw - dispatch_mw, dispatch_mw - conditions.min_mw], period.reserve_cap_mw
    )
    reserve_mw = np.clip(needs_mw.max(axis=1), 0, room_mw)
    reserve_mw[reserve_mw < NEGLIGIBLE_MW] = 0

    # The common row's three extremes come from three different cases.
    least, most = period.widest_common
    own = cases.row_case[1:]
    need_case = np.r_[least, own, 0, own, most, own]
    setter = need_case[np.round(needs_mw, 4).argmax(axis=1)]
    up_set_by, down_set_by = (
        tuple(cases.names[case] if held else "" for case, held in zip(row, held_mw > 1e-3, strict=True))
        for row, held_mw in zip(setter, reserve_mw, strict=True)
    )
    units = np.flatnonzero(policy.vectors.any(axis=(0, 1)))
    prices = np.where(reserve_mw > 0, [study.offers.up_price, study.offers.down_price], 0)
    unit_costs = study.network.units.costs.per_hour(dispatch_mw)[conditions.unit_on]
    return PeriodPlan(
        period=period.index,
        dispatch_mw=dispatch_mw + 0.0,
        reserve_up_mw=reserve_mw[0] + 0.0,
        reserve_down_mw=reserve_mw[1] + 0.0,
        vectors=Vectors(tuple(cases.names[case] for case in own), units, *(policy.vectors[..., units] + 0.0)),
        generation_cost=hours * float(unit_costs.sum()),
        reserve_cost=hours * float((prices * reserve_mw).sum()),
        reserve_up_set_by=up_set_by,
        reserve_down_set_by=down_set_by,
    )


def balanced_policy(period: Period) -> Policy:
    """Every unit at the same fraction of its range: something to show when no solver answers."""
    reach_mw = abs(period.supply_mw) + 1e6
    low_mw, high_mw = np.clip([period.conditions.min_mw, period.conditions.max_mw], -reach_mw, reach_mw)
    fraction = (period.supply_mw - low_mw.sum()) / max((high_mw - low_mw).sum(), NEGLIGIBLE_MW)
    dispatch_mw: Floats = low_mw + fraction * (high_mw - low_mw)
    reserve_mw = np.minimum([high_mw - dispatch_mw, dispatch_mw - low_mw], period.reserve_cap_mw)
    return Policy(dispatch_mw, reserve_mw, pro_rata_vectors(period, reserve_mw, dispatch_mw), dispatch_mw)
