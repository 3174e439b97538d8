"""The files that a study is read from, and whether they have changed since."""

from collections.abc import Callable, Hashable
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

from engine.errors import InputError
from engine.formats.files import read_bytes
from engine.study.study import Study

Content = TypeVar("Content")


class Sources:
    """Reads each file once, and notes its hash. Given `earlier` ones, it reuses what has not changed."""

    def __init__(self, folder: Path, earlier: "Sources | None" = None) -> None:
        self.folder = folder
        self.hashes: dict[str, str] = {}
        self._contents: dict[Hashable, Any] = {}
        self._earlier = earlier._contents if earlier else {}

    def note(self, path: Path) -> None:
        """Call before reading, so that a file that changes meanwhile makes the plan stale, never fresh."""
        if str(path) not in self.hashes:
            self.hashes[str(path)] = file_hash(path)

    def read(self, name: str, reader: Callable[..., Content], *options: Hashable) -> Content:
        path = locate(self.folder, name)
        self.note(path)
        return self.once((path, self.hashes[str(path)], reader, options), lambda: reader(path, *options))

    def once(self, key: Hashable, make: Callable[[], Content]) -> Content:
        """What `make` gives, unless it is known under `key` already."""
        if key not in self._contents:
            self._contents[key] = self._earlier[key] if key in self._earlier else make()
        return self._contents[key]


def locate(folder: Path, name: str) -> Path:
    """A study written on Windows separates its folders with backslashes."""
    return folder / name.replace("\\", "/")


def file_hash(path: Path) -> str:
    return sha256(read_bytes(path)).hexdigest()


def changed_sources(study: Study) -> list[str]:
    """The files that now differ from what the study was read from.

    One that cannot be read is not listed: a schedule is often opened on a computer that never had them.
    """
    return [path for path, digest in study.sources.items() if _differs(Path(path), digest)]


def _differs(path: Path, digest: str) -> bool:
    try:
        return file_hash(path) != digest
    except InputError:
        return False
