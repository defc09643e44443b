"""Piers: the solid stretches of wall that take load down. Each carries its load evenly."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fiada.core.loads.landing import masonry_between
from fiada.core.masonry.slenderness import Stiffener, effective_size_m, stiffeners
from fiada.core.model.plan import Storey, Wall
from fiada.core.model.walls import BaseLoad
from fiada.core.standards.edition import COLUMN_LENGTH_T, Edition

SHORTEST_SPREAD_M = 1.0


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
        piers += wall_piers(wall, edition, overlaps, crossing, grouped=grouped)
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
