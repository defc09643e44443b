"""Small pieces of plane geometry that several stages use."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, Polygon

from fiada.core.model.geometry import Point, Segment

Span = tuple[float, float]

PARALLEL = math.sin(math.radians(5))
DUST_M = 1e-6
GRID_M = 1e-7


def tidy(value: float) -> float:
    """To a tenth of a millimetre. Rounding twice keeps dust from deciding a tie."""
    return round(round(float(value), 6) + 1e-8, 4) + 0.0


def tidy_point(point: Point) -> Point:
    return tidy(point[0]), tidy(point[1])


def middle(segment: Segment) -> Point:
    return (segment.start[0] + segment.end[0]) / 2, (segment.start[1] + segment.end[1]) / 2


def centre(shape: Geometry) -> Point:
    point = shape.representative_point()
    return point.x, point.y


def left_of(segment: Segment, point: Point) -> float:
    ux, uy = segment.direction
    return (point[1] - segment.start[1]) * ux - (point[0] - segment.start[0]) * uy


def sine(a: Segment, b: Segment) -> float:
    (ax, ay), (bx, by) = a.direction, b.direction
    return abs(ax * by - ay * bx)


def is_square(segment: Segment) -> bool:
    return segment.start[0] == segment.end[0] or segment.start[1] == segment.end[1]


def runs_forward(start: Point, end: Point) -> bool:
    """Towards +x, or towards +y if it is nearer to that axis."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    return dx > 0 if abs(dx) >= abs(dy) - DUST_M else dy > 0


def crossing(a: Segment, b: Segment) -> Point:
    """Where two lines that are not parallel meet; exactly on either of them that is square."""
    near, far = left_of(b, a.start), left_of(b, a.end)
    point = list(a.point_at(a.length_m * near / (near - far)))
    for line in (a, b):
        for i in (0, 1):
            if line.start[i] == line.end[i]:
                point[i] = line.start[i]
    return point[0], point[1]


def shadow(on: Segment, of: Segment) -> Span:
    """The offsets along one segment between which another lies."""
    a, b = on.offset_of(of.start), on.offset_of(of.end)
    return min(a, b), max(a, b)


def overlap(a: Span, b: Span) -> float:
    """Negative where there is a gap."""
    return min(a[1], b[1]) - max(a[0], b[0])


def alongside(on: Segment, of: Segment, within_m: float) -> Span | None:
    """The stretch of one segment along which another runs, no further from it than given."""
    if sine(on, of) > 2 * PARALLEL:
        return None
    low, high = shadow(on, of)
    low, high = max(low, 0.0), min(high, on.length_m)
    if high - low < DUST_M:
        return None
    near, far = left_of(of, on.point_at(low)), left_of(of, on.point_at(high))
    if abs(far - near) < DUST_M:
        return (low, high) if abs(near) <= within_m + DUST_M else None
    a, b = sorted(low + (side - near) / (far - near) * (high - low) for side in (-within_m, within_m))
    return (max(a, low), min(b, high)) if overlap((a, b), (low, high)) > DUST_M else None


def joined(spans: Iterable[Span], gap_m: float = DUST_M) -> list[Span]:
    result: list[Span] = []
    for low, high in sorted(spans):
        if result and low <= result[-1][1] + gap_m:
            result[-1] = result[-1][0], max(result[-1][1], high)
        else:
            result.append((low, high))
    return result


def without(whole: Span, spans: Iterable[Span]) -> list[Span]:
    edges = [whole[0], *(edge for span in joined(spans) for edge in span), whole[1]]
    rest = [(max(a, whole[0]), min(b, whole[1])) for a, b in zip(edges[::2], edges[1::2], strict=True)]
    return [(a, b) for a, b in rest if b - a > DUST_M]


def total(spans: Iterable[Span]) -> float:
    return sum(high - low for low, high in spans)


def inside(segment: Segment, region: Geometry) -> list[Span]:
    """The stretches of a segment that lie in a region."""
    parts = [part for part in shapely.get_parts(segment.axis.intersection(region)) if part.length > DUST_M]
    return joined(shadow(segment, Segment(start=part.coords[0], end=part.coords[-1])) for part in parts)


def band(segment: Segment, width_m: float, beyond_m: float = 0.0) -> Polygon:
    """The rectangle round a segment, carried on past both ends."""
    near, far, half = -beyond_m, segment.length_m + beyond_m, width_m / 2
    return Polygon([segment.point_at(*at) for at in ((near, -half), (far, -half), (far, half), (near, half))])


def polygons(shape: Geometry, least_m2: float = 1e-8) -> list[Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, Polygon) and part.area > least_m2]


def _areas(shape: Geometry) -> Geometry:
    """Without the lines and points where shapes only touch, and free of the grid that made it."""
    parts = polygons(shapely.set_precision(shape, 0), 0.0)
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts) if parts else Polygon()


# These three work on a grid. In floating point, GEOS can return nothing for shapes whose edges almost coincide.
def union(shapes: Iterable[Geometry]) -> Geometry:
    found = [shape for shape in shapes if not shape.is_empty]
    return _areas(shapely.union_all(found, grid_size=GRID_M)) if found else Polygon()


def common(a: Geometry, b: Geometry) -> Geometry:
    return _areas(shapely.intersection(a, b, grid_size=GRID_M))


def less(a: Geometry, b: Geometry) -> Geometry:
    return _areas(shapely.difference(a, b, grid_size=GRID_M))


def hull(shapes: Iterable[Geometry]) -> Geometry:
    return shapely.GeometryCollection(list(shapes)).convex_hull


def grown(shape: Geometry, by_m: float) -> Geometry:
    # A mitre on a straight angle divides by zero inside GEOS, which copes and leaves the flag set.
    with np.errstate(divide="ignore", invalid="ignore"):
        return shape.buffer(by_m, join_style="mitre")


def without_slivers(shape: Geometry, width_m: float) -> Geometry:
    """Less every part narrower than given."""
    return grown(grown(shape, -width_m / 2), width_m / 2)


def without_cracks(shape: Geometry, width_m: float) -> Geometry:
    """With every gap narrower than given filled in."""
    return grown(grown(shape, width_m / 2), -width_m / 2)


def filled(shape: Geometry) -> Geometry:
    return union(Polygon(part.exterior) for part in polygons(shape))


def share_in(shape: Geometry, region: Geometry) -> float:
    return float(common(shape, region).area / shape.area) if shape.area else 0.0


def edges_of(ring: Sequence[Point]) -> list[Segment]:
    return [Segment(start=a, end=b) for a, b in pairwise(ring) if math.dist(a, b) > DUST_M]


def long_axis(shape: Geometry) -> tuple[Segment, float]:
    """The centre line and width of the narrowest rectangle round a shape."""
    points = shapely.get_coordinates(shape.convex_hull)
    sides = edges_of([(x, y) for x, y in points.tolist()])

    def extent(side: Segment, direction: Point) -> Span:
        along = (points - side.start) @ np.array(direction)
        return float(along.min()), float(along.max())

    def across(side: Segment) -> Span:
        return extent(side, (-side.direction[1], side.direction[0]))

    side = min(sides, key=lambda side: round(total([across(side)]), 6))
    (near, far), (right, left) = extent(side, side.direction), across(side)
    offset = (right + left) / 2
    return Segment(start=side.point_at(near, offset), end=side.point_at(far, offset)), left - right


def neighbours(shapes: Sequence[Geometry], within_m: float) -> list[list[int]]:
    """For each shape, the indices of the others that lie near it, in order."""
    found: list[list[int]] = [[] for _ in shapes]
    if shapes:
        pairs = shapely.STRtree(shapes).query(shapes, predicate="dwithin", distance=within_m)
        for a, b in sorted(pairs.T.tolist()):
            if a != b:
                found[a].append(b)
    return found


def commonest(weighted: Iterable[tuple[float, float]]) -> float:
    """Of (value, weight) pairs, the value with most weight; the greater in a tie."""
    weights: dict[float, float] = {}
    for value, weight in weighted:
        weights[tidy(value)] = weights.get(tidy(value), 0.0) + weight
    return max(weights, key=lambda value: (round(weights[value], 3), value))
