"""`reservedesk band`: replay the band over the history."""

import argparse
from typing import TYPE_CHECKING

from engine.cli.day_range import add_study_and_days, study_path
from engine.cli.output import EXIT_OK, print_json, print_table, print_text, progress_bar, warn

if TYPE_CHECKING:
    from engine.evidence.replay import Replay


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_study_and_days(parser)
    parser.add_argument(
        "--band",
        type=str.lower,
        choices=("scenario", "calibrated"),
        help="default: the study's, or scenario if that is given",
    )


def run(args: argparse.Namespace) -> int:
    from engine.evidence.replay import replay_band
    from engine.formats.study_file import load_study

    study = load_study(study_path(args))
    with progress_bar() as report:
        replay = replay_band(
            study, args.first, args.last, band=args.band, epsilon=args.epsilon, progress=report
        )
    warnings = (*study.warnings, *replay.warnings)
    for warning in warnings:
        warn(warning)
    if args.json:
        print_json({"farms": [farm.name for farm in study.farms], "warnings": warnings, **_as_json(replay)})
        return EXIT_OK
    for heading, parts in (("Month", replay.by_month), ("Wind forecast", replay.by_level)):
        rows = [(part.name, part.periods, f"{part.miss_rate:.2%}", part.mean_width_mw) for part in parts]
        print_table("", (heading, "Periods", "Missed", "Mean width, MW"), rows)
    print_text(replay.summary)
    return EXIT_OK


def _as_json(replay: "Replay") -> dict[str, object]:
    band = replay.band
    columns = {
        "time": replay.time,
        "forecast_mw": replay.forecast_mw,
        "low_mw": band.wind_low_mw,
        "high_mw": band.wind_high_mw,
        "actual_mw": replay.actual_mw,
        "total_low_mw": band.total_low_mw,
        "total_high_mw": band.total_high_mw,
        "missed": replay.missed,
    }
    if replay.risk.load_error:
        columns |= {
            "load_forecast_mw": replay.load_forecast_mw,
            "load_low_mw": band.load_low_mw,
            "load_high_mw": band.load_high_mw,
            "load_actual_mw": replay.load_forecast_mw + replay.load_deviation_mw,
        }
    return {
        "band": replay.risk.band,
        "epsilon": replay.risk.epsilon,
        "miss_rate": replay.miss_rate,
        "mean_width_mw": replay.width_mw.mean(),
        "by_level": replay.by_level,
        "by_month": replay.by_month,
        "periods": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
    }
