import errno
import subprocess
import sys
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import h5py
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, load_schedule, load_study, plan
from engine.formats.schedule_file.seal import sealed
from engine.planning.replan import replan_after_trip
from engine.study.study import Farm
from resources import EXAMPLE_STUDY
from tests.builders import five_bus_network, five_bus_study, make_study
from tests.formats.schedules import assert_same, awkward_schedule

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    path = tmp_path_factory.mktemp("schedule") / "day.h5"
    awkward_schedule().save(path)
    return path.read_bytes()


@pytest.fixture
def saved(image, tmp_path):
    path = tmp_path / "day.h5"
    path.write_bytes(image)
    return path


def refusal(path):
    with pytest.raises(InputError) as refused:
        load_schedule(path)
    assert refused.value.problems[0].file == str(path)
    return refused.value.problems[0].message


def edit_and_seal_again(path, edit):
    buffer = BytesIO(path.read_bytes())
    with h5py.File(buffer, "r+") as file:
        edit(file)
    path.write_bytes(sealed(buffer.getvalue()))


def example_hours():
    study = load_study(EXAMPLE_STUDY)
    return plan(replace(study, forecast=study.forecast.take(slice(2))), jobs=1)


def with_wind_cap():
    schedule = plan(
        five_bus_study(60.0, farms=[Farm("Ridge", 4, 200)], wind_mw=[20, 30, 150], spread_mw=20.0), jobs=1
    )
    assert schedule.wind_caps
    return schedule


def with_traces():
    schedule = awkward_schedule("iterative")
    assert schedule.plans[0].traces
    return schedule


@pytest.mark.parametrize(
    "make",
    [
        awkward_schedule,
        with_traces,
        with_wind_cap,
        lambda: replan_after_trip(awkward_schedule(), 1, "branch:6"),
        example_hours,
        lambda: plan(make_study(five_bus_network()), jobs=1),
    ],
    ids=["split", "iterative", "wind cap", "replanned", "history and error model", "no farms"],
)
def test_every_field_comes_back(make, tmp_path):
    schedule = make()
    schedule.save(tmp_path / "day.h5")
    assert_same(schedule, load_schedule(tmp_path / "day.h5"))


@settings(max_examples=8)
@given(st.text(st.characters(exclude_characters="\0")))
def test_any_text_comes_back(tmp_path, text):
    schedule = replace(awkward_schedule(), warnings=(text, "", text * 500))
    schedule.save(tmp_path / "day.h5")
    assert load_schedule(tmp_path / "day.h5").warnings == schedule.warnings


def test_plain_h5py_finds_the_arrays_with_units_and_scales(saved):
    schedule = awkward_schedule()
    with h5py.File(saved) as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == ("reservedesk-schedule", 1)
        assert file.attrs["program_version"] == schedule.program_version
        for name in (
            "cost",
            "secure",
            "dispatch_mw",
            "reserve_up_mw",
            "reserve_down_mw",
            "wind_low_mw",
            "wind_high_mw",
        ):
            np.testing.assert_array_equal(file[name], getattr(schedule, name))
            assert file[name].attrs["units"]
            assert [len(axis[0]) for axis in file[name].dims] == list(file[name].shape)
        assert file["wind_low_mw"].dims[1][0].asstr()[0] == "=Ridge"
        assert file["dispatch_mw"].dims[0][0][1] == schedule.time[1].astype(int)
        np.testing.assert_allclose(file["vectors/up"][0].sum(), 1)


def test_the_root_arrays_are_the_ones_that_are_loaded(saved):
    def spoil(file):
        file["dispatch_mw"][1, 0] = 123.0

    edit_and_seal_again(saved, spoil)
    assert load_schedule(saved).plans[1].dispatch_mw[0] == 123.0


def test_a_lookup_loads_no_solver(saved):
    script = "import sys, engine; engine.load_schedule(sys.argv[1]).lookup(0); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, saved], cwd=ROOT, text=True).split()
    assert "h5py" in modules
    assert not {"cvxpy", "clarabel", "scs", "ecos"} & set(modules)


def test_an_altered_file_is_refused(saved):
    with h5py.File(saved, "r+") as file:
        file["reserve_up_mw"][0, 0] += 1
    assert "altered" in refusal(saved)


def test_a_newer_file_is_refused(saved):
    with h5py.File(saved, "r+") as file:
        file.attrs["format_version"] = 2
    assert "version 2, which is newer" in refusal(saved)


def test_foreign_files_are_refused(tmp_path):
    with h5py.File(tmp_path / "other.h5", "w") as file:
        file.attrs.update(format="weather", format_version=7)
    assert "another format" in refusal(tmp_path / "other.h5")
    assert "not an HDF5 file" in refusal(EXAMPLE_STUDY)
    (tmp_path / "empty.h5").touch()
    assert "empty" in refusal(tmp_path / "empty.h5")


@pytest.mark.parametrize("kind", ["link", "storage", "virtual"])
def test_data_in_another_file_is_refused(saved, kind):
    other = saved.with_name("other.h5")
    other.write_bytes(saved.read_bytes())

    def point_outside(file):
        del file["cost"]
        if kind == "link":
            file["cost"] = h5py.ExternalLink(str(other), "cost")
        elif kind == "storage":
            file.create_dataset("cost", (3,), float, external=str(other))
        else:
            layout = h5py.VirtualLayout((3,), float)
            layout[:] = h5py.VirtualSource(str(other), "cost", (3,))
            file.create_virtual_dataset("cost", layout)

    edit_and_seal_again(saved, point_outside)
    assert "external link" in refusal(saved)


def test_a_missing_part_is_named(saved):
    edit_and_seal_again(saved, lambda file: file.pop("study/offers/agc"))
    assert "study/offers/agc" in refusal(saved)


@given(st.data())
def test_a_file_cut_anywhere_is_refused_as_truncated(image, saved, data):
    saved.write_bytes(image[: data.draw(st.integers(8, len(image) - 1))])
    assert "truncated" in refusal(saved)


@settings(max_examples=300)
@given(st.data())
def test_any_damage_is_refused(image, saved, data):
    start = data.draw(st.integers(0, 4096) | st.integers(0, len(image)))
    damaged = (
        image[:start] + data.draw(st.binary(max_size=16)) + image[start + data.draw(st.integers(0, 16)) :]
    )
    if damaged != image:
        saved.write_bytes(damaged)
        assert refusal(saved)


def test_a_full_disk_leaves_the_earlier_file_whole(image, saved, monkeypatch):
    def fill_up(path, data):
        with path.open("wb") as file:
            file.write(data[:1000])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(OSError, match="No space"):
        awkward_schedule("iterative").save(saved)
    assert saved.read_bytes() == image
    assert list(saved.parent.iterdir()) == [saved]


def test_a_kill_during_a_save_leaves_the_earlier_file_whole(image, saved):
    script = (
        "import dataclasses, os, sys, engine; os.fsync = lambda _: os._exit(9);"
        "dataclasses.replace(engine.load_schedule(sys.argv[1]), warnings=('new',)).save(sys.argv[1])"
    )
    assert subprocess.call([sys.executable, "-c", script, saved], cwd=ROOT) == 9
    assert saved.read_bytes() == image
