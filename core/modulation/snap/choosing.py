"""The least movement along one axis, as a mixed-integer programme. All lengths are in mm.

Things that must close against each other lie on one grid. Once that grid's origin is fixed each has only a few places
to go, and the programme picks one of them. Origins are tried in the order of a lower bound on their cost.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

NEVER = math.inf
# Bounds on the work, not on the time, so that every machine gives the same answer.
MOST_NODES = 2000
FEWEST_ORIGINS = 8
MOVERS_TRIED = 2000  # summed over the origins of one grid


class Mover(NamedTuple):
    """A line of walls, a wall's end, a jamb or a control joint."""

    datum: int  # the coordinate of a joint that it fixes
    limit: int
    weight: int  # the cost of each mm
    astray: int = 0  # how far it may lie to either side of the grid, to make room for a control joint


class Link(NamedTuple):
    """A condition on how much further `high` moves than `low`. One that may never break holds if neither moves."""

    low: int
    high: int
    holds: Callable[[int], bool]
    penalty: float = NEVER
    grid: int = 0  # if not 0, both lie on one grid of this pitch or finer
    pairs: bool = False  # the two jambs of an opening


class Ban(NamedTuple):
    """Shifts, by mover, that came out badly; so would they if all went further by the same amount."""

    shifts: tuple[tuple[int, int], ...]
    penalty: float


Places = dict[int, list[int]]  # the shifts open to each mover


class _Programme:
    def __init__(self, movers: Sequence[Mover], places: Places) -> None:
        self.places = places
        self.columns = {key: n for n, key in enumerate((m, shift) for m in places for shift in places[m])}
        self.costs = [float(movers[mover].weight * abs(shift)) for mover, shift in self.columns]
        self.rows: list[tuple[dict[int, int], float, float]] = [
            ({self.columns[mover, shift]: 1 for shift in shifts}, 1, 1) for mover, shifts in places.items()
        ]

    def _excuse(self, penalty: float) -> dict[int, int]:
        if penalty == NEVER:
            return {}
        self.costs.append(penalty)
        return {len(self.costs) - 1: -1}

    def link(self, link: Link) -> None:
        """A place of either mover can be taken only with a place of the other that suits it."""
        lows, highs = self.places[link.low], self.places[link.high]
        holds = np.array([[link.holds(high - low) for high in highs] for low in lows])
        if holds.all():
            return
        excuse = self._excuse(link.penalty)
        first, second = ([self.columns[m, shift] for shift in self.places[m]] for m in (link.low, link.high))
        for own, others, table in ((first, second, holds), (second, first, holds.T)):
            for suits in dict.fromkeys(map(tuple, table.tolist())):
                if not all(suits):
                    # Places that need no more than this one share its row, which tightens the relaxation.
                    row = {own[n]: 1 for n in np.flatnonzero((table <= suits).all(axis=1))}
                    self.rows.append((row | {others[n]: -1 for n in np.flatnonzero(suits)} | excuse, -np.inf, 0))

    def ban(self, ban: Ban) -> None:
        excuse, (first, origin) = self._excuse(ban.penalty), ban.shifts[0]
        for place in self.places[first]:
            keys = [(mover, shift + place - origin) for mover, shift in ban.shifts]
            if all(key in self.columns for key in keys):
                self.rows.append(({self.columns[key]: 1 for key in keys} | excuse, -np.inf, len(keys) - 1))

    def solve(self) -> tuple[float, dict[int, int]]:
        terms, lows, highs = zip(*self.rows, strict=True)
        rows, columns, values = zip(*((n, *term) for n, row in enumerate(terms) for term in row.items()), strict=True)
        indices = np.array(rows, dtype=np.int32), np.array(columns, dtype=np.int32)
        matrix = coo_matrix((np.array(values, dtype=float), indices), shape=(len(terms), len(self.costs)))
        result = milp(
            self.costs,
            integrality=np.ones(len(self.costs)),
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(matrix.tocsc(), lows, highs),
            options={"mip_rel_gap": 0.0, "node_limit": MOST_NODES},
        )
        if result.x is None:  # out of nodes; to stay put breaks nothing that may never break
            return math.inf, dict.fromkeys(self.places, 0)
        taken = result.x.round()
        return float(taken @ self.costs), {mover: shift for (mover, shift), n in self.columns.items() if taken[n]}


def least_shifts(
    movers: Sequence[Mover], places: Places, links: Iterable[Link], bans: Iterable[Ban] = ()
) -> tuple[float, dict[int, int]]:
    """The cost, and the shift of each mover in `places`."""
    if not places:
        return 0.0, {}
    programme = _Programme(movers, places)
    for link in links:
        programme.link(link)
    for ban in bans:
        programme.ban(ban)
    return programme.solve()


def _on_grid(mover: Mover, origin: int, pitch: int) -> list[int]:
    firsts = {
        (origin - mover.datum - side + mover.limit) % pitch - mover.limit for side in (0, -mover.astray, mover.astray)
    }
    return sorted(shift for first in firsts for shift in range(first, mover.limit + 1, pitch))


def _bound(movers: Sequence[Mover], places: Places, links: Sequence[Link]) -> float:
    """Each mover takes its nearest place on the grid, and each opening its nearest pair of places."""
    costs = {m: {shift: movers[m].weight * abs(shift) for shift in shifts or [0]} for m, shifts in places.items()}
    total = 0.0
    for link in links:
        if link.pairs and link.low in costs and link.high in costs:
            lows, highs = costs.pop(link.low).items(), costs.pop(link.high).items()
            total += min((p + q for a, p in lows for b, q in highs if link.holds(b - a)), default=0)
    return total + sum(min(own.values()) for own in costs.values())


def _best_places(movers: Sequence[Mover], members: Sequence[int], links: Sequence[Link]) -> Places:
    pitch = math.gcd(*(link.grid for link in links))
    if not pitch:
        return {member: [0] for member in members}
    # At the best origin something stays put, or is at its limit.
    origins = sorted({(movers[m].datum + way * movers[m].limit) % pitch for m in members for way in (0, -1, 1)})
    grids = [{member: _on_grid(movers[member], origin, pitch) for member in members} for origin in origins]
    bounds = [_bound(movers, grid, links) for grid in grids]
    best: tuple[float, Places] = math.inf, {member: [0] for member in members}
    # Grids that more of the movers can reach come first.
    order = sorted(range(len(grids)), key=lambda n: (sum(not shifts for shifts in grids[n].values()), bounds[n]))
    for n in order[: max(FEWEST_ORIGINS, MOVERS_TRIED // len(members))]:
        if bounds[n] < best[0]:
            places = {member: sorted({0, *shifts}, key=abs) for member, shifts in grids[n].items()}
            cost, _ = least_shifts(movers, places, links)
            best = (cost, places) if cost < best[0] else best
    return best[1]


def find_places(movers: Sequence[Mover], links: Sequence[Link]) -> Places:
    """Where each mover may go: to a line of its grid, or nowhere."""
    ties = [link for link in links if link.grid]
    ends = [link.low for link in ties], [link.high for link in ties]
    _, groups = connected_components(coo_matrix((np.ones(len(ties)), ends), shape=(len(movers),) * 2), directed=False)
    members: Mapping[int, list[int]] = defaultdict(list)
    for mover, group in enumerate(groups.tolist()):
        members[group].append(mover)
    places: Places = {}
    for group, own in members.items():
        places |= _best_places(movers, own, [link for link in links if groups[link.low] == group == groups[link.high]])
    return places
