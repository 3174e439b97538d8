"""A planned and verified day."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Bools, Floats, Times
from engine.schedule.results import Answer, PeriodPlan, Verdict, Violation, WindCap
from engine.study.study import Study
from engine.version import VERSION
from engine.wind.band import BandEstimate

if TYPE_CHECKING:
    from engine.schedule.lookup import Desk


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    study: Study  # with the method and solver that were asked for
    estimate: BandEstimate  # its band already has the farms' caps
    plans: tuple[PeriodPlan, ...]
    verdict: Verdict
    planned_at: np.datetime64
    wind_caps: tuple[WindCap, ...] = ()
    warnings: tuple[str, ...] = ()  # the study's, the band's and the planner's
    program_version: str = VERSION

    def __repr__(self) -> str:
        return f"<Schedule {self.study.name!r}: {self.secure.sum()} of {len(self.plans)} periods secure>"

    @property
    def time(self) -> Times:
        return self.study.forecast.time

    @cached_property
    def cost(self) -> Floats:
        return np.array([plan.cost for plan in self.plans])

    @cached_property
    def dispatch_mw(self) -> Floats:
        return np.array([plan.dispatch_mw for plan in self.plans])

    @cached_property
    def reserve_up_mw(self) -> Floats:
        return np.array([plan.reserve_up_mw for plan in self.plans])

    @cached_property
    def reserve_down_mw(self) -> Floats:
        return np.array([plan.reserve_down_mw for plan in self.plans])

    @property
    def wind_low_mw(self) -> Floats:
        return self.estimate.band.wind_low_mw

    @property
    def wind_high_mw(self) -> Floats:
        return self.estimate.band.wind_high_mw

    @property
    def secure(self) -> Bools:
        return self.verdict.secure

    @property
    def violations(self) -> tuple[Violation, ...]:
        return self.verdict.violations

    def lookup(
        self,
        period: int,
        wind_deviation_mw: Sequence[float] | Floats | None = None,
        outage: str | None = None,
        load_deviation_mw: float = 0.0,
    ) -> Answer:
        """How far each unit must move. Deviations are actual less forecast, one for each farm."""
        return self._desk.answer(period, wind_deviation_mw, outage, load_deviation_mw)

    def save(self, path: str | PathLike[str]) -> None:
        """Write an HDF5 file. If that fails, a file already at `path` stays whole."""
        from engine.formats.schedule_file import save_schedule

        save_schedule(self, path)

    @cached_property
    def _desk(self) -> "Desk":
        from engine.schedule.lookup import Desk

        return Desk(self.study, self.estimate.band, self.plans, self.verdict)

    def __getstate__(self) -> dict[str, object]:
        # The desk holds a factorisation, which cannot be sent to another process.
        return {name: value for name, value in vars(self).items() if name != "_desk"}
