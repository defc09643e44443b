"""The nodes where bearing walls meet."""

import math
from collections.abc import Sequence
from typing import Literal

from fiada.core.model.geometry import Point
from fiada.core.model.plan import Junction, Wall
from fiada.core.plan.healing import ON_AXIS_M, share_a_node
from fiada.core.shapes import crossing, left_of, neighbours, sine

RIGHT_ANGLE = math.cos(math.radians(0.5))
IN_LINE = math.sin(math.radians(0.5))


def find_junctions(walls: Sequence[Wall]) -> tuple[Junction, ...]:
    """Of one storey's walls; partitions are passed over."""
    bearing = [wall for wall in walls if wall.role == "bearing"]
    nodes: list[tuple[Point, set[int]]] = []
    for index, near in enumerate(neighbours([wall.axis for wall in bearing], ON_AXIS_M)):
        for other in near:
            if other > index and share_a_node(bearing[index], bearing[other]):
                at = _node(bearing[index], bearing[other])
                same = next((members for point, members in nodes if math.dist(point, at) < 2 * ON_AXIS_M), None)
                if same is None:
                    nodes.append((at, {index, other}))
                else:
                    same |= {index, other}
    junctions = []
    for at, members in sorted(nodes, key=lambda node: node[0]):
        meeting = sorted((bearing[index] for index in sorted(members)), key=lambda wall: _ends_at(wall, at))
        junctions.append(Junction(at=at, kind=_kind(meeting, at), walls=tuple(wall.id for wall in meeting)))
    return tuple(junctions)


def _node(a: Wall, b: Wall) -> Point:
    for wall, other in ((a, b), (b, a)):
        for end in (wall.start, wall.end):
            on = -ON_AXIS_M < other.offset_of(end) < other.length_m + ON_AXIS_M
            if on and abs(left_of(other, end)) < ON_AXIS_M:
                return end
    return crossing(a, b)


def _ends_at(wall: Wall, at: Point) -> bool:
    return min(math.dist(wall.start, at), math.dist(wall.end, at)) < 2 * ON_AXIS_M


def _kind(walls: Sequence[Wall], at: Point) -> Literal["L", "T", "X", "I", "skew"]:
    through = sum(not _ends_at(wall, at) for wall in walls)
    if len(walls) == 2 and sine(*walls) > RIGHT_ANGLE:
        return "X" if through == 2 else "T" if through else "L"
    return "I" if len(walls) == 2 and not through and sine(*walls) < IN_LINE else "skew"
