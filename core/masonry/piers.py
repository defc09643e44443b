"""Piers: the solid stretches of wall that take load down, and how they share it.

Each pier carries its own load, evenly. Only a stub too short to stand as a wall shares with the wall bonded to it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np
from scipy.sparse import csgraph

from fiada.core.loads.landing import masonry_between
from fiada.core.model.design import BaseLoad, Strength
from fiada.core.model.evidence import Check
from fiada.core.model.masonry import Fill
from fiada.core.model.plan import COURSE_M, JOINT_M, Junction, Storey, Wall
from fiada.core.standards import nbr16868
from fiada.core.standards.nbr6120 import GAMMA_F

SHORTEST_SPREAD_M = 1.0
CELL_M = 0.14  # of wall that one grouted cell stands for, in the family with the smallest cells


@dataclass(frozen=True, kw_only=True)
class Pier:
    wall: Wall
    start_m: float
    end_m: float
    area_m2: float  # less what a crossing wall counts
    stub: bool
    grouted_share: float = 0.0

    def holds(self, offset_m: float) -> bool:
        return self.start_m - 1e-3 <= offset_m <= self.end_m + 1e-3

    def base_load(self, g_kn: float, q_kn: float) -> BaseLoad:
        length = self.end_m - self.start_m
        return BaseLoad(start_m=self.start_m, end_m=self.end_m, g_kn_m=g_kn / length, q_kn_m=q_kn / length)

    @property
    def height_m(self) -> float:
        peaks = [offset for offset, _ in self.wall.top_profile if self.holds(offset)]
        return max(self.wall.height_at(offset) for offset in (self.start_m, self.end_m, *peaks))

    @property
    def slenderness(self) -> float:
        return self.height_m * (2 if self.wall.top == "free" else 1) / self.wall.thickness_m


@dataclass(frozen=True, kw_only=True)
class LoadedPier:
    pier: Pier
    g_kn: float  # at its foot, after sharing
    q_kn: float
    shared_kn: float  # across its junction
    column: bool


def find_piers(storey: Storey) -> list[Pier]:
    thickness = {wall.id: wall.thickness_m for wall in storey.walls}
    piers: list[Pier] = []
    for wall in storey.bearing_walls:
        # The first wall of a T or an X counts the square that the two share. At an L, the two axes count it once.
        overlaps = [
            (wall.offset_of(junction.at), thickness[junction.walls[0]] / (2 if junction.kind == "T" else 1))
            for junction in storey.junctions
            if junction.kind in ("T", "X") and wall.id in junction.walls[1:]
        ]
        piers += wall_piers(wall, overlaps)
    return piers


def wall_piers(wall: Wall, overlaps: Sequence[tuple[float, float]] = ()) -> Iterator[Pier]:
    """Each overlap is an offset, and the length there that belongs to another wall."""
    for start, end in masonry_between(wall, wall.openings):
        # Load spreads at 45 degrees, so it evens out over no more than the wall's height.
        count = math.ceil((end - start) / max(wall.height_m, SHORTEST_SPREAD_M) - 1e-6)
        for a, b in pairwise(np.linspace(start, end, count + 1).tolist()):
            length = b - a - sum(overlap for at, overlap in overlaps if a - 1e-3 <= at <= b + 1e-3)
            stub = end - start <= nbr16868.COLUMN_LENGTH_T * wall.thickness_m
            yield Pier(wall=wall, start_m=a, end_m=b, area_m2=max(length, 1e-3) * wall.thickness_m, stub=stub)


def with_grout(pier: Pier, fills: Sequence[Fill]) -> Pier:
    """Only a stub counts its grouted cells: in a longer pier they are too far apart to share its load evenly."""
    if not pier.stub:
        return pier
    heads = [o.head_m for o in pier.wall.openings if pier.holds(o.offset_m) or pier.holds(o.end_m)]
    top = min(max(heads, default=pier.height_m), pier.height_m - COURSE_M) - 2 * JOINT_M
    cells = sum(
        fill.kind == "cell"
        and pier.holds(fill.offset_m + fill.length_m / 2)
        and fill.z_m <= 2 * JOINT_M
        and fill.z_m + fill.height_m >= top
        for fill in fills
    )
    return replace(pier, grouted_share=min(cells * CELL_M / (pier.end_m - pier.start_m), 1.0))


def share_loads(
    piers: Sequence[Pier], junctions: Sequence[Junction], loads: Sequence[tuple[float, float]]
) -> list[LoadedPier]:
    """`loads` are each pier's own permanent and live load."""
    if not piers:
        return []
    bonded = np.zeros((len(piers), len(piers)), dtype=bool)
    for junction in junctions:
        if junction.bonded:
            met = [
                i for i, p in enumerate(piers) if p.wall.id in junction.walls and p.holds(p.wall.offset_of(junction.at))
            ]
            for i, j in combinations(met, 2):
                bonded[i, j] = piers[i].wall is not piers[j].wall and (piers[i].stub or piers[j].stub)
    _, group = csgraph.connected_components(bonded, directed=False)
    own, areas = np.array(loads), np.array([pier.area_m2 for pier in piers])
    share = areas / np.bincount(group, areas)[group]
    g, q = (np.bincount(group, part)[group] * share for part in own.T)
    has_wall = np.bincount(group, [not pier.stub for pier in piers])[group] > 0
    return [
        LoadedPier(
            pier=pier,
            g_kn=float(g[i]),
            q_kn=float(q[i]),
            shared_kn=float(abs(g[i] + q[i] - own[i].sum())),
            column=not has_wall[i],
        )
        for i, pier in enumerate(piers)
    ]


def pier_checks(loaded: LoadedPier, strength: Strength, *, single_storey: bool) -> list[Check]:
    pier = loaded.pier
    slenderness = pier.slenderness
    limit = nbr16868.HOUSE_SLENDERNESS_LIMIT if single_storey else nbr16868.SLENDERNESS_LIMIT
    slender_house = single_storey and slenderness > nbr16868.SLENDERNESS_LIMIT
    prism = strength.prism_mpa + pier.grouted_share * (strength.grouted_prism_mpa - strength.prism_mpa)
    fd = nbr16868.fd_kpa(prism, nbr16868.HOUSE_GAMMA_M if slender_house else nbr16868.GAMMA_M)
    terms = {
        "from": pier.start_m,
        "to": pier.end_m,
        "A": pier.area_m2,
        "lambda": slenderness,
        "R": nbr16868.slenderness_factor(slenderness),
        "grouted": pier.grouted_share,
        "fd_MPa": fd / 1000,
    }
    capacity = nbr16868.axial_capacity_kn(fd=fd, area_m2=pier.area_m2, slenderness=slenderness, column=loaded.column)
    demand = GAMMA_F * (loaded.g_kn + loaded.q_kn)
    checks = [
        Check(name="compression", rule=nbr16868.COMPRESSION, demand=demand, capacity=capacity, unit="kN", terms=terms),
        Check(name="slenderness", rule=nbr16868.SLENDERNESS, demand=slenderness, capacity=limit, unit="", terms=terms),
    ]
    if loaded.shared_kn > 1e-6:
        capacity = nbr16868.JUNCTION_FVD_KPA * pier.wall.thickness_m * pier.wall.height_m
        demand = GAMMA_F * loaded.shared_kn
        checks.append(
            Check(
                name="junction-shear",
                rule=nbr16868.JUNCTION_SHEAR,
                demand=demand,
                capacity=capacity,
                unit="kN",
                terms=terms,
            )
        )
    return checks
