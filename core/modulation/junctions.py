"""Which junctions can be interlocked, and which wall gives way at the others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import shapely

from fiada.core.model.geometry import Point
from fiada.core.model.plan import Junction, Storey, Wall
from fiada.core.modulation.bends import ease_bends, find_bends
from fiada.core.modulation.catalogue import family_for
from fiada.core.modulation.footprints import (
    AT_END_MM,
    GRAZE_MM,
    SQUARE_WITHIN,
    cosine,
    footprint,
    shadow,
    top_level_m,
    turn_reach_mm,
)
from fiada.core.modulation.measures import COURSE_MM, HALF_JOINT_MM, JOINT_MM, Span, merged, mm, overlap
from fiada.core.modulation.rules import Rules
from fiada.core.modulation.strips import Square, Strip

LEAST_STUB_MM = 40  # less wall than this beyond a junction is not built
LEAST_BAY_MM = 100  # between a square that a wall passes through and the next
COURSES_LINE_UP_MM = 5
STOREY_STEP_M = 0.5  # heights that differ by less are alike


class Node(NamedTuple):
    """A bonded junction of two walls, given by their places in the storey's list."""

    at: Point
    walls: tuple[int, int]


class Butt(NamedTuple):
    """A wall that stops against another, with the stretch of each that the meeting takes."""

    stops: int
    goes_on: int
    gap: Span
    face: Span


@dataclass(frozen=True)
class Meetings:
    walls: tuple[Wall, ...]
    lifts: tuple[int, ...]  # how many courses each wall's base is above the storey's
    nodes: tuple[Node, ...]
    butts: tuple[Butt, ...]
    strips: tuple[Strip, ...]

    def facing(self, square: Square) -> tuple[int, Square]:
        """The other wall at a square, and the square as that wall sees it."""
        other = self.nodes[square.node].walls[1 - square.side]
        return other, next(theirs for theirs in self.strips[other].squares if theirs.node == square.node)


def square_span(wall: Wall, other: Wall, at: Point) -> Span:
    low = mm(wall.offset_of(at) - other.thickness_m / 2) - HALF_JOINT_MM
    return low, low + mm(other.thickness_m) + JOINT_MM


def _passes(wall: Wall, span: Span) -> bool:
    return span[0] + HALF_JOINT_MM >= LEAST_STUB_MM and span[1] - HALF_JOINT_MM <= mm(wall.length_m) - LEAST_STUB_MM


def _voids(wall: Wall) -> list[Span]:
    return [(mm(o.offset_m) + HALF_JOINT_MM, mm(o.end_m) - HALF_JOINT_MM) for o in wall.openings]


def _is_open(wall: Wall, span: Span) -> bool:
    return any(overlap(void, span) > GRAZE_MM for void in _voids(wall))


def _lift(wall: Wall, storey: Storey) -> int:
    return round((wall.base_m - storey.base_m) * 1000 / COURSE_MM)


def _can_bond(a: Wall, b: Wall, at: Point, storey: Storey) -> bool:
    step_mm = mm(a.base_m - b.base_m) - COURSE_MM * (_lift(a, storey) - _lift(b, storey))
    shared_m = min(w.base_m + w.height_at(w.offset_of(at)) for w in (a, b)) - max(a.base_m, b.base_m)
    return (
        abs(cosine(a, b)) <= SQUARE_WITHIN
        and abs(step_mm) <= COURSES_LINE_UP_MM
        and mm(shared_m) >= 2 * COURSE_MM
        and not _is_open(a, square_span(a, b, at))
        and not _is_open(b, square_span(b, a, at))
    )


def _has_room(wall: Wall, span: Span, taken: Sequence[Span]) -> bool:
    for other in taken:
        least = LEAST_BAY_MM if _passes(wall, span) or _passes(wall, other) else 0
        if -overlap(span, other) < least:
            return False
    # The wall must be more than the square itself.
    return span[0] > 0 or span[1] < mm(wall.length_m)


def _rank(wall: Wall) -> tuple[int, float, int]:
    return round((wall.base_m + wall.height_m) / STOREY_STEP_M), wall.thickness_m, mm(wall.length_m)


def _members(junction: Junction, walls: Sequence[Wall]) -> list[int]:
    return [index for index, wall in enumerate(walls) if wall.id in junction.walls]


def _nodes(storey: Storey, walls: Sequence[Wall], barred: set[Node]) -> list[Node]:
    """At most one pair of walls bonds at a junction. Tall walls, then long ones, have the first claim to room."""
    candidates = [
        Node(junction.at, (a, b))
        for junction in storey.junctions
        for a, b in combinations(_members(junction, walls), 2)
        if junction.bonded or len(junction.walls) > 2
        if _can_bond(walls[a], walls[b], junction.at, storey)
    ]

    def claim(node: Node) -> tuple[int, int]:
        heights, _, lengths = zip(*(_rank(walls[index]) for index in node.walls), strict=True)
        return -min(heights), -min(lengths)

    candidates.sort(key=claim)
    nodes: list[Node] = []
    taken: list[list[Span]] = [[] for _ in walls]
    for node in candidates:
        a, b = node.walls
        spans = {a: square_span(walls[a], walls[b], node.at), b: square_span(walls[b], walls[a], node.at)}
        free = node not in barred and all(node.at != other.at for other in nodes)
        if free and all(_has_room(walls[index], span, taken[index]) for index, span in spans.items()):
            nodes.append(node)
            for index, span in spans.items():
                taken[index].append(span)
    return sorted(nodes, key=lambda node: node.walls)


def _squares(index: int, walls: Sequence[Wall], nodes: Sequence[Node]) -> tuple[Square, ...]:
    squares = []
    for number, node in enumerate(nodes):
        if index in node.walls:
            side = node.walls.index(index)
            span = square_span(walls[index], walls[node.walls[1 - side]], node.at)
            squares.append(Square(span, number, side, _passes(walls[index], span)))
    return tuple(sorted(squares))


def _own_span(wall: Wall, squares: Sequence[Square]) -> Span:
    low, high = -HALF_JOINT_MM, mm(wall.length_m) + HALF_JOINT_MM
    for square in squares:
        if not square.passes and square.span[0] + HALF_JOINT_MM < LEAST_STUB_MM:
            low = square.span[0]
        if not square.passes and square.span[1] - HALF_JOINT_MM > mm(wall.length_m) - LEAST_STUB_MM:
            high = square.span[1]
    return low, high


def _turn_corners(storey: Storey, walls: Sequence[Wall], nodes: Sequence[Node], spans: list[Span]) -> None:
    """At an unbonded corner, carry one wall on to the outer face of the other."""
    for junction in storey.junctions:
        places = {index: mm(walls[index].offset_of(junction.at)) for index in _members(junction, walls)}
        ending = all(min(at, mm(walls[index].length_m) - at) <= AT_END_MM for index, at in places.items())
        if len(places) < 2 or not ending or any(node.at == junction.at for node in nodes):
            continue
        near = {index: (at - AT_END_MM, at + AT_END_MM) for index, at in places.items()}
        first, second, *_ = sorted(places, key=lambda i: (_is_open(walls[i], near[i]), _rank(walls[i]), -i))[::-1]
        reach = turn_reach_mm(walls[first], walls[second])
        low, high = spans[first]
        spans[first] = (low - reach, high) if places[first] <= AT_END_MM else (low, high + reach)


def _butts(
    walls: Sequence[Wall],
    nodes: Sequence[Node],
    spans: Sequence[Span],
    squares: Sequence[Sequence[Square]],
    leads: set[tuple[int, int]],
) -> Iterator[Butt]:
    def claim(index: int, other: int, common: Span) -> tuple[object, ...]:
        bonded = any(overlap(square.span, common) > 2 * JOINT_MM for square in squares[index])
        inside = spans[index][0] + AT_END_MM < common[0] and common[1] < spans[index][1] - AT_END_MM
        return bonded, (index, other) in leads, _is_open(walls[index], common), inside, _rank(walls[index]), -index

    shapes = [footprint(wall, span) for wall, span in zip(walls, spans, strict=True)]
    bonded = {node.walls for node in nodes}
    for a, b in sorted(shapely.STRtree(shapes).query(shapes, predicate="intersects").T.tolist()):
        low_m = max(walls[a].base_m, walls[b].base_m)
        if a < b and (a, b) not in bonded and all(low_m < top_level_m(walls[index]) for index in (a, b)):
            common = shapes[a].intersection(shapes[b])
            shadows = {i: shadow(walls[i], walls[j], common, bend=(j, i) in leads) for i, j in ((a, b), (b, a))}
            stops, goes_on = sorted((a, b), key=lambda index: claim(index, a + b - index, shadows[index]))
            yield Butt(stops, goes_on, shadows[stops], shadows[goes_on])


def _strip(wall: Wall, span: Span, squares: tuple[Square, ...], gaps: list[Span], rules: Rules) -> Strip:
    # An opening that reaches the wall's end takes with it whatever lies beyond the node.
    voids = tuple(
        (span[0] if low <= JOINT_MM else low, span[1] if high >= mm(wall.length_m) - JOINT_MM else high)
        for low, high in _voids(wall)
    )
    places = map(mm, wall.control_joints_m)
    controls = tuple((at - HALF_JOINT_MM, at + HALF_JOINT_MM) for at in places)  # two joints wide in all
    family = family_for(wall, rules)
    return Strip(family, span, squares, tuple(merged([*gaps, *controls])), voids, controls)


def find_meetings(storey: Storey, rules: Rules) -> Meetings:
    walls = storey.bearing_walls
    barred: set[Node] = set()
    while True:
        nodes = _nodes(storey, walls, barred)
        squares = [_squares(index, walls, nodes) for index in range(len(walls))]
        spans = [_own_span(wall, own) for wall, own in zip(walls, squares, strict=True)]
        _turn_corners(storey, walls, nodes, spans)
        leads = ease_bends(walls, find_bends(storey), spans, squares)
        butts = tuple(_butts(walls, nodes, spans, squares, leads)) if walls else ()
        # A wall cannot bond where it has given way to a third, so such a node is dropped and all is tried again.
        spoilt = [s.node for butt in butts for s in squares[butt.stops] if overlap(s.span, butt.gap) >= 0]
        if not spoilt:
            break
        barred.add(nodes[spoilt[0]])
    strips = tuple(
        _strip(wall, spans[index], squares[index], [butt.gap for butt in butts if butt.stops == index], rules)
        for index, wall in enumerate(walls)
    )
    return Meetings(walls, tuple(_lift(wall, storey) for wall in walls), tuple(nodes), butts, strips)
