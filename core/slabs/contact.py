"""Solves a plate on springs that may be made unable to pull."""

from dataclasses import dataclass

import numpy as np

from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.core.slabs.condensation import cholesky, solved
from fiada.core.slabs.plate import Stiffness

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

    def __init__(self, stiffness: Stiffness, freedoms: Ints, springs: Floats) -> None:
        self._freedoms, self._springs = freedoms, springs
        try:
            self._plate = stiffness.condensed(freedoms)
            self._factor = cholesky(self._plate.stiffness + np.diag(springs))
        except np.linalg.LinAlgError as error:
            raise TipsOverError from error
        self._gap_forces = np.empty((len(springs), len(springs)))
        self._known = np.zeros(len(springs), dtype=bool)

    def held(self, loads: Floats) -> Floats:
        gathered = self._plate.gathered(loads)
        return self._plate.displacements(gathered, solved(self._factor, gathered[self._freedoms]))

    def resting(self, loads: Floats) -> Response:
        """Opens a gap at each spring that would pull; a gap acts on the held plate as a pair of forces."""
        gathered, springs = self._plate.gathered(loads), self._springs[:, None]
        held = solved(self._factor, gathered[self._freedoms])
        forces = springs * held
        gaps = np.zeros_like(forces)
        lifted = forces[:, 0] < -FORCE_DUST_KN
        for case in range(loads.shape[1]):
            gaps[:, case] = self._gaps(forces[:, case], lifted)
            lifted = gaps[:, case] > 0
        if gaps.max() > TIPPING_GAP_M:
            raise TipsOverError
        resting = held - solved(self._factor, springs * gaps)
        both = self._plate.displacements(np.tile(gathered, 2), np.hstack([held, resting]))
        cases = loads.shape[1]
        return Response(both[:, :cases], both[:, cases:], np.maximum(springs * (resting + gaps), 0))

    def _gaps(self, held_forces: Floats, lifted: Flags) -> Floats:
        """Block pivoting on the complementarity problem; single pivots, which cannot cycle, when that stalls."""
        lifted = lifted.copy()
        fewest, patience = len(lifted) + 1, 0
        for _ in range(50 * len(lifted)):
            which = np.flatnonzero(lifted)
            gaps, forces = np.zeros(len(lifted)), held_forces
            if len(which):
                rows = self._rows(which)
                gaps[which] = np.linalg.solve(rows.take(which, axis=1), -held_forces[which])
                forces = held_forces + gaps[which] @ rows
            wrong = np.flatnonzero(np.where(lifted, gaps * self._springs, forces) < -FORCE_DUST_KN)
            if not len(wrong):
                return np.maximum(gaps, 0)
            patience = 10 if len(wrong) < fewest else patience - 1
            fewest = min(fewest, len(wrong))
            lifted[wrong if patience > 0 else wrong[-1]] ^= True
        raise TipsOverError

    def _rows(self, which: Ints) -> Floats:
        """The change of every spring force when each of these springs gets a unit gap."""
        new = which[~self._known[which]]
        pulls = np.zeros((len(self._springs), len(new)))
        pulls[new, np.arange(len(new))] = self._springs[new]
        self._gap_forces[new] = (pulls * (1 + TRACE_STIFFNESS)).T - solved(self._factor, pulls).T * self._springs
        self._known[new] = True
        return np.asarray(self._gap_forces[which])
