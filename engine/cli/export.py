"""`reservedesk export`: a schedule as a workbook, a CSV table or a PDF report."""

import argparse
from pathlib import Path

from engine.cli.output import EXIT_NOT_SECURE, EXIT_OK, print_json, print_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("schedule", type=Path, metavar="SCHEDULE", help="a schedule file (.h5)")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="FILE", help="ends in .xlsx, .csv, .pdf or .h5"
    )


def run(args: argparse.Namespace) -> int:
    from engine.formats.export import export_schedule
    from engine.formats.schedule_file import load_schedule

    schedule = load_schedule(args.schedule)
    export_schedule(schedule, args.output)
    if args.json:
        print_json({"output": str(args.output), "secure": schedule.secure})
    else:
        print_text(f"Wrote {args.output}: {schedule.secure.sum()} of {len(schedule.plans)} periods secure.")
    return EXIT_OK if schedule.secure.all() else EXIT_NOT_SECURE
