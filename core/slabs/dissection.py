"""The order in which a plate's freedoms are eliminated, by nested dissection.

The plate is halved again and again: between its parts first, and then within each. A part is a bay or a beam. Each
patch eliminates the freedoms that only its own elements touch, and hands the rest to the patch that holds it.
"""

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
    inner: Ints
    outer: Ints
    part: int | None
    elements: Ints | None


class Dissection:
    """It depends on the mesh and the supports alone."""

    def __init__(self, freedoms: Ints, centres: Floats, parts: Ints, kept: Ints) -> None:
        """The first three are by element."""
        self._freedoms, self._centres, self._parts, self.kept = freedoms, centres, parts, kept
        self._touches = np.bincount(freedoms.ravel())
        self._touches[kept] += 1  # so that no patch has them all
        self._cuts: list[_Cut] = []
        last, _ = self._divide(np.arange(len(freedoms)))

        # Ranked as the leaves first meet them, a half's freedoms lie in a few long runs among its holder's.
        met = np.concatenate([freedoms[cut.elements].ravel() for cut in self._cuts if cut.elements is not None])
        first_met = np.empty(len(self._touches), dtype=np.intp)
        first_met[met[::-1]] = np.arange(len(met))[::-1]
        groups = [*(cut.inner for cut in self._cuts), last]
        self.order = np.concatenate([group[np.argsort(first_met[group])] for group in groups])
        self.rank = np.argsort(self.order)
        self.patches = self._ranked()
        self.places_of_kept = self.rank[kept] - (len(self.rank) - len(kept))

    def _divide(self, elements: Ints) -> tuple[Ints, Floats]:
        """The patch's outer freedoms, and how many of its elements touch each."""
        parts = self._parts[elements]
        part = int(parts[0]) if parts.min() == parts.max() else None
        leaf = part is not None and len(elements) <= LEAF_ELEMENTS
        if leaf:
            freedoms, counts = np.unique(self._freedoms[elements], return_counts=True)
            touches = counts.astype(float)
        else:
            own, touched = zip(*map(self._divide, self._halves(elements, one_part=part is not None)), strict=True)
            freedoms, index = np.unique(np.concatenate(own), return_inverse=True)
            touches = np.asarray(np.bincount(index, np.concatenate(touched)), dtype=float)
        outer = touches < self._touches[freedoms]
        self._cuts.append(_Cut(freedoms[~outer], freedoms[outer], part, elements if leaf else None))
        return freedoms[outer], touches[outer]

    def _halves(self, elements: Ints, *, one_part: bool) -> tuple[Ints, Ints]:
        centres, index = self._centres[elements], np.arange(len(elements))
        if not one_part:
            _, index, counts = np.unique(self._parts[elements], return_inverse=True, return_counts=True)
            centres = np.column_stack([np.bincount(index, along) / counts for along in centres.T])
        first = np.zeros(len(centres), dtype=bool)
        first[np.argsort(centres[:, np.ptp(centres, axis=0).argmax()], kind="stable")[: len(centres) // 2]] = True
        return elements[first[index]], elements[~first[index]]

    def _ranked(self) -> list[Patch]:
        patches, loose, start = list[Patch](), list[Ints](), 0
        place = np.empty(len(self.rank), dtype=np.intp)
        for cut in self._cuts:
            count, outer = len(cut.inner), np.sort(self.rank[cut.outer])
            place[start : start + count], place[outer] = np.arange(count), count + np.arange(len(outer))
            pieces = [loose.pop(-2), loose.pop()] if cut.elements is None else [self.rank[self._freedoms[cut.elements]]]
            places = tuple(place[piece] for piece in pieces)
            patches.append(Patch(slice(start, start + count), outer, cut.part, cut.elements, places))
            loose.append(outer)
            start += count
        return patches
