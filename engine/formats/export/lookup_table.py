"""The lookup as tables that a person can work from.

With `s` the wind's deviation plus the outage's offset, a surviving unit's setpoint is
`dispatch + replacement + up · (−s)⁺ − down · s⁺`, under either method.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.grid.outages import bridges
from engine.schedule import rule
from engine.schedule.loss import Loss, loss_of
from engine.schedule.results import TOLERANCE_MW, PeriodPlan
from engine.schedule.schedule import Schedule
from engine.study.conditions import Conditions, day_conditions
from engine.study.elements import parse_element, studied_outages
from engine.study.study import Study

# Up to this many losses of units are all written out. Past it, those shared pro rata are only named.
_ALL_LISTED_UP_TO = 11
_SAME_SHARE = 1e-6


@dataclass(frozen=True, eq=False)
class Case:
    """Arrays have an entry for each generator row."""

    outage: str | None  # None: every case that loses no unit
    lost_units: Bools
    up: Floats
    down: Floats
    replacement_mw: Floats


@dataclass(frozen=True, eq=False)
class PeriodLookup:
    period: int
    units: Ints  # the generator rows that hold reserve; no other moves
    cases: tuple[Case, ...]
    pro_rata: tuple[str, ...]  # outages that the survivors share in proportion to their reserve
    offset_mw: dict[str, float]  # for the studied outages that take away a unit, a farm or demand
    cut_off: dict[str, tuple[str, ...]]  # the units and farms that go with a branch


def period_lookups(schedule: Schedule) -> Iterator[PeriodLookup]:
    study = schedule.study
    losses: dict[str, Loss] = {}
    losses_hold_for = None
    for plan, conditions in zip(schedule.plans, day_conditions(study), strict=True):
        outages = studied_outages(study, conditions)
        masks = (conditions.branch_on, conditions.unit_on, conditions.farm_on, conditions.load_share != 0)
        in_service = (outages, [mask.tobytes() for mask in masks])
        if in_service != losses_hold_for:
            losses, losses_hold_for = _losses(study, conditions, outages), in_service
        yield _period_lookup(study, plan, conditions, losses)


def _losses(study: Study, conditions: Conditions, outages: list[str]) -> dict[str, Loss]:
    """What each outage takes away, leaving out the branches that take nothing with them."""
    trips_with = study.network.branches.trips_with
    has_legs = np.bincount(trips_with, minlength=len(trips_with)) > 1
    may_split = bridges(study.network, conditions.branch_on) | has_legs
    elements = (parse_element(study, name) for name in outages)
    return {
        each.name: loss_of(study, conditions, each)
        for each in elements
        if each.kind != "branch" or may_split[each.index]
    }


def _period_lookup(
    study: Study, plan: PeriodPlan, conditions: Conditions, losses: dict[str, Loss]
) -> PeriodLookup:
    vectors, unit_count = plan.vectors, len(plan.dispatch_mw)
    cases = [Case(None, np.zeros(unit_count, bool), *rule.full_vectors(vectors, 0, unit_count))]
    pro_rata, offset_mw, cut_off = [], {}, {}
    for outage, loss in losses.items():
        lost_output_mw = plan.dispatch_mw[loss.units].sum()
        kink_mw = float(rule.kink_mw(study.method, lost_output_mw))
        offset_mw[outage] = loss.surplus_mw(conditions) - kink_mw
        if outage.startswith("branch:"):
            cut_off[outage] = (
                *(f"unit:{row + 1}" for row in np.flatnonzero(loss.units)),
                *(f"wind:{study.farms[farm].name}" for farm in np.flatnonzero(loss.farms)),
            )
        if outage in vectors.row_of:
            case = Case(outage, loss.units, *rule.full_vectors(vectors, vectors.row_of[outage], unit_count))
            many = len(vectors.outages) > _ALL_LISTED_UP_TO
            if many and _is_pro_rata(case, plan, conditions, lost_output_mw - kink_mw):
                pro_rata.append(outage)
            else:
                cases.append(case)
    units = np.flatnonzero(np.maximum(plan.reserve_up_mw, plan.reserve_down_mw) > TOLERANCE_MW)
    return PeriodLookup(plan.period, units, tuple(cases), tuple(pro_rata), offset_mw, cut_off)


def _is_pro_rata(case: Case, plan: PeriodPlan, conditions: Conditions, replaced_mw: float) -> bool:
    able = conditions.carries_reserve & ~case.lost_units
    up, down = rule.pro_rata(plan.reserve_up_mw, able), rule.pro_rata(plan.reserve_down_mw, able)
    expected = (up, down, replaced_mw * (up if replaced_mw > 0 else down))
    return np.allclose((case.up, case.down, case.replacement_mw), expected, _SAME_SHARE, _SAME_SHARE)
