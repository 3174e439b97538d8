"""The Real time page: it answers as the operator types."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from engine.errors import InputError
from engine.formats.instruction_log import append_entry
from gui.realtime.catalogue import Catalogue
from gui.realtime.entries import Entries
from gui.realtime.instruction import Instruction
from gui.realtime.log_view import LogView
from gui.realtime.network_view import NetworkView
from gui.realtime.trip_banner import TripBanner
from gui.realtime.trips import Trips
from gui.realtime.units_card import UnitsCard
from gui.realtime.verdict import Verdict
from gui.session import Session
from gui.theme import Tone
from gui.widgets.panels import Card, EmptyHint, Pile, Splitter, page_layout

_INDEX_DELAY_MS = 100  # the first search builds an index, so it is made before the first key
_VERDICT_SHARE = 0.17  # of the page's height


class RealTimePage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._trips = Trips(session.settings)
        self._catalogue: Catalogue | None = None  # of the schedule on show
        self.instruction: Instruction | None = None

        self.hint = EmptyHint(
            "No schedule yet", "Plan a study, or open a schedule file (Ctrl+O). The file alone is enough."
        )
        self.verdict = Verdict()
        self.entries = Entries(self._trips)
        self.units = UnitsCard()
        self.trip_banner = TripBanner(session, self._trips)
        self.network = NetworkView(session.settings)
        self.log = LogView(session.data_dir / "instructions.jsonl")
        self.tabs = QTabWidget()
        self._lay_out()
        self._connect()
        self._add_shortcuts()

    def copy(self) -> None:
        if self.instruction is not None:
            QApplication.clipboard().setText(self.instruction.text())
            self._session.announced.emit("The instruction is on the clipboard.")

    def record(self) -> None:
        if (instruction := self.instruction) is None:
            return
        entry, answer = instruction.log_entry(), instruction.answer
        try:
            append_entry(self.log.path, entry)
        except OSError as error:
            self._session.failed.emit("The instruction was NOT recorded: copy it instead", error)
        else:
            self._session.announced.emit(f"Recorded in the log at {entry.recorded_at:%H:%M:%S}.")
        if self.log.isVisible():
            self.log.reload()
        if answer.outage and instruction.in_service:
            self._trips.add(instruction.schedule.study, answer.period, answer.outage)
            self._answer()

    def showEvent(self, event: QShowEvent) -> None:
        if self._catalogue is None:
            self._show_schedule()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.verdict.set_height(round(self.height() * _VERDICT_SHARE))

    def _lay_out(self) -> None:
        settings = self._session.settings
        self.tabs.addTab(self.network, "Network")
        self.tabs.addTab(self.log, "Log")
        side = Card()
        side.body.setContentsMargins(12, 4, 12, 6)
        side.body.addWidget(self.tabs)
        orders = Pile((self.units, 1), (self.trip_banner, 0))
        desk = Pile((self.verdict, 0), (Splitter(settings, "desk", (self.entries, 30), (orders, 70)), 1))
        self._panes = Splitter(settings, "realtime", (desk, 66), (side, 34))
        self._panes.hide()
        layout = page_layout(self)
        layout.addWidget(self._panes)
        layout.addWidget(self.hint)
        self.setFocusProxy(self.entries.outage.field)

    def _connect(self) -> None:
        self._session.duty.changed.connect(self._schedule_changed)
        self._session.earlier_schedule_changed.connect(self._show_trip)
        self.entries.changed.connect(self._answer)
        self.trip_banner.trips_changed.connect(self._answer)
        self.network.diagram.chosen.connect(self.entries.outage.choose)
        self.units.copy_button.clicked.connect(self.copy)
        self.units.record_button.clicked.connect(self.record)

    def _add_shortcuts(self) -> None:
        entries = self.entries
        actions: dict[str, Callable[[], object]] = {
            "Alt+O": partial(self._focus, entries.period),
            "Alt+Left": partial(entries.period.step, -1),
            "Alt+Right": partial(entries.period.step, 1),
            "Alt+K": entries.period.follow.click,
            "Alt+T": partial(self._focus, entries.outage.field),
            "Alt+W": partial(self._focus, entries.wind),
            "Alt+C": entries.clear,
            "Alt+U": partial(self._focus, self.units.table),
            "Alt+B": partial(self._focus, self.network),
            "Alt+L": partial(self._focus, self.log),
            "Ctrl+Shift+C": self.copy,
            "Ctrl+Return; Ctrl+Enter": self.record,
            "Ctrl+R": self.trip_banner.replan,
        }
        for keys, action in actions.items():
            shortcut = QShortcut(self._panes)  # so it is live only with a schedule on show
            shortcut.setAutoRepeat(False)
            shortcut.setKeys(QKeySequence.listFromString(keys))
            shortcut.activated.connect(action)

    def _focus(self, widget: QWidget) -> None:
        if self.tabs.indexOf(widget) >= 0:
            self.tabs.setCurrentWidget(widget)
        widget.clearFocus()  # a field selects its text when it gains the focus, ready to be typed over
        widget.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _schedule_changed(self) -> None:
        self._catalogue = self.instruction = None
        if self.isVisible():
            self._show_schedule()

    def _show_schedule(self) -> None:
        if (schedule := self._session.schedule_on_duty) is not None:
            self._catalogue = Catalogue(schedule.study)
            self.entries.set_schedule(schedule, self._catalogue)
            QTimer.singleShot(_INDEX_DELAY_MS, self, partial(self._catalogue.search, ""))
            if self._panes.isHidden():
                self.hint.hide()
                self._panes.show()
                self.setFocus()

    def _answer(self) -> None:
        if self._catalogue is None:
            return
        self.instruction = None
        try:
            self.instruction = now = self.entries.instruction()
        except InputError as error:
            self._show_no_answer(str(error))
        except Exception:  # the last answer must not stay up as if it were this one
            self._show_no_answer("The lookup failed. Use the lookup table in the day report.")
            raise
        else:
            tone: Tone = "good" if now.covered else "alarm"
            self.verdict.show_state(now.state, tone, now.event, now.action, now.detail)
            self.units.show_instruction(now, self._catalogue)
            self.network.show_instruction(now, self._catalogue)
        self._show_trip()

    def _show_no_answer(self, why: str) -> None:
        self.verdict.show_state("NO ANSWER", "muted", "", "Waiting for you", " ".join(why.splitlines()))
        self.units.show_nothing()
        self.network.show_nothing()

    def _show_trip(self) -> None:
        schedule, now = self._session.schedule_on_duty, self.instruction
        if self._catalogue is not None and schedule is not None:
            entered = now.answer.outage if now and now.in_service else None
            period = self.entries.period.choice.currentIndex()
            self.trip_banner.show_outage(schedule, period, entered, self.entries.unplanned_trips())
