"""The band as a set of deviations, and the worst point in it. Its corners are never listed."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.wind.band import Band


@dataclass(frozen=True, eq=False)
class Region:
    """A box cut by bounds on the sum, in MW; or a stack of them, one for each row of a query.

    A point holds each farm's deviation and then the load's with its sign turned, so that every
    coordinate is a surplus.
    """

    low: Floats
    high: Floats
    total_low: Floats
    total_high: Floats

    def take(self, rows: Ints | int) -> "Region":
        if self.low.ndim == 1:
            return self
        return Region(self.low[rows], self.high[rows], self.total_low[rows], self.total_high[rows])

    def best(self, gain: Floats) -> Floats:
        """For each row of `gain`, the point where `gain · point` is greatest."""
        room = np.broadcast_to(self.high - self.low, gain.shape)
        floor = self.low.sum(axis=-1)
        to_fill = np.clip((room * (gain > 0)).sum(axis=-1), self.total_low - floor, self.total_high - floor)
        order = np.argsort(-gain, axis=-1)
        room = np.take_along_axis(room, order, axis=-1)
        filled = np.clip(to_fill[..., None] - (np.cumsum(room, axis=-1) - room), 0, room)
        point = np.empty(gain.shape)
        np.put_along_axis(point, order, filled, axis=-1)
        return point + self.low

    def span(self, gain: Floats) -> tuple[Floats, Floats]:
        """Least and greatest `gain · point`."""
        return np.vecdot(gain, self.best(-gain)), np.vecdot(gain, self.best(gain))


def deviation_region(band: Band, wind_mw: Floats, load_mw: Floats) -> Region:
    """A region for each period, around the forecast."""
    total_mw = wind_mw.sum(axis=1)
    return Region(
        np.column_stack([band.wind_low_mw - wind_mw, load_mw - band.load_high_mw]),
        np.column_stack([band.wind_high_mw - wind_mw, load_mw - band.load_low_mw]),
        band.total_low_mw - total_mw,
        band.total_high_mw - total_mw,
    )


@dataclass(frozen=True, eq=False)
class Peak:
    value: Floats
    point: Floats
    slope: Floats  # of the bend's tangent there; at the kink, the one that proves the point the worst


def peak(region: Region, gain: Floats, weight: Floats, kink: Floats, below: Floats, above: Floats) -> Peak:
    """Row by row, the greatest `gain · point + bend(weight · point − kink)` in the region.

    The bend is 0 at the kink, with slope `below` to its left and `above` to its right.
    """

    def value_at(point: Floats) -> Floats:
        past = np.vecdot(weight, point) - kink
        return np.asarray(np.vecdot(gain, point) + past * np.where(past < 0, below, above))

    first, second = (region.best(gain + slope[:, None] * weight) for slope in (below, above))
    first_past, second_past = (np.vecdot(weight, point) - kink for point in (first, second))
    concave = below > above
    use_first = np.where(
        concave,
        first_past <= 0,
        np.vecdot(gain, first) + below * first_past >= np.vecdot(gain, second) + above * second_past,
    )
    point = np.where(use_first[:, None], first, second)
    slope = np.where(use_first, below, above)
    rows = np.flatnonzero(concave & (first_past > 0) & (second_past < 0))
    if rows.size:
        point[rows], slope[rows] = _peak_on_kink(
            region.take(rows), gain[rows], weight[rows], kink[rows], second[rows], first[rows]
        )
    return Peak(value_at(point), point, slope)


def _peak_on_kink(
    region: Region, gain: Floats, weight: Floats, kink: Floats, left: Floats, right: Floats
) -> tuple[Floats, Floats]:
    """Close in on the edge that crosses the kink, from a corner on either side of it.

    Each pass sorts once and finds a corner beyond the chord between the two, or proves that
    there is none. That is exact even where the kink is not parallel to the bounds on the sum.
    """
    slope = np.zeros(len(gain))
    rows = np.arange(len(gain))
    while rows.size:
        chord = right[rows] - left[rows]
        slope[rows] = -np.vecdot(gain[rows], chord) / np.maximum(np.vecdot(weight[rows], chord), 1e-300)
        tilted = gain[rows] + slope[rows, None] * weight[rows]
        corner = region.take(rows).best(tilted)
        rise = np.minimum(np.vecdot(tilted, corner - left[rows]), np.vecdot(tilted, corner - right[rows]))
        beyond = rise > 1e-9 * (1 + np.abs(tilted * corner).sum(axis=-1))
        rows, corner = rows[beyond], corner[beyond]
        is_left = np.vecdot(weight[rows], corner) < kink[rows]
        left[rows[is_left]] = corner[is_left]
        right[rows[~is_left]] = corner[~is_left]
    chord = right - left
    along = (kink - np.vecdot(weight, left)) / np.maximum(np.vecdot(weight, chord), 1e-300)
    return left + np.clip(along, 0, 1)[:, None] * chord, slope
