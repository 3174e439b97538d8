"""Starting the window: its settings, its theme and the log file."""

import gc
import logging
import signal
import sys
import time
from importlib import import_module
from logging.handlers import RotatingFileHandler
from pathlib import Path

from PySide6.QtCore import (
    QEventLoop,
    QMessageLogContext,
    QSettings,
    QStandardPaths,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtWidgets import QApplication

from engine.version import VERSION
from gui import theme
from gui.job import stop_all_jobs
from gui.main_window import MainWindow
from gui.session import Session
from gui.shell.messages import log_path
from gui.shell.safety_net import catch_unexpected_errors, guard_handlers

log = logging.getLogger(__name__)

_LOG_BYTES = 2_000_000
# Painting gives up Python's lock hundreds of times, and waits this long for it while a job is computing.
_THREAD_TURN_S = 0.0002
_FIRST_PAINT_PATIENCE_S = 1.0  # a window that starts minimised is never painted


def run_window(path: Path | None) -> int:
    application = QApplication(["reservedesk"])
    application.setDesktopFileName("reservedesk")
    sys.setswitchinterval(_THREAD_TURN_S)
    data_dir = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C in the terminal ends it; workers end with it
    # Python collects garbage on whichever thread is running, but Qt objects must die on this one.
    gc.disable()
    window = open_window(data_dir, path)
    _load_plots(window)

    from pyqtgraph.util.garbage_collector import GarbageCollector

    gc.freeze()
    collector = GarbageCollector()
    try:
        return application.exec()
    finally:
        collector.timer.stop()
        window.hide()
        stop_all_jobs()
        log.info("Closed")


def open_window(data_dir: Path, path: Path | None) -> MainWindow:
    """Everything that the window remembers is in `data_dir`."""
    start_log(data_dir)
    settings = QSettings(str(data_dir / "settings.ini"), QSettings.Format.IniFormat)
    guard_handlers()
    theme.prepare()
    window = MainWindow(Session(settings, data_dir))
    # Only now: under a style sheet, a widget is restyled each time that it is put into another.
    theme.apply(theme.THEMES.get(str(settings.value(theme.SETTING)), theme.LIGHT))
    catch_unexpected_errors(window.session)
    window.show()
    window.start(path)
    deadline = time.monotonic() + _FIRST_PAINT_PATIENCE_S
    while not window.windowHandle().isExposed() and time.monotonic() < deadline:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        time.sleep(0.002)
    return window


def _load_plots(window: MainWindow) -> None:
    """Importing pyqtgraph is a third of the start, so the window is put on screen before it."""
    import_module("gui.widgets.plot")
    guard_handlers()
    _ = window.inputs.preview.plots, window.schedule_page.views.plots


def start_log(data_dir: Path) -> None:
    handler: logging.Handler
    try:
        data_dir.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            log_path(data_dir), maxBytes=_LOG_BYTES, backupCount=2, encoding="utf-8"
        )
    except OSError:  # a read-only home is no reason to refuse a lookup
        handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    logging.getLogger().addHandler(handler)
    logging.getLogger("gui").setLevel(logging.INFO)
    logging.captureWarnings(True)
    qInstallMessageHandler(_log_qt_message)
    log.info("Reserve Desk %s started", VERSION)


def _log_qt_message(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    log.warning("Qt: %s", message)
