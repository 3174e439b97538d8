"""The risk that is taken, how the plan is found, and how files are read."""

from PySide6.QtWidgets import QHBoxLayout

from engine.study.study import Security
from engine.wind.band import Risk
from gui.inputs.download import DATE_ORDERS, DECIMAL_MARKS
from gui.inputs.editor import Editor
from gui.inputs.fields import ChoiceField, FlagField, Form, TextField
from gui.inputs.tab import Tab
from gui.inputs.typed import number_value
from gui.widgets.text import Label
from gui.wording import TERMS

_BANDS = {
    None: "Given, or else scenario",
    "given": "Given: the forecast's own",
    "scenario": "Scenario: sampled errors",
    "calibrated": "Calibrated: narrower",
}
_METHODS = {"split": "Split (reformulation 1)", "iterative": "Iterative (reformulation 2)"}
_PERIODS = {None: "As in the forecast", 60: "60 minutes", 30: "30 minutes", 15: "15 minutes"}
_SOLVERS = {"clarabel": "Clarabel", "ecos": "ECOS", "scs": "SCS"}


class OptionsTab(Tab):
    title = "Risk and method"

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        columns = QHBoxLayout()
        columns.setSpacing(24)
        for form, width in ((_risk(editor), 6), (_method(editor), 6), (_formats(editor), 5)):
            columns.addLayout(form, width)
            self.fields |= form.fields
        self.body.addLayout(columns)
        self.body.addStretch()


def _risk(editor: Editor) -> Form:
    form = Form()
    form.addRow(Label("Risk", "heading"))
    form.add("Band", ChoiceField(editor, ("risk", "band"), _BANDS), TERMS["Band"])
    for key, title, tip in (
        ("epsilon", "Risk ε", f"{TERMS['Risk ε']} Write 0.1 for 10%."),
        (
            "beta",
            "Doubt β",
            "The chance that the scenarios drawn give too narrow a band. Scenario band only.",
        ),
        ("seed", "Seed", "Of the random draws. The same seed always gives the same plan."),
    ):
        form.add(title, TextField(editor, ("risk", key), f"{getattr(Risk, key):g}", number_value), tip)
    form.add(
        "",
        FlagField(editor, ("risk", "load_error"), "Cover the load's error too"),
        "Needs load_forecast and load_actual in the history, or load_low and load_high for a given band.",
    )
    return form


def _method(editor: Editor) -> Form:
    form = Form()
    form.addRow(Label("Method", "heading"))
    form.add(
        "Method",
        ChoiceField(editor, ("solver", "method"), _METHODS),
        "Split shares a lost unit's output apart from the wind's deviation, and finds the optimum at once. "
        "Iterative shares their sum by one pair of vectors, and takes longer.",
    )
    form.add(
        "Solver", ChoiceField(editor, ("solver", "name"), _SOLVERS), "Tried first. All reach the same cost."
    )
    form.add("Periods", ChoiceField(editor, ("period_minutes",), _PERIODS), "Finer data is averaged to this.")
    form.add(
        "Rating scale",
        TextField(editor, ("security", "rating_scale"), f"{Security.rating_scale:g}", number_value),
        "Multiplies every branch rating, before and after an outage.",
    )
    form.add(
        "",
        FlagField(editor, ("security", "allow_negative_shares"), "Allow negative shares"),
        "A unit may move against the others, which can relieve congestion.",
    )
    return form


def _formats(editor: Editor) -> Form:
    form = Form()
    form.addRow(Label("Reading the tables", "heading"))
    form.add(
        "Dates",
        ChoiceField(editor, ("date_format",), DATE_ORDERS),
        "For files whose dates, such as 03/04/2024, do not tell day from month.",
    )
    form.add(
        "Decimals",
        ChoiceField(editor, ("decimal",), DECIMAL_MARKS),
        "The decimal mark of all tables, for files whose numbers all look like 1.234.",
    )
    form.add(
        "Encoding",
        TextField(editor, ("encoding",), "Told by the file"),
        "The code page of tables that are not Unicode, such as cp1250.",
    )
    return form
