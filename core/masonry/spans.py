"""The span of each lintel in a wall: what stands either side of it, and the load over it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fiada.core.loads.arching import arch_room_m, under_arch_m
from fiada.core.loads.landing import masonry_between
from fiada.core.loads.points import PointLoads, stations
from fiada.core.masonry.lintels import BEARING_M, LONG_SEAT_M, MOST_COURSES, SEAT_M, LintelSpan, SlabOver
from fiada.core.masonry.seats import Seat, grouted_under
from fiada.core.model.geometry import Floats
from fiada.core.model.masonry import LaidWall
from fiada.core.model.plan import COURSE_M, JOINT_M, Opening, Storey, Wall
from fiada.core.standards.nbr6120 import GROUT_KN_M3

STEEPEST_CONCRETE_M = 0.6  # of fall along a concrete lintel, which is poured to the top of the wall
CHANNEL_FILL = 0.55  # of a course of channels


@dataclass(frozen=True, kw_only=True)
class OverOpenings:
    loads: PointLoads  # on the wall, with its own weight
    face_kn_m2: float
    seats: Sequence[Seat]
    slab: SlabOver | None


def lintel_spans(
    storey: Storey, wall: Wall, laid: LaidWall, over: OverOpenings
) -> Iterator[tuple[Opening, LintelSpan]]:
    before, after = _past_nodes(storey, wall)
    for opening in wall.openings:
        if not wall.has_lintel(opening):
            continue
        gaps = [other for other in wall.openings if not wall.has_lintel(other) or _in_the_way(other, opening)]
        piers, bearings, seats, grouted = [], [], [], []
        for jamb, hand, face in ((opening.offset_m, -1, -before), (opening.end_m, 1, wall.length_m + after)):
            pier, shared = _solid_beside(wall, wall.openings, jamb, hand, face)
            piers.append(pier)
            bearings.append(min(pier / 2 if shared else pier, SEAT_M))
            seats.append(min(_solid_beside(wall, gaps, jamb, hand, face)[0], LONG_SEAT_M))
            start, end = sorted((jamb, jamb + hand * min(bearings[-1], BEARING_M)))
            grouted.append(grouted_under(laid.fills, start, end, opening.head_m))
        headroom = wall.headroom_m(opening) + JOINT_M
        courses = max(math.floor(headroom / COURSE_M + 1e-4), 1)
        level_top = wall.top == "slab" and not wall.top_profile
        offsets, loads = _loads(wall, opening, min(piers), over)
        span = LintelSpan(
            width_m=wall.thickness_m,
            clear_m=opening.width_m,
            most_courses=courses,
            make_up_m=max(headroom - courses * COURSE_M, 0.0) * level_top,
            slab=over.slab if _fall_m(wall, opening) <= STEEPEST_CONCRETE_M else None,
            sliding=laid.sliding_top,
            bearings_m=(bearings[0], bearings[1]),
            grouted=(grouted[0], grouted[1]),
            seats_m=(min(seats[0], SEAT_M), min(seats[1], SEAT_M)),
            room_m=(seats[0], seats[1]),
            offsets=offsets,
            loads=loads,
        )
        yield opening, span


def _fall_m(wall: Wall, opening: Opening) -> float:
    start, end = opening.offset_m - SEAT_M, opening.end_m + SEAT_M
    heights = [wall.height_at(at) for at in (start, end, *(at for at, _ in wall.top_profile if start < at < end))]
    return max(heights) - min(heights)


def _loads(wall: Wall, opening: Opening, pier_m: float, over: OverOpenings) -> tuple[Floats, Floats]:
    """All that is over the opening; or, where the wall itself has room to arch, the triangle and the lintel's grout."""
    offsets = over.loads.offsets_on(wall) - opening.offset_m
    span = opening.width_m
    inside = (offsets > 0) & (offsets < span)
    whole = offsets[inside], (over.loads.g + over.loads.q)[inside]
    abutment, rise = arch_room_m(span)
    disturbed = any(opening.offset_m - abutment < seat.offset_m < opening.end_m + abutment for seat in over.seats)
    if disturbed or pier_m < abutment or wall.headroom_m(opening) < rise + COURSE_M:
        return whole
    along = stations(0, span)
    deepest_m = min(MOST_COURSES * COURSE_M, wall.headroom_m(opening))
    lintel_kn_m = deepest_m * (CHANNEL_FILL * wall.thickness_m * GROUT_KN_M3 + over.face_kn_m2)
    above_m = np.maximum(under_arch_m(along, span) - deepest_m, 0)
    arched = (lintel_kn_m + over.face_kn_m2 * above_m) * span / len(along)
    return (along, arched) if arched.sum() < whole[1].sum() else whole


def _in_the_way(other: Opening, opening: Opening) -> bool:
    """A lintel may run on over a neighbour that is no taller."""
    return other.head_m > opening.head_m + JOINT_M


def _solid_beside(wall: Wall, gaps: Sequence[Opening], jamb: float, hand: int, face: float) -> tuple[float, bool]:
    """The length of wall from a jamb to the next gap or the wall's end face, and whether a gap ends it."""
    for start, end in masonry_between(wall, gaps):
        if start - 1e-6 <= jamb + hand * 1e-3 <= end + 1e-6:
            limit = end if hand > 0 else start
            at_end = limit in (0.0, wall.length_m)
            return abs((face if at_end else limit) - jamb), not at_end
    return 0.0, False


def _past_nodes(storey: Storey, wall: Wall) -> tuple[float, float]:
    """How far a wall's masonry runs past each end node, into the wall bonded there."""
    thickness = {other.id: other.thickness_m for other in storey.walls}
    before, after = (
        max(
            (
                thickness[other] / 2
                for junction in storey.junctions
                if junction.bonded and wall.id in junction.walls and math.dist(junction.at, node) < 1e-3
                for other in junction.walls
                if other != wall.id
            ),
            default=0.0,
        )
        for node in (wall.start, wall.end)
    )
    return before, after
