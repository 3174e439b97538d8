"""Whatever happens to a file, it is read or it gets an input error."""

import gzip
import io
import random
import zipfile
from contextlib import suppress
from datetime import datetime

import numpy as np
import pytest

from engine.errors import InputError
from engine.formats.tables import read_series, read_table
from tests.formats.tables.test_layouts import LAYOUTS
from tests.formats.tables.test_table import SAVED_AS, zipped
from tests.formats.tables.writers import periods, text_of, workbook

SCRAPS = [
    *',;\t"\n -:./+(#0\0\f²٣é',
    "24:00",
    "1e999",
    "9" * 30,
    "nan",
    "\n\n",
    "UTC+99",
    "Europe/",
    "2A",
    "PM",
    "31",
]


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 6])):
        at = rng.randrange(min(len(data), rng.choice([90, len(data)])) + 1)
        span = slice(at, at + rng.choice([0, 1, 1, 3, 40, len(data)]))
        data[span] = rng.choice([b"", rng.randbytes(1), data[span] * 2, *3 * [rng.choice(SCRAPS).encode()]])
    return bytes(data)


def read_everything(path):
    """How many series came out."""
    count = 0
    with suppress(InputError):
        table = read_table(path)
        for name in table.names[:4]:
            for read in (table.text, table.numbers, table.flags, lambda name: table.times([name])[0]):
                with suppress(InputError):
                    assert len(read(name)) == len(table)
        file = read_series(path, "Europe/Berlin")
        for name in file.columns[:4]:
            with suppress(InputError):
                series = file.series(name, 60)
                assert (np.diff(series.times) == np.timedelta64(1, "h")).all()
                assert len(series.mw) == len(series.times) and not np.isinf(series.mw).any()
                count += 1
    return count


def sound_texts():
    runs = {minutes: periods("2024-10-27", "Europe/Berlin", minutes, 1) for minutes, _, _ in LAYOUTS.values()}
    texts = [text_of(header, line, runs[step][:50]) for step, header, line in LAYOUTS.values()]
    for label in ("{}", "{}:00"):
        hours = ",".join(map(label.format, range(1, 25)))
        texts.append(f"Date,{hours}\n2024-06-20{',1.5' * 24}\n2024-06-21{',2' * 24}\n")
    texts.append("Day of 20 June 2024\ntime,wind\n22:00,1\n23:00,2\nDay of 21 June 2024\n00:00,3\n")
    return [text.encode() for text in texts]


@pytest.mark.filterwarnings("error")
def test_damaged_text(saved):
    rng = random.Random(5)
    sound = sound_texts() + [each.encode() if isinstance(each, str) else each for each in SAVED_AS.values()]
    outcomes = [read_everything(saved(damaged(data, rng))) for data in sound for _ in range(5)]
    assert 30 < np.count_nonzero(outcomes) < len(outcomes) - 30


def test_damaged_workbooks_and_archives(saved):
    rng = random.Random(6)
    book = workbook(Wind=[["time", "wind"], *([datetime(2024, 1, 1, hour), hour + 0.5] for hour in range(5))])
    archive = zipfile.ZipFile(io.BytesIO(book))
    parts = {name: archive.read(name) for name in archive.namelist()}
    files = [
        damaged(data, rng) for data in (book, gzip.compress(sound_texts()[0], mtime=0)) for _ in range(20)
    ]
    for name in 25 * ["xl/worksheets/sheet1.xml"] + list(parts):
        files.append(zipped(**{**parts, name: damaged(parts[name], rng)}))
    assert read_everything(saved(zipped(**parts))) == 1
    assert 0 in [read_everything(saved(data)) for data in files]
