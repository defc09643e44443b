"""Keeps track of what is already on the paper, so that a label can go where there is room."""

import math
from collections import defaultdict
from collections.abc import Iterator

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.shapes import Box, Points, between

# The cost of a square millimetre of label lying over each kind of thing.
LINE, SOLID, TEXT = 1.0, 2.0, math.inf

CELL_MM = 12.0
LINE_HALF_WIDTH_MM = 0.15
SLANT_STEP_MM = 1.5  # a slanting shape is covered by square boxes about this far apart


class Clearance:
    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[tuple[Box, float]]] = defaultdict(list)

    def take(self, corners: Points, cost: float) -> None:
        """Marks a rectangle, at any angle, as taken."""
        for box in _cover(corners):
            self._take(box, cost)

    def take_line(self, a: Point, b: Point) -> None:
        for box in _cover((a, b, b, a)):
            self._take(box.grown(LINE_HALF_WIDTH_MM), LINE)

    def cost(self, corners: Points, text_cost: float = TEXT) -> float:
        total = 0.0
        for box in _cover(corners):
            left, bottom, right, top = box
            for other, cost in {item for cell in _cells(box) for item in self._cells.get(cell, ())}:
                if other[0] < right and left < other[2] and other[1] < top and bottom < other[3]:
                    if cost == text_cost == TEXT:
                        return TEXT
                    width = min(right, other[2]) - max(left, other[0])
                    total += min(cost, text_cost) * width * (min(top, other[3]) - max(bottom, other[1]))
        return round(total, 6)

    def _take(self, box: Box, cost: float) -> None:
        for cell in _cells(box):
            self._cells[cell].append((box, cost))


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    for i in range(int(box.left // CELL_MM), int(box.right // CELL_MM) + 1):
        for j in range(int(box.bottom // CELL_MM), int(box.top // CELL_MM) + 1):
            yield i, j


def _cover(corners: Points) -> list[Box]:
    a, b, c, d = corners
    count = math.ceil(min(abs(b[0] - a[0]), abs(b[1] - a[1])) / SLANT_STEP_MM)
    if count <= 1:
        return [Box.around(corners)]
    cuts = [(between(a, b, i / count), between(d, c, i / count)) for i in range(count + 1)]
    return [Box.around((*cuts[i], *cuts[i + 1])) for i in range(count)]
