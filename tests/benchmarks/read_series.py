"""Time and memory to read one and ten years of quarter hours as hourly MW in UTC, against pandas.

    python -m tests.benchmarks.read_series

pandas is told the separator, decimal mark, date format and zone; Reserve Desk is told only the zone.
"""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

from engine.formats.tables import read_series

ZONE = "Europe/Berlin"
COLUMNS = ["wind_forecast", "wind_actual", "load_forecast", "load_actual"]
LOCAL_FORMAT = "%d.%m.%Y %H:%M"


def made_up(years):
    times = pd.date_range("2015-01-01", periods=years * 35_040, freq="15min", tz="UTC", name="time")
    values = np.random.default_rng(0).uniform(0, 60_000, (len(times), len(COLUMNS))).round(2)
    return pd.DataFrame(values, times, COLUMNS)


def write_clean(frame, path):
    frame.to_csv(path, date_format="%Y-%m-%dT%H:%M:%SZ")


def write_portal(frame, path):
    german = frame.map(lambda mw: f"{mw:,.2f}".translate(str.maketrans(",.", ".,")))
    german.tz_convert(ZONE).to_csv(path, sep=";", date_format=LOCAL_FORMAT)


def write_workbook(frame, path):
    frame.tz_convert(ZONE).tz_localize(None).to_excel(path)


def pandas_clean(path):
    frame = pd.read_csv(path, index_col=0)
    return hourly(frame.set_axis(pd.to_datetime(frame.index, format="ISO8601")))


def pandas_portal(path):
    frame = pd.read_csv(path, sep=";", decimal=",", thousands=".", index_col=0, dtype={"time": str})
    return hourly(frame.set_axis(pd.to_datetime(frame.index, format=LOCAL_FORMAT)))


def pandas_workbook(path):
    return hourly(pd.read_excel(path, index_col=0))


def hourly(frame):
    aware = frame if frame.index.tz else frame.tz_localize(ZONE, ambiguous="infer")
    return aware.tz_convert("UTC").resample("1h").mean().to_numpy()


def ours(path):
    file = read_series(path, ZONE)
    return np.column_stack([file.series(column, 60).mw for column in COLUMNS])


def measure(read, path, runs):
    """The result, and the best CPU seconds."""
    seconds = []
    for _ in range(runs):
        start = time.process_time()
        result = read(path)
        seconds.append(time.process_time() - start)
    return result, min(seconds)


def peak_mb(read, path):
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    print("| File | Years | Size (MB) | CPU (s) | Against pandas | Peak (MB) | Against pandas |")
    print("| --- |" + " ---: |" * 6)
    for name, write, peer, spans, runs in (
        ("clean.csv", write_clean, pandas_clean, (1, 10), 3),
        ("portal.csv", write_portal, pandas_portal, (1, 10), 3),
        ("book.xlsx", write_workbook, pandas_workbook, (1,), 1),
    ):
        for years in spans:
            with tempfile.TemporaryDirectory() as folder:
                write(made_up(years), path := Path(folder) / name)
                (mw, seconds), (peer_mw, peer_seconds) = measure(ours, path, runs), measure(peer, path, runs)
                np.testing.assert_allclose(mw, peer_mw, atol=1e-6)
                peak, peer_peak = peak_mb(ours, path), peak_mb(peer, path)
                print(
                    f"| {name} | {years} | {path.stat().st_size / 1e6:.1f} | {seconds:.2f} "
                    f"| {seconds / peer_seconds:.1f}× | {peak:.0f} | {peak / peer_peak:.1f}× |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
