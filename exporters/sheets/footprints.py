"""The shapes of members in plan, in metres."""

import math
from collections.abc import Iterable
from functools import lru_cache

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from fiada.core.model.design import WallDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Burden, Column, Panel, Storey, Wall
from fiada.exporters.sheets.paper.shapes import Box

JOIN_M = 0.002  # closer shapes are drawn as one
DEEPEST_END_M = 0.2  # a partition that lies further in masonry runs along it
STOREYS_KEPT = 32  # each kind of plan asks again for the shapes of every storey


def strip(member: Segment, width_m: float, start_m: float, end_m: float) -> Polygon:
    half = width_m / 2
    return shapely.polygons([member.point_at(*corner) for corner in Box(start_m, -half, end_m, half).corners])


def reach(wall: Wall, storey: Storey) -> tuple[float, float]:
    """The offsets of a wall's end faces. At a junction it runs on to the far face of the other wall."""
    if wall.role == "partition":
        return -_partition_runs_on(wall, wall.start, storey), wall.length_m + _partition_runs_on(wall, wall.end, storey)
    ends = [0.0, wall.length_m]
    widths = {other.id: other.thickness_m for other in storey.walls}
    for junction in storey.junctions:
        if wall.id in junction.walls and junction.bonded:
            half = max(widths[other] for other in junction.walls if other != wall.id) / 2
            offset = wall.offset_of(junction.at)
            ends = [min(ends[0], offset - half), max(ends[1], offset + half)]
    return ends[0], ends[1]


def laid_reach(laid: WallDesign, storey: Storey) -> tuple[float, float]:
    """The same, as laid. At a butt joint the blocks stop short of the node or run past it, as the bond decided."""
    wall, (first, last) = laid.wall, reach(laid.wall, storey)
    spans = [(block.offset_m, block.offset_m + block.length_m) for block in laid.blocks]
    if not spans or wall.role == "partition":
        return first, last
    spans += [(hole.offset_m, hole.end_m) for hole in wall.openings]
    butts = [wall.offset_of(j.at) for j in storey.junctions if wall.id in j.walls and not j.bonded]
    if first > -JOIN_M and any(abs(offset) < JOIN_M for offset in butts):
        first = min(start for start, _ in spans)
    if last < wall.length_m + JOIN_M and any(abs(offset - wall.length_m) < JOIN_M for offset in butts):
        last = max(end for _, end in spans)
    return first, last


def _partition_runs_on(wall: Wall, end: Point, storey: Storey) -> float:
    """How far past its node a partition ends: it stops short at a wall's face, but turns a corner with its like."""
    for other in sorted(storey.walls, key=lambda other: other.role):
        offset = other.offset_of(end)
        square = abs(other.offset_of(wall.end) - other.offset_of(wall.start)) < JOIN_M
        if square and -JOIN_M < offset < other.length_m + JOIN_M and math.dist(other.point_at(offset), end) < JOIN_M:
            corner = other.role == "partition" and min(offset, other.length_m - offset) < JOIN_M
            return other.thickness_m / 2 if corner else -min(other.thickness_m / 2, wall.length_m / 3)
    # It may also end just past a corner, or between the leaves of a double wall.
    inside = strip(wall, wall.thickness_m - 2 * JOIN_M, 0, wall.length_m) & masonry(storey)
    depths = [
        max(abs(wall.offset_of(point) - wall.offset_of(end)) for point in shapely.get_coordinates(part).tolist())
        for part in shapely.get_parts(inside)
        if part.area and part.distance(shapely.Point(end)) < wall.thickness_m / 2
    ]
    return -depth if (depth := max(depths, default=0.0)) < min(DEEPEST_END_M, wall.length_m / 3) else 0.0


def footprint(wall: Wall, storey: Storey) -> Polygon:
    return strip(wall, wall.thickness_m, *reach(wall, storey))


def joined(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    """The union. Of nothing it is an empty polygon, since GEOS cannot always overlay an empty collection."""
    solid = [shape for shape in shapes if not shape.is_empty]
    return shapely.union_all(solid) if solid else Polygon()


def merged(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    """The union, without the slivers and needless corners that rounding leaves."""
    if not (shapes := list(shapes)):
        return Polygon()
    grown = shapely.union_all(shapely.buffer(shapes, JOIN_M, join_style="mitre"))
    return grown.buffer(-JOIN_M, join_style="mitre").simplify(JOIN_M / 10).normalize()


@lru_cache(maxsize=STOREYS_KEPT)
def masonry(storey: Storey) -> BaseGeometry:
    return merged(footprint(wall, storey) for wall in storey.bearing_walls)


def areas(storey: Storey) -> list[Panel | Column | Burden]:
    return [*storey.panels, *storey.columns, *storey.burdens]


@lru_cache(maxsize=2 * STOREYS_KEPT)
def extent(storey: Storey, *, slab: bool) -> Box | None:
    """Of the walls and columns, and if asked of the slab and what it carries."""
    shapes = [footprint(wall, storey) for wall in storey.walls]
    shapes += [member.outline for member in (areas(storey) if slab else storey.columns)]
    shapes += [beam.axis.buffer(beam.width_m / 2) for beam in storey.beams if slab]
    return Box(*(round(float(edge), 6) for edge in shapely.total_bounds(shapes))) if shapes else None
