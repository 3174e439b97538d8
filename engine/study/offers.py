"""What units are taken to offer when the units table does not say."""

import numpy as np

from engine.arrays import Bools, Floats
from engine.grid.network import Units

UP_PRICE_SHARE = 0.25
DOWN_PRICE_SHARE = 0.15
LEAST_PRICE = 0.01  # free reserve would be held in any amount


def lacks_cost(units: Units) -> Bools:
    """The units that may produce, and have no cost to be planned by."""
    return units.in_service & ~units.costs.known & ((units.max_mw != 0) | (units.min_mw != 0))


def assumed_prices(units: Units) -> tuple[Floats, Floats]:
    """Up and down prices: shares of each unit's marginal cost in the middle of its range."""
    low, high = (np.where(np.isfinite(mw), mw, units.output_mw) for mw in (units.min_mw, units.max_mw))
    middle = (low + high) / 2
    marginal = np.nan_to_num(units.costs.per_hour(middle + 0.5) - units.costs.per_hour(middle - 0.5))
    up, down = (np.maximum(share * marginal, LEAST_PRICE) for share in (UP_PRICE_SHARE, DOWN_PRICE_SHARE))
    return up, down
