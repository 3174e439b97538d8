"""One period's problem, as named constraints. The numbers in the names are those of docs/model.md."""

import cvxpy as cp
import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Floats, Ints
from engine.optimise.excess import Excess
from engine.optimise.flow_rows import flow_rows
from engine.optimise.period import Period
from engine.optimise.policy import DOWN, UP, Policy, pro_rata_vectors, without_noise
from engine.optimise.shares import Shares
from engine.optimise.watchlist import Watchlist
from engine.study.elements import INTACT

# A pinned dispatch was optimal only to the solver's tolerance, so it needs this much play to be feasible.
_PIN_PLAY_MW = 2e-4


class Formulation:
    def __init__(self, period: Period, watchlist: Watchlist, excess: Excess) -> None:
        self.period, self._excess = period, excess
        self._count = count = len(period.conditions.unit_on)
        self.dispatch = cp.Variable(count, name="dispatch")
        self.reserve = cp.Variable(2 * count, name="reserve")  # up, then down
        self.constraints: dict[str, cp.Constraint] = {}
        self.capped = np.flatnonzero((period.reserve_cap_mw > 0) & (period.reserve_cap_mw < np.inf))

        step, cases = period.step, period.cases
        self._kink_mw = period.kink_mw(np.zeros(count) if step.anchor_mw is None else step.anchor_mw)
        self.flows = flow_rows(period, watchlist.cuts, self._kink_mw)
        # Each case that loses a unit has vectors that are held, or chosen, or else shared pro rata.
        own = np.unique(cases.vector_row[self.flows.case])
        own = own[(own > 0) & period.able[own].any(axis=1)]
        self._held, chosen = (own[:0], own) if step.held_vectors is None else (own, own[:0])
        self._shares = Shares(period, np.r_[0, chosen], self._kink_mw)
        common = _common_cases(period, (INTACT, *watchlist.short_cases) if excess.allowed else ())
        pro_rata = np.setdiff1d(cases.row_case[1 : 1 if period.intact_only else None], cases.row_case[own])

        self._units_meet_demand()
        self._units_stay_within_limits()
        self.constraints |= self._shares.constraints(self.dispatch)
        if period.able[0].any():
            self._moves_stay_within_reserve(np.r_[common, cases.row_case[chosen]])
        else:
            pro_rata = np.r_[common, pro_rata]
        self._held_moves_stay_within_reserve(self._held)
        self._survivors_cover_the_loss(pro_rata)
        self._flows_stay_within_limits()
        self.cost_per_hour = self._cost_per_hour()
        self.size = len(self.flows) + len(common)
        dense_rows, movers = len(self.flows) + 6 * len(chosen), int(period.able[0].sum())
        self.work = dense_rows * movers * min(dense_rows, movers)  # in step with the time of a solve

    def _units_meet_demand(self) -> None:
        self.constraints["1. balance"] = np.ones(self._count) @ self.dispatch == self.period.supply_mw

    def _units_stay_within_limits(self) -> None:
        conditions, step, count = self.period.conditions, self.period.step, self._count
        limit_mw = np.r_[conditions.max_mw, -conditions.min_mw]
        flexible = conditions.max_mw > conditions.min_mw
        rows = np.flatnonzero(np.tile(flexible, 2) & np.isfinite(limit_mw))
        output = _pick(rows % count, count, np.where(rows < count, 1, -1)) @ self.dispatch
        self._at_most("2. output and reserve", output + self._reserve_at(rows), limit_mw[rows])
        self._equal("2. fixed output", self.dispatch, np.flatnonzero(~flexible), conditions.max_mw)

        cap_mw = self.period.reserve_cap_mw.ravel()
        offered = np.flatnonzero(cap_mw > 0)
        self._at_most("2. reserve is not negative", self._reserve_at(offered, -1), np.zeros(len(offered)))
        self._at_most("2. reserve caps", self._reserve_at(self.capped), cap_mw[self.capped])
        self._equal("2. no reserve", self.reserve, np.flatnonzero(cap_mw == 0), np.zeros(2 * count))
        if step.pinned and step.anchor_mw is not None:
            self._at_most("pinned from above", self.dispatch, step.anchor_mw + _PIN_PLAY_MW)
            self._at_most("pinned from below", -self.dispatch, _PIN_PLAY_MW - step.anchor_mw)

    def _moves_stay_within_reserve(self, cases: Ints) -> None:
        period, rows = self.period, self.period.cases.vector_row[cases]
        least_mw = period.least_surplus_mw[cases] - self._kink_mw[rows]
        most_mw = period.most_surplus_mw[cases] - self._kink_mw[rows]
        points = [(least_mw, 1), (most_mw, -1)]
        if period.study.security.allow_negative_shares:  # moves no longer fall as the surplus grows
            kink = np.clip(0, least_mw, most_mw)
            points += [(least_mw, -1), (most_mw, 1), (kink, 1), (kink, -1)]
        past_mw = np.concatenate([each for each, _ in points])
        way = np.repeat([each for _, each in points], len(cases))
        cases, rows = np.tile(cases, len(points)), np.tile(rows, len(points))
        entry, unit = np.nonzero(period.able[rows] & self._shares.can_move(rows, past_mw, way)[:, None])
        moves = self._shares.moves(rows[entry], past_mw[entry], unit, way[entry])
        self._within_reserve("3. moves", moves, cases[entry], unit, way[entry], np.zeros(len(entry)))

    def _held_moves_stay_within_reserve(self, rows: Ints) -> None:
        """`R` is `d_up · (L − m)` at the least surplus, and `d_down · (L − m)` at the greatest."""
        period, vectors = self.period, self.period.step.held_vectors
        if vectors is None:
            return
        kind, entry, unit = np.nonzero(vectors[: DOWN + 1, rows])
        rows, side = rows[entry], np.where(kind == UP, 1, -1)
        share, cases = vectors[kind, rows, unit], period.cases.row_case[rows]
        scale = np.abs(share) * side
        moves = (
            csr_array(period.cases.lost_units[cases] * scale[:, None]) @ self.dispatch if rows.size else 0.0
        )
        room_mw = scale * period.row_span_mw[kind, rows]
        self._within_reserve("3. held moves", moves, cases, unit, side * np.where(share > 0, 1, -1), room_mw)

    def _within_reserve(
        self, name: str, moves: cp.Expression | float, cases: Ints, units: Ints, way: Ints, room_mw: Floats
    ) -> None:
        column = units + self._count * (way < 0)
        excess = self._excess.of(cases == 0, cases * 2 * self._count + column)
        self._at_most(name, self._reserve_at(column, -1) + moves, room_mw, excess)

    def _survivors_cover_the_loss(self, cases: Ints) -> None:
        """Enough for a case that has no cut: it can be shared pro rata to reserve."""
        period, count, assumed_mw = self.period, self._count, self.period.step.assumed_mw
        lost = period.cases.lost_units[cases]
        least_mw = period.conditions.min_mw if assumed_mw is None else assumed_mw
        down = cases[period.most_surplus_mw[cases] > np.where(lost, least_mw, 0).sum(axis=1)]
        room_mw = np.r_[period.least_surplus_mw[cases], -period.most_surplus_mw[down]]
        if not room_mw.size:
            return
        cases, is_down = np.r_[cases, down], np.repeat([0, 1], [len(cases), len(down)])
        entry, unit = np.nonzero(period.cases.lost_units[cases])
        # Summing each case's survivors would make the rows dense.
        total = cp.Variable(2, name="total_reserve")
        self.constraints["total reserve"] = np.kron(np.eye(2), np.ones(count)) @ self.reserve == total
        lost_reserve = csr_array(
            (np.ones(len(entry)), (entry, unit + count * is_down[entry])), shape=(len(cases), 2 * count)
        )
        lost_output = csr_array((1.0 - 2 * is_down[entry], (entry, unit)), shape=(len(cases), count))
        short = lost_reserve @ self.reserve + _pick(is_down, 2, -1) @ total
        if assumed_mw is None:
            short = short + lost_output @ self.dispatch
        else:
            room_mw = room_mw - lost_output @ assumed_mw
        self._at_most("3. cover", short, room_mw, self._excess.of(cases == 0))

    def _flows_stay_within_limits(self) -> None:
        flows = self.flows
        self._flow_excess = self._excess.of(
            flows.case == 0, flows.branch * len(self.period.cases) + flows.case
        )
        if len(flows):
            rows = self.period.cases.vector_row[flows.case]
            on_moves = flows.on_moves * self.period.able[rows]
            moved = self._shares.weighted_moves(rows, flows.past_kink_mw, on_moves)
            sent = csr_array(flows.on_dispatch) @ self.dispatch
            self._at_most("3. flows", sent + moved, flows.room_mw, self._flow_excess)

    def _cost_per_hour(self) -> cp.Expression:
        """Without the constant terms."""
        study, on = self.period.study, self.period.conditions.unit_on
        costs, offers = study.network.units.costs, study.offers
        prices = np.where(self.period.reserve_cap_mw > 0, [offers.up_price, offers.down_price], 0).ravel()
        cost = np.where(on, costs.c1, 0) @ self.dispatch + prices @ self.reserve
        curved = np.flatnonzero(on & (costs.c2 > 0))
        if curved.size:
            # Squaring the output as a fraction of this keeps ECOS's cones round.
            size_mw = np.clip(np.abs(self.period.conditions.max_mw[curved]), 1, 1000)
            relative = _pick(curved, self._count, 1 / size_mw) @ self.dispatch
            cost = cost + (costs.c2[curved] * size_mw**2) @ cp.square(relative)
        stepped = np.flatnonzero(on & costs.has_curve)
        if stepped.size:
            slopes, intercepts = zip(*(costs.segments(int(unit)) for unit in stepped), strict=True)
            owner = np.repeat(np.arange(len(stepped)), [len(each) for each in slopes])
            # In MW at the unit's steepest price, like every other variable.
            steepest = np.array([max(np.abs(each).max(), 1e-3) for each in slopes])
            height = cp.Variable(len(stepped), name="cost_curve")
            line = (
                _pick(stepped[owner], self._count, np.concatenate(slopes) / steepest[owner]) @ self.dispatch
            )
            under = line + _pick(owner, len(stepped), -1) @ height
            self._at_most("cost curves", under, -np.concatenate(intercepts) / steepest[owner])
            cost = cost + steepest @ height
        return cost

    def policy(self) -> Policy:
        period, conditions, step = self.period, self.period.conditions, self.period.step
        dispatch_mw = np.clip(np.asarray(self.dispatch.value), conditions.min_mw, conditions.max_mw)
        reserve_mw = without_noise(
            np.clip(np.asarray(self.reserve.value).reshape(2, -1), 0, period.reserve_cap_mw)
        )
        lost_from_mw = dispatch_mw if step.assumed_mw is None or step.pinned else step.assumed_mw
        vectors = pro_rata_vectors(period, reserve_mw, lost_from_mw)
        self._shares.write_into(vectors)
        if step.held_vectors is not None:
            vectors[:, self._held] = step.held_vectors[:, self._held]
        return Policy(dispatch_mw, reserve_mw, vectors, lost_from_mw)

    def flow_room(self) -> Floats:
        """What each watched flow has to spare, as a fraction of its limit."""
        if not len(self.flows):
            return np.zeros(0)
        return np.asarray(-self.constraints["3. flows"].expr.value / self.flows.limit_mw)

    def flow_excess_mw(self) -> Floats:
        excess = self._flow_excess
        return np.zeros(len(self.flows)) if isinstance(excess, float) else np.asarray(excess.value)

    def _reserve_at(self, columns: Ints, sign: int = 1) -> cp.Expression | float:
        return _pick(columns, 2 * self._count, sign) @ self.reserve if columns.size else 0.0

    def _at_most(
        self, name: str, left: cp.Expression | float, right: Floats, excess: cp.Expression | float = 0.0
    ) -> None:
        if right.size:
            left = left if isinstance(excess, float) else left - excess
            self.constraints[name] = (cp.Constant(left) if isinstance(left, float) else left) <= right

    def _equal(self, name: str, variable: cp.Variable, entries: Ints, values: Floats) -> None:
        if entries.size:
            self.constraints[name] = _pick(entries, variable.size) @ variable == values[entries]


def _common_cases(period: Period, short_cases: tuple[str, ...]) -> Ints:
    """Of the cases that share the common vectors, those whose moves are written into the problem."""
    cases = period.cases
    short = [cases.index_of[name] for name in short_cases if name in cases.index_of]
    common = np.unique([*period.widest_common, *short])
    return np.asarray(common[common == 0 if period.intact_only else cases.vector_row[common] == 0])


def _pick(columns: Ints, width: int, scale: Floats | Ints | float = 1.0) -> csr_array:
    """The matrix that takes some entries of a vector, and scales them."""
    values = np.broadcast_to(scale, columns.shape).astype(float)
    return csr_array((values, columns, np.arange(len(columns) + 1)), shape=(len(columns), width))
