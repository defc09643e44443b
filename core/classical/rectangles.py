"""Finds the bays of a floor that the tables know: rectangles held on four sides, with nothing else under them."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.model.geometry import Floats, Ints, Segment
from fiada.core.shapes import edges_of
from fiada.core.slabs.analysis import FloorModel

FULL_SHARE = 0.99  # of its bounding rectangle, and of a side that is all on walls
HELD_SHARE = 2 / 3
NEAR_M = 0.03
LONGEST_STUB_M = 0.3  # of wall inside a bay
SHORTEST_SHARED_M = 0.10


@dataclass(frozen=True, eq=False)
class Side:
    line: Segment
    long: bool
    shared_m: dict[int, float]  # with each bay beyond it
    nodes: Ints  # where the slab goes on

    @property
    def across_rad(self) -> float:
        """The direction of the bars that cross it."""
        x, y = self.line.direction
        # A whole number of quarter turns is the floor's own axis, whose moments are already worked out.
        return round(math.atan2(x, -y) / (math.pi / 2), 4) % 2 * math.pi / 2


@dataclass(frozen=True, eq=False)
class Rectangle:
    sides: tuple[Side, ...]  # the two long ones first
    on_walls: bool  # all the way round

    @property
    def lx(self) -> float:
        return self.sides[2].line.length_m

    @property
    def ly(self) -> float:
        return max(self.sides[0].line.length_m, self.lx)

    def local(self, xy: Floats) -> Floats:
        """Along the short span and along the long one, from a corner."""
        long, short = self.sides[0].line, self.sides[2].line
        return np.column_stack([(xy - short.start) @ short.direction, (xy - long.start) @ long.direction])


def rectangles(model: FloorModel) -> dict[int, Rectangle]:
    floor = model.floor
    walls = shapely.MultiLineString([line for wall in floor.walls for line in wall.supports])
    on_walls, held = shapely.buffer([walls, model.supports.held_by], NEAR_M, quad_segs=1)
    found = {}
    for index, bay in enumerate(floor.bays):
        box = shapely.oriented_envelope(bay.outline)
        if bay.outline.area < FULL_SHARE * box.area or model.spans[index].cantilever:
            continue
        inner = model.supports.held_by & box.buffer(-3 * NEAR_M)
        lines = edges_of(box.exterior.coords)
        first = int(lines[1].length_m > lines[0].length_m + 1e-6)
        lines = [lines[(first + k) % 4] for k in (0, 2, 1, 3)]
        if inner.length <= LONGEST_STUB_M and not model.spans[index].on_column and _share(lines, held) >= HELD_SHARE:
            sides = tuple(_side(model, index, line, long=k < 2) for k, line in enumerate(lines))
            found[index] = Rectangle(sides, _share(lines, on_walls) >= FULL_SHARE)
    return found


def _share(lines: list[Segment], region: shapely.Geometry) -> float:
    """Of the side that is least in the region."""
    axes = [line.axis for line in lines]
    return float((shapely.length(shapely.intersection(axes, region)) / shapely.length(axes)).min())


def _side(model: FloorModel, index: int, line: Segment, *, long: bool) -> Side:
    own = model.spans[index].nodes
    away = model.mesh.nodes[own] - line.start
    own = own[np.abs(away[:, 0] * line.direction[1] - away[:, 1] * line.direction[0]) < NEAR_M]
    shared, nodes = {}, [own[:0]]
    for other in np.flatnonzero(model.neighbours[index]).tolist():
        common = np.intersect1d(own, model.spans[other].nodes)
        if len(common) > 1:
            length = (line.axis & model.floor.bays[other].outline.buffer(NEAR_M / 3, quad_segs=1)).length
            if length > SHORTEST_SHARED_M:
                shared[other] = length
                nodes.append(common)
    return Side(line, long, shared, np.concatenate(nodes))
