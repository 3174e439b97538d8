"""Builds the self-contained application in dist/, and wraps it for the system that it was built on."""

import argparse
import shutil
import subprocess
import sys
from pathlib import PurePath

from engine.version import VERSION
from installer.bootstrap import ROOT
from installer.debian import build_package
from resources import ICON

DIST = ROOT / "dist"
APPLICATION = DIST / "reservedesk"
ICON_FILE = ROOT / "build" / "reservedesk.ico"

SOLVER_PACKAGES = ("cvxpy", "clarabel", "scs")
# ECOS and GNU Readline are GPLv3. The rest are optional parts of libraries, which this program never uses.
LEFT_OUT = ("ecos", "_ecos", "readline", "osqp", "dask", "distributed", "matplotlib", "pandas", "tkinter")
# ReportLab's sample fonts include one under the GPL; GTK would bring a second toolkit.
_UNWANTED_PARTS = ("reportlab/fonts/", "Qt/translations/", "libqgtk3")


def is_wanted(destination: str) -> bool:
    return not any(part in PurePath(destination).as_posix() for part in _UNWANTED_PARTS)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bootstrap.py build", description=__doc__)
    parser.add_argument("--folder-only", action="store_true", help="make no .deb or Windows installer")
    folder_only = parser.parse_args().folder_only

    if sys.platform == "win32":
        _draw_windows_icon()
    _freeze()
    _add_manual()
    print(f"Built {APPLICATION}")
    if folder_only:
        return
    if shutil.which("dpkg-deb"):
        print(f"Built {build_package(APPLICATION, DIST)}")
    elif compiler := shutil.which("iscc"):
        subprocess.run([compiler, f"/DVersion={VERSION}", ROOT / "installer" / "reservedesk.iss"], check=True)
    else:
        print("No installer was made: that needs dpkg-deb on Linux, or Inno Setup's iscc on Windows.")


def _freeze() -> None:
    places = ["--distpath", str(DIST), "--workpath", str(ROOT / "build" / "frozen")]
    recipe = ROOT / "installer" / "reservedesk.spec"
    options = ["--noconfirm", "--clean", "--log-level", "WARN", *places]
    if subprocess.call([sys.executable, "-m", "PyInstaller", *options, recipe]):
        sys.exit("PyInstaller failed; its reason is above.")


def _add_manual() -> None:
    """A desk with no internet has no other copy."""
    shutil.copytree(ROOT / "docs", APPLICATION / "docs")
    shutil.copy(ROOT / "README.md", APPLICATION)


def _draw_windows_icon() -> None:
    from PySide6.QtGui import QImage

    ICON_FILE.parent.mkdir(exist_ok=True)
    if not QImage(str(ICON)).scaled(256, 256).save(str(ICON_FILE)):
        sys.exit(f"Qt could not turn {ICON} into {ICON_FILE}.")


if __name__ == "__main__":
    main()
