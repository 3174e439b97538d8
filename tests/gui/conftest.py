import gc
import threading

import psutil
import pytest
from PySide6.QtCore import QEvent, QSettings, Qt

from gui import theme
from gui.job import stop_all_jobs
from gui.session import Session
from tests.gui.processes import live_children


@pytest.fixture(scope="session", autouse=True)
def _themed(qapp):
    theme.apply(theme.LIGHT)


@pytest.fixture(autouse=True)
def _nothing_leaks(qapp):
    """Ends jobs as closing the window does, then fails if a thread or a process is left."""
    threads, children = set(threading.enumerate()), live_children()
    gc.disable()  # as in the application: a collection on a job's thread would delete Qt objects there
    yield
    stop_all_jobs()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(0)
    gc.enable()
    if theme.current() is not theme.LIGHT:
        theme.apply(theme.LIGHT)
    psutil.wait_procs(live_children() - children, timeout=2)
    assert not live_children() - children, "a process outlived the test"
    assert not set(threading.enumerate()) - threads, "a thread outlived the test"


@pytest.fixture
def settings(tmp_path):
    return QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)


@pytest.fixture
def session(qapp, settings, tmp_path):
    """A session with settings and a data folder of its own."""
    return Session(settings, tmp_path / "data")


@pytest.fixture
def new_window(qtbot, tmp_path):
    """Opens the main window. All that it opens share one data folder, as runs of the program do."""
    from gui.main_window import MainWindow

    windows = []

    def open_one():
        settings = QSettings(str(tmp_path / "data" / "settings.ini"), QSettings.Format.IniFormat)
        windows.append(MainWindow(Session(settings, tmp_path / "data")))
        windows[-1].setWindowState(Qt.WindowState.WindowNoState)
        windows[-1].resize(1366, 768)
        windows[-1].show()
        return windows[-1]

    yield open_one
    for window in windows:
        window.session.setParent(window)
        window.deleteLater()  # not closed, which would ask about unsaved edits


@pytest.fixture
def window(new_window):
    return new_window()
