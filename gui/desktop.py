"""Whether a window can open here. Qt aborts the process when it cannot, so this asks first.

Only the standard library is imported, because the set-up scripts read this before anything is installed.
"""

import ctypes
import importlib.util
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What Qt needs from a Linux system, with the Debian package that holds it.
SYSTEM_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxcb.so.1": "libxcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}


def has_display() -> bool:
    return sys.platform != "linux" or any(_reachable_platforms())


def qt_problem() -> str | None:
    """Why Qt cannot start here and what to install, or None if it can."""
    qt = importlib.util.find_spec("PySide6")
    if qt is None or qt.origin is None:
        return "The window needs Qt, which is not installed. Run: pip install PySide6-Essentials"
    if sys.platform != "linux":
        return None
    plugins = Path(qt.origin).parent / "Qt" / "plugins" / "platforms"
    candidates = [plugins / f"libq{platform}.so" for platform in _reachable_platforms()]
    failures = [_load_failure(str(plugin)) for plugin in candidates if plugin.exists()]
    if not failures or None in failures:
        return None
    packages = missing_packages()
    if not packages:
        return f"The window cannot open: {failures[0]}. Install the system package that has that library."
    return (
        f"The window needs system libraries that are not installed ({failures[0]}).\n"
        f"On Debian or Ubuntu, run: sudo apt-get install {' '.join(packages)}"
    )


def missing_packages() -> list[str]:
    return [package for library, package in SYSTEM_LIBRARIES.items() if _load_failure(library)]


def _reachable_platforms() -> Iterator[str]:
    """The Qt platforms that would be tried, and that have somewhere to draw."""
    asked = os.environ.get("QT_QPA_PLATFORM") or "xcb;wayland"
    for platform in (re.split("[:-]", each)[0] for each in asked.split(";")):
        if platform == "xcb" and not _x_server_answers():
            continue
        if platform == "wayland" and not _wayland_socket_exists():
            continue
        yield platform


def _x_server_answers() -> bool:
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # `qt_problem` names the missing library
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    if xcb.xcb_connection_has_error(connection):
        xcb.xcb_disconnect(connection)
        return False
    # Left open: an X server resets when its last client leaves, and would turn Qt away meanwhile.
    return True


def _wayland_socket_exists() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY")
    return name is not None and Path(os.environ.get("XDG_RUNTIME_DIR", ""), name).is_socket()


def _load_failure(library: str) -> str | None:
    try:
        ctypes.CDLL(library)
    except OSError as error:
        return str(error.__cause__ or error)  # a frozen build wraps the reason in words of its own
    return None
