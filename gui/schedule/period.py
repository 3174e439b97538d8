"""The chosen period: why it is insecure or what binds, its outages, and its distribution vectors."""

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from engine.clock import clock_label
from engine.schedule.explain import explain_binding, explain_period
from engine.schedule.results import WindCap
from gui.schedule.day import Day
from gui.schedule.tables import outage_table, vector_table
from gui.widgets.panels import Card, Splitter
from gui.widgets.sentences import Sentence, Sentences
from gui.widgets.state import Badge
from gui.widgets.table import DataTable
from gui.widgets.text import tooltip
from gui.wording import TERMS

_NO_UNIT_LOST = "No unit lost: forecast error, branches and loads"


class PeriodPanel(Splitter):
    cap_wanted = Signal(object)  # the period's WindCaps

    def __init__(self, settings: QSettings) -> None:
        summary, details = Card("Period"), Card()
        super().__init__(settings, "schedule-period", (summary, 2), (details, 3), vertical=True)
        self._day: Day | None = None
        self._period = 0
        self._cases: list[str] = []
        self._caps: list[WindCap] = []

        self.title = summary.title
        self.badge = Badge()
        self.explanation = Sentences()
        self.cap_button = QPushButton("Apply this cap")
        self.cap_button.setToolTip(tooltip("Adds the cap to the availability table, and plans again."))
        self.cap_button.clicked.connect(lambda: self.cap_wanted.emit(self._caps))
        summary.header.setSpacing(8)
        summary.header.addWidget(self.cap_button)
        summary.header.addWidget(self.badge)
        summary.body.addWidget(self.explanation)
        summary.body.setSpacing(4)

        self.outages = DataTable("Outages are ranked once the day has been verified.", wraps=True)
        self.outages.row_chosen.connect(self._show_vectors_of)
        self.outage_search = self.outages.search_box("Search outages")
        self.case = QComboBox()
        self.case.setAccessibleName("Case")
        self.case.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.case.activated.connect(self._show_vectors)
        self.vectors = DataTable()
        self.tabs = QTabWidget()
        self.tabs.addTab(_tab(self.outage_search, self.outages), "Outages, worst first")
        self.tabs.addTab(
            _tab(self.case, self.vectors, self.vectors.search_box("Search units")), "Distribution vectors"
        )
        self.tabs.setTabToolTip(1, tooltip(TERMS["Distribution vector"]))
        details.body.setContentsMargins(12, 4, 12, 8)
        details.body.addWidget(self.tabs)

    def show_period(self, day: Day, period: int) -> None:
        self._day, self._period = day, period
        study, schedule, state = day.study, day.schedule, day.states[period]
        end = study.forecast.end[period]
        self.title.setText(f"{day.starts[period]}–{clock_label(end, study.timezone)}  ·  period {period}")
        self.badge.show_state(state.capitalize(), day.tones[period], TERMS.get(state.capitalize(), ""))
        self.explanation.show_sections(_explain(day, period))
        self._caps = [cap for cap in schedule.wind_caps if cap.period == period] if schedule else []
        self.cap_button.setVisible(bool(self._caps))

        table, self._cases = outage_table(day, schedule, period) if schedule else (([], None), [])
        self.outages.show_columns(*table)
        self._list_cases(day)

    def _list_cases(self, day: Day) -> None:
        plan, chosen = day.plans.get(self._period), self.case.currentText()
        outages = plan.vectors.outages if plan else ()
        self.case.clear()
        self.case.addItems([_NO_UNIT_LOST, *(f"Loss of {day.label(outage)}" for outage in outages)])
        self.case.setCurrentText(chosen)
        self._show_vectors()

    def _show_vectors(self) -> None:
        if self._day is None or (plan := self._day.plans.get(self._period)) is None:
            self.vectors.empty_text = "This period is not planned yet."
            self.vectors.show_columns([])
        else:
            self.vectors.empty_text = "No unit on AGC is left to move in this case."
            self.vectors.show_columns(*vector_table(self._day, plan, self.case.currentIndex()))

    def _show_vectors_of(self, outage_row: int) -> None:
        if self._day is not None and self._cases[outage_row]:
            vectors = self._day.plans[self._period].vectors
            self.case.setCurrentIndex(vectors.row_of.get(self._cases[outage_row], 0))
            self._show_vectors()
            self.tabs.setCurrentIndex(1)


def _explain(day: Day, period: int) -> dict[str, list[Sentence]]:
    if (schedule := day.schedule) is None:
        return {"": [("Whether it is secure, and what binds, are known once the day is verified.", "muted")]}
    trouble: list[Sentence] = [(each, day.tones[period]) for each in explain_period(schedule, period)]
    if trouble and any(cap.period == period for cap in schedule.wind_caps):
        trouble[-1] = (trouble[-1][0], "good")  # the last sentence is the remedy
    binding = explain_binding(schedule, period)
    note = "" if trouble else schedule.plans[period].note  # trouble begins with it
    if not trouble and not binding:
        binding = ["No limit raises the cost of this period, and it needs no reserve."]
    return {
        "Why it is not secure": trouble,
        "Note": [(note, "plain")] if note else [],
        "What binds": [(sentence, "plain") for sentence in binding],
    }


def _tab(control: QWidget, table: DataTable, search: QWidget | None = None) -> QWidget:
    tab = QWidget()
    controls = QHBoxLayout()
    controls.addWidget(control, 5)
    if search is not None:
        controls.addWidget(search, 2)
    layout = QVBoxLayout(tab)
    layout.setContentsMargins(0, 8, 0, 0)
    layout.setSpacing(2)
    layout.addLayout(controls)
    layout.addWidget(table)
    return tab
