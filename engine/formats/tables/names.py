"""Column names as people type them."""

import re
import unicodedata


def plain_name(text: str) -> str:
    """A name without its letter case, and with `_` for every kind of gap between words."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\s_\-\u200b\ufeff]+", "_", folded).strip("_")
