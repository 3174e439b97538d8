"""Small seeded studies that mix everything the model has."""

from dataclasses import replace

import numpy as np

from engine.study.study import Farm, Security
from tests.builders import make_network, make_study, with_offers, with_rows


def random_study(seed, farm_count, periods=1, tightness=1.0):
    random = np.random.default_rng([seed, farm_count])

    def sometimes(chance, size=None):
        return random.random(size) < chance

    size, unit_count = random.integers(4, 8), random.integers(4, 7)
    tree = [(random.integers(1, bus), bus) for bus in range(2, size + 1)]
    extra = [random.choice(size, 2, replace=False) + 1 for _ in range(random.integers(3, 7))]
    branches = [
        (*ends, random.uniform(0.05, 0.3), random.uniform(45, 130) / tightness * sometimes(0.9))
        for ends in tree + extra
    ]
    loads = random.uniform(15, 60, size) * random.choice([1, 0, -0.2], size, p=[0.8, 0.12, 0.08])
    loads[0] = 50
    units = [
        (
            random.integers(1, size + 1),
            random.choice([0, 5, -15], p=[0.6, 0.25, 0.15]),
            random.uniform(70, 160),
            random.uniform(0.005, 0.05) * sometimes(0.7),
            random.uniform(8, 30),
        )
        for _ in range(unit_count)
    ]
    network = make_network(loads, branches, units)
    count, rows = len(branches), network.branches
    trips_with = np.arange(count)
    if sometimes(0.25):
        trips_with[-3:] = count - 3
    network = with_rows(
        network,
        "branches",
        reactance_pu=rows.reactance_pu * ((np.arange(count) != 1) | sometimes(0.7)),
        shift_rad=random.uniform(-0.04, 0.04, count) * sometimes(0.15, count),
        rate_b_mw=rows.rate_a_mw * random.choice([0, 0.5, 1.2], count),
        trips_with=trips_with,
    )
    network = with_rows(network, "buses", shunt_mw=random.uniform(0, 4, size) * sometimes(0.2, size))
    curved = np.where(sometimes(0.25, unit_count), 1, np.nan)[:, None]
    costs = replace(network.units.costs, curve_mw=curved * [0, 30, 70], curve_cost=curved * [5, 65, 400])
    network = replace(network, units=replace(network.units, costs=costs))

    farms = [
        Farm(f"W{n}", int(random.integers(1, size + 1)), 30, bool(sometimes(0.4))) for n in range(farm_count)
    ]
    study = make_study(
        network,
        farms,
        load_mw=loads.sum() * random.uniform(0.75, 1.1, periods),
        wind_mw=random.uniform(0, 30, (periods, farm_count)),
        spread_mw=random.uniform(2, 12),
        total_spread_mw=random.uniform(4, 25),
        load_spread_mw=random.uniform(2, 10) * sometimes(0.35),
        hours=random.choice([1, 0.5, 0.25]),
        security=Security(allow_negative_shares=bool(sometimes(0.35))),
    )
    return with_offers(
        study,
        agc=sometimes(0.85, unit_count) | (np.arange(unit_count) < 3),
        up_price=random.uniform(1, 8, unit_count),
        down_price=random.uniform(0.5, 5, unit_count),
        max_up_mw=np.where(sometimes(0.25, unit_count), 20, np.inf),
        max_down_mw=np.where(sometimes(0.25, unit_count), 15, np.inf),
    )
