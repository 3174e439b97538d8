import h5py
import numpy as np
import pytest

from tests.formats.network.samples import NAMES, TRIANGLE, assert_same, classic_mat, hdf5_mat, triangle_fields

pytestmark = pytest.mark.usefixtures("kept_worker")
CASE = triangle_fields()
FILES = {
    "version 6": classic_mat({"mpc": CASE}),
    "version 7": classic_mat({"mpc": CASE, "results": {"deep": {"x": 1}}}, do_compression=True),
    "version 7.3": hdf5_mat(CASE),
    "another name": classic_mat({"grid": CASE}),
    "separate variables": classic_mat(CASE),
    "names as a character matrix": classic_mat({"mpc": CASE | {"bus_name": np.array(NAMES)}}),
}


@pytest.mark.parametrize("kind", FILES)
def test_gives_the_same_network_as_text(read, kind):
    network = read(FILES[kind], ".mat")
    assert_same(network, read(TRIANGLE), but=("left_out", "name"))
    assert network.buses.name == tuple(NAMES)


@pytest.mark.parametrize("vectors", ["row", "column"])
def test_one_unit(read, vectors):
    case = CASE | {"gen": CASE["gen"][0], "gencost": CASE["gencost"][0]}
    units = read(classic_mat({"mpc": case}, oned_as=vectors), ".mat").units
    assert (units.max_mw.tolist(), units.costs.c1.tolist()) == ([200], [11])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (classic_mat({"a": CASE, "b": CASE}), "several cases (a, b)"),
        (classic_mat({"x": 1}), "not a MATPOWER case"),
        (classic_mat({"mpc": CASE | {"bus": "text"}}), "only numbers"),
        (classic_mat({"mpc": CASE | {"bus": np.ones((2, 13, 2))}}), "not a plain matrix"),
        (FILES["version 7"][:300], "damaged"),
        (FILES["version 7.3"][:3000], "damaged"),
        (b"# Created by Octave 9", "save -v7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(refusal, content, words):
    assert words in refusal(content, ".mat").message


def test_a_type_code_that_crashes_scipy(refusal):
    base = np.array([9, 8], "<u4").tobytes() + np.float64(100).tobytes()
    assert "damaged" in refusal(FILES["version 6"].replace(base, b"\0" + base[1:], 1), ".mat").message


def test_a_link_to_another_file_is_refused(refusal, tmp_path):
    with h5py.File(tmp_path / "other.h5", "w") as other:
        other["dcline"] = np.ones((17, 1))

    def link(mpc):
        mpc["dcline"] = h5py.ExternalLink(str(tmp_path / "other.h5"), "dcline")

    assert "dcline is not a plain matrix" in refusal(hdf5_mat(CASE, link), ".mat").message
