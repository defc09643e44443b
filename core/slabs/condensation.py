"""Condenses a plate onto the freedoms of its supports.

A part's stiffness is in proportion to its rigidity, so each is condensed onto its own rim once, and trying another
thickness repeats only the joins between parts. Matrices are in Fortran's order, and only their upper triangles count.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from fiada.core.model.geometry import Floats, Ints
from fiada.core.slabs.dissection import Dissection, Patch

CELLS_A_SLICE = 1500  # adding one slice takes as long as indexing this many cells


class _Step(NamedTuple):
    """With the inner stiffness U'U, `coupling` is the stiffness between inner and outer freedoms, over U'."""

    patch: Patch
    factor: Floats
    coupling: Floats


class Parts:
    """Each part at unit rigidity. Raises LinAlgError if one can move with its rim held."""

    def __init__(self, dissection: Dissection, blocks: Floats) -> None:
        """`blocks` is each element's stiffness."""
        self.dissection = dissection
        self.steps: list[_Step] = []
        self.rims: dict[int, Floats] = {}  # by the index of the part's last patch
        patches, loose = dissection.patches, list[Floats]()
        for index, patch in enumerate(patches):
            if patch.part is not None:
                whole = _joined(patch, loose) if patch.elements is None else _leaf(patch, blocks[patch.elements])
                loose.append(_eliminated(patch, whole, self.steps))
                if index + 1 == len(patches) or patches[index + 1].part != patch.part:
                    self.rims[index] = loose.pop()


class Condensed:
    """Raises LinAlgError if the plate can move with its kept freedoms held."""

    def __init__(self, parts: Parts, rigidity: Floats) -> None:
        """`rigidity` is by part."""
        self._dissection, self._rigidity = parts.dissection, rigidity
        self._steps, loose = list(parts.steps), list[Floats]()
        for index, patch in enumerate(self._dissection.patches):
            if patch.part is None:
                loose.append(_eliminated(patch, _joined(patch, loose), self._steps))
            elif index in parts.rims:
                loose.append(parts.rims[index] * rigidity[patch.part])
        (self.stiffness,) = loose
        self.places = self._dissection.places_of_kept  # in `stiffness`, and among the loads that reach it

    def gathered(self, loads: Floats) -> tuple[Floats, Floats]:
        """Loads passed outwards, patch by patch: what `displacements` needs, and what reaches the kept freedoms."""
        passed = loads[self._dissection.order]
        for patch, factor, coupling in self._steps:
            inner = blas.dtrsm(1.0, factor, passed[patch.inner].T, side=1).T
            passed[patch.outer] -= coupling.T @ inner
            passed[patch.inner] = inner if patch.part is None else inner / self._rigidity[patch.part]
        return passed, passed[-len(self.places) :]

    def displacements(self, passed: Floats, at_kept: Floats) -> Floats:
        moved = passed.copy()
        moved[-len(self.places) :] = at_kept
        for patch, factor, coupling in reversed(self._steps):
            right = moved[patch.inner] - coupling @ moved.take(patch.outer, 0)
            moved[patch.inner] = blas.dtrsm(1.0, factor, right.T, side=1, trans_a=1, overwrite_b=1).T
        return np.asarray(moved[self._dissection.rank])


def _size(patch: Patch) -> int:
    return int(patch.inner.stop - patch.inner.start) + len(patch.outer)


def _leaf(patch: Patch, blocks: Floats) -> Floats:
    (places,), size = patch.places, _size(patch)
    cells = places[:, :, None] * size + places[:, None, :]
    return np.asarray(np.bincount(cells.ravel(), blocks.ravel(), size * size), dtype=float).reshape(size, size).T


def _joined(patch: Patch, loose: list[Floats]) -> Floats:
    whole = np.zeros((_size(patch), _size(patch)), order="F")
    for places in reversed(patch.places):
        _add(whole, loose.pop(), places)
    return whole


def _add(whole: Floats, half: Floats, places: Ints) -> None:
    """The places ascend, so one upper triangle lands in the other."""
    breaks = np.flatnonzero(places[1:] - places[:-1] > 1) + 1
    if CELLS_A_SLICE * (len(breaks) + 1) ** 2 > 2 * half.size:
        np.add.at(whole.T.reshape(-1), (places[:, None] * len(whole) + places).ravel(), half.T.ravel())
        return
    edges = [0, *breaks.tolist(), len(places)]
    runs = [(slice(a, b), slice(int(places[a]), int(places[a]) + b - a)) for a, b in pairwise(edges)]
    for index, (columns, to_columns) in enumerate(runs):
        for rows, to_rows in runs[: index + 1]:
            block = whole[to_rows, to_columns]
            block += half[rows, columns]


def _eliminated(patch: Patch, whole: Floats, steps: list[_Step]) -> Floats:
    """The stiffness left on the outer freedoms. The step is added to `steps`."""
    count = len(whole) - len(patch.outer)
    if not count:
        return whole
    factor = cholesky(whole[:count, :count])
    if not len(patch.outer):
        raise np.linalg.LinAlgError("nothing holds this patch")
    coupling = blas.dtrsm(1.0, factor, whole[:count, count:], trans_a=1)
    steps.append(_Step(patch, factor, coupling))
    return np.asarray(blas.dsyrk(-1.0, coupling, beta=1.0, c=whole[count:, count:], trans=1))


def inverted(factor: Floats) -> Floats:
    return np.asarray(lapack.dpotri(factor)[0])


def cholesky(matrix: Floats) -> Floats:
    factor, failed = lapack.dpotrf(matrix)
    if failed:
        raise np.linalg.LinAlgError("the matrix is not positive definite")
    return np.asarray(factor)


def solved(factor: Floats, right: Floats) -> Floats:
    return np.asarray(lapack.dpotrs(factor, right)[0]) if right.size else right
