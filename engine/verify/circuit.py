"""One case's own network, factorised afresh. No distribution factors are used."""

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from engine.arrays import Bools, Floats, Ints
from engine.errors import InputError, Problem
from engine.grid.network import COUPLER_REACTANCE_PU, Network


class Circuit:
    """The largest part that the `closed` branches make of the `energised` buses."""

    def __init__(self, network: Network, closed: Bools, energised: Bools, *, is_whole: bool = False) -> None:
        branches = network.branches
        self.live = energised if is_whole else _largest_part(network, closed, energised)
        closed = closed & self.live[branches.from_bus]
        self._lines = np.flatnonzero(closed & (branches.reactance_pu != 0))
        self._couplers = np.flatnonzero(closed & (branches.reactance_pu == 0))
        self._network = network
        self._admittance = np.zeros(len(branches))
        self._admittance[self._lines] = 1 / branches.reactance_pu[self._lines]

        # The unknowns are the buses' angles, then the couplers' flows. One live bus is earthed, and the dead.
        self._size = len(self.live) + len(self._couplers)
        self._earthed = np.r_[~self.live, np.zeros(len(self._couplers), dtype=bool)]
        self._earthed[np.argmax(self.live)] = True
        try:
            self._factors = splu(
                self._matrix(), "MMD_AT_PLUS_A", 0.01, relax=1, panel_size=1, options={"SymmetricMode": True}
            )
        except RuntimeError as error:
            message = (
                "reactances cancel round a loop once a branch is out, so flows are undefined. Check them"
            )
            raise InputError(Problem(message, field="network")) from error

    def flows_mw(self, injection_mw: Floats, with_shifts: int) -> Floats:
        """From buses × columns to branches × columns. Phase shifts act on the first `with_shifts` columns."""
        branches = self._network.branches
        known = np.zeros((self._size, injection_mw.shape[1]), order="F")
        known[: len(self.live)] = injection_mw
        shift_mw = branches.shift_rad * self._network.base_mva
        shifters = np.flatnonzero(shift_mw * self._admittance)
        forced_mw = (shift_mw * self._admittance)[shifters, None]
        np.add.at(known[:, :with_shifts], branches.from_bus[shifters], forced_mw)
        np.subtract.at(known[:, :with_shifts], branches.to_bus[shifters], forced_mw)
        known[len(self.live) :, :with_shifts] = shift_mw[self._couplers, None]
        known[self._earthed] = 0

        solved = np.ascontiguousarray(self._factors.solve(known))
        flows = solved[branches.from_bus] - solved[branches.to_bus]
        flows *= self._admittance[:, None]
        flows[shifters, :with_shifts] -= forced_mw
        flows[self._couplers] = solved[len(self.live) :]
        return np.asarray(flows)

    def has_other_path(self, rows: Ints) -> Bools:
        """True where some of the power sent between a branch's ends surely goes another way."""
        branches, columns = self._network.branches, np.arange(len(rows))
        sent_mw = np.zeros((len(self.live), len(rows)))
        sent_mw[branches.from_bus[rows], columns] += 1
        sent_mw[branches.to_bus[rows], columns] -= 1
        return np.asarray(np.abs(self.flows_mw(sent_mw, 0)[rows, columns] - 1) > 1e-3)

    def _matrix(self) -> csc_array:
        branches, y = self._network.branches, self._admittance[self._lines]
        i, j = branches.from_bus[self._lines], branches.to_bus[self._lines]
        a, b = branches.from_bus[self._couplers], branches.to_bus[self._couplers]
        k, one = np.arange(len(self.live), self._size), np.ones(len(self._couplers))
        rows = np.concatenate([i, j, i, j, a, b, k, k, k])
        columns = np.concatenate([i, j, j, i, k, k, a, b, k])
        values = np.concatenate([y, y, -y, -y, one, -one, one, -one, -COUPLER_REACTANCE_PU * one])
        kept, earthed = ~(self._earthed[rows] | self._earthed[columns]), np.flatnonzero(self._earthed)
        places = np.concatenate([rows[kept], earthed]), np.concatenate([columns[kept], earthed])
        values = np.concatenate([values[kept], np.ones(len(earthed))])
        return csc_array((values, places), shape=(self._size, self._size))


def _largest_part(network: Network, closed: Bools, energised: Bools) -> Bools:
    """In a tie, the part with the earliest bus."""
    ends = network.branches.from_bus[closed], network.branches.to_bus[closed]
    links = csr_array((np.ones(len(ends[0])), ends), shape=(len(energised),) * 2)
    labels = connected_components(links, directed=False)[1]
    part_size = np.bincount(labels, energised)[labels]
    return np.asarray(energised & (labels == labels[np.argmax(part_size * energised)]))
