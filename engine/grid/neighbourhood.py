"""The part of a large grid that is worth drawing."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.grid.network import Network

WHOLE_GRID_BUSES = 60  # a grid up to this size is drawn whole, so that its picture never changes
NEIGHBOURHOOD_BUSES = 32
NEIGHBOURHOOD_LINKS = 44  # a dense mesh is cut short, or it could not be read
LOADED_BRANCHES = 3
LOADED_HANDICAP_HOPS = 1.5  # the centre's surroundings reach this much further than a loaded branch's


def hops(size: int, ends: Ints, sources: Ints | None = None) -> Floats:
    """Branches on the shortest way from each source to each bus; `ends` has a row for each branch."""
    # Imported here, so that the window is on screen before SciPy is loaded.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import dijkstra

    graph = coo_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(size, size))
    return np.asarray(dijkstra(graph.tocsr(), directed=False, indices=sources, unweighted=True))


def branch_ends(network: Network) -> Ints:
    return np.column_stack((network.branches.from_bus, network.branches.to_bus))


def most_loaded(loading: Floats, flow_mw: Floats, closed: Bools) -> Ints:
    """The closed branches, worst first. Those with no limit come last, by flow."""
    order = np.lexsort((-np.abs(flow_mw), -np.round(loading, 6)))
    return np.asarray(order[closed[order]])


def neighbourhood(network: Network, live: Bools, centre: Sequence[int], loaded: Ints) -> Ints:
    """The buses to draw: all that are `live`, or those near `centre` and the first `loaded` branches."""
    if np.count_nonzero(live) <= WHOLE_GRID_BUSES:
        return np.flatnonzero(live)
    ends = branch_ends(network)
    loaded_ends = ends[loaded[:LOADED_BRANCHES]].ravel()
    seeds = np.array([*centre, *loaded_ends] or [np.argmax(live)], dtype=np.intp)
    handicap = np.where(np.arange(len(seeds)) < len(centre), 0.0, LOADED_HANDICAP_HOPS)
    usable = network.branches.in_service & live[ends].all(axis=1)
    distance = (hops(len(live), ends[usable], seeds) + handicap[:, None]).min(axis=0)
    distance[seeds] = -1
    order = np.argsort(distance, kind="stable")
    rank = np.argsort(order)
    joins_at = np.unique(np.sort(rank[ends[usable]], axis=1)[:, ::-1], axis=0)[:, 0]  # when each link appears
    count = min(NEIGHBOURHOOD_BUSES, *joins_at[NEIGHBOURHOOD_LINKS:][:1], np.isfinite(distance).sum())
    return np.union1d(order[:count], seeds)
