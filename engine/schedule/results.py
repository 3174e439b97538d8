"""The parts of a schedule, and the answer to a lookup."""

from dataclasses import dataclass
from functools import cached_property

from engine.arrays import Bools, Floats, Ints

# The verifier lets a limit be passed by this much: above the solvers' error, below any meter's.
TOLERANCE_MW = 0.005


@dataclass(frozen=True, eq=False)
class Vectors:
    """A period's distribution vectors, over the units that take part in any.

    Row 0 serves every case that loses no unit; row `i + 1` serves `outages[i]`.
    """

    outages: tuple[str, ...]
    units: Ints  # generator row (from 0) of each column
    up: Floats  # rows × columns; a row sums to 1, or to 0 where no AGC unit survives
    down: Floats
    replacement_mw: Floats  # z: who makes up the lost output under `split`; 0 under `iterative`

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {outage: row for row, outage in enumerate(self.outages, start=1)}


@dataclass(frozen=True)
class BindingLimit:
    """A limit that raises the cost."""

    outage: str | None  # None: the intact grid
    element: str  # branch:10 or unit:3
    limit: str  # flow, ramp, max_up_mw or max_down_mw
    price: float  # what one more MW would save, per hour


@dataclass(frozen=True, eq=False)
class Trace:
    """One run of Algorithm 1, with an entry for each iteration."""

    start: str  # zero or split
    part: Ints  # 1 or 2
    dispatch_mw: Floats  # iterations × generator rows
    cost: Floats
    outcome: str  # of part 1: converged, not converged, infeasible or skipped
    chosen: bool


@dataclass(frozen=True, eq=False)
class PeriodPlan:
    """What the optimiser chose for one period. It is not secure until the verifier says so."""

    period: int
    dispatch_mw: Floats  # one entry for each generator row, as are the reserves
    reserve_up_mw: Floats
    reserve_down_mw: Floats
    vectors: Vectors
    generation_cost: float  # for the length of the period
    reserve_cost: float
    # For each generator row, the outage that needs all of its reserve; "intact", or "" with no reserve.
    reserve_up_set_by: tuple[str, ...] = ()
    reserve_down_set_by: tuple[str, ...] = ()
    binding: tuple[BindingLimit, ...] = ()  # dearest first
    traces: tuple[Trace, ...] = ()
    split_cost: float | None = None  # under `iterative`, for comparison
    note: str = ""  # a caveat on how the plan was found
    failed: bool = False  # no solver gave an answer, and the plan is only a balanced dispatch

    @property
    def cost(self) -> float:
        return self.generation_cost + self.reserve_cost


@dataclass(frozen=True)
class Violation:
    period: int
    outage: str | None  # None: the intact grid, which stands for every outage
    element: str  # a branch, reserve_up, reserve_down, ramp or balance
    excess_mw: float
    limit_mw: float | None = None  # of a branch
    wind_deviation_mw: tuple[float, ...] = ()  # where in the band it is worst
    load_deviation_mw: float = 0.0
    unit: str | None = None  # for a ramp


@dataclass(frozen=True, eq=False)
class Verdict:
    """What the verifier found."""

    secure: Bools  # periods
    violations: tuple[Violation, ...]  # by period, worst first
    cases: tuple[str, ...]  # "intact", then each outage that is studied in some period
    worst_loading: Floats  # periods × cases, 1 at the limit; NaN where the case is not studied
    worst_branch: Ints  # periods × cases: the branch row (from 0) of that loading, or -1


@dataclass(frozen=True)
class WindCap:
    """A cap on every farm with which an insecure period was planned again and verified secure."""

    period: int
    fraction: float  # of each farm's capacity
    max_mw: tuple[float, ...]
    cost: float  # of the period with the cap


@dataclass(frozen=True, eq=False)
class Answer:
    """What each unit must do. Unit arrays have an entry per generator row, branch arrays per branch row."""

    period: int
    outage: str | None
    setpoint_mw: Floats
    move_mw: Floats
    shares: Floats | None
    flow_mw: Floats
    covered: bool
    shortfall_mw: float  # positive: load to shed; negative: wind to spill
    inside_band: bool
    reasons: tuple[str, ...]  # why it is not covered
    vector: str  # the name of the distribution vector that applies
    why: str  # why that one, in a sentence
    deficit_mw: float  # what the surviving units must add; negative in a surplus
    reserve_up_left_mw: Floats
    reserve_down_left_mw: Floats
    limit_mw: Floats  # inf where there is none
    loading: Floats  # |flow| / limit
    lost_units: Bools
    lost_branches: Bools
    lost_buses: Bools
