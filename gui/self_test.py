"""`reservedesk self-test`: does on this computer what an operator would, and says which step fails."""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from engine.cli.output import EXIT_FAILED, EXIT_OK, print_json, print_text
from engine.errors import RunError
from gui.desktop import has_display, qt_problem
from resources import EXAMPLE_STUDY

if TYPE_CHECKING:
    from engine.schedule.schedule import Schedule

_SAME_COST = 1e-4
_SAME_MW = 0.01
_WINDOW_PATIENCE_S = 60


@dataclass(frozen=True)
class Outcome:
    check: str
    passed: bool
    detail: str


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "It works in a temporary folder, and changes none of the user's files or settings."


def run(args: argparse.Namespace) -> int:
    outcomes = []
    with tempfile.TemporaryDirectory(prefix="reservedesk-", ignore_cleanup_errors=True) as folder:
        for name, check in _checks(Path(folder)):
            try:
                outcome = Outcome(name, True, check())
            except Exception as error:  # whatever is broken is what the administrator came to find
                outcome = Outcome(name, False, str(error) or type(error).__name__)
            outcomes.append(outcome)
            if not args.json:
                print_text(f"{'ok' if outcome.passed else 'FAILED':<7}{name}: {outcome.detail}")
    passed = all(outcome.passed for outcome in outcomes)
    if args.json:
        print_json({"passed": passed, "checks": outcomes})
    else:
        print_text("This installation works." if passed else "This installation FAILED its self-test.")
    return EXIT_OK if passed else EXIT_FAILED


def _checks(folder: Path) -> Iterator[tuple[str, Callable[[], str]]]:
    planned: list[Schedule] = []
    for solver in ("clarabel", "scs", *(["ecos"] if find_spec("ecos") else [])):
        yield f"plan with {solver}", partial(_plan, solver, planned)
    if planned:
        path = folder / "day.h5"
        yield "save and reload", partial(_save_and_reload, planned[0], path)
        yield "look up", partial(_look_up, path)
        yield "export", partial(_export, planned[0], folder)
        yield "open the window", partial(_open_window, path)


def _plan(solver: str, planned: list["Schedule"]) -> str:
    from engine import load_study, plan
    from engine.workers import Worker

    with Worker() as worker:
        schedule = worker.call(plan, load_study(EXAMPLE_STUDY), solver=solver)
    planned.append(schedule)
    # Planning passes over a broken solver for the next one, and says so in a warning of its own.
    stand_ins = set(schedule.warnings) - {*schedule.study.warnings, *schedule.estimate.warnings}
    _require(not stand_ins, " ".join(stand_ins))
    cost, first_cost = schedule.cost.sum(), planned[0].cost.sum()
    _require(schedule.secure.all(), f"only {schedule.secure.sum()} periods are secure")
    _require(abs(cost / first_cost - 1) < _SAME_COST, f"the cost is {cost:,.2f}, not {first_cost:,.2f}")
    return f"{len(schedule.plans)} secure periods at a cost of {cost:,.0f}"


def _save_and_reload(schedule: "Schedule", path: Path) -> str:
    from engine import load_schedule

    schedule.save(path)
    _require(
        (load_schedule(path).dispatch_mw == schedule.dispatch_mw).all(), "the dispatch came back changed"
    )
    return f"{path.stat().st_size / 1000:,.0f} kB"


def _look_up(path: Path) -> str:
    from engine import load_schedule

    schedule = load_schedule(path)
    largest = int(schedule.dispatch_mw[0].argmax())
    answer = schedule.lookup(0, outage=f"unit:{largest + 1}")
    _require(answer.covered, " ".join(answer.reasons))
    _require(abs(answer.move_mw.sum()) < _SAME_MW, "the moves do not make up the lost output")
    return f"the other units make up the {-answer.move_mw[largest]:,.1f} MW of {answer.outage}"


def _export(schedule: "Schedule", folder: Path) -> str:
    from engine.formats.export import SUFFIXES, export_schedule

    for suffix in SUFFIXES:
        export_schedule(schedule, folder / f"export{suffix}")
    return ", ".join(SUFFIXES)


def _open_window(path: Path) -> str:
    if not has_display():
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _require(has_display(), "the display that QT_QPA_PLATFORM asks for does not answer")
    if problem := qt_problem():
        raise RunError(problem)

    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from gui import theme
    from gui.main_window import MainWindow
    from gui.session import Session

    application = QApplication.instance() or QApplication(["reservedesk"])
    theme.apply(theme.LIGHT)
    session = Session(QSettings(str(path.parent / "settings.ini"), QSettings.Format.IniFormat), path.parent)
    window = MainWindow(session)
    faults: list[str] = []
    session.failed.connect(lambda what, error: faults.append(f"{what}: {error}"))
    # Qt hands an error in a slot or a paint to this hook, and carries on.
    earlier_hook, sys.excepthook = sys.excepthook, lambda _, error, __: faults.append(repr(error))
    try:
        window.show()
        window.open_path(path)
        deadline = time.monotonic() + _WINDOW_PATIENCE_S
        while not faults and (session.schedule is None or not window.windowHandle().isExposed()):
            _require(time.monotonic() < deadline, "the window did not show the schedule")
            application.processEvents()
            time.sleep(0.01)
        for page in window.pages.values():
            window.show_page(page)
            application.processEvents()
            _require(not window.grab().isNull(), "a page could not be drawn")
        _require(not window.windowIcon().pixmap(32).isNull(), "Qt's SVG plug-in is missing")
    finally:
        window.close()
        sys.excepthook = earlier_hook
    _require(not faults, "; ".join(faults))
    platform = QApplication.platformName()
    where = "off screen, so no display was tested" if platform == "offscreen" else f"on {platform}"
    return f"{len(window.pages)} pages drawn {where}"


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise RunError(otherwise)
