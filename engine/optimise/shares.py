"""The distribution vectors that the solver chooses."""

import cvxpy as cp
import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Bools, Floats, Ints
from engine.optimise.period import Period
from engine.optimise.policy import DOWN, NEGLIGIBLE_MW, REPLACEMENT, UP, without_noise


class Shares:
    """One variable that stacks the vectors of some rows, over the units that can move.

    A vector is held as the MW that it shares out at its widest, so that every variable is in MW.
    """

    def __init__(self, period: Period, rows: Ints, kink_mw: Floats) -> None:
        self._rows = rows
        self._slot = np.zeros(len(kink_mw), dtype=np.intp)
        self._slot[rows] = np.arange(len(rows))
        least_mw, most_mw = (period.row_span_mw - kink_mw)[:, rows]
        replaces = (rows > 0) & (period.step.method == "split")
        needed = np.array([-least_mw > NEGLIGIBLE_MW, most_mw > NEGLIGIBLE_MW, replaces])
        self._scale_mw = np.maximum([-least_mw, most_mw, np.ones(len(rows))], 1)
        self._present = needed[..., None] & period.able[rows]  # kinds × slots × units
        self._column = np.cumsum(self._present).reshape(self._present.shape) - 1
        self.size = int(self._present.sum())
        self.variable = cp.Variable(self.size, name="shares") if self.size else None

        self._lost = period.cases.lost_units[period.cases.row_case[rows]]
        self._signed = np.full(needed.shape, period.study.security.allow_negative_shares)
        self._signed[REPLACEMENT] |= (self._lost & (period.conditions.min_mw < 0)).any(axis=1)

    def constraints(self, dispatch: cp.Expression) -> dict[str, cp.Constraint]:
        if self.variable is None:
            return {}
        used = self._present.any(axis=-1)
        kinds, slots = np.nonzero(used)
        vector = np.repeat(np.arange(len(kinds)), self._present.sum(axis=-1)[used])
        totals = csr_array((np.ones(self.size), (vector, np.arange(self.size)))) @ self.variable
        replaces = kinds == REPLACEMENT
        lost_output = csr_array(1.0 * self._lost[slots] * replaces[:, None]) @ dispatch
        found = {"vectors sum to 1, and z to L": totals - lost_output == self._scale_mw[used] * ~replaces}
        unsigned = np.flatnonzero((self._present & ~self._signed[..., None])[self._present])
        if unsigned.size:
            found["shares are not negative"] = (
                self.variable if unsigned.size == self.size else self.variable[unsigned]
            ) >= 0
        return found

    def can_move(self, rows: Ints, past_kink_mw: Floats, direction: Ints) -> Bools:
        """Whether any unit can move in a direction (1 is up) at some surplus."""
        amounts, slots = self._amounts(rows, past_kink_mw), self._slot[rows]
        adverse = np.where(self._signed[:, slots], amounts != 0, amounts * direction > 0)
        return np.asarray((adverse & self._present[:, slots].any(axis=-1)).any(axis=0))

    def weighted_moves(self, rows: Ints, past_kink_mw: Floats, weights: Floats) -> cp.Expression | float:
        """`weights · R` for each entry."""
        slots = self._slot[rows]
        values = self._amounts(rows, past_kink_mw)[..., None] * weights * self._present[:, slots]
        kind, entry, unit = np.nonzero(values)
        return self._times(
            values[kind, entry, unit], entry, self._column[kind, slots[entry], unit], len(rows)
        )

    def moves(self, rows: Ints, past_kink_mw: Floats, units: Ints, signs: Ints) -> cp.Expression | float:
        """One unit's `R`, with a sign, for each entry."""
        slots = self._slot[rows]
        values = self._amounts(rows, past_kink_mw) * signs * self._present[:, slots, units]
        kind, entry = np.nonzero(values)
        return self._times(
            values[kind, entry], entry, self._column[kind, slots[entry], units[entry]], len(rows)
        )

    def write_into(self, vectors: Floats) -> None:
        if self.variable is None:
            return
        chosen_mw = np.zeros(self._present.shape)
        chosen_mw[self._present] = self.variable.value
        chosen_mw = without_noise(np.where(self._signed[..., None], chosen_mw, np.maximum(chosen_mw, 0)))
        for kind in (UP, DOWN, REPLACEMENT):
            used = self._present[kind].any(axis=-1)
            found = chosen_mw[kind, used]
            vectors[kind, self._rows[used]] = (
                found if kind == REPLACEMENT else found / found.sum(axis=1)[:, None]
            )

    def _amounts(self, rows: Ints, past_kink_mw: Floats) -> Floats:
        amounts = np.array([np.maximum(-past_kink_mw, 0), -np.maximum(past_kink_mw, 0), np.ones(len(rows))])
        return np.asarray(amounts * (np.abs(amounts) > NEGLIGIBLE_MW) / self._scale_mw[:, self._slot[rows]])

    def _times(self, values: Floats, entries: Ints, columns: Ints, count: int) -> cp.Expression | float:
        if not values.size:
            return 0.0
        return csr_array((values, (entries, columns)), shape=(count, self.size)) @ self.variable
