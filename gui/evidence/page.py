"""The Evidence page: five checks, each run in the background on the operator's own study."""

from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

from gui.evidence.check import Check
from gui.session import Session
from gui.widgets.panels import Card, page_layout
from gui.widgets.text import tooltip


def _kinds_of_check() -> list[type[Check]]:
    """Imported only when wanted: they bring in much of the engine, which would slow the window's start."""
    from gui.evidence.backtest import BacktestCheck
    from gui.evidence.methods import MethodsCheck
    from gui.evidence.monte_carlo import MonteCarloCheck
    from gui.evidence.replay import ReplayCheck
    from gui.evidence.risk_price import RiskPriceCheck

    return [MonteCarloCheck, ReplayCheck, MethodsCheck, BacktestCheck, RiskPriceCheck]


class EvidencePage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.checks: list[Check] = []
        self._waiting: list[Check] = []
        self.tabs = QTabWidget()
        self.all_button = QPushButton("Run all")
        self.all_button.setToolTip(tooltip("Run every check that this study allows, one after another."))
        self.all_button.clicked.connect(self._run_or_cancel_all)
        self.tabs.setCornerWidget(self.all_button)
        card = Card()
        card.body.setContentsMargins(12, 6, 12, 10)
        card.body.addWidget(self.tabs)
        page_layout(self).addWidget(card)
        self.setFocusProxy(self.tabs)
        QShortcut(QKeySequence("Ctrl+R"), self).activated.connect(lambda: self._current.run())
        QShortcut(QKeySequence("Esc"), self).activated.connect(lambda: self._current.job.cancel())
        session.study_changed.connect(self._follow_study)
        session.schedule_changed.connect(self._follow_study)

    def showEvent(self, event: QShowEvent) -> None:
        """The plots are made only now, so that the window starts without them."""
        if not self.checks:
            self.checks = [kind(self._session) for kind in _kinds_of_check()]
            for check in self.checks:
                self.tabs.addTab(check, check.name)
                check.state_changed.connect(self._show_states)
                check.ended.connect(self._run_next)
                check.job.cancelled.connect(self._stop_waiting)
            self._follow_study()

    @property
    def _current(self) -> Check:
        return self.checks[self.tabs.currentIndex()]

    @property
    def _busy(self) -> bool:
        return any(check.job.running for check in self.checks)

    def _follow_study(self) -> None:
        for check in self.checks:
            check.follow_study()

    def _run_or_cancel_all(self) -> None:
        if self._busy:
            for check in self.checks:
                check.job.cancel()
        else:
            self._waiting = list(self.checks)
            self._run_next()

    def _run_next(self) -> None:
        while self._waiting and not self._busy:
            self._waiting.pop(0).run()
        self._show_states()

    def _stop_waiting(self) -> None:
        self._waiting = []
        self._show_states()

    def _show_states(self) -> None:
        for index, check in enumerate(self.checks):
            state = "waiting" if check in self._waiting else check.state
            self.tabs.setTabText(index, f"{check.name} · {state}" if state else check.name)
            self.tabs.setTabToolTip(index, tooltip(check.question))
        self.all_button.setText("Cancel all" if self._busy else "Run all")
        self.all_button.setEnabled(self._busy or any(check.run_button.isEnabled() for check in self.checks))
