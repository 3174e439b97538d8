"""Today's rule of thumb, as a schedule that the verifier and the lookup treat like any other.

The dispatch is the cheapest that the intact grid allows. Reserve then covers the largest unit, or downward
the largest load, plus a share of the wind forecast, and is placed with no regard to the network.
"""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.evidence.trial_plan import trial_plan
from engine.optimise.cases import CaseLists, Cases
from engine.schedule.results import PeriodPlan, Vectors
from engine.schedule.rule import pro_rata
from engine.schedule.schedule import Schedule
from engine.study.conditions import Conditions, day_conditions
from engine.study.study import Study
from engine.verify.verifier import verify_plans
from engine.wind.band import Band, BandEstimate, Risk


def plan_as_usual(study: Study, wind_share: float) -> Schedule:
    dispatched = trial_plan(_without_risks(study), "split")
    # Sharing the whole mismatch pro rata is the rule of `iterative`, with vectors that nobody optimised.
    study = replace(study, method="iterative")
    conditions, case_lists = day_conditions(study), CaseLists(study)
    plans = tuple(
        _with_reserve(study, each, case_lists.under(each), bare, wind_share)
        for each, bare in zip(conditions, dispatched.plans, strict=True)
    )
    proportional, in_total = _bands(conditions, study.farm_capacity_mw, wind_share)
    verdict = verify_plans(study, proportional, plans)
    return Schedule(study, BandEstimate(in_total), plans, verdict, dispatched.planned_at)


def _without_risks(study: Study) -> Study:
    wind_mw, load_mw = study.forecast.wind_mw, study.forecast.load_mw
    certain = Band(wind_mw, wind_mw, load_mw, load_mw, wind_mw.sum(axis=1), wind_mw.sum(axis=1))
    return replace(
        study,
        farms=tuple(replace(farm, can_trip=False) for farm in study.farms),
        forecast=replace(study.forecast, given_band=certain),
        risk=Risk("given"),
        security=replace(study.security, outages=(), skip=()),
    )


def _with_reserve(
    study: Study, conditions: Conditions, cases: Cases, bare: PeriodPlan, wind_share: float
) -> PeriodPlan:
    offers, studied, dispatch_mw = study.offers, study.security.outages, bare.dispatch_mw
    for_wind_mw = wind_share * conditions.wind_mw.sum()
    unit_mw = dispatch_mw * ("unit" in studied)
    load_mw = conditions.load_share.max() * conditions.load_mw * ("load" in studied)
    # A unit without limits is asked for no more than could ever be needed.
    most_mw = np.abs(dispatch_mw).sum() + study.farm_capacity_mw.sum()
    up_room_mw, down_room_mw = conditions.carries_reserve * np.clip(
        [conditions.max_mw - dispatch_mw, dispatch_mw - conditions.min_mw],
        0,
        np.minimum([offers.max_up_mw, offers.max_down_mw], most_mw),
    )
    # A unit that trips takes its own reserve with it, so the others must hold enough.
    others_mw = up_room_mw.sum() - up_room_mw * ("unit" in studied)
    up_mw = up_room_mw * _share_needed(unit_mw + for_wind_mw, others_mw)
    down_mw = down_room_mw * _share_needed(load_mw + for_wind_mw, down_room_mw.sum())

    rows = cases.row_case
    units = np.flatnonzero(conditions.carries_reserve)
    able = ~cases.lost_units[rows][:, units]
    vectors = Vectors(
        outages=tuple(cases.names[row] for row in rows[1:]),
        units=units,
        up=pro_rata(up_mw[units], able),
        down=pro_rata(down_mw[units], able),
        replacement_mw=np.zeros(able.shape),
    )
    cost = (offers.up_price @ up_mw + offers.down_price @ down_mw) * study.forecast.period_hours
    return PeriodPlan(
        bare.period,
        dispatch_mw,
        up_mw,
        down_mw,
        vectors,
        bare.generation_cost,
        float(cost),
        failed=bare.failed,
    )


def _share_needed(needed_mw: Floats | float, room_mw: Floats) -> float:
    return float(np.clip(np.max(needed_mw / np.maximum(room_mw, 1e-9)), 0, 1))


def _bands(conditions: list[Conditions], capacity_mw: Floats, wind_share: float) -> tuple[Band, Band]:
    """The rule has no band, so it gets the benefit of the doubt twice.

    It is verified only for each farm straying by the share, and is missed only if the total strays by more.
    """
    wind_mw, max_mw, load_mw = (
        np.array([getattr(each, name) for each in conditions])
        for name in ("wind_mw", "wind_max_mw", "load_mw")
    )
    low_mw, high_mw = (1 - wind_share) * wind_mw, (1 + wind_share) * wind_mw
    reachable_mw = np.minimum(high_mw, np.minimum(max_mw, capacity_mw))
    anything_mw = np.full(high_mw.shape, np.inf)
    return (
        Band(low_mw, reachable_mw, load_mw, load_mw, low_mw.sum(axis=1), reachable_mw.sum(axis=1)),
        Band(
            -anything_mw,
            anything_mw,
            load_mw - np.inf,
            load_mw + np.inf,
            low_mw.sum(axis=1),
            high_mw.sum(axis=1),
        ),
    )
