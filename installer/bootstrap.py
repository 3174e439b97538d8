"""Run, test, lint or build Reserve Desk from a checkout, with nothing installed but Python.

    python3 installer/bootstrap.py run [ARGUMENTS]    the application, or one of its commands
    python3 installer/bootstrap.py test [ARGUMENTS]   pytest
    python3 installer/bootstrap.py lint               ruff, mypy and the import rules
    python3 installer/bootstrap.py build              the self-contained application and its installer

Each makes its own virtual environment on first use, with the versions in constraints.txt.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CONSTRAINTS = ROOT / "installer" / "constraints.txt"
OLDEST_PYTHON = (3, 11)


def run(arguments: "list[str]") -> int:
    command = [str(prepare(".venv") / "python"), str(ROOT / "main.py"), *arguments]
    if os.name == "posix":
        os.execv(command[0], command)  # so that a signal to this process reaches the application
    return subprocess.call(command)


def test(arguments: "list[str]") -> int:
    python = prepare(".venv-test", "cluster", "lint", "test") / "python"
    qt = subprocess.run(
        [python, "-c", "import PySide6.QtWidgets"], capture_output=True, text=True, check=False
    )
    if qt.returncode:
        ask = "from gui.desktop import missing_packages; print(*missing_packages())"
        packages = subprocess.check_output([python, "-c", ask], cwd=ROOT, text=True).strip()
        say(f"Qt cannot be loaded ({qt.stderr.strip().splitlines()[-1]}), so THE WINDOW IS NOT TESTED.")
        say(f"To test it, install its libraries. On Debian or Ubuntu: sudo apt-get install {packages}")
        arguments = ["-p", "no:pytest-qt", "--ignore", "tests/gui", *arguments]
    return subprocess.call([python, "-m", "pytest", *arguments], cwd=ROOT)


def lint(arguments: "list[str]") -> int:
    programs = prepare(".venv-test", "cluster", "lint", "test")
    checks = (["ruff", "check", *arguments], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
    statuses = [subprocess.call([programs / program, *options], cwd=ROOT) for program, *options in checks]
    return 1 if any(statuses) else 0


def build(arguments: "list[str]") -> int:
    python = prepare(".venv-build", "freeze") / "python"
    return subprocess.call([python, "-m", "installer.freeze", *arguments], cwd=ROOT)


def prepare(name: str, *extras: str) -> Path:
    """The programs folder of an environment that holds the project, made afresh if it is out of date."""
    folder = ROOT / name
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    stamp = folder / "installed.txt"
    wanted = _fingerprint(extras)
    if stamp.is_file() and stamp.read_text() == wanted and shutil.which("python", path=programs):
        return programs

    say(f"Setting up {folder}. This needs the internet and takes a minute or two, the first time only.")
    try:
        venv.create(folder, clear=True, with_pip=True, symlinks=os.name == "posix")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"The virtual environment could not be made: {error}\n"
            "The folder must be writable, and Debian or Ubuntu needs: sudo apt-get install python3-venv"
        )
    project = f".[{','.join(extras)}]" if extras else "."
    install = [
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--constraint",
        str(CONSTRAINTS),
        "-e",
        project,
    ]
    if subprocess.call([programs / "python", "-m", "pip", *install], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The packages could not be installed; pip's reason is above. Mend that and run this again.")
    stamp.write_text(wanted)  # last, so that an interrupted set-up starts again
    return programs


def say(text: str) -> None:
    # Standard output is the application's: with --json it holds nothing else.
    print(text, file=sys.stderr, flush=True)


def _fingerprint(extras: "tuple[str, ...]") -> str:
    digest = hashlib.sha256(repr((ROOT, sys.version, extras)).encode())
    for path in (ROOT / "pyproject.toml", CONSTRAINTS):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def main(arguments: "list[str]") -> int:
    # The annotations in this file are quoted so that an older Python gets as far as this message.
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Reserve Desk needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    actions = {"run": run, "test": test, "lint": lint, "build": build}
    if not arguments or arguments[0] not in actions:
        say(__doc__)
        return 0 if arguments in (["-h"], ["--help"]) else 2
    return actions[arguments[0]](arguments[1:])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
