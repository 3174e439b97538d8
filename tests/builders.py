"""Small networks and studies, made in memory."""

from dataclasses import replace

import numpy as np

from engine.clock import duration
from engine.grid.network import Branches, Buses, Costs, Network, Units
from engine.study.study import Farm, Offers, Restriction, Study
from engine.wind.band import Band, Forecast, Risk

START = np.datetime64("2024-06-03T00:00:00")


def make_network(loads, branches, units):
    """`loads`: MW at buses 1, 2, ...; `branches`: (from, to, x, rating); `units`: (bus, min, max, c2, c1)."""
    start, end, reactance, rating = np.array(branches, dtype=float).reshape(-1, 4).T
    bus, least, most, c2, c1 = np.array(units, dtype=float).T
    n, m, g = len(loads), len(branches), len(units)
    no_curve = np.zeros((g, 0))
    return Network(
        100.0,
        Buses(
            np.arange(1, n + 1),
            ("",) * n,
            np.array(loads, float),
            np.zeros(n),
            np.ones(n, bool),
            np.arange(n) == 0,
        ),
        Branches(
            start.astype(int) - 1,
            end.astype(int) - 1,
            reactance,
            np.zeros(m),
            rating,
            np.zeros(m),
            np.ones(m, bool),
            ("",) * m,
            np.arange(m),
        ),
        Units(
            bus.astype(int) - 1,
            least,
            most,
            np.zeros(g),
            np.ones(g, bool),
            ("",) * g,
            Costs(c2, c1, np.zeros(g), no_curve, no_curve, np.ones(g, bool)),
        ),
    )


def make_study(
    network,
    farms=(),
    load_mw=None,
    wind_mw=None,
    spread_mw=10.0,
    total_spread_mw=np.inf,
    load_spread_mw=0.0,
    hours=1.0,
    **changes,
):
    """A study with a given band of `spread_mw` either side of the wind."""
    load = np.array([network.buses.load_mw.sum()] if load_mw is None else load_mw, dtype=float)
    half = [[farm.capacity_mw / 2 for farm in farms]] * len(load)
    wind = np.array(half if wind_mw is None else wind_mw, dtype=float).reshape(len(load), len(farms))
    total = wind.sum(axis=1)
    band = Band(
        wind - spread_mw,
        wind + spread_mw,
        load - load_spread_mw,
        load + load_spread_mw,
        total - total_spread_mw,
        total + total_spread_mw,
    )
    g = len(network.units)
    unlimited = np.full(g, np.inf)
    offers = Offers(
        2 + 0.3 * np.arange(g),
        1 + 0.2 * np.arange(g),
        np.ones(g, bool),
        unlimited,
        unlimited,
        unlimited,
        np.full(g, np.nan),
    )
    forecast = Forecast(START + duration(hours) * np.arange(len(load)), hours, load, wind, band)
    study = Study(
        "Test grid",
        network,
        tuple(farms),
        forecast,
        offers,
        risk=Risk("given", load_error=load_spread_mw > 0),
    )
    return replace(study, **changes)


def five_bus_network(rating_mw=120.0):
    """A meshed square, and a spur to bus 5, which has a load and a unit."""
    square = [(1, 2, 0.1), (2, 3, 0.12), (3, 4, 0.1), (4, 1, 0.15), (1, 3, 0.2), (4, 5, 0.1)]
    units = [(1, 10, 150, 0.01, 10), (2, 0, 100, 0.02, 14), (3, 0, 100, 0.02, 20), (5, 0, 50, 0.03, 12)]
    return make_network([0, 50, 60, 50, 20], [(*each, rating_mw) for each in square], units)


def five_bus_study(rating_mw=120.0, **changes):
    """Three hours with one farm. Secure as it stands; a rating of 18 MW is not."""
    given = {"farms": [Farm("Ridge", 4, 60)], "load_mw": [160, 180, 200], "wind_mw": [20, 30, 40]}
    return make_study(five_bus_network(rating_mw), **{**given, **changes})


def with_offers(study, **columns):
    count = len(study.network.units)
    arrays = {
        name: np.broadcast_to(value, count).astype(getattr(study.offers, name).dtype)
        for name, value in columns.items()
    }
    return replace(study, offers=replace(study.offers, **arrays))


def with_rows(network, table, **columns):
    """The network with some columns of `buses`, `branches` or `units` replaced."""
    rows = getattr(network, table)
    arrays = {name: np.array(value, dtype=getattr(rows, name).dtype) for name, value in columns.items()}
    return replace(network, **{table: replace(rows, **arrays)})


def restriction(element, first=0, last=99, max_mw=None):
    """A row of the availability table for the hours from `first` to `last`, both included."""
    return Restriction(element, START + duration(first), START + duration(last + 1), max_mw)
