"""Choosing files to open, remembering them, and exporting the schedule."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.clock import to_local
from engine.schedule.schedule import Schedule
from gui import tasks
from gui.archive import SCHEDULE_SUFFIXES, safe_name
from gui.job import Job
from gui.session import Session

STUDY_SUFFIXES = (".toml",)
EXPORT_FORMATS = {
    ".h5": "Schedule file (HDF5)",
    ".xlsx": "Excel workbook",
    ".csv": "CSV table",
    ".pdf": "PDF day report",
}
_OPEN_FILTER = "Studies and schedules (*.toml *.h5 *.hdf5);;All files (*)"
_MOST_RECENT = 8


class Documents(QObject):
    chosen = Signal(object)  # a Path to open
    exports_finished = Signal(bool)  # none is running any more; whether the last one was written

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self._window = window
        self._exports: dict[Path, Job] = {}

    @property
    def exporting(self) -> bool:
        return bool(self._exports)

    def recent(self) -> list[Path]:
        stored = self._session.settings.value("files/recent") or []
        return [Path(each) for each in (stored if isinstance(stored, list) else [str(stored)])]

    def remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.absolute(), *self.recent()]))[:_MOST_RECENT]
        self._session.settings.setValue("files/recent", [str(each) for each in paths])

    def ask_to_open(self, folder: Path | None = None) -> None:
        dialog = self._dialog("Open a study or a schedule", folder, _OPEN_FILTER)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.fileSelected.connect(lambda name: self.chosen.emit(Path(name)))
        dialog.open()

    def ask_to_export(self, suffix: str) -> None:
        if (schedule := self._session.schedule) is None:
            return
        day = to_local(schedule.time[0], schedule.study.timezone)
        dialog = self._dialog("Export the schedule", None, f"{EXPORT_FORMATS[suffix]} (*{suffix})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(f"{safe_name(schedule.study.name)}-{day:%Y-%m-%d}{suffix}")
        dialog.fileSelected.connect(lambda name: self.export(schedule, Path(name)))
        dialog.open()

    def export(self, schedule: Schedule, path: Path) -> None:
        if path not in self._exports:
            job = self._exports[path] = Job(self)
            job.finished.connect(partial(self._exported, path))
            job.failed.connect(partial(self._exported, path))
        self._exports[path].start(tasks.export, schedule, path)
        self._session.announced.emit(f"Exporting {path.name}…")

    def _exported(self, path: Path, error: Exception | None) -> None:
        self._exports.pop(path).deleteLater()
        if error is not None:
            self._session.announced.emit("")
            self._session.failed.emit(f"{path.name} could not be written", error)
        else:
            self._session.announced.emit(f"Exported to {path}")
            if path.suffix.lower() in SCHEDULE_SUFFIXES:
                self.remember(path)
        if not self._exports:
            self.exports_finished.emit(error is None)

    def _dialog(self, title: str, folder: Path | None, name_filter: str) -> QFileDialog:
        dialog = QFileDialog(self._window, title, str(folder or self._session.last_folder), name_filter)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if folder is None:
            dialog.fileSelected.connect(lambda name: self._session.remember_folder_of(Path(name)))
        return dialog
