"""What a plan cost, and how it fared on the wind that came."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from engine.evidence.misses import beyond_band
from engine.evidence.past_days import PastDay
from engine.evidence.stress import NOTICED_MW, try_outcomes
from engine.optimise.cases import CaseLists
from engine.schedule.schedule import Schedule
from engine.study.conditions import period_conditions
from engine.wind.outcomes import Outcomes

HEADINGS = {
    "periods": ("Periods", "Periods that have every forecast and actual value."),
    "cost": ("Cost", "Generation and reserve, as planned."),
    "reserve_cost": ("Reserve cost", "The part of the cost that buys reserve."),
    "reserve_up_mw": ("Up reserve, MW", "The mean up reserve held."),
    "reserve_down_mw": ("Down reserve, MW", "The mean down reserve held."),
    "insecure_periods": ("Insecure periods", "The verifier found a violation inside the plan's own band."),
    "periods_outside_band": ("Periods outside band", "The actual wind or load left the band."),
    "miss_rate": ("Miss rate", "The share of periods outside the band, which ε bounds."),
    "below_band_mwh": ("Below band, MWh", "Too little wind, or too much load: the paper's load shed."),
    "above_band_mwh": ("Above band, MWh", "Too much wind, or too little load: the paper's wind spilled."),
    "shed_mwh": ("Shed, MWh", "Load to shed after all reserve is used, with nothing tripped."),
    "spilled_mwh": ("Spilled, MWh", "Wind to spill after all reserve is used, with nothing tripped."),
    "overloaded_periods": ("Overloaded periods", "A branch passed its limit, with nothing tripped."),
    "worst_overload_mw": ("Worst overload, MW", "The most by which one did."),
    "exposed_periods": (
        "Exposed periods",
        "At the actual wind, some studied case would have run out of reserve or overloaded a branch.",
    ),
}


@dataclass(frozen=True)
class Score:
    """Of one period or many. `HEADINGS` says what each figure means."""

    periods: int
    cost: float
    reserve_cost: float
    reserve_up_mw: float
    reserve_down_mw: float
    insecure_periods: int
    periods_outside_band: int
    below_band_mwh: float
    above_band_mwh: float
    shed_mwh: float
    spilled_mwh: float
    overloaded_periods: int
    worst_overload_mw: float
    exposed_periods: int

    @property
    def miss_rate(self) -> float:
        return self.periods_outside_band / self.periods


def combined(scores: Sequence[Score]) -> Score:
    total = {each.name: sum(getattr(score, each.name) for score in scores) for each in fields(Score)}
    for name in ("reserve_up_mw", "reserve_down_mw"):
        total[name] = sum(getattr(score, name) * score.periods for score in scores) / total["periods"]
    total["worst_overload_mw"] = max(score.worst_overload_mw for score in scores)
    return Score(**total)


def play_day(schedule: Schedule, day: PastDay) -> Score:
    """Apply the lookup to the wind and load of each period that has all of its values."""
    case_lists, periods = CaseLists(schedule.study), np.flatnonzero(day.complete).tolist()
    return combined([_play(schedule, case_lists, day, period) for period in periods])


def _play(schedule: Schedule, case_lists: CaseLists, day: PastDay, period: int) -> Score:
    plan, hours = schedule.plans[period], day.forecast.period_hours
    conditions = period_conditions(schedule.study, period)
    actual = Outcomes(
        np.minimum(day.wind_mw[[period]], conditions.wind_max_mw), day.load_deviation_mw[[period]]
    )
    band = schedule.estimate.band.take(slice(period, period + 1))
    beyond = beyond_band(band, actual.wind_mw, conditions.load_mw, actual.load_deviation_mw)
    answer = schedule.lookup(
        period, actual.wind_mw[0] - conditions.wind_mw, None, actual.load_deviation_mw[0]
    )
    overload_mw = float(np.max(np.abs(answer.flow_mw) - answer.limit_mw, initial=0))
    overloaded = overload_mw > NOTICED_MW
    return Score(
        periods=1,
        cost=float(plan.cost),
        reserve_cost=float(plan.reserve_cost),
        reserve_up_mw=float(plan.reserve_up_mw.sum()),
        reserve_down_mw=float(plan.reserve_down_mw.sum()),
        insecure_periods=int(not schedule.secure[period]),
        periods_outside_band=int(beyond.missed[0]),
        below_band_mwh=float(beyond.deficit_mw[0]) * hours,
        above_band_mwh=float(beyond.surplus_mw[0]) * hours,
        shed_mwh=max(0.0, answer.shortfall_mw) * hours,
        spilled_mwh=max(0.0, -answer.shortfall_mw) * hours,
        overloaded_periods=int(overloaded),
        worst_overload_mw=overload_mw if overloaded else 0.0,
        exposed_periods=int(try_outcomes(schedule.study, case_lists, plan, actual).failed[0]),
    )
