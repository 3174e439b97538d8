"""Small network files of each format, and ways to write them."""

import io
from dataclasses import fields, is_dataclass

import h5py
import numpy as np
from scipy.io import savemat

# A triangle of equal lines: 90 MW from bus 1 reach bus 3 two thirds directly.
TRIANGLE = """function mpc = triangle
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
    1 3  0 0 0 0 1 1 0 220 1 1.1 0.9;
    2 2  0 0 0 0 1 1 0 220 1 1.1 0.9;
    3 1 90 0 0 0 1 1 0 220 1 1.1 0.9;
];
mpc.gen = [
    1 90 0 0 0 1.0 100 1 200 10;
    2  0 0 0 0 1.0 100 1  80  0;
];
mpc.branch = [
    1 2 0 0.1 0 70 75 0 0 0 1;
    2 3 0 0.1 0 70 75 0 0 0 1;
    1 3 0 0.1 0 70 75 0 0 0 1;
];
mpc.gencost = [
    2 0 0 3 0.02 11 5;
    2 0 0 3 0.04 17 0;
];
"""
TRIANGLE_FLOWS = [30, 30, 60]
NAMES = ["Nørre", "King's 50%", "Mill; [east]"]


def triangle_fields():
    """The same case as the fields of a struct, with names."""
    return {
        "version": "2",
        "baseMVA": 100.0,
        "bus": np.array([[n, 4 - n, 90 * (n == 3), 0, 0, 0, 1, 1, 0, 220, 1, 1.1, 0.9] for n in (1, 2, 3)]),
        "gen": np.array([[1, 90, 0, 0, 0, 1, 100, 1, 200, 10], [2, 0, 0, 0, 0, 1, 100, 1, 80, 0]], np.uint8),
        "branch": np.array([[*ends, 0, 0.1, 0, 70, 75, 0, 0, 0, 1] for ends in ((1, 2), (2, 3), (1, 3))]),
        "gencost": np.array([[2, 0, 0, 3, 0.02, 11, 5], [2, 0, 0, 3, 0.04, 17, 0]]),
        "bus_name": np.array(NAMES, object)[:, None],
    }


def m_text(case):
    tables = [name for name in ("bus", "gen", "branch", "gencost") if name in case]
    rows = {name: ";\n".join(" ".join(map(repr, row)) for row in case[name].tolist()) for name in tables}
    return f"mpc.baseMVA = {case['baseMVA']};\n" + "".join(f"mpc.{n} = [\n{rows[n]}];\n" for n in tables)


def classic_mat(variables, **options):
    buffer = io.BytesIO()
    savemat(buffer, variables, **options)
    return buffer.getvalue()


def hdf5_mat(case, change=lambda group: None):
    """As MATLAB's `save -v7.3` lays it out: transposed, text as UTF-16, cells as references."""

    def write(group, name, value):
        if isinstance(value, str):
            kind, cells = "char", np.frombuffer(value.encode("utf-16-le"), "<u2")[None]
        elif np.asarray(value).dtype == object:
            links = [write(root.require_group("#refs#"), text, text).ref for text in value.flat]
            kind, cells = "cell", np.array(links, h5py.ref_dtype).reshape(value.shape)
        else:
            kind, cells = "double", np.array(value, float, ndmin=2)
        dataset = group.create_dataset(name, data=cells.T)
        dataset.attrs["MATLAB_class"] = np.bytes_(kind)
        return dataset

    buffer = io.BytesIO()
    with h5py.File(buffer, "w", userblock_size=512) as root:
        mpc = root.create_group("mpc")
        mpc.attrs["MATLAB_class"] = np.bytes_("struct")
        for name, value in case.items():
            write(mpc, name, value)
        change(mpc)
    return b"MATLAB 7.3 MAT-file".ljust(512) + buffer.getvalue()[512:]


def raw_line(revision, ends, x=0.1, status=1, name=""):
    rates = f"'{name}',70,75{',0' * 10}" if revision >= 34 else "70,75,0"
    return f"{ends},'1 ',0.01,{x},0.02,{rates},0,0,0,0,{status},1,12.5"


def raw_winding(revision, ratio=1.0, nominal_kv=0, angle=0, control=0, table=0):
    rates = "150,165" + ",0" * (10 if revision >= 34 else 1)
    node = "0," * (revision >= 35)
    return f"{ratio},{nominal_kv},{angle},{rates},{control},0,{node}1.1,0.9,1.1,0.9,33,{table}"


def raw_text(revision=33, **changes):
    """The triangle, with some sections' records replaced."""
    node = "0," * (revision >= 35)
    sections = {
        "bus": ["1,'WEIR, N/S',220.0,3", "2,'O'HARE ',110.0,2", "3,'0 / TEE',20.0,1"],
        "load": ["3,'1 ',1,1,1,90.0,20.0,0,0,0,0,1,1"],
        "shunt": [],
        "generator": [
            f"1,'G1',90.0,0,50,-50,1.0,0,{node}250,0,1,0,0,1,1,100,200.0,10.0",
            f"2,'1 ',0.0,0,50,-50,1.0,0,{node}100,0,1,0,0,1,1,100,80.0,0.0",
        ],
        "branch": [raw_line(revision, ends) for ends in ("1,2", "2,3", "1,3")],
        **({"switch": []} if revision >= 34 else {}),
    }
    later = "transformer area dc vsc correction multi_dc multi_section zone transfer owner facts switched gne"
    sections |= {name: [] for name in [*later.split(), *["induction"] * (revision >= 33)]} | changes
    lines = [f"0, 100.00, {revision}, 0, 1, 50.00 / a comment", "A TITLE, WITH 'MARKS / IN IT", ""]
    if revision >= 34:
        lines = ["@!IC,SBASE,REV", *lines, "GENERAL, THRSHZ=0.0001", "0 / END OF SYSTEM-WIDE DATA", "@! I"]
    for name, records in sections.items():
        lines += [*records, f"0 / END OF {name.upper()} DATA"]
    return "\n".join([*lines, "Q", ""])


def assert_same(one, other, but=("left_out",)):
    for field in fields(one):
        mine, theirs = getattr(one, field.name), getattr(other, field.name)
        if is_dataclass(mine):
            assert_same(mine, theirs, but)
        elif field.name not in but:
            np.testing.assert_array_equal(mine, theirs, err_msg=field.name)
