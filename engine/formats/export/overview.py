"""What every export says about the day and about each period."""

from dataclasses import dataclass

from engine.arrays import Floats
from engine.clock import clock_label, to_local
from engine.schedule.explain import period_state
from engine.schedule.schedule import Schedule
from engine.study.conditions import capped_wind_mw
from engine.study.elements import element_label


@dataclass(frozen=True, eq=False)
class Totals:
    """The whole grid, with an entry for each period."""

    load_mw: Floats
    wind_mw: Floats
    wind_low_mw: Floats
    wind_high_mw: Floats
    generation_mw: Floats
    reserve_up_mw: Floats
    reserve_down_mw: Floats
    reserve_cost: list[float]
    cost: Floats


TOTALS_HEADERS = {
    "load_mw": "Load, MW",
    "wind_mw": "Wind, MW",
    "wind_low_mw": "Wind low, MW",
    "wind_high_mw": "Wind high, MW",
    "generation_mw": "Generation, MW",
    "reserve_up_mw": "Up reserve, MW",
    "reserve_down_mw": "Down reserve, MW",
    "reserve_cost": "Reserve cost",
    "cost": "Total cost",
}


def totals(schedule: Schedule) -> Totals:
    study, band = schedule.study, schedule.estimate.band
    low_mw, high_mw = band.wind_low_mw.sum(axis=1), band.wind_high_mw.sum(axis=1)
    if not study.risk.load_error:  # with load error, the bounds on the total are not the wind's alone
        low_mw, high_mw = low_mw.clip(min=band.total_low_mw), high_mw.clip(max=band.total_high_mw)
    return Totals(
        load_mw=study.forecast.load_mw,
        wind_mw=capped_wind_mw(study).sum(axis=1),
        wind_low_mw=low_mw,
        wind_high_mw=high_mw,
        generation_mw=schedule.dispatch_mw.sum(axis=1),
        reserve_up_mw=schedule.reserve_up_mw.sum(axis=1),
        reserve_down_mw=schedule.reserve_down_mw.sum(axis=1),
        reserve_cost=[plan.reserve_cost for plan in schedule.plans],
        cost=schedule.cost,
    )


def state_word(schedule: Schedule, period: int) -> str:
    """In capitals unless it is "secure", so that it stands out with no colour."""
    state = period_state(schedule, period)
    return state if state == "secure" else state.upper()


def start_label(schedule: Schedule, period: int) -> str:
    """When a period starts; with its day, if the schedule has several."""
    zone = schedule.study.timezone
    first, last, this = (to_local(schedule.time[each], zone) for each in (0, -1, period))
    clock = clock_label(schedule.time[period], zone)
    return clock if first.date() == last.date() else f"{this:%d %b} {clock}"


def span_label(schedule: Schedule, period: int) -> str:
    end = schedule.study.forecast.end[period]
    return f"{start_label(schedule, period)}–{clock_label(end, schedule.study.timezone)}"


def day_label(schedule: Schedule) -> str:
    days = (to_local(schedule.time[each], schedule.study.timezone) for each in (0, -1))
    return " to ".join(dict.fromkeys(f"{day:%A} {day.day} {day:%B %Y}" for day in days))


def planned_label(schedule: Schedule) -> str:
    return f"{to_local(schedule.planned_at, schedule.study.timezone):%Y-%m-%d %H:%M %Z}"


def facts(schedule: Schedule) -> dict[str, str]:
    study = schedule.study
    risk, security = study.risk, study.security
    parameters = {"given": "", "scenario": f", ε = {risk.epsilon:g}, β = {risk.beta:g}"}
    return {
        "Study": study.name,
        "Day": day_label(schedule),
        "Time zone": study.timezone,
        "Periods": f"{len(schedule.plans)} of {60 * study.forecast.period_hours:g} minutes",
        "Planned": f"{planned_label(schedule)}, by Reserve Desk {schedule.program_version}",
        "Method": f"{study.method}, with the solver {study.solver}",
        "Band": risk.band + parameters.get(risk.band, f", ε = {risk.epsilon:g}"),
        "Cases checked": f"{len(schedule.verdict.cases):,}, the intact grid among them",
        "Not studied": ", ".join(element_label(study, name) for name in security.skip) or "nothing skipped",
        "Reserve prices": "assumed, not offered" if study.offers.prices_assumed else "as offered",
    }
