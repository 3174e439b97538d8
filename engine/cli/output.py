"""What the commands print. Users' text is never read as markup or as terminal control codes."""

import json
import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from datetime import date

from engine.progress import Progress, Report, ignore_progress

EXIT_OK, EXIT_FAILED, EXIT_BAD_INPUT, EXIT_NOT_SECURE = 0, 1, 2, 3

_CONTROL_CODES = dict.fromkeys([*range(9), *range(11, 32), *range(127, 160)], "\ufffd")


def print_json(value: object) -> None:
    print(json.dumps(_plain(value), allow_nan=False))


def print_text(text: str) -> None:
    print(text.translate(_CONTROL_CODES))


def warn(text: str) -> None:
    complain(f"Warning: {text}")


def complain(text: str) -> None:
    print(text.translate(_CONTROL_CODES), file=sys.stderr)


def print_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Floats get two decimals, and columns of numbers are set to the right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[_cell(value) for value in row] for row in rows]
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for column, header in enumerate(headers):
        numeric = all(row[column].lstrip("+-−–")[:1] in "0123456789" for row in cells)
        table.add_column(Text(_cell(header)), justify="right" if numeric else "left", overflow="fold")
    for row in cells:
        table.add_row(*map(Text, row))
    if title:
        print_text(title)
    Console(width=None if sys.stdout.isatty() else 200).print(table)


@contextmanager
def progress_bar() -> Iterator[Report]:
    """A bar on standard error; in a log, a line for each tenth of a stage."""
    if sys.stderr is None:
        yield ignore_progress
    elif sys.stderr.isatty():
        from rich import progress as bars
        from rich.console import Console

        columns = (
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(),
            bars.MofNCompleteColumn(),
            bars.TimeElapsedColumn(),
        )
        with bars.Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
        ) as bar:
            task = bar.add_task("Starting", total=None)
            yield lambda step: bar.update(task, description=step.stage, completed=step.done, total=step.total)
    else:
        tenths: dict[str, int] = {}

        def log(step: Progress) -> None:
            tenth = 10 * step.done // max(step.total, 1)
            if tenths.get(step.stage) != tenth:
                tenths[step.stage] = tenth
                complain(f"{step.stage}: {step.done}/{step.total}")

        yield log


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{round(value, 2) + 0.0:,.2f}" if math.isfinite(value) else "–"
    return "–" if value is None else str(value).translate(_CONTROL_CODES)


def _plain(value: object) -> object:
    import numpy as np

    from engine.clock import iso_utc

    def convert(item: object) -> object:
        if isinstance(item, float):
            return float(item) if math.isfinite(item) else None
        if isinstance(item, np.datetime64):
            return iso_utc(item)
        if isinstance(item, np.generic):
            return convert(item.item())
        if isinstance(item, np.ndarray | list | tuple):
            return [convert(each) for each in item]
        if isinstance(item, Mapping):
            return {key: convert(each) for key, each in item.items()}
        if is_dataclass(item):
            return {field.name: convert(getattr(item, field.name)) for field in fields(item)}
        return item.isoformat() if isinstance(item, date) else item

    return convert(value)
