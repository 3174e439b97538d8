"""The band that a study is planned for: the estimate, with the availability table's caps on the farms."""

from dataclasses import replace

import numpy as np

from engine.study.conditions import day_conditions
from engine.study.study import Study
from engine.wind.band import Band, BandEstimate, clip_band
from engine.wind.estimate import estimate_band


def estimate_for(study: Study) -> BandEstimate:
    estimate = estimate_band(study.forecast, study.history, study.farm_capacity_mw, study.risk)
    return replace(estimate, band=capped_band(study, estimate.band))


def capped_band(study: Study, band: Band) -> Band:
    """It holds every wind of `band` once the caps have cut it."""
    conditions, shape = day_conditions(study), band.wind_low_mw.shape
    cap_mw = np.array([each.wind_max_mw for each in conditions]).reshape(shape)
    cut_mw = np.maximum(band.wind_high_mw - cap_mw, 0).sum(axis=1)
    capped = replace(
        band,
        wind_low_mw=np.minimum(band.wind_low_mw, cap_mw),
        wind_high_mw=np.minimum(band.wind_high_mw, cap_mw),
        total_low_mw=band.total_low_mw - cut_mw,
    )
    forecast = replace(study.forecast, wind_mw=np.minimum(study.forecast.wind_mw, cap_mw))
    return clip_band(capped, forecast, study.farm_capacity_mw)
