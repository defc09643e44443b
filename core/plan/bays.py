"""Cuts a slab into bays along the axes of its supports."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon
from shapely.geometry.polygon import orient
from shapely.ops import nearest_points

from fiada.core.model.geometry import Point, Segment
from fiada.core.plan.healing import ON_AXIS_M
from fiada.core.shapes import (
    GRID_M,
    alongside,
    band,
    common,
    crossing,
    edges_of,
    grown,
    is_square,
    left_of,
    less,
    middle,
    neighbours,
    polygons,
    sine,
    tidy_point,
    union,
    without_slivers,
)

SNAP_M = 0.02  # past a wall's face, how far a slab edge may be and still belong on its axis
LEAST_WIDTH_M = 0.12  # of slab or void clear of the walls
LEAST_AREA_M2 = 0.05
LINK_M = 0.35  # a narrower gap at a free end does not join two bays
SPIKE_M = 0.6  # a corner with shorter sides and a sharper angle is left over from snapping
SPIKE_TANGENT = 0.6
IN_LINE_M = 2e-4
PAST_AXIS_M = 2e-5  # an edge is carried this far over a skewed axis, so that cutting along it leaves no hair


class Support(NamedTuple):
    line: Segment
    width_m: float


class Bay(NamedTuple):
    outline: Polygon
    enclosed: bool


def find_bays(slab: Geometry, supports: Sequence[Support]) -> list[Bay]:
    """Each cell between axes, and the world outside them, less what the slab leaves open."""
    if slab.is_empty:
        return []
    cells = _cells([support.line for support in supports])
    walls = _bands(supports)
    world = shapely.box(*grown(union([slab, walls]).envelope, 1.0).bounds)
    outside = less(world, union([*cells, *_joints(supports)]))
    bays = []
    for cell in (*cells, outside):
        clear = less(cell, walls)
        covered = union(_pieces(common(clear, slab)))
        if covered.is_empty:
            continue
        # Only the edges of what is open move, so a wall that ends within a bay leaves no mark on it.
        voids = union(_snapped(void, supports) for void in _pieces(less(clear, covered)))
        for part in _tidied(less(cell, voids)):
            if common(part, covered).area > LEAST_AREA_M2:
                bays.append(Bay(part, cell is not outside))
    return bays


def _joints(supports: Sequence[Support]) -> Iterator[Polygon]:
    """The strips between the axes of double walls."""
    reach = max((width for _, width in supports), default=0.0) + 2 * SNAP_M + LEAST_WIDTH_M
    for index, near in enumerate(neighbours([line.axis for line, _ in supports], reach)):
        line, width = supports[index]
        for other, other_width in (supports[other] for other in near if other > index):
            span = alongside(line, other, (width + other_width) / 2 + 2 * SNAP_M + LEAST_WIDTH_M)
            if span and line.axis.distance(other.axis) > ON_AXIS_M:
                ends = [line.point_at(offset) for offset in span]
                yield Polygon([*ends, *(other.point_at(other.offset_of(end)) for end in reversed(ends))])


def _bands(supports: Sequence[Support]) -> Geometry:
    """The plan of the supports, a little fat, with their corners closed."""
    bands = [band(line, width + 2 * SNAP_M) for line, width in supports]
    corners = []
    for index, near in enumerate(neighbours([line.axis for line, _ in supports], ON_AXIS_M)):
        for other in (other for other in near if other > index):
            pair = supports[index], supports[other]
            beyond = max(width for _, width in pair) + 2 * SNAP_M
            a, b = (band(line, width + 2 * SNAP_M, beyond) for line, width in pair)
            if sine(pair[0].line, pair[1].line) > 1e-4:
                corners.append(common(a, b))
    return union([*bands, *corners])


def _cells(lines: Sequence[Segment]) -> list[Polygon]:
    lines = [*lines, *_links(lines)]
    noded = []
    for line, near in zip(lines, neighbours([line.axis for line in lines], ON_AXIS_M), strict=True):
        # A skewed axis passes through a node only to within rounding, so the node is put in by hand.
        tips = [tip for other in near for tip in (lines[other].start, lines[other].end)]
        on = [tip for tip in tips if line.axis.distance(shapely.Point(tip)) < ON_AXIS_M]
        noded.append(LineString(sorted({line.start, line.end, *on}, key=line.offset_of)))
    if not noded:
        return []
    return polygons(shapely.polygonize(shapely.get_parts(shapely.union_all(noded, grid_size=GRID_M))))


def _links(lines: Sequence[Segment]) -> Iterator[Segment]:
    for line, near in zip(lines, neighbours([line.axis for line in lines], LINK_M), strict=True):
        for end in (line.start, line.end):
            tip = shapely.Point(end)
            if any(lines[other].axis.distance(tip) < ON_AXIS_M for other in near):
                continue
            apart = [lines[other].axis for other in near if lines[other].axis.distance(line.axis) >= ON_AXIS_M]
            nearest = min(apart, key=tip.distance, default=None)
            if nearest is not None and tip.distance(nearest) <= LINK_M:
                yield Segment(start=end, end=nearest_points(tip, nearest)[1].coords[0])


def _pieces(shape: Geometry) -> list[Polygon]:
    opened = common(without_slivers(shape, LEAST_WIDTH_M), grown(shape, 1e-6))
    return [piece.simplify(1e-4) for piece in polygons(opened, LEAST_AREA_M2)]


def _snapped(piece: Polygon, supports: Sequence[Support]) -> Geometry:
    """With the edges that follow the face of a support moved out to its axis."""
    piece = orient(piece)
    near = [support for support in supports if support.line.axis.distance(piece) < support.width_m + 2 * SNAP_M]
    shell, *holes = (_snapped_ring(ring.coords, near) for ring in (piece.exterior, *piece.interiors))
    return union([less(shell, union(holes)), piece.buffer(-0.005, join_style="mitre")])


def _snapped_ring(ring: Sequence[Point], supports: Sequence[Support]) -> Geometry:
    edges = edges_of(ring)
    lines = [_line_for(edge, supports) for edge in edges]
    points = []
    for index, edge in enumerate(edges):
        before, after = lines[index - 1], lines[index]
        corner = crossing(before, after) if sine(before, after) > 0.05 else None
        if corner and math.dist(corner, edge.start) < 0.8:
            points.append(corner)
        else:
            points += [line.point_at(line.offset_of(edge.start)) for line in (before, after)]
    return union(polygons(shapely.make_valid(Polygon(points)))) if len(points) >= 3 else Polygon()


def _line_for(edge: Segment, supports: Sequence[Support]) -> Segment:
    """The axis of the support that an edge follows, or else the edge itself."""
    for line, width in supports:
        half = width / 2 + SNAP_M
        on_face = all(abs(abs(left_of(line, point)) - half) < 5e-4 for point in (edge.start, edge.end))
        behind = left_of(edge, line.point_at(line.offset_of(middle(edge)))) < 0
        if on_face and behind and -0.5 <= line.offset_of(middle(edge)) <= line.length_m + 0.5:
            past = 0.0 if is_square(line) else -math.copysign(PAST_AXIS_M, left_of(line, edge.start))
            return Segment(start=line.point_at(0.0, past), end=line.point_at(line.length_m, past)) if past else line
    start, end = tidy_point(edge.start), tidy_point(edge.end)
    return edge if start == end else Segment(start=start, end=end)


def _tidied(shape: Geometry) -> list[Polygon]:
    """Valid polygons with no spikes, cracks or needless corners."""
    result = []
    for part in polygons(shape, LEAST_AREA_M2):
        shell, *holes = (_without_spikes(ring.coords) for ring in (part.exterior, *part.interiors))
        if len(shell) >= 3:
            whole = Polygon(shell, [hole for hole in holes if len(hole) >= 3])
            result += polygons(shapely.make_valid(whole), LEAST_AREA_M2)
    return [orient(shapely.normalize(part)) for part in result]


def _without_spikes(ring: Sequence[Point]) -> list[Point]:
    points = [(round(x, 7) + 0.0, round(y, 7) + 0.0) for x, y in ring[:-1]]
    while len(points) >= 3:
        here = np.array(points)
        back, ahead = np.roll(here, 1, axis=0) - here, np.roll(here, -1, axis=0) - here
        cross = np.abs(back[:, 0] * ahead[:, 1] - back[:, 1] * ahead[:, 0])
        longer = np.maximum(np.hypot(*back.T), np.hypot(*ahead.T))
        width = cross / np.maximum(longer, GRID_M)
        thorn = (cross < SPIKE_TANGENT * (back * ahead).sum(axis=1)) & (longer < SPIKE_M)
        width[thorn] = np.minimum(width[thorn], IN_LINE_M)
        index = int(np.argmin(width))
        if width[index] > IN_LINE_M:
            break
        del points[index]
    return points
