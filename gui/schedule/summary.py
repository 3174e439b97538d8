"""The top of the Schedule page: costs, periods secure, and the promise."""

import numpy as np
from PySide6.QtWidgets import QHBoxLayout

from engine.schedule.explain import promise
from gui.schedule.day import Day
from gui.widgets.panels import Card, Figure
from gui.widgets.text import Label, number, set_tone
from gui.wording import TERMS

_UNVERIFIED = "Nothing is promised until the verifier has checked every period against every outage."


class Summary(Card):
    def __init__(self) -> None:
        super().__init__()
        self.total_cost = Figure("Total cost", "Generation and reserve, in the currency of the units' costs.")
        self.reserve_cost = Figure("Reserve cost", "The part of the total that pays for holding reserve.")
        self.secure = Figure("Periods secure", TERMS["Secure"])
        self.promise = Label(wrap=True, tip=TERMS["Risk ε"])
        row = QHBoxLayout()
        row.setSpacing(32)
        for figure in (self.total_cost, self.reserve_cost, self.secure):
            row.addWidget(figure)
        row.addWidget(self.promise, 1)
        self.body.setContentsMargins(16, 8, 16, 8)
        self.body.addLayout(row)

    def show_day(self, day: Day, stale: bool) -> None:
        schedule = day.schedule
        faded = stale or schedule is None
        for figure, name in ((self.total_cost, "cost"), (self.reserve_cost, "reserve_cost")):
            figure.show_value(number(np.nansum(day.by_period(name)), ",.0f"), "muted" if faded else "plain")
        self.total_cost.caption.setText("Total cost" if schedule else "Cost so far")
        self.reserve_cost.caption.setText(
            "Reserve cost" + " (prices assumed)" * day.study.offers.prices_assumed
        )
        self.secure.caption.setText("Periods secure" if schedule else "Periods planned")
        count = len(day.plans) - len(day.troubled)
        self.secure.show_value(
            f"{count} of {len(day)}", "alarm" if day.troubled else "muted" if faded else "good"
        )
        self.promise.setText(promise(schedule) if schedule else _UNVERIFIED)
        set_tone(self.promise, "muted" if faded else "plain")
