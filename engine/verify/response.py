"""What is injected where in one case, as the wind moves and the units follow the rule."""

import numpy as np

from engine.arrays import Bools, Floats
from engine.schedule import rule
from engine.schedule.results import TOLERANCE_MW, Violation
from engine.study.elements import Element
from engine.verify.batch import Batch


class Response:
    """The surplus is past the kink by `weight · point − kink_mw`."""

    def __init__(self, batch: Batch, outage: Element | None, live: Bools) -> None:
        study, grid = batch.study, batch.grid
        units, farms, loads = live[study.network.units.bus], live[study.farm_bus], live.copy()
        if outage and outage.kind != "branch":
            {"unit": units, "wind": farms, "load": loads}[outage.kind][outage.index] = False
        share, fixed_mw = grid.load_share * loads, grid.fixed_demand_mw * live
        lost_load_mw = (grid.load_share - share).sum() * batch.load_mw
        surplus_mw = lost_load_mw + (grid.fixed_demand_mw - fixed_mw).sum() - batch.wind_mw @ ~farms
        lost_output_mw = batch.dispatch_mw @ ~units

        self._batch, self._name = batch, outage.name if outage else None
        self._vectors = batch.vectors(self._name or "")
        self._reserve_mw = batch.reserve_mw * units
        self._deficit_mw = lost_output_mw - surplus_mw
        self.kink_mw = rule.kink_mw(study.method, lost_output_mw) - surplus_mw
        self.weight = np.broadcast_to(np.append(farms, share.sum()), batch.region.low.shape)
        self._ends = batch.region.best(-self.weight), batch.region.best(self.weight)
        self.past_kink_mw = np.vecdot(self.weight, np.array(self._ends)) - self.kink_mw

        up, down, replacement_mw = self._vectors * units
        by_unit = np.vstack([batch.dispatch_mw * units + replacement_mw, up, down])
        # Columns: each period's injections, its up vector, its down vector; then 1 MW of each deviation.
        injections = np.column_stack([batch.unit_buses @ by_unit.T, batch.farm_buses * farms, share])
        injections[:, : len(batch.plans)] += (
            batch.farm_buses @ (batch.wind_mw * farms).T - np.outer(share, batch.load_mw) - fixed_mw[:, None]
        )
        # The columns' sums cancel in a plan that balances. In any other, the load takes up the rest.
        slack = share if share.sum() > 1e-9 else 1.0 * live
        self.injections = injections - np.outer(slack / slack.sum(), injections.sum(axis=0))

    def missing_reserve(self) -> list[Violation]:
        """Moves beyond a unit's reserve, and any part of the deficit that the moves leave."""
        least_mw, most_mw = self.past_kink_mw
        past_mw = np.array([least_mw, np.clip(0, least_mw, most_mw), most_mw])
        up, down, replacement_mw = self._vectors
        moves_mw = rule.moves_mw(up, down, replacement_mw, past_mw)
        unmet_mw = self._deficit_mw - (past_mw + self.kink_mw) - moves_mw.sum(axis=-1)
        found = []
        for element, way, held_mw in zip(
            ("reserve_up", "reserve_down"), (1, -1), self._reserve_mw, strict=True
        ):
            beyond_mw, left_mw = np.maximum(way * moves_mw - held_mw, 0), np.maximum(way * unmet_mw, 0)
            missing_mw = beyond_mw.max(axis=0).sum(axis=-1) + left_mw.max(axis=0)
            for position in np.flatnonzero(missing_mw > TOLERANCE_MW).tolist():
                worst = np.argmax(beyond_mw[:, position].sum(axis=-1) + left_mw[:, position])
                worst_mw = past_mw[worst, position]
                along = (worst_mw - least_mw[position]) / max(most_mw[position] - least_mw[position], 1e-12)
                point = (1 - along) * self._ends[0][position] + along * self._ends[1][position]
                found.append(
                    violation(self._batch, position, self._name, element, missing_mw[position], point)
                )
        return found


def violation(
    batch: Batch,
    position: int,
    outage: str | None,
    element: str,
    excess_mw: float,
    point: Floats,
    limit_mw: float | None = None,
) -> Violation:
    *wind_mw, load_mw = (point + 0.0).tolist()
    period = int(batch.periods[position])
    return Violation(period, outage, element, float(excess_mw), limit_mw, tuple(wind_mw), 0.0 - load_mw)
