"""`reservedesk series`: a time series file's columns, or one of them as hourly MW in UTC."""

import argparse
from pathlib import Path

import numpy as np

from engine.cli.output import EXIT_OK, print_json, print_table, print_text, warn
from engine.clock import iso_utc
from engine.errors import InputError, Problem
from engine.formats.tables import Series, SeriesFile, read_series


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV file or an Excel workbook")
    parser.add_argument("--column", help="print this column; without it, list the columns")
    parser.add_argument("--timezone", metavar="ZONE", help="of times that name none, such as Europe/Berlin")
    parser.add_argument("--date-format", metavar="FORMAT", help="DMY, MDY or YMD, if the dates cannot tell")
    parser.add_argument("--decimal", metavar="MARK", help="'.' or ',', if the numbers cannot tell")
    parser.add_argument("--encoding", help="of a file that is not Unicode or Windows-1252, such as cp1250")
    parser.add_argument("--sheet", help="of a workbook; by default the first that holds a table")


def run(args: argparse.Namespace) -> int:
    file = read_series(args.file, args.timezone, args.date_format, args.encoding, args.sheet, args.decimal)
    warnings = list(file.warnings)
    if args.timezone and file.zone != args.timezone:
        warnings.append(
            Problem(f"the file says that its times are in {file.zone}, so they are read so", file.file)
        )
    if args.column is None:
        _list_columns(file, warnings, args.json)
    else:
        _print_column(file.series(args.column, 60), file, warnings, args.json)
    return EXIT_OK


def _print_column(series: Series, file: SeriesFile, warnings: list[Problem], as_json: bool) -> None:
    known = np.isfinite(series.mw)
    if not known.any():
        raise InputError(Problem("no hour is wholly covered by values", file.file, field=series.column))
    warnings = [*warnings, *series.warnings]
    if len(gaps := series.times[~known]):
        message = f"hours without a value are left out: {len(gaps):,}, the first at {iso_utc(gaps[0])}"
        warnings.append(Problem(message, file.file, field=series.column))
    said = _warn(warnings)
    times = np.datetime_as_string(series.times[known], timezone="UTC").tolist()
    mw = series.mw[known].tolist()
    if as_json:
        about = {"column": series.column, "unit": series.unit, "timezone": file.zone, "gaps": len(gaps)}
        print_json({**about, "time": times, "mw": mw, "warnings": said})
    else:
        rows = (f"{time},{round(value, 3) + 0.0:.3f}" for time, value in zip(times, mw, strict=True))
        print_text("\n".join(["time,mw", *rows]))


def _list_columns(file: SeriesFile, warnings: list[Problem], as_json: bool) -> None:
    summaries = {}
    for name in file.columns:
        try:
            series = file.series(name)
        except InputError as error:  # the other columns may be all that is wanted
            warnings.append(error.problems[0])
            summaries[name] = dict.fromkeys(("unit", "first", "last", "gaps", "min_mw", "mean_mw", "max_mw"))
        else:
            warnings += series.warnings
            summaries[name] = _summary(series)
    said = _warn(warnings)
    if as_json:
        about = {
            "time_columns": file.time_columns,
            "period_minutes": file.period_minutes,
            "timezone": file.zone,
        }
        print_json({"columns": file.columns, **about, "summaries": summaries, "warnings": said})
        return
    step = f" of {file.period_minutes} minutes" if file.period_minutes else ""
    title = f"{len(file.table):,} rows{step}. Times from {', '.join(file.time_columns)}, read in {file.zone}."
    headers = ("Column", "Unit", "First (UTC)", "Last (UTC)", "Gaps", "Min (MW)", "Mean (MW)", "Max (MW)")
    print_table(title, headers, ([name, *summary.values()] for name, summary in summaries.items()))


def _summary(series: Series) -> dict[str, object]:
    known = np.isfinite(series.mw)
    times, mw = series.times[known], series.mw[known]
    first, last = map(iso_utc, times[[0, -1]]) if len(mw) else (None, None)
    low, mean, high = (mw.min(), mw.mean(), mw.max()) if len(mw) else (None, None, None)
    about = {"unit": series.unit, "first": first, "last": last, "gaps": int((~known).sum())}
    return {**about, "min_mw": low, "mean_mw": mean, "max_mw": high}


def _warn(warnings: list[Problem]) -> list[str]:
    """What holds for every column is said once."""
    firsts = {(each.message, each.line): each for each in reversed(warnings)}
    said = [str(each) for each in reversed(firsts.values())]
    for text in said:
        warn(text)
    return said
