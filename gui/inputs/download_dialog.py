"""Shows a download's columns and a plot, and asks which column is which, and in what zone."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QHBoxLayout, QLineEdit, QSplitter, QWidget

from engine.errors import InputError, Problem
from engine.formats.study_file.draft import Draft
from engine.formats.study_file.editing import Key
from engine.formats.study_file.sources import locate
from engine.formats.tables import plain_name
from engine.formats.tables.workbook import sheet_names
from gui import theme
from gui.inputs.download import DATE_ORDERS, DECIMAL_MARKS, Download, read_download
from gui.inputs.download_columns import DownloadColumns
from gui.inputs.fields import offer
from gui.inputs.typed import value_text, zone_names, zone_value
from gui.job import ThreadJob
from gui.widgets.panels import Card, page_layout
from gui.widgets.state import Banner
from gui.widgets.text import ElidedLabel, Label
from gui.widgets.time_plot import TimePlot
from gui.wording import moment_text

_PAUSE_MS = 300
_SHEET_WIDTH = 190
_MOST_SENTENCES = 2


class DownloadDialog(QDialog):
    def __init__(self, path: Path, draft: Draft, farms: Sequence[str], parent: QWidget) -> None:
        super().__init__(parent)
        self.download: Download | None = None
        self._path, self._draft = path, draft
        self._entries = _entries_for(path, draft)
        # The file's options that have no control here are kept.
        self._options = next(iter(self._entries.values()), {})
        self.setWindowTitle(f"Use {path.name}")
        self.zone = QLineEdit(self._option("timezone"), placeholderText="Type a city, such as Berlin")
        offer(self.zone, zone_names())
        self.date_order = _choice(DATE_ORDERS, self._option("date_format"))
        self.decimal = _choice(DECIMAL_MARKS, self._option("decimal"))
        self.sheet = _choice({None: "The first with a table"}, self._option("sheet"))
        self._sheet_label = Label("Sheet")
        self.summary, self.banner = ElidedLabel(role="caption"), Banner("body")
        self.columns = DownloadColumns(farms)
        self.plot = TimePlot("", "MW")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = self.buttons.addButton("Use these columns", QDialogButtonBox.ButtonRole.AcceptRole)
        self.use_button.setProperty("primary", True)
        self._lay_out(bool(farms))
        self._job, self._sheet_job = ThreadJob(self), ThreadJob(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._connect()
        self._offer_sheets([])
        self._sheet_job.start(sheet_names, path)
        self._read()

    @property
    def _earlier(self) -> dict[str, dict[str, Any]]:
        """The study's columns that come from this sheet. Those from the other sheets are left alone."""
        sheet = plain_name(self.sheet.currentData() or "")
        return {
            name: entry
            for name, entry in self._entries.items()
            if plain_name(value_text(entry.get("sheet"))) == sheet
        }

    def changes(self) -> dict[Key, Any]:
        """To the study file."""
        changes: dict[Key, Any] = {("series", name): None for name in self._earlier}
        zone = self.download.zone if self.download and not self.download.zone_in_file else None
        stated = {"timezone": zone or self._typed_zone() or None, **self._formats()}
        for name, header, scale in self.columns.chosen():
            entry = {"file": self._draft.name_of(self._path), "column": header, "scale": scale, **stated}
            changes["series", name] = {key: value for key, value in entry.items() if value is not None}
        # The day to plan is a local one. But a zone would change how the study's other files are read.
        unzoned = not any(map(self._draft.get, ("timezone", "forecast", "history", "availability", "series")))
        if unzoned and self.download and self.download.zone in set(zone_names()) - {"UTC"}:
            changes["timezone",] = self.download.zone
        return changes

    def _typed_zone(self) -> str:
        return zone_value(self.zone.text().strip()) or ""

    def _option(self, key: str) -> str:
        return value_text(self._options.get(key) or self._draft.get(key))

    def _formats(self) -> dict[str, str]:
        boxes = {"date_format": self.date_order, "decimal": self.decimal, "sheet": self.sheet}
        formats = {key: box.currentData() for key, box in boxes.items()}
        formats["encoding"] = self._option("encoding")
        return {key: value for key, value in formats.items() if value}

    def _lay_out(self, has_farms: bool) -> None:
        row = QHBoxLayout()
        controls = {"Time zone of the file": self.zone, "Dates": self.date_order, "Decimals": self.decimal}
        for title, control in controls.items():
            label = Label(title)
            label.setBuddy(control)
            row.addWidget(label)
            row.addWidget(control, 1)
            row.addSpacing(12)
        columns, plot = Card("Which column is which?"), Card()
        columns.header.insertWidget(1, self.summary, 1)
        self._sheet_label.setBuddy(self.sheet)
        self.sheet.setFixedWidth(_SHEET_WIDTH)
        columns.header.addWidget(self._sheet_label)
        columns.header.addWidget(self.sheet)
        columns.header.setSpacing(12)
        columns.body.addWidget(self.columns)
        plot.body.addWidget(self.plot)
        panes = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        panes.addWidget(columns)
        panes.addWidget(plot)
        panes.setSizes([5000, 4000])
        footer = QHBoxLayout()
        footer.addWidget(
            Label("" if has_farms else "To use a column for wind, add its farm first.", "caption"), 1
        )
        footer.addWidget(self.buttons)
        layout = page_layout(self)
        layout.addLayout(row)
        layout.addWidget(self.banner)
        layout.addWidget(panes, 1)
        layout.addLayout(footer)
        self.setMinimumSize(860, 520)
        self.resize(980, 660)

    def _connect(self) -> None:
        self._job.finished.connect(self._show)
        self._job.failed.connect(self._refuse)
        self._pause.timeout.connect(self._read)
        self.zone.textChanged.connect(self._read_soon)
        self.date_order.currentIndexChanged.connect(self._read_soon)
        self.decimal.currentIndexChanged.connect(self._read_soon)
        self.sheet.currentIndexChanged.connect(self._change_sheet)
        self._sheet_job.finished.connect(self._offer_sheets)
        self.columns.changed.connect(self._judge)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def _offer_sheets(self, names: list[str]) -> None:
        for name in names:
            if self.sheet.findData(name) < 0:
                self.sheet.addItem(name, name)
        for widget in (self._sheet_label, self.sheet):
            widget.setVisible(len(names) > 1 or self.sheet.currentIndex() > 0)

    def _change_sheet(self) -> None:
        self._read_soon()
        self.columns.show_columns([], {})  # another sheet may have the same headers for other things

    def _read_soon(self) -> None:
        self._job.cancel()
        self.download = None
        self.use_button.setEnabled(False)
        self._pause.start()

    def _read(self) -> None:
        self.use_button.setEnabled(False)
        self.summary.setText("Reading…")
        self._job.start(read_download, self._path, self._typed_zone(), self._formats())

    def _show(self, download: Download) -> None:
        self.download = download
        span = " to ".join(moment_text(each, download.zone) for each in (download.first, download.last))
        own = ", as the file itself says" * download.zone_in_file
        self.summary.setText(f"Every {download.row_minutes} minutes from {span}, {download.zone}{own}")
        self.plot.set_periods(download.plotted_time, download.plotted_hours, download.zone)
        self.columns.show_columns(download.columns, self._earlier)
        self._judge()

    def _refuse(self, error: Exception) -> None:
        problems = error.problems if isinstance(error, InputError) else (Problem(str(error)),)
        self.summary.clear()
        self.plot.clear()
        self.banner.show_message("The file cannot be read like this.", "alarm", _sentences(problems))

    def _judge(self) -> None:
        if self.download is None:
            return
        chosen = self.columns.chosen()
        twice = [name for name, count in Counter(name for name, _, _ in chosen).items() if count > 1]
        wrong = f"Two columns are used as {twice[0]}. Choose one." if twice else self.columns.scale_problem()
        if wrong:
            self.banner.show_message(wrong, "alarm")
        elif self.download.warnings:
            self.banner.show_message(_sentences(self.download.warnings), "warning")
        else:
            self.banner.hide()
        self.use_button.setEnabled(not wrong and bool(chosen or self._earlier))
        self.plot.clear()
        averaged = self.download.plotted_hours * 60 > self.download.row_minutes
        self.plot.title.setText(
            f"Averages of {self.download.plotted_hours:.3g} hours" if averaged else "As read"
        )
        for index, (header, mw) in enumerate(self.columns.plotted()):
            self.plot.add_steps(header, mw, theme.current().series_colour(index))


def _choice(choices: Mapping[str | None, str], chosen: str) -> QComboBox:
    box = QComboBox()
    for value, words in {**choices, chosen or None: choices.get(chosen or None, chosen)}.items():
        box.addItem(words, value)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    return box


def _entries_for(path: Path, draft: Draft) -> dict[str, dict[str, Any]]:
    """The study's columns that already come from this file."""
    series = draft.get("series")
    return {
        name: entry
        for name, entry in (series.items() if isinstance(series, dict) else ())
        if isinstance(entry, dict)
        and draft.name_of(locate(draft.folder, value_text(entry.get("file")))) == draft.name_of(path)
    }


def _sentences(problems: Sequence[Problem]) -> str:
    """The first few, without their advice on study keys and command flags."""
    text = "\n".join(str(replace(each, file=None)) for each in problems[:_MOST_SENTENCES])
    text = re.sub(r" \(\w+ in a study[^)]*\)", " above", text)
    text = text.replace("state the sheet to read another", "choose another under Sheet")
    more = len(problems) - _MOST_SENTENCES
    return text + (f" (and {more:,} more)" if more > 0 else "")
