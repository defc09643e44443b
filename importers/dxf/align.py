"""Finds the shift that stands one storey's plan on the one below."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate

from fiada.core.model.building import DrawnWall
from fiada.core.model.geometry import Floats, Point

GRID_M = 0.02
CANDIDATES = 24
NEAR_TIE = 0.98
LEAST_OVERLAP = 0.5


class Fit(NamedTuple):
    shift: Point
    overlap: float  # the share of the upper walls that stands on lower ones
    sure: bool


def overlap(upper: Sequence[DrawnWall], lower: Sequence[DrawnWall], shifts: Sequence[Point]) -> list[float]:
    above, below = _footprint(upper), _footprint(lower)
    return [translate(above, *shift).intersection(below).area / above.area for shift in shifts]


def best_fit(upper: Sequence[DrawnWall], lower: Sequence[DrawnWall]) -> Fit:
    """Each pair of an upper and a lower junction proposes a shift; the commonest are tried."""
    moves = (_junctions(lower)[:, None] - _junctions(upper)[None]).reshape(-1, 2)
    _, cell, votes = np.unique(np.round(moves / GRID_M), axis=0, return_inverse=True, return_counts=True)
    common = np.argsort(-votes, kind="stable")[:CANDIDATES]
    shifts: list[Point] = [(0.0, 0.0), *(tuple(np.median(moves[cell.ravel() == c], axis=0).tolist()) for c in common)]
    shares = overlap(upper, lower, shifts)
    best = 0 if shares[0] > NEAR_TIE * max(shares) else int(np.argmax(shares))
    rivals = [
        shift
        for shift, share in zip(shifts, shares, strict=True)
        if share > NEAR_TIE * shares[best] and np.hypot(*np.subtract(shift, shifts[best])) > 0.2
    ]
    return Fit(shifts[best], shares[best], shares[best] >= LEAST_OVERLAP and (best == 0 or not rivals))


def _footprint(walls: Sequence[DrawnWall]) -> shapely.Geometry:
    return shapely.union_all([wall.axis.buffer(wall.thickness_m / 2, cap_style="flat") for wall in walls])


def _junctions(walls: Sequence[DrawnWall]) -> Floats:
    axes = np.array([wall.axis for wall in walls])
    first, second = shapely.STRtree(axes).query(axes, "crosses")
    points: Floats = shapely.get_coordinates(shapely.intersection(axes[first], axes[second])[first < second])
    return points if len(points) else np.array([wall.start for wall in walls])
