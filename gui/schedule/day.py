"""The day that the Schedule page draws: a finished schedule, or one that is still filling in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from engine.arrays import Bools, Floats
from engine.schedule.explain import period_state
from engine.schedule.results import PeriodPlan
from engine.schedule.schedule import Schedule
from engine.study.study import Study
from engine.wind.band import Band, BandEstimate
from gui.labels import label
from gui.theme import Tone
from gui.widgets.search import matching
from gui.widgets.state import STATE_TONES
from gui.wording import period_starts

WAITING, UNVERIFIED = "waiting", "not verified yet"


@dataclass(frozen=True, eq=False)
class Day:
    """Arrays have NaN for the periods that are not planned yet."""

    study: Study
    band: Band | None = None
    plans: Mapping[int, PeriodPlan] = field(default_factory=dict)
    schedule: Schedule | None = None  # once the verifier has been through it

    @classmethod
    def of(cls, schedule: Schedule) -> "Day":
        return cls(schedule.study, schedule.estimate.band, dict(enumerate(schedule.plans)), schedule)

    def with_piece(self, piece: object) -> "Day":
        if isinstance(piece, BandEstimate):
            return replace(self, band=piece.band)
        if isinstance(piece, PeriodPlan):
            return replace(self, plans={**self.plans, piece.period: piece})
        return self

    def __len__(self) -> int:
        return len(self.study.forecast)

    def label(self, element: str) -> str:
        return label(self.study, element)

    def units_matching(self, text: str) -> Bools:
        rows = range(len(self.study.network.units))
        return np.isin(rows, matching(text, [[self.label(f"unit:{row + 1}")] for row in rows]))

    @cached_property
    def starts(self) -> list[str]:
        return period_starts(self.study)

    @cached_property
    def states(self) -> list[str]:
        if self.schedule is None:
            return [UNVERIFIED if period in self.plans else WAITING for period in range(len(self))]
        return [period_state(self.schedule, period) for period in range(len(self))]

    @cached_property
    def tones(self) -> list[Tone]:
        return [STATE_TONES.get(state, "muted") for state in self.states]

    @cached_property
    def troubled(self) -> list[int]:
        return [] if self.schedule is None else np.flatnonzero(~self.schedule.secure).tolist()

    @cached_property
    def wind_mw(self) -> Floats:
        """All farms together. A farm's cap is in the top of its band."""
        cap_mw = np.inf if self.band is None else self.band.wind_high_mw
        return np.asarray(np.minimum(self.study.forecast.wind_mw, cap_mw).sum(axis=1))

    @cached_property
    def wind_band_mw(self) -> tuple[Floats, Floats]:
        if self.band is None:
            return np.full(len(self), np.nan), np.full(len(self), np.nan)
        low, high = self.band.wind_low_mw.sum(axis=1), self.band.wind_high_mw.sum(axis=1)
        if self.study.risk.load_error:  # the total's bounds then hold the load's error too
            return low, high
        return np.maximum(low, self.band.total_low_mw), np.minimum(high, self.band.total_high_mw)

    def by_unit(self, name: str) -> Floats:
        """An array field of the plans, periods × generator rows."""
        values = np.full((len(self), len(self.study.network.units)), np.nan)
        for period, plan in self.plans.items():
            values[period] = getattr(plan, name)
        return values

    def by_period(self, name: str) -> Floats:
        """A cost of the plans."""
        return np.array([getattr(self.plans.get(period), name, np.nan) for period in range(len(self))])
