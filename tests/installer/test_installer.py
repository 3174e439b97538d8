"""The parts of the set-up that can be checked in a moment. `.ci/run` makes the real build."""

import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import numpy
import pytest

from installer import bootstrap, debian, notices


def package_name(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


@pytest.fixture
def application(tmp_path):
    folder = tmp_path / "reservedesk"
    (folder / "_internal").mkdir(parents=True)
    (folder / "_internal" / "libxcb-cursor.so.0").touch()
    (folder / "reservedesk").touch(mode=0o700)
    return folder


def test_everything_that_is_installed_has_a_tested_version():
    project = tomllib.loads((bootstrap.ROOT / "pyproject.toml").read_text())["project"]
    extras = (project["optional-dependencies"][name] for name in ("cluster", "freeze", "lint", "test"))
    wanted = {package_name(each) for group in (project["dependencies"], *extras) for each in group}
    pins = [line for line in bootstrap.CONSTRAINTS.read_text().splitlines() if not line.startswith("#")]
    assert all("==" in line and "://" not in line for line in pins)
    assert not wanted - {package_name(line) for line in pins}


def test_an_environment_is_made_again_only_after_a_failure_or_a_change(tmp_path, monkeypatch):
    def create(folder, **_):
        for programs in ("bin", "Scripts"):
            (folder / programs).mkdir(parents=True, exist_ok=True)
        for python in ("bin/python", "Scripts/python.exe"):
            (folder / python).touch(mode=0o700)

    pip_statuses = [1, 0, 0]
    (tmp_path / "pyproject.toml").write_text("first")
    monkeypatch.setattr(bootstrap, "ROOT", tmp_path)
    monkeypatch.setattr(bootstrap.venv, "create", create)
    monkeypatch.setattr(bootstrap.subprocess, "call", lambda *_, **__: pip_statuses.pop(0))
    with pytest.raises(SystemExit, match="could not be installed"):
        bootstrap.prepare(".venv")
    bootstrap.prepare(".venv")
    bootstrap.prepare(".venv")
    assert len(pip_statuses) == 1
    (tmp_path / "pyproject.toml").write_text("second")
    bootstrap.prepare(".venv")
    assert not pip_statuses


def test_notices_cover_what_was_bundled_and_nothing_else(application):
    notices.write_notices(application, [Path(numpy.__file__)])
    text = (application / notices.NOTICES).read_text(encoding="utf-8")
    for expected in (
        f"numpy {numpy.__version__}",
        "NumPy Developers",
        "LESSER GENERAL",
        "RTS-GMLC",
        "DejaVu",
    ):
        assert expected in text
    assert "\npytest " not in text


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="needs Debian's tools")
def test_the_debian_package_has_its_menu_entry_icon_and_dependencies(application, tmp_path):
    package = debian.build_package(application, tmp_path)
    contents = subprocess.check_output(["dpkg-deb", "--contents", package], text=True)
    assert re.search(r"-rwxr-xr-x root/root .* \./opt/reservedesk/reservedesk\n", contents)
    for expected in (
        "usr/bin/reservedesk -> /opt/reservedesk/reservedesk",
        "reservedesk.desktop",
        "reservedesk.svg",
    ):
        assert expected in contents
    assert "libxcb-cursor" not in contents
    assert "libxcb-cursor0" in subprocess.check_output(["dpkg-deb", "--field", package, "Depends"], text=True)
