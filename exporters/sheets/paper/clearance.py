"""Keeps track of what is already on the paper, so that a label can go where there is room."""

import math
from collections import defaultdict
from collections.abc import Iterable

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.shapes import Points, between

# The cost of a square millimetre of label lying over each kind of thing.
LINE, SOLID, BAR, TEXT = 1.0, 2.0, 6.0, math.inf
TEXT_CROSSED = 4.0  # and of a line over text

CELL_MM = 16.0
ROW = 4096
LINE_HALF_WIDTH_MM = 0.15
SLANT_STEP_MM = 1.5  # a slanting shape is covered by square boxes about this far apart

# Plain tuples and comparisons, since a set of sheets tries tens of thousands of places.
Bounds = tuple[float, float, float, float]  # left, bottom, right, top


class Clearance:
    def __init__(self) -> None:
        self._cells: dict[int, list[tuple[float, float, float, float, float]]] = defaultdict(list)

    def take(self, corners: Points, cost: float) -> None:
        """Marks a rectangle, at any angle, as taken."""
        for bounds in _cover(corners):
            self._take(*bounds, cost)

    def take_line(self, a: Point, b: Point, cost: float) -> None:
        half, (x0, y0), (x1, y1) = LINE_HALF_WIDTH_MM, a, b
        if abs(x1 - x0) <= SLANT_STEP_MM or abs(y1 - y0) <= SLANT_STEP_MM:
            (x0, x1), (y0, y1) = (x0, x1) if x0 < x1 else (x1, x0), (y0, y1) if y0 < y1 else (y1, y0)
            self._take(x0 - half, y0 - half, x1 + half, y1 + half, cost)
            return
        for left, bottom, right, top in _cover((a, b, b, a)):
            self._take(left - half, bottom - half, right + half, top + half, cost)

    def cost(self, corners: Points, over_bar: float = BAR, over_text: float = TEXT) -> float:
        """What a rectangle, at any angle, would cover."""
        return round(sum([self.cost_of(*bounds, over_bar, over_text) for bounds in _cover(corners)]), 6)

    def cost_of(
        self, left: float, bottom: float, right: float, top: float, over_bar: float, over_text: float = TEXT
    ) -> float:
        total, cells = 0.0, self._cells
        covered = {
            taken
            for cell in _cells(left, bottom, right, top)
            if cell in cells
            for taken in cells[cell]
            if taken[0] < right and left < taken[2] and taken[1] < top and bottom < taken[3]
        }
        for x0, y0, x1, y1, cost in covered:
            cost = over_text if cost == TEXT else over_bar if cost == BAR else cost
            if cost == math.inf:
                return cost
            width = (x1 if x1 < right else right) - (x0 if x0 > left else left)
            total += cost * width * ((y1 if y1 < top else top) - (y0 if y0 > bottom else bottom))
        return round(total, 6) if total else total

    def _take(self, left: float, bottom: float, right: float, top: float, cost: float) -> None:
        taken, cells = (left, bottom, right, top, cost), self._cells
        for cell in _cells(left, bottom, right, top):
            cells[cell].append(taken)


def _cells(left: float, bottom: float, right: float, top: float) -> Iterable[int]:
    """Cells are numbered along each row. Two that share a number only make the search a little longer."""
    first, last = int(left // CELL_MM), int(right // CELL_MM) + 1
    low, high = int(bottom // CELL_MM) * ROW, int(top // CELL_MM) * ROW
    if low == high:
        return range(low + first, low + last)
    return [row + column for row in range(low, high + 1, ROW) for column in range(first, last)]


def _cover(corners: Points) -> list[Bounds]:
    a, b, c, d = corners
    across, up = abs(b[0] - a[0]), abs(b[1] - a[1])
    if across <= SLANT_STEP_MM or up <= SLANT_STEP_MM:
        return [_bounds(a, b, c, d)]
    count = math.ceil(min(across, up) / SLANT_STEP_MM)
    cuts = [(between(a, b, i / count), between(d, c, i / count)) for i in range(count + 1)]
    return [_bounds(*cuts[i], *cuts[i + 1]) for i in range(count)]


def _bounds(a: Point, b: Point, c: Point, d: Point) -> Bounds:
    xs, ys = sorted((a[0], b[0], c[0], d[0])), sorted((a[1], b[1], c[1], d[1]))
    return xs[0], ys[0], xs[3], ys[3]
