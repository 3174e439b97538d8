"""Changing values in a study file's text, and nothing else: its order, spacing and comments stay.

tomlkit is imported at the first edit, so that the window starts without it.
"""

import re
import tomllib
from collections.abc import Mapping
from difflib import SequenceMatcher
from typing import Any

Key = tuple[str | int, ...]  # ("risk", "epsilon") or ("wind", 0, "bus")

_COMMENT = re.compile(r"""(?:[^"'#]|"(?:[^"\\]|\\.)*"|'[^']*')*+(#.*)""")


def value_at(values: Any, key: Key) -> Any:
    """None if the key is not given."""
    for part in key:
        if isinstance(values, list) and isinstance(part, int) and part < len(values):
            values = values[part]
        elif isinstance(values, dict):
            values = values.get(part)
        else:
            return None
    return values


def with_values(text: str, changes: Mapping[Key, Any]) -> str:
    """The text with these keys set, in order. None removes a key; the next free index adds a farm."""
    import tomlkit

    document = tomlkit.parse(text if text.endswith("\n") or not text else f"{text}\n")
    for key, value in changes.items():
        present = value_at(document, key)
        if value is None:
            if present is not None:
                del value_at(document, key[:-1])[key[-1]]
        elif present != value or isinstance(present, bool) != isinstance(value, bool):
            _set(document, key, value)
    return _with_comments_of(text, tomlkit.dumps(document))


def _set(holder: Any, key: Key, value: Any) -> None:
    import tomlkit

    part, rest = key[0], key[1:]
    if isinstance(part, int) and part >= len(holder):
        holder.append(tomlkit.table() if isinstance(holder, tomlkit.items.AoT) else tomlkit.inline_table())
    if not rest:
        if not isinstance(value, dict):
            holder[part] = value
        elif isinstance(part, str):
            holder[part] = tomlkit.inline_table()
            holder[part].update(value)
        return
    wanted = list if isinstance(rest[0], int) else dict
    if not isinstance(present := value_at(holder, (part,)), wanted):
        if isinstance(part, int):
            holder[part] = {}
        else:
            holder.pop(part, None)
            holder[part] = tomlkit.aot() if wanted is list else tomlkit.table()
        if isinstance(present, dict):  # a farm under [wind], in single brackets
            holder[part].append(dict(present))
    _set(holder[part], rest, value)


def _with_comments_of(old: str, new: str) -> str:
    """tomlkit drops the comments of what is removed, even those that head the next table."""
    before, after = old.split("\n"), new.split("\n")
    kept, lines = set(map(_comment, after)), []
    if kept >= set(map(_comment, before)):
        return new
    for _, start, end, new_start, new_end in SequenceMatcher(None, before, after).get_opcodes():
        lines += [comment for comment in map(_comment, before[start:end]) if comment and comment not in kept]
        lines += after[new_start:new_end]
    mended = "\n".join(lines)
    # A # inside a string of several lines is no comment.
    return mended if str(tomllib.loads(mended)) == str(tomllib.loads(new)) else new


def _comment(line: str) -> str:
    found = _COMMENT.match(line)
    return found[1].rstrip() if found else ""
