"""Where capping the wind would make a period secure: at what MW, proven by planning with the cap."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from engine.planning.bands import capped_band
from engine.planning.periods import optimise_day
from engine.pool import Pool
from engine.progress import Progress, Report, ignore_progress
from engine.schedule.explain import wind_restrictions
from engine.schedule.results import PeriodPlan, Verdict, WindCap
from engine.study.ramps import has_ramps
from engine.study.study import Study
from engine.verify.verifier import verify_plans
from engine.wind.band import Band

if TYPE_CHECKING:
    from engine.optimise.entry import Planned
    from engine.optimise.watchlist import Watchlist

_STAGE = "Trying wind caps"
_COARSE_STEPS = 8  # less wind needs more from the units, so the caps that work need not reach down to 0


def proven_wind_caps(
    study: Study, band: Band, planned: Sequence["Planned"], verdict: Verdict, pool: Pool, report: Report
) -> tuple[WindCap, ...]:
    study = replace(study, history=None)
    periods = np.flatnonzero(~verdict.secure & (band.wind_high_mw > 0).any(axis=1)).tolist()
    if not periods:
        return ()
    report(Progress(_STAGE, 0, len(periods) + 1))
    calls = [(study, band, period, planned[period].watchlist) for period in periods]
    tried: dict[int, tuple[float, PeriodPlan]] = {}
    for done, (call, found) in enumerate(pool.map(_highest_cap, calls), start=1):
        if found:
            tried[periods[call]] = found
        report(Progress(_STAGE, done, len(periods) + 1))
    if not tried:
        return ()

    fractions = {period: tried[period][0] for period in sorted(tried)}
    capped = _with_caps(study, fractions)
    band = capped_band(capped, band)
    plans = [tried[period][1] for period in fractions]
    if has_ramps(study):
        plans = [each.plan for each in optimise_day(capped, band, pool, ignore_progress)]
    secure = verify_plans(capped, band, plans, pool=pool).secure
    report(Progress(_STAGE, len(periods) + 1, len(periods) + 1))
    return tuple(
        WindCap(plan.period, fractions[plan.period], _caps_mw(study, fractions[plan.period]), plan.cost)
        for plan, proven in zip(plans, secure, strict=True)
        if proven and plan.period in fractions
    )


def _highest_cap(
    study: Study, band: Band, period: int, watchlist: "Watchlist"
) -> tuple[float, PeriodPlan] | None:
    """Caps are tried in steps of 0.1 MW for one farm, and of 0.1% of capacity for several."""
    from engine.optimise.entry import SecurityTest, plan_together

    step = 0.1 / study.farms[0].capacity_mw if len(study.farms) == 1 else 0.001
    test = SecurityTest(study, period, watchlist)

    def capped(steps: int) -> tuple[Study, Band]:
        changed = _with_caps(study, {period: steps * step})
        return changed, capped_band(changed, band)

    top_fraction = (band.wind_high_mw[period] / np.maximum(study.farm_capacity_mw, 1e-9)).max()
    too_high = int(np.ceil(top_fraction / step))
    for enough in np.unique(np.arange(_COARSE_STEPS) * too_high // _COARSE_STEPS)[::-1].tolist():
        if test.passes(*capped(enough)):
            break
        too_high = enough
    else:
        return None
    while too_high - enough > 1:
        middle = (too_high + enough) // 2
        enough, too_high = (middle, too_high) if test.passes(*capped(middle)) else (enough, middle)
    (planned,) = plan_together(*capped(enough), [period], test.watchlists)
    return round(enough * step, 12), planned.plan


def _with_caps(study: Study, fractions: dict[int, float]) -> Study:
    rows = [
        row
        for period, each in fractions.items()
        for row in wind_restrictions(study, period, _caps_mw(study, each))
    ]
    return replace(study, availability=(*study.availability, *rows))


def _caps_mw(study: Study, fraction: float) -> tuple[float, ...]:
    return tuple(np.round(fraction * study.farm_capacity_mw, 6).tolist())
