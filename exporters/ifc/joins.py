"""Where the bodies of walls stop, given axes that run from node to node."""

import math
from collections.abc import Sequence

import shapely

from fiada.core.model.geometry import Point, Segment

NODE_M = 0.005
SQUARE_WITHIN = math.sin(math.radians(10))


def end_faces(walls: Sequence[tuple[Segment, float]]) -> list[Point]:
    """The offsets of the two end faces of each (axis, thickness).

    A wall stops at the face of one that it meets squarely. At a corner the one listed first runs through.
    """
    tree = shapely.STRtree([axis.axis for axis, _ in walls])

    def overrun_m(number: int, node: Point) -> float:
        ux, uy = walls[number][0].direction
        near: list[int] = tree.query(shapely.Point(node), predicate="dwithin", distance=NODE_M).tolist()
        for index in sorted(near):
            other, thickness_m = walls[index]
            if abs(ux * other.direction[0] + uy * other.direction[1]) < SQUARE_WITHIN:
                corner = min(math.dist(node, other.start), math.dist(node, other.end)) <= NODE_M
                return thickness_m / 2 * (1 if corner and number < index else -1)
        return 0.0

    faces = []
    for number, (axis, _) in enumerate(walls):
        first, last = -overrun_m(number, axis.start), axis.length_m + overrun_m(number, axis.end)
        faces.append((first, last) if last - first > NODE_M else (0.0, axis.length_m))
    return faces
