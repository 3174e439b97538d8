"""Where to draw each bus. The same buses always give the same picture.

Buses are first placed so that distance on the page follows distance in the grid (stress majorisation),
then moved onto a lattice, where none can overlap, and nudged until few branches cross or run over a bus.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.grid.neighbourhood import branch_ends, hops
from engine.grid.network import Network

CELLS_PER_BUS = 3.2
STRESS_STEPS = 60
TIDY_SWEEPS = 3
REACH_CELLS = 2  # how far one nudge can take a bus
CLEARANCE_CELLS = 0.4  # a branch nearer than this to a bus looks joined to it
# What is ugly, counted in squared cells of branch length.
CROSSING_COST = 12.0
RUN_OVER_COST = 60.0
CROWDING_COST = 2.5


@dataclass(frozen=True, eq=False)
class Layout:
    buses: Ints  # positions in the network
    position: Floats  # buses × (x, y), each from 0 to 1
    branches: Ints  # the rows that join two of these buses
    ends: Ints  # branches × 2: positions in `buses`
    leads_on: Ints  # for each bus, how many of its branches go to buses that are not drawn


def lay_out(network: Network, buses: Ints) -> Layout:
    place = np.full(len(network.buses), -1)
    place[buses] = np.arange(len(buses))
    ends = place[branch_ends(network)]
    drawn_ends = np.count_nonzero(ends >= 0, axis=1) * network.branches.in_service
    branches = np.flatnonzero((drawn_ends == 2) & (ends[:, 0] != ends[:, 1]))
    links = np.unique(np.sort(ends[branches], axis=1), axis=0)
    side = int(np.ceil(np.sqrt(CELLS_PER_BUS * len(buses))))
    cells = _snap(_stretch(_spread(len(buses), links)) * (side - 1), side)
    _tidy(cells, links, side)
    position = _stretch(np.column_stack((cells.real, cells.imag)))
    leads_on = np.bincount(ends[drawn_ends == 1].max(axis=1), minlength=len(buses))
    return Layout(buses, position, branches, ends[branches], leads_on)


def _spread(size: int, links: Ints) -> Floats:
    if size < 3:
        return np.column_stack((np.arange(size, dtype=float), np.zeros(size)))
    wanted = hops(size, links)
    apart = np.isinf(wanted)
    wanted[apart] = 0.55 * wanted[~apart].max() + 1.5
    weight = 1 / np.maximum(wanted, 1) ** 2 - np.eye(size)
    solve = np.linalg.inv(np.diag(weight.sum(axis=1)) - weight + 1 / size)
    points = _first_guess(wanted)
    for _ in range(STRESS_STEPS):
        pull = weight * wanted / np.maximum(np.abs(points[:, None] - points), 1e-9)
        points = solve @ (pull.sum(axis=1) * points - pull @ points)
    return np.column_stack((points.real, points.imag))


def _first_guess(distance: Floats) -> np.ndarray:
    """Classical scaling. Points are complex numbers from here on, which keeps the geometry short."""
    centring = np.eye(len(distance)) - 1 / len(distance)
    values, vectors = np.linalg.eigh(-0.5 * centring @ distance**2 @ centring)
    axes = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))
    axes *= np.where(np.arange(len(axes)) @ axes < 0, -1, 1)  # an eigenvector's sign is arbitrary
    # Buses with the same neighbours would otherwise start on one spot and never part.
    return axes[:, 1] + 1j * axes[:, 0] + 0.05 * np.exp(2.4j * np.arange(len(axes)))


def _stretch(points: Floats) -> Floats:
    """Fill the unit square; an axis with no extent goes to its middle."""
    extent = np.ptp(points, axis=0)
    return np.where(extent > 1e-9, (points - points.min(axis=0)) / np.maximum(extent, 1e-9), 0.5)


def _lattice(side: int) -> np.ndarray:
    return (np.arange(side) + 1j * np.arange(side)[:, None]).ravel()


def _snap(points: Floats, side: int) -> np.ndarray:
    lattice = _lattice(side)
    gap = np.abs((points @ [1, 1j])[:, None] - lattice)
    cells = np.zeros(len(points), dtype=complex)
    for bus in np.argsort(gap.min(axis=1), kind="stable"):
        nearest = np.argmin(gap[bus])
        cells[bus] = lattice[nearest]
        gap[:, nearest] = np.inf
    return cells


def _tidy(cells: np.ndarray, links: Ints, side: int) -> None:
    lattice = _lattice(side)
    for _ in range(TIDY_SWEEPS):
        before = cells.copy()
        for bus in range(len(cells)):
            others = np.delete(cells, bus)
            near = lattice[np.abs(lattice - cells[bus]) < REACH_CELLS + 0.5]
            free = near[(near[:, None] != others).all(axis=1)]
            own = (links == bus).any(axis=1)
            neighbours = cells[links[own].sum(axis=1) - bus]
            cost = _ugliness(free, neighbours, others, cells[links[~own]])
            cells[bus] = free[np.argmin(cost + 0.01 * np.abs(free - cells[bus]))]
        if np.array_equal(before, cells):
            return


def _ugliness(spots: np.ndarray, neighbours: np.ndarray, others: np.ndarray, lines: np.ndarray) -> Floats:
    """The cost of a bus at each of `spots`, given its neighbours, the other buses and the other lines."""
    spot, neighbour = spots[:, None, None], neighbours[:, None]
    start, end = lines.T
    crossings = _straddles(spot, neighbour, start, end) & _straddles(start, end, spot, neighbour)
    run_over = _runs_over(spot, neighbour, others).sum(axis=(1, 2))
    run_over += _runs_over(start, end, spots[:, None]).sum(axis=1)
    return np.asarray(
        (np.abs(spots[:, None] - neighbours) ** 2).sum(axis=1) / 2
        + CROSSING_COST * crossings.sum(axis=(1, 2))
        + RUN_OVER_COST * run_over
        + CROWDING_COST * (np.abs(spots[:, None] - others) < 1.1).sum(axis=1)
    )


def _straddles(start: np.ndarray, end: np.ndarray, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Whether `one` and `other` lie on opposite sides of the line through `start` and `end`."""
    turn = np.conj(end - start)
    return (turn * (one - start)).imag * (turn * (other - start)).imag < 0


def _runs_over(start: np.ndarray, end: np.ndarray, point: np.ndarray) -> np.ndarray:
    along = (point - start) * (1 / (end - start))
    return (np.abs(along.real - 0.5) < 0.499) & (np.abs(along.imag) * np.abs(end - start) < CLEARANCE_CELLS)
