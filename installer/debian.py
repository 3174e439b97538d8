"""Wraps the frozen application as a Debian package."""

import platform
import shutil
import subprocess
import tempfile
from pathlib import Path

from engine.version import VERSION
from gui.desktop import SYSTEM_LIBRARIES
from installer.bootstrap import ROOT
from installer.notices import NOTICES
from resources import ICON

_HOME = "opt/reservedesk"
_CONTROL = """\
Package: reservedesk
Version: {version}
Architecture: {architecture}
Maintainer: Reserve Desk project
Section: science
Priority: optional
Installed-Size: {size_kib}
Depends: {depends}
Description: N-1 secure dispatch and reserves for grids with wind
 Plans a day's dispatch and reserves, and tells the operator how far each unit
 must move when something trips. Needs no Python and no internet.
"""


def build_package(application: Path, folder: Path) -> Path:
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    package = folder / f"reservedesk_{VERSION}_{architecture}.deb"
    with tempfile.TemporaryDirectory(dir=folder) as staging:
        tree = Path(staging)
        _lay_out(application, tree)
        _write_control(tree, architecture)
        _open_to_all_users(tree)
        build = ["dpkg-deb", "--root-owner-group", "-Zxz", "-z1", "--build", staging, str(package)]
        subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    return package


def _lay_out(application: Path, tree: Path) -> None:
    # The package depends on the system's own copies of these, which get its security updates.
    shutil.copytree(
        application, tree / _HOME, symlinks=True, ignore=shutil.ignore_patterns(*SYSTEM_LIBRARIES)
    )
    copies = {
        "usr/share/applications/reservedesk.desktop": ROOT / "installer" / "reservedesk.desktop",
        "usr/share/icons/hicolor/scalable/apps/reservedesk.svg": ICON,
        "usr/share/doc/reservedesk/copyright": ROOT / "LICENSE",
    }
    links = {"usr/bin/reservedesk": "reservedesk", f"usr/share/doc/reservedesk/{NOTICES}": NOTICES}
    for name in (*copies, *links):
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
    for name, source in copies.items():
        shutil.copyfile(source, tree / name)
    for name, target in links.items():
        (tree / name).symlink_to(f"/{_HOME}/{target}")


def _write_control(tree: Path, architecture: str) -> None:
    _, glibc = platform.libc_ver()
    depends = [f"libc6 (>= {glibc})", "fonts-dejavu-core", *sorted(SYSTEM_LIBRARIES.values())]
    size_kib = sum(path.lstat().st_size for path in tree.rglob("*")) // 1024
    control = _CONTROL.format(
        version=VERSION, architecture=architecture, size_kib=size_kib, depends=", ".join(depends)
    )
    (tree / "DEBIAN").mkdir()
    (tree / "DEBIAN" / "control").write_text(control)


def _open_to_all_users(tree: Path) -> None:
    """The builder's umask must not decide who can run the program."""
    for path in (tree, *tree.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)
