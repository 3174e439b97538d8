"""An answer in words: for the headline, the clipboard and the log."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from zoneinfo import ZoneInfo

import numpy as np

from engine import clock
from engine.arrays import Bools, Ints
from engine.formats.instruction_log import LogEntry
from engine.grid.neighbourhood import most_loaded
from engine.phrases import counted, listed
from engine.schedule.results import TOLERANCE_MW, Answer
from engine.schedule.schedule import Schedule
from engine.study.conditions import Conditions
from engine.study.elements import element_label
from engine.study.replan_note import is_replan
from gui.realtime.period_picker import period_name
from gui.realtime.wind_entry import Deviations
from gui.widgets.text import number
from gui.wording import moment_text

SECOND_OUTAGE = "A second outage is not covered"
_NEW_DISPATCH = "The dispatch changed in this period: moves count from it, not from where units stand."
_ALL_WELL = "Every move is within its reserve, and every branch within its limit."
_HARMLESS = "There is enough reserve, and no branch is overloaded."


@dataclass(frozen=True, eq=False)
class Instruction:
    schedule: Schedule
    conditions: Conditions
    deviations: Deviations
    answer: Answer
    in_service: bool  # something tripped that the schedule counts on
    also_out: tuple[str, ...]  # tripped earlier, and in service as far as the schedule knows

    @property
    def covered(self) -> bool:
        return self.answer.covered and not self.also_out

    @property
    def state(self) -> str:
        return "COVERED" if self.covered else "NOT COVERED"

    @cached_property
    def dispatch_is_new(self) -> bool:
        """Whether the period was under way when it was planned, so that units stand at other setpoints."""
        study, period = self.schedule.study, self.answer.period
        replanned_from_here = period == 0 and is_replan(study)
        return replanned_from_here or study.forecast.period_at(self.schedule.planned_at) == period

    @cached_property
    def units(self) -> Ints:
        """Those in service, largest move first."""
        order = np.argsort(-np.round(np.abs(self.answer.move_mw), 4), kind="stable")
        return order[self.conditions.unit_on[order]]

    @cached_property
    def moving(self) -> Bools:
        return (np.abs(self.answer.move_mw) >= TOLERANCE_MW) & ~self.answer.lost_units

    @cached_property
    def branches(self) -> Ints:
        """Those still closed, most loaded first."""
        answer = self.answer
        return most_loaded(answer.loading, answer.flow_mw, self.conditions.branch_on & ~answer.lost_branches)

    @cached_property
    def overloaded(self) -> Bools:
        return np.abs(self.answer.flow_mw) > self.answer.limit_mw + TOLERANCE_MW

    @property
    def lost_farms(self) -> list[int]:
        study, answer = self.schedule.study, self.answer
        return [
            row
            for row, farm in enumerate(study.farms)
            if answer.lost_buses[study.farm_bus[row]] or answer.outage == f"wind:{farm.name}"
        ]

    @property
    def event(self) -> str:
        outage, wind_mw = self.answer.outage, self.deviations.wind_mw
        parts = [f"{self._label(outage)} tripped" if outage else "Nothing tripped"]
        if len(wind_mw):
            parts.append(f"wind {number(wind_mw.sum(), '+,.1f')} MW" if wind_mw.any() else "wind as forecast")
        if self.deviations.load_mw:
            parts.append(f"load {number(self.deviations.load_mw, '+,.1f')} MW")
        return ", ".join(parts)

    @property
    def action(self) -> str:
        """The one thing to know after the state."""
        shortfall_mw, move_mw = self.answer.shortfall_mw, self.answer.move_mw[self.moving]
        if self.also_out:
            return "Replan before you use these setpoints"
        if shortfall_mw:
            return ("Shed {} of load" if shortfall_mw > 0 else "Spill {} of wind").format(_mw(shortfall_mw))
        if overloads := int(self.overloaded.sum()):
            return f"{overloads} branch{'es are' if overloads > 1 else ' is'} overloaded"
        if self.dispatch_is_new:
            return "Send every unit its setpoint"
        up_mw, down_mw = move_mw[move_mw > 0], move_mw[move_mw < 0]
        if len(up_mw) and len(down_mw):
            return f"Raise {_mw(up_mw.sum())}, lower {_mw(down_mw.sum())}"
        if len(move_mw):
            units = counted(len(move_mw), "unit")
            return f"{'Raise' if len(up_mw) else 'Lower'} {_mw(move_mw.sum())} on {units}"
        return "No unit needs to move"

    @property
    def reasons(self) -> list[str]:
        """Why it is not covered."""
        reasons = [
            f"{self._label(outage)} tripped earlier, and these setpoints count on it. {SECOND_OUTAGE}."
            for outage in self.also_out
        ]
        wind_mw = self.conditions.wind_mw + self.deviations.wind_mw
        reasons += [
            f"Check the reading: {farm.name} can make only 0 to {farm.capacity_mw:,g} MW."
            for farm, mw in zip(self.schedule.study.farms, wind_mw, strict=True)
            if not self.answer.inside_band and not -TOLERANCE_MW <= mw <= farm.capacity_mw + TOLERANCE_MW
        ]
        return [*reasons, *self.answer.reasons]

    @property
    def detail(self) -> str:
        if self.covered:
            secure = self.schedule.secure[self.answer.period]
            caveat = "" if secure else " Some outages in this period are not covered."
            return (_NEW_DISPATCH if self.dispatch_is_new else _ALL_WELL) + caveat
        harmless = not (self.also_out or self.answer.shortfall_mw or self.overloaded.any())
        remarks = {_NEW_DISPATCH: self.dispatch_is_new, _HARMLESS: harmless}
        return " ".join([*self.reasons, *(remark for remark, applies in remarks.items() if applies)])

    @property
    def period(self) -> str:
        study, period = self.schedule.study, self.answer.period
        year = clock.to_local(study.forecast.time[period], study.timezone).year
        return f"{period_name(study, period)} {year} ({study.timezone})"

    def text(self) -> str:
        study, answer = self.schedule.study, self.answer
        lines = [
            f"{self.state}: {self.action}.",
            f"{self.event}.",
            *self.reasons,
            f"Period {self.period}.",
            f"Schedule: {study.name}, planned {moment_text(self.schedule.planned_at, study.timezone)}.",
            *(
                f"Wind at {farm.name}: {forecast_mw + mw:,.2f} MW ({mw:+,.2f} MW from forecast)."
                for farm, forecast_mw, mw in zip(
                    study.farms, self.conditions.wind_mw, self.deviations.wind_mw, strict=True
                )
                if mw
            ),
            f"Vector: {answer.vector}. {answer.why}",
            "",
            *self._orders(),
        ]
        if answer.lost_buses.any():
            lines.append(f"Buses cut off: {listed(study.network.buses.number[answer.lost_buses])}.")
        lines += [
            f"Overloaded: {self._label(f'branch:{row + 1}')}, {abs(answer.flow_mw[row]):,.2f} MW "
            f"against a limit of {answer.limit_mw[row]:,.2f} MW ({answer.loading[row]:.1%})"
            for row in self.branches[self.overloaded[self.branches]]
        ]
        if self.in_service:
            lines.append(f"{SECOND_OUTAGE} until the rest of the day is replanned.")
        return "\n".join(lines) + "\n"

    def log_entry(self) -> LogEntry:
        study = self.schedule.study
        now = datetime.now(UTC).replace(microsecond=0).astimezone(ZoneInfo(study.timezone))
        return LogEntry(now, study.name, self.period, self.event, self.covered, self.text())

    def _orders(self) -> list[str]:
        answer, orders = self.answer, []
        for row in self.units:
            name, move_mw = self._label(f"unit:{row + 1}"), answer.move_mw[row]
            setpoint = f"{answer.setpoint_mw[row]:z,.2f} MW"
            if answer.lost_units[row]:
                orders.append(f"{name}: lost, was scheduled at {-move_mw:,.2f} MW")
            elif self.dispatch_is_new:
                orders.append(f"{name}: go to {setpoint}")
            elif self.moving[row]:
                verb = "raise" if move_mw > 0 else "lower"
                orders.append(f"{name}: {verb} by {abs(move_mw):,.2f} MW to {setpoint}")
        if not self.dispatch_is_new:
            orders.append(f"Every {'other ' * bool(orders)}unit keeps to its schedule.")
        return orders

    def _label(self, element: str) -> str:
        return element_label(self.schedule.study, element)


def _mw(value_mw: float) -> str:
    return f"{abs(value_mw):,.{1 if abs(value_mw) >= 1 else 2}f} MW"
