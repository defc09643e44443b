"""Groups of piers that even out their loads, and the shear that this puts on the junctions between them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csgraph

from fiada.core.errors import InputError
from fiada.core.masonry.piers import Pier
from fiada.core.model.plan import Junction, Plan
from fiada.core.settings.masonry import Masonry


class PierLoad(NamedTuple):
    """What one pier receives, before it shares any."""

    g_kn: float  # at its foot
    q_kn: float
    top_kn: float = 0.0  # without its own weight
    eccentricity_m: float = 0.0  # of that, across the wall
    peak_kn: float = 0.0  # on its most loaded stretch
    peak_at_m: float = 0.0


class Link(NamedTuple):
    """A junction through which two piers, given by their indices, share load."""

    first: int
    second: int
    height_m: float  # that the two have in common
    width_m: float


@dataclass(frozen=True, kw_only=True)
class LoadedPier:
    pier: Pier
    own: PierLoad
    g_kn: float  # at its foot, after sharing
    q_kn: float
    group: int = 1
    column: bool = False  # a stub with no wall to share with
    transfers: tuple[tuple[Link, float], ...] = ()  # kN across each of its junctions


def check_sharing(plan: Plan, masonry: Masonry) -> None:
    pairs = {
        frozenset(pair)
        for storey in plan.storeys
        for junction in storey.junctions
        for pair in combinations(junction.walls, 2)
    }
    for entry in masonry.junctions:
        if len(entry.walls) != 2 or frozenset(entry.walls) not in pairs:
            raise InputError("no-such-junction", walls=entry.walls)


def find_links(piers: Sequence[Pier], junctions: Sequence[Junction], masonry: Masonry) -> Iterator[Link]:
    """Bonded piers share in groups; among isolated walls only a stub does. The project file has the last word."""
    said = {frozenset(entry.walls): entry.shares for entry in masonry.junctions}
    for junction in junctions:
        met = [i for i, p in enumerate(piers) if p.wall.id in junction.walls and p.holds(p.wall.offset_of(junction.at))]
        for i, j in combinations(met, 2):
            a, b = piers[i].wall, piers[j].wall
            pair = frozenset((a.id, b.id))
            usual = junction.bonded and (masonry.load_sharing == "groups" or piers[i].stub or piers[j].stub)
            if len(pair) == 2 and said.get(pair, usual):
                top = min(wall.base_m + wall.height_at(wall.offset_of(junction.at)) for wall in (a, b))
                if (height := top - max(a.base_m, b.base_m)) > 0:
                    yield Link(i, j, height, min(a.thickness_m, b.thickness_m))


def share_loads(
    piers: Sequence[Pier], links: Sequence[Link], loads: Sequence[PierLoad], *, junction_kpa: float
) -> list[LoadedPier]:
    """The piers of a group move towards one stress, as far as a characteristic shear of `junction_kpa` lets them."""
    if not piers:
        return []
    ends = np.array([link[:2] for link in links], dtype=np.intp).reshape(-1, 2)
    graph = coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(len(piers), len(piers)))
    _, group = csgraph.connected_components(graph.toarray(), directed=False)
    own, areas = np.array([load[:2] for load in loads], dtype=float), np.array([pier.area_m2 for pier in piers])
    share = areas / np.bincount(group, areas)[group]
    surplus = own - np.column_stack([np.bincount(group, part)[group] * share for part in own.T])
    has_wall = np.bincount(group, [not pier.stub for pier in piers])[group] > 0
    limits = np.array([junction_kpa * link.height_m * link.width_m for link in links])
    transfers: list[list[tuple[Link, float]]] = [[] for _ in piers]
    for number in np.unique(group[ends[:, 0]]):
        members, inside = np.flatnonzero(group == number), np.flatnonzero(group[ends[:, 0]] == number)
        incidence = (members[:, None] == ends[inside, 0]) * 1.0 - (members[:, None] == ends[inside, 1])
        # Statics fixes the flow along a chain of piers; round a ring, the least flow is taken.
        flows = np.abs(np.linalg.lstsq(incidence, surplus[members].sum(axis=1), rcond=None)[0])
        reached = 1 / max(float((flows / limits[inside]).max()), 1.0)
        own[members] -= reached * surplus[members]
        for index, flow in zip(inside.tolist(), (reached * flows).tolist(), strict=True):
            for pier in ends[index]:
                transfers[pier].append((links[index], flow))
    return [
        LoadedPier(
            pier=pier,
            own=loads[i],
            g_kn=float(own[i, 0]),
            q_kn=float(own[i, 1]),
            group=int(group[i]) + 1,
            column=not has_wall[i],
            transfers=tuple(transfers[i]),
        )
        for i, pier in enumerate(piers)
    ]
