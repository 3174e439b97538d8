"""Pieces of sentences."""

from collections.abc import Iterable


def listed(items: Iterable[object], most: int = 6, last: str = "and") -> str:
    """Short enough for a sentence: `1, 2 and 3`, or `1, 2 and 40 more`."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
