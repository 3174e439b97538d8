"""The text of a study file: its values, and the line that each key is on."""

import re
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from engine.errors import InputError, Problem
from engine.formats.files import decode, read_bytes

MAX_STUDY_CHARACTERS = 2_000_000

_HEADER = re.compile(r"\s*(\[\[?)([^\[\]=,]+)\]\]?\s*(#|$)")
_KEY = re.compile(r"""\s*((?:[\w.\- ]|"[^"]*"|'[^']*')+)=""")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_ENCODING = re.compile(r"""^encoding\s*=\s*["']([\w-]+)["']""", re.MULTILINE)
_HINTS = (
    (r"\ufffd", "save the file as UTF-8"),
    (r"[\xa0\u200b\u202f]", "type its spaces again, since one is a no-break space"),
    (r"[“”‘’„]", 'use straight quotes (")'),
    (r"[^\x00-\x7f]\\", "save the file as UTF-8, and write / between folders"),
    (r'"[^"]*\\', "write / between folders, since \\ starts an escape"),
    (r"=\s*-?\d+,\d", "write numbers with a decimal point and no thousands mark"),
    (r"=\s*\d+[./]\d+[./]\d", "write a date as 2024-10-27"),
    (r"(?i)=\s*(yes|no|true|false)\s*(#|$)", "write true or false, in small letters"),
    (r"=\s*[^\W\d]", 'put text in quotes, as in name = "North"'),
)


def read_study_text(path: Path) -> tuple[str, bool]:
    """The text, and whether its code page was assumed: it is not Unicode, and has no `encoding` key."""
    data = read_bytes(path)
    text, assumed = decode(data, str(path))
    stated = assumed and _ENCODING.search(text)
    return decode(data, str(path), stated[1]) if stated else (text, assumed)


def parse_toml(text: str, file: str) -> dict[str, Any]:
    if len(text) > MAX_STUDY_CHARACTERS:
        raise InputError(Problem("this is far too long to be a study; choose the study's .toml file", file))
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = _PLACE.search(str(error))
        reason = _PLACE.sub("", str(error))
    lines = text.rstrip().split("\n")
    number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
    line = lines[number - 1].strip(" \t")[:100]
    hints = (hint for pattern, hint in _HINTS if re.search(pattern, line))
    hint = next(hints, "a study is a TOML file with lines of key = value, each key once")
    raise InputError(Problem(f"cannot read {line!r} ({reason}); {hint}", file, number))


def line_of(field: str, lines: dict[str, int]) -> int | None:
    """The line of a key or, if that is not written out, of the table that holds it."""
    while field and field not in lines:
        field = field.rpartition(".")[0]
    return lines.get(field)


def key_lines(text: str) -> dict[str, int]:
    """Dotted keys, such as `wind.0.bus`, and their lines. `tomllib` keeps no positions."""
    lines: dict[str, int] = {}
    seen: Counter[str] = Counter()
    prefix = ""
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.match(line[:500]):
            table = _dotted(header[2])
            lines.setdefault(table, number)
            if header[1] == "[[":
                seen[table] += 1
                table = f"{table}.{seen[table] - 1}"
                lines[table] = number
            prefix = f"{table}."
        elif key := _KEY.match(line[:500]):
            lines.setdefault(prefix + _dotted(key[1]), number)
    return lines


def _dotted(key: str) -> str:
    return ".".join(part.strip().strip("\"'") for part in key.split("."))
