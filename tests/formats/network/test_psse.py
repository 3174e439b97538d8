import math
import re

import pytest

from engine.formats.network.own_flow import own_flow
from tests.formats.network.samples import TRIANGLE, assert_same, raw_line, raw_text, raw_winding

REVISIONS = [32, 33, 34, 35]


@pytest.fixture
def read_raw(read):
    return lambda revision=33, **changes: read(raw_text(revision, **changes), ".raw")


def transformer(ends, impedances, *windings, cw=1, cz=1, status=1, zcod=0):
    head = f"{ends},'1 ',{cw},{cz},1,0,0,2,'MAIN',{status},1,1.0,0,1.0,0,1.0,0,1.0,'YNd1',{zcod}"
    return [head, impedances, *windings]


@pytest.mark.parametrize("revision", REVISIONS)
def test_gives_the_same_network_as_matpower(read, read_raw, revision):
    network = read_raw(revision)
    assert_same(network, read(TRIANGLE.partition("mpc.gencost")[0]), but=("left_out", "name"))
    assert network.buses.name == ("WEIR, N/S", "O'HARE", "0 / TEE")
    assert network.units.name == ("WEIR, N/S G1", "O'HARE 1")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"(?m)^2,3,", "2,-3,"),
        (r"(?m)^A TITLE.*", ""),
        (r"(?m)^(\d,\d,'1 ').*", r"\1,,0.1,,70,75 / the rest is left to its defaults"),
        (r"(?m)^(\d),(\d),'1 ',0.01,0.1,", r"\1  \2	1 0.01 1.0D-1 , "),
        (r"'G1'", '"G1"'),
        (r"(?m)^0 /.*", "0"),
        (r"(?m)^0 /.*", " 0 END\n\n@! a heading"),
        (r"(?s)0 / END OF BRANCH.*", "Q"),
        (r"Q\n", ""),
        (r"\n", "\r\n"),
    ],
)
def test_spelling_does_not_matter(read, read_raw, old, new):
    text, count = re.subn(old, new, raw_text())
    assert count
    assert_same(read(text, ".RAW"), read_raw())


def test_revision_34_without_its_new_sections(read, read_raw):
    text = re.sub(r"GENERAL.*\n.*\n", "", raw_text(34))
    text = text.replace("BRANCH DATA\n0 / END OF SWITCH DATA", "BRANCH DATA, BEGIN TRANSFORMER DATA")
    assert_same(read(text, ".txt"), read_raw(34))


def test_demand(read_raw):
    network = read_raw(
        35,
        load=["3,'1',1,1,1,50,0,7,0,3", "3,'2',0,1,1,99", "2,'1',1,1,1,30,0,0,0,0,0,1,1,0,12,0,1"],
        shunt=["2,'1',1,4.0,9", "2,'2',0,8.0,9"],
        induction=["1,'1',1,1,2,1,1,1,1,1,10,0,2,6.5"],
    )
    assert network.buses.load_mw.tolist() == [6.5, 18, 60]
    assert network.buses.shunt_mw.tolist() == [0, 4, 0]


def test_distributed_generation_is_off_unless_the_record_turns_it_on(read_raw):
    network = read_raw(34, load=["2,'1',1,1,1,30,0,0,0,0,0,1,1,0,12"])
    assert network.buses.load_mw.tolist() == [0, 30, 0]


def test_rows_are_lines_then_transformers_then_switches(read_raw):
    network = read_raw(
        34,
        branch=[raw_line(34, "1,2", name="Long"), raw_line(34, "1,2", status=0).replace("'1 '", "'2 '")],
        switch=[f"2,3,'@1',0.0001,500{',0' * 11},1,1,1,2,'Coupler'"],
        transformer=transformer("1,3,0", "0,0.1,100", raw_winding(34), "1,0"),
    )
    assert network.branches.name == ("Long", "circuit 2", "MAIN", "Coupler")
    assert network.branches.in_service.tolist() == [True, False, True, True]
    assert network.branches.rate_a_mw.tolist() == [70, 70, 150, 500]


# One transformer in every code: 231/115.5 kV taps on windings of 210 and 105 kV, 0.006 + j0.08 on 40 MVA.
@pytest.mark.parametrize(("cw", "ratios"), [(1, (1.05, 1.05)), (2, (231, 115.5)), (3, (1.1, 1.1))])
@pytest.mark.parametrize(
    ("cz", "impedance"),
    [(1, "0.015,0.2,40"), (2, "0.006,0.08,40"), (3, f"240000,{math.hypot(0.006, 0.08)},40")],
)
def test_winding_and_impedance_codes(read_raw, cw, ratios, cz, impedance):
    windings = raw_winding(33, ratios[0], 210, angle=-4), f"{ratios[1]},105"
    branches = read_raw(transformer=transformer("1,2,0", impedance, *windings, cw=cw, cz=cz)).branches
    assert branches.reactance_pu[3] == pytest.approx(0.2 * 1.05 * 1.05)
    assert branches.shift_rad[3] == pytest.approx(math.radians(-4))
    assert (branches.rate_a_mw[3], branches.rate_b_mw[3]) == (150, 165)


@pytest.mark.parametrize("revision", REVISIONS)
def test_three_windings(read_raw, revision):
    windings = [raw_winding(revision, kv, angle=angle) for kv, angle in ((242, 0), (110, 0), (20, 30))]
    records = transformer("1,2,3", "0,0.2,200,0,0.05,50,0,0.06,25", *windings, cw=2, cz=2)
    network = read_raw(revision, transformer=records)
    branches = network.branches
    assert branches.reactance_pu[3:] == pytest.approx([0.12 * 1.1, -0.02, 0.12])
    assert branches.shift_rad[3:] == pytest.approx([0, 0, math.pi / 6])
    assert branches.trips_with.tolist() == [0, 1, 2, 3, 3, 3]
    assert (branches.from_bus[3:].tolist(), branches.to_bus[3:].tolist()) == ([0, 1, 2], [3, 3, 3])
    assert (network.buses.number[3], network.buses.name[3]) == (11, "MAIN star point")


@pytest.mark.parametrize(
    ("status", "closed"), [(0, [0, 0, 0]), (1, [1, 1, 1]), (2, [1, 0, 1]), (3, [1, 1, 0]), (4, [0, 1, 1])]
)
def test_one_winding_may_be_out(read_raw, status, closed):
    records = transformer("1,2,3", "0,0.2,100," * 3, *[raw_winding(33)] * 3, status=status)
    network = read_raw(transformer=records)
    assert network.branches.in_service[3:].tolist() == closed
    assert own_flow(network).warnings == []


@pytest.mark.parametrize(
    ("revision", "table"),
    [
        (33, ["7, -20,1.4, 0,1.0, 20,1.4, 0,0"]),
        (35, ["7" + "".join(f", {angle},2,0" for angle in range(-60, 0, 10)), "0,1.0,0, 20,1.4,0, 0,0,0"]),
    ],
)
def test_impedance_correction(read_raw, revision, table):
    winding = raw_winding(revision, angle=5, control=-3, table=7)
    records = transformer("1,2,0", "0,0.1,100", winding, "1,0")
    network = read_raw(revision, transformer=records, correction=table, zone=["1,'Z'"])
    assert network.branches.reactance_pu[3] == pytest.approx(0.11)
    assert "Other records: 1 zone." in network.left_out


@pytest.mark.parametrize(("zcod", "star"), [(0, [0.2, 0.1, 0.1]), (1, [0.2, 0.2, 0])])
def test_correction_of_three_windings(read_raw, zcod, star):
    windings = raw_winding(34, table=1), raw_winding(34), raw_winding(34)
    records = transformer("1,2,3", "0,0.2,100," * 3, *windings, zcod=zcod)
    network = read_raw(34, transformer=records, correction=["1, 0.9,1,0, 1.1,3,0, 0,0,0"])
    assert network.branches.reactance_pu[3:] == pytest.approx(star)


# 0.5 kA through 8 ohms, with 100 kV at the inverter.
@pytest.mark.parametrize("settings", ["1,8,52,100", "1,8,-50,100", "2,8,500,100", "1,8,52,104,0,8"])
def test_two_terminal_dc(read_raw, settings):
    lines = read_raw(dc=[f"'LINK',{settings}", "1,2", "3,2", "'BLOCKED',0,8,52,100", "1,2", "2,2"]).dc_lines
    assert (lines.from_bus.tolist(), lines.to_bus.tolist()) == ([0], [2])
    assert [*lines.sent_mw, *lines.received_mw] == pytest.approx([52, 50])


@pytest.mark.parametrize(("setting", "kv", "ends"), [(49, 104, [0, 2]), (-53, 100, [2, 0])])
def test_voltage_source_dc(read_raw, setting, kv, ends):
    lines = read_raw(vsc=["'LINK',1,8", f"3,2,1,{setting},1,500,1", f"1,1,1,{kv},1,0,0,1000"]).dc_lines
    assert [*lines.from_bus, *lines.to_bus] == ends
    assert [*lines.sent_mw, *lines.received_mw] == pytest.approx([53, 49])


def test_what_is_left_out_is_listed(read):
    text = raw_text(
        35,
        multi_dc=["'RING',1,1,0,1", "1,2", "1,1"],
        facts=["'SVC',1,0,1", "'UPFC',1,2,1"],
        switched=["3,'1',1"],
        branch=[raw_line(35, "1,2").replace("0,0,0,0,1,1", "0.02,0,0,0,1,1")],
    )
    listed = " ".join(read(text.replace("Q\n", "1,'STATION',0,0\n0\nQ\n"), ".raw").left_out)
    for words in (
        "1 multi-terminal DC line",
        "2 FACTS devices, 1 in series",
        "1 switched shunt",
        "ends of 1 line",
        "Substations",
    ):
        assert words in listed
    assert "without a Q" in " ".join(read(text.partition("0 / END OF AREA")[0], ".raw").left_out)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (raw_text(30), 1, "is 30; save the case as RAW revision 32 to 35"),
        ("1" + raw_text()[1:], 1, "changes to another case"),
        ("time,load\n", 1, "not a PSS/E RAW file"),
        (raw_text(load=["9,'1',1,1,1,5"]), 8, "I is 9; there is no such bus"),
        (raw_text(load=["3,'1',1,1,1,5O"]), 8, "PL is 5O"),
        (raw_text(branch=["1,2,'1',0.1"]), 14, "X is missing"),
        (raw_text(branch=["1,8,'1',0,0.1"]), 14, "no such bus"),
        (raw_text(branch=[]).replace(", 33,", ", 35,"), 11, "STAT is 100"),
        (raw_text().replace(", 33,", ", 34,"), 14, "check the revision"),
        (raw_text().replace("0 / END OF SHUNT DATA\n", ""), 10, "STATUS is 90"),
        (raw_text().partition("0 / END OF BRANCH")[0], 16, "cut short"),
        (raw_text(transformer=transformer("1,2,0", "0,0.1", "1", "1", cw=4)), 18, "CW is 4"),
        (raw_text(transformer=transformer("1,2,0", "9e9,0.1", "1", "1", cz=3)), 19, "load loss"),
        (raw_text(transformer=transformer("1,2,0", "0,0.1", raw_winding(33, table=2), "1")), 20, "TAB is 2"),
        (raw_text(dc=["'LINK',1,8,50,0", "1", "3"]), 20, "cannot carry"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_are_named_with_their_line(refusal, text, line, words):
    problem = refusal(text, ".raw")
    assert words in problem.message
    assert problem.line == line


def test_bus_limit(refusal, monkeypatch):
    monkeypatch.setattr("engine.formats.network.case.MAX_BUSES_READ", 2)
    assert "more than 2 buses" in refusal(raw_text().partition("0 / END")[0], ".raw").message
