"""The order in which a plate's freedoms are eliminated, by nested dissection.

The plate is halved again and again: between its parts first, and then within each. A part is a bay or a beam. Each
patch eliminates the freedoms that only its own elements touch, and hands the rest to the patch that holds it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fiada.core.model.geometry import Floats, Ints

LEAF_ELEMENTS = 128


@dataclass(frozen=True, eq=False)
class Patch:
    """Freedoms go by their rank in the order of elimination."""

    inner: slice  # those that it eliminates
    outer: Ints  # and those that it hands on, ascending
    part: int | None  # None if it joins several
    elements: Ints | None  # of a leaf; any other patch is made of the two before it that are still loose
    places: tuple[Ints, ...]  # where the freedoms of its elements, or of each half, lie among its own


class _Cut(NamedTuple):
    """A run of the elements, once they are in the order of the leaves."""

    start: int
    end: int
    part: int | None
    halves: tuple["_Cut", ...]


class Dissection:
    """It depends on the mesh and the supports alone."""

    def __init__(self, freedoms: Ints, centres: Floats, parts: Ints, kept: Ints) -> None:
        """The first three are by element."""
        self._centres, self._parts, self.kept = centres, parts, kept
        self._elements = np.arange(len(freedoms))
        root = self._divided(0, len(freedoms))

        # Ranked as the leaves first meet them, a half's freedoms lie in a few long runs among its holder's.
        met, size = freedoms[self._elements].ravel(), int(freedoms.max()) + 1
        first, last = np.empty((2, size), dtype=np.intp)
        first[met[::-1]], last[met] = np.arange(len(met))[::-1], np.arange(len(met))
        in_turn = np.argsort(first)
        self._first, self._last = first // freedoms.shape[1], last // freedoms.shape[1]
        is_kept = np.isin(in_turn, kept)
        owned = list(self._owned(root, in_turn[~is_kept]))
        self.order = np.concatenate([*(inner for _, inner in owned), in_turn[is_kept]])
        self.rank = np.argsort(self.order)
        self.patches = self._patches(owned, self.rank[freedoms])
        self.places_of_kept = self.rank[kept] - (size - len(kept))

    def _divided(self, start: int, end: int) -> _Cut:
        """Sorts this run of the elements into two halves, and each half again."""
        elements = self._elements[start:end]
        parts, centres = self._parts[elements], self._centres[elements]
        part = int(parts[0]) if parts.min() == parts.max() else None
        if part is not None and len(elements) <= LEAF_ELEMENTS:
            return _Cut(start, end, part, ())
        if part is None:
            counts = np.bincount(parts)
            present = np.flatnonzero(counts)
            middles = np.column_stack([np.bincount(parts, along)[present] / counts[present] for along in centres.T])
            second = np.isin(parts, present[_along_longest(middles)[len(present) // 2 :]])
            order, middle = np.argsort(second, kind="stable"), end - int(second.sum())
        else:
            order, middle = _along_longest(centres), (start + end) // 2
        elements[:] = elements[order]
        return _Cut(start, end, part, (self._divided(start, middle), self._divided(middle, end)))

    def _owned(self, cut: _Cut, freedoms: Ints) -> Iterator[tuple[_Cut, Ints]]:
        """Halves first, each cut with the freedoms that it holds and neither of its halves does."""
        if cut.halves:
            before, after = self._last[freedoms] < cut.halves[0].end, self._first[freedoms] >= cut.halves[0].end
            yield from self._owned(cut.halves[0], freedoms[before])
            yield from self._owned(cut.halves[1], freedoms[after])
            freedoms = freedoms[~(before | after)]
        yield cut, freedoms

    def _patches(self, owned: list[tuple[_Cut, Ints]], ranks: Ints) -> list[Patch]:
        patches, loose, start = list[Patch](), list[Ints](), 0
        place = np.empty(len(self.rank), dtype=np.intp)
        for cut, inner in owned:
            elements = None if cut.halves else self._elements[cut.start : cut.end]
            pieces = [loose.pop(-2), loose.pop()] if elements is None else [ranks[elements]]
            own = np.sort(np.concatenate(pieces), axis=None)
            own = np.concatenate([own[:1], own[1:][own[1:] > own[:-1]]])
            place[own], end = np.arange(len(own)), start + len(inner)
            loose.append(own[len(inner) :])
            patches.append(Patch(slice(start, end), loose[-1], cut.part, elements, tuple(place[one] for one in pieces)))
            start = end
        return patches


def _along_longest(xy: Floats) -> Ints:
    x, y = xy.T
    return np.argsort(x if x.max() - x.min() >= y.max() - y.min() else y, kind="stable")
