import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from gui import theme
from gui.widgets.search import matching
from gui.widgets.table import Column, DataTable
from gui.widgets.text import number

NAMES = ["Unit 10", "=SUM(A1)", "Unit 9", "<b>Mill</b>"]


@pytest.fixture
def table(qtbot):
    table = DataTable()
    qtbot.addWidget(table)
    table.show_columns([Column("Unit", NAMES), Column("Move (MW)", [-1234.5, np.nan, 7, -0.01], ",.1f")])
    table.show()
    return table


def click_heading(qtbot, table, column):
    header = table.horizontalHeader()
    middle = QPoint(header.sectionViewportPosition(column) + header.sectionSize(column) // 2, 8)
    qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    return [row[column] for row in table.texts()]


def test_numbers_sort_as_numbers_with_blanks_last_and_a_third_click_restores_the_order(qtbot, table):
    assert click_heading(qtbot, table, 1) == ["−1,234.5", "0.0", "7.0", "–"]
    assert click_heading(qtbot, table, 1) == ["7.0", "0.0", "−1,234.5", "–"]
    assert click_heading(qtbot, table, 1) == ["−1,234.5", "–", "7.0", "0.0"]


def test_names_sort_by_the_numbers_in_them(qtbot, table):
    assert click_heading(qtbot, table, 0)[-2:] == ["Unit 9", "Unit 10"]


def test_a_search_outlasts_new_values_and_a_choice_names_the_original_row(qtbot, table):
    search = table.search_box()
    qtbot.keyClicks(search, "9 UNIT")
    table.show_columns([Column("Unit", NAMES), Column("Move (MW)", [1, 2, 3, 4], ".0f")])
    assert table.texts() == [["Unit 9", "3"]]
    table.selectRow(0)
    with qtbot.waitSignal(table.row_chosen) as chosen:
        qtbot.keyClick(table, Qt.Key.Key_Return)
    assert chosen.args == [2]


@pytest.mark.parametrize(("text", "found"), [("unit 1", [1]), ("unit 3", [2]), ("mill 12", [0]), ("[", [])])
def test_a_search_prefers_whole_numbers_in_one_cell(text, found):
    assert matching(text, [["Unit 12", "Mill"], ["Unit 1", "Mill"], ["Unit 34", "Branch 1"]]) == found


def test_a_copy_pastes_into_a_spreadsheet_as_numbers_and_text(table):
    table.copy()
    lines = QApplication.clipboard().text().splitlines()
    assert lines[:3] == ["Unit\tMove (MW)", "Unit 10\t-1234.5", "'=SUM(A1)\t"]
    table.selectRow(2)
    table.copy()
    assert QApplication.clipboard().text() == "Unit\tMove (MW)\nUnit 9\t7.0\n"


def test_a_name_is_not_read_as_html_in_its_tooltip(table):
    assert "&lt;b&gt;Mill" in table.model().index(3, 0).data(Qt.ItemDataRole.ToolTipRole)


@given(st.floats(-1e12, 1e12) | st.sampled_from([np.nan, np.inf]), st.sampled_from([",.1f", "+,.2f", ".0%"]))
def test_a_number_is_never_shown_as_nan_or_minus_zero(value, spec):
    text = number(value, spec)
    assert "nan" not in text and "inf" not in text
    assert not text.startswith("−") or any(digit in text for digit in "123456789")


def test_a_row_is_painted_in_its_tone_and_on_its_selection(table):
    def colours(row):
        image, top = table.viewport().grab().toImage(), table.rowViewportPosition(row)
        rows = range(top, top + table.rowHeight(row))
        return {image.pixelColor(x, y).name() for x in range(60) for y in rows}

    table.show_columns([Column("Unit", ["■■■", "■■■"])], ["alarm", "plain"])
    table.selectRow(1)
    light = theme.LIGHT
    assert colours(0) & {light.alarm, light.text, light.accent_fill} == {light.alarm}
    assert colours(1) & {light.alarm, light.text, light.accent_fill} == {light.text, light.accent_fill}


def test_long_names_get_a_second_line_only_while_they_lack_room(qtbot):
    table = DataTable(wraps=True)
    qtbot.addWidget(table)
    table.show_columns([Column("Outage", ["Branch 68 (1082 FORT STOCKTON 2 0–1038 FORT STOCKTON 1 0)"])])
    table.resize(280, 200)
    table.show()
    assert table.wordWrap() and table.rowHeight(0) >= 2 * table.fontMetrics().height()
    table.resize(700, 200)
    qtbot.waitUntil(lambda: table.rowHeight(0) < 2 * table.fontMetrics().height())
