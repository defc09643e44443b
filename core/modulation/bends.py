"""Faceted and curved walls: the joint at each shallow bend slides a little, so that the facets need no cut."""

import math
from collections.abc import Sequence

from fiada.core.model.plan import Storey, Wall
from fiada.core.modulation.footprints import AT_END_MM, cosine, footprint, shadow, turn_reach_mm
from fiada.core.modulation.measures import COURSE_MM, HALF_JOINT_MM, JOINT_PLAY_MM, STEP_MM, Span, mm, steps
from fiada.core.modulation.strips import Square

SHALLOW_FROM = math.cos(math.radians(45))
CLOSES_ALONE_MM = 3600  # a bay this long has joints enough to take up any slack
CLEAR_MM = 100  # a joint may slide this far, so it stays put with an opening any nearer
SAME_BASE_MM = 5
JOINT_EVERY_MM = 400  # at least
GIVES_MM = sorted(range(-JOINT_PLAY_MM, JOINT_PLAY_MM + 1), key=abs)  # each facet has a joint to take this up

End = tuple[int, int]  # a wall's place in the list, and its start (0) or end (1)


def _end_at(wall: Wall, offset_m: float) -> int | None:
    at, length = mm(offset_m), mm(wall.length_m)
    end = int(2 * at > length)
    clear = all(not mm(o.offset_m) - CLEAR_MM < at < mm(o.end_m) + CLEAR_MM for o in wall.openings)
    return end if abs(at - end * length) <= AT_END_MM and clear and length > CLEAR_MM else None


def find_bends(storey: Storey) -> dict[End, End]:
    """Each end where a wall goes on as another of like height, and that other wall's end."""
    walls = storey.bearing_walls
    bends: dict[End, End] = {}
    for junction in storey.junctions:
        pair = [index for index, wall in enumerate(walls) if wall.id in junction.walls]
        if len(pair) != 2:
            continue
        a, b = (walls[index] for index in pair)
        first, second = (_end_at(wall, wall.offset_of(junction.at)) for wall in (a, b))
        alike = abs(mm(a.base_m - b.base_m)) <= SAME_BASE_MM and abs(mm(a.height_m - b.height_m)) < 2 * COURSE_MM
        if first is not None and second is not None and alike:
            onward = cosine(a, b) * (1 if first != second else -1)
            if onward >= SHALLOW_FROM:
                bends |= {(pair[0], first): (pair[1], second), (pair[1], second): (pair[0], first)}
    return bends


def _moved(wall: Wall, span: Span, end: int, beyond_mm: int) -> Span:
    """The span with one end set `beyond_mm` past the wall's node."""
    reach = HALF_JOINT_MM + beyond_mm
    return (span[0], mm(wall.length_m) + reach) if end else (-reach, span[1])


def ease_bends(
    walls: Sequence[Wall], bends: dict[End, End], spans: list[Span], squares: Sequence[Sequence[Square]]
) -> set[tuple[int, int]]:
    """Walk each chain of facets, ending every one on the grid; `spans` is changed to suit.

    Returns the pairs (wall, next wall) in which the next butts against the first.
    """
    leads: set[tuple[int, int]] = set()
    # The last wall of a chain takes what is left over, so the walk starts from the shorter end.
    for first in sorted(bends, key=lambda at: ((at[0], 1 - at[1]) in bends, walls[at[0]].length_m, at)):
        chain, (index, end) = [], first
        while (index, end) in bends:
            after, near = bends[index, end]
            if {(index, after), (after, index)} & leads:
                break
            leads.add((index, after))
            chain.append(((index, end), (after, near)))
            index, end = after, 1 - near
        if chain:
            tries = (_walked(walls, chain, spans, squares, give_mm) for give_mm in GIVES_MM)
            closed = next((moved for moved, closes in tries if closes), None)
            spans[:] = closed or _walked(walls, chain, spans, squares, 0)[0]
    return leads


def _walked(
    walls: Sequence[Wall],
    chain: Sequence[tuple[End, End]],
    spans: Sequence[Span],
    squares: Sequence[Sequence[Square]],
    give_mm: int,
) -> tuple[list[Span], bool]:
    """The spans with each inner facet `give_mm` off the grid, and whether the last wall then needs no cut."""
    spans = list(spans)
    first, end = chain[0][0]
    fixed_mm = spans[first][1 - end]
    for (index, end), (after, near) in chain:
        wall, following = walls[index], walls[after]
        if squares[index]:
            fixed_mm = squares[index][-1].span[1] if end else squares[index][0].span[0]
        reach_mm = turn_reach_mm(wall, following)
        bay_mm = abs(_moved(wall, spans[index], end, reach_mm)[end] - fixed_mm)
        slide_mm = STEP_MM * steps(bay_mm) - bay_mm + give_mm * (index != first) if bay_mm < CLOSES_ALONE_MM else 0
        # A facet that stopped at or short of its node would leave the outside of the bend open.
        slide_mm += STEP_MM * (reach_mm > HALF_JOINT_MM and reach_mm + slide_mm < HALF_JOINT_MM)
        spans[index] = _moved(wall, spans[index], end, reach_mm + slide_mm)
        spans[after] = _moved(following, spans[after], near, max(-slide_mm, 0) + HALF_JOINT_MM)
        common = footprint(wall, spans[index]).intersection(footprint(following, spans[after]))
        fixed_mm = spans[after][near] if common.is_empty else shadow(following, wall, common, bend=True)[1 - near]
    if walls[after].openings:  # its jambs take what is left over
        return spans, True
    far_mm = squares[after][-near].span[near] if squares[after] else spans[after][1 - near]
    last_mm = abs(far_mm - fixed_mm)
    return spans, abs(last_mm - STEP_MM * steps(last_mm)) <= JOINT_PLAY_MM * math.ceil(last_mm / JOINT_EVERY_MM)
