"""Solves a plate on springs that may be made unable to pull."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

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
        self._size = stiffness.shape[0]
        supported = stiffness + sparse.csc_array((springs, (freedoms, freedoms)), stiffness.shape)
        self._factors = splu(
            sparse.csc_matrix(supported), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )
        self._gap_columns: dict[int, Floats] = {}

    def held(self, loads: Floats) -> Floats:
        return np.asarray(self._factors.solve(loads))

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
                columns = self._columns(which)
                gaps[which] = linalg.lu_solve(linalg.lu_factor(columns[which]), -held_forces[which])
                forces = held_forces + columns @ gaps[which]
            wrong = np.flatnonzero(np.where(lifted, gaps * self._springs, forces) < -FORCE_DUST_KN)
            if not len(wrong):
                return np.maximum(gaps, 0)
            patience = 10 if len(wrong) < fewest else patience - 1
            fewest = min(fewest, len(wrong))
            lifted[wrong if patience > 0 else wrong[-1]] ^= True
        raise TipsOverError

    def _columns(self, which: Ints) -> Floats:
        """The change of every spring force when each of these springs gets a unit gap."""
        new = [spring for spring in which.tolist() if spring not in self._gap_columns]
        for first in range(0, len(new), 64):
            batch = new[first : first + 64]
            pulls = np.zeros((self._size, len(batch)), order="F")
            pulls[self._freedoms[batch], np.arange(len(batch))] = self._springs[batch]
            columns = -self._springs[:, None] * self.held(pulls)[self._freedoms]
            columns[batch, np.arange(len(batch))] += self._springs[batch] * (1 + TRACE_STIFFNESS)
            self._gap_columns.update(zip(batch, columns.T, strict=True))
        return np.array([self._gap_columns[spring] for spring in which.tolist()]).T
