"""A schedule in the operator's words: what is promised, what is wrong, and what binds."""

from collections import defaultdict
from typing import Literal

import numpy as np

from engine.phrases import listed
from engine.schedule.results import Violation, WindCap
from engine.schedule.schedule import Schedule
from engine.study.conditions import period_conditions
from engine.study.elements import INTACT, element_label
from engine.study.study import Restriction, Study


def period_state(schedule: Schedule, period: int) -> Literal["secure", "insecure", "failed"]:
    if schedule.plans[period].failed:
        return "failed"
    return "secure" if schedule.secure[period] else "insecure"


def promise(schedule: Schedule) -> str:
    study = schedule.study
    risk, security = study.risk, study.security
    kinds = [
        *security.outages,
        *(["farm that can trip"] if any(farm.can_trip for farm in study.farms) else []),
    ]
    survives = "stays within its limits with nothing tripped"
    if kinds:
        survives = f"survives the loss of any one {listed(kinds, last='or')}"
        survives += f" (but {len(security.skip)} not studied)" if security.skip else ""
    if not study.farms and not risk.load_error:
        return f"Each secure period {survives}, with the load as forecast."
    what = " and ".join(["wind"] * bool(study.farms) + ["load"] * risk.load_error)
    share = f"{100 * (1 - risk.epsilon):.6g}%"
    holds = {
        "given": "given with the forecast; how often that band holds is not known here",
        "scenario": f"that holds the real {what} with at least {share} probability in each period, "
        "not for the day as a whole",
        "calibrated": f"that aims to hold the real {what} in {share} of periods, not of whole days",
    }[risk.band]
    return f"Each secure period {survives}, for any {what} inside a band {holds}."


def explain_period(schedule: Schedule, period: int) -> list[str]:
    """Why a period is not secure: a sentence for each cause, the worst first, then what would help."""
    if schedule.secure[period]:
        return []
    study, plan = schedule.study, schedule.plans[period]
    causes: defaultdict[str, list[Violation]] = defaultdict(list)
    for violation in schedule.violations:
        if violation.period == period:
            causes[violation.element].append(violation)
    sentences = [_cause(study, group) for group in causes.values()]
    if any(group[0].outage is None for group in causes.values()):
        sentences.append(
            "The grid is outside its limits with nothing tripped, so no case in this period is covered."
        )
    sentences += [_remedy(study, cap) for cap in schedule.wind_caps if cap.period == period]
    return [plan.note, *sentences] if plan.note else sentences


def consequence(study: Study, violation: Violation) -> str:
    """What goes wrong, as a clause."""
    excess = f"{violation.excess_mw:,.2f} MW"
    if violation.element == "balance":
        conditions = period_conditions(study, violation.period)
        demand = f"demand less wind is {conditions.net_demand_mw:,.1f} MW"
        least_mw, most_mw = conditions.min_mw.sum(), conditions.max_mw.sum()
        if conditions.net_demand_mw > most_mw:
            return f"{demand}, {excess} more than the committed units can make ({most_mw:,.1f} MW)"
        if conditions.net_demand_mw < least_mw:
            return f"{demand}, {excess} less than the committed units must make ({least_mw:,.1f} MW)"
        return f"the dispatch misses demand, or its units' limits, by {excess}"
    label = element_label(study, violation.unit or violation.element)
    if violation.element == "ramp":
        return f"{label} must change its output {excess} faster than its ramp allows"
    if violation.element.startswith("reserve"):
        return f"{excess} of {label.lower()} is missing{_at_wind(study, violation)}"
    limit = f" beyond its limit of {violation.limit_mw:,.1f} MW" if violation.limit_mw else ""
    return f"{label} is overloaded by {excess}{limit}{_at_wind(study, violation)}"


def explain_binding(schedule: Schedule, period: int) -> list[str]:
    """The limits that raise a period's cost, then the outages that set its reserves."""
    study, plan = schedule.study, schedule.plans[period]
    limit_words = {
        "flow": "limit",
        "ramp": "ramp limit",
        "max_up_mw": "up reserve cap",
        "max_down_mw": "down reserve cap",
    }
    sentences = [
        f"The {limit_words[each.limit]} of {element_label(study, each.element)} binds"
        + (f" {_when(study, each.outage)}" if each.limit == "flow" else "")
        + f": 1 MW more would save {each.price:,.2f} an hour."
        for each in plan.binding
    ]
    for direction, held_mw, set_by in (
        ("up", plan.reserve_up_mw, plan.reserve_up_set_by),
        ("down", plan.reserve_down_mw, plan.reserve_down_set_by),
    ):
        setters = np.array(set_by)
        totals_mw = {name: held_mw[setters == name].sum() for name in dict.fromkeys(filter(None, set_by))}
        for name in sorted(totals_mw, key=lambda name: -totals_mw[name]):
            cause = "The forecast error" if name == INTACT else f"The loss of {element_label(study, name)}"
            units = [str(row + 1) for row in np.flatnonzero(setters == name)]
            holders = f"unit{'s' * (len(units) > 1)} {listed(units)}"
            sentences.append(f"{cause} sets {totals_mw[name]:,.2f} MW of {direction} reserve, on {holders}.")
    return sentences


def cap_restrictions(schedule: Schedule, cap: WindCap) -> tuple[Restriction, ...]:
    """The rows of the availability table that apply a cap."""
    return wind_restrictions(schedule.study, cap.period, cap.max_mw)


def wind_restrictions(study: Study, period: int, max_mw: tuple[float, ...]) -> tuple[Restriction, ...]:
    start, end = study.forecast.time[period], study.forecast.end[period]
    return tuple(
        Restriction(f"wind:{farm.name}", start, end, mw) for farm, mw in zip(study.farms, max_mw, strict=True)
    )


def _remedy(study: Study, cap: WindCap) -> str:
    where = f"every farm at {100 * cap.fraction:.4g}% of its capacity ({sum(cap.max_mw):,.1f} MW in all)"
    if len(study.farms) == 1:
        where = f"{study.farms[0].name} at {cap.max_mw[0]:,g} MW"
    return f"Capping {where} makes this period secure: planned and verified, at a cost of {cap.cost:,.2f}."


def _cause(study: Study, group: list[Violation]) -> str:
    worst, others = group[0], group[1:]
    clause = consequence(study, worst)
    if worst.element in ("balance", "ramp"):
        rest = (
            f" So must {listed((element_label(study, each.unit) for each in others), 3)}." if others else ""
        )
        return f"{clause[0].upper()}{clause[1:]}.{rest}"
    when = _when(study, worst.outage)
    lesser = listed((f"{element_label(study, each.outage)} ({each.excess_mw:,.2f} MW)" for each in others), 3)
    return f"{when[0].upper()}{when[1:]}, {clause}." + (
        f" Also after the loss of {lesser}." if others else ""
    )


def _when(study: Study, outage: str | None) -> str:
    return f"after the loss of {element_label(study, outage)}" if outage else "with nothing tripped"


def _at_wind(study: Study, violation: Violation) -> str:
    states = []
    if violation.wind_deviation_mw:
        deviation_mw = np.array(violation.wind_deviation_mw)
        wind_mw = period_conditions(study, violation.period).wind_mw + deviation_mw
        farms = listed((f"{farm.name} {mw:,.1f}" for farm, mw in zip(study.farms, wind_mw, strict=True)), 4)
        detail = f"; {farms}" if len(study.farms) > 1 else ""
        states.append(
            f"the wind is {wind_mw.sum():,.1f} MW ({deviation_mw.sum():+,.1f} MW from forecast{detail})"
        )
    if violation.load_deviation_mw:
        states.append(f"the load is {violation.load_deviation_mw:+,.1f} MW from forecast")
    return f" when {' and '.join(states)}" if states else ""
