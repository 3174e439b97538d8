"""`reservedesk lookup`"""

import argparse
from dataclasses import asdict
from pathlib import Path

from engine.cli.output import EXIT_NOT_SECURE, EXIT_OK, print_json
from engine.errors import InputError, Problem

_IF_TWICE = {
    "outage": "A schedule covers one outage; for a second, plan again with the first unavailable",
    "deviation": "For several farms, give one list, as in -6.5,2,0",
}


class _Once(argparse.Action):
    """argparse would keep the last value, and so call a second outage covered."""

    def __call__(self, _parser: object, namespace: object, value: object, _flag: object = None) -> None:
        if getattr(namespace, self.dest) is not self.default:
            advice = _IF_TWICE.get(self.dest, "Give it once")
            raise argparse.ArgumentError(self, f"it is given twice. {advice}")
        setattr(namespace, self.dest, value)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.register("action", None, _Once)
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


def run(args: argparse.Namespace) -> int:
    from engine.cli.answer import show_answer
    from engine.cli.period_at import period_at
    from engine.formats.schedule_file import load_schedule

    deviation_mw = None if args.deviation is None else _numbers(args.deviation)
    schedule = load_schedule(args.schedule)
    period = args.period if args.time is None else period_at(schedule.study, args.time)
    answer = schedule.lookup(period, deviation_mw, args.outage, args.load_deviation)
    if args.json:
        print_json({"time": schedule.time[period], **asdict(answer)})
    else:
        show_answer(schedule, answer)
    return EXIT_OK if answer.covered else EXIT_NOT_SECURE


def _numbers(text: str) -> list[float]:
    try:
        return [float(word) for word in text.replace("−", "-").split(",")] if text.strip() else []
    except ValueError:
        message = f"{text!r} is not a list of numbers. Give MW for each farm, as in -6 or -6.5,2,0"
        raise InputError(Problem(message, field="--deviation")) from None
