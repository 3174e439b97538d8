"""The options of the commands that go through past days."""

import argparse
from datetime import date
from pathlib import Path


def add_study_and_days(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("study", nargs="?", type=Path, metavar="STUDY", help="a study file with a history")
    which.add_argument("--example", action="store_true", help="use the example in place of a study")
    for flag, name, meaning in (
        ("--from", "first", "the first day"),
        ("--to", "last", "the last day, included"),
    ):
        parser.add_argument(flag, dest=name, type=_day, required=True, metavar="DAY", help=meaning)
    parser.add_argument("--epsilon", type=float, metavar="E", help="the risk; default: the study's")


def study_path(args: argparse.Namespace) -> Path:
    from resources import EXAMPLE_STUDY

    return EXAMPLE_STUDY if args.example else args.study


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a day. Write it as 2024-10-27") from None
