"""One standard way up for a floor, so that it is meshed and designed alike however it was turned, mirrored or moved."""

import math
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import shapely
from shapely import Polygon

from fiada.core.loads.points import PointLoads
from fiada.core.model.bars import Bar, Path3
from fiada.core.model.classical import Classical
from fiada.core.model.geometry import Floats, Point
from fiada.core.slabs.floor import Bay, BeamLine, Floor, LineLoad, WallLine

Line = TypeVar("Line", WallLine, BeamLine, LineLoad)

DIGITS = 6
TURNS = [np.array(axes) * (x, y) for axes in ([[1, 0], [0, 1]], [[0, 1], [1, 0]]) for x in (1, -1) for y in (1, -1)]


@dataclass(frozen=True, eq=False)
class Pose:
    centre: Floats
    turn: Floats  # one of the eight symmetries of a square

    @classmethod
    def of(cls, floor: Floor, loads: PointLoads) -> "Pose":
        """The pose in which the floor's corners, and then its loads, sort first."""
        shapes = [*(bay.outline for bay in floor.bays), *(line for wall in floor.walls for line in wall.supports)]
        corners = np.unique(shapely.get_coordinates(shapes).round(4), axis=0)
        centre = np.reshape(floor.outline.bounds, (2, 2)).mean(axis=0)

        def rank(pose: Pose) -> tuple[list[list[float]], list[float]]:
            moment = (loads.g + loads.q) @ pose.posed(loads.xy)
            # The small shift keeps a corner on a half millimetre from rounding either way.
            return sorted((pose.posed(corners) + 2e-5).round(3).tolist()), moment.round(1).tolist()

        return min((cls(centre, turn) for turn in TURNS), key=rank)

    @property
    def swaps_axes(self) -> bool:
        return not self.turn[0, 0]

    def posed(self, xy: Floats) -> Floats:
        return np.asarray(((xy - self.centre) @ self.turn).round(DIGITS) + 0.0)

    def in_plan(self, xy: Floats) -> Floats:
        return np.asarray((xy @ self.turn.T + self.centre).round(DIGITS) + 0.0)

    def shape(self, outline: Polygon) -> Polygon:
        return shapely.normalize(shapely.transform(outline, self.posed))

    def bay(self, bay: Bay) -> Bay:
        angle = bay.span_angle_rad
        if angle is not None:
            x, y = np.array([math.cos(angle), math.sin(angle)]) @ self.turn
            angle = math.atan2(y, x) % math.pi
        return replace(bay, outline=self.shape(bay.outline), span_angle_rad=angle)

    def line(self, line: Line) -> Line:
        start, end = (_point(xy) for xy in self.posed(np.array([line.start, line.end])))
        return replace(line, start=min(start, end), end=max(start, end))

    def wall(self, wall: WallLine) -> WallLine:
        posed, length = self.line(wall), wall.length_m
        reversed_ = posed.start != _point(self.posed(np.array(wall.start)))
        stretches = [(length - b, length - a) for a, b in wall.bearing[::-1]] if reversed_ else wall.bearing
        return replace(posed, bearing=tuple((round(a, DIGITS), round(b, DIGITS)) for a, b in stretches))

    def loads(self, loads: PointLoads) -> PointLoads:
        xy = self.posed(loads.xy)
        order = np.lexsort((loads.g.round(DIGITS), *xy.T))
        return replace(loads, xy=xy)[order]

    def bar_in_plan(self, bar: Bar) -> Bar:
        """Bars and rows run towards +x, or else +y, as they do on an unturned floor."""
        paths = [self._path_in_plan(path) for path in (bar.first, bar.last) if path]
        leg = int(np.argmax(bar.legs_cm))
        if paths[0][leg + 1][:2] < paths[0][leg][:2]:
            paths = [path[::-1] for path in paths]
        first, *last = sorted(paths)
        return replace(bar, first=first, last=last[0] if last else None)

    def tables_in_plan(self, tables: Classical) -> Classical:
        ends = (self.in_plan(np.array([edge.start, edge.end])) for edge in tables.edges)
        edges = (replace(edge, start=_point(a), end=_point(b)) for edge, (a, b) in zip(tables.edges, ends, strict=True))
        return replace(tables, edges=tuple(edges))

    def _path_in_plan(self, path: Path3) -> Path3:
        xy = self.in_plan(np.array(path)[:, :2]).tolist()
        return tuple((x, y, z) for (x, y), (_, _, z) in zip(xy, path, strict=True))


def _point(xy: Floats) -> Point:
    return float(xy[0]), float(xy[1])
