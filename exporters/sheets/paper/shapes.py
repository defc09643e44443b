"""What a view is made of. Each shape becomes one DXF entity, and is painted the same in the PDF."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, NamedTuple

from fiada.core.model.geometry import Point
from fiada.exporters.sheets.paper.lettering import SMALL, width_of

Align = Literal["left", "center", "right"]
Points = tuple[Point, ...]

ALIGN_SHARE = {"left": 0.0, "center": 0.5, "right": 1.0}
DESCENT, ASCENT = 0.28, 1.22  # in text heights, with tails and accents
TICK_MM = 0.6
OVERSHOOT_MM = 1.0  # of an extension line, past the dimension line
EXTENSION_GAP_MM = 0.8


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> Points:
        return (self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def holds(self, point: Point) -> bool:
        """Of two boxes side by side, only one holds a point on their common edge."""
        return self.left <= point[0] < self.right and self.bottom <= point[1] < self.top


@lru_cache(maxsize=1024)
def heading(angle: float) -> Point:
    """The unit vector at `angle` degrees."""
    return math.cos(math.radians(angle)), math.sin(math.radians(angle))


def step(point: Point, angle: float, along: float, left: float = 0.0) -> Point:
    """The point reached by going `along` at `angle` degrees, then to the left."""
    cos, sin = heading(angle)
    return point[0] + along * cos - left * sin, point[1] + along * sin + left * cos


def ring(centre: Point, radius: float, sides: int = 12) -> Points:
    return tuple(step(centre, 360 * side / sides, radius) for side in range(sides))


def turned(at: Point, angle: float, left: float, bottom: float, right: float, top: float) -> Points:
    """The corners of a box whose axes stand at a point, turned by `angle` degrees."""
    (x, y), (cos, sin) = at, heading(angle)
    x0, y0, x1, y1 = x + left * cos, y + left * sin, x + right * cos, y + right * sin
    return (
        (x0 - bottom * sin, y0 + bottom * cos),
        (x1 - bottom * sin, y1 + bottom * cos),
        (x1 - top * sin, y1 + top * cos),
        (x0 - top * sin, y0 + top * cos),
    )


def between(a: Point, b: Point, share: float = 0.5) -> Point:
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def bearing(a: Point, b: Point) -> float:
    return math.degrees(math.atan2(b[1] - a[1], b[0] - a[0]))


def upright(angle: float) -> float:
    """The way along a line in which text reads from the bottom or from the right of the sheet."""
    return round((angle + 89) % 180 - 89, 6)


def _shifted(points: Points, by: Point) -> Points:
    dx, dy = by
    return tuple([(x + dx, y + dy) for x, y in points])


# No shape is ever changed, but a frozen one takes three times as long to make, and a large set has half a million.
@dataclass(slots=True, unsafe_hash=True)
class Line:
    layer: str
    points: Points
    closed: bool = False

    def moved(self, by: Point) -> "Line":
        return Line(self.layer, _shifted(self.points, by), self.closed)


@dataclass(slots=True, unsafe_hash=True)
class Area:
    """Tinted or hatched, as its layer says. It has no outline."""

    layer: str
    points: Points
    holes: tuple[Points, ...] = ()

    def moved(self, by: Point) -> "Area":
        return Area(self.layer, _shifted(self.points, by), tuple(_shifted(hole, by) for hole in self.holes))


@dataclass(slots=True, unsafe_hash=True)
class Text:
    layer: str
    text: str
    at: Point  # at half the height of a capital
    height: float
    angle: float = 0.0
    align: Align = "center"

    @property
    def baseline(self) -> Point:
        return step(self.at, self.angle, 0, -self.height / 2)

    @property
    def points(self) -> Points:
        width = width_of(self.text, self.height)
        left = -width * ALIGN_SHARE[self.align]
        bottom, top = (-DESCENT - 0.5) * self.height, (ASCENT - 0.5) * self.height
        return turned(self.at, self.angle, left, bottom, left + width, top)

    def moved(self, by: Point) -> "Text":
        return Text(
            self.layer, self.text, (self.at[0] + by[0], self.at[1] + by[1]), self.height, self.angle, self.align
        )


@dataclass(slots=True, unsafe_hash=True)
class Symbol:
    """A DXF block definition. On one sheet, a name stands for one drawing."""

    name: str
    box: Box
    shapes: tuple[Line | Area | Text, ...] = field(compare=False)


@dataclass(slots=True, unsafe_hash=True)
class Insert:
    layer: str
    symbol: Symbol
    at: Point
    angle: float = 0.0

    @property
    def points(self) -> Points:
        return turned(self.at, self.angle, *self.symbol.box)

    def exploded(self) -> list[Line | Area | Text]:
        def placed(points: Points) -> Points:
            return tuple(step(self.at, self.angle, *point) for point in points)

        return [
            replace(part, at=placed((part.at,))[0], angle=part.angle + self.angle)
            if isinstance(part, Text)
            else replace(part, points=placed(part.points))
            for part in self.symbol.shapes
        ]

    def moved(self, by: Point) -> "Insert":
        return Insert(self.layer, self.symbol, (self.at[0] + by[0], self.at[1] + by[1]), self.angle)


@dataclass(slots=True, unsafe_hash=True)
class Dimension:
    """The distance from `start` to `end`, on a line `offset` to the left of them."""

    start: Point
    end: Point
    offset: float
    text: str
    text_at: Point
    layer: str = "dimension"

    @property
    def angle(self) -> float:
        return bearing(self.start, self.end)

    @property
    def label(self) -> Text:
        return Text(self.layer, self.text, self.text_at, SMALL, upright(self.angle))

    @property
    def lines(self) -> list[Line]:
        """The dimension line, then each end's extension line and tick."""
        angle, side = self.angle, math.copysign(1, self.offset)
        ends = [step(point, angle, 0, self.offset) for point in (self.start, self.end)]
        lines = [Line(self.layer, tuple(ends))]
        for point, end in zip((self.start, self.end), ends, strict=True):
            extension = step(point, angle, 0, side * EXTENSION_GAP_MM), step(end, angle, 0, side * OVERSHOOT_MM)
            tick = step(end, angle, -TICK_MM, -TICK_MM), step(end, angle, TICK_MM, TICK_MM)
            lines += [Line(self.layer, extension), Line(self.layer, tick)]
        return lines

    @property
    def parts(self) -> list[Line | Text]:
        return [*self.lines, self.label]

    @property
    def points(self) -> Points:
        return tuple(point for part in self.parts for point in part.points)

    def moved(self, by: Point) -> "Dimension":
        start, end, text_at = _shifted((self.start, self.end, self.text_at), by)
        return Dimension(start, end, self.offset, self.text, text_at, self.layer)


Shape = Line | Area | Text | Insert | Dimension
