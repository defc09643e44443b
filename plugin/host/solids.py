"""Triangle meshes for the 3D view."""

from collections.abc import Callable, Iterable
from itertools import pairwise

import shapely
from shapely.geometry.polygon import orient

from fiada.core.model.geometry import Segment
from fiada.core.model.masonry import Block
from fiada.host.display import Extent, Mesh, Vector

SHELL_M = 0.025


def prism(area: shapely.Geometry, low: float, high: float, place: Callable[[float, float, float], Vector]) -> Mesh:
    """`area` pushed from `low` to `high`. `place` takes its two coordinates and that depth to right-handed axes."""
    numbers: dict[Vector, int] = {}
    triangles: list[tuple[int, int, int]] = []

    edges: list[tuple[int, int]] = []

    def fan(corners: list[Vector]) -> list[int]:
        first, *others = (numbers.setdefault(_rounded(place(*corner)), len(numbers)) for corner in corners)
        triangles.extend((first, b, c) for b, c in pairwise(others) if len({first, b, c}) == 3)
        return [first, *others]

    for polygon in _polygons(area):
        for ring in (polygon.exterior, *polygon.interiors):
            for a, b in pairwise(ring.coords):
                side = fan([(a[0], a[1], low), (b[0], b[1], low), (b[0], b[1], high), (a[0], a[1], high)])
                edges += pairwise(side)
        # Cut at every corner, a polygon falls into trapezoids, holes or no holes.
        _, bottom, _, top = polygon.bounds
        for left, right in pairwise(sorted(set(shapely.get_coordinates(polygon)[:, 0].tolist()))):
            for piece in _polygons(polygon.intersection(shapely.box(left, bottom - 1, right, top + 1))):
                corners = piece.exterior.coords[:-1]
                fan([(u, v, high) for u, v in corners])
                fan([(u, v, low) for u, v in reversed(corners)])
    return Mesh(vertices=list(numbers), triangles=triangles, edges=edges)


def flat(outline: shapely.Geometry, bottom_m: float, top_m: float) -> Mesh:
    return prism(outline, bottom_m, top_m, lambda x, y, z: (x, y, z))


def upright(line: Segment, base_m: float, elevation: shapely.Geometry, thickness_m: float) -> Mesh:
    """An elevation, in offsets and heights, centred on a line of the plan."""
    half = thickness_m / 2
    return prism(elevation, -half, half, lambda offset, z, right: (*line.point_at(offset, -right), base_m + z))


def cube() -> Mesh:
    """Of unit size, from x = 0 and centred on the x axis. Stretched, it is a piece of grout or of a bar."""
    return flat(shapely.box(0, -0.5, 1, 0.5), -0.5, 0.5)


def block_mesh(block: Block, width_m: float) -> Mesh:
    """From its near end and its bed, centred on the wall's axis, with its cells or its trough."""
    length, half, height = block.length_m, width_m / 2, block.height_m
    if block.kind in ("channel", "j"):
        section = shapely.box(-half, 0, half, height) - shapely.box(SHELL_M - half, SHELL_M, half - SHELL_M, 1)
        if block.leg_side and block.leg_m:
            outer, inner = block.leg_side * half, block.leg_side * (half - SHELL_M)
            section |= shapely.box(min(outer, inner), 0, max(outer, inner), height + block.leg_m)
        return prism(section, 0, length, lambda y, z, x: (x, y, z))
    cells = [shapely.box(start, SHELL_M - half, start + size, half - SHELL_M) for start, size in block.cells]
    return flat(shapely.box(0, -half, length, half) - shapely.union_all(cells), 0, height)


def extent_of(points: Iterable[Vector]) -> Extent:
    xs, ys, zs = zip(*points, strict=True)
    return (min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs))


def _polygons(area: shapely.Geometry) -> list[shapely.Polygon]:
    return [orient(part) for part in shapely.get_parts(area) if part.geom_type == "Polygon" and part.area > 1e-8]


def _rounded(point: Vector) -> Vector:
    return round(point[0], 4), round(point[1], 4), round(point[2], 4)
