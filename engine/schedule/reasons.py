"""The sentences of a lookup: which vector applies, and why a case is not covered."""

import numpy as np

from engine.arrays import Floats
from engine.schedule.explain import consequence
from engine.schedule.loss import Loss
from engine.schedule.results import PeriodPlan, Verdict
from engine.study.conditions import Conditions
from engine.study.elements import element_label, possible_outages
from engine.study.study import Study
from engine.wind.band import Band

_EDGE_MW = 1e-6  # a deviation typed as the band's edge is inside it, whatever the rounding


def outside_band(
    study: Study,
    band: Band,
    period: int,
    conditions: Conditions,
    loss: Loss,
    wind_deviation_mw: Floats,
    load_deviation_mw: float,
) -> tuple[str, ...]:
    """A sentence for each bound that is passed. What a lost farm was making does not matter."""
    wind_mw = conditions.wind_mw + wind_deviation_mw
    low_mw, high_mw = band.wind_low_mw[period], band.wind_high_mw[period]
    bounds = [
        (f"Wind at {study.farms[farm].name}", wind_mw[farm], low_mw[farm], high_mw[farm])
        for farm in np.flatnonzero(~loss.farms)
    ]
    bounds.append(
        ("Load", conditions.load_mw + load_deviation_mw, band.load_low_mw[period], band.load_high_mw[period])
    )
    total = (
        "Total wind less the load's deviation" if load_deviation_mw else "Total wind",
        wind_mw[~loss.farms].sum() - load_deviation_mw,
        band.total_low_mw[period] - high_mw[loss.farms].sum(),
        band.total_high_mw[period] - low_mw[loss.farms].sum(),
    )
    return _passed(bounds) or _passed([total])


def _passed(bounds: list[tuple[str, float, float, float]]) -> tuple[str, ...]:
    return tuple(
        f"{what} is {value:,.2f} MW, {'below' if value < low else 'above'} "
        f"its band of {low:,.2f} to {high:,.2f} MW."
        for what, value, low, high in bounds
        if not low - _EDGE_MW <= value <= high + _EDGE_MW
    )


def why_not_secure(
    study: Study,
    verdict: Verdict,
    plan: PeriodPlan,
    conditions: Conditions,
    outage: str | None,
    studied: bool,
) -> tuple[str, ...]:
    reasons = []
    if not studied:
        label = element_label(study, outage)
        in_service = outage in possible_outages(study, conditions)
        reasons.append(
            f"The loss of {label} was not studied."
            if in_service
            else f"{label} is out of service or idle in this period, so its loss was not studied."
        )
    if plan.failed:
        reasons.append("Planning failed for this period.")
    if not verdict.secure[plan.period]:
        named = [
            each
            for each in verdict.violations
            if each.period == plan.period and each.outage in (None, outage)
        ]
        reasons += [
            f"The plan is not secure {'against this outage' if each.outage else 'with nothing tripped'}: "
            f"{consequence(study, each)}."
            for each in named[:3]
        ]
    return tuple(reasons)


def vector_and_why(
    study: Study, outage: str | None, studied: bool, loss: Loss, surplus_mw: float, lost_output_mw: float
) -> tuple[str, str]:
    if not studied:
        return (
            "Pro rata to reserve",
            "This outage has no vector, so units share in proportion to their reserve.",
        )
    if not loss.units.any():
        direction, balance = _direction(surplus_mw)
        vector = f"Common {direction} vector" if direction else "None needed"
        return vector, f"No unit is lost, and the grid is {balance}."
    owner = f"for {element_label(study, outage)}"
    lost = f"{lost_output_mw:,.1f} MW of scheduled output is lost"
    if study.method == "iterative":
        direction, balance = _direction(surplus_mw - lost_output_mw)
        vector = f"{direction.capitalize()} vector {owner}" if direction else "None needed"
        return vector, f"{lost}, and in all the grid is {balance}."
    direction, balance = _direction(surplus_mw)
    vector = f"Replacement and {direction} vector {owner}" if direction else f"Replacement vector {owner}"
    return vector, f"{lost} and is replaced as planned; apart from that the grid is {balance}."


def _direction(surplus_mw: float) -> tuple[str, str]:
    if abs(surplus_mw) < _EDGE_MW:
        return "", "in balance"
    if surplus_mw > 0:
        return "down", f"{surplus_mw:,.1f} MW in surplus"
    return "up", f"{-surplus_mw:,.1f} MW short"
