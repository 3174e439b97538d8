"""A small study on disk, whose files a test can replace one by one."""

from datetime import datetime, timedelta

import pytest

from engine import InputError, load_study

GRID = """function mpc = triangle
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
2 2 40 0 0 0 1 1 0 110 1 1.1 0.9;
3 1 60 0 0 0 1 1 0 110 1 1.1 0.9;
];
mpc.gen = [
1 50 0 0 0 1 100 1 200 0;
2 50 0 0 0 1 100 1 150 10;
];
mpc.branch = [
1 2 0 0.1 0 150 0 0 0 0 1;
2 3 0 0.1 0 150 0 0 0 0 1;
1 3 0 0.1 0 150 0 0 0 0 1;
];
"""
COSTS = "mpc.gencost = [\n2 0 0 3 0.01 10 0;\n2 0 0 3 0 20 5;\n];\n"
FARM = '\n[[wind]]\nname = "Ridge"\nbus = 3\ncapacity_mw = 50\n'
TOP = 'network = "grid.m"\nforecast = "forecast.csv"\n'
FORECAST = """time,load,Ridge,Ridge_low,Ridge_high
2024-06-03T00:00:00Z,90.5,20.25,10,30
2024-06-03T01:00:00Z,100,25,15,35.5
2024-06-03T02:00:00Z,110,30,20,40
"""
UNITS = "unit,reserve_up_price,reserve_down_price,agc\n1,2.5,1.5,yes\n2,4,3,no\n"
AVAILABILITY = "element,from,to,max_mw\nunit:2,2024-06-03 01:00,2024-06-03 02:00,80.5\n"


def timed(header, values, start="2024-06-03 00:00", minutes=60, spelling="%Y-%m-%dT%H:%M:%SZ"):
    """A table with a time before each of `values`. A value of None leaves its row out."""
    times = (datetime.fromisoformat(start) + timedelta(minutes=minutes * row) for row in range(len(values)))
    rows = [
        f"{time:{spelling}},{value}" for time, value in zip(times, values, strict=True) if value is not None
    ]
    return "\n".join([f"time,{header}", *rows, ""])


HISTORY = timed(
    "Ridge_forecast,Ridge_actual",
    [f"{10 + hour % 30},{10.5 + hour * 7 % 30}" for hour in range(72)],
    "2024-05-20 00:00",
)


def write_study(folder, top="", tables="", *, head=TOP, farms=FARM, grid=GRID + COSTS, **files):
    """`top` and `tables` are added to the study file. Each keyword is a CSV file."""
    named = "".join(f'{key} = "{key}.csv"\n' for key in ("history", "units", "availability") if key in files)
    folder.mkdir(exist_ok=True)
    (folder / "grid.m").write_text(grid, encoding="utf-8")
    for name, text in {"forecast": FORECAST, **files}.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    (folder / "study.toml").write_text(f"{head}{named}{top}\n{farms}{tables}", encoding="utf-8")
    return folder / "study.toml"


def loaded(folder, *args, **kwargs):
    return load_study(write_study(folder, *args, **kwargs))


def problems(folder, *args, **kwargs):
    with pytest.raises(InputError) as raised:
        loaded(folder, *args, **kwargs)
    return raised.value.problems


def problem(folder, *args, **kwargs):
    """The only one."""
    found = problems(folder, *args, **kwargs)
    assert len(found) == 1, "\n".join(map(str, found))
    return found[0]


def warned(study, words):
    return any(words in warning for warning in study.warnings)
