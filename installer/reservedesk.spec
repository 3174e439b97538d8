# PyInstaller's recipe for the one-folder application. `installer/freeze.py` runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))

from installer.freeze import ICON_FILE, LEFT_OUT, SOLVER_PACKAGES, is_wanted
from installer.notices import write_notices


def modules_of(package):
    return collect_submodules(package, filter=lambda name: ".tests" not in name, on_error="ignore")


analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    # Commands, worker tasks and solvers are all imported by name, where PyInstaller cannot see them.
    hiddenimports=[name for package in ("engine", "gui", *SOLVER_PACKAGES) for name in modules_of(package)],
    binaries=[library for package in SOLVER_PACKAGES for library in collect_dynamic_libs(package)],
    datas=collect_data_files("resources") + collect_data_files("tzdata"),
    excludes=list(LEFT_OUT),
)
analysis.binaries = [entry for entry in analysis.binaries if is_wanted(entry[0])]
analysis.datas = [entry for entry in analysis.datas if is_wanted(entry[0])]

program = EXE(
    PYZ(analysis.pure),
    analysis.scripts,
    exclude_binaries=True,
    name="reservedesk",
    # One program serves the commands and the window; on Windows it hides a console that it opened itself.
    hide_console="hide-early" if sys.platform == "win32" else None,
    icon=str(ICON_FILE) if sys.platform == "win32" else None,
    upx=False,
)
folder = COLLECT(program, analysis.binaries, analysis.datas, name="reservedesk", upx=False)

sources = [source for _, source, kind in analysis.pure + analysis.binaries + analysis.datas if kind != "SYMLINK"]
write_notices(Path(folder.name), map(Path, filter(None, sources)))
