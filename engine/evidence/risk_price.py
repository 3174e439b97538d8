"""What the study's day costs at each risk."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.errors import InputError, Problem
from engine.evidence.past_bands import FITTED_BANDS, fitted_risk
from engine.evidence.trial_plan import trial_plan
from engine.pool import Pool, core_count
from engine.progress import Progress, Report, ignore_progress
from engine.study.study import Study
from engine.wind.band import BandKind

EPSILONS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3)


@dataclass(frozen=True)
class RiskPrice:
    band: BandKind
    epsilon: float
    cost: float
    reserve_cost: float
    mean_width_mw: float  # of the total
    insecure_periods: int
    short_history: bool  # too short for this ε


@dataclass(frozen=True)
class RiskPrices:
    points: tuple[RiskPrice, ...]  # by band, then by rising ε

    def curve(self, band: BandKind) -> tuple[RiskPrice, ...]:
        return tuple(point for point in self.points if point.band == band)

    @property
    def summary(self) -> str:
        curves = map(self.curve, dict.fromkeys(point.band for point in self.points))
        return " ".join(
            f"With the {curve[0].band} band the day costs {_priced(curve[0])} and {_priced(curve[-1])}."
            for curve in curves
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        warnings = []
        if short := [point.epsilon for point in self.points if point.short_history]:
            warnings.append(f"The history is too short for ε of {100 * max(short):g}% or less.")
        if insecure := sum(point.insecure_periods > 0 for point in self.points):
            warnings.append(
                f"{insecure} of {len(self.points)} plans have insecure periods, so their cost does not buy "
                "the whole promise."
            )
        return tuple(warnings)


def cost_against_epsilon(
    study: Study,
    epsilons: Sequence[float] = EPSILONS,
    bands: Sequence[BandKind] = FITTED_BANDS,
    *,
    jobs: int | None = None,
    progress: Report | None = None,
) -> RiskPrices:
    if not study.farms and not study.risk.load_error:
        message = "nothing is uncertain, so ε has no price. Add a farm, or set load_error = true"
        raise InputError(Problem(message, file=study.path or None, field="wind"))
    risks = [fitted_risk(study, band, epsilon) for band in bands for epsilon in sorted(epsilons)]
    report, points = progress or ignore_progress, {}
    report(Progress("Planning at each risk", 0, len(risks)))
    with Pool(jobs or core_count()) as pool:
        for index, point in pool.map(_price, [(replace(study, risk=risk),) for risk in risks]):
            points[index] = point
            report(Progress("Planning at each risk", len(points), len(risks)))
    return RiskPrices(tuple(points[index] for index in sorted(points)))


def _price(study: Study) -> RiskPrice:
    schedule = trial_plan(study)
    band = schedule.estimate.band
    return RiskPrice(
        band=study.risk.band,
        epsilon=study.risk.epsilon,
        cost=float(schedule.cost.sum()),
        reserve_cost=float(sum(each.reserve_cost for each in schedule.plans)),
        mean_width_mw=float(np.mean(band.total_high_mw - band.total_low_mw)),
        insecure_periods=int((~schedule.secure).sum()),
        short_history=bool(schedule.estimate.warnings),
    )


def _priced(point: RiskPrice) -> str:
    return f"{point.cost:,.2f} at ε = {100 * point.epsilon:g}%"
