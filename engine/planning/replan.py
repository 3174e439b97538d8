"""What tripped stays out, so the rest of the day is planned again without it."""

from dataclasses import replace

import numpy as np

from engine.planning.bands import capped_band
from engine.planning.choices import ready_to_plan
from engine.planning.day import plan_for_band
from engine.progress import Report
from engine.schedule.loss import Loss, loss_of
from engine.schedule.schedule import Schedule
from engine.study.conditions import period_conditions
from engine.study.elements import Element, parse_outage
from engine.study.replan_note import replan_note
from engine.study.study import Restriction, Study


def replan_after_trip(
    schedule: Schedule, period: int, outage: str, *, progress: Report | None = None
) -> Schedule:
    """A new schedule from `period` on, in the same band, starting from the setpoints for the trip."""
    study, answer = schedule.study, schedule.lookup(period, outage=outage)
    conditions, element = period_conditions(study, period), parse_outage(study, outage)
    loss = loss_of(study, conditions, element)
    lost = _lost_elements(study, element, loss)
    rest = slice(period, None)
    start, end = schedule.time[period], study.forecast.end[-1]
    study = replace(
        study,
        forecast=study.forecast.take(rest),
        availability=(*study.availability, *(Restriction(name, start, end) for name in lost)),
        offers=replace(
            study.offers, initial_mw=np.where(conditions.unit_on & ~loss.units, answer.setpoint_mw, np.nan)
        ),
        warnings=(replan_note(study, period, element.name), *study.warnings),
    )
    estimate = replace(schedule.estimate, band=capped_band(study, schedule.estimate.band.take(rest)))
    return plan_for_band(ready_to_plan(study), estimate, progress=progress)


def _lost_elements(study: Study, tripped: Element, loss: Loss) -> list[str]:
    """What was cut off goes too, or it would be a second live part."""
    network = study.network
    legs = (network.branches.trips_with == tripped.index) & (tripped.kind == "branch")
    units = network.units.in_service & loss.buses[network.units.bus]
    names = [
        tripped.name,
        *(f"branch:{row + 1}" for row in np.flatnonzero(legs)),
        *(f"unit:{row + 1}" for row in np.flatnonzero(units)),
        *(f"load:{number}" for number in network.buses.number[loss.loads]),
        *(f"wind:{study.farms[farm].name}" for farm in np.flatnonzero(loss.farms)),
    ]
    return list(dict.fromkeys(names))
