"""What the loss of a branch does to the shape of the grid."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Ints
from engine.grid.network import Network
from engine.grid.topology import largest_part, parts


@dataclass(frozen=True, eq=False)
class Trip:
    # The legs whose flow is sent elsewhere. The others lead only to lost buses, so they carry
    # nothing once those buses' injections are gone, and the intact grid's factors still serve.
    opened: Ints
    lost_buses: Bools
    lost_branches: Bools


def trip(network: Network, closed: Bools, bus_on: Bools, branch: int) -> Trip:
    """Lose a branch, with the other legs of its transformer and all that is cut off."""
    branches = network.branches
    legs = closed & (branches.trips_with == branches.trips_with[branch])
    labels = parts(network, closed & ~legs)
    lost_buses = bus_on & ~largest_part(labels, bus_on)
    opened = []
    for leg in np.flatnonzero(legs):
        one, other = labels[branches.from_bus[leg]], labels[branches.to_bus[leg]]
        if one == other:
            opened.append(leg)
        labels = np.where(labels == other, one, labels)
    return Trip(np.array(opened, dtype=np.intp), lost_buses, legs | (closed & lost_buses[branches.from_bus]))


def bridges(network: Network, closed: Bools) -> Bools:
    """The branches that are in no loop, by Tarjan's depth-first search."""
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(len(network.buses))]
    for branch in np.flatnonzero(closed).tolist():
        one, other = int(network.branches.from_bus[branch]), int(network.branches.to_bus[branch])
        neighbours[one].append((other, branch))
        neighbours[other].append((one, branch))

    is_bridge = np.zeros(len(closed), dtype=bool)
    depth: dict[int, int] = {}
    reach: dict[int, int] = {}  # the least depth that a bus or its descendants have a branch to
    for root in range(len(neighbours)):
        if root in depth:
            continue
        depth[root] = reach[root] = 0
        path = [(root, -1, iter(neighbours[root]))]
        while path:
            bus, came_by, onward = path[-1]
            for neighbour, branch in onward:
                if neighbour not in depth:
                    depth[neighbour] = reach[neighbour] = len(path)
                    path.append((neighbour, branch, iter(neighbours[neighbour])))
                    break
                if branch != came_by:
                    reach[bus] = min(reach[bus], depth[neighbour])
            else:
                path.pop()
                if path:
                    parent = path[-1][0]
                    reach[parent] = min(reach[parent], reach[bus])
                    is_bridge[came_by] = reach[bus] > depth[parent]
    return is_bridge
