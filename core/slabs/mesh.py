"""Triangles whose edges follow every panel edge, wall and beam."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import Delaunay, KDTree
from shapely import LineString, Polygon

from fiada.core.model.geometry import Flags, Floats, Ints, Point

SNAP_M = 0.015  # closer than this, two corners are one node: slivers give noisy moments
CLEARANCE = 0.6  # between the lattice and any line, in mesh sizes
MOST_ROUNDS = 8


@dataclass(frozen=True, eq=False)
class Mesh:
    nodes: Floats  # (n, 2)
    triangles: Ints  # (m, 3), anticlockwise
    region: Ints  # the polygon that each triangle lies in

    @cached_property
    def areas(self) -> Floats:
        return _areas(self.nodes[self.triangles])

    @cached_property
    def edges(self) -> Ints:
        return _edges(self.triangles)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.nodes[self.triangles]))

    def edges_on(self, line: LineString) -> Ints:
        near = shapely.dwithin(self._points, line, SNAP_M * 1.01)
        return self.edges[near[self.edges].all(axis=1)]

    @cached_property
    def _points(self) -> Floats:
        return np.asarray(shapely.points(self.nodes))

    def nearest_triangles(self, xy: Floats) -> Ints:
        return np.asarray(self._tree.nearest(shapely.points(xy)))

    def holding_triangles(self, xy: Floats) -> tuple[Flags, Ints]:
        """Which points lie on the mesh, and a triangle for each of those."""
        point, triangle = self._tree.query(shapely.points(xy), predicate="intersects")
        found, first = np.unique(point, return_index=True)
        return np.isin(np.arange(len(xy)), found), triangle[first]

    def interpolation(self, xy: Floats, triangles: Ints) -> sparse.csr_array:
        """Takes nodal values to the points; its transpose takes point loads to the nodes."""
        corners = self.nodes[self.triangles[triangles]]
        weights = np.empty((len(xy), 3))
        for k in range(3):
            moved = corners.copy()
            moved[:, k] = xy
            weights[:, k] = np.maximum(_areas(moved), 0)
        weights /= weights.sum(axis=1, keepdims=True)
        rows = np.repeat(np.arange(len(xy)), 3)
        return sparse.csr_array(
            (weights.ravel(), (rows, self.triangles[triangles].ravel())), (len(xy), len(self.nodes))
        )


def triangulate(
    regions: Sequence[Polygon], size_m: float, lines: Sequence[LineString] = (), points: Sequence[Point] = ()
) -> Mesh:
    """Mesh polygons that do not overlap. `lines` become mesh edges and `points` nodes, where they lie on them."""
    whole = shapely.union_all(regions)
    near = whole.buffer(SNAP_M / 2)
    inside = [part for line in lines for part in shapely.get_parts(line & near) if part.length > 2 * SNAP_M]
    rings = [ring for region in regions for ring in shapely.get_rings(region)]
    corners, segments = _noded([*rings, *inside], points)
    nodes, segments = _divided(corners, segments, size_m)
    fixed = shapely.GeometryCollection([shapely.multilinestrings(nodes[segments]), shapely.multipoints(nodes)])
    nodes = np.vstack([nodes, _lattice(whole, fixed, size_m)])
    nodes, triangles = _conforming(nodes, segments)

    centres = shapely.points(nodes[triangles].mean(axis=1))
    kept, region = shapely.STRtree(regions).query(centres, predicate="intersects")
    kept, first = np.unique(kept, return_index=True)
    triangles, region = triangles[kept], region[first]
    area = _areas(nodes[triangles])
    triangles = np.where(area[:, None] < 0, triangles[:, ::-1], triangles)
    solid = np.abs(area) > 1e-8
    used, renumbered = np.unique(triangles[solid], return_inverse=True)
    return Mesh(nodes[used], renumbered.reshape(-1, 3), region[solid])


def _areas(corners: Floats) -> Floats:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2


def _edges(triangles: Ints) -> Ints:
    pairs = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1).astype(np.int64)
    base = int(pairs.max()) + 1
    return np.column_stack(np.divmod(np.unique(pairs[:, 0] * base + pairs[:, 1]), base))


def _noded(lines: Sequence[LineString], points: Sequence[Point]) -> tuple[Floats, Ints]:
    """Corners, and the straight pieces between them, none of which cross or overlap."""
    pieces = shapely.linestrings([pair for line in lines for pair in pairwise(line.coords) if pair[0] != pair[1]])
    a, b = shapely.STRtree(pieces).query(pieces, predicate="crosses")
    found = np.vstack(
        [
            shapely.get_coordinates(pieces),
            shapely.get_coordinates(shapely.intersection(pieces[a], pieces[b])),
            np.reshape(points, (-1, 2)),
        ]
    )
    merged = np.zeros(len(found), dtype=bool)
    for index, close in enumerate(KDTree(found).query_ball_point(found, SNAP_M)):
        if not merged[index]:
            merged[[other for other in close if other > index]] = True
    corners = found[~merged]
    spots = shapely.points(corners)
    piece, corner = shapely.STRtree(spots).query(pieces, predicate="dwithin", distance=SNAP_M)
    order = np.lexsort((shapely.line_locate_point(pieces[piece], spots[corner]), piece))
    piece, corner = piece[order], corner[order]
    segments = np.column_stack([corner[:-1], corner[1:]])[piece[:-1] == piece[1:]]
    return corners, np.unique(np.sort(segments, axis=1), axis=0)


def _divided(corners: Floats, segments: Ints, size_m: float) -> tuple[Floats, Ints]:
    nodes = [corners]
    short: list[tuple[int, int]] = []
    count = len(corners)
    for a, b in segments:
        steps = math.ceil(math.dist(corners[a], corners[b]) / size_m - 1e-6)
        nodes.append(np.linspace(corners[a], corners[b], steps + 1)[1:-1])
        short.extend(pairwise([a, *range(count, count + steps - 1), b]))
        count += steps - 1
    return np.vstack(nodes), np.array(short)


def _lattice(whole: Polygon, fixed: shapely.Geometry, size_m: float) -> Floats:
    """Equilateral, and centred so that a mirrored floor gets the mirrored mesh."""
    x0, y0, x1, y1 = whole.bounds
    rise = size_m * math.sqrt(3) / 2
    across, up = math.ceil((x1 - x0) / size_m / 2) + 1, math.ceil((y1 - y0) / rise / 2)
    i, j = (grid.ravel() for grid in np.meshgrid(np.arange(-across, across + 1), np.arange(-up, up + 1)))
    xy = np.column_stack([(x0 + x1) / 2 + (i + j % 2 / 2) * size_m, (y0 + y1) / 2 + j * rise])
    xy = xy[shapely.contains_xy(whole, *xy.T)]
    parts = shapely.STRtree(shapely.get_parts(shapely.get_parts(fixed)))
    crowded, _ = parts.query(shapely.points(xy), predicate="dwithin", distance=CLEARANCE * size_m)
    return np.delete(xy, crowded, axis=0)


def _conforming(nodes: Floats, segments: Ints) -> tuple[Floats, Ints]:
    """Delaunay triangles, halving each segment that is not yet an edge."""
    # Far corners keep straight runs of nodes off the convex hull, where they would give flat triangles.
    low, high = nodes.min(axis=0) - 10, nodes.max(axis=0) + 10
    nodes = np.vstack([nodes, [low, high, (low[0], high[1]), (high[0], low[1])]])
    for round_ in range(MOST_ROUNDS + 1):
        triangles = Delaunay(nodes).simplices.astype(np.intp)
        key = np.array([len(nodes), 1])
        missing = ~np.isin(np.sort(segments, axis=1) @ key, _edges(triangles) @ key)
        if not missing.any() or round_ == MOST_ROUNDS:
            break
        lost = segments[missing]
        middles = len(nodes) + np.arange(len(lost))
        nodes = np.vstack([nodes, nodes[lost].mean(axis=1)])
        halves = [np.column_stack([lost[:, side], middles]) for side in (0, 1)]
        segments = np.vstack([segments[~missing], *halves])
    return nodes, triangles
