"""By how much limits are let break, when no plan keeps them all."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Bools, Ints


@dataclass(frozen=True)
class Leeway:
    """The sum of MW by which limits may break."""

    intact_mw: float = 0.0
    outages_mw: float = 0.0


class Excess:
    """Gives each limit that may break a variable, and keeps the two sums."""

    def __init__(self, leeway: Leeway) -> None:
        self.leeway = leeway
        self._variables: list[tuple[cp.Variable, Bools]] = []

    @property
    def allowed(self) -> bool:
        return bool(self.leeway.intact_mw or self.leeway.outages_mw)

    def of(self, intact: Bools, limit: Ints | None = None) -> cp.Expression | float:
        """For each row. Rows that hold the same `limit` at different winds share a variable."""
        rows = np.flatnonzero(np.where(intact, self.leeway.intact_mw, self.leeway.outages_mw))
        if not rows.size:
            return 0.0
        keys = rows if limit is None else limit[rows]
        _, first, column = np.unique(keys, return_index=True, return_inverse=True)
        variable = cp.Variable(len(first), name="excess")
        self._variables.append((variable, intact[rows[first]]))
        return csr_array((np.ones(len(rows)), (rows, column)), shape=(len(intact), len(first))) @ variable

    def total(self, of_intact: bool) -> cp.Expression:
        terms = [1.0 * (intact == of_intact) @ variable for variable, intact in self._variables]
        return cp.sum(terms) if terms else cp.Constant(0.0)

    def total_mw(self, of_intact: bool) -> float:
        return float(np.asarray(self.total(of_intact).value))

    def constraints(self) -> list[cp.Constraint]:
        found = [variable >= 0 for variable, _ in self._variables]
        if 0 < self.leeway.intact_mw < np.inf:
            found.append(self.total(of_intact=True) <= self.leeway.intact_mw)
        return found
