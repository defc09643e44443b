"""Reading names as architects type them: any case, with or without accents."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower-case words without accents, digits or punctuation, one space apart."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+", letters))


def mentions(text: str, words: str) -> bool:
    """Whether a name holds any of `words`, a regular expression, whole or in the plural."""
    return re.search(rf"\b(?:{words})(?:e?s)?\b", plain(text)) is not None
