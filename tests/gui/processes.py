"""Which processes are still at work."""

import psutil


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def live_children():
    """Processes that this one started, apart from the standard library's own bookkeeper."""
    return {child for child in psutil.Process().children(recursive=True) if _is_working(child)}


def _is_working(process):
    try:
        return is_alive(process) and "resource_tracker" not in " ".join(process.cmdline())
    except psutil.NoSuchProcess:
        return False
