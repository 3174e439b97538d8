"""The columns of the Schedule page's tables."""

import numpy as np

from engine.schedule.results import PeriodPlan
from engine.schedule.schedule import Schedule
from engine.study.conditions import period_conditions
from engine.study.elements import INTACT, possible_outages
from gui.schedule.day import Day
from gui.theme import Tone
from gui.widgets.state import STATE_TONES
from gui.widgets.table import Column
from gui.widgets.text import with_symbol
from gui.wording import TERMS

Table = tuple[list[Column], list[Tone] | None]

_MW, _MONEY = ",.1f", ",.2f"
_NEGLIGIBLE = 5e-5
# In front of the name, since a column of states would leave long names no room.
_MARKS = {
    state: with_symbol("" if tone == "good" else f"{state.capitalize()}:", tone) + " "
    for state, tone in STATE_TONES.items()
}
_MARKS_TIP = "✓ means that the period is secure against it. Double-click an outage for its vectors."


def period_table(day: Day) -> Table:
    low_mw, high_mw = day.wind_band_mw
    states = [with_symbol(state, tone) for state, tone in zip(day.states, day.tones, strict=True)]
    wind = [
        Column("Wind\n(MW)", day.wind_mw, _MW),
        Column("Band low\n(MW)", low_mw, _MW, TERMS["Band"]),
        Column("Band high\n(MW)", high_mw, _MW, TERMS["Band"]),
    ]
    columns = [
        Column("Start", day.starts),
        Column("State", states, tip=TERMS["Secure"]),
        Column("Load\n(MW)", day.study.forecast.load_mw, _MW),
        *(wind if day.study.farms else ()),
        Column("Up reserve\n(MW)", day.by_unit("reserve_up_mw").sum(axis=1), _MW, TERMS["Reserve"]),
        Column("Down reserve\n(MW)", day.by_unit("reserve_down_mw").sum(axis=1), _MW, TERMS["Reserve"]),
        Column("Reserve\ncost", day.by_period("reserve_cost"), _MONEY),
        Column("Total\ncost", day.by_period("cost"), _MONEY),
    ]
    return columns, _quiet(day.tones)


def unit_table(day: Day, plan: PeriodPlan) -> Table:
    """The units in service, largest dispatch first."""
    conditions = period_conditions(day.study, plan.period)
    rows = np.flatnonzero(conditions.unit_on)
    rows = rows[np.argsort(-plan.dispatch_mw[rows].round(3), kind="stable")]

    def set_by(direction: str, outages: tuple[str, ...]) -> Column:
        causes = {"": "", INTACT: "Forecast error"}
        names = [outages[row] if outages else "" for row in rows]
        labels = [causes[name] if name in causes else day.label(name) for name in names]
        return Column(f"{direction} reserve\nset by", labels, tip="The case that needs all of this reserve.")

    columns = [
        Column("Unit", [day.label(f"unit:{row + 1}") for row in rows]),
        Column("Dispatch\n(MW)", plan.dispatch_mw[rows], _MW, TERMS["Dispatch"]),
        Column("Min\n(MW)", conditions.min_mw[rows], _MW),
        Column("Max\n(MW)", conditions.max_mw[rows], _MW),
        Column("Up reserve\n(MW)", plan.reserve_up_mw[rows], _MW, TERMS["Reserve"]),
        Column("Down reserve\n(MW)", plan.reserve_down_mw[rows], _MW, TERMS["Reserve"]),
        set_by("Up", plan.reserve_up_set_by),
        set_by("Down", plan.reserve_down_set_by),
    ]
    return columns, None


def vector_table(day: Day, plan: PeriodPlan, row: int) -> Table:
    """The units that take part in one row of the vectors, largest share first."""
    vectors = plan.vectors
    up, down, replacement_mw = vectors.up[row], vectors.down[row], vectors.replacement_mw[row]
    weight = np.abs(up) + np.abs(down) + np.abs(replacement_mw) / max(np.abs(replacement_mw).sum(), 1)
    order = np.argsort(-weight, kind="stable")[: np.count_nonzero(weight > _NEGLIGIBLE)]
    columns = [
        Column("Unit", [day.label(f"unit:{unit + 1}") for unit in vectors.units[order]]),
        Column(
            "Up\nshare", up[order], ".1%", "The unit's share of a deficit, such as less wind than forecast."
        ),
        Column("Down\nshare", down[order], ".1%", "The unit's share of a surplus, such as lost load."),
    ]
    if row > 0 and day.study.method == "split":
        columns.append(Column("Replaces\n(MW)", replacement_mw[order], _MW, "Its part of the lost output."))
    return columns, None


def outage_table(day: Day, schedule: Schedule, period: int) -> tuple[Table, list[str]]:
    """Every case, insecure ones first and then by worst loading; and each row's case, if it is studied."""
    verdict, conditions = schedule.verdict, period_conditions(day.study, period)
    cases = [INTACT, *possible_outages(day.study, conditions)]
    column_of = {case: column for column, case in enumerate(verdict.cases)}
    at = np.array([column_of.get(case, -1) for case in cases])
    loading = np.where(at >= 0, verdict.worst_loading[period, at], np.nan)
    branch = np.where(np.isnan(loading), -1, verdict.worst_branch[period, at])
    limit_mw = conditions.outage_limit_mw[branch] if len(conditions.outage_limit_mw) else loading.copy()
    if branch[0] >= 0:
        limit_mw[0] = conditions.normal_limit_mw[branch[0]]
    limit_mw[branch < 0] = np.nan

    broken = {each.outage for each in schedule.violations if each.period == period}
    states = [
        "not studied" if np.isnan(value) else _case_state(case, broken, schedule.plans[period].failed)
        for case, value in zip(cases, loading, strict=True)
    ]
    loading[branch < 0] = np.nan  # studied, but no branch has a limit
    order = np.lexsort((-loading.round(4), np.array(states) != "insecure"))
    tones = [STATE_TONES[states[each]] for each in order]
    columns = [
        Column("Outage", [_MARKS[states[each]] + day.label(cases[each]) for each in order], tip=_MARKS_TIP),
        Column("Most loaded", [day.label(f"branch:{row + 1}") if row >= 0 else "–" for row in branch[order]]),
        Column("Flow\n(MW)", (loading * limit_mw)[order], _MW, "At the worst wind in the band."),
        Column("Limit\n(MW)", limit_mw[order], _MW),
        Column("Loading", loading[order], ".1%", TERMS["Loading"]),
    ]
    return (columns, _quiet(tones)), [cases[each] * (states[each] != "not studied") for each in order]


def _case_state(case: str, broken: set[str | None], failed: bool) -> str:
    if failed:
        return "failed"
    return "insecure" if case in broken or None in broken else "secure"


def _quiet(tones: list[Tone]) -> list[Tone]:
    """What is normal is not coloured."""
    return ["plain" if tone == "good" else tone for tone in tones]
