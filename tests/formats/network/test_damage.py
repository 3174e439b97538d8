"""Whatever is done to a file, reading it gives a sound network or an InputError."""

import random
import re
import warnings

import numpy as np
import pytest

from engine.errors import InputError
from engine.formats.network.own_flow import own_flow
from tests.formats.network.samples import (
    TRIANGLE,
    classic_mat,
    hdf5_mat,
    raw_text,
    raw_winding,
    triangle_fields,
)
from tests.formats.network.test_psse import transformer
from tests.formats.network.test_statements import ARITHMETIC

ODD_WORDS = [
    *("0", "1", "2", "3", "-1", "1.5", "1e308", "-1e308", "1e-320", "1e999", "9" * 20, "NaN", "Inf", "-Inf"),
    *("Q", "end", "if", "else", "for", "mpc", "x"),
    *"' \" [ ] { } ( ) [] {} '' , ; : . ... = / % * ~ @! %{ \n \0 é ٣ −",
    *("[]", "{}", "''", "...", "", "function", "return", "struct", "\n%{\n"),
]


def full_raw(revision):
    winding = raw_winding(revision, table=1)
    return raw_text(
        revision,
        shunt=["2,'1',1,4.0,9"],
        transformer=[
            *transformer("1,2,3", "9000,0.2,100," * 3, *[winding] * 3, cw=3, cz=3),
            *transformer("1,2,0", "0,0.1,50", raw_winding(revision, 220), "110,0", cw=2, cz=2),
        ],
        dc=["'LINK',1,8,52,100,0,4", "1,2", "3,2"],
        vsc=["'VSC',1,8", "3,2,1,49,1,500,1", "1,1,1,104,1,0,0,1000"],
        correction=["1, 0.9,1,0, 1.1,3,0, 0,0,0" if revision >= 34 else "1, 0.9,1, 1.1,3"],
        multi_dc=["'RING',1,1,0,1", "1,2", "1,1"],
    )


TEXTS = {
    "plain.m": TRIANGLE
    + "mpc.bus_name = {'a';\n'b';\n'c';\n};\nmpc.gencost = [1 0 0 2 0 0 9 9; 2 0 0 2 1 0 0 0];",
    "statements.m": TRIANGLE + "".join(f"{text}\nmpc.bus(3, 3) = x(1);\n" for text, _ in ARITHMETIC),
    "33.raw": full_raw(33),
    "35.raw": full_raw(35),
}
BINARIES = {
    "6.mat": classic_mat({"mpc": triangle_fields()}),
    "7.mat": classic_mat({"mpc": triangle_fields()}, do_compression=True),
    "73.mat": hdf5_mat(triangle_fields()),
}


def damaged(pieces, replacements, chance):
    pieces = list(pieces)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(pieces) + 1)
        kind = chance.choices(["replace", "insert", "drop", "repeat", "cut"], [12, 3, 2, 2, 1])[0]
        span = {"replace": 1, "drop": chance.randint(1, 30), "cut": len(pieces)}.get(kind, 0)
        new = {"drop": [], "cut": [], "repeat": pieces[at : at + 30]}.get(kind, [chance.choice(replacements)])
        pieces[at : at + span] = new
    return pieces


def is_read(read, content, name):
    with warnings.catch_warnings(action="error"):
        try:
            network = read(content, name[name.index(".") :])
            flows = own_flow(network).flow_mw
        except InputError as error:
            assert error.problems and all(problem.message for problem in error.problems)
            return False
    assert np.isfinite(flows).all() and np.isfinite(network.fixed_demand_mw).all()
    assert len(network.buses.index_of) == len(network.buses.name)
    return True


@pytest.mark.parametrize("name", TEXTS)
def test_damaged_text(read, name, trials=200):
    assert is_read(read, TEXTS[name], name)
    words, chance = re.findall(r" *(?:[\w.]+|\W)", TEXTS[name]), random.Random(name)
    odd = [*ODD_WORDS, *(f" {word}" for word in ODD_WORDS)]
    outcomes = {is_read(read, "".join(damaged(words, odd, chance)), name) for _ in range(trials)}
    assert outcomes == {True, False}


@pytest.mark.usefixtures("kept_worker")
@pytest.mark.parametrize("name", BINARIES)
def test_damaged_bytes(read, name, trials=60):
    assert is_read(read, BINARIES[name], name)
    chance = random.Random(name)
    outcomes = [
        is_read(read, bytes(damaged(BINARIES[name], range(256), chance)), name) for _ in range(trials)
    ]
    assert not all(outcomes)
