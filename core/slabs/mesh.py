"""A mesh of triangles, and finding things on it."""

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
    def _boxes(self) -> shapely.STRtree:
        corners = self.nodes[self.triangles]
        return shapely.STRtree(shapely.box(*(corners.min(axis=1) - DUST_M).T, *(corners.max(axis=1) + DUST_M).T))

    def edges_on(self, line: LineString) -> Ints:
        near = shapely.dwithin(self._points, line, SNAP_M * 1.01)
        return np.asarray(self.edges[near[self.edges].all(axis=1)])

    @cached_property
    def _points(self) -> Floats:
        return np.asarray(shapely.points(self.nodes))

    def nearest_triangles(self, xy: Floats) -> Ints:
        return np.asarray(self._tree.nearest(shapely.points(xy)))

    def holding_triangles(self, xy: Floats) -> tuple[Flags, Ints]:
        """Which points lie on the mesh, and a triangle for each of those."""
        point, triangle = self._boxes.query(shapely.points(xy))
        corners = self.nodes[self.triangles[triangle]] - xy[point, None]
        ahead = np.roll(corners, -1, axis=1)
        inside = (corners[..., 0] * ahead[..., 1] - corners[..., 1] * ahead[..., 0] > -DUST_M).all(axis=1)
        found, first = np.unique(point[inside], return_index=True)
        return np.isin(np.arange(len(xy)), found), triangle[inside][first]

    def interpolation(self, xy: Floats, triangles: Ints) -> sparse.csr_array:
        """Takes nodal values to the points; its transpose takes point loads to the nodes."""
        corners = self.nodes[self.triangles[triangles]]
        weights = np.empty((len(xy), 3))
        for k in range(3):
            moved = corners.copy()
            moved[:, k] = xy
            weights[:, k] = np.maximum(signed_areas(moved), 0)
        weights /= weights.sum(axis=1, keepdims=True)
        rows = np.repeat(np.arange(len(xy)), 3)
        return sparse.csr_array(
            (weights.ravel(), (rows, self.triangles[triangles].ravel())), (len(xy), len(self.nodes))
        )


def signed_areas(corners: Floats) -> Floats:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2


def edges_of(triangles: Ints) -> Ints:
    pairs = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1).astype(np.int64)
    base = int(pairs.max()) + 1
    return np.column_stack(np.divmod(np.unique(pairs[:, 0] * base + pairs[:, 1]), base))
