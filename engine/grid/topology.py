"""Which buses hang together."""

import numpy as np

from engine.arrays import Bools, Ints
from engine.grid.network import Network


def parts(network: Network, closed: Bools) -> Ints:
    """A label for each bus, equal for buses that the `closed` branches join."""
    # Imported here, so that the window is on screen before SciPy is loaded.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = (network.branches.from_bus[closed], network.branches.to_bus[closed])
    size = len(network.buses)
    graph = coo_array((np.ones(len(ends[0])), ends), shape=(size, size))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)


def largest_part(labels: Ints, among: Bools) -> Bools:
    """The part with the most of the buses `among`; in a tie, the one with the earliest bus."""
    sizes = np.bincount(labels[among], minlength=len(labels))[labels] * among
    return np.asarray(among & (labels == labels[np.argmax(sizes)]))
