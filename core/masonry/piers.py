"""Piers: the solid stretches of wall that take load down. Each carries its load evenly."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fiada.core.loads.landing import masonry_between
from fiada.core.masonry.slenderness import Stiffener, effective_size_m, stiffeners
from fiada.core.model.plan import JOINT_M, Junction, Opening, Storey, Wall
from fiada.core.model.walls import BaseLoad
from fiada.core.standards.edition import COLUMN_LENGTH_T, Edition

SHORTEST_SPREAD_M = 1.0
NARROWEST_PIER_M = 0.18  # between two openings: anything less than a half block is only a mullion


@dataclass(frozen=True, kw_only=True)
class Pier:
    wall: Wall
    start_m: float
    end_m: float
    area_m2: float  # less what a crossing wall counts
    stub: bool  # too short to stand as a wall
    effective_height_m: float
    effective_thickness_m: float

    @property
    def length_m(self) -> float:
        return self.end_m - self.start_m

    @property
    def slenderness(self) -> float:
        return self.effective_height_m / self.effective_thickness_m

    def holds(self, offset_m: float) -> bool:
        return self.start_m - 1e-3 <= offset_m <= self.end_m + 1e-3

    def base_load(self, g_kn: float, q_kn: float) -> BaseLoad:
        return BaseLoad(
            start_m=self.start_m, end_m=self.end_m, g_kn_m=g_kn / self.length_m, q_kn_m=q_kn / self.length_m
        )


def spanned(wall: Wall, junctions: Sequence[Junction] = ()) -> list[tuple[Opening, ...]]:
    """The openings that each lintel spans: one, or several of one height with only mullions between them."""
    props = [wall.offset_of(junction.at) for junction in junctions if wall.id in junction.walls]
    runs: list[tuple[Opening, ...]] = []
    for opening in wall.openings:
        last = runs[-1][-1] if runs else None
        if (
            last
            and opening.offset_m - last.end_m < NARROWEST_PIER_M
            and abs(opening.head_m - last.head_m) <= JOINT_M
            and wall.has_lintel(opening)
            and wall.has_lintel(last)
            and not any(last.end_m - 1e-3 <= at <= opening.offset_m + 1e-3 for at in (*props, *wall.control_joints_m))
        ):
            runs[-1] += (opening,)
        else:
            runs.append((opening,))
    return runs


def without_mullions(wall: Wall, junctions: Sequence[Junction] = ()) -> Wall:
    """The wall as it works. Openings under one lintel become one, with the id of the first."""
    runs = spanned(wall, junctions)
    if len(runs) == len(wall.openings):
        return wall
    return replace(wall, openings=tuple(replace(run[0], width_m=run[-1].end_m - run[0].offset_m) for run in runs))


def find_piers(storey: Storey, edition: Edition, *, grouped: bool = False) -> list[Pier]:
    """Of the bearing walls."""
    walls = {wall.id: wall for wall in storey.walls}
    piers: list[Pier] = []
    for wall in storey.bearing_walls:
        # The first wall of a T or an X counts the square that the two share. At an L, the two axes count it once.
        overlaps = [
            (wall.offset_of(junction.at), walls[junction.walls[0]].thickness_m / (2 if junction.kind == "T" else 1))
            for junction in storey.junctions
            if junction.kind in ("T", "X") and wall.id in junction.walls[1:]
        ]
        crossing = list(stiffeners(wall, walls, storey.junctions))
        piers += wall_piers(without_mullions(wall, storey.junctions), edition, overlaps, crossing, grouped=grouped)
    return piers


def wall_piers(
    wall: Wall,
    edition: Edition,
    overlaps: Sequence[tuple[float, float]] = (),
    crossing: Sequence[Stiffener] = (),
    *,
    grouped: bool = False,
) -> Iterator[Pier]:
    """Each overlap is an offset, and the length there that belongs to another wall."""
    # Load spreads at 45 degrees, so it evens out over the wall's height; in a group, over that to each side.
    spread_m = max(wall.height_m, SHORTEST_SPREAD_M) * (2 if grouped else 1)
    for start, end in masonry_between(wall, wall.openings):
        count = max(math.ceil((end - start) / spread_m - 1e-6), 1)
        for a, b in pairwise(np.linspace(start, end, count + 1).tolist()):
            length = b - a - sum(overlap for at, overlap in overlaps if a - 1e-3 <= at <= b + 1e-3)
            peaks = [offset for offset, _ in wall.top_profile if a <= offset <= b]
            height = max(wall.height_at(offset) for offset in (a, b, *peaks))
            he, te = effective_size_m(wall, edition, crossing, solid=(start, end), pier=(a, b), height_m=height)
            yield Pier(
                wall=wall,
                start_m=a,
                end_m=b,
                area_m2=max(length, 1e-3) * wall.thickness_m,
                stub=end - start <= COLUMN_LENGTH_T * wall.thickness_m,
                effective_height_m=he,
                effective_thickness_m=te,
            )
