"""Column names as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Sequence

from engine.errors import InputError, Problem
from engine.phrases import listed

_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z][a-z]|[A-Z]{2})|(?<=[A-Z0-9])(?=[A-Z][a-z]{2}|UTC)")
_REMARK = re.compile(
    r"\s*[(\[][^()\[\]]*(\b([kmg]?wh?|utc|gmt|ces?t|[ecmp][sdp]t|local|column \d+|yy(yy)?|yes)\b|[€$£])"
    r"[^()\[\]]*[)\]]|[\s_,/]+(in )?([kmg]wh?|utc)$",
    re.IGNORECASE,
)
_NAMES_LISTED = 30


def plain_name(text: str) -> str:
    """A name without its letter case, and with `_` for every kind of gap between words."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\s_\-\u200b\ufeff]+", "_", folded).strip("_")


def words(text: str) -> list[str]:
    """`HourUTC` and `hour (utc)` are the same two words."""
    return re.findall(r"[^\W_]+|[%+<>]", plain_name(_WORD_START.sub(" ", text)))


def find_name(name: str, names: Sequence[str], file: str) -> str | None:
    """The one of `names` that is meant: the closest kind of match counts, and must be the only one."""
    if name in names:
        return name
    spellings: tuple[tuple[Callable[[str], object], object], ...] = (
        (plain_name, plain_name(name)),
        (words, words(name)),
        (_words_without_remark, words(name)),
    )
    for spell, wanted in spellings:
        found = [each for each in names if spell(each) == wanted]
        if len(found) > 1:
            message = f"{name!r} could be any of the columns {quoted(found)}; name one in full, or remove one"
            raise InputError(Problem(message, file))
        if found:
            return found[0]
    return None


def no_such_column(name: str, names: Sequence[str], file: str) -> InputError:
    plain = {plain_name(each): each for each in names}
    near = [each for key, each in plain.items() if plain_name(name) in key]
    near = near or [plain[key] for key in difflib.get_close_matches(plain_name(name), plain, n=1)]
    hint = f"Did you mean {quoted(near, 'or')}?" if near else f"The columns are {quoted(names)}"
    return InputError(Problem(f"there is no column {name!r}. {hint}", file))


def quoted(names: Sequence[str], last: str = "and") -> str:
    return listed(map(repr, names), _NAMES_LISTED, last)


def _words_without_remark(name: str) -> list[str]:
    """`load (MW)` is `load`, but `load (west)` is not."""
    return words(_REMARK.sub("", name))
