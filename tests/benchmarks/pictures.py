"""Takes the manual's pictures of the window again.

    xvfb-run -a -s "-screen 0 1600x1000x24" python -m tests.benchmarks.pictures

The clock is set to the example's own day, as an operator would see it.
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine import clock, load_study, plan
from gui.app import open_window
from resources import EXAMPLE_STUDY

IMAGES = Path(__file__).parents[2] / "docs" / "images"
SIZE = (1366, 800)
PERIOD = 18
TIGHT_RATING_SCALE = 0.9


def wait(done=lambda: True):
    settled = time.monotonic() + 2
    while time.monotonic() < settled or not done():
        QApplication.processEvents()
        time.sleep(0.01)


def save(window, name):
    wait()
    window.status.clearMessage()
    window.grab().save(str(IMAGES / f"{name}.png"), quality=0)  # for a PNG, the tightest packing


def show(window, study):
    schedule = replace(plan(study), planned_at=study.forecast.time[0] - clock.duration(9.5))
    window.session.set_schedule(schedule)
    window.show_page(window.schedule_page)


def main(data_dir):
    study = load_study(EXAMPLE_STUDY)
    clock.now = lambda: study.forecast.time[PERIOD] + clock.duration(0.2)
    window = open_window(data_dir, EXAMPLE_STUDY)
    sys.excepthook = sys.__excepthook__  # the window would keep this script's errors in its log
    window.resize(*SIZE)
    wait(lambda: window.session.study)
    window.inputs.tabs.setCurrentWidget(window.inputs.units)
    wait(lambda: any(series.name == "Band" for series in window.inputs.preview.plots.wind.series))
    save(window, "inputs")

    show(window, study)
    save(window, "schedule")

    window.show_page(window.real_time)
    entries = window.real_time.entries
    QTest.keyClicks(entries.wind.readings[0].deviation, "-6")
    QTest.keyClicks(entries.outage.field, "unit 2")
    QTest.keyClick(entries.outage.field, Qt.Key.Key_Return)
    save(window, "realtime")

    window.inputs.new_study()
    wait(lambda: window.session.study is None)
    show(window, replace(study, security=replace(study.security, rating_scale=TIGHT_RATING_SCALE)))
    save(window, "insecure")
    window.close()


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
