"""A straight piece of wall in metres, and how pieces in line become one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fiada.core.model.geometry import Floats, Point, Segment

THINNEST_M = 0.06
THICKEST_M = 0.65
SLACK_M = 0.02  # how far apart lines may be that were meant to meet
PARALLEL = math.sin(math.radians(3))
SLENDER = 1.3  # length over thickness, from which a piece shows which way its wall runs
# Old, thick walls taper: from this thickness on, pieces may differ by this share and still be one wall.
MASSIVE_M, TAPER = 0.35, 0.14


@dataclass(frozen=True, kw_only=True)
class Piece(Segment):
    thickness_m: float

    @cached_property
    def footprint(self) -> shapely.Polygon:
        return self.band(0, self.length_m, self.thickness_m / 2)

    @property
    def middle(self) -> Point:
        return self.point_at(self.length_m / 2)

    @property
    def slender(self) -> bool:
        return self.length_m >= SLENDER * self.thickness_m + SLACK_M

    def band(self, start_m: float, end_m: float, half_m: float) -> shapely.Polygon:
        corners = ((start_m, -half_m), (end_m, -half_m), (end_m, half_m), (start_m, half_m))
        return shapely.polygons([self.point_at(*corner) for corner in corners])

    def grown(self, by_m: float) -> shapely.Polygon:
        return self.band(-by_m, self.length_m + by_m, self.thickness_m / 2 + by_m)

    def stretch(self, start_m: float, end_m: float) -> Self:
        return replace(self, start=self.point_at(start_m), end=self.point_at(end_m))

    def local(self, points: Floats | Sequence[Point] | Point) -> Floats:
        """Points as (offset along, distance to the left)."""
        ux, uy = self.direction
        turned: Floats = (np.asarray(points) - self.start) @ np.array([[ux, -uy], [uy, ux]])
        return turned

    def span_of(self, other: Segment) -> tuple[float, float]:
        low, high = sorted((self.offset_of(other.start), self.offset_of(other.end)))
        return low, high

    def sine_to(self, other: Segment) -> float:
        (ux, uy), (vx, vy) = self.direction, other.direction
        return ux * vy - uy * vx

    def parallel_to(self, other: Segment) -> bool:
        return abs(self.sine_to(other)) < PARALLEL

    def aside(self, other: "Piece") -> float:
        """How far the shorter one's middle is from the longer one's axis."""
        long, short = (self, other) if self.length_m >= other.length_m else (other, self)
        (ux, uy), (x, y) = long.direction, short.middle
        return abs((y - long.start[1]) * ux - (x - long.start[0]) * uy)

    def in_line_with(self, other: "Piece") -> bool:
        """Parallel, with the axis of one inside the other."""
        return self.parallel_to(other) and self.aside(other) < max(self.thickness_m, other.thickness_m) / 2 - 0.005

    def same_wall_as(self, other: "Piece") -> bool:
        thinner = min(self.thickness_m, other.thickness_m)
        slack = TAPER * thinner if thinner > MASSIVE_M else 0.012
        alike = abs(self.thickness_m - other.thickness_m) <= slack
        return alike and self.parallel_to(other) and self.aside(other) <= slack


def neighbours(shapes: Sequence[shapely.Geometry], within_m: float) -> Iterator[tuple[int, int]]:
    """Pairs of shapes near each other, each pair once."""
    if shapes:
        for a, b in shapely.STRtree(shapes).query(shapes, "dwithin", within_m).T.tolist():
            if a < b:
                yield a, b


def groups(count: int, pairs: Sequence[tuple[int, int]]) -> list[list[int]]:
    """The sets of indices that the pairs link."""
    rows, columns = np.array(pairs, dtype=int).reshape(-1, 2).T
    graph = coo_array((np.ones(len(pairs)), (rows, columns)), shape=(count, count))
    found: dict[int, list[int]] = {}
    for index, label in enumerate(connected_components(graph, directed=False)[1]):
        found.setdefault(label, []).append(index)
    return list(found.values())


def merged(pieces: Sequence[Piece], gap_m: float = SLACK_M) -> list[Piece]:
    """Pieces of one wall that overlap or nearly touch, each set as one piece."""
    near = neighbours([piece.footprint for piece in pieces], gap_m)
    pairs = [(a, b) for a, b in near if pieces[a].same_wall_as(pieces[b])]
    return [_as_one([pieces[index] for index in group]) for group in groups(len(pieces), pairs)]


def _as_one(pieces: list[Piece]) -> Piece:
    longest = max(pieces, key=lambda piece: piece.length_m)
    if len(pieces) == 1:
        return longest
    ends = longest.local([end for piece in pieces for end in (piece.start, piece.end)])
    weights = [piece.length_m for piece in pieces]
    left = float(np.average(ends[:, 1], weights=np.repeat(weights, 2)))
    return Piece(
        start=longest.point_at(float(ends[:, 0].min()), left),
        end=longest.point_at(float(ends[:, 0].max()), left),
        thickness_m=float(np.average([piece.thickness_m for piece in pieces], weights=weights)),
    )


def united(spans: Floats, gap_m: float = SLACK_M) -> list[tuple[float, float]]:
    """Intervals, given as rows of two ends, with those that overlap or nearly touch made one."""
    runs: list[tuple[float, float]] = []
    for low, high in sorted(np.sort(spans, axis=1).tolist()):
        if runs and low <= runs[-1][1] + gap_m:
            runs[-1] = runs[-1][0], max(runs[-1][1], high)
        else:
            runs.append((low, high))
    return runs
