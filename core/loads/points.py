"""Loads of any shape, as clouds of small point loads, so that one routine hands them all down."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

import numpy as np
import shapely
from shapely import Polygon

from fiada.core.model.geometry import Flags, Floats, Ints, Segment
from fiada.core.shapes import GRID_M

LINE_STEP_M = 0.05
AREA_STEP_M = 0.20
MOST_CELLS_A_SIDE = 300


@dataclass(frozen=True, eq=False)
class PointLoads:
    xy: Floats  # (n, 2)
    g: Floats  # kN
    q: Floats
    masonry: Flags  # the weight of a wall, which cracks if what it stands on sags
    partition: Flags  # the weight of a drawn partition, which another layout may replace

    @classmethod
    def at(cls, xy: Floats, g: Floats, q: Floats, *, masonry: bool = False) -> "PointLoads":
        return cls(np.reshape(xy, (-1, 2)), g, q, np.full(len(g), masonry), np.zeros(len(g), dtype=bool))

    @classmethod
    def join(cls, clouds: Iterable["PointLoads"]) -> "PointLoads":
        parts = [cls.at(np.empty((0, 2)), np.empty(0), np.empty(0)), *clouds]
        return cls(*(np.concatenate([getattr(part, one.name) for part in parts]) for one in fields(cls)))

    @classmethod
    def along(cls, line: Segment, span: tuple[float, float], *, g_kn: float, q_kn: float = 0.0) -> "PointLoads":
        """Totals spread evenly between two offsets."""
        offsets = stations(*span)
        share = np.full(len(offsets), 1 / len(offsets))
        return cls.at(points_on(line, offsets), g_kn * share, q_kn * share)

    @classmethod
    def over(cls, outline: Polygon, *, g_kn: float, q_kn: float = 0.0) -> "PointLoads":
        """Totals spread evenly over an area."""
        x0, y0, x1, y1 = outline.bounds
        xs, ys = (
            np.linspace(low, high, min(math.ceil((high - low) / AREA_STEP_M - 1e-6), MOST_CELLS_A_SIDE) + 1)
            for low, high in ((x0, x1), (y0, y1))
        )
        cells = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
        shapely.prepare(outline)
        cut = ~shapely.covers(outline, cells)
        cells[cut] = shapely.intersection(cells[cut], outline, grid_size=GRID_M)
        cells = cells[shapely.area(cells) > 0]
        share = shapely.area(cells) / shapely.area(cells).sum()
        return cls.at(shapely.get_coordinates(shapely.centroid(cells)), g_kn * share, q_kn * share)

    def __len__(self) -> int:
        return len(self.g)

    def __getitem__(self, chosen: Flags | Ints) -> "PointLoads":
        return PointLoads(self.xy[chosen], self.g[chosen], self.q[chosen], self.masonry[chosen], self.partition[chosen])

    def scaled(self, factor: float | Floats) -> "PointLoads":
        return replace(self, g=self.g * factor, q=self.q * factor)

    def offsets_on(self, line: Segment) -> Floats:
        return np.asarray((self.xy - line.start) @ line.direction, dtype=float)

    @property
    def total_kn(self) -> float:
        return float(self.g.sum() + self.q.sum())

    @property
    def fingerprint(self) -> bytes:
        return bytes(np.column_stack([self.xy, self.g, self.q, self.masonry, self.partition]).round(7) + 0.0)


def stations(start_m: float, end_m: float) -> Floats:
    """The middles of equal short steps between two offsets."""
    count = max(math.ceil((end_m - start_m) / LINE_STEP_M - 1e-6), 1)
    return np.asarray(start_m + (np.arange(count) + 0.5) * (end_m - start_m) / count, dtype=float)


def points_on(line: Segment, offsets: Floats) -> Floats:
    return np.asarray(line.start + np.multiply.outer(offsets, line.direction), dtype=float)
