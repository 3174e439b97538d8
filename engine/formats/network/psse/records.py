"""A RAW file's lines as records of named fields."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from engine.errors import InputError, Problem

# Fields are parted by a comma or by blanks, and a slash outside quotes starts a comment.
_FIELD = re.compile(r"""\s*('[^']*'(?=[\s,/]|$)|"[^"]*"|'.*?'(?=\s*(?:[,/]|$))|[^\s,/]*)\s*(,|/.*)?""")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")

Layout = dict[str, int]  # each field's position


@dataclass(frozen=True)
class Record:
    file: str
    line: int
    fields: list[str]  # text keeps its quotes; an omitted field is empty
    layout: Layout

    def given(self, name: str) -> str:
        position = self.layout.get(name, len(self.fields))
        return self.fields[position] if position < len(self.fields) else ""

    def text(self, name: str) -> str:
        given = self.given(name)
        return (given[1:-1] if given[:1] in "'\"" else given).strip()

    def number(self, name: str, default: float | None = None) -> float:
        given = self.given(name)
        if not given and default is not None:
            return default
        return self.parse(name, given)

    def code(self, name: str, default: int, allowed: Collection[int] = (0, 1)) -> int:
        value = self.number(name, default)
        if value not in allowed:
            raise self.error(f"{name} is {self.given(name)}; give one of {', '.join(map(str, allowed))}")
        return int(value)

    def parse(self, name: str, given: str) -> float:
        if _NUMBER.fullmatch(given) and math.isfinite(value := float(given.lower().replace("d", "e"))):
            return value
        raise self.error(
            f"{name} is {given[:40] or 'missing'} where a number should be; "
            "check this record against the revision in the first line"
        )

    def error(self, message: str) -> InputError:
        return InputError(Problem(message, self.file, self.line))


class Lines:
    """Hands out a file's records in order, past blank lines and comments."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self._lines = text.split("\n")
        self._at = 0
        self.latest = ""  # the last line taken, with its comment

    def peek(self) -> str:
        """The next record's line, or nothing at the end of the file."""
        while self._at < len(self._lines):
            line = self._lines[self._at].strip()
            if line and not line.startswith(("@!", "/")):
                return line
            self._at += 1
        return ""

    def skip_titles(self) -> None:
        self._at += 2  # they may be blank, or look like anything

    def take(self, layout: Layout, within: str) -> Record:
        self.latest = self.peek()
        if not self.latest:
            last = len("\n".join(self._lines).rstrip().split("\n"))
            message = f"the file ends within the {within} data; it may be cut short"
            raise InputError(Problem(message, self.file, last))
        self._at += 1
        return Record(self.file, self._at, split_fields(self.latest), layout)

    def at_quit(self) -> bool:
        return bool(re.fullmatch(r"[Qq][\s,]*(/.*)?", self.peek()))

    def at_section_end(self) -> bool:
        return bool(re.match(r"0\s*(?:$|/|,[\s,]*(?:$|/)|\s[A-Za-z])", self.peek()))

    def section(self, layout: Layout, name: str) -> Iterator[Record]:
        """The first line of each record, up to the 0 that ends the section or the Q that ends the data."""
        while not self.at_quit():
            ends = self.at_section_end()
            record = self.take(layout, name)
            if ends:
                return
            yield record


def split_fields(line: str) -> list[str]:
    fields = []
    for field, separator in _FIELD.findall(line):
        if field or separator == ",":
            fields.append(field)
    return fields
