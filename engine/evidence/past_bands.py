"""The band that each past day would have been planned for."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from engine.errors import InputError, Problem
from engine.evidence.past_days import PastDay
from engine.progress import Progress, Report
from engine.study.study import Study
from engine.wind.band import Band, BandKind, Risk
from engine.wind.estimate import BandFitter, estimate_band
from engine.wind.record import TooLittleHistory, read_record

FITTED_BANDS: tuple[BandKind, ...] = ("scenario", "calibrated")


def fitted_risk(study: Study, band: BandKind | None = None, epsilon: float | None = None) -> Risk:
    """The study's risk with these changes. A history holds no given band, so the paper's stands in."""
    if band not in (None, *FITTED_BANDS):
        raise InputError(
            Problem(f"a history holds no {band!r} band. Choose scenario or calibrated", field="band")
        )
    if epsilon is not None and not 0 < epsilon < 1:
        message = f"ε must lie between 0 and 1, as in 0.1 for 10%, not {epsilon:g}"
        raise InputError(Problem(message, field="epsilon"))
    own = "scenario" if study.risk.band == "given" else study.risk.band
    return replace(study.risk, band=band or own, epsilon=epsilon or study.risk.epsilon)


def past_bands(
    study: Study, days: Sequence[PastDay], risk: Risk, report: Report
) -> tuple[dict[date, Band], list[str]]:
    """Each day's band before any cap on a farm, and warnings. Days with no history before them get none."""
    assert study.history is not None
    capacity_mw = study.farm_capacity_mw
    if not study.farms and not risk.load_error:
        return {day.day: estimate_band(day.forecast, None, capacity_mw, risk).band for day in days}, []
    fitter = BandFitter(read_record(study.history, capacity_mw, risk.load_error), risk)
    bands, doubted, refused = {}, [], []
    for done, day in enumerate(days):
        report(Progress(f"Fitting {risk.band} bands", done, len(days)))
        try:
            estimate = fitter.estimate(day.forecast)
        except TooLittleHistory as error:
            refused.append((day.day, error))
            continue
        bands[day.day] = estimate.band
        doubted += [(day.day, warning) for warning in estimate.warnings]
    report(Progress(f"Fitting {risk.band} bands", len(days), len(days)))
    if not bands:
        raise refused[-1][1]
    warnings = []
    if refused:
        warnings.append(
            f"{_span(refused[0][0], refused[-1][0])}: left out, with no history to fit a band to."
        )
    if doubted:
        # The warning counts the first day's history, which later days have more of.
        (first, warning), last = doubted[0], doubted[-1][0]
        warnings.append(f"{first}: {warning}" + f" It is still too short on {last}." * (last != first))
    return bands, warnings


def _span(first: date, last: date) -> str:
    return f"{first}" if first == last else f"{first} to {last}"
