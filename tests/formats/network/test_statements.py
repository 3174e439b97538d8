import numpy as np
import pytest

from engine.formats.network.matlab.statements import read_m_file
from tests.formats.network.samples import TRIANGLE, assert_same

FIRST_ADDED_LINE = TRIANGLE.count("\n") + 1

# Each leaves x as GNU Octave does.
ARITHMETIC = [
    ("x = -2^2 + 2^-1 * 3", [[-2.5]]),
    ("x = 2^3^2 / 4 / 2 - 1 - 1", [[6]]),
    ("x = [1 -2, 1 - 2, 1-2 (3) +4]", [[1, -2, -1, -1, 3, 4]]),
    ("a = [1 2]; x = [a' a']", [[1, 1], [2, 2]]),
    ("a = [1 2]; x = [a (2) a(2)]", [[1, 2, 2, 2]]),
    ("x = 1./[2 4].^2", [[0.25, 0.0625]]),
    ("x = [1:3, 9:-2:6, 1:0]", [[1, 2, 3, 9, 7]]),
    ("x = [1 2; 3 4] * [1; 1]", [[3], [7]]),
    ("a = [1 2 3; 4 5 6]; x = [a(end, 1) a(1, end) a(end) a(2) a(end - 1, min(end, 2))]", [[4, 3, 6, 4, 2]]),
    ("a = [1 2; 3 4]; x = a(a > 1)", [[3], [2], [4]]),
    ("x = [1 2; 3 4]; x(x(:, 1) == 3 & ~false, :) = []", [[1, 2]]),
    ("x = [1 2; 3 4]; x(:, 1) = []", [[2], [4]]),
    ("x = [1 2]; x(end + 1, :) = [3; 4]; x(1, 3) = 9", [[1, 2, 9], [3, 4, 0]]),
    ("x = [1 2; 3 4]; x([2 3]) = [7 8]", [[1, 8], [7, 4]]),
    ("x = []; x(end + 1) = 5; x(end + 1) = 6", [[5, 6]]),
    (
        "x = [round([0.5 -1.5 2.5]) sum([1 2; 3 4]) max([1 NaN]) size(ones(2, 3))]",
        [[1, -2, 3, 4, 6, 1, 2, 3]],
    ),
    ("x = find(strcmp({'a'; 'b'; 'a'}, 'a'))", [[1], [3]]),
    ("x = [numel({'ab', 'c'}) length({'a'; 'b'; 'c'}) isempty({})]", [[2, 3, 1]]),
    ("a.b = 1; c = a; c.b = 2; x = [a.b c.b]", [[1, 2]]),
    ("x = 0; if x, x = 1; elseif x == 0, x = 2; else x = 3; end", [[2]]),
    ("x = 0; if 0\n if 1, x = 1; else, x = 2; end\n else x = 3; end", [[3]]),
]


@pytest.mark.parametrize(("text", "expected"), ARITHMETIC)
def test_arithmetic(text, expected):
    np.testing.assert_array_equal(read_m_file(text, "x.m")["x"].cells, np.array(expected, float), strict=True)


@pytest.mark.parametrize(
    "statements",
    [
        "[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, ...\n PD, QD] = idx_bus;\n"
        "mpc.bus(:, [PD QD]) = mpc.bus(:, [PD, QD]) / 1e3;",
        "[~, ~, ~, ~, ~, ~, load] = idx_bus(); mpc.bus(3, load) = 0.09;",
        "define_constants; mpc.bus(mpc.bus(:, BUS_TYPE) == PQ, PD) = 0.09;",
        "in_kw = true;\nif in_kw\n  mpc.bus(3, 3) = 90 / 1000;\nend",
        "c = idx_dcline; mpc.bus(c.BR_STATUS, c.BR_STATUS) = 0.09;",
        "mpc.bus = unknown(1);\n" + TRIANGLE.partition("\n")[2].replace("3 1 90", "3 1 0.09"),
    ],
)
def test_changes_are_followed(read, statements):
    assert read(TRIANGLE + statements).buses.load_mw.tolist() == [0, 0, 0.09]


@pytest.mark.parametrize(
    "statements",
    [
        "if nargout == 0\n  mpc.baseMVA = 1; runpf(mpc)\nend",
        "fixed = 0;\nif fixed\n  mpc.gen = strange(mpc);\nend",
        "note = datestr(now); disp(note); fprintf('%d; ]\\n', 3); format long; mpc.bus",
        "for k = 1:3\n  total = k;\nend",
        "if exist('x', 'var'), disp('here'); end",
        "copy = mpc; copy.baseMVA = 1; clear copy",
    ],
)
def test_what_does_not_change_the_case_is_passed_over(read, statements):
    assert_same(read(TRIANGLE + statements), read(TRIANGLE))


@pytest.mark.parametrize(
    ("statements", "offset"),
    [
        ("mpc = scale_load(2, mpc);", 0),
        ("mpc = loadcase('case9');\nmpc.baseMVA = 100;", 0),
        ("factor = rand;\nmpc.bus(:, 3) = mpc.bus(:, 3) * factor;", 0),
        ("for k = 1:3\n  mpc.bus(k, 3) = 1;\nend", 1),
        ("while true\n  mpc.baseMVA = 1; break\nend", 1),
        ("if today > 3\n  disp(1)\nelse\n  mpc.baseMVA = 1;\nend", 3),
        ("if today > 3, return; end\nmpc.baseMVA = 1;", 0),
        ("if (1) mpc.baseMVA = 1; end", 0),
        ("try\n  mpc.baseMVA = 1;\ncatch\nend", 1),
        ("mpc.baseMVA *= 2;", 0),
        ("mpc.baseMVA++;", 0),
        ("name = 'bus'; mpc.(name) = 1;", 0),
        ("mpc(2).baseMVA = 1;", 0),
        ("[mpc.bus, mpc.gen] = deal(1, 2);", 0),
        ("\napply_outages", 1),
        ("load other.mat", 0),
        ("out = evalc('mpc.baseMVA = 1');", 0),
        ("mpc.bus(9, 3) = mpc.bus(8, 3);", 0),
        ("mpc.bus(:, 3) = [1 2];", 0),
        ("mpc.bus(1, 1e6) = 1; mpc.bus(1e6, 1) = 1;", 0),
        ("mpc.bus = zeros(1e6);", 0),
        ("mpc.bus = 1:1e12;", 0),
        ("mpc.baseMVA = " + "(" * 2000 + "1" + ")" * 2000, 0),
        ("if true\n  mpc.baseMVA = 1;", 0),
    ],
    ids=lambda value: str(value)[:30],
)
def test_other_changes_are_refused_with_their_line(refusal, statements, offset):
    assert refusal(TRIANGLE + statements).line == FIRST_ADDED_LINE + offset


def test_nothing_is_run(refusal, tmp_path):
    mark = tmp_path / "mark"
    assert "never run" in refusal(f"{TRIANGLE}system('touch {mark}');").message
    assert not mark.exists()
