"""Neighbouring periods as one problem, joined by their ramps."""

from collections import defaultdict
from collections.abc import Sequence

import cvxpy as cp
import numpy as np

from engine.arrays import Floats, Ints
from engine.optimise import solvers
from engine.optimise.excess import Excess, Leeway
from engine.optimise.formulation import Formulation
from engine.optimise.period import Period
from engine.optimise.watchlist import Cut, Watchlist
from engine.schedule.results import BindingLimit
from engine.study.ramps import ramp_room

_LEAST_PRICE = 0.005  # per MW and hour; less would show as 0.00
_NEARLY_FULL = 0.03  # of its limit: a flow with less room than this may bind in the next period
_ROOM_TO_SPARE = 0.08


class Block:
    def __init__(self, periods: Sequence[Period], watchlists: Sequence[Watchlist], leeway: Leeway) -> None:
        self.excess = Excess(leeway)
        self.parts = [
            Formulation(period, watchlist, self.excess)
            for period, watchlist in zip(periods, watchlists, strict=True)
        ]
        self._ramp_units = [self._ramps_hold(position) for position in range(len(periods))]
        self.size = sum(part.size for part in self.parts)
        self.work = sum(part.work for part in self.parts)
        self._study = periods[0].study
        self._price = _typical_price(periods[0])
        self._constraints = [each for part in self.parts for each in part.constraints.values()]
        self._constraints += self.excess.constraints()
        self._violation = self.excess.total(of_intact=leeway.intact_mw == np.inf)

    def minimise_cost(self, penalty: float) -> str:
        objective = cp.sum([part.cost_per_hour for part in self.parts]) / self._price
        return self._solve(objective + penalty * self._violation if penalty else objective)

    def minimise_violation(self) -> float:
        self._solve(self._violation)
        return self.violation_mw

    @property
    def violation_mw(self) -> float:
        return float(np.asarray(self._violation.value))

    def excused_mw(self, position: int) -> dict[tuple[int, int], float] | None:
        part = self.parts[position]
        pairs = zip(part.flows.case.tolist(), part.flows.branch.tolist(), strict=True)
        return dict(zip(pairs, part.flow_excess_mw().tolist(), strict=True)) if self.excess.allowed else None

    def tight_cuts(self, position: int) -> Watchlist:
        part = self.parts[position]
        tight = np.flatnonzero(part.flow_room() < _NEARLY_FULL)
        return Watchlist(tuple(dict.fromkeys(part.flows.cuts[row] for row in tight)))

    def idle_cuts(self, position: int) -> set[Cut]:
        """Those with room to spare, but for the tightest of each case that has vectors of its own."""
        part = self.parts[position]
        room = part.flow_room()
        tightest_first = np.argsort(room, kind="stable")
        rows = part.period.cases.vector_row[part.flows.case[tightest_first]]
        own, first = np.unique(rows, return_index=True)
        needed = np.r_[np.flatnonzero(room < _ROOM_TO_SPARE), tightest_first[first[own > 0]]]
        return set(part.flows.cuts) - {part.flows.cuts[row] for row in needed}

    def binding(self, position: int) -> tuple[BindingLimit, ...]:
        """From the duals. A limit that is held at several winds has the sum of their prices."""
        part = self.parts[position]
        names, count = part.period.cases.names, part.dispatch.size
        limits = {
            "3. flows": [
                (names[case] if case else None, f"branch:{branch + 1}", "flow")
                for case, branch in zip(part.flows.case, part.flows.branch, strict=True)
            ],
            "2. reserve caps": [
                (None, f"unit:{column % count + 1}", "max_up_mw" if column < count else "max_down_mw")
                for column in part.capped
            ],
            "4. ramps": [(None, f"unit:{unit + 1}", "ramp") for unit in self._ramp_units[position]],
        }
        prices: defaultdict[tuple[str | None, str, str], float] = defaultdict(float)
        for name, keys in limits.items():
            duals = np.ravel(part.constraints[name].dual_value) if keys else ()
            for key, dual in zip(keys, duals, strict=True):
                prices[key] += float(dual) * self._price
        found = [BindingLimit(*key, price) for key, price in prices.items() if price > _LEAST_PRICE]
        return tuple(sorted(found, key=lambda limit: -limit.price))

    def _ramps_hold(self, position: int) -> Ints:
        """The unit of each row. A block that starts later than the day is checked against its neighbour."""
        part, study = self.parts[position], self.parts[position].period.study
        before: cp.Expression | Floats
        if position:
            before, conditions = self.parts[position - 1].dispatch, self.parts[position - 1].period.conditions
        elif part.period.index == 0:
            before, conditions = np.nan_to_num(study.offers.initial_mw), None
        else:
            return np.zeros(0, dtype=np.intp)
        room = ramp_room(study, conditions, part.period.conditions)
        room_mw = np.r_[room.rise_mw, room.fall_mw]
        rows = np.flatnonzero(room_mw < np.inf)
        if rows.size:
            change = part.dispatch - before
            excess = self.excess.of(np.ones(len(rows), dtype=bool))
            part.constraints["4. ramps"] = cp.hstack([change, -change])[rows] - excess <= room_mw[rows]
        return rows % part.dispatch.size

    def _solve(self, objective: cp.Expression) -> str:
        problem = cp.Problem(cp.Minimize(objective), self._constraints)
        return solvers.solve(problem, self._study.solver, may_be_infeasible=not self.excess.leeway.intact_mw)


def _typical_price(period: Period) -> float:
    """Dividing by it keeps the duals near 1 in any currency."""
    conditions, costs = period.conditions, period.study.network.units.costs
    middle_mw = np.clip(conditions.max_mw / 2, 0, 1000)
    marginal = np.abs(costs.per_hour(middle_mw + 1) - costs.per_hour(middle_mw))
    prices = np.r_[marginal[conditions.unit_on], period.study.offers.up_price[conditions.carries_reserve]]
    return float(np.mean(prices[prices > 0])) if (prices > 0).any() else 1.0
