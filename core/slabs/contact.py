"""Solves a plate on springs that may be made unable to pull."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import SuperLU, splu

from fiada.core.model.geometry import Flags, Floats, Ints

# A released spring keeps this share of its stiffness, so that a slab that tips over shows as a huge gap.
TRACE_STIFFNESS = 1e-8
TIPPING_GAP_M = 1.0
FORCE_DUST_KN = 1e-7


class TipsOverError(Exception):
    """The plate has no equilibrium unless its supports hold it down."""


@dataclass(frozen=True, eq=False)
class Response:
    held: Floats  # displacements if the springs can pull
    resting: Floats  # displacements if they cannot
    reactions: Floats  # (spring, case), resting; none is negative


class Solver:
    """One factorisation serves every load case and every state of contact."""

    def __init__(self, stiffness: sparse.csc_array, freedoms: Ints, springs: Floats) -> None:
        self._freedoms, self._springs = freedoms, springs
        supported = stiffness + sparse.csc_array((springs, (freedoms, freedoms)), stiffness.shape)
        # With the springs' freedoms last, the corner of the factors is the whole plate condensed onto them.
        order = _sparse_order(supported)
        self._order = np.concatenate([order[~np.isin(order, freedoms)], freedoms])
        self._factors = _factorised(supported[self._order][:, self._order], "NATURAL")

    def held(self, loads: Floats) -> Floats:
        displacements = np.empty_like(loads)
        displacements[self._order] = self._factors.solve(loads[self._order])
        return displacements

    @cached_property
    def _gap_forces(self) -> Floats:
        """The change of every spring force when each spring gets a unit gap."""
        count = len(self._springs)
        upper = self._factors.U[:, -count:][-count:].toarray()
        inverse, _ = linalg.lapack.dtrtri(upper)
        weighted = self._springs[:, None] * inverse
        return np.asarray(np.diag(self._springs * (1 + TRACE_STIFFNESS)) - (weighted * upper.diagonal()) @ weighted.T)

    def resting(self, loads: Floats) -> Response:
        """Opens a gap at each spring that would pull; a gap acts on the held plate as a pair of forces."""
        held = self.held(loads)
        forces = self._springs[:, None] * held[self._freedoms]
        gaps = np.zeros_like(forces)
        lifted = forces[:, 0] < -FORCE_DUST_KN
        for case in range(loads.shape[1]):
            gaps[:, case] = self._gaps(forces[:, case], lifted)
            lifted = gaps[:, case] > 0
        if gaps.max() > TIPPING_GAP_M:
            raise TipsOverError
        relieved = loads.copy()
        relieved[self._freedoms] -= self._springs[:, None] * gaps
        resting = self.held(relieved)
        reactions = np.maximum(self._springs[:, None] * (resting[self._freedoms] + gaps), 0)
        return Response(held, resting, reactions)

    def _gaps(self, held_forces: Floats, lifted: Flags) -> Floats:
        """Block pivoting on the complementarity problem; single pivots, which cannot cycle, when that stalls."""
        lifted = lifted.copy()
        fewest, patience = len(lifted) + 1, 0
        for _ in range(50 * len(lifted)):
            which = np.flatnonzero(lifted)
            gaps, forces = np.zeros(len(lifted)), held_forces
            if len(which):
                rows = self._gap_forces[which]
                gaps[which] = np.linalg.solve(rows.take(which, axis=1), -held_forces[which])
                forces = held_forces + gaps[which] @ rows
            wrong = np.flatnonzero(np.where(lifted, gaps * self._springs, forces) < -FORCE_DUST_KN)
            if not len(wrong):
                return np.maximum(gaps, 0)
            patience = 10 if len(wrong) < fewest else patience - 1
            fewest = min(fewest, len(wrong))
            lifted[wrong if patience > 0 else wrong[-1]] ^= True
        raise TipsOverError


def _factorised(matrix: sparse.csc_array, ordering: str) -> SuperLU:
    return splu(sparse.csc_matrix(matrix), ordering, diag_pivot_thresh=0, options={"SymmetricMode": True})


def _sparse_order(stiffness: sparse.csc_array) -> Ints:
    """An order of freedoms that keeps the factors sparse. It is found for the nodes, which are a third as many."""
    links = sparse.csc_array(stiffness[::3, ::3])
    links.data[:] = 1
    nodes = np.argsort(_factorised(links + links.nnz * sparse.identity(links.shape[0]), "MMD_AT_PLUS_A").perm_c)
    return np.asarray((3 * nodes[:, None] + np.arange(3)).ravel())
