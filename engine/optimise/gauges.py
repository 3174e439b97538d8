"""The flows of chosen branches in chosen cases, as linear functions."""

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Floats, Ints
from engine.optimise.period import Period
from engine.wind.polytope import Peak, peak


class Gauges:
    """Each reads one branch, one way, in one case: a weighted sum of the intact grid's flows.

    Its flow is `constant_mw + gain · point`, plus what the units send.
    """

    def __init__(self, period: Period, case: Ints, branch: Ints, sign: Ints) -> None:
        self.period, self.case, self.branch, self.sign = period, case, branch, sign
        cases, legs = period.cases, period.cases.legs[case]
        self._branches = np.column_stack([branch, cases.leg_branch[legs]])
        self._weights = np.column_stack([sign, sign[:, None] * cases.outage_factors[legs, branch[:, None]]])
        self.vector_row = cases.vector_row[case]
        self.limit_mw = np.where(
            case == 0, period.conditions.normal_limit_mw[branch], period.outage_limit_mw[branch]
        )
        self.constant_mw = self.read(period.forecast_flow_mw) + self._read_injections(period.change_mw)
        self.gain = self.read(period.gain).T.copy()
        self.gain[:, :-1] *= ~cases.lost_farms[case]
        self.gain[:, -1] -= self._read_injections(period.lost_share)

    def __len__(self) -> int:
        return len(self.case)

    def read(self, flows: Floats) -> Floats:
        """From (..., branches) of the intact grid to (..., gauges)."""
        return np.asarray(np.vecdot(flows[..., self._branches], self._weights))

    def read_by_row(self, flows: Floats) -> Floats:
        """From (..., vector rows, branches) to (..., gauges), each gauge reading its own case's row."""
        return np.asarray(np.vecdot(flows[..., self.vector_row[:, None], self._branches], self._weights))

    def worst(self, kink_mw: Floats, below: Floats, above: Floats) -> Peak:
        """Where the wind and the units' response to it add most to each flow."""
        period, case = self.period, self.case
        past_mw = kink_mw[self.vector_row] - period.surplus_mw[case]
        return peak(period.region, self.gain, period.weight[case], past_mw, below, above)

    def surplus_mw(self, point: Floats) -> Floats:
        return np.asarray(self.period.surplus_mw[self.case] + np.vecdot(self.period.weight[self.case], point))

    def _read_injections(self, by_case: csr_array) -> Floats:
        entries = by_case[self.case].tocoo()
        factors = self.period.cases.transfer_factors[entries.col[:, None], self._branches[entries.row]]
        flows = entries.data * np.vecdot(factors, self._weights[entries.row])
        return np.bincount(entries.row, flows, len(self)).astype(float)
