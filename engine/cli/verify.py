"""`reservedesk verify`"""

import argparse
from dataclasses import replace
from pathlib import Path

from engine.cli.output import EXIT_NOT_SECURE, EXIT_OK, print_json, progress_bar, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("schedule", type=Path, metavar="SCHEDULE", help="a schedule file (.h5)")
    parser.add_argument("--samples", type=int, metavar="N", help="also try N fresh winds in each period")


def run(args: argparse.Namespace) -> int:
    from engine.cli.day import day_as_json, show_day
    from engine.formats.schedule_file import load_schedule
    from engine.planning.work import default_jobs
    from engine.pool import Pool
    from engine.verify.verifier import verify_plans

    stored = load_schedule(args.schedule)
    study, sampled = stored.study, None
    with progress_bar() as progress, Pool(default_jobs(study)) as pool:
        if args.samples is not None:
            from engine.cli import monte_carlo as output
            from engine.evidence.monte_carlo import monte_carlo

            sampled = monte_carlo(stored, args.samples, progress=progress)
        verdict = verify_plans(study, stored.estimate.band, stored.plans, pool=pool, progress=progress)
    schedule = replace(stored, verdict=verdict)
    if (differing := (verdict.secure != stored.secure).nonzero()[0]).size:
        warn(
            f"the file's own verdict differs in periods {', '.join(map(str, differing))}. Plan the day again."
        )
    if args.json:
        print_json(day_as_json(schedule) | ({"monte_carlo": output.as_json(sampled)} if sampled else {}))
    else:
        show_day(schedule)
        if sampled:
            print()
            output.show(sampled)
    return EXIT_OK if verdict.secure.all() and not (sampled and sampled.exceeded.any()) else EXIT_NOT_SECURE
