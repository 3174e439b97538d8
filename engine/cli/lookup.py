"""`reservedesk lookup`"""

import argparse
from dataclasses import fields
from datetime import datetime, time
from pathlib import Path
from typing import TYPE_CHECKING

from engine.cli.output import EXIT_NOT_SECURE, EXIT_OK, print_json, print_table, print_text
from engine.errors import InputError, Problem

if TYPE_CHECKING:
    from engine.schedule.results import Answer
    from engine.schedule.schedule import Schedule

_BRANCHES_SHOWN = 5
_VISIBLE_MW = 0.005


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("schedule", type=Path, metavar="SCHEDULE", help="a schedule file (.h5)")
    when = parser.add_mutually_exclusive_group(required=True)
    when.add_argument("--period", type=int, metavar="N", help="the period, counting from 0")
    when.add_argument(
        "--time", metavar="TIME", help="18:20 or 2024-10-27T02:30+01:00; the study's zone if none is given"
    )
    parser.add_argument(
        "--deviation", metavar="MW", help="actual wind less forecast; a comma list for several farms"
    )
    parser.add_argument(
        "--load-deviation", type=float, default=0.0, metavar="MW", help="actual load less forecast"
    )
    parser.add_argument(
        "--outage", metavar="ELEMENT", help="what tripped: branch:10, unit:2, load:21 or wind:NAME"
    )


def run(arguments: argparse.Namespace) -> int:
    from engine.formats.schedule_file import load_schedule

    deviation_mw = None if arguments.deviation is None else _numbers(arguments.deviation)
    schedule = load_schedule(arguments.schedule)
    period = arguments.period if arguments.time is None else _period_at(schedule, arguments.time)
    answer = schedule.lookup(period, deviation_mw, arguments.outage, arguments.load_deviation)
    if arguments.json:
        print_json(
            {
                "time": schedule.time[period],
                **{each.name: getattr(answer, each.name) for each in fields(answer)},
            }
        )
    else:
        _show(schedule, answer)
    return EXIT_OK if answer.covered else EXIT_NOT_SECURE


def _numbers(text: str) -> list[float]:
    try:
        return [float(word) for word in text.replace("−", "-").split(",")] if text.strip() else []
    except ValueError:
        message = f"{text!r} is not a list of numbers. Give MW for each farm, as in -6 or -6.5,2,0"
        raise InputError(Problem(message, field="--deviation")) from None


def _period_at(schedule: "Schedule", text: str) -> int:
    from zoneinfo import ZoneInfo

    import numpy as np

    from engine.clock import duration, to_local, to_utc

    study, starts = schedule.study, schedule.time
    local_starts = [to_local(start, study.timezone) for start in starts]
    try:
        if ":" in text[:3]:
            clock = time.fromisoformat(text.zfill(5) if text[1] == ":" and len(text) == 4 else text)
            moments = [datetime.combine(day, clock) for day in sorted({each.date() for each in local_starts})]
        else:
            moments = [datetime.fromisoformat(text)]
    except ValueError:
        message = f"{text!r} is not a time. Write it as 18:20 or 2024-10-27T02:30+01:00"
        raise InputError(Problem(message, field="--time")) from None

    # A time with no zone may come twice when the clocks go back, and never when they go forward.
    instants = {to_utc(moment) for moment in moments if moment.tzinfo}
    for moment in (each for each in moments if not each.tzinfo):
        readings = (to_utc(moment.replace(tzinfo=ZoneInfo(study.timezone), fold=fold)) for fold in (0, 1))
        wall = moment.replace(microsecond=0)
        instants |= {each for each in readings if to_local(each, study.timezone).replace(tzinfo=None) == wall}
    ends = starts + duration(study.forecast.period_hours)
    periods = sorted(
        {int(period) for each in instants for period in np.flatnonzero((starts <= each) & (each < ends))}
    )
    if len(periods) == 1:
        return periods[0]
    if periods:
        first, second = (
            f"{local_starts[each].isoformat(timespec='minutes')} (period {each})" for each in periods[:2]
        )
        message = f"{text} comes more than once: {first} and {second}. Give it in full, or use --period"
    else:
        span = f"{local_starts[0]:%Y-%m-%d %H:%M} to {to_local(ends[-1], study.timezone):%Y-%m-%d %H:%M}"
        message = f"{text} is not a time in this schedule, which runs from {span} ({study.timezone})"
    raise InputError(Problem(message, field="--time"))


def _show(schedule: "Schedule", answer: "Answer") -> None:
    import numpy as np

    from engine.clock import clock_label
    from engine.study.elements import element_label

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

    moved = (np.abs(answer.move_mw) >= _VISIBLE_MW) | answer.lost_units
    units = [
        (
            element_label(study, f"unit:{row + 1}"),
            "lost"
            if answer.lost_units[row]
            else None
            if answer.shares is None
            else f"{answer.shares[row]:.1%}",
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
    overloaded = np.abs(answer.flow_mw) > answer.limit_mw + _VISIBLE_MW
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
