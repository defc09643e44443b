"""Sorts the loads on one bearing wall between its lintels, its piers and the floor under its sills."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fiada.core.loads.landing import masonry_between
from fiada.core.loads.points import PointLoads
from fiada.core.masonry.lintels import SEAT_M, LintelSpan
from fiada.core.masonry.piers import Pier
from fiada.core.masonry.seats import Seat, heaviest_stretch
from fiada.core.model.design import BaseLoad
from fiada.core.model.plan import COURSE_M, JOINT_M, Opening, Storey, Wall


@dataclass(frozen=True)
class WallLoads:
    lintels: dict[str, LintelSpan]  # by opening
    on_piers: list[tuple[float, float]]  # permanent and live
    between_piers: list[BaseLoad]
    seats: list[Seat]


def sort_loads(
    storey: Storey, wall: Wall, piers: Sequence[Pier], upper: PointLoads, under_sills: PointLoads
) -> WallLoads:
    offsets, forces = upper.offsets_on(wall), np.column_stack([upper.g, upper.q])
    lintels = {}
    moved: list[tuple[float, np.ndarray]] = []
    stays = np.ones(len(offsets), dtype=bool)
    for opening in wall.openings:
        over = (offsets > opening.offset_m) & (offsets < opening.end_m)
        along = offsets[over] - opening.offset_m
        if wall.has_lintel(opening):
            lintels[opening.id] = _span(storey, wall, opening, along, forces[over].sum(axis=1))
        far = along / opening.width_m @ forces[over]
        moved += [(opening.offset_m, forces[over].sum(axis=0) - far), (opening.end_m, far)]
        stays &= ~over
    offsets = np.append(offsets[stays], [at for at, _ in moved])
    forces = np.vstack([forces[stays], *(force for _, force in moved)])

    on_piers = np.zeros((len(piers), 2))
    between = _under_sills(wall, under_sills)
    if piers:
        starts, ends = np.array([(pier.start_m, pier.end_m) for pier in piers]).T
        np.add.at(on_piers, np.maximum(starts - offsets[:, None], offsets[:, None] - ends).argmin(axis=1), forces)
    else:
        g, q = (forces.sum(axis=0) / wall.length_m).tolist()
        between.append(BaseLoad(start_m=0.0, end_m=wall.length_m, g_kn_m=g, q_kn_m=q))
    seats = [heaviest_stretch(pier, offsets, forces.sum(axis=1)) for pier in piers if not pier.stub]
    return WallLoads(lintels, [(g, q) for g, q in on_piers.tolist()], between, seats)


def _under_sills(wall: Wall, loads: PointLoads) -> list[BaseLoad]:
    offsets = loads.offsets_on(wall)
    weights = [(o, float(loads.g[(offsets > o.offset_m) & (offsets < o.end_m)].sum())) for o in wall.openings]
    return [
        BaseLoad(start_m=o.offset_m, end_m=o.end_m, g_kn_m=kn / o.width_m, q_kn_m=0.0) for o, kn in weights if kn > 0
    ]


def _span(storey: Storey, wall: Wall, opening: Opening, offsets: np.ndarray, loads: np.ndarray) -> LintelSpan:
    before, after = _past_nodes(storey, wall)
    gaps = [other for other in wall.openings if not wall.has_lintel(other) or _in_the_way(other, opening)]
    sides = []
    for jamb, hand, face in ((opening.offset_m, -1, -before), (opening.end_m, 1, wall.length_m + after)):
        pier, shared = _solid_beside(wall, wall.openings, jamb, hand, face)
        seat, _ = _solid_beside(wall, gaps, jamb, hand, face)
        sides.append((min(pier / 2 if shared else pier, SEAT_M), min(seat, SEAT_M)))
    headroom = wall.headroom_m(opening) + JOINT_M
    courses = max(math.floor(headroom / COURSE_M + 1e-4), 1)
    level_top = wall.top == "slab" and not wall.top_profile
    return LintelSpan(
        width_m=wall.thickness_m,
        clear_m=opening.width_m,
        most_courses=courses,
        make_up_m=max(headroom - courses * COURSE_M, 0.0) * level_top,
        bearings_m=(sides[0][0], sides[1][0]),
        seats_m=(sides[0][1], sides[1][1]),
        offsets=offsets,
        loads=loads,
    )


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
