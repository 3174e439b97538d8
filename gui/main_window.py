"""The window: four pages under one header, sharing one session."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from gui.archive import SCHEDULE_SUFFIXES
from gui.evidence.page import EvidencePage
from gui.inputs.page import InputsPage
from gui.job import stop_all_jobs
from gui.realtime.page import RealTimePage
from gui.schedule.page import SchedulePage
from gui.session import Session
from gui.shell.documents import STUDY_SUFFIXES, Documents
from gui.shell.header import Header
from gui.shell.menus import Menus
from gui.shell.messages import ErrorBanner, StatusBar
from gui.tasks import Filed
from resources import EXAMPLE_STUDY, ICON

_GEOMETRY_KEY, _PAGE_KEY = "layout/window", "layout/page"
_FIRST_SIZE = QSize(1600, 960)
_SCREEN_SHARE = 0.93  # the title bar needs room too, or it pushes Cancel off the screen


class MainWindow(QMainWindow):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.inputs = InputsPage(session)
        self.schedule_page = SchedulePage(session)
        self.real_time = RealTimePage(session)
        self.evidence = EvidencePage(session)
        self.pages: dict[str, QWidget] = {
            "Inputs": self.inputs,
            "Schedule": self.schedule_page,
            "Real time": self.real_time,
            "Evidence": self.evidence,
        }
        self.header = Header(session)
        self.error_banner = ErrorBanner(session)
        self.status = StatusBar(session)
        self.documents = Documents(session, self)
        self.menus = Menus(self)
        self._stack = QStackedWidget()
        self._closing_after_export = False
        self._lay_out()
        self._show_title()
        self.show_page(self.schedule_page)
        self._connect()  # last, or the page above would be remembered as the operator's choice

    def start(self, path: Path | None) -> None:
        """Open `path`, or else the last schedule, or else the example."""
        if path is not None:
            self.open_path(path)
        elif self.session.restore():
            self.show_page(self.pages.get(str(self.session.settings.value(_PAGE_KEY)), self.schedule_page))
        else:
            self.open_example()

    def show_page(self, page: QWidget) -> None:
        self._stack.setCurrentWidget(page)
        self.header.tabs.setCurrentIndex(self._stack.currentIndex())
        self._show_subject()
        page.setFocus()

    def open_path(self, path: Path) -> None:
        self.error_banner.hide()
        if path.suffix.lower() in SCHEDULE_SUFFIXES:
            self.session.announced.emit(f"Opening {path.name}…")
            self.session.open_schedule(path)
            if self._stack.currentWidget() is not self.real_time:
                self.show_page(self.schedule_page)
        elif self.inputs.confirm_discard():
            self.inputs.open_study(path)
            self.show_page(self.inputs)
        else:
            return
        if path.is_file():
            self.documents.remember(path)

    def open_example(self) -> None:
        if self.inputs.confirm_discard():
            self.inputs.open_study(EXAMPLE_STUDY)
            self.show_page(self.schedule_page)
            self.plan()

    def new_study(self) -> None:
        if self.inputs.confirm_discard():
            self.inputs.new_study()
            self.show_page(self.inputs)

    def plan(self) -> None:
        self.error_banner.hide()
        self.inputs.finish_editing()
        if self._stack.currentWidget() is self.inputs:
            self.show_page(self.schedule_page)
        self.session.plan()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = _files(event.mimeData())
        documents = [path for path in paths if path.suffix.lower() in (*STUDY_SUFFIXES, *SCHEDULE_SUFFIXES)]
        for path in documents:
            self.open_path(path)
        if not documents:  # a study that is dropped with its files names them itself
            self.show_page(self.inputs)
            self.inputs.add_files(paths)
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.documents.exporting and not self._closing_after_export:
            self._closing_after_export = True
            self.session.announced.emit("Closing when the export is written. Close again to abandon it.")
            event.ignore()
        elif self.inputs.confirm_discard():
            self.session.cancel()
            stop_all_jobs()
            self.session.settings.setValue(_GEOMETRY_KEY, self.saveGeometry())
            self.session.settings.sync()
            event.accept()
        else:
            self._closing_after_export = False
            event.ignore()

    def _lay_out(self) -> None:
        for name, page in self.pages.items():
            self.header.tabs.addTab(name)
            self._stack.addWidget(page)
        self.header.set_export_menu(self.menus.export)
        self.error_banner.setObjectName("errors")
        centre = QWidget()
        self.setCentralWidget(centre)
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.header)
        layout.addWidget(self.error_banner)
        layout.addWidget(self._stack, 1)
        self.setStatusBar(self.status)
        self.setWindowIcon(QIcon(str(ICON)))
        self.setAcceptDrops(True)
        geometry = self.session.settings.value(_GEOMETRY_KEY)
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize() * _SCREEN_SHARE
            self.resize(room.boundedTo(_FIRST_SIZE))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _connect(self) -> None:
        self.header.tabs.currentChanged.connect(self._tab_chosen)
        self.header.plan_button.clicked.connect(self.plan)
        self.documents.chosen.connect(self.open_path)
        self.documents.exports_finished.connect(self._exports_finished)
        self.inputs.modified_changed.connect(self._show_title)
        self.schedule_page.open_button.clicked.connect(lambda: self.documents.ask_to_open())
        self.schedule_page.redrawn.connect(self._show_subject)
        self.session.study_changed.connect(self._show_title)
        self.session.study_needed.connect(self._ask_for_study)
        self.session.opener.finished.connect(self._schedule_opened)
        self.session.opener.failed.connect(self.status.clearMessage)

    def _tab_chosen(self, index: int) -> None:
        name, page = list(self.pages.items())[index]
        self.show_page(page)
        self.session.settings.setValue(_PAGE_KEY, name)

    def _show_subject(self) -> None:
        page = self._stack.currentWidget()
        filling_in = page is self.schedule_page and self.schedule_page.shows_inputs
        if filling_in or page in (self.inputs, self.evidence):
            self.header.set_subject("inputs")
        else:
            self.header.set_subject("duty" if page is self.real_time else "schedule")

    def _show_title(self) -> None:
        path = self.inputs.path
        name = path.name if path else "New study" * self.inputs.is_modified
        self.header.set_draft_name(name)
        self.setWindowTitle(f"{name}[*] – Reserve Desk" if name else "Reserve Desk[*]")
        self.setWindowModified(self.inputs.is_modified)
        if path is not None and path != EXAMPLE_STUDY and path.is_file():
            self.documents.remember(path)

    def _ask_for_study(self) -> None:
        self.show_page(self.inputs)
        self.session.announced.emit("There is nothing to plan yet: complete the inputs, or open a study.")

    def _schedule_opened(self, filed: Filed) -> None:
        """Bring its study along if that is at hand, so that the day can be planned again."""
        self.status.clearMessage()
        study_path = Path(filed.schedule.study.path)
        vacant = self.inputs.path in (None, EXAMPLE_STUDY) and not self.inputs.is_modified
        if vacant and study_path != self.inputs.path and study_path.is_file():
            self.inputs.open_study(study_path)

    def _exports_finished(self, written: bool) -> None:
        close, self._closing_after_export = self._closing_after_export and written, False
        if close:
            self.close()


def _files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
