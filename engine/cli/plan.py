"""`reservedesk plan`"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from engine.cli.output import EXIT_NOT_SECURE, EXIT_OK, print_json, progress_bar, warn
from engine.errors import InputError, Problem
from engine.planning.work import head_start, load_optimiser
from engine.workers import tune_process

if TYPE_CHECKING:
    from engine.schedule.schedule import Schedule


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("study", nargs="?", type=Path, metavar="STUDY", help="a study file (.toml)")
    source.add_argument("--example", action="store_true", help="plan the IEEE 30 example")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="save the schedule here (.h5)")
    parser.add_argument(
        "--method", type=str.lower, choices=("split", "iterative"), help="default: the study's"
    )
    parser.add_argument(
        "--solver", type=str.lower, choices=("clarabel", "ecos", "scs"), help="default: the study's"
    )
    parser.add_argument("--jobs", type=int, metavar="N", help="processes to use; default: one for each core")


def run(args: argparse.Namespace) -> int:
    tune_process()
    with head_start(args.jobs):
        schedule = _plan(args)

    from engine.cli.day import day_as_json, show_day

    for warning in schedule.warnings:
        warn(warning)
    # The file must not depend on anyone reading the table, nor the table on the file being written.
    try:
        if args.output:
            schedule.save(args.output)
    finally:
        if not args.json:
            show_day(schedule)
    if args.json:
        print_json(day_as_json(schedule))
    return EXIT_OK if schedule.secure.all() else EXIT_NOT_SECURE


def _plan(args: argparse.Namespace) -> "Schedule":
    from engine.formats.destination import check_destination
    from engine.formats.study_file import load_study
    from engine.planning.day import plan
    from resources import EXAMPLE_STUDY

    study = load_study(args.study or EXAMPLE_STUDY)
    if args.output:
        check_destination(args.output, study)
        if args.output.suffix.lower() in (".xlsx", ".csv", ".pdf"):
            message = "a schedule is saved as HDF5. Name it .h5, then use `reservedesk export`"
            raise InputError(Problem(message, str(args.output)))
    with progress_bar() as progress:
        load_optimiser()
        return plan(study, args.method, args.solver, jobs=args.jobs, progress=progress)
