"""Makes triangles whose edges follow every panel edge, wall and beam."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree
from shapely import LineString, Polygon

from fiada.core.model.geometry import Floats, Ints, Point
from fiada.core.shapes import polygons
from fiada.core.slabs.mesh import SNAP_M, Mesh, edges_of, signed_areas

CLEARANCE = 0.6  # between the lattice and any line, in mesh sizes
MOST_ROUNDS = 8
# Moments have no bound at an inner corner or the end of a wall, and a coarse mesh there stiffens the whole bay.
RING_RADII = (0.56, 0.28, 0.14)  # in mesh sizes
LEAST_RING_M = 0.028
RING_NODES = 8
INNER_CORNER_RAD = math.radians(30)


def triangulate(
    regions: Sequence[Polygon], size_m: float, lines: Sequence[LineString] = (), points: Sequence[Point] = ()
) -> Mesh:
    """Mesh polygons that do not overlap. `lines` become mesh edges and `points` nodes, where they lie on them."""
    whole = shapely.union_all(regions)
    near = whole.buffer(SNAP_M / 2)
    inside = [part for line in lines for part in shapely.get_parts(line & near) if part.length > 2 * SNAP_M]
    rings = [ring for region in regions for ring in shapely.get_rings(region)]
    corners, segments = _noded([*rings, *inside], points)
    peaks = np.vstack([*map(_inner_corners, (*regions, *polygons(whole))), _loose_ends(inside)])
    radii = [share * size_m for share in RING_RADII if share * size_m >= LEAST_RING_M]
    nodes, segments = _divided(corners, segments, size_m, peaks, radii)
    fixed = [*shapely.linestrings(nodes[segments]), *shapely.points(nodes)]
    turns = np.arange(RING_NODES) * 2 * math.pi / RING_NODES
    for radius in radii[::-1]:
        ring = (peaks[:, None] + radius * np.column_stack([np.cos(turns), np.sin(turns)])).reshape(-1, 2)
        ring = _thinned(_clear(ring, whole, fixed, max(0.45 * radius, 1.1 * SNAP_M)), 0.45 * radius)
        nodes, fixed = np.vstack([nodes, ring]), [*fixed, *shapely.points(ring)]
    nodes = np.vstack([nodes, _clear(_lattice(whole, size_m), whole, fixed, CLEARANCE * size_m)])
    nodes, triangles = _conforming(nodes, segments)

    centres = shapely.points(nodes[triangles].mean(axis=1))
    kept, region = shapely.STRtree(regions).query(centres, predicate="intersects")
    kept, first = np.unique(kept, return_index=True)
    triangles, region = triangles[kept], region[first]
    area = signed_areas(nodes[triangles])
    triangles = np.where(area[:, None] < 0, triangles[:, ::-1], triangles)
    solid = np.abs(area) > 1e-8
    used, renumbered = np.unique(triangles[solid], return_inverse=True)
    return Mesh(nodes[used], renumbered.reshape(-1, 3), region[solid])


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
    corners = _thinned(found, SNAP_M)
    spots = shapely.points(corners)
    piece, corner = shapely.STRtree(spots).query(pieces, predicate="dwithin", distance=SNAP_M)
    order = np.lexsort((shapely.line_locate_point(pieces[piece], spots[corner]), piece))
    piece, corner = piece[order], corner[order]
    segments = np.column_stack([corner[:-1], corner[1:]])[piece[:-1] == piece[1:]]
    return corners, np.unique(np.sort(segments, axis=1), axis=0)


def _thinned(xy: Floats, apart_m: float) -> Floats:
    """Of points closer than this, the first stays."""
    merged = np.zeros(len(xy), dtype=bool)
    for index, close in enumerate(KDTree(xy).query_ball_point(xy, apart_m)):
        if not merged[index]:
            merged[[other for other in close if other > index]] = True
    return xy[~merged]


def _inner_corners(region: Polygon) -> Floats:
    found = [np.empty((0, 2))]
    for ring in shapely.get_rings(shapely.geometry.polygon.orient(region.simplify(SNAP_M))):
        xy = np.array(ring.coords)
        sides = np.diff(xy @ (1, 1j))
        found.append(xy[:-1][np.angle(sides / np.roll(sides, 1)) < -INNER_CORNER_RAD])
    return np.vstack(found)


def _loose_ends(lines: Sequence[LineString]) -> Floats:
    ends = np.reshape([line.coords[k] for line in lines for k in (0, -1)], (-1, 2))
    end, _ = shapely.STRtree(lines).query(shapely.points(ends), predicate="dwithin", distance=SNAP_M)
    return np.asarray(ends[np.bincount(end, minlength=len(ends)) == 1])


def _divided(corners: Floats, segments: Ints, size_m: float, peaks: Floats, radii: list[float]) -> tuple[Floats, Ints]:
    graded = KDTree(peaks).query(corners)[0] <= SNAP_M
    nodes = [corners]
    short: list[tuple[int, int]] = []
    count = len(corners)
    for a, b in segments:
        length = math.dist(corners[a], corners[b])
        near, far = (sorted(r for r in radii if r < length / 2.5) if graded[end] else [] for end in (a, b))
        low, high = max(near, default=0.0), length - max(far, default=0.0)
        middle = np.linspace(low, high, math.ceil((high - low) / size_m - 1e-6) + 1)[1:-1]
        offsets = np.array([*near, *middle, *(length - radius for radius in far[::-1])])
        nodes.append(corners[a] + np.outer(offsets / length, corners[b] - corners[a]))
        short.extend(pairwise([a, *range(count, count + len(offsets)), b]))
        count += len(offsets)
    return np.vstack(nodes), np.array(short)


def _lattice(whole: Polygon, size_m: float) -> Floats:
    """Equilateral, centred, and in rows along the longer side, so that a turned or mirrored floor meshes alike."""
    low, high = np.reshape(whole.bounds, (2, 2))
    order = [0, 1] if high[0] - low[0] >= high[1] - low[1] else [1, 0]
    long, short = (high - low)[order]
    rise = size_m * math.sqrt(3) / 2
    across, up = math.ceil(long / size_m / 2) + 1, math.ceil(short / rise / 2)
    i, j = (grid.ravel() for grid in np.meshgrid(np.arange(-across, across + 1), np.arange(-up, up + 1)))
    return np.asarray((low + high) / 2 + np.column_stack([(i + j % 2 / 2) * size_m, j * rise])[:, order])


def _clear(xy: Floats, whole: Polygon, fixed: Sequence[shapely.Geometry], clearance_m: float) -> Floats:
    xy = xy[shapely.contains_xy(whole, *xy.T)]
    crowded, _ = shapely.STRtree(fixed).query(shapely.points(xy), predicate="dwithin", distance=clearance_m)
    return np.asarray(np.delete(xy, crowded, axis=0))


def _conforming(nodes: Floats, segments: Ints) -> tuple[Floats, Ints]:
    """Delaunay triangles, halving each segment that is not yet an edge."""
    # Far corners keep straight runs of nodes off the convex hull, where they would give flat triangles.
    low, high = nodes.min(axis=0) - 10, nodes.max(axis=0) + 10
    nodes = np.vstack([nodes, [low, high, (low[0], high[1]), (high[0], low[1])]])
    for round_ in range(MOST_ROUNDS + 1):
        triangles = Delaunay(nodes).simplices.astype(np.intp)
        key = np.array([len(nodes), 1])
        missing = ~np.isin(np.sort(segments, axis=1) @ key, edges_of(triangles) @ key)
        if not missing.any() or round_ == MOST_ROUNDS:
            break
        lost = segments[missing]
        middles = len(nodes) + np.arange(len(lost))
        nodes = np.vstack([nodes, nodes[lost].mean(axis=1)])
        halves = [np.column_stack([lost[:, side], middles]) for side in (0, 1)]
        segments = np.vstack([segments[~missing], *halves])
    return nodes, triangles
