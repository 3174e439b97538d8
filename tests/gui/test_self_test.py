import json
from importlib.util import find_spec

import pytest

from engine.errors import RunError
from gui import self_test
from gui.launch import main
from tests.test_launch import start


def test_every_step_passes_and_leaves_nothing_behind(tmp_path, monkeypatch):
    for variable in ("HOME", "TMPDIR", "XDG_DATA_HOME"):
        monkeypatch.setenv(variable, str(tmp_path))
    done = start("self-test", "--json", folder=tmp_path)
    result = json.loads(done.stdout)
    assert (done.returncode, result["passed"]) == (0, True), result
    solvers = ["clarabel", "scs", *(["ecos"] if find_spec("ecos") else [])]
    steps = [
        *(f"plan with {name}" for name in solvers),
        "save and reload",
        "look up",
        "export",
        "open the window",
    ]
    assert [each["check"] for each in result["checks"]] == steps
    assert not list(tmp_path.glob("reservedesk*"))


def test_a_broken_installation_fails_with_the_reason(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(self_test, "EXAMPLE_STUDY", tmp_path / "gone.toml")
    assert main(["self-test"]) == 1
    printed = capsys.readouterr().out
    assert "FAILED plan with clarabel" in printed
    assert "gone.toml" in printed


def test_a_solver_that_needs_a_stand_in_fails(tmp_path, monkeypatch):
    (tmp_path / "scs.py").write_text("raise ImportError('libopenblas is missing')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(RunError, match="scs gave no reliable answer"):
        self_test._plan("scs", [])
