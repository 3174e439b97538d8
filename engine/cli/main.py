"""Reads the command line, runs one command, and turns what goes wrong into a message and a status."""

import argparse
import difflib
import io
import os
import re
import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from engine.cli.output import EXIT_BAD_INPUT, EXIT_FAILED, complain, print_json
from engine.errors import InputError, Problem, RunError
from engine.version import VERSION

# Name to module and summary. A module is imported only when its command is run.
COMMANDS = {
    "plan": ("engine.cli.plan", "plan a study's dispatch and reserves"),
    "lookup": ("engine.cli.lookup", "say how far each unit must move"),
    "verify": ("engine.cli.verify", "check every case of a schedule again"),
    "export": ("engine.cli.export", "write a schedule as a workbook, CSV or PDF report"),
    "inspect": ("engine.cli.inspect", "show what is read from a network file"),
    "series": ("engine.cli.series", "list a time series file's columns, or print one"),
    "band": ("engine.cli.band", "replay the wind band over the history"),
    "backtest": ("engine.cli.backtest", "plan past days and play the actual wind"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(Problem(f"{message}. See `{self.prog} --help`"))


def main(
    argv: Sequence[str] | None = None,
    open_window: Callable[[Path | None], int] | None = None,
    extra_commands: Mapping[str, tuple[str, str]] | None = None,
) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    commands = {**COMMANDS, **(extra_commands or {})}
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console lacks some letters
    try:
        if words and words[0] in commands:
            return _run_command(words[0], *commands[words[0]], words[1:])
        return _run_window(words, commands, open_window)
    except InputError as error:
        return _report(error.problems, EXIT_BAD_INPUT, "--json" in words)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # the reader left, as `head` does
        return EXIT_FAILED
    except KeyboardInterrupt:
        return _report([Problem("cancelled")], EXIT_FAILED, "--json" in words)
    except (RunError, OSError) as error:
        return _report([Problem(str(error))], EXIT_FAILED, "--json" in words)
    except Exception as error:
        if os.environ.get("RESERVEDESK_DEBUG"):
            traceback.print_exc()
        message = f"unexpected {type(error).__name__}: {error}. Set RESERVEDESK_DEBUG=1 to see where"
        return _report([Problem(message)], EXIT_FAILED, "--json" in words)


def _run_command(name: str, module_name: str, summary: str, words: list[str]) -> int:
    module = import_module(module_name)
    parser = _Parser(
        prog=f"reservedesk {name}", description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
    )
    module.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON value and nothing else")
    return int(module.run(parser.parse_args(_with_negative_values_joined(words))))


def _run_window(
    words: list[str],
    commands: Mapping[str, tuple[str, str]],
    open_window: Callable[[Path | None], int] | None,
) -> int:
    listed = "\n".join(f"  {name:<10} {summary}" for name, (_, summary) in commands.items())
    parser = _Parser(
        prog="reservedesk",
        usage="reservedesk [FILE]\n       reservedesk COMMAND ...",
        description="Secure dispatch and reserves for a grid with wind. With no command, opens the window.",
        epilog=f"commands (each has its own --help):\n{listed}\n\n"
        "exit status: 0 done and secure, 3 done but not secure, 2 bad input, 1 anything else",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a study (.toml) or a schedule (.h5)"
    )
    parser.add_argument("--version", action="version", version=f"reservedesk {VERSION}")
    if words and not words[0].startswith("-") and not Path(words[0]).exists():
        near = difflib.get_close_matches(words[0], commands, n=1)
        hint = f"Did you mean `{near[0]}`?" if near else "See `reservedesk --help`"
        raise InputError(Problem(f"there is no file or command {words[0]!r}. {hint}"))
    path = parser.parse_args(words).file
    if open_window is None:
        parser.error("give a command")
    return open_window(path)


def _with_negative_values_joined(words: list[str]) -> list[str]:
    """argparse would take the value in `--deviation -6,2` for another option."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[a-z-]+", joined[-1]) and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _report(problems: Sequence[Problem], status: int, as_json: bool) -> int:
    for problem in problems:
        complain(f"Error: {problem}")
    if as_json:
        print_json({"error": "\n".join(map(str, problems)), "problems": problems})
    return status
