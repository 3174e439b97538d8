"""The third-party notices, gathered from the files that really went into a build."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distributions
from pathlib import Path

from installer.bootstrap import ROOT

NOTICES = "THIRD-PARTY-NOTICES.txt"

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_INTRODUCTION = """\
Reserve Desk is under the MIT licence, in LICENSE.txt. It is distributed with the works below.

Qt and PySide6 are used under the GNU Lesser General Public License, version 3. They are unchanged shared
libraries in _internal/PySide6, which you may replace. Their source is at https://download.qt.io.
"""
# Qt's wheels name their licence without holding its text.
_QT_LICENCES = ROOT / "installer" / "licences"


def write_notices(application: Path, sources: Iterable[Path]) -> None:
    bundled = {source.resolve() for source in sources}
    sections = [*_python(), *_packages(bundled), *_resources(), *_system_libraries(bundled)]
    sections += [(f"Qt and PySide6: {path.stem}", _read(path)) for path in sorted(_QT_LICENCES.iterdir())]
    rule = "=" * 100
    body = "".join(f"\n\n{rule}\n{title}\n{rule}\n\n{text.strip()}\n" for title, text in sections)
    (application / NOTICES).write_text(_INTRODUCTION + body, encoding="utf-8")
    shutil.copyfile(ROOT / "LICENSE", application / "LICENSE.txt")


def _python() -> Iterator[tuple[str, str]]:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    texts = [_read(place / "LICENSE.txt") for place in places if (place / "LICENSE.txt").is_file()]
    yield f"Python {sys.version.split()[0]}", texts[0] if texts else "Python Software Foundation License"


def _packages(bundled: set[Path]) -> Iterator[tuple[str, str]]:
    for package in sorted(distributions(), key=lambda each: each.name.lower()):
        files = [Path(str(file.locate())).resolve() for file in package.files or ()]
        # PyInstaller's loader is in the program itself, not among the collected files.
        if package.name != "reservedesk" and (package.name == "pyinstaller" or bundled.intersection(files)):
            texts = [_read(file) for file in files if _is_licence(file)]
            yield f"{package.name} {package.version}", "\n\n".join([_declared_licence(package), *texts])


def _declared_licence(package: Distribution) -> str:
    fields = (package.metadata.get_all(name) for name in ("License-Expression", "License"))
    classifiers = [
        each for each in package.metadata.get_all("Classifier") or () if each.startswith("License")
    ]
    return "Licence: " + "; ".join(next(filter(None, fields), classifiers) or ["as below"])


def _resources() -> Iterator[tuple[str, str]]:
    for path in sorted((ROOT / "resources").rglob("*")):
        if _is_licence(path):
            yield path.relative_to(ROOT).as_posix(), _read(path)


def _system_libraries(bundled: set[Path]) -> Iterator[tuple[str, str]]:
    """Libraries copied from the system, with their notices where Debian's packages hold them."""
    libraries = sorted(path for path in bundled if path.is_relative_to("/usr/lib") and ".so" in path.name)
    if not libraries:
        return
    yield "System libraries", "\n".join(path.name for path in libraries)
    if shutil.which("dpkg-query"):
        patterns = [f"*/{path.name}" for path in libraries]
        owners = subprocess.run(["dpkg-query", "-S", *patterns], capture_output=True, text=True, check=False)
        for package in sorted({line.split(":")[0] for line in owners.stdout.splitlines()}):
            notice = Path("/usr/share/doc", package, "copyright")
            if notice.is_file():
                yield package, _read(notice)


def _is_licence(path: Path) -> bool:
    return bool(_LICENCE_FILE.search(path.name)) and path.suffix not in (".py", ".pyc") and path.is_file()


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
