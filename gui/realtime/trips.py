"""What is known to have tripped. A schedule that still counts on it covers nothing more."""

import json

import numpy as np
from PySide6.QtCore import QSettings

from engine.study.study import Restriction, Study
from gui.realtime.period import Period

_KEY = "realtime/trips"
_KEPT_TRIPS = 50


class Trips:
    """Kept in the settings, so that a crash does not make the page forget one."""

    def __init__(self, settings: QSettings) -> None:
        self._settings = settings
        try:
            self._known = [
                (name, Restriction(element, np.datetime64(start, "s"), np.datetime64(end, "s")))
                for name, element, start, end in json.loads(str(settings.value(_KEY, "[]")))
            ]
        except (ValueError, TypeError):
            self._known = []

    def add(self, study: Study, period: int, outage: str) -> None:
        """`outage` is out from this period to the end of the schedule."""
        trip = Restriction(outage, study.forecast.time[period], study.forecast.end[-1])
        self._keep([*self._known, (study.name, trip)][-_KEPT_TRIPS:])

    def forget(self, study: Study, outage: str) -> None:
        self._keep(
            [(name, trip) for name, trip in self._known if (name, trip.element) != (study.name, outage)]
        )

    def knows(self, study: Study, outage: str) -> bool:
        return any((name, trip.element) == (study.name, outage) for name, trip in self._known)

    def latest_period(self, study: Study) -> int:
        """The period of the last trip in this study's day, or else the first period."""
        starts = [trip.start for name, trip in self._known if name == study.name]
        return int(np.flatnonzero(np.isin(study.forecast.time, starts)).max(initial=0))

    def unplanned(self, period: Period) -> list[str]:
        """Those that are out in this period although the schedule has them in service, oldest first."""
        study, start = period.schedule.study, period.schedule.time[period.index]
        out = (
            trip.element
            for name, trip in self._known
            if name == study.name and trip.start <= start < trip.end
        )
        return [outage for outage in dict.fromkeys(out) if outage in period.can_trip]

    def _keep(self, known: list[tuple[str, Restriction]]) -> None:
        self._known = known
        rows = [(name, trip.element, str(trip.start), str(trip.end)) for name, trip in known]
        self._settings.setValue(_KEY, json.dumps(rows))
        self._settings.sync()
