"""Text sizes, and how much room a text takes whichever font the reader's program substitutes."""

import re
import unicodedata
from functools import lru_cache

# Heights of capitals.
SMALL, NORMAL, LARGE, TITLE = 1.8, 2.0, 2.5, 3.5
LINE_PITCH = 1.7  # in heights

# Advances in heights, enough for Arial, DejaVu Sans and LibreCAD's stroke font. No installed font is
# measured, so that every machine lays a sheet out alike.
_ADVANCES = {
    **dict.fromkeys(" .,:;'|!iIjl", 0.46),
    **dict.fromkeys("()[]/-ftr", 0.58),
    **dict.fromkeys("=+×<>#&ØOQDGHNUC", 1.1),
    **dict.fromkeys("MWmw@%…", 1.36),
}


@lru_cache(maxsize=1024)
def _advance(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.5
    return _ADVANCES.get(letter, 0.96 if letter.isupper() else 0.88)


@lru_cache(maxsize=8192)
def width_of(text: str, height: float) -> float:
    return height * sum(map(_advance, text))


def plain(text: str) -> str:
    """One line with nothing that a CAD program would take for a formatting code, a field or an escape."""
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    text = text.replace("\\", "/")
    return re.sub(r"%(?=[%<])", "% ", text) if "%" in text else text


def shortened(text: str, height: float, width: float) -> str:
    text = plain(text)
    if width_of(text, height) <= width:
        return text
    return text[: _fitting(text, height, width - width_of("...", height))] + "..."


def wrapped(text: str, height: float, width: float) -> list[str]:
    lines, rest = [], plain(text).strip()
    while (count := _fitting(rest, height, width)) < len(rest):
        space = rest.rfind(" ", 0, count + 1)
        cut = space if space > 0 else max(count, 1)
        lines.append(rest[:cut])
        rest = rest[cut:].lstrip()
    return [*lines, rest]


def _fitting(text: str, height: float, width: float) -> int:
    for count, letter in enumerate(text):
        width -= height * _advance(letter)
        if width < 0:
            return count
    return len(text)
