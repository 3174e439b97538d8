"""How soon the Real time page answers a key, painting included.

    xvfb-run -a -s "-screen 0 1920x1080x24" python -m tests.benchmarks.realtime SCHEDULE.h5

The diagram is laid out on a thread when the typing pauses, and then drawn. That is timed too, since a key
may have to wait for it. Outages are drawn at random, so nearly every one needs a new layout.
"""

import argparse
import gc
import sys
import tempfile
import threading
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings, Qt
from PySide6.QtTest import QSignalSpy, QTest
from PySide6.QtWidgets import QApplication

from engine import load_schedule
from gui import theme
from gui.realtime.page import RealTimePage
from gui.session import Session
from gui.tasks import Filed, warm_up

TARGET_MS = 100
TURNS = 3  # a new layout is painted in a later turn of the event loop


def measure(page, schedule, outages):
    """For each kind of action, the elapsed and processor milliseconds of every try."""
    times, random = defaultdict(list), np.random.default_rng(0)

    def timed(kind, action, *args):
        started = np.array([time.perf_counter(), time.thread_time()])
        action(*args)
        for _ in range(TURNS):
            QApplication.processEvents()
        times[kind].append(1000 * ([time.perf_counter(), time.thread_time()] - started))

    entries, diagram = page.entries, page.network.diagram
    diagram.settling.setInterval(60_000)  # it is fired by hand, to be timed apart
    for outage in random.choice(schedule.verdict.cases[1:], outages).tolist():
        entries.outage.field.selectAll()
        for key in outage:
            timed("A key in What tripped", QTest.keyClick, entries.outage.field, key)
        assert page.instruction.answer.outage == outage
        laid_out = QSignalSpy(diagram.laying_out.finished)
        diagram.settling.timeout.emit()
        for thread in set(threading.enumerate()) - {threading.current_thread()}:
            thread.join()
        timed("The diagram is drawn", lambda: None)
        assert laid_out.count() == 1
        for reading in entries.wind.readings[:1]:
            reading.deviation.selectAll()
            for key in f"{random.normal(0, schedule.study.farms[0].capacity_mw / 10):.1f}":
                timed("A key in Wind", QTest.keyClick, reading.deviation, key)
        timed("The next period", entries.period.step, random.choice([-1, 1]))
        lines = diagram.picture.lines
        line = lines[random.integers(len(lines))]
        click = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        at = diagram.position_of((line.start + line.end) / 2)
        timed("A click on the diagram", QTest.mouseClick, diagram, *click, at)
        diagram.menu.hide()
        timed("The lookup alone", schedule.lookup, entries.period.choice.currentIndex(), None, outage)
    return {kind: np.array(each).T for kind, each in times.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("schedule", type=Path)
    parser.add_argument("--outages", type=int, default=30)
    args = parser.parse_args()
    application = QApplication([])
    theme.apply(theme.LIGHT)
    schedule = warm_up(Filed(load_schedule(args.schedule))).schedule
    gc.disable()  # as in the application, where a timer collects
    with tempfile.TemporaryDirectory() as folder:
        session = Session(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat), Path(folder))
        page = RealTimePage(session)
        page.resize(1920, 950)
        page.show()
        QTest.qWaitForWindowExposed(page)
        started = time.thread_time()
        session.set_schedule(schedule)
        application.processEvents()
        shown_ms = 1000 * (time.thread_time() - started)
        print(f"{schedule.study.name}: first shown in {shown_ms:.0f} ms of processor time")
        QTest.qWait(500)
        times = measure(page, schedule, args.outages)

    lookup_ms = np.median(times["The lookup alone"][0])
    print(f"{'':<30}{'elapsed, ms':>16}{'processor, ms':>16}")
    print(f"{'':<24}{'tries':>6}{'  median   worst' * 2}{'× lookup':>10}")
    for kind, (elapsed, processor) in times.items():
        figures = f"{np.median(elapsed):>8.1f}{elapsed.max():>8.1f}"
        figures += f"{np.median(processor):>8.1f}{processor.max():>8.1f}"
        print(f"{kind:<24}{len(elapsed):>6}{figures}{np.median(elapsed) / lookup_ms:>10.1f}")
    met = max(elapsed.max() for elapsed, _ in times.values()) <= TARGET_MS
    print(f"Target, every answer within {TARGET_MS} ms: {'met' if met else 'MISSED'}")
    return not met


if __name__ == "__main__":
    sys.exit(main())
