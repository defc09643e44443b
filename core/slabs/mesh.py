"""A mesh of triangles, and finding things on it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse
from shapely import LineString

from fiada.core.model.geometry import Flags, Floats, Ints

SNAP_M = 0.015  # closer than this, two corners are one node: slivers give noisy moments
DUST_M = 1e-7  # a point on the mesh's edge is on the mesh, whichever way it was rounded


@dataclass(frozen=True, eq=False)
class Mesh:
    nodes: Floats  # (n, 2)
    triangles: Ints  # (m, 3), anticlockwise
    region: Ints  # the polygon that each triangle lies in

    @cached_property
    def areas(self) -> Floats:
        return signed_areas(self.nodes[self.triangles])

    @cached_property
    def edges(self) -> Ints:
        return edges_of(self.triangles)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.nodes[self.triangles]))

    @cached_property
    def _grid(self) -> "_Grid":
        return _Grid(self.nodes[self.triangles], math.sqrt(self.areas.mean()))

    def edges_on(self, line: LineString) -> Ints:
        reach, (low, high) = SNAP_M * 1.01, np.reshape(line.bounds, (2, 2))
        x, y = self.nodes.T
        near = (x >= low[0] - reach) & (x <= high[0] + reach) & (y >= low[1] - reach) & (y <= high[1] + reach)
        near[near] = shapely.dwithin(shapely.points(self.nodes[near]), line, reach)
        return np.asarray(self.edges[near[self.edges[:, 0]] & near[self.edges[:, 1]]])

    def nearest_triangles(self, xy: Floats) -> Ints:
        triangles = np.empty(len(xy), dtype=np.intp)
        found, triangles_found = self.holding_triangles(xy)
        triangles[found] = triangles_found
        if not found.all():
            triangles[~found] = self._tree.nearest(shapely.points(xy[~found]))
        return triangles

    def holding_triangles(self, xy: Floats) -> tuple[Flags, Ints]:
        """Which points lie on the mesh, and a triangle for each of those."""
        point, triangle = self._grid.candidates(xy)
        x, y = np.ascontiguousarray(xy.T)
        for corner in range(3):
            (x0, y0), (x1, y1) = (self.nodes[self.triangles[:, k]].T for k in (corner - 1, corner))
            left = (x1 - x0)[triangle] * (y[point] - y0[triangle]) - (y1 - y0)[triangle] * (x[point] - x0[triangle])
            within = np.flatnonzero(left > -DUST_M)
            point, triangle = point[within], triangle[within]
        first = np.diff(point, prepend=-1) > 0
        return np.bincount(point, minlength=len(xy)) > 0, triangle[first]

    def interpolation(self, xy: Floats, triangles: Ints) -> sparse.csr_array:
        """Takes nodal values to the points; its transpose takes point loads to the nodes."""
        corners = self.triangles[triangles]
        x, y = (self.nodes[:, axis][corners.T] - xy[:, axis] for axis in (0, 1))
        weights = np.maximum([x[k - 2] * y[k - 1] - y[k - 2] * x[k - 1] for k in range(3)], 0)
        weights /= weights.sum(axis=0)
        rows = 3 * np.arange(len(xy) + 1)
        return sparse.csr_array((weights.T.ravel(), corners.ravel(), rows), (len(xy), len(self.nodes)))


class _Grid:
    """Square cells, each listing the triangles whose boxes touch it."""

    def __init__(self, corners: Floats, cell_m: float) -> None:
        low, high = corners.min(axis=1) - DUST_M, corners.max(axis=1) + DUST_M
        self._origin, self._cell_m = low.min(axis=0), cell_m
        first, last = self._cells(low), self._cells(high)
        self._last, sizes = last.max(axis=0), last - first + 1
        triangle, step = _repeated(sizes.prod(axis=1))
        cells = self._numbers(first[triangle] + np.column_stack(np.divmod(step, sizes[triangle, 1])))
        order = np.argsort(cells, kind="stable")
        self._triangles, self._counts = triangle[order], np.bincount(cells, minlength=int((self._last + 1).prod()))
        self._starts = np.cumsum(self._counts) - self._counts

    def _cells(self, xy: Floats) -> Ints:
        return np.asarray(np.floor((xy - self._origin) / self._cell_m), dtype=np.intp)

    def _numbers(self, cells: Ints) -> Ints:
        return np.asarray(cells[:, 0] * (self._last[1] + 1) + cells[:, 1])

    def candidates(self, xy: Floats) -> tuple[Ints, Ints]:
        """Pairs of a point and a triangle that may hold it, by point."""
        cells = self._numbers(self._cells(xy).clip(0, self._last))
        point, step = _repeated(self._counts[cells])
        return point, self._triangles[self._starts[cells][point] + step]


def _repeated(counts: Ints) -> tuple[Ints, Ints]:
    """Each index as many times as its count, and which time it is."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]


def signed_areas(corners: Floats) -> Floats:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2


def edges_of(triangles: Ints) -> Ints:
    pairs = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1).astype(np.int64)
    base = int(pairs.max()) + 1
    keys = np.sort(pairs[:, 0] * base + pairs[:, 1])
    return np.column_stack(np.divmod(keys[np.diff(keys, prepend=-1) > 0], base))
