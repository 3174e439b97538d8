"""How `lookup` shows an answer."""

import numpy as np

from engine.cli.output import print_table, print_text
from engine.clock import clock_label
from engine.schedule.results import TOLERANCE_MW, Answer
from engine.schedule.schedule import Schedule
from engine.study.elements import element_label
from engine.study.study import Study

_BRANCHES_SHOWN = 5
_VISIBLE_MW = 0.005  # less would show as 0.00


def show_answer(schedule: Schedule, answer: Answer) -> None:
    study = schedule.study
    clock = clock_label(schedule.time[answer.period], study.timezone)
    when = f"period {answer.period} ({clock} {study.timezone})"
    what = f"loss of {element_label(study, answer.outage)}" if answer.outage else "nothing tripped"
    print_text(f"{'COVERED' if answer.covered else 'NOT COVERED'}: {study.name}, {when}, {what}")
    for reason in answer.reasons:
        print_text(f"  - {reason}")
    if answer.shortfall_mw:
        action = "Shed {:,.2f} MW of load" if answer.shortfall_mw > 0 else "Spill {:,.2f} MW of wind"
        print_text(f"{action.format(abs(answer.shortfall_mw))}: all reserve is used.")
    print_text(f"Vector: {answer.vector}. {answer.why}\n")
    _show_units(schedule, answer)
    _show_branches(study, answer)


def _show_units(schedule: Schedule, answer: Answer) -> None:
    moved = (np.abs(answer.move_mw) >= _VISIBLE_MW) | answer.lost_units
    units = [
        (
            element_label(schedule.study, f"unit:{row + 1}"),
            _share(answer, row),
            schedule.dispatch_mw[answer.period, row],
            f"{answer.move_mw[row]:+,.2f}",
            answer.setpoint_mw[row],
            answer.reserve_up_left_mw[row],
            answer.reserve_down_left_mw[row],
        )
        for row in np.argsort(-np.abs(answer.move_mw), kind="stable")
        if moved[row]
    ]
    if units:
        headers = ("Unit", "Share", "Scheduled MW", "Move MW", "Setpoint MW", "Up left MW", "Down left MW")
        print_table("Units that move (the others stay as scheduled)", headers, units)
    else:
        print_text("No unit moves.\n")


def _share(answer: Answer, unit: int) -> str | None:
    if answer.lost_units[unit]:
        return "lost"
    return None if answer.shares is None else f"{answer.shares[unit]:.1%}"


def _show_branches(study: Study, answer: Answer) -> None:
    overloaded = np.abs(answer.flow_mw) > answer.limit_mw + TOLERANCE_MW
    shown = np.argsort(-answer.loading, kind="stable")[: max(_BRANCHES_SHOWN, overloaded.sum())]
    branches = [
        (
            element_label(study, f"branch:{row + 1}"),
            answer.flow_mw[row],
            answer.limit_mw[row],
            f"{answer.loading[row]:.1%}",
            "OVERLOADED" if overloaded[row] else "",
        )
        for row in shown
        if answer.limit_mw[row] < np.inf
    ]
    if branches:
        print_table("Most loaded branches", ("Branch", "Flow MW", "Limit MW", "Loading", ""), branches)
