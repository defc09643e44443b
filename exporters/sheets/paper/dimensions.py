"""Dimensions, in centimetres."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import fmean

from fiada.core.model.geometry import Point
from fiada.core.text import Language, number
from fiada.exporters.sheets.paper.lettering import SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Dimension, Text, bearing, between, step, upright
from fiada.exporters.sheets.paper.view import View

SAME_M = 0.004  # closer marks are one
TEXT_RISE_MM = 1.7  # from a dimension line to the middle of its figure
FIGURE_PITCH_MM = 3.0  # the least between running dimensions


def cm(length_m: float, language: Language) -> str:
    return number(round(length_m * 100, 1) + 0.0, language)


def distinct(offsets_m: Iterable[float]) -> list[float]:
    kept: list[float] = []
    for offset in sorted(offsets_m):
        if not kept or offset - kept[-1] > SAME_M:
            kept.append(offset)
    return kept


def dimension(view: View, start_m: Point, end_m: Point, offset: float, language: Language) -> None:
    """Measures between two points, on a line `offset` to their left."""
    start, end = view.at(start_m), view.at(end_m)
    text = cm(math.dist(start, end) * view.scale / 1000, language)
    a, b = (step(point, bearing(start, end), 0, offset) for point in (start, end))
    angle, width, length = upright(bearing(start, end)), width_of(text, SMALL), math.dist(a, b)
    beside = (length + width) / 2 + 1
    slides = [0.0, -length / 4, length / 4] if length > 2 * width + 2 else [0.0, -beside, beside]
    rises = TEXT_RISE_MM, -TEXT_RISE_MM, TEXT_RISE_MM + FIGURE_PITCH_MM, -TEXT_RISE_MM - FIGURE_PITCH_MM
    places = [step(between(a, b), angle, slide, rise) for rise in rises for slide in slides]
    view.add(Dimension(start, end, offset, text, view.find_room([text], places, SMALL, angle)))


def chain(view: View, points_m: Sequence[Point], offset: float, language: Language) -> None:
    # The long ones go first: their figures fit between the ticks, and the short ones then make way.
    for start, end in sorted(pairwise(points_m), key=lambda pair: -round(math.dist(*pair), 4)):
        dimension(view, start, end, offset, language)


def running(view: View, marks: Sequence[tuple[Point, str]], outwards: float) -> None:
    """Figures at points of one line, in order along it, fanned out where they crowd.

    They are lines and text, because LibreCAD does not draw ordinate dimensions.
    """
    axis = 0 if outwards % 180 else 1
    for (point, text), along in zip(marks, spread([point[axis] for point, _ in marks], FIGURE_PITCH_MM), strict=True):
        fanned = (along, point[1]) if axis == 0 else (point[0], along)
        view.line("dimension", point, step(point, outwards, 3), step(fanned, outwards, 6), step(fanned, outwards, 7))
        angle = upright(outwards)
        view.add(
            Text("dimension", text, step(fanned, outwards, 7.6), SMALL, angle, "left" if angle == outwards else "right")
        )


def spread(wanted: Sequence[float], pitch: float) -> list[float]:
    """The nearest positions to those wanted, which are in rising order, that are at least `pitch` apart."""
    crowds: list[list[float]] = []
    for index, position in enumerate(wanted):
        crowds.append([position - index * pitch])
        while len(crowds) > 1 and fmean(crowds[-2]) > fmean(crowds[-1]):
            crowds[-2:] = [crowds[-2] + crowds[-1]]
    shifts = [fmean(crowd) for crowd in crowds for _ in crowd]
    return [shift + index * pitch for index, shift in enumerate(shifts)]
