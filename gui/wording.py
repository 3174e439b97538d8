"""Days, times and terms, put the same way on every page."""

import numpy as np

from engine.clock import clock_label, to_local
from engine.schedule.schedule import Schedule
from engine.study.study import Study

TERMS = {
    "Secure": "Checked by the verifier: after any one studied outage, at any wind in the band, the reserves "
    "cover the moves and every branch stays within its limit. This is N-1 security.",
    "Insecure": "No plan meets every limit. The period has the plan with the least violation, "
    "which is secure against every outage that its explanation does not name.",
    "Not studied": "The outage was left out of the plan, so nothing is promised for it.",
    "Failed": "No solver gave an answer for the period. Its dispatch balances, and nothing more is promised.",
    "Band": "The range of wind that a period is planned for.",
    "Risk ε": "The chance that the real wind falls outside the band. "
    "It holds for each period, not for the day.",
    "Dispatch": "What each unit is scheduled to produce at the forecast, with nothing tripped.",
    "Reserve": "Room held on a unit to move up or down when the wind deviates or something trips.",
    "Distribution vector": "How a deficit (up) or a surplus (down) is shared among the units. "
    "Each vector sums to 100%.",
    "AGC": "Automatic generation control. Only units on it hold reserve and take a share.",
    "Loading": "A branch's flow as a share of its limit.",
    "Stale": "The schedule's inputs have changed since it was planned, or its day is past.",
}


def day_text(study: Study) -> str:
    """`Sun 27 Oct 2024`, with the clock times if the periods are not whole days."""
    forecast, zone = study.forecast, study.timezone
    if not len(forecast):
        return "No forecast"
    start, end = forecast.time[0], forecast.end[-1]
    first, last = (f"{to_local(moment, zone):%a %d %b %Y}" for moment in forecast.time[[0, -1]])
    since, until = (clock_label(moment, zone) for moment in (start, end))
    if since == until == "00:00":
        return first if first == last else f"{first} to {last}"
    return f"{first}, {since}–{until}" if first == last else f"{first} {since} to {last} {until}"


def moment_text(moment: np.datetime64, timezone: str) -> str:
    return f"{to_local(moment, timezone):%d %b %Y} {clock_label(moment, timezone)}"


def method_text(schedule: Schedule) -> str:
    """How a schedule was made, in one line."""
    study, scenarios = schedule.study, schedule.estimate.scenario_count
    band = f"{study.risk.band} band"
    if study.risk.band != "given":
        band += f", ε = {study.risk.epsilon:g}" + f", {scenarios:,} scenarios" * bool(scenarios)
    parts = [
        f"Method {study.method}, solver {study.solver}",
        *([band] if study.farms or study.risk.load_error else []),
        f"{len(schedule.verdict.cases):,} cases verified",
        *([f"{len(study.security.skip)} skipped and not studied"] if study.security.skip else []),
    ]
    return "  ·  ".join(parts)


def period_starts(study: Study) -> list[str]:
    """When each period starts, with its day if the periods run over several."""
    time, zone = study.forecast.time, study.timezone
    days = [f"{to_local(moment, zone):%d %b} " for moment in time]
    several = len(set(days)) > 1
    return [day * several + clock_label(moment, zone) for day, moment in zip(days, time, strict=True)]
