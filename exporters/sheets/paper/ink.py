"""Readies a page for painting: its shapes sorted by layer, their colours, and where each text starts."""

import io
import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import matplotlib
from ezdxf.colors import aci2rgb
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.layers import INK, LAYERS, Rgb
from fiada.exporters.sheets.paper.shapes import (
    ALIGN_SHARE,
    Area,
    Dimension,
    Insert,
    Line,
    Points,
    Shape,
    Text,
    between,
    heading,
    step,
)

INCH_MM = 25.4
POINTS_PER_MM = 72 / INCH_MM
FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
CAPITAL_EM = 0.729  # of that font


class Plates:
    """Shapes by layer, as rings to fill and lines to stroke. An insert is listed on each layer of its symbol."""

    def __init__(self, shapes: Iterable[Shape]) -> None:
        self.fills: dict[str, list[Points]] = defaultdict(list)  # anticlockwise, and holes clockwise
        self.strokes: dict[str, list[Line]] = defaultdict(list)
        self.inserts: dict[str, list[Insert]] = defaultdict(list)
        self.texts: list[Text] = []
        self.symbols: dict[str, Plates] = {}
        for shape in shapes:
            self._add(shape)

    def _add(self, shape: Shape) -> None:
        match shape:
            case Line():
                self.strokes[shape.layer].append(shape)
            case Text():
                self.texts.append(shape)
            case Insert():
                self._add_insert(shape)
            case Area() if LAYERS[shape.layer].tint:
                self.fills[shape.layer] += [_turning(shape.points, 1), *(_turning(hole, -1) for hole in shape.holes)]
            case Area():
                angles, pitch = LAYERS[shape.layer].hatch
                self.strokes[shape.layer] += [line for angle in angles for line in _hatching(shape, angle, pitch)]
            case Dimension():
                for part in shape.parts:
                    self._add(part)

    def _add_insert(self, insert: Insert) -> None:
        if insert.symbol.name not in self.symbols:
            self.symbols[insert.symbol.name] = Plates(insert.symbol.shapes)
        symbol = self.symbols[insert.symbol.name]
        for layer in {*symbol.fills, *symbol.strokes}:
            self.inserts[layer].append(insert)
        for text in symbol.texts:
            at = step(insert.at, insert.angle, *text.at)
            self.texts.append(Text(text.layer, text.text, at, text.height, text.angle + insert.angle, text.align))


def _turning(ring: Points, way: int) -> Points:
    area = sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(ring + ring[:1]))
    return ring if area * way >= 0 else ring[::-1]


def _hatching(area: Area, angle: float, pitch: float) -> list[Line]:
    """The nth line passes n pitches to the left of the origin. It goes in and out at alternate edges."""
    cos, sin = heading(angle)
    crossings: dict[int, list[Point]] = defaultdict(list)
    for ring in (area.points, *area.holes):
        for a, b in pairwise(ring + ring[:1]):
            first, last = (a[1] * cos - a[0] * sin) / pitch, (b[1] * cos - b[0] * sin) / pitch
            for n in range(math.ceil(min(first, last)), math.ceil(max(first, last))):
                crossings[n].append(between(a, b, (n - first) / (last - first)))
    lines = map(sorted, crossings.values())
    return [Line(area.layer, ends) for line in lines for ends in zip(line[::2], line[1::2], strict=True)]


def shares(colour: Rgb) -> tuple[float, float, float]:
    return colour[0] / 255, colour[1] / 255, colour[2] / 255


@cache
def pen_colour(layer: str) -> tuple[float, float, float]:
    colour = LAYERS[layer].colour
    return shares((0, 0, 0) if colour == INK else aci2rgb(colour))


@cache
def _font() -> Any:
    return TTFont(io.BytesIO(FONT.read_bytes()))


@cache
def advance_em(letter: str) -> float:
    font = _font()
    return float(font["hmtx"][font.getBestCmap().get(ord(letter), ".notdef")][0] / font["head"].unitsPerEm)


@lru_cache(maxsize=8192)
def width_em(text: str) -> float:
    return sum(map(advance_em, text))


def text_start(text: Text) -> Point:
    """The left end of its baseline, in this font."""
    width = text.height / CAPITAL_EM * width_em(text.text)
    return step(text.at, text.angle, -ALIGN_SHARE[text.align] * width, -text.height / 2)
