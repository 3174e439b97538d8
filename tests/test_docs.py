"""The examples in the manual run, and its links lead somewhere."""

import re
import shlex
import shutil
from contextlib import redirect_stdout
from itertools import takewhile
from pathlib import Path

import pytest

from engine import load_study, plan
from gui.launch import main
from resources import EXAMPLE_STUDY

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
DONE = (0, 3)  # an example may show a case that is not covered


def examples(page):
    fences = FENCE.findall(page.read_text(encoding="utf-8"))
    return [(language, text) for language, text in fences if language in ("python", "console")]


def run_commands(text):
    commands = re.findall(r"^ *\$ (.*)", text.replace("\\\n", " "), re.MULTILINE)
    assert commands, f"a console example has no command:\n{text}"
    for command in commands:
        program, *words = shlex.split(command, comments=True)
        assert program == "reservedesk", f"use an sh fence for: {command}"
        arguments = list(takewhile(lambda word: word not in (">", "|"), words))
        with Path(words[-1] if ">" in words else "printed.txt").open("w") as file, redirect_stdout(file):
            try:
                status = main(arguments)
            except SystemExit as stop:  # --help and --version
                status = stop.code
        assert status in DONE, command


@pytest.fixture(scope="module")
def example_folder(tmp_path_factory):
    folder = shutil.copytree(EXAMPLE_STUDY.parent, tmp_path_factory.mktemp("docs") / "example")
    plan(load_study(folder / "study.toml")).save(folder / "day.h5")
    return folder


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_examples_run_in_order(page, example_folder, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(example_folder, tmp_path / "reader"))
    monkeypatch.setenv("RESERVEDESK_CACHE", str(tmp_path / "cache"))
    names = {"__name__": "__main__"}
    for language, text in examples(page):
        if language == "python":
            exec(compile(text, f"an example in {page.name}", "exec"), names)
        else:
            run_commands(text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_exist(page):
    prose = FENCE.sub("", page.read_text(encoding="utf-8"))
    targets = [target for target in re.findall(r"\]\(([^)#\s]+)", prose) if "://" not in target]
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
