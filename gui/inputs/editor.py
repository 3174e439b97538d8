"""The draft that the page's parts share: its edits, their undoing, and its check after each."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal

from engine.errors import InputError, Problem
from engine.formats.study_file.draft import Draft, open_draft
from engine.formats.study_file.editing import Key
from engine.formats.study_file.sheet import Sheet
from gui.inputs.checking import Checked, check
from gui.job import ThreadJob
from gui.session import Session

_PAUSE_MS = 250  # after the last key, so that half-typed values are not checked


class Editor(QObject):
    draft_changed = Signal()
    checked_changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.draft = self.saved = Draft()
        self.checked = Checked()
        self.undone: list[Draft] = []
        self.done: list[Draft] = []
        self._session = session
        self._last_source: Hashable = None
        self._outdated = False  # the check under way is of an earlier draft
        self._job = ThreadJob(self)
        self._job.finished.connect(self._finished)
        self._job.failed.connect(self._failed)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._check)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self._check_soon)
        self._watcher.directoryChanged.connect(self._check_soon)

    @property
    def is_modified(self) -> bool:
        return self.draft != self.saved

    @property
    def is_checking(self) -> bool:
        return self._pause.isActive() or self._job.running

    def sheet(self, key: str) -> Sheet:
        return self.draft.sheets.get(key) or self.checked.sheets.get(key) or Sheet(key)

    def start(self, draft: Draft) -> None:
        """Begin on another study."""
        self._job.cancel()
        self.checked = Checked()
        self._session.draft_started.emit()
        self.rest_on(draft)
        self.checked_changed.emit()

    def rest_on(self, saved: Draft) -> None:
        """`saved` is what the files hold now."""
        self.saved, self.done, self.undone = saved, [], []
        self._show(saved)
        self._check()

    def edit(self, draft: Draft, source: Hashable = None) -> None:
        """Edits in a row from one `source`, such as the keys typed into a field, are undone together."""
        if draft != self.draft:
            if source is None or source != self._last_source:
                self.done.append(self.draft)
            self.undone.clear()
            self._show(draft, source)

    def set(self, changes: Mapping[Key, Any], source: Hashable = None) -> None:
        # Typing on replaces the last edit, so a key that was emptied on the way keeps its line and comment.
        typing_on = source is not None and source == self._last_source
        self.edit((self.done[-1] if typing_on else self.draft).with_values(changes), source)

    def undo(self) -> None:
        if self.done:
            self.undone.append(self.draft)
            self._show(self.done.pop())

    def redo(self) -> None:
        if self.undone:
            self.done.append(self.draft)
            self._show(self.undone.pop())

    def on_disk(self) -> Draft:
        """The study file as it is now, which another program may have changed."""
        try:
            return open_draft(self.saved.path) if self.saved.path else self.saved
        except InputError:
            return self.saved

    def _show(self, draft: Draft, source: Hashable = None) -> None:
        self.draft, self._last_source = draft, source
        self._check_soon()
        self.draft_changed.emit()

    def _check_soon(self) -> None:
        self._session.expect_study()
        self._outdated = True
        self._pause.start()

    def _check(self) -> None:
        self._pause.stop()
        if self._job.running:  # let it finish: the files that it has read need not be read again
            return
        if not self.is_modified and (latest := self.on_disk()) != self.saved:
            self.rest_on(latest)
            return
        self._outdated = False
        self._job.start(check, self.draft, self.checked.sources)

    def _failed(self, error: Exception) -> None:
        self._finished(Checked((Problem(f"the inputs could not be checked: {error}"),)))
        self._session.failed.emit("The inputs could not be checked", error)

    def _finished(self, checked: Checked) -> None:
        if self._outdated:
            self.checked = replace(self.checked, sources=checked.sources)
            if not self._pause.isActive():
                self._check()
            return
        self.checked = checked
        self._watch()
        self._session.set_study(checked.review.study if checked.review else None)
        self.checked_changed.emit()

    def _watch(self) -> None:
        """A file that is replaced drops out of the watch, so this is renewed after every check."""
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        paths = [*(self.checked.sources.hashes if self.checked.sources else ())]
        paths += [str(self.draft.path)] if self.draft.path else []
        # A file that is missing may be about to arrive.
        named = (Path(each.file) for each in self.checked.problems if each.file)
        paths += [str(path.parent) for path in named if path.is_absolute() and str(path) not in paths]
        if paths:
            self._watcher.addPaths(list(dict.fromkeys(paths)))
