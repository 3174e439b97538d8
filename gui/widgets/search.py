"""Finding rows by the words that an operator types."""

import re
from collections.abc import Sequence


def matching(text: str, rows: Sequence[Sequence[str]]) -> list[int]:
    """The rows with a cell that has every word, numbers whole, so that "unit 1" is not unit 12.

    If there is none, as while a number is half typed: the rows that have every word anywhere.
    """
    words = text.casefold().split()
    folded = [[cell.casefold() for cell in row] for row in rows]
    loose = [at for at, row in enumerate(folded) if all(any(word in cell for cell in row) for word in words)]
    whole = [re.compile(rf"(?<!\d){word}(?!\d)" if word.isdigit() else re.escape(word)) for word in words]
    exact = [at for at in loose if any(all(word.search(cell) for word in whole) for cell in folded[at])]
    return exact or loose
