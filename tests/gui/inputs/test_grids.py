import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

from engine.study.study import Farm
from gui.inputs.typed import number_value, plain_numbers
from tests.gui.inputs.desk import CONTROL


def test_a_block_is_pasted_at_the_cursor(opened):
    opened.click_cell(opened.page.units, 0, "reserve_up_price")
    opened.paste(opened.page.units, "1,250\t0,5\tNEIN\r\n3\t2\tWAHR\r\n")
    offers = opened.study().offers
    assert (offers.up_price.tolist(), offers.down_price.tolist(), offers.agc.tolist()) == (
        [1.25, 3],
        [0.5, 2],
        [0, 1],
    )


def test_rows_pasted_with_their_headings_find_their_units(opened):
    opened.paste(opened.page.units, "Ramp_MW_per_h\tUnit\n20\t2\n10\t1\n")
    assert opened.study().offers.ramp_mw_per_h.tolist() == [10, 20]
    assert opened.study().offers.up_price.tolist() == [2.5, 4]


def test_farms_are_added_by_pasting(opened):
    opened.paste(opened.page.farms, "Hill\t2\t30\tyes\n<b>Dale</b>\t1\t20\n")
    assert any("no column '<b>Dale</b>'" in line for line in opened.listed())
    farms = opened.page.editor.checked.review.settings.farms
    assert farms[1:] == (Farm("Hill", 2, 30, True), Farm("<b>Dale</b>", 1, 20))


def test_a_block_that_does_not_fit_is_refused_whole(opened):
    opened.click_cell(opened.page.farms, 0, "capacity_mw")
    with opened.qtbot.waitSignal(opened.session.announced):
        opened.paste(opened.page.farms, "1\tyes\t3\n")
    assert not opened.page.is_modified


def test_one_value_fills_the_selection_and_delete_brings_back_the_default(opened):
    units = opened.page.units
    units.grid.selectColumn(opened.click_cell(units, 0, "reserve_up_price").column())
    opened.paste(units, "6")
    assert opened.study().offers.up_price.tolist() == [6, 6]
    opened.press(units.grid, Qt.Key.Key_Delete)
    assert opened.study().offers.prices_assumed and opened.shown(units, "reserve_up_price") == [
        "3.00",
        "5.00",
    ]


def test_a_copy_has_headings_and_no_formula(opened):
    units = opened.page.units
    opened.enter(units, 0, "name", "=1+1")
    opened.press(units.grid, Qt.Key.Key_A, CONTROL)
    opened.press(units.grid, Qt.Key.Key_C, CONTROL)
    lines = [line.split("\t")[:3] for line in QApplication.clipboard().text().splitlines()]
    assert lines == [["unit", "name", "reserve_up_price"], ["1", "'=1+1", "2.5"], ["2", "", "4"]]


def test_a_wrong_cell_is_marked_in_its_own_row(opened):
    units = opened.page.units
    opened.click_cell(units, 0, "unit")
    opened.click(units.remove_button)
    opened.enter(units, 1, "max_up_mw", "lots")
    assert opened.study() is None and opened.shown(units, "max_up_mw") == ["", "✕ lots"]


def test_a_long_number_is_not_cut_short(opened):
    units = opened.page.units
    opened.enter(units, 0, "reserve_up_price", "12345.6789")
    opened.study()
    assert units.grid.columnWidth(units.grid.currentIndex().column()) > units.fontMetrics().horizontalAdvance(
        "12345.6789"
    )


def test_a_check_that_ends_does_not_disturb_typing(opened):
    opened.enter(opened.page.units, 0, "max_up_mw", "5")
    assert opened.page.units.grid.currentIndex().row() == 1
    line = opened.start_typing(opened.page.units, 1, "max_up_mw", "12")
    opened.study()
    assert line.isVisible() and line.text() == "12"


def test_an_availability_row_covers_the_day_and_its_element_is_found_by_name(opened):
    tab = opened.page.availability
    opened.enter(opened.page.units, 1, "name", "Old Mill")
    opened.study()
    opened.page.tabs.setCurrentWidget(tab)
    opened.click(tab.add_button)
    line = tab.grid.indexWidget(tab.grid.currentIndex())
    opened.qtbot.keyClicks(line, "mill")
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        opened.qtbot.keyClick(line.completer().popup(), key)
    opened.qtbot.waitUntil(lambda: opened.shown(tab, "element") == ["unit:2"])
    (row,) = opened.study().availability
    assert (str(row.start), str(row.end), row.max_mw) == ("2024-06-03T00:00:00", "2024-06-03T03:00:00", None)


@pytest.mark.parametrize(
    ("locale", "typed", "read"),
    [
        ("en_GB", ["1,234"], ["1234"]),
        ("de_DE", ["1,234"], ["1.234"]),
        ("de_DE", ["1.234"], ["1.234"]),
        ("en_GB", ["1,234", "0,5", "1.500"], ["1.234", "0.5", "1500"]),
        ("de_DE", ["1,234.5", "2,000"], ["1234.5", "2000"]),
        ("en_GB", ["1 234,5", "−3", "1.234.567"], ["1234.5", "-3", "1234567"]),
        ("en_GB", ["1,2,3", "abc", ""], ["1,2,3", "abc", ""]),
    ],
)
def test_numbers_as_they_are_typed(locale, typed, read):
    usual = QLocale()
    QLocale.setDefault(QLocale(locale))
    try:
        assert plain_numbers(typed) == read
    finally:
        QLocale.setDefault(usual)


def test_what_is_no_number_is_kept_for_the_check_to_name():
    assert list(map(number_value, ["", "7", "1e-4", "1e999", "nan", "1.2.3"])) == [
        None,
        7,
        1e-4,
        "1e999",
        "nan",
        "1.2.3",
    ]
