"""Solves a plate on springs that may be made unable to pull."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.core.slabs.condensation import cholesky, inverted, solved
from fiada.core.slabs.plate import Stiffness

# A released spring keeps this share of its stiffness, so that a slab that tips over shows as a huge gap.
TRACE_STIFFNESS = 1e-8
TIPPING_GAP_M = 1.0
FORCE_DUST_KN = 1e-7


class TipsOverError(Exception):
    """The plate has no equilibrium unless its supports hold it down."""


@dataclass(frozen=True, eq=False)
class Response:
    displacements: Floats  # every case if the springs cannot pull, then every case if they can
    reactions: Floats  # (spring, case), resting; none is negative
    lifted: Flags  # in the order of the condensed plate

    @property
    def resting(self) -> Floats:
        return self.displacements[:, : self.reactions.shape[1]]


class Solver:
    """One factorisation serves every load case and every state of contact."""

    def __init__(self, stiffness: Stiffness, freedoms: Ints, springs: Floats) -> None:
        self._springs = np.empty(len(springs))  # in the plate's order
        try:
            self._plate = stiffness.condensed(freedoms)
            self._springs[self._plate.places] = springs
            self._plate.stiffness[np.diag_indices(len(springs))] += self._springs
            self._factor = cholesky(self._plate.stiffness)
        except np.linalg.LinAlgError as error:
            raise TipsOverError from error

    def held(self, loads: Floats) -> Floats:
        passed, on_springs = self._plate.gathered(loads)
        return self._plate.displacements(passed, solved(self._factor, on_springs))

    def resting(self, loads: Floats, likely: Flags | None = None) -> Response:
        """Opens a gap at each spring that would pull; a gap acts on the held plate as a pair of forces.

        `likely` is what lifted in a like plate. It shortens the search, whose answer is unique.
        """
        (passed, on_springs), springs = self._plate.gathered(loads), self._springs[:, None]
        held = solved(self._factor, on_springs)
        forces = springs * held
        gaps, cases = np.zeros_like(forces), loads.shape[1]
        lifted = forces[:, 0] < -FORCE_DUST_KN
        for case in range(cases):
            guess = likely[:, case] if likely is not None and likely.shape == gaps.shape else lifted
            gaps[:, case] = self._gaps(forces[:, case], guess)
            lifted = gaps[:, case] > 0
        if gaps.max() > TIPPING_GAP_M:
            raise TipsOverError
        resting = held - solved(self._factor, springs * gaps)
        both = self._plate.displacements(np.tile(passed, 2), np.hstack([resting, held]))
        return Response(both, np.maximum(springs * (resting + gaps), 0)[self._plate.places], gaps > 0)

    def _gaps(self, held_forces: Floats, lifted: Flags) -> Floats:
        """Block pivoting on the complementarity problem; single pivots, which cannot cycle, when that stalls."""
        lifted = lifted.copy()
        fewest, patience = len(lifted) + 1, 0
        for _ in range(50 * len(lifted)):
            which = np.flatnonzero(lifted)
            gaps, forces = np.zeros(len(lifted)), held_forces
            if len(which):
                gaps[which] = _balancing(self._gap_forces.T[which].take(which, 1).T, -held_forces[which])
                forces = held_forces + linalg.blas.dsymv(1.0, self._gap_forces, gaps)
            wrong = np.flatnonzero(np.where(lifted, gaps * self._springs, forces) < -FORCE_DUST_KN)
            if not len(wrong):
                return np.maximum(gaps, 0)
            patience = 10 if len(wrong) < fewest else patience - 1
            fewest = min(fewest, len(wrong))
            lifted[wrong if patience > 0 else wrong[-1]] ^= True
        raise TipsOverError

    @cached_property
    def _gap_forces(self) -> Floats:
        """The change of every spring force when each spring gets a unit gap: the upper triangle."""
        forces = inverted(self._factor)
        forces *= -self._springs
        forces *= self._springs[:, None]
        forces[np.diag_indices_from(forces)] += self._springs * (1 + TRACE_STIFFNESS)
        return forces


def _balancing(stiffness: Floats, forces: Floats) -> Floats:
    try:
        return solved(cholesky(stiffness), forces)
    except np.linalg.LinAlgError:  # a trial that lets the plate float is all but singular
        return np.asarray(np.linalg.solve(np.triu(stiffness) + np.triu(stiffness, 1).T, forces), dtype=float)
