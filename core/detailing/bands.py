"""Cuts any outline into bands, each of which one row of parallel bars can cover."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import affinity

from fiada.core.model.geometry import Floats, Point3
from fiada.core.shapes import GRID_M

NARROWEST_M = 0.03

Shape = TypeVar("Shape", bound=shapely.Geometry)


@dataclass(frozen=True)
class Axes:
    """Coordinates in which the bars run along u, and are spaced along v."""

    angle_rad: float

    def shape(self, shape: Shape) -> Shape:
        turned: Shape = affinity.rotate(shape, -self.angle_rad, origin=(0, 0), use_radians=True)
        return turned

    def points(self, xy: Floats) -> Floats:
        cos, sin = math.cos(self.angle_rad), math.sin(self.angle_rad)
        return np.asarray(xy @ np.array([[cos, -sin], [sin, cos]]))

    def in_plan(self, u: float, v: float, z: float) -> Point3:
        cos, sin = math.cos(self.angle_rad), math.sin(self.angle_rad)
        return round(float(u * cos - v * sin), 6), round(float(u * sin + v * cos), 6), round(z, 6)


@dataclass(frozen=True)
class Band:
    """A trapezium. Each side is its u at the low v and at the high v."""

    low: float
    high: float
    left: tuple[float, float]
    right: tuple[float, float]

    def ends_at(self, v: Floats) -> tuple[Floats, Floats]:
        return np.interp(v, (self.low, self.high), self.left), np.interp(v, (self.low, self.high), self.right)

    def between(self, low: float, high: float) -> "Band":
        left, right = self.ends_at(np.array([low, high]))
        return Band(low, high, (left[0], left[1]), (right[0], right[1]))

    def stations(self, spacing_m: float) -> Floats:
        """Each bar in the middle of an equal strip, none wider than the spacing."""
        count = math.ceil((self.high - self.low) / spacing_m - 1e-6)
        return self.low + (np.arange(count) + 0.5) * (self.high - self.low) / count

    def parts_of(self, shapes: NDArray[np.object_]) -> NDArray[np.object_]:
        if self.left[0] == self.left[1] < self.right[0] == self.right[1]:
            return np.asarray(shapely.clip_by_rect(shapes, self.left[0], self.low, self.right[0], self.high))
        return np.asarray(shapely.intersection(shapes, self.outline, grid_size=GRID_M))

    @cached_property
    def outline(self) -> shapely.Geometry:
        """A hull, since rounding can make the sides cross where they meet in a point."""
        corners = [(u, v) for side in (self.left, self.right) for u, v in zip(side, (self.low, self.high), strict=True)]
        return shapely.convex_hull(shapely.linestrings(corners))


def bands(shape: shapely.Geometry) -> Iterator[Band]:
    for part in shapely.get_parts(shape):
        if isinstance(part, shapely.Polygon) and not part.is_empty:
            yield from (band for band in _bands(part.simplify(2e-3)) if band.high - band.low >= NARROWEST_M)


def _bands(polygon: shapely.Polygon) -> Iterator[Band]:
    rings = [np.round(ring.coords, 5) for ring in shapely.get_rings(polygon)]
    starts, ends = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])

    def u_at(edge: int, v: float) -> float:
        (u0, v0), (u1, v1) = starts[edge], ends[edge]
        return float(u0 + (u1 - u0) * (v - v0) / (v1 - v0))

    levels = np.unique(starts[:, 1]).tolist()
    opened: dict[tuple[int, int], float] = {}  # the edges either side of each unfinished band, and where it began
    for v, above in zip(levels, [*levels[1:], math.inf], strict=True):
        middle = (v + above) / 2
        crossed = np.flatnonzero((starts[:, 1] < middle) != (ends[:, 1] < middle)).tolist()
        order = [edge for _, edge in sorted((u_at(edge, middle), edge) for edge in crossed)]
        pairs = list(zip(order[::2], order[1::2], strict=True))
        for (left, right), low in opened.items():
            if (left, right) not in pairs:
                yield Band(low, v, (u_at(left, low), u_at(left, v)), (u_at(right, low), u_at(right, v)))
        opened = {pair: opened.get(pair, v) for pair in pairs}
