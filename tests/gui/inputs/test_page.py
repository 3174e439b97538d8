import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from engine import load_study
from engine.schedule.explain import wind_restrictions
from engine.study.study import Farm, Security
from resources import EXAMPLE_STUDY
from tests.formats.study_file.folder import FARM, FORECAST, GRID, HISTORY, UNITS, timed, write_study
from tests.gui.inputs.desk import CONTROL

Button = QMessageBox.StandardButton


def rename(desk, name="South"):
    desk.type(desk.page.general.form.fields["name"], name)


def test_a_study_is_built_from_dropped_files_and_saved(desk, tmp_path):
    page, files = desk.page, write_study(tmp_path / "files", units=UNITS).parent
    assert page.problems.badge.text().endswith("Not started") and not page.is_modified
    page.add_files([files / name for name in ("grid.m", "forecast.csv", "units.csv")])
    desk.qtbot.waitUntil(lambda: bool(page.editor.draft.get("units")))
    assert desk.study() is None and desk.shown(page.farms, "name") == ["Ridge"]
    desk.enter(page.farms, 0, "bus", "3")
    desk.enter(page.farms, 0, "capacity_mw", "50,5")
    desk.click_cell(page.farms, 0, "can_trip")
    desk.press(page.farms.grid, Qt.Key.Key_Space)
    assert desk.study().farms == (Farm("Ridge", 3, 50.5, True),)
    with desk.answering(files / "built"):
        desk.click(page.general.save_button)
    assert (page.path, page.is_modified) == (files / "built.toml", False)
    assert 'network = "grid.m"' in page.path.read_text()
    assert load_study(page.path).farms == desk.study().farms


def test_a_file_is_chosen_with_its_button(opened, study_file):
    (study_file.parent / "past.csv").write_text(HISTORY)
    with opened.answering(study_file.parent / "past.csv"):
        opened.click(opened.page.general.choose_buttons["history"])
    opened.qtbot.waitUntil(lambda: opened.page.general.form.fields["history"].text() == "past.csv")
    assert len(opened.study().history.time) == 72


def test_outages_risk_and_method_are_saved_with_the_comments(opened, study_file):
    page, fields = opened.page, opened.page.options.fields
    rename(opened)
    page.tabs.setCurrentWidget(page.options)
    opened.type(fields["risk.epsilon"], "0.05")
    opened.qtbot.keyClick(fields["solver.method"], Qt.Key.Key_Down)
    opened.click(fields["security.allow_negative_shares"])
    page.tabs.setCurrentWidget(page.outages)
    opened.click(page.outages.kinds["load"])
    opened.click(page.outages.add_button)
    opened.enter(page.outages, 0, "element", "branch:2")
    assert page.save() and 'name = "South"  # as the board calls it' in study_file.read_text()
    study = load_study(study_file)
    assert (study.risk.epsilon, study.method) == (0.05, "iterative")
    assert study.security == Security(("branch", "unit"), ("branch:2",), 1, True)
    opened.study()
    assert opened.shown(page.outages, "label") == ["Branch 2 (2–3)"]


def test_each_problem_leads_to_its_field(desk, tmp_path):
    page = desk.page
    path = write_study(
        tmp_path,
        'nmae = "x"',
        '[risk]\nepsilon = 10\n[security]\nskip = ["unit:1", "branch:9"]\n'
        '[series]\nload = { file = "gone.csv" }',
        farms=FARM.replace("bus = 3", "bus = 8"),
        forecast=FORECAST.replace(",25,", ",,"),
        units=UNITS.replace("2,4,3", "2,4,-3"),
    )
    assert desk.open(path) is None and page.problems.badge.text() == "✕ 7 problems"
    for words, tab, text in (
        ("no bus 8", page.farms, "✕ 8"),
        ("'-3'", page.units, "✕ -3"),
        ("branch:9", page.outages, "✕ branch:9"),
    ):
        desk.follow(words)
        assert page.focusWidget() is tab.grid and tab.grid.currentIndex().data() == text
        assert page.tabs.tabText(page.tabs.currentIndex()).startswith("✕")
    for words, widget in (
        ("is 10", page.options.fields["risk.epsilon"]),
        ("no value at", page.general.form.fields["forecast"]),
        ("gone.csv", page.downloads.table),
        ("nmae", page.text.text),
    ):
        desk.follow(words)
        assert page.focusWidget() is widget and widget.isVisible()
    assert page.text.text.textCursor().selectedText() == 'nmae = "x"'


def test_dates_that_do_not_tell_day_from_month_lead_to_their_format(desk, tmp_path):
    desk.open(write_study(tmp_path, farms="", forecast=timed("load", [90, 95], spelling="%d/%m/%Y %R")))
    desk.follow("03/06/2024")
    desk.qtbot.keyClick(desk.page.focusWidget(), Qt.Key.Key_Down)
    assert str(desk.study().forecast.time[0]) == "2024-06-03T00:00:00"


def test_a_study_file_that_is_not_toml_is_mended_on_the_page(desk, tmp_path):
    assert desk.open(write_study(tmp_path, "name = North")) is None
    assert not desk.page.farms.isEnabled()
    desk.follow("put text in quotes")
    desk.qtbot.keyClicks(desk.page.text.text, 'name = "North"')
    assert desk.study().name == "North" and desk.page.farms.isEnabled()


def test_a_file_that_cannot_be_opened_leaves_the_study(opened, study_file):
    with opened.qtbot.waitSignal(opened.session.failed):
        opened.page.open_study(study_file.with_name("gone.toml"))
    assert (opened.page.path, opened.study().name) == (study_file, "North")


def test_a_network_without_costs_has_its_units_ready_to_fill_in(desk, tmp_path):
    page = desk.page
    assert desk.open(write_study(tmp_path, grid=GRID)) is None
    assert desk.shown(page.units, "range") == ["0 to 200", "10 to 150"]
    desk.follow("no usable cost")
    desk.paste(page.units, "12,5\r\n20\r\n")
    assert desk.study().network.units.costs.c1.tolist() == [12.5, 20]
    assert page.save() and load_study(page.path).network.units.costs.c1.tolist() == [12.5, 20]


@pytest.mark.parametrize(
    ("answer", "goes_on", "on_disk"),
    [(Button.Cancel, False, "North"), (Button.Discard, True, "North"), (Button.Save, True, "South")],
)
def test_unsaved_edits_are_asked_about(opened, study_file, answer, goes_on, on_disk):
    with opened.answering():
        assert opened.page.confirm_discard()
    rename(opened)
    with opened.answering(answer):
        assert opened.page.confirm_discard() is goes_on
    assert load_study(study_file).name == on_disk


def test_a_cell_that_is_still_being_typed_is_saved(opened, study_file):
    opened.start_typing(opened.page.units, 0, "reserve_up_price", "7")
    with opened.answering(Button.Save):
        assert opened.page.confirm_discard()
    assert load_study(study_file).offers.up_price[0] == 7


def test_a_save_that_fails_keeps_the_edits(opened, tmp_path):
    rename(opened)
    with opened.qtbot.waitSignal(opened.session.failed):
        assert not opened.page.saving.save_to(tmp_path / "no such folder" / "a.toml")
    assert opened.page.is_modified and opened.study().name == "South"


def test_the_example_is_never_written_over(desk, tmp_path):
    desk.open(EXAMPLE_STUDY)
    rename(desk)
    with desk.answering(tmp_path / "mine.toml"):
        assert desk.page.save()
    assert load_study(tmp_path / "mine.toml").name == "South" != load_study(EXAMPLE_STUDY).name


def test_undo_takes_back_a_whole_word_and_a_removed_farm(opened):
    page = opened.page
    rename(opened)
    opened.click_cell(page.farms, 0, "name")
    opened.click(page.farms.remove_button)
    assert opened.study().farms == ()
    opened.press(page.farms.grid, Qt.Key.Key_Z, CONTROL)
    assert (len(opened.study().farms), opened.study().name) == (1, "South")
    opened.click(page.general.undo_button)
    assert page.general.form.fields["name"].text() == "North" and not page.is_modified


def test_files_that_change_on_disk_are_read_again(opened, study_file):
    (study_file.parent / "forecast.csv").write_text(FORECAST.replace("90.5", "95"))
    opened.qtbot.waitUntil(lambda: (opened.study() and opened.study().forecast.load_mw[0] == 95) or False)
    study_file.write_text(study_file.read_text().replace("North", "East"))
    opened.qtbot.waitUntil(lambda: opened.page.general.form.fields["name"].text() == "East")
    assert not opened.page.is_modified


def test_a_change_on_disk_is_not_written_over_unasked(opened, study_file):
    rename(opened)
    study_file.write_text(study_file.read_text().replace("North", "East"))
    with opened.answering(Button.Cancel):
        assert not opened.page.save()
    assert (load_study(study_file).name, opened.study().name) == ("East", "South")


def test_a_proposed_cap_goes_into_the_availability_table(opened, study_file):
    caps = wind_restrictions(opened.study(), 2, (200 / 9,))
    opened.session.cap_requested.emit(caps)
    assert opened.study().availability == caps and opened.page.is_modified
    assert opened.shown(opened.page.availability, "label") == ["Farm Ridge (bus 3)"]
    capped = opened.page.preview.plots.wind.series[-1]
    np.testing.assert_equal((capped.name, capped.y), ("Cap", [np.nan, np.nan, 200 / 9]))
    assert opened.page.save() and load_study(study_file).availability == caps


def test_plan_waits_for_the_check_of_the_last_edit(opened, monkeypatch):
    planned = []
    monkeypatch.setattr(opened.session, "_start", lambda study, *rest: planned.append(study.name))
    rename(opened)
    opened.session.plan()
    opened.study()
    assert planned == ["South"]


def test_the_preview_shows_the_band_and_the_scenario_count(desk, tmp_path):
    preview = desk.page.preview
    desk.open(write_study(tmp_path, forecast=timed("load,Ridge", ["100,20"] * 3), history=HISTORY))
    desk.qtbot.waitUntil(lambda: "225 scenarios" in preview.summary.text(), timeout=30_000)
    band, forecast = preview.plots.wind.series
    assert (band.y < forecast.y).all() and (band.y_high > forecast.y).all()
    assert any("history is too short" in line for line in desk.listed())
    estimate = preview.estimate
    rename(desk)
    assert desk.study().name == "South" and preview.estimate is estimate
