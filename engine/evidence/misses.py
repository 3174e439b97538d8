"""How far the wind and load fell outside a band."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats
from engine.wind.band import Band

_EDGE_MW = 1e-6


@dataclass(frozen=True, eq=False)
class Beyond:
    deficit_mw: Floats  # too little wind or too much load: the paper's load shed
    surplus_mw: Floats  # the paper's wind spilled

    @property
    def missed(self) -> Bools:
        return (self.deficit_mw > _EDGE_MW) | (self.surplus_mw > _EDGE_MW)


def beyond_band(band: Band, wind_mw: Floats, load_mw: Floats | float, load_deviation_mw: Floats) -> Beyond:
    """In each direction, the sum of what passes the box, or what passes the total's bound if that is more."""
    total_mw, actual_load_mw = wind_mw.sum(axis=1) - load_deviation_mw, load_mw + load_deviation_mw
    below = (band.wind_low_mw - wind_mw).clip(0).sum(axis=1) + (actual_load_mw - band.load_high_mw).clip(0)
    above = (wind_mw - band.wind_high_mw).clip(0).sum(axis=1) + (band.load_low_mw - actual_load_mw).clip(0)
    return Beyond(
        np.maximum(below, band.total_low_mw - total_mw), np.maximum(above, total_mw - band.total_high_mw)
    )
