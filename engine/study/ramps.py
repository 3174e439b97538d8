"""How far each unit's output may change from one period to the next."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.study.conditions import Conditions
from engine.study.study import Study


@dataclass(frozen=True, eq=False)
class RampRoom:
    """For each generator row; infinite where no ramp binds."""

    fall_mw: Floats
    rise_mw: Floats

    def excess_mw(self, before_mw: Floats, after_mw: Floats) -> Floats:
        change_mw = np.nan_to_num(after_mw - before_mw)
        return np.asarray(np.maximum(np.maximum(change_mw - self.rise_mw, -change_mw - self.fall_mw), 0))


def ramp_room(study: Study, before: Conditions | None, after: Conditions) -> RampRoom:
    """`before` is None for the first period, which starts from `initial_mw`. A ramp yields to a derating."""
    offers = study.offers
    was_on = ~np.isnan(offers.initial_mw) if before is None else before.unit_on
    step_mw = np.where(was_on & after.unit_on, offers.ramp_mw_per_h * study.forecast.period_hours, np.inf)
    with np.errstate(invalid="ignore"):  # a unit with no limit has no change in it
        derated_mw = (offers.initial_mw if before is None else before.max_mw) - after.max_mw
        restored_mw = 0.0 if before is None else after.min_mw - before.min_mw
    return RampRoom(
        np.maximum(step_mw, np.nan_to_num(derated_mw, posinf=np.inf)),
        np.maximum(step_mw, np.nan_to_num(restored_mw, posinf=np.inf)),
    )


def has_ramps(study: Study) -> bool:
    return bool(np.isfinite(study.offers.ramp_mw_per_h).any())
