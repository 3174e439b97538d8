"""The Inputs page: the study's fields and tables, their problems, and a preview of the forecast."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QTabWidget, QWidget

from engine.errors import InputError, Problem
from engine.formats.study_file.draft import Draft, open_draft
from engine.formats.study_file.recognise import NETWORK_SUFFIXES
from engine.study.study import Restriction
from gui.inputs.downloads import DownloadsTab
from gui.inputs.editor import Editor
from gui.inputs.farms import FarmsTab
from gui.inputs.general import General
from gui.inputs.grid import Grid
from gui.inputs.intake import TABLE_SUFFIXES, Intake
from gui.inputs.options import OptionsTab
from gui.inputs.outages import OutagesTab
from gui.inputs.preview import Preview
from gui.inputs.problems import ProblemList
from gui.inputs.saving import Saving
from gui.inputs.sheets import AvailabilityTab, UnitsTab
from gui.inputs.tab import Tab
from gui.inputs.text_tab import TextTab
from gui.session import Session
from gui.widgets.panels import Card, Pile, Splitter, page_layout
from gui.widgets.text import set_tone, with_symbol

_FORMAT_KEY = re.compile(r"\((date_format|decimal) in a study")


class InputsPage(QWidget):
    modified_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.editor = editor = Editor(session, self)
        self.general, self.preview = General(editor), Preview(editor)
        self.problems = ProblemList(editor, self.preview)
        self.farms, self.units = FarmsTab(editor), UnitsTab(editor)
        self.availability, self.outages = AvailabilityTab(editor), OutagesTab(editor)
        self.options = OptionsTab(editor)
        self.downloads, self.text = DownloadsTab(editor), TextTab(editor)
        self._all_tabs: list[Tab] = [
            *(self.farms, self.units, self.availability, self.outages),
            *(self.options, self.downloads, self.text),
        ]
        self.tabs = QTabWidget()
        self.intake, self.saving = Intake(editor, session, self), Saving(editor, session, self)
        self._lay_out()
        self._connect()
        self._refresh()

    @property
    def path(self) -> Path | None:
        return self.editor.draft.path

    @property
    def is_modified(self) -> bool:
        return self.editor.is_modified

    def new_study(self) -> None:
        self._start(Draft())

    def open_study(self, path: Path) -> None:
        """A network or a table starts a new study. A file that cannot be read leaves the page as it is."""
        if path.suffix.lower() in (*NETWORK_SUFFIXES, *TABLE_SUFFIXES):
            self.new_study()
            self.add_files([path])
            return
        try:
            self._start(open_draft(path))
        except InputError as error:
            self._session.failed.emit("The study could not be opened", error)

    def add_files(self, paths: Sequence[Path]) -> None:
        self.intake.add(paths)

    def save(self) -> bool:
        self.finish_editing()
        return self.saving.save()

    def save_as(self) -> bool:
        self.finish_editing()
        return self.saving.save_as()

    def confirm_discard(self) -> bool:
        """Whether the draft may be replaced, asking first if it has edits."""
        self.finish_editing()
        return self.saving.confirm_discard()

    def finish_editing(self) -> None:
        for grid in self.findChildren(Grid):
            grid.finish_editing()

    def go_to(self, problem: Problem) -> None:
        place = self._place_of(problem)
        if isinstance(place, Tab):
            self.tabs.setCurrentWidget(place)
            place.go_to(problem)
        else:
            if self.options.isAncestorOf(place):
                self.tabs.setCurrentWidget(self.options)
            place.setFocus()

    def _lay_out(self) -> None:
        left, tables = Pile((self.general, 0), (self.problems, 1)), Card()
        for tab in self._all_tabs:
            self.tabs.addTab(tab, tab.title)
        tables.body.addWidget(self.tabs)
        settings = self._session.settings
        right = Splitter(settings, "inputs-right", (self.preview, 2), (tables, 3), vertical=True)
        page_layout(self).addWidget(Splitter(settings, "inputs", (left, 29), (right, 71)))

    def _connect(self) -> None:
        self.editor.draft_changed.connect(self._refresh)
        self.editor.draft_changed.connect(self.modified_changed)
        self.editor.checked_changed.connect(self._refresh)
        self.general.file_wanted.connect(self.intake.choose)
        self.general.undo_button.clicked.connect(self.editor.undo)
        self.general.save_button.clicked.connect(self.save)
        self.general.save_as_button.clicked.connect(self.save_as)
        self.downloads.add_button.clicked.connect(lambda: self.intake.choose("download"))
        self.downloads.change_wanted.connect(self.intake.ask_about)
        self.intake.download_added.connect(lambda: self.tabs.setCurrentWidget(self.downloads))
        self.problems.chosen.connect(self.go_to)
        self._session.cap_requested.connect(self._add_restrictions)
        for grid in self.findChildren(Grid):
            grid.refused.connect(self._session.announced)
        keys = QKeySequence.StandardKey
        for key, act in ((keys.Undo, self.editor.undo), (keys.Redo, self.editor.redo)):
            QShortcut(key, self, act, context=Qt.ShortcutContext.WidgetWithChildrenShortcut)

    def _start(self, draft: Draft) -> None:
        self.finish_editing()
        self.intake.abandon()
        self.editor.start(draft)
        self.tabs.setCurrentWidget(self.text if draft.values is None else self.farms)

    def _add_restrictions(self, restrictions: Sequence[Restriction]) -> None:
        if self.editor.draft.values is not None:
            self.availability.add_restrictions(restrictions)
            self.tabs.setCurrentWidget(self.availability)

    def _place_of(self, problem: Problem) -> QWidget:
        """The field or the tab in which a problem is mended."""
        field, fields = problem.field or "", self.general.form.fields
        # A table that cannot be read until its format is stated leads to where that is done.
        if field.startswith(tuple(fields)) and (key := _FORMAT_KEY.search(problem.message)):
            return self.options.fields[key[1]]
        tab = next(tab for tab in self._all_tabs if tab.owns(problem))
        file_key = field.partition(".")[0]
        if tab is self.text and (field in fields or file_key in ("network", "forecast", "history")):
            return fields[file_key]
        return tab

    def _refresh(self) -> None:
        readable = self.editor.draft.values is not None
        for tab in self._all_tabs:
            tab.refresh()
            tab.setEnabled(readable or tab is self.text)
        problems = self.editor.checked.problems if self.editor.draft != Draft() else ()
        wrong = {self._place_of(each) for each in problems}
        wrong |= {
            tab.fields[each.field] for each in problems for tab in self._all_tabs if each.field in tab.fields
        }
        for index, tab in enumerate(self._all_tabs):
            title = f"{tab.title} ({tab.count():,})" if tab.count() else tab.title
            self.tabs.setTabText(index, with_symbol(title, "alarm" if tab in wrong else "plain"))
        for field in (*self.general.form.fields.values(), *self.options.fields.values()):
            set_tone(field, "alarm" if field in wrong else "plain")
        self.general.controls.setEnabled(readable)
        self.general.undo_button.setEnabled(bool(self.editor.done))
        self.general.save_button.setEnabled(self.is_modified)
