"""A study that is being edited: checked exactly as its files would be, and saved as them."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.formats.files import read_text, replace_file
from engine.formats.study_file.editing import Key, value_at, with_values
from engine.formats.study_file.keys import FILE_KEYS
from engine.formats.study_file.load import Review, review_study
from engine.formats.study_file.sheet import Sheet
from engine.formats.study_file.sources import Sources, file_hash, locate
from engine.formats.study_file.toml_text import parse_toml, read_study_text
from engine.formats.tables import parse_table


@dataclass(frozen=True)
class Draft:
    text: str = ""  # of the study file
    path: Path | None = None
    sheets: Mapping[str, Sheet] = field(default_factory=dict)  # the tables that differ from their files

    @property
    def folder(self) -> Path:
        return self.path.parent if self.path else Path.cwd()

    @cached_property
    def values(self) -> dict[str, Any] | None:
        """None while the text is not TOML."""
        try:
            return parse_toml(self.text, "")
        except InputError:
            return None

    def get(self, *key: str | int) -> Any:
        return value_at(self.values, key)

    def with_values(self, changes: Mapping[Key, Any]) -> "Draft":
        """Naming another file for a table drops the edits of that table."""
        sheets = {key: sheet for key, sheet in self.sheets.items() if (key,) not in changes}
        return Draft(with_values(self.text, changes), self.path, sheets)

    def with_sheet(self, sheet: Sheet) -> "Draft":
        return replace(self, sheets={**self.sheets, sheet.key: sheet})

    def name_of(self, file: Path) -> str:
        """How the study file names `file`: relative to itself, unless the two share no folder."""
        file = Path(os.path.normpath(file.absolute()))
        if self.path and set(self.path.parents[:-1]) & set(file.parents):
            relative = Path(os.path.relpath(file, self.folder))
            # From a linked folder, `..` leads elsewhere.
            if (self.folder / relative).resolve() == file.resolve():
                return relative.as_posix()
        return file.as_posix()


def open_draft(path: Path) -> Draft:
    return Draft(read_study_text(path)[0], Path(os.path.normpath(path.absolute())))


def review_draft(draft: Draft, sources: Sources) -> Review:
    if draft.path is not None:
        with suppress(InputError):  # the draft outlives its file
            sources.note(draft.path)
    edited = {key: parse_table(sheet.csv_text(), f"{key} table") for key, sheet in draft.sheets.items()}
    return review_study(draft.text, draft.path, sources, edited)


def save_draft(draft: Draft, path: Path) -> tuple[Draft, list[Path]]:
    """The draft as saved, and the files written: the study file and its edited tables."""
    moved = Draft(draft.text, Path(os.path.normpath(path.absolute())))
    if draft.values is None and (draft.sheets or moved.folder != draft.folder):
        parse_toml(draft.text, str(path))  # raises: the names of its files could not be brought up to date
    changes: dict[Key, Any] = {}
    if draft.path is None or moved.folder != draft.folder:
        changes = {key: moved.name_of(locate(draft.folder, name)) for key, name in _file_names(draft).items()}
    texts = {}
    for key, sheet in draft.sheets.items():
        target = _table_path(draft, sheet, path)
        texts[target], changes[(key,)] = sheet.csv_text(draft.get("decimal") == ","), moved.name_of(target)
    saved = moved.with_values(changes) if changes else moved
    # The study file goes last, so that it never names a table that is not there.
    for target, text in {**texts, path: saved.text}.items():
        with replace_file(target) as temporary:
            # Without the mark, Excel and a study's `encoding` would take a table for a code page.
            temporary.write_text(text, "utf-8" if target == path or text.isascii() else "utf-8-sig")
    return saved, [path, *texts]


def _file_names(draft: Draft) -> dict[Key, str]:
    series = draft.get("series")
    keys: list[Key] = [(key,) for key in FILE_KEYS]
    keys += [("series", column, "file") for column in (series if isinstance(series, dict) else ())]
    return {key: name for key in keys if isinstance(name := draft.get(*key), str) and name.strip()}


def _table_path(draft: Draft, sheet: Sheet, study: Path) -> Path:
    """The table's own file if it is this study's alone and would lose nothing, or else a new one."""
    if name := _file_names(draft).get((sheet.key,)):
        own = locate(draft.folder, name)
        with suppress(InputError):
            others = (other for other in study.parent.glob("*.toml") if other.name != study.name)
            alone = own.parent == study.parent and not any(own.name in read_text(other) for other in others)
            if alone and sheet.replaces == file_hash(own):
                return own
    names = (f"{study.stem}-{sheet.key}{f'-{number}' * (number > 1)}.csv" for number in count(1))
    return next(study.with_name(name) for name in names if not study.with_name(name).exists())
