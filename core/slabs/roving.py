"""The places at which a floor is tried under the standard's point loads: a worker on a roof, or a wheel."""

from dataclasses import dataclass

import numpy as np

from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.core.slabs.floor import Bay
from fiada.core.slabs.supports import Span

# A point load P sags a bay by up to about 0.4 P, and an even load q by at least q l²/48.
OUTDONE_FROM = 20.0  # q l² / P
HEAVY_FROM_KN = 2.0  # a lighter load is tried only where it is furthest from the supports
CLOSEST_M = 0.3
SPAN_SHARE = 1 / 6  # of the span: no part of a bay is further than this from a wheel's place
MOST_PLACES = 40


@dataclass(frozen=True, eq=False)
class Roving:
    """One entry for each place. Bays that share no edge are loaded in the same case."""

    nodes: Ints
    bays: Ints
    cases: Ints
    kn: Floats

    @property
    def count(self) -> int:
        return int(self.cases.max(initial=-1)) + 1


def roving_loads(bays: tuple[Bay, ...], spans: list[Span], neighbours: Flags, xy: Floats) -> Roving:
    entries: list[tuple[int, int, int]] = []
    taken: dict[int, set[int]] = {}
    for index, (bay, span) in enumerate(zip(bays, spans, strict=True)):
        if bay.point_kn >= HEAVY_FROM_KN or bay.live_kn_m2 * span.length_m**2 < OUTDONE_FROM * bay.point_kn:
            places = _places(span, xy[span.nodes], everywhere=bay.point_kn >= HEAVY_FROM_KN)
            busy = {case for other, cases in taken.items() if neighbours[index, other] for case in cases}
            free = [case for case in range(len(busy) + len(places)) if case not in busy][: len(places)]
            taken[index] = set(free)
            entries += [(int(span.nodes[place]), index, case) for place, case in zip(places, free, strict=True)]
    nodes, owners, cases = np.array(entries, dtype=np.intp).reshape(-1, 3).T
    return Roving(nodes, owners, cases, np.array([bay.point_kn for bay in bays])[owners])


def _places(span: Span, xy: Floats, *, everywhere: bool) -> list[int]:
    """The furthest from a support; then, one by one, whichever is furthest from those already chosen."""
    clear = span.clearances.round(3)
    centred = np.linalg.norm(xy - xy.mean(axis=0), axis=1).round(3)
    chosen = [int(np.lexsort((centred, -clear))[0])]
    open_to = clear >= (min(CLOSEST_M, clear.max() / 2) if everywhere else 0.9 * clear.max())
    apart = np.where(open_to, np.inf, 0.0)
    while len(chosen) < (MOST_PLACES if everywhere else 3 if span.cantilever else 1):
        apart = np.minimum(apart, np.linalg.norm(xy - xy[chosen[-1]], axis=1).round(3))
        if apart.max() < max(SPAN_SHARE * span.length_m, CLOSEST_M):
            break
        chosen.append(int(apart.argmax()))
    return chosen
