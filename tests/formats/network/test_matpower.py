import numpy as np
import pytest

from engine.errors import InputError
from engine.formats.network.own_flow import own_flow
from engine.limits import MAX_BUSES_READ
from tests.formats.network.samples import NAMES, TRIANGLE, TRIANGLE_FLOWS, assert_same

SPELLINGS = {
    "commas": TRIANGLE.replace(" 0 0.1 0 ", ",0, 0.1 ,0,"),
    "no semicolons": TRIANGLE.replace(";", ""),
    "one line": TRIANGLE.replace(";\n", ";").replace("[\n", "["),
    "continuation": TRIANGLE.replace(" 0.1 ", " 0.1 ... it's 50% ]\n ").replace("= [", "= ...\n["),
    "exponents": TRIANGLE.replace("0.1 ", "1.E-1 ").replace(" 90 ", " +.9d2 "),
    "arithmetic": TRIANGLE.replace(" 0.1 0 ", " 1 / 10 -0 ").replace("= 100", "= sqrt(1e4)"),
    "commented row": TRIANGLE.replace("    2 3 0", "% 9 9 0 ]; it's out\n    2 3 0").replace("1;", "1; # x"),
    "block comment": TRIANGLE + "%{\nmpc.baseMVA = 1;\n %{\n %}\nmpc.bus = [\n%}\n",
    "other struct": TRIANGLE.replace("mpc", "grid"),
    "script": TRIANGLE.partition("\n")[2],
    "version 1": TRIANGLE.replace("mpc.", "").replace("mpc", "[baseMVA, bus, gen, branch, areas, gencost]"),
    "helper function": TRIANGLE + "end\nfunction mpc = other\nmpc.baseMVA = 1;\nend",
    "after return": TRIANGLE + "return;\nmpc.baseMVA = 1;",
    "windows": ("% Zürich\n" + TRIANGLE).replace("\n", "\r\n").encode("latin-1"),
    "utf-16": TRIANGLE.encode("utf-16"),
    "reactive costs": TRIANGLE.replace("17 0;", "17 0;\n2 0 0 3 9 9 9;\n2 0 0 3 9 9 9;"),
    "uneven costs": TRIANGLE.replace("3 0.04", "4 0 0.04"),
}


def test_reads_every_column(read):
    network = read(TRIANGLE)
    assert own_flow(network).flow_mw == pytest.approx(TRIANGLE_FLOWS)
    units, branches = network.units, network.branches
    assert (units.min_mw.tolist(), units.max_mw.tolist()) == ([10, 0], [200, 80])
    assert units.costs.per_hour(np.array([10.0, 5.0])) == pytest.approx([117, 86])
    assert (branches.rate_a_mw[0], branches.rate_b_mw[0]) == (70, 75)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spelling_does_not_matter(read, spelling):
    assert SPELLINGS[spelling] != TRIANGLE
    assert_same(read(SPELLINGS[spelling]), read(TRIANGLE))


@pytest.mark.parametrize("suffix", [".M", ".txt", ""])
def test_content_tells_the_format(read, suffix):
    assert_same(read(TRIANGLE, suffix), read(TRIANGLE))


def test_names(read):
    quoted = ";\n".join("'" + name.replace("'", "''") + "'" for name in NAMES)
    more = "mpc.gen_name = {'Dam' 'HY' 1; \"Peak\" 'GT' 2};\nmpc.branch_name = {\n'a ';\n'';\n'c'\n};"
    network = read(f"{TRIANGLE}mpc.bus_name = {{{quoted}}};\n{more}")
    assert network.buses.name == tuple(NAMES)
    assert (network.units.name, network.branches.name) == (("Dam", "Peak"), ("a", "", "c"))


def test_too_few_names_are_not_given_to_the_wrong_buses(read):
    network = read(TRIANGLE + "mpc.bus_name = {'a', 'b'};")
    assert network.buses.name == ("", "", "")
    assert "The field bus_name, which is not a list of 3 names." in network.left_out


@pytest.mark.parametrize(
    ("change", "flows"),
    [
        ("mpc.branch(3, 11) = 0;", [90, 90, 0]),
        ("mpc.branch(1, 4) = 0;", [45, 45, 45]),
        ("mpc.branch(3, 9) = 2;", [45, 45, 45]),
        ("mpc.branch(3, 10) = 0.03 * 180 / pi;", [40, 40, 50]),
        ("mpc.bus(3, 5) = 30;", [40, 40, 80]),
        ("mpc.gen(2, [2 8]) = [50 0];", TRIANGLE_FLOWS),
        ("mpc.bus(2, 2:3) = [4 25];", [0, 0, 90]),
        ("mpc.bus = mpc.bus([3 1 2], :);", TRIANGLE_FLOWS),
        ("mpc.dcline = [1 3 1 40 zeros(1, 11) 6 0.1; 1 2 0 99 zeros(1, 13)];", [20, 20, 40]),
    ],
)
def test_flows(read, change, flows):
    assert own_flow(read(TRIANGLE + change)).flow_mw == pytest.approx(flows, abs=1e-6)


def test_infinite_limits(read):
    network = read(TRIANGLE.replace("200 10", "Inf -Inf").replace("70 75", "inf 75", 1))
    assert (network.units.min_mw[0], network.units.max_mw[0]) == (-np.inf, np.inf)
    assert (network.branches.rate_a_mw[0], network.branches.rate_b_mw[0]) == (0, 0)


def test_piecewise_linear_costs(read):
    costs = read(TRIANGLE + "mpc.gencost = [1 0 0 4 0 5 50 505 50 505 100 1505; 2 0 0 2 7 1];").units.costs
    assert costs.known.all()
    assert costs.per_hour(np.array([75.0, 10.0])) == pytest.approx([1005, 71])


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("1 0 0 3 0 0 50 900 100 1000", "not convex"),
        ("1 0 0 2 50 1 50 2", "two values at one output"),
        ("2 0 0 3 -1 5 0", "not convex"),
        ("2 0 0 4 1 1 5 0", "degree above 2"),
    ],
)
def test_costs_that_cannot_be_used_are_listed(read, row, reason):
    network = read(f"{TRIANGLE}mpc.gencost = [2 0 0 1 3; {row}];")
    assert network.units.costs.known.tolist() == [True, False]
    assert [each for each in network.left_out if reason in each and "unit:2" in each]


def test_a_case_may_have_no_costs(read):
    assert not read(TRIANGLE.partition("mpc.gencost")[0]).units.costs.known.any()


@pytest.mark.parametrize(
    ("addition", "listed"),
    [
        ("mpc.reserves.req = 60; mpc.notes = unknown(3);", "Other fields: reserves, notes."),
        ("mpc.branch(1, 12:13) = [-30 30];", "angle limits of 1 branch."),
        ("mpc.branch(:, 8) = 99;", "rateC, of 3 branches"),
        ("mpc.gen(1, 19) = 5;", "ramp rates"),
        ("mpc.gencost(:, 2) = 500;", "start-up and shut-down costs of 2 units"),
        ("mpc.bus(3, 2) = 4;", "1 bus out of service, with 90.00 MW"),
        ("mpc.bus(3, 7) = 2;", "Areas"),
        ("mpc.convdc = [1 2];", "missing from the flows"),
    ],
)
def test_what_is_left_out_is_listed(read, addition, listed):
    assert listed not in " ".join(read(TRIANGLE).left_out)
    assert listed in " ".join(read(TRIANGLE + addition).left_out)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("2 3 0 0.1", "2 7 0 0.1", 15, "branch 2 has to bus 7; there is no such bus"),
        ("2 3 0 0.1", "2 2 0 0.1", 15, "from bus too"),
        ("2 3 0 0.1", "2 3 0 NaN", 15, "x nan"),
        ("2 3 0 0.1", "2 3 0.1", 15, "10 values and the others have 11"),
        ("2 3 0 0.1", "2 3 0 O.1", 15, "O is not a number"),
        ("2 3 0 0.1 0 70", "2 3 0 0.1 0 -70", 15, "rateA -70"),
        ("2 3 0 0.1 0 ", "2,3,0,0.1,,", 15, "out of place"),
        ("0 0.1 0", "0 0,1 0", 14, "decimal commas"),
        ("2 2  0", "1 2  0", 6, "an earlier bus"),
        ("2 2  0", "2 5  0", 6, "type 5"),
        (" 1.1 0.9", "", 5, "11 columns and needs at least 13"),
        ("80  0", "80 81", 11, "above Pmax"),
        ("2 0 0 3 0.04", "2 0 0 5 0.04", 20, "5 finite numbers"),
        ("2 0 0 3 0.04", "3 0 0 3 0.04", 20, "model 3"),
        ("    2 0 0 3 0.04 17 0;\n", "", 19, "1 row for 2 units"),
        ("17 0;\n];", "17", 18, "cut short"),
        ("mpc.branch", "mpc.lines", None, "gives no branch"),
        ("= 100", "= 0", None, "MVA base is 0"),
    ],
)
def test_faults_are_named_with_their_line(refusal, old, new, line, words):
    problem = refusal(TRIANGLE.replace(old, new))
    assert words in problem.message
    assert problem.line == line


def test_all_faults_are_reported_together(read):
    with pytest.raises(InputError) as caught:
        read(TRIANGLE.replace("2 3 0 0.1", "2 7 0 0.1").replace("80  0", "80 81"))
    assert [problem.line for problem in caught.value.problems] == [11, 15]


def test_bus_limit(refusal):
    assert "100,000 buses" in refusal(f"{TRIANGLE}mpc.bus({MAX_BUSES_READ + 1}, 1) = 9;").message


@pytest.mark.parametrize(("content", "words"), [("", "empty"), ("time,load\n1,2\n", "not a network file")])
def test_other_files(refusal, content, words):
    assert words in refusal(content, ".csv").message
