"""What other programs rely on. These lists may grow; nothing may leave them."""

import inspect
import re
from dataclasses import fields

import pytest

import engine
from gui.launch import main

DAYS = "--example --from --to --epsilon --band"
FLAGS = {
    "plan": "--example -o --output --method --solver --jobs",
    "lookup": "--period --time --deviation --load-deviation --outage",
    "verify": "--samples",
    "export": "-o --output",
    "inspect": "",
    "series": "--column --timezone --date-format --decimal --encoding --sheet",
    "band": DAYS,
    "backtest": f"{DAYS} --method --usual-share --jobs --scheduler --fresh",
    "self-test": "",
}
ATTRIBUTES = {
    "Schedule": "time cost secure dispatch_mw reserve_up_mw reserve_down_mw wind_low_mw wind_high_mw "
    "violations warnings",
    "Answer": "period outage setpoint_mw move_mw shares flow_mw covered shortfall_mw inside_band "
    "reasons vector why deficit_mw reserve_up_left_mw reserve_down_left_mw limit_mw loading lost_units "
    "lost_branches lost_buses",
    "Violation": "period outage element excess_mw limit_mw unit wind_deviation_mw load_deviation_mw",
    "Problem": "file line field message",
}


def test_names():
    expected = "Answer InputError Problem Schedule Study Violation load_schedule load_study plan"
    assert engine.__all__ == expected.split()
    assert [getattr(engine, name).__name__ for name in engine.__all__] == engine.__all__
    assert issubclass(engine.InputError, ValueError)


def parameters(function):
    """As Python writes them, with ? for one that is optional."""
    return " ".join(
        "*" * (each.kind is each.KEYWORD_ONLY) + name + "?" * (each.default is not each.empty)
        for name, each in inspect.signature(function).parameters.items()
    )


def test_arguments():
    assert parameters(engine.load_study) == parameters(engine.load_schedule) == "path"
    assert parameters(engine.plan) == "study method? solver? *jobs? *progress?"
    assert parameters(engine.Schedule.save) == "self path"
    assert parameters(engine.Schedule.lookup) == "self period wind_deviation_mw? outage? load_deviation_mw?"


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_attributes(name):
    kind = getattr(engine, name)
    assert set(ATTRIBUTES[name].split()) <= {*dir(kind), *(field.name for field in fields(kind))}


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command, capsys):
    with pytest.raises(SystemExit) as stop:
        main([command, "--help"])
    assert stop.value.code == 0
    headings = re.findall(r"^  (-\S+(?: ?\S+)*)", capsys.readouterr().out, re.MULTILINE)
    listed = set(re.findall(r"(?<!\S)--?[a-z][a-z-]*", " ".join(headings)))
    assert listed == {"-h", "--help", "--json", *FLAGS[command].split()}
