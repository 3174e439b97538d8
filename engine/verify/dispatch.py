"""Checks what needs no power flow: balance, units' limits, reserves that can be delivered, and ramps."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.schedule.results import TOLERANCE_MW, PeriodPlan, Violation
from engine.study.conditions import Conditions
from engine.study.ramps import ramp_room
from engine.study.study import Study
from engine.verify.batch import usable_reserve_mw


def check_dispatch(
    study: Study, plans: Sequence[PeriodPlan], conditions: Sequence[Conditions]
) -> Iterator[Violation]:
    before: tuple[PeriodPlan, Conditions] | None = None
    for plan, now in zip(plans, conditions, strict=True):
        possible_mw = np.clip(plan.dispatch_mw, now.min_mw, now.max_mw)
        held_mw = np.array([plan.reserve_up_mw, plan.reserve_down_mw])
        undeliverable_mw = np.abs(held_mw - usable_reserve_mw(study, plan, now)).sum(axis=1)
        excess_mw = {
            "balance": max(
                abs(plan.dispatch_mw.sum() - now.net_demand_mw), np.abs(plan.dispatch_mw - possible_mw).sum()
            ),
            "reserve_up": undeliverable_mw[0],
            "reserve_down": undeliverable_mw[1],
        }
        numbers = (plan.dispatch_mw, held_mw, plan.vectors.up, plan.vectors.down, plan.vectors.replacement_mw)
        if not all(np.isfinite(each).all() for each in numbers):  # NaN would pass every comparison
            excess_mw = {"balance": np.inf}
        for element, mw in excess_mw.items():
            if mw > TOLERANCE_MW:
                yield Violation(plan.period, None, element, float(mw))

        if plan.period == 0 or (before and before[0].period == plan.period - 1):
            room = ramp_room(study, before[1] if before else None, now)
            too_fast_mw = room.excess_mw(
                before[0].dispatch_mw if before else study.offers.initial_mw, plan.dispatch_mw
            )
            for unit in np.flatnonzero(too_fast_mw > TOLERANCE_MW):
                yield Violation(plan.period, None, "ramp", float(too_fast_mw[unit]), unit=f"unit:{unit + 1}")
        before = plan, now
