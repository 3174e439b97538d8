"""A download's columns, each with what it is used as."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem

from engine.arrays import Floats
from engine.formats.study_file.keys import KEYS
from engine.formats.tables import plain_name
from gui.inputs.download import DownloadColumn, uses
from gui.inputs.typed import number_value, value_text
from gui.widgets.text import number, tooltip

Entries = Mapping[str, Mapping[str, Any]]  # of the study's [series] table, by name

_WIDTHS = {"Column": 0, "Least (MW)": 90, "Most (MW)": 90, "Gaps": 60, "Use as": 290, "Scale": 80}
_USE, _SCALE = 4, 5
_MOST_PLOTTED = 4


class DownloadColumns(QTableWidget):
    changed = Signal()

    def __init__(self, farms: Sequence[str]) -> None:
        super().__init__(0, len(_WIDTHS))
        self.use_boxes: dict[str, QComboBox] = {}  # by header
        self.scale_fields: dict[str, QLineEdit] = {}
        self._columns: Sequence[DownloadColumn] = ()
        self._uses = uses(farms)
        self._choices = QStringListModel(list(self._uses), self)
        self.setHorizontalHeaderLabels(list(_WIDTHS))
        for index, width in enumerate(_WIDTHS.values()):
            self.setColumnWidth(index, width)
            if heading := self.horizontalHeaderItem(index):
                heading.setTextAlignment(_alignment(index))
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(30)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.itemSelectionChanged.connect(self.changed)

    def show_columns(self, columns: Sequence[DownloadColumn], entries: Entries) -> None:
        """The choices stay when the same columns are read again in another zone."""
        same = [column.header for column in columns] == list(self.use_boxes)
        self._columns = columns
        if not same:
            self.use_boxes, self.scale_fields = {}, {}
            self.blockSignals(True)
            self.setRowCount(0)
            self.setRowCount(len(columns))
            for row, column in enumerate(columns):
                self._add_controls(row, column.header, entries)
            self.blockSignals(False)
        for row, column in enumerate(columns):
            for index, text in enumerate([column.header, *map(number, column.span_mw), f"{column.gaps:,}"]):
                item = QTableWidgetItem(text)
                item.setTextAlignment(_alignment(index))
                item.setToolTip(tooltip(column.header))
                self.setItem(row, index, item)
        if not same:
            self.selectRow(0)

    def chosen(self) -> list[tuple[str, str, Any]]:
        """Each column of the study that is supplied, with its header in the file and its scale."""
        return [
            (name, header, self._scale(header))
            for header, box in self.use_boxes.items()
            for name in self._uses[box.currentText()]
        ]

    def scale_problem(self) -> str:
        for _, header, scale in self.chosen():
            try:
                KEYS["series"]["scale"](1 if scale is None else scale)
            except ValueError as wanted:
                return f"The scale of {header} must be {wanted}."
        return ""

    def plotted(self) -> list[tuple[str, Floats]]:
        """The column under the cursor and those in use, before they are scaled."""
        rows = [
            self.currentRow(),
            *(row for row, box in enumerate(self.use_boxes.values()) if box.currentIndex()),
        ]
        shown = [self._columns[row] for row in dict.fromkeys(rows) if row >= 0][:_MOST_PLOTTED]
        return [(column.header, column.plotted_mw) for column in shown]

    def _scale(self, header: str) -> Any:
        return number_value(self.scale_fields[header].text().strip())

    def _add_controls(self, row: int, header: str, entries: Entries) -> None:
        earlier = {
            name.casefold(): entry
            for name, entry in entries.items()
            if plain_name(value_text(entry.get("column")) or header) == plain_name(header)
        }
        box = self.use_boxes[header] = QComboBox()
        box.setModel(self._choices)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setAccessibleName(f"Use {header} as")
        fitting = [
            use for use, names in self._uses.items() if {name.casefold() for name in names} <= earlier.keys()
        ]
        box.setCurrentText(max(fitting, key=lambda use: len(self._uses[use])))
        scale = value_text(next(iter(earlier.values()), {}).get("scale"))
        field = self.scale_fields[header] = QLineEdit(scale, placeholderText="1")
        field.setAccessibleName(f"Scale of {header}")
        field.setToolTip(tooltip("Multiplies the values: 0.001 for kW, or a farm's share of a region."))
        self.setCellWidget(row, _USE, box)
        self.setCellWidget(row, _SCALE, field)
        box.currentIndexChanged.connect(self.changed)
        field.textChanged.connect(self.changed)


def _alignment(index: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if 0 < index < _USE else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
