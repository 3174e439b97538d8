"""Values that are numbers, but hardly the MW that they are meant to be."""

import numpy as np

from engine.arrays import Bools, Floats

METERING_SHARE = 0.02  # of capacity: rounding, and what idle turbines draw, stay within this
_KILOWATTS = "this looks like kW: scale it by 0.001"


def impossible_wind(mw: Floats, capacity_mw: float) -> tuple[Bools, str]:
    """Where a farm's values lie outside what it can make, and the likely cause."""
    above, below = mw > capacity_mw * (1 + METERING_SHARE), mw < -capacity_mw * METERING_SHARE
    if not above.any():
        return below, "wind is absolute MW and never negative, and a missing value is left empty"
    advice = _KILOWATTS if mw[above].max() > 20 * capacity_mw else "check the column and its capacity_mw"
    return above, f"the farm's capacity is {capacity_mw:g} MW, so {advice}"


def wind_doubt(mw: Floats, capacity_mw: float, period_hours: float) -> str | None:
    """Why a farm's values look wrong, as the end of a sentence that starts with the column's name."""
    known = mw[np.isfinite(mw)]
    if not len(known):
        return None
    peak, against = known.max(), f"against a capacity of {capacity_mw:g} MW"
    wrong, advice = impossible_wind(known, capacity_mw)
    if wrong.any():
        return f"reaches {max(known[wrong], key=abs):g}; {advice}"
    if 0 < peak <= min(1, capacity_mw / 20) or 0 < peak < capacity_mw / 500:
        return f"is never above {peak:g} {against}; if it is in GW or a share of capacity, scale it to MW"
    # A day may well be calm, but not a season.
    if len(known) * period_hours > 90 * 24 and peak < 0.3 * capacity_mw:
        return f"is never above {peak:g} {against}; check that it is this farm's, in MW and not MWh"
    return None


def load_doubt(mw: Floats, network_load_mw: float) -> str | None:
    known = mw[np.isfinite(mw)]
    if not len(known) or not network_load_mw > 0:
        return None
    typical = float(np.median(known))
    against = f"is about {typical:g} where the network file's load is {network_load_mw:g} MW"
    if typical > 3 * network_load_mw:
        return f"{against}; {_KILOWATTS if typical > 100 * network_load_mw else 'scale it to this grid'}"
    if typical < network_load_mw / 5:
        return f"{against}; if it is in GW, MWh or a share of the peak, scale it to MW"
    return None
