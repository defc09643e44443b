"""One drawing, table or block of text: the unit that is packed onto sheets."""

import math
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fiada.core.model.geometry import Point
from fiada.core.shapes import polygons
from fiada.exporters.sheets.paper.clearance import BAR, LINE, SOLID, TEXT, TEXT_CROSSED, Clearance
from fiada.exporters.sheets.paper.lettering import LINE_PITCH, NORMAL, plain, width_of
from fiada.exporters.sheets.paper.shapes import (
    Align,
    Area,
    Box,
    Dimension,
    Insert,
    Line,
    Points,
    Shape,
    Text,
    bearing,
    step,
    turned,
)

STEPS_PER_MM = 10_000  # rounding makes like storeys give equal shapes
LABEL_MARGIN_MM = 0.25
PREFERENCE = 0.02  # the cost of each step down a list of candidate places
RING_MM = 3.0  # between the rings searched when no candidate place is free
LEADER_COST = 0.25  # of a millimetre of leader
SEE_THROUGH = frozenset({"source", "set_aside", "panel", "grout"})  # layers that labels need not avoid
PALE = {"wall", "beam"}  # layers over whose tint a label still reads


class View:
    def __init__(self, scale: int = 1) -> None:
        self.scale = scale
        self.shapes: list[Shape] = []
        self.members: list[tuple[str, Points]] = []  # where each shows, by id, for the clouds of a revision
        self.see_through = SEE_THROUGH
        self.bar_cost = BAR  # of a square millimetre of label over a bar
        self.displaced = 0  # labels that found no room at any of their places
        self._clearance = Clearance()
        self._tracked = 0
        self._measured = 0
        self._box: Box | None = None

    def mm(self, length_m: float) -> float:
        return round(length_m * 1000 / self.scale * STEPS_PER_MM) / STEPS_PER_MM

    def at(self, point_m: Sequence[float]) -> Point:
        return self.mm(point_m[0]), self.mm(point_m[1])

    @property
    def box(self) -> Box:
        if self._measured < len(self.shapes):
            self._take_in([point for shape in self.shapes[self._measured :] for point in shape.points])
            self._measured = len(self.shapes)
        return self._box or Box(0.0, 0.0, 0.0, 0.0)

    def reserve(self, box: Box) -> None:
        """Counts blank paper as part of the view."""
        self._take_in(box.corners)

    def fits_in(self, box: Box) -> None:
        """Says that all it has so far lies in this box, which saves measuring each shape."""
        self._box, self._measured = box, len(self.shapes)

    def _take_in(self, points: Sequence[Point]) -> None:
        self._box = Box.around([*points, *(self._box.corners if self._box else ())])

    def shows(self, ids: Iterable[str], box: Box) -> None:
        self.members += [(id, box.corners) for id in ids]

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def line(self, layer: str, *points: Point, closed: bool = False) -> None:
        self.add(Line(layer, points, closed))

    def rectangle(self, layer: str, box: Box, *, filled: bool = False) -> None:
        if filled:
            self.add(Area(layer, box.corners))
        self.add(Line(layer, box.corners, closed=True))

    def outline(self, layer: str, geometry_m: BaseGeometry, *, filled: bool = False) -> None:
        """Draws the lines and polygons of a geometry in metres."""
        for closed, rings in self._parts(geometry_m):
            if closed and filled:
                self.add(Area(layer, rings[0], tuple(rings[1:])))
            self.add(*(Line(layer, ring, closed) for ring in rings))

    def fill(self, layer: str, geometry_m: BaseGeometry) -> None:
        """Tints or hatches the polygons of a geometry in metres, and draws no outline."""
        self.add(*(Area(layer, rings[0], tuple(rings[1:])) for closed, rings in self._parts(geometry_m) if closed))

    def _parts(self, geometry_m: Any) -> Iterator[tuple[bool, list[Points]]]:
        """Each polygon's rings and each line, on paper."""
        if geometry_m.is_empty:
            return
        if isinstance(geometry_m, shapely.LineString):
            yield False, [tuple(map(self.at, shapely.get_coordinates(geometry_m).tolist()))]
        elif isinstance(geometry_m, shapely.Polygon):
            rings = shapely.get_rings(geometry_m) if shapely.get_num_interior_rings(geometry_m) else [geometry_m]
            yield True, [tuple(map(self.at, shapely.get_coordinates(ring).tolist()[:-1])) for ring in rings]
        elif not isinstance(geometry_m, shapely.Point):
            for part in shapely.get_parts(geometry_m):
                yield from self._parts(part)

    def text(self, text: str, at: Point, height: float = NORMAL, *, layer: str = "text", align: Align = "left") -> None:
        """Writes at a place that the caller knows to be free."""
        if text.strip():
            self.add(Text(layer, plain(text), at, height, 0.0, align))

    def placed(self, by: Point) -> list[Shape]:
        return [shape.moved(by) for shape in self.shapes]

    def paste(self, other: "View", top_left: Point) -> None:
        box = other.box
        by = top_left[0] - box.left, top_left[1] - box.top
        measured = self._measured == len(self.shapes)
        self.shapes += (shapes := other.placed(by))
        if measured and shapes:  # its box is known, which saves measuring each shape again
            self._take_in([top_left, (box.right + by[0], box.bottom + by[1])])
            self._measured = len(self.shapes)

    def paste_below(self, other: "View", gap: float = 4.0) -> None:
        self.paste(other, (self.box.left, self.box.bottom - gap))

    def paste_beside(self, other: "View", gap: float = 6.0) -> None:
        self.paste(other, (self.box.right + gap, self.box.top))

    def cost(self, lines: Sequence[str], centre: Point, height: float, angle: float = 0.0) -> float:
        """How much a label would cover; infinite if it would touch other text."""
        width = max([width_of(line, height) for line in lines]) / 2 + LABEL_MARGIN_MM
        depth = height * (0.8 + LINE_PITCH * (len(lines) - 1) / 2)
        self._track()
        if angle in (0, 90):
            (x, y), (dx, dy) = centre, (depth, width) if angle else (width, depth)
            return self._clearance.cost_of(x - dx, y - dy, x + dx, y + dy, self.bar_cost)
        return self._clearance.cost(turned(centre, angle, -width, -depth, width, depth), self.bar_cost)

    def runs_into_text(self, text: str, centre: Point, height: float, angle: float) -> bool:
        """Whether other text is so close in line with it that the two would read as one."""
        self._track()
        reach = width_of(text, height) / 2 + height
        return math.isinf(self._clearance.cost(turned(centre, angle, -reach, -height / 4, reach, height / 4)))

    def crowding(self, a: Point, b: Point, reach: float = 0.6) -> float:
        """How much a line would cross or run along. Lines may cross text, but only as a last resort."""
        self._track()
        angle = bearing(a, b)
        corners = turned(a, angle, 0, -reach, math.dist(a, b), reach)
        return self._clearance.cost(corners, LINE, TEXT_CROSSED)

    def best_place(self, lines: Sequence[str], places: Iterable[Point], height: float, angle: float) -> Point | None:
        """Of places in order of preference; None if no one is free."""
        best, least = None, math.inf
        for rank, place in enumerate(places):
            if rank * PREFERENCE >= least:
                break
            if (cost := rank * PREFERENCE + self.cost(lines, place, height, angle)) < least:
                best, least = place, cost
        return best

    def find_room(self, lines: Sequence[str], places: Iterable[Point], height: float, angle: float = 0.0) -> Point:
        """The best of the places; failing all, a free one further off, with a leader back to the first."""
        places = list(places)
        return self.best_place(lines, places, height, angle) or self.room_nearby(lines, places[0], height, angle)

    def label(
        self, lines: Sequence[str], places: Iterable[Point], height: float, *, angle: float = 0.0, layer: str = "text"
    ) -> Point:
        """Writes centred lines where they cover no text and the least else, and says where."""
        lines = [plain(line) for line in lines]
        centre = self.find_room(lines, places, height, angle)
        self.write(lines, centre, height, angle, layer)
        return centre

    def write(self, lines: Sequence[str], centre: Point, height: float, angle: float, layer: str) -> None:
        for index, line in enumerate(lines):
            rise = ((len(lines) - 1) / 2 - index) * height * LINE_PITCH
            self.add(Text(layer, line, step(centre, angle, 0, rise), height, angle))

    def drop(self, layer: str) -> None:
        self.shapes = [shape for shape in self.shapes if shape.layer != layer]
        self._clearance, self._tracked, self._measured = Clearance(), 0, 0

    def part_lines_at_text(self, layers: Container[str]) -> None:
        """Leaves a gap wherever a thin line on one of these layers would run through text."""
        tree = self._texts()
        shapes, self.shapes = self.shapes, []
        for shape in shapes:
            if isinstance(shape, Line) and shape.layer in layers:
                line = shapely.linestrings(shape.points + shape.points[:1] * shape.closed)
                if len(hits := tree.query(line, predicate="intersects")):
                    left = shapely.get_parts(line - shapely.union_all(tree.geometries[np.sort(hits)]))
                    self.add(*(Line(shape.layer, tuple(part.coords)) for part in left if not part.is_empty))
                    continue
            self.shapes.append(shape)
        self._clearance, self._tracked, self._measured = Clearance(), 0, 0

    def part_hatches_at_text(self, layers: Container[str]) -> None:
        """Leaves an island round any text over an area on one of these layers."""
        if not any(isinstance(shape, Area) and shape.layer in layers for shape in self.shapes):
            return
        tree, shapes, self.shapes = self._texts(), self.shapes, []
        for shape in shapes:
            if isinstance(shape, Area) and shape.layer in layers:
                area = shapely.make_valid(shapely.Polygon(shape.points, shape.holes))
                left = area - shapely.union_all(tree.geometries[np.sort(tree.query(area, predicate="intersects"))])
                for part in polygons(left):
                    rings = [tuple(ring.coords[:-1]) for ring in shapely.get_rings(part)]
                    self.add(Area(shape.layer, rings[0], tuple(rings[1:])))
            else:
                self.shapes.append(shape)
        self._clearance, self._tracked, self._measured = Clearance(), 0, 0

    def _texts(self) -> shapely.STRtree:
        texts = [shape.label if isinstance(shape, Dimension) else shape for shape in self.shapes]
        corners = np.array([text.points for text in texts if isinstance(text, Text)]).reshape(-1, 4, 2)
        return shapely.STRtree(shapely.polygons(corners))

    def room_nearby(self, lines: Sequence[str], target: Point, height: float, angle: float) -> Point:
        self.displaced += 1
        best, least = target, math.inf
        for distance, place in _rings(target):
            if distance * LEADER_COST >= least:
                break
            if (cost := distance * LEADER_COST + self.cost(lines, place, height, angle)) < least:
                best, least = place, cost
        half_width, half_depth = max(width_of(line, height) for line in lines) / 2, len(lines) * height * 0.85
        x, y = step((0, 0), -angle, target[0] - best[0], target[1] - best[1])
        edge = step(best, angle, max(-half_width, min(half_width, x)), max(-half_depth, min(half_depth, y)))
        if math.dist(edge, target) > LABEL_MARGIN_MM:
            self.line("bar_range", target, edge)
        return best

    def _track(self) -> None:
        if self._tracked == len(self.shapes):
            return
        for shape in self.shapes[self._tracked :]:
            if shape.layer not in self.see_through or isinstance(shape, Text):
                self._take(shape)
        self._tracked = len(self.shapes)

    def _take(self, shape: Shape) -> None:
        if isinstance(shape, Dimension):
            for part in shape.parts:
                self._take(part)
        elif isinstance(shape, Insert):
            self._clearance.take(shape.points, SOLID)
            for text in shape.symbol.shapes:
                if isinstance(text, Text):
                    self._clearance.take(turned(shape.at, shape.angle, *_box_of(text)), TEXT)
        elif isinstance(shape, Line):
            for a, b in pairwise(shape.points + shape.points[:1] * shape.closed):
                self._clearance.take_line(a, b, BAR if shape.layer == "bar" else LINE)
        elif shape.layer not in PALE and len(points := shape.points) == 4:
            self._clearance.take(points, TEXT if isinstance(shape, Text) else SOLID)


@lru_cache(maxsize=1024)
def _box_of(text: Text) -> Box:
    return Box.around(text.points)


def _rings(centre: Point) -> Iterator[tuple[float, Point]]:
    radius = RING_MM
    while True:
        for angle in range(0, 360, 30):
            yield radius, step(centre, angle + 90, radius)
        radius += max(RING_MM, radius / 8)
