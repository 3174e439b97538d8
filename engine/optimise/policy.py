"""A candidate plan for a period: dispatch, reserves, and vectors for every case."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.optimise.period import Period
from engine.schedule import rule

UP, DOWN, REPLACEMENT = range(3)
NEGLIGIBLE_MW = 1e-6
_NOISE_MW = 5e-4


@dataclass(frozen=True, eq=False)
class Policy:
    dispatch_mw: Floats
    reserve_mw: Floats  # up and down × units
    vectors: Floats  # up, down and replacement × vector rows × units
    lost_from_mw: Floats  # the dispatch that `L` is taken from


def pro_rata_vectors(period: Period, reserve_mw: Floats, lost_from_mw: Floats) -> Floats:
    """Vectors that stay within every unit's reserve whenever the survivors' total covers the loss."""
    holders = period.able & reserve_mw.any(axis=0)
    holders = np.where(holders.any(axis=-1, keepdims=True), holders, period.able)
    up, down = (rule.pro_rata(each, holders) for each in reserve_mw)
    if period.step.method == "iterative":
        return np.array([up, down, np.zeros_like(up)])

    # The kink is at m = 0, not where the deficit changes sign, so join the pro rata moves at three points.
    least, most = period.row_span_mw[..., None]
    middle = np.clip(0, least, most)
    lost_mw = period.lost_output_mw(lost_from_mw)[:, None]
    at_least, at_middle, at_most = (
        (lost_mw - surplus) * np.where(lost_mw > surplus, up, down) for surplus in (least, middle, most)
    )
    up = np.divide(at_least - at_middle, middle - least, out=up, where=middle - least > NEGLIGIBLE_MW)
    down = np.divide(at_middle - at_most, most - middle, out=down, where=most - middle > NEGLIGIBLE_MW)
    replacement_mw = at_middle + middle * np.where(middle > 0, down, up)
    replacement_mw[0] = 0
    may_be_negative = lost_mw < 0
    return np.array([up, down, np.where(may_be_negative, replacement_mw, np.maximum(replacement_mw, 0))])


def extreme_moves_mw(period: Period, policy: Policy) -> Floats:
    """Each row's moves at its least surplus, its kink and its greatest: 3 × vector rows × units."""
    least_mw, most_mw = period.row_span_mw - period.kink_mw(policy.lost_from_mw)
    up, down, replacement_mw = policy.vectors
    return rule.moves_mw(
        up, down, replacement_mw, np.array([least_mw, np.clip(0, least_mw, most_mw), most_mw])
    )


def without_noise(values_mw: Floats) -> Floats:
    """Zero the smallest entries of each row, as long as together they are no more than a solver's noise."""
    order = np.argsort(np.abs(values_mw), axis=-1)
    small = np.cumsum(np.take_along_axis(np.abs(values_mw), order, axis=-1), axis=-1) <= _NOISE_MW
    noise = np.empty_like(small)
    np.put_along_axis(noise, order, small, axis=-1)
    return np.where(noise, 0.0, values_mw)
