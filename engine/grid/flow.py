"""DC power flow on one factorisation."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from engine.arrays import Bools, Floats, Ints
from engine.errors import InputError, Problem
from engine.grid.network import COUPLER_REACTANCE_PU, Network
from engine.grid.topology import parts


class PowerFlow:
    """Flows over the `closed` branches. Each part is balanced at its reference bus, or else its first."""

    def __init__(self, network: Network, closed: Bools) -> None:
        branches, bus_count = network.branches, len(network.buses)
        rows = np.arange(len(branches))
        incidence = sparse.csr_array(
            (
                np.r_[1.0 * closed, -1.0 * closed],
                (np.r_[rows, rows], np.r_[branches.from_bus, branches.to_bus]),
            ),
            shape=(len(branches), bus_count),
        )
        references_first = np.argsort(~network.buses.is_reference, kind="stable")
        _, first = np.unique(parts(network, closed)[references_first], return_index=True)
        self._free = np.setdiff1d(np.arange(bus_count), references_first[first])
        self._bus_count = bus_count
        self._incidence = incidence[:, self._free]
        self._outflow = sparse.csr_array(self._incidence.T)
        self._shift_mw = branches.shift_rad * network.base_mva * closed

        # A coupler's flow does not follow from angles, so it is an unknown beside them.
        self._couplers = np.flatnonzero(closed & (branches.reactance_pu == 0))
        lines = closed & (branches.reactance_pu != 0)
        self._susceptance = np.divide(1, branches.reactance_pu, out=np.zeros(len(rows)), where=lines)
        nodal = self._outflow @ sparse.diags_array(self._susceptance) @ self._incidence
        ties = self._incidence[self._couplers]
        drop = -COUPLER_REACTANCE_PU * sparse.eye_array(len(self._couplers))
        try:
            self._factors = splu(sparse.block_array([[nodal, ties.T], [ties, drop]], format="csc"))
        except RuntimeError as error:
            raise cancelling_reactances() from error

    def flows_mw(self, injection_mw: Floats) -> Floats:
        return self._solve(injection_mw[:, None], self._shift_mw[:, None])[:, 0]

    def transfer_factors(self, buses: Ints) -> Floats:
        """PTDF, buses × branches: the flows from 1 MW put in at a bus and taken out at the reference."""
        injection = np.zeros((self._bus_count, len(buses)))
        injection[buses, np.arange(len(buses))] = 1
        return self._solve(injection, np.zeros((len(self._shift_mw), len(buses)))).T

    def outage_factors(self, opened: Ints) -> Floats:
        """LODF, (..., opened) × branches: where the flows of branches that open together go.

        Opening a branch equals shifting its phase until it carries nothing. Unlike the usual
        formula, that holds for a coupler too. The branches must not split the grid.
        """
        shift = np.zeros((len(self._shift_mw), opened.size))
        shift[opened.ravel(), np.arange(opened.size)] = 1
        response = self._solve(np.zeros((self._bus_count, opened.size)), shift).T
        response = response.reshape(*opened.shape, len(self._shift_mw))
        own = np.take_along_axis(response, opened[..., None, :], axis=-1)
        try:
            return -np.linalg.inv(own) @ response
        except np.linalg.LinAlgError as error:
            raise cancelling_reactances() from error

    def _solve(self, injection_mw: Floats, shift_mw: Floats) -> Floats:
        pushed = self._susceptance[:, None] * shift_mw
        known = np.vstack([injection_mw[self._free] + self._outflow @ pushed, shift_mw[self._couplers]])
        solution = self._factors.solve(known)
        flows = self._susceptance[:, None] * (self._incidence @ solution[: len(self._free)]) - pushed
        flows[self._couplers] = solution[len(self._free) :]
        return np.asarray(flows)


def cancelling_reactances() -> InputError:
    message = "positive and negative reactances cancel round a loop, so flows are undefined. Check them"
    return InputError(Problem(message, field="network"))
