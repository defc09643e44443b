"""Condenses a plate onto the freedoms of its supports, by nested dissection.

The mesh is halved again and again. Each patch eliminates the freedoms that only its own triangles touch, and hands a
dense matrix of the rest to the patch that holds it. A general sparse factorisation gives the same matrix several times
more slowly, because it cannot keep the supports for last without filling in.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from fiada.core.model.geometry import Floats, Ints

LEAF_TRIANGLES = 80


@dataclass(frozen=True, eq=False)
class _Patch:
    inner: Ints  # the freedoms that it eliminates
    outer: Ints  # and those that it hands on
    triangles: Ints | None  # of a leaf; any other patch is made of the two before it that are still loose
    places: tuple[Ints, ...]  # where the freedoms of its triangles, or of each half, lie among its own


class Dissection:
    """The order of elimination, which depends on the mesh and the supports alone."""

    def __init__(self, freedoms: Ints, centres: Floats, kept: Ints) -> None:
        """`freedoms` and `centres` are by triangle."""
        self._freedoms, self._centres, self.kept = freedoms, centres, kept
        self._touches = np.bincount(freedoms.ravel())
        self._touches[kept] += 1  # so that no patch has them all
        self.patches: list[_Patch] = []
        outer, _ = self._divide(np.arange(len(freedoms)))
        self.places_of_kept = np.searchsorted(outer, kept)

    def _divide(self, triangles: Ints) -> tuple[Ints, Floats]:
        """The patch's outer freedoms, and how many of its triangles touch each."""
        leaf = len(triangles) <= LEAF_TRIANGLES
        if leaf:
            parts = [(self._freedoms[triangles].ravel(), np.ones(self._freedoms[triangles].size))]
        else:
            centres = self._centres[triangles]
            order = np.argsort(centres[:, np.ptp(centres, axis=0).argmax()], kind="stable")
            parts = [self._divide(half) for half in np.array_split(triangles[order], 2)]
        freedoms, index = np.unique(np.concatenate([own for own, _ in parts]), return_inverse=True)
        touches = np.bincount(index, np.concatenate([counts for _, counts in parts]))
        outer = touches < self._touches[freedoms]
        places = np.argsort(np.argsort(outer, kind="stable"))[index]
        halves = (places.reshape(len(triangles), -1),) if leaf else tuple(np.split(places, [len(parts[0][0])]))
        self.patches.append(_Patch(freedoms[~outer], freedoms[outer], triangles if leaf else None, halves))
        return freedoms[outer], touches[outer]


class Condensed:
    """Raises LinAlgError if the plate can move with its kept freedoms held."""

    def __init__(self, dissection: Dissection, blocks: Floats) -> None:
        """`blocks` is each triangle's stiffness."""
        self._kept = dissection.kept
        # For each patch: the factor of its inner stiffness, and how its inner freedoms follow its outer ones.
        self._steps: list[tuple[_Patch, Floats, Floats]] = []
        loose: list[Floats] = []
        for patch in dissection.patches:
            whole, count = _assembled(patch, blocks, loose), len(patch.inner)
            rest = whole[count:, count:]
            if count:
                factor = cholesky(whole[:count, :count])
                follow = -solved(factor, whole[:count, count:])
                rest = rest + whole[count:, :count] @ follow
                self._steps.append((patch, factor, follow))
            loose.append(rest)
        self.stiffness: Floats = loose[0].take(dissection.places_of_kept, 0).take(dissection.places_of_kept, 1)

    def gathered(self, loads: Floats) -> Floats:
        """Loads passed outwards, patch by patch. Those on the kept freedoms then stand for all."""
        loads = loads.copy()
        for patch, _, follow in self._steps:
            loads[patch.outer] += follow.T @ loads[patch.inner]
        return loads

    def displacements(self, gathered: Floats, at_kept: Floats) -> Floats:
        moved = np.zeros_like(gathered)
        moved[self._kept] = at_kept
        for patch, factor, follow in reversed(self._steps):
            moved[patch.inner] = solved(factor, gathered[patch.inner]) + follow @ moved[patch.outer]
        return moved


def _assembled(patch: _Patch, blocks: Floats, loose: list[Floats]) -> Floats:
    size = len(patch.inner) + len(patch.outer)
    if patch.triangles is not None:
        (places,) = patch.places
        cells = places[:, :, None] * size + places[:, None, :]
        summed = np.bincount(cells.ravel(), blocks[patch.triangles].ravel(), size * size)
        return np.asarray(summed, dtype=float).reshape(size, size)
    whole = np.zeros(size * size)
    for places in reversed(patch.places):
        whole[(places[:, None] * size + places).ravel()] += loose.pop().ravel()
    return whole.reshape(size, size)


def cholesky(matrix: Floats) -> Floats:
    factor, failed = lapack.dpotrf(matrix)
    if failed:
        raise np.linalg.LinAlgError("the matrix is not positive definite")
    return np.asarray(factor)


def solved(factor: Floats, right: Floats) -> Floats:
    return np.asarray(lapack.dpotrs(factor, right)[0]) if right.size else right
