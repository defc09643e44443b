"""A wall seen from the side: a shape in (offset, level), and the profile of its top."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from fiada.core.model.geometry import Point
from fiada.core.shapes import DUST_M, Span, common, joined, less, polygons, union, without_slivers

Profile = tuple[Point, ...]

STEP_M = 1e-4  # a step in a profile is a ramp this long, so that offsets always increase
LEVEL_M = 0.005
LEAST_HOLE_M = 0.15


def face(profile: Sequence[Point], bottom_m: float) -> Geometry:
    """What lies under a profile and over a level."""
    floor = min(bottom_m, *(level for _, level in profile)) - 1
    whole = Polygon([(profile[0][0], floor), *profile, (profile[-1][0], floor)]).buffer(0)
    return common(whole, shapely.box(profile[0][0], bottom_m, profile[-1][0], whole.bounds[3] + 1))


def skyline(shape: Geometry) -> Profile:
    """The top of a shape from end to end; it runs straight across any gap."""
    rings = [shapely.get_coordinates(part.exterior) for part in polygons(shape)]
    a, b = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    low, high = np.minimum(a[:, 0], b[:, 0]), np.maximum(a[:, 0], b[:, 0])
    points = []
    for near, far in pairwise(np.unique(a[:, 0]).tolist()):
        over = (low <= near) & (high >= far)
        if far - near > 10 * STEP_M and over.any():
            slope = (b[over, 1] - a[over, 1]) / (b[over, 0] - a[over, 0])
            first, last = (float((a[over, 1] + slope * (at - a[over, 0])).max()) for at in (near, far))
            points += [(near + STEP_M, first), (far, last)]
    start, _, end, top = shape.bounds
    if not points:
        return (start, top), (end, top)
    points[0], points[-1] = (start, points[0][1]), (end, points[-1][1])
    return tuple(LineString(points).simplify(LEVEL_M / 5).coords)


def level_at(profile: Sequence[Point], offset_m: float) -> float:
    offsets, levels = zip(*profile, strict=True)
    return float(np.interp(offset_m, offsets, levels))


def is_level(profile: Sequence[Point]) -> bool:
    levels = [level for _, level in profile]
    return max(levels) - min(levels) < LEVEL_M


def stretch(profile: Sequence[Point], near_m: float, far_m: float) -> Profile:
    """The profile between two offsets, measured from the first. Past its ends it runs on level."""
    margin = 3 * STEP_M
    between = [(at - near_m, level) for at, level in profile if near_m + margin < at < far_m - margin]
    ends = level_at(profile, near_m + margin), level_at(profile, far_m - margin)
    return (0.0, ends[0]), *between, (far_m - near_m, ends[1])


def flipped(profile: Sequence[Point]) -> Profile:
    return tuple((profile[-1][0] - offset, level) for offset, level in reversed(profile))


def spans_above(profile: Sequence[Point], level_m: float) -> list[Span]:
    return joined((part.bounds[0], part.bounds[2]) for part in polygons(face(profile, level_m)))


def without_nicks(profile: Profile, width_m: float) -> Profile:
    """Less the narrow steps that joins with other walls and beams leave in a top."""
    sides = list(pairwise(profile))
    steps = [b[0] for a, b in sides if b[0] - a[0] < 0.01 and abs(b[1] - a[1]) > LEVEL_M]
    start, end = profile[0][0], profile[-1][0]
    wide = [(near, far) for near, far in pairwise([start, *steps, end]) if far - near > width_m]
    if not steps or not wide:
        return profile
    kept = [[(near + at, level) for at, level in stretch(profile, near, far - 2 * STEP_M)] for near, far in wide]
    points = [(start, kept[0][0][1])]
    for part in kept:
        points += [(part[0][0] - STEP_M, points[-1][1]), *part]
    points = [points[0], *(point for point in points[1:] if point[0] > start + DUST_M), (end, points[-1][1])]
    return tuple(LineString(points).simplify(LEVEL_M / 5).coords)


def holes(shape: Geometry) -> list[Polygon]:
    """What is missing between a shape's skyline and its lowest level: windows, doorways and steps in its foot."""
    missing = less(face(skyline(shape), shape.bounds[1]), union(polygons(shape)))
    return polygons(without_slivers(missing, LEAST_HOLE_M))
