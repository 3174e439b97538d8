"""Files that are chosen or dropped: each is put where it belongs, and a download is asked about."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.formats.study_file.editing import Key
from engine.formats.study_file.recognise import NETWORK_SUFFIXES, Recognised, recognise
from gui.inputs.editor import Editor
from gui.inputs.saving import Button, ask, start_folder
from gui.job import ThreadJob
from gui.session import Session

if TYPE_CHECKING:
    from gui.inputs.download_dialog import DownloadDialog

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")


class Intake(QObject):
    """Takes one file at a time, since what each is depends on the farms that the last one added."""

    download_added = Signal()

    def __init__(self, editor: Editor, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.dialog: DownloadDialog | None = None
        self._editor, self._session, self._page = editor, session, parent
        self._waiting: list[Path] = []
        self._downloads: list[Path] = []
        self._chosen_as: dict[Path, str] = {}
        self._job = ThreadJob(self)
        self._job.finished.connect(self._recognised)
        self._job.failed.connect(self._failed)

    def choose(self, key: str) -> None:
        """`key` is one of the study's files, or `download`."""
        patterns = " ".join(f"*{each}" for each in (NETWORK_SUFFIXES if key == "network" else TABLE_SUFFIXES))
        folder = str(start_folder(self._session, self._editor))
        dialog = QFileDialog(
            self._page, f"Choose the {key} file", folder, f"{key.capitalize()} ({patterns});;All files (*)"
        )
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.fileSelected.connect(lambda name: self._chosen(key, Path(name)))
        dialog.open()

    def add(self, paths: Sequence[Path]) -> None:
        if self._editor.draft.values is None:
            self._session.announced.emit("Mend the study file first: files cannot be added to it as it is.")
            return
        self._waiting += paths
        self._next()

    def ask_about(self, download: Path) -> None:
        self._downloads.append(download)
        self._next()

    def abandon(self) -> None:
        """The files were meant for a study that is no longer open."""
        self._waiting, self._downloads, self._chosen_as = [], [], {}
        self._job.cancel()
        if self.dialog:
            self.dialog.reject()

    def _chosen(self, key: str, path: Path) -> None:
        self._session.remember_folder_of(path)
        if key == "download":
            self.ask_about(path)
        elif key in ("forecast", "history"):
            self._chosen_as[path] = key
            self.add([path])
        else:
            self._use(Recognised(path, key))

    def _next(self) -> None:
        if self._job.running or self.dialog:
            return
        if self._waiting:
            self._job.start(recognise, self._waiting.pop(0), self._farms())
        elif self._downloads:
            from gui.inputs.download_dialog import DownloadDialog  # it has a plot

            self.dialog = DownloadDialog(
                self._downloads.pop(0), self._editor.draft, self._farms(), self._page
            )
            self.dialog.finished.connect(self._answered)
            self.dialog.open()

    def _recognised(self, file: Recognised) -> None:
        if file.key is not None and file.key == self._chosen_as.pop(file.path, file.key):
            self._use(file)
        else:
            self._downloads.append(file.path)
        self._next()

    def _failed(self, error: Exception) -> None:
        self._session.failed.emit("A file could not be added", error)
        self._next()

    def _use(self, file: Recognised) -> None:
        draft, key = self._editor.draft, str(file.key)
        if key in draft.sheets:
            text = f"The {key} table has edits that are not saved. Discard them, and use {file.path.name}?"
            if ask(self._page, "Unsaved edits", text, Button.Cancel, Button.Discard) != Button.Discard:
                return
        changes: dict[Key, Any] = {(key,): draft.name_of(file.path)}
        if not draft.get("wind"):
            changes |= {("wind", at, "name"): name for at, name in enumerate(file.farms)}
        self._editor.set(changes)
        self._session.announced.emit(f"{file.path.name} is now the study's {key} file.")

    def _answered(self, accepted: int) -> None:
        dialog, self.dialog = self.dialog, None
        if dialog is not None:
            if accepted:
                self._editor.set(dialog.changes())
                self.download_added.emit()
            dialog.deleteLater()
        self._next()

    def _farms(self) -> list[str]:
        farms = self._editor.draft.get("wind")
        names = (
            self._editor.draft.get("wind", at, "name")
            for at in range(len(farms) if isinstance(farms, list) else 0)
        )
        return [name.strip() for name in names if isinstance(name, str) and name.strip()]
