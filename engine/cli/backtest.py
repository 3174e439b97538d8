"""`reservedesk backtest`: plan past days and play the actual wind."""

import argparse
from dataclasses import asdict
from itertools import product
from typing import TYPE_CHECKING

from engine.cli.day_range import add_study_and_days, study_path
from engine.cli.output import (
    EXIT_NOT_SECURE,
    EXIT_OK,
    complain,
    print_json,
    print_table,
    print_text,
    progress_bar,
    warn,
)

if TYPE_CHECKING:
    from engine.evidence.backtest import Backtest
    from engine.evidence.day_task import Approach
    from engine.evidence.scores import Score

# Two tables, so that each fits a terminal of 80 columns.
_DAY_TABLES = {
    "As planned": {
        "cost": "Cost",
        "reserve_cost": "Reserve\ncost",
        "reserve_up_mw": "Up reserve\nMW",
        "reserve_down_mw": "Down reserve\nMW",
        "insecure_periods": "Insecure\nperiods",
    },
    "On the actual wind": {
        "periods_outside_band": "Missed\nperiods",
        "below_band_mwh": "Below band\nMWh",
        "above_band_mwh": "Above band\nMWh",
        "shed_mwh": "Shed\nMWh",
        "spilled_mwh": "Spilled\nMWh",
        "worst_overload_mw": "Overload\nMW",
    },
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_study_and_days(parser)
    for flag, names in (("--method", "split, iterative"), ("--band", "scenario, calibrated")):
        meaning = f"{names}, or both with a comma; default: the study's"
        parser.add_argument(flag, type=_names, action="extend", metavar=flag[2].upper(), help=meaning)
    parser.add_argument(
        "--usual-share",
        type=float,
        metavar="S",
        help="the share of the wind forecast that usual practice holds reserve for; default: 0.2",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, metavar="N", help="local processes; default: one for each core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    parser.add_argument(
        "--fresh", action="store_true", help="plan again the days that an earlier run finished"
    )


def run(args: argparse.Namespace) -> int:
    from engine.evidence.backtest import USUAL_SHARE, backtest
    from engine.formats.study_file import load_study

    study = load_study(study_path(args))
    try:
        with progress_bar() as report:
            result = backtest(
                study,
                args.first,
                args.last,
                methods=args.method,
                bands=args.band,
                epsilon=args.epsilon,
                usual_share=USUAL_SHARE if args.usual_share is None else args.usual_share,
                jobs=args.jobs,
                scheduler=args.scheduler,
                fresh=args.fresh,
                progress=report,
            )
    except KeyboardInterrupt:
        complain("Finished days are kept. Run the command again, without --fresh, to go on.")
        raise
    warnings = (*study.warnings, *result.warnings)
    for warning in warnings:
        warn(warning)
    if args.json:
        print_json({**_as_json(result), "warnings": warnings})
    else:
        _show(result)
    # Usual practice is only the yardstick, so its violations do not set the status.
    insecure = any(result.total(each).insecure_periods for each in result.approaches[:-1])
    return EXIT_NOT_SECURE if insecure else EXIT_OK


def _names(text: str) -> list[str]:
    return [name.strip().lower() for name in text.split(",")]


def _show(result: "Backtest") -> None:
    from engine.evidence.scores import HEADINGS

    for approach, (title, columns) in product(result.approaches, _DAY_TABLES.items()):
        rows = [
            (day, *(getattr(score, name) for name in columns))
            for day, score in zip(result.days, result.by_day(approach), strict=True)
        ]
        print_table(f"{title}: {approach.label}", ("Day", *columns.values()), rows)
    totals = [_figures(result.total(approach)) for approach in result.approaches]
    print_table(
        f"In total, {result.days[0]} to {result.days[-1]}",
        ("", *(approach.label.replace(", ", "\n") for approach in result.approaches)),
        [
            (heading, *(f"{total[name]:.2%}" if name == "miss_rate" else total[name] for total in totals))
            for name, (heading, _) in HEADINGS.items()
        ],
    )
    if result.resumed:
        print_text(f"Plans taken from an earlier run: {result.resumed:,}.")
    print_text(result.summary)


def _as_json(result: "Backtest") -> dict[str, object]:
    """The first approach's figures stand at the top, and each approach's in `approaches`."""

    def side_by_side(scores: dict["Approach", "Score"]) -> dict[str, object]:
        listed = [
            {"label": each.label, "method": each.method, "band": each.band, **_figures(score)}
            for each, score in scores.items()
        ]
        return {**listed[0], "approaches": listed}

    days = [
        {"day": day, **side_by_side({each: result.by_day(each)[row] for each in result.approaches})}
        for row, day in enumerate(result.days)
    ]
    totals = side_by_side({each: result.total(each) for each in result.approaches})
    return {**totals, "epsilon": result.epsilon, "resumed": result.resumed, "days": days}


def _figures(score: "Score") -> dict[str, float]:
    return {**asdict(score), "miss_rate": score.miss_rate}
