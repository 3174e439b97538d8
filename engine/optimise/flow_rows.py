"""The watched flow limits as rows that are linear in the dispatch and the vectors."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.optimise.gauges import Gauges
from engine.optimise.period import Period
from engine.optimise.policy import REPLACEMENT
from engine.optimise.watchlist import Cut

_NEGLIGIBLE_FACTOR = 1e-10


@dataclass(frozen=True, eq=False)
class FlowRows:
    """Each row says `on_dispatch · P + on_moves · R ≤ room_mw`, with `R` taken at `past_kink_mw`."""

    cuts: tuple[Cut, ...]
    case: Ints
    branch: Ints
    limit_mw: Floats
    on_dispatch: Floats
    on_moves: Floats
    past_kink_mw: Floats
    room_mw: Floats

    def __len__(self) -> int:
        return len(self.cuts)


def flow_rows(period: Period, watched: tuple[Cut, ...], kink_mw: Floats) -> FlowRows:
    cuts, step = _that_apply(period, watched), period.step
    if step.held_vectors is not None:
        cuts = cuts * 2  # one for each side of the kink
    case = np.array([period.cases.index_of[cut.case] for cut in cuts], dtype=np.intp)
    branch, sign, below, above = np.array([cut[1:] for cut in cuts]).reshape(-1, 4).T
    gauges = Gauges(period, case, branch.astype(np.intp), sign.astype(np.intp))
    factors = gauges.read(period.cases.unit_factors).T * period.conditions.unit_on
    factors[np.abs(factors) < _NEGLIGIBLE_FACTOR] = 0
    lost = period.cases.lost_units[case]

    held = (gauges.vector_row > 0) & (step.held_vectors is not None)
    slope = np.zeros(len(cuts))
    if step.held_vectors is not None:
        slope = held * _held_slopes(gauges, factors, step.held_vectors, kink_mw)
        below, above = np.where(held, slope, below), np.where(held, slope, above)
    point = gauges.worst(kink_mw, below, above).point
    surplus_mw = gauges.surplus_mw(point)
    room_mw = gauges.limit_mw - gauges.constant_mw - np.vecdot(gauges.gain, point) - slope * surplus_mw
    if step.assumed_mw is None:
        on_dispatch = np.where(lost, -slope[:, None], factors)
    else:
        on_dispatch, room_mw = factors, room_mw + (factors * lost) @ step.assumed_mw

    past_kink_mw = (surplus_mw - kink_mw[gauges.vector_row]) * ~held
    identity = np.column_stack([case, branch, sign, np.round([slope, past_kink_mw, room_mw], 7).T]) + 0.0
    keep = np.sort(np.unique(identity, axis=0, return_index=True)[1])
    return FlowRows(
        cuts=tuple(cuts[row] for row in keep),
        case=case[keep],
        branch=gauges.branch[keep],
        limit_mw=gauges.limit_mw[keep],
        on_dispatch=on_dispatch[keep],
        on_moves=factors[keep] * ~held[keep, None],
        past_kink_mw=past_kink_mw[keep],
        room_mw=room_mw[keep],
    )


def _that_apply(period: Period, cuts: tuple[Cut, ...]) -> list[Cut]:
    """A cut may come from a period with other cases or limits."""
    limits_mw = (period.conditions.normal_limit_mw, period.outage_limit_mw)

    def applies(cut: Cut) -> bool:
        case = period.cases.index_of.get(cut.case)
        if case is None or (case and period.intact_only):
            return False
        lost = period.cases.lost_branches
        return bool(
            period.conditions.branch_on[cut.branch]
            and limits_mw[case > 0][cut.branch] < np.inf
            and cut.branch not in lost.indices[lost.indptr[case] : lost.indptr[case + 1]]
        )

    return list(filter(applies, cuts))


def _held_slopes(gauges: Gauges, factors: Floats, vectors: Floats, kink_mw: Floats) -> Floats:
    """With the vectors fixed, the kink moves with the dispatch, and each row takes a line for the bend.

    A convex bend is the greater of its two sides. A concave one lies under its tangent at the anchor,
    which is safe for any dispatch and exact for the anchor's.
    """
    below, above = -np.vecdot(vectors[:REPLACEMENT, gauges.vector_row], factors)
    first_side: Bools = np.arange(len(gauges)) < len(gauges) // 2
    return np.where(
        below > above, gauges.worst(kink_mw, below, above).slope, np.where(first_side, below, above)
    )
