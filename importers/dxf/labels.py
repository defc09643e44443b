"""Reads the sizes that drafters write beside doors and windows, or in a schedule under a mark such as J1."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely

from fiada.importers.dxf.drawing import Text
from fiada.importers.dxf.names import is_services
from fiada.importers.dxf.piece import Piece

REACH_M = 1.5  # from an opening to its label
WIDTH_SLACK_M = 0.15  # a label may give the leaf, where the drawing shows the gap in the wall
HIGHEST_HEAD_M = 3.5
LONGEST_LABEL = 60  # letters
FOOT_M, INCH_M = 0.3048, 0.0254

_NUMBER = r"(\d{0,4}[.,]\d{1,3}|\d{1,4})(?: *[cm]?m\b)?"
_SILL_WORD = r"(?:peit\w*\.?|h?p\s*[=:.]|h\s*[=:]|sill|brh)\s*[=:]?"
_SIZE = re.compile(
    rf"(?<![\d.,]){_NUMBER}\s*[x×/]\s*{_NUMBER}(?:\s*?[-,;(]? *(?:[x×/(\n]|{_SILL_WORD})\s*{_NUMBER})?", re.IGNORECASE
)
_ONE_NUMBER = re.compile(rf"(?:{_SILL_WORD})?\s*{_NUMBER}", re.IGNORECASE)
_FEET_AND_INCHES = re.compile(r"(\d{1,2})(\d)(\d)(\d)\b")  # 2668 is 2 ft 6 in by 6 ft 8 in
_MARK = re.compile(r"([PJVDW][A-Z]?)[ .-]?0*(\d{1,2})\b", re.IGNORECASE)


@dataclass(frozen=True)
class Size:
    width_m: float
    height_m: float
    sill_m: float | None = None
    source: str = ""


def size_in(words: str, *, imperial: bool = False) -> Size | None:
    if imperial and (tag := _FEET_AND_INCHES.match(words)):
        feet, inches, high_feet, high_inches = map(int, tag.groups())
        return Size(feet * FOOT_M + inches * INCH_M, high_feet * FOOT_M + high_inches * INCH_M)
    found = _SIZE.search(words) if len(words) <= LONGEST_LABEL and '"' not in words else None  # 1.1/2" is a pipe
    return _size([number for number in found.groups() if number]) if found else None


def _size(numbers: Sequence[str]) -> Size | None:
    values = [float(number.replace(",", ".")) for number in numbers]
    small = 0.001 if values[1] > 100 * HIGHEST_HEAD_M else 0.01  # too high for centimetres
    width, height, *sill = (value if value < 10 else value * small for value in values)
    if not (0.2 <= width <= 8 and height >= 0.2 and height + sum(sill) <= HIGHEST_HEAD_M):
        return None
    return Size(width, height, sill[0] if sill else None)


def sizes_of(
    spans: Sequence[Piece], texts: Sequence[Text], everywhere: Sequence[Text], *, imperial: bool
) -> tuple[dict[int, Size], list[Text]]:
    """The size of each opening that has a label, by index, and the labels beside an opening of another width.

    Texts are in metres. `everywhere` is the whole file's, in which to look for a schedule.
    """
    schedule = _schedule(everywhere)
    labels = []
    for text in texts:
        mark = _MARK.fullmatch(text.words)
        size = schedule.get(_key(mark)) if mark else size_in(text.words, imperial=imperial)
        if size and not is_services(text.layer):
            labels.append((text, replace(_with_sill(size, text, texts), source=text.source)))
    tree = shapely.STRtree([span.axis for span in spans])
    pairs = sorted(
        (round(math.dist(text.at, spans[index].middle), 3), text.words, int(index), number)
        for number, (text, _) in enumerate(labels)
        for index in tree.query(shapely.Point(text.at), "dwithin", REACH_M)
    )
    sizes: dict[int, Size] = {}
    spent = set()
    for _, _, index, number in pairs:
        size = labels[number][1]
        if index not in sizes and number not in spent and abs(size.width_m - spans[index].length_m) < WIDTH_SLACK_M:
            sizes[index] = size
            spent.add(number)
    astray = {n for far, _, index, n in pairs if far < REACH_M / 2 and index not in sizes and n not in spent}
    return sizes, [labels[number][0] for number in sorted(astray)]


def _with_sill(size: Size, label: Text, texts: Sequence[Text]) -> Size:
    """A window's sill is often a text of its own, under the rule that its size stands on."""
    if size.sill_m is not None or size.height_m > 1.85:
        return size
    beside = [text for text in texts if math.dist(text.at, label.at) < 0.35 and text.layer == label.layer]
    for text in sorted(beside, key=lambda text: math.dist(text.at, label.at)):
        if found := _ONE_NUMBER.fullmatch(text.words):
            value = float(found[1].replace(",", "."))
            sill = value if value < 10 else value / 100
            if 0.2 <= sill <= 3.0 - size.height_m and len(found[1]) > 1:
                return replace(size, sill_m=sill)
    return size


def _key(mark: re.Match[str]) -> str:
    return mark[1].upper() + mark[2]


def _schedule(texts: Sequence[Text]) -> dict[str, Size]:
    """Sizes by mark, from lines such as `J1 120x100/110` or rows of cells. A mark listed two ways is left out."""
    listed: dict[str, set[Size]] = {}
    for text in texts:
        for line in text.words.splitlines():
            if mark := _MARK.match(line):
                size = size_in(line[mark.end() :]) if line[mark.end() :] else _row(text, texts)
                if size:
                    listed.setdefault(_key(mark), set()).add(size)
    return {key: sizes.pop() for key, sizes in listed.items() if len(sizes) == 1}


def _row(mark: Text, texts: Sequence[Text]) -> Size | None:
    """The first cells to the right of a mark: a size, or width, height and sill."""
    x, y = mark.at
    row = sorted((text for text in texts if abs(text.at[1] - y) < 0.06 and 0 < text.at[0] - x < 8), key=lambda t: t.at)
    numbers: list[str] = []
    for cell in row:
        if not numbers and (found := _SIZE.fullmatch(cell.words)):
            numbers = [number for number in found.groups() if number]
        elif (found := _ONE_NUMBER.fullmatch(cell.words)) and (len(found[1]) > 1 or numbers):
            numbers.append(found[1])
        elif numbers or _MARK.match(cell.words):
            break
    if len(numbers) > 2 and len(numbers[2]) == 1:  # a count, not a sill
        del numbers[2:]
    return _size(numbers[:3]) if len(numbers) > 1 else None
