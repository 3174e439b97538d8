"""Finds every flow limit that a candidate plan breaks: a cheap bound first, then the exact worst wind."""

from dataclasses import dataclass, fields

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Bools, Floats, Ints
from engine.optimise.gauges import Gauges
from engine.optimise.period import Period
from engine.optimise.policy import DOWN, REPLACEMENT, UP, Policy

_CHUNK = 60_000  # entries at a time, so that the work stays in the processor's cache


@dataclass(frozen=True, eq=False)
class Overloads:
    case: Ints
    branch: Ints
    sign: Ints
    excess_mw: Floats
    below: Floats  # how the units' response changes the flow per MW of surplus, on either side of the kink
    above: Floats

    def take(self, rows: Ints | Bools) -> "Overloads":
        return Overloads(*(getattr(self, each.name)[rows] for each in fields(self)))


def find_overloads(period: Period, policy: Policy, tolerance_mw: float) -> Overloads:
    flows = _Flows(period, policy)
    suspects = flows.suspects(tolerance_mw)
    found = []
    for case, branch, sign in np.array_split(suspects, 1 + suspects.size * len(period.gain) // 10**6, axis=1):
        gauges = Gauges(period, case, branch, sign)
        flow_mw, below, above = flows.greatest(gauges)
        excess_mw = flow_mw - gauges.limit_mw
        broken = excess_mw > tolerance_mw
        found.append([each[broken] for each in (case, branch, sign, excess_mw, below, above)])
    overloads = Overloads(*map(np.concatenate, zip(*found, strict=True)))
    if not overloads.case.size:
        return overloads
    return overloads.take(period.cases.lost_branches[overloads.case, overloads.branch] == 0)


class _Flows:
    def __init__(self, period: Period, policy: Policy) -> None:
        self._period, cases = period, period.cases
        self._kink_mw = period.kink_mw(policy.lost_from_mw)
        moving = policy.vectors.any(axis=(0, 1))
        # What each row's vectors send over the intact grid. The dispatch is added to the replacement.
        self._sent = policy.vectors[..., moving] @ cases.unit_factors[moving]
        self._sent[REPLACEMENT] += policy.dispatch_mw @ cases.unit_factors
        self._sent[REPLACEMENT] -= (
            csr_array(cases.lost_units[cases.row_case] * policy.lost_from_mw) @ cases.unit_factors
        )

    def greatest(self, gauges: Gauges) -> tuple[Floats, Floats, Floats]:
        up, down, steady_mw = gauges.read_by_row(self._sent)
        return gauges.constant_mw + steady_mw + gauges.worst(self._kink_mw, -up, -down).value, -up, -down

    def suspects(self, tolerance_mw: float) -> Ints:
        """Case, branch and sign of each flow that a bound cannot clear."""
        period, cases = self._period, self._period.cases
        count = len(period.outage_limit_mw)
        branch, sign = np.tile(np.arange(count), 2), np.repeat([1, -1], count)
        intact = Gauges(period, np.zeros_like(branch), branch, sign)
        intact_mw = self.greatest(intact)[0]
        found = [np.array([intact.case, branch, sign])[:, intact_mw > intact.limit_mw + tolerance_mw]]
        if period.intact_only or not count:
            return found[0]

        forward_mw, backward_mw = intact_mw.reshape(2, 1, count)
        as_intact = (forward_mw - backward_mw) / 2, (forward_mw + backward_mw) / 2
        for plain in (True, False):
            group = 1 + np.flatnonzero(cases.keeps_injections[1:] == plain)
            for chunk in np.array_split(group, 1 + len(group) * count // _CHUNK):
                middle_mw, radius_mw = self._rerouted(chunk, *(as_intact if plain else self._bounds(chunk)))
                room_mw = period.outage_limit_mw + tolerance_mw - radius_mw
                row, branch = np.nonzero(np.abs(middle_mw) > room_mw)
                for way in (1, -1):
                    may = way * middle_mw[row, branch] > room_mw[row, branch]
                    found.append(np.array([chunk[row[may]], branch[may], np.full(may.sum(), way)]))
        return np.hstack(found)

    def _bounds(self, chunk: Ints) -> tuple[Floats, Floats]:
        """Middle and radius of the flows that some cases' injections would give on the intact grid."""
        period, region = self._period, self._period.region
        factors, rows = period.cases.transfer_factors, period.cases.vector_row[chunk]
        centre, half = (region.high + region.low) / 2, (region.high - region.low) / 2
        present = np.column_stack([~period.cases.lost_farms[chunk], np.ones(len(chunk))])
        middle_mw = period.change_mw[chunk] @ factors + (present * centre) @ period.gain
        middle_mw += self._sent[REPLACEMENT, rows] + period.forecast_flow_mw
        radius_mw = (present * half) @ np.abs(period.gain)
        if half[-1]:
            lost_load = period.lost_share[chunk] @ factors
            middle_mw -= centre[-1] * lost_load
            radius_mw += half[-1] * np.abs(lost_load)
        past_mw = (
            np.array([period.least_surplus_mw[chunk], period.most_surplus_mw[chunk]]) - self._kink_mw[rows]
        )
        for kind, (least_mw, most_mw) in ((UP, np.minimum(past_mw, 0)), (DOWN, np.maximum(past_mw, 0))):
            sent = self._sent[kind, rows if rows.any() else slice(1)]
            middle_mw -= sent * ((most_mw + least_mw) / 2)[:, None]
            radius_mw += np.abs(sent) * ((most_mw - least_mw) / 2)[:, None]
        return middle_mw, radius_mw

    def _rerouted(self, chunk: Ints, middle_mw: Floats, radius_mw: Floats) -> tuple[Floats, Floats]:
        cases = self._period.cases
        shape = (len(chunk), middle_mw.shape[1])
        before = middle_mw, radius_mw = np.broadcast_to(middle_mw, shape), np.broadcast_to(radius_mw, shape)
        for legs in cases.legs[chunk].T:
            if legs.any():
                factors, opened = cases.outage_factors[legs], (np.arange(len(chunk)), cases.leg_branch[legs])
                middle_mw = middle_mw + factors * before[0][opened][:, None]
                radius_mw = radius_mw + np.abs(factors) * before[1][opened][:, None]
        return middle_mw, radius_mw
