import pytest

from gui.inputs.page import InputsPage
from tests.formats.study_file.folder import UNITS, write_study
from tests.gui.inputs.desk import Desk


@pytest.fixture
def desk(qtbot, session, monkeypatch):
    """The page on show, with no study."""
    for module in ("editor", "download_dialog"):
        monkeypatch.setattr(f"gui.inputs.{module}._PAUSE_MS", 5)
    page = InputsPage(session)
    qtbot.addWidget(page)
    page.resize(1366, 640)
    with qtbot.waitActive(page):
        page.show()
    return Desk(page, session, qtbot)


@pytest.fixture
def study_file(tmp_path):
    return write_study(tmp_path / "study", 'name = "North"  # as the board calls it', units=UNITS)


@pytest.fixture
def opened(desk, study_file):
    desk.open(study_file)
    return desk
