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

# A table of up to this many cases × units is written out in full. Past it, a case that is a
# `StandardLoss` is only named.
_ALL_LISTED_UP_TO = 300


@dataclass(frozen=True, eq=False)
class Case:
    """Arrays have an entry for each generator row."""

    outage: str | None  # None: every case that loses no unit
    lost_units: Bools
    up: Floats
    down: Floats
    replacement_mw: Floats


@dataclass(frozen=True)
class StandardLoss:
    """The survivors share it in proportion to their reserve, so two numbers give its vectors.

    With U and D a survivor's parts of the up and the down reserve, its up share is U, its replacement is
    `replaced_mw` · U, and its down share is `k` · U + (1 − `k`) · D.
    """

    replaced_mw: float
    k: float


@dataclass(frozen=True, eq=False)
class PeriodLookup:
    period: int
    units: Ints  # the generator rows that hold reserve; no other moves
    cases: tuple[Case, ...]
    standard: dict[str, StandardLoss]  # the other losses of units
    greatest_surplus_mw: float  # in the band, with nothing tripped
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
        yield _period_lookup(schedule, plan, conditions, losses)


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
    schedule: Schedule, plan: PeriodPlan, conditions: Conditions, losses: dict[str, Loss]
) -> PeriodLookup:
    study, band = schedule.study, schedule.estimate.band
    vectors, unit_count = plan.vectors, len(plan.dispatch_mw)
    units = np.flatnonzero(np.maximum(plan.reserve_up_mw, plan.reserve_down_mw) > TOLERANCE_MW)
    too_many = len(vectors.outages) * len(units) > _ALL_LISTED_UP_TO
    span_mw = np.array([band.total_low_mw, band.total_high_mw])[:, plan.period] - conditions.wind_mw.sum()
    cases = [Case(None, np.zeros(unit_count, bool), *rule.full_vectors(vectors, 0, unit_count))]
    standard, offset_mw, cut_off = {}, {}, {}
    for outage, loss in losses.items():
        lost_output_mw = float(plan.dispatch_mw[loss.units].sum())
        kink_mw = float(rule.kink_mw(study.method, np.array(lost_output_mw)))
        offset_mw[outage] = loss.surplus_mw(conditions) - kink_mw
        if outage.startswith("branch:") and (loss.units.any() or loss.farms.any()):
            cut_off[outage] = (
                *(f"unit {row + 1}" for row in np.flatnonzero(loss.units)),
                *(f"farm {study.farms[farm].name}" for farm in np.flatnonzero(loss.farms)),
            )
        if outage not in vectors.row_of:
            continue
        case = Case(outage, loss.units, *rule.full_vectors(vectors, vectors.row_of[outage], unit_count))
        # A lost farm changes the band's span, so such a case is always written out.
        may_be_named = too_many and not loss.farms.any()
        replaced_mw, case_span_mw = lost_output_mw - kink_mw, span_mw + offset_mw[outage]
        if may_be_named and (found := _as_standard(case, plan, replaced_mw, case_span_mw)):
            standard[outage] = found
        else:
            cases.append(case)
    return PeriodLookup(plan.period, units, tuple(cases), standard, span_mw[1], offset_mw, cut_off)


def _as_standard(case: Case, plan: PeriodPlan, replaced_mw: float, span_mw: Floats) -> StandardLoss | None:
    """The case's two numbers, if they give its moves all over the span of `s`."""
    k = min(replaced_mw / span_mw[1], 1.0) if span_mw[1] > 0 else 0.0
    held_mw = np.array([plan.reserve_up_mw, plan.reserve_down_mw]) * ~case.lost_units
    up, down = held_mw / np.maximum(held_mw.sum(axis=1, keepdims=True), TOLERANCE_MW)
    ends_and_kink_mw = np.append(span_mw, np.clip(0, *span_mw))
    by_hand_mw = rule.moves_mw(up, k * up + (1 - k) * down, replaced_mw * up, ends_and_kink_mw)
    planned_mw = rule.moves_mw(case.up, case.down, case.replacement_mw, ends_and_kink_mw)
    return StandardLoss(replaced_mw, k) if np.abs(by_hand_mw - planned_mw).max() <= TOLERANCE_MW else None
