import pytest
from openpyxl import Workbook
from PySide6.QtCore import Qt

from tests.formats.study_file.folder import timed

# Quarter hours in Berlin's summer time, which cover the study's three hours.
DOWNLOAD = "Wind in the region\n" + timed(
    "Day-ahead (MW),Actual (MW)",
    [f"{200 + row},{300 + row}" for row in range(96)],
    "2024-06-03 02:00",
    15,
    "%F %R",
)


def dropped(desk, path, text):
    path.write_text(text)
    desk.page.add_files([path])
    desk.qtbot.waitUntil(lambda: desk.page.intake.dialog is not None)
    return desk.page.intake.dialog


def read(desk, dialog):
    desk.qtbot.waitUntil(lambda: dialog.download is not None)
    return dialog


@pytest.fixture
def dialog(opened, study_file):
    return read(opened, dropped(opened, study_file.parent / "export.csv", DOWNLOAD))


def test_the_operator_says_which_column_is_which_and_in_what_zone(opened, dialog):
    assert list(dialog.columns.use_boxes) == ["Day-ahead (MW)", "Actual (MW)"]
    assert not dialog.sheet.isVisible()
    assert dialog.plot.series[0].y[:2].tolist() == [200, 201] and not dialog.use_button.isEnabled()
    dialog.columns.use_boxes["Day-ahead (MW)"].setCurrentText("Ridge: forecast, for the day and the past")
    dialog.columns.use_boxes["Actual (MW)"].setCurrentText("Ridge: past actual")
    for field in dialog.columns.scale_fields.values():
        opened.type(field, "0.1")
    dialog.zone.setText("Europe/Berlin")
    assert not dialog.use_button.isEnabled()
    opened.click(read(opened, dialog).use_button)
    study = opened.study()
    assert study.forecast.wind_mw.ravel() == pytest.approx([20.15, 20.55, 20.95])
    assert study.history.wind_actual_mw[0, 0] == pytest.approx(30.15)
    assert opened.page.downloads.table.texts()[0] == [
        "Ridge",
        "export.csv",
        "Day-ahead (MW)",
        "0.1",
        "Europe/Berlin",
    ]


def test_a_choice_can_be_changed_and_removed(opened, dialog):
    downloads = opened.page.downloads
    dialog.columns.use_boxes["Actual (MW)"].setCurrentText("Load: forecast for the day")
    dialog.zone.setText("Europe/Berlin")
    opened.click(read(opened, dialog).use_button)
    assert opened.study().forecast.load_mw[0] == 301.5
    downloads.table.selectRow(0)
    opened.click(downloads.change_button)
    again = read(opened, opened.page.intake.dialog)
    assert again.zone.text() == "Europe/Berlin"
    assert [box.currentText() for box in again.columns.use_boxes.values()] == [
        "Not used",
        "Load: forecast for the day",
    ]
    again.reject()
    opened.click(downloads.remove_button)
    assert opened.study().forecast.load_mw[0] == 90.5


def test_choices_that_cannot_be_used_are_explained(opened, dialog):
    first, second = dialog.columns.use_boxes.values()
    for box in (first, second):
        box.setCurrentText("Ridge: past actual")
    assert "Two columns" in dialog.banner.title.text() and not dialog.use_button.isEnabled()
    second.setCurrentIndex(0)
    opened.type(dialog.columns.scale_fields["Day-ahead (MW)"], "0")
    assert "scale" in dialog.banner.title.text() and not dialog.use_button.isEnabled()
    dialog.zone.setText("Europe/Berlinn")
    opened.qtbot.waitUntil(lambda: "Europe/Berlin" in dialog.banner.detail.text())
    dialog.reject()
    assert not opened.page.is_modified


def test_each_sheet_of_a_workbook_supplies_its_own_columns(opened, study_file):
    book, path = Workbook(), study_file.parent / "portal.xlsx"
    book.remove(book.active)
    for title, mw in (("Demand", 80), ("Wind", 12), ("Hidden", 1)):
        sheet = book.create_sheet(title)
        for row in [("time", "MW"), *((f"2024-06-03 0{hour}:00", mw + hour) for hour in range(3))]:
            sheet.append(row)
    sheet.sheet_state = "hidden"
    book.save(path)

    for key, use in ((Qt.Key.Key_Down, "Load"), (Qt.Key.Key_End, "Ridge")):
        opened.page.intake.ask_about(path)
        dialog = read(opened, opened.page.intake.dialog)
        opened.qtbot.waitUntil(lambda dialog=dialog: dialog.sheet.count() == 3)
        assert dialog.sheet.isVisible()
        opened.qtbot.keyClick(dialog.sheet, key)
        box = read(opened, dialog).columns.use_boxes["MW"]
        assert box.currentText() == "Not used"
        box.setCurrentText(f"{use}: forecast for the day")
        opened.click(dialog.use_button)
        forecast = opened.study().forecast
    assert forecast.load_mw.tolist() == [80, 81, 82] and forecast.wind_mw.ravel().tolist() == [12, 13, 14]
    assert [row[2] for row in opened.page.downloads.table.texts()] == ["Demand", "Wind"]


def test_dates_that_do_not_tell_day_from_month_are_asked_about(opened, tmp_path):
    dialog = dropped(opened, tmp_path / "a.csv", timed("MW", [70, 80, 90], spelling="%d/%m/%Y %R"))
    opened.qtbot.waitUntil(lambda: "03/06/2024" in dialog.banner.detail.text())
    dialog.date_order.setCurrentText("Day first")
    read(opened, dialog).columns.use_boxes["MW"].setCurrentText("Load: forecast for the day")
    opened.click(dialog.use_button)
    assert opened.study().forecast.load_mw.tolist() == [70, 80, 90]


def test_a_city_names_the_zone_and_a_new_study_takes_it(desk, tmp_path):
    dialog = read(desk, dropped(desk, tmp_path / "export.csv", DOWNLOAD))
    dialog.columns.use_boxes["Actual (MW)"].setCurrentText("Load: forecast for the day")
    dialog.zone.setText("berlin")
    desk.click(read(desk, dialog).use_button)
    assert desk.page.editor.draft.get("timezone") == "Europe/Berlin"
    desk.type(desk.page.general.form.fields["timezone"], "New York")
    assert desk.page.editor.draft.get("timezone") == "America/New_York"
    desk.type(desk.page.general.form.fields["timezone"], "gmt+1")
    assert desk.page.editor.draft.get("timezone") == "gmt+1"


def test_a_study_that_has_files_of_its_own_keeps_its_zone(opened, dialog):
    dialog.columns.use_boxes["Actual (MW)"].setCurrentText("Load: forecast for the day")
    dialog.zone.setText("Europe/Berlin")
    opened.click(read(opened, dialog).use_button)
    assert opened.study().timezone == "UTC"
