"""How walls lie against each other in plan."""

import math

import shapely

from fiada.core.model.geometry import Segment
from fiada.core.model.plan import Wall
from fiada.core.modulation.measures import HALF_JOINT_MM, Span, mm

SQUARE_WITHIN = math.sin(math.radians(2))
IN_LINE_FROM = math.cos(math.radians(2))
GRAZE_MM = 2  # walls side by side may touch by this much
AT_END_MM = 30
TIGHTEST_PAD_MM = -3  # leaves 5 mm between the blocks


def cosine(a: Segment, b: Segment) -> float:
    return a.direction[0] * b.direction[0] + a.direction[1] * b.direction[1]


def turn_reach_mm(wall: Wall, other: Wall) -> int:
    """How far past their node a wall must go to reach the outer corner that it makes with another."""
    turn = math.acos(min(abs(cosine(wall, other)), 1.0))
    return mm(other.thickness_m / 2 * math.tan(turn / 2))


def top_level_m(wall: Wall) -> float:
    return wall.base_m + max((height for _, height in wall.top_profile), default=wall.height_m)


def footprint(wall: Wall, span: Span) -> shapely.Polygon:
    half_m = wall.thickness_m / 2 - GRAZE_MM / 2000
    low_m, high_m = (span[0] + GRAZE_MM) / 1000, (span[1] - GRAZE_MM) / 1000
    corners = ((low_m, -half_m), (high_m, -half_m), (high_m, half_m), (low_m, half_m))
    return shapely.Polygon([wall.point_at(*corner) for corner in corners])


def shadow(wall: Wall, other: Wall, shape: shapely.Geometry, *, bend: bool = False) -> Span:
    """The stretch of a wall that a piece of another takes, with half a joint round it.

    At a bend the joint is a wedge, so it is closed up on the inside to keep the outside narrow.
    """
    offsets = [mm(wall.offset_of((x, y))) for x, y in shapely.get_coordinates(shape).tolist()]
    # A footprint is a little long at its ends and a little thin at its sides.
    pad = GRAZE_MM if abs(cosine(wall, other)) > IN_LINE_FROM else HALF_JOINT_MM + GRAZE_MM // 2
    if bend:
        opens_mm = mm(wall.thickness_m / 2 * math.sqrt(max(1 - cosine(wall, other) ** 2, 0)))
        pad = max(pad - opens_mm, TIGHTEST_PAD_MM)
    return min(offsets) - pad, max(offsets) + pad
