"""How often a schedule fails on wind that it was not planned from."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv

from engine.arrays import Bools, Floats, Ints, Times
from engine.errors import InputError, Problem
from engine.evidence.misses import beyond_band
from engine.evidence.stress import try_outcomes
from engine.optimise.cases import CaseLists
from engine.progress import Progress, Report, ignore_progress
from engine.schedule.schedule import Schedule
from engine.study.conditions import capped_wind_mw, period_conditions
from engine.wind.outcomes import Outcomes
from engine.wind.polytope import deviation_region
from engine.wind.sampling import draw_outcomes

CONFIDENCE = 0.95
_UNTESTED = "ε was not tested: the schedule has no error model, so the samples were drawn inside its band."
MAX_SAMPLES = 1_000_000
_MOST_NUMBERS = 10_000_000  # samples × farms, which bounds the memory


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    """Counts of samples, by period. A sample is a violation if any studied case fails at its wind."""

    time: Times
    timezone: str
    samples: int
    epsilon: float | None  # None: the band has no error model, so samples lie inside it and ε is not tested
    violations: Ints
    short: Ints  # some case leaves load to shed or wind to spill
    overloaded: Ints
    outside_band: Ints
    commonest: tuple[str | None, ...]  # the case that fails most often

    @property
    def rate(self) -> Floats:
        return self.violations / self.samples

    @property
    def interval(self) -> tuple[Floats, Floats]:
        """Clopper and Pearson's exact interval for each period's rate."""
        failed, passed, tail = self.violations, self.samples - self.violations, (1 - CONFIDENCE) / 2
        low = np.where(failed > 0, betaincinv(failed, passed + 1, tail), 0.0)
        return low, np.where(passed > 0, betaincinv(failed + 1, passed, 1 - tail), 1.0)

    @property
    def exceeded(self) -> Bools:
        """The periods whose whole interval lies above ε; inside a given band, those with any violation."""
        return self.interval[0] > (self.epsilon or 0)

    @property
    def summary(self) -> str:
        periods, exceeded = len(self.time), int(self.exceeded.sum())
        if self.epsilon is None:
            in_samples = f"a violation in {self.samples:,} samples."
            if exceeded:
                return f"{exceeded} of {periods} periods have {in_samples} {_UNTESTED}"
            return f"{_UNTESTED} No period has {in_samples}"
        proven = int((self.interval[1] <= self.epsilon).sum())
        undecided = periods - proven - exceeded
        return (
            f"With {CONFIDENCE:.0%} confidence, the violation rate is within ε = {100 * self.epsilon:g}% in "
            f"{proven} of {periods} periods"
            + (f", and above it in {exceeded}" if exceeded else "")
            + (f"; {self.samples:,} samples cannot tell in {undecided}" if undecided else "")
            + f". The highest is {self.rate.max():.2%}. The promise is for each period, not for the day, and "
            "the samples come from the fitted error model: replay the band to test it on real wind."
        )


def monte_carlo(
    schedule: Schedule, samples: int, *, seed: int | None = None, progress: Report | None = None
) -> MonteCarlo:
    most = min(MAX_SAMPLES, _MOST_NUMBERS // max(1, len(schedule.study.farms)))
    if not 1 <= samples <= most:
        raise InputError(Problem(f"give from 1 to {most:,} samples, not {samples}", field="samples"))
    study, estimate, report = schedule.study, schedule.estimate, progress or ignore_progress
    # A stream of its own, so that these are never the scenarios that the band was made from.
    random = np.random.default_rng(study.risk.seed if seed is None else seed).spawn(1)[0]
    drawn = (
        draw_outcomes(estimate.error_model, study.forecast, study.farm_capacity_mw, samples, random)
        if estimate.error_model
        else _inside_band(schedule, samples, random)
    )
    case_lists, counts, commonest = CaseLists(study), [], []
    for plan, outcomes in zip(schedule.plans, drawn, strict=True):
        report(Progress("Trying samples", plan.period, len(schedule.plans)))
        failures = try_outcomes(study, case_lists, plan, outcomes)
        wind_mw = np.minimum(outcomes.wind_mw, period_conditions(study, plan.period).wind_max_mw)
        band = estimate.band.take(np.array([plan.period]))
        outside = beyond_band(band, wind_mw, study.forecast.load_mw[plan.period], outcomes.load_deviation_mw)
        found = (failures.failed, failures.short, failures.overloaded, outside.missed)
        counts.append(np.count_nonzero(found, axis=1))
        commonest.append(failures.commonest)
    report(Progress("Trying samples", len(schedule.plans), len(schedule.plans)))
    violations, short, overloaded, outside_band = np.transpose(counts)
    epsilon = study.risk.epsilon if estimate.error_model else None
    return MonteCarlo(
        schedule.time,
        study.timezone,
        samples,
        epsilon,
        violations,
        short,
        overloaded,
        outside_band,
        tuple(commonest),
    )


def _inside_band(schedule: Schedule, samples: int, random: np.random.Generator) -> Iterator[Outcomes]:
    """Points between two corners of the band. Uniform ones would crowd into the middle with many farms."""
    wind_mw = capped_wind_mw(schedule.study)
    regions = deviation_region(schedule.estimate.band, wind_mw, schedule.study.forecast.load_mw)
    for period, forecast_mw in enumerate(wind_mw):
        gain = random.normal(size=(2, samples, len(forecast_mw) + 1)) + random.normal(size=(2, samples, 1))
        one, other = regions.take(period).best(gain)
        point = one + random.random((samples, 1)) * (other - one)
        yield Outcomes(forecast_mw + point[:, :-1], -point[:, -1])
