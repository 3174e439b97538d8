"""Finding rows by the words that an operator types."""

import re
import unicodedata
from collections.abc import Sequence


def folded(text: str) -> str:
    """Without letter case or accents, which are slow to type."""
    if text.isascii():
        return text.lower()
    apart = unicodedata.normalize("NFD", text.casefold())
    return "".join(each for each in apart if not unicodedata.combining(each))


def matching(text: str, rows: Sequence[Sequence[str]]) -> list[int]:
    """The rows with a cell that has every word, numbers whole, so that "unit 1" is not unit 12.

    If there is none, as while a number is half typed: the rows that have every word anywhere.
    """
    words = folded(text).split()
    plain = [[folded(cell) for cell in row] for row in rows]
    loose = [at for at, row in enumerate(plain) if all(any(word in cell for cell in row) for word in words)]
    whole = [re.compile(rf"(?<!\d){word}(?!\d)" if word.isdigit() else re.escape(word)) for word in words]
    exact = [at for at in loose if any(all(word.search(cell) for word in whole) for cell in plain[at])]
    return exact or loose
