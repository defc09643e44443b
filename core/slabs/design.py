"""Finds the thinnest slab that passes, bay by bay."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fiada.core.loads.points import PointLoads
from fiada.core.model.evidence import Check
from fiada.core.model.geometry import Floats, Ints
from fiada.core.slabs.analysis import FloorModel, FloorState
from fiada.core.slabs.bays import BayDesign, design_bay, least_thickness_m
from fiada.core.slabs.beams import BeamDesign, design_beam
from fiada.core.slabs.contact import TipsOverError
from fiada.core.slabs.floor import Floor, SlabRules
from fiada.core.slabs.supports import Supports
from fiada.core.standards.nbr6118.service import DEFLECTION

STEP_M = 0.01
MOST_ROUNDS = 60
# How far the beams' stiffness may be from settled: to thicken a bay, and to finish.
ROUGH_STIFFNESS = 0.25
SETTLED_STIFFNESS = 0.03
# A large floor is first searched on a coarse mesh, which thickens only the bays that clearly fail.
COARSE_MESH_M = 0.6
COARSE_FROM_M2 = 100.0
CLEARLY_FAILS = 1.10


@dataclass(frozen=True, eq=False)
class FloorDesign:
    state: FloorState
    bays: tuple[BayDesign, ...]
    beams: tuple[BeamDesign, ...]

    @property
    def inertia_m4(self) -> Floats:
        """Of each beam, cracked."""
        return np.array([beam.inertia_m4 for beam in self.beams])


def design_floor(floor: Floor, loads: PointLoads, rules: SlabRules, from_m: Floats | None = None) -> FloorDesign | None:
    """None if the floor cannot stand on its supports. A bay that no thickness mends keeps its failing checks.

    `from_m` gives the thickness of each bay at which to start.
    """
    thickness = np.zeros(len(floor.bays)) if from_m is None else from_m
    inertia = np.array([beam.width_m * beam.depth_m**3 / 12 for beam in floor.beams])
    if floor.outline.area >= COARSE_FROM_M2 and from_m is None:
        coarse = _model(floor, COARSE_MESH_M, loads, rules)
        if rough := coarse and _Search(coarse, CLEARLY_FAILS).run(thickness, inertia):
            thickness, inertia = rough.state.thickness, rough.inertia_m4
    model = _model(floor, rules.mesh_m, loads, rules)
    return _Search(model, 1.0).run(thickness, inertia) if model else None


@lru_cache(maxsize=1)  # a floor comes back when its top bars ask for more depth
def _model(floor: Floor, mesh_m: float, loads: PointLoads, rules: SlabRules) -> FloorModel | None:
    supports = Supports(floor, mesh_m)
    whole = len(np.unique(supports.mesh.region)) == len(floor.bays)
    return FloorModel(supports, loads, rules) if supports.stable and whole else None


class _Search:
    """Thickens the bays that fail, then thins those that thicker neighbours may have relieved."""

    def __init__(self, model: FloorModel, fails_from: float) -> None:
        self.model, self.fails_from = model, fails_from
        bays, rules = model.floor.bays, model.rules
        least = [
            bay.thickness_m or max(least_thickness_m(bay.least_m, span), rules.least_m)
            for bay, span in zip(bays, model.spans, strict=True)
        ]
        self.least = np.array(least)
        self.most = np.array([bay.thickness_m or max(rules.most_m, low) for bay, low in zip(bays, least, strict=True)])
        # By bay: every thickness, and its own worst utilisation, when it was last thickened.
        self.grown_at: dict[int, tuple[Floats, float]] = {}

    def run(self, thickness: Floats, inertia: Floats) -> FloorDesign | None:
        start = thickness.clip(self.least, self.most)
        design = self._thickened(start, inertia)
        while design and (trial := self._doubtful(design, start)):
            design = self._thinned(design, trial)
        return design

    def _thickened(self, thickness: Floats, inertia: Floats) -> FloorDesign | None:
        design = None
        for _ in range(MOST_ROUNDS):
            try:
                design = _checked(self.model.solve(thickness, inertia))
            except TipsOverError:
                # A heavier back span may yet hold a cantilever down.
                design, unsettled = None, 0.0
                steps = np.array([2 * (not span.cantilever) for span in self.model.spans])
            else:
                unsettled = _unsettled(design, inertia)
                # Softer beams shed load and stiffen again; a part step damps that swing.
                inertia = inertia**0.6 * design.inertia_m4**0.4
                steps = _growth(design.bays, self.fails_from) * (unsettled < ROUGH_STIFFNESS)
            thicker = np.minimum(np.round(thickness + STEP_M * steps, 4), self.most)
            if np.allclose(thicker, thickness) and unsettled < SETTLED_STIFFNESS:
                break
            for index in np.flatnonzero(thicker > thickness + 1e-6).tolist():
                self.grown_at[index] = thickness, self._excess(design.bays[index]) if design else 0.0
            thickness = thicker
        return design

    def _excess(self, bay: BayDesign) -> float:
        """Zero for a bay that passes, if need be within the search's margin."""
        failing = [check.utilisation / self.fails_from for check in bay.checks if not check.passes]
        return max((share for share in failing if not share < 1), default=0.0)

    def _doubtful(self, design: FloorDesign, start: Floats) -> list[int]:
        """Passing bays, no two side by side, that may pass a step thinner."""
        now, chosen = design.state.thickness, list[int]()
        for index, (then, excess) in sorted(self.grown_at.items()):
            beside = self.model.neighbours[index]
            if now[index] < start[index] + STEP_M / 2 or self._excess(design.bays[index]) or beside[chosen].any():
                continue
            # A neighbour cannot relieve a bay by more than it has itself stiffened.
            relief = (now / then)[beside].max(initial=1.0) ** 3 * ((now[index] - STEP_M) / then[index]) ** 4
            if excess < relief and _has_slack(design.bays[index], self.fails_from):
                chosen.append(index)
        return chosen

    def _thinned(self, design: FloorDesign, trial: list[int]) -> FloorDesign:
        """Keeps the step if nothing is the worse for it; otherwise gives up on the bays to blame."""
        thickness = design.state.thickness.copy()
        thickness[trial] = np.round(thickness[trial] - STEP_M, 4)
        blamed = trial
        with suppress(TipsOverError):
            thinner = _checked(self.model.solve(thickness, design.inertia_m4))
            worse = np.array([self._is_worse(*pair) for pair in zip(thinner.bays, design.bays, strict=True)])
            beams_hold = all(
                check.passes or not all(one.passes for one in old.checks)
                for new, old in zip(thinner.beams, design.beams, strict=True)
                for check in new.checks
            )
            if not worse.any() and beams_hold and _unsettled(thinner, design.inertia_m4) < SETTLED_STIFFNESS:
                return thinner
            failing = [index for index in trial if worse[index]]
            blamed = failing or [index for index in trial if worse[self.model.neighbours[index]].any()] or trial
        for index in blamed:
            del self.grown_at[index]
        return design

    def _is_worse(self, new: BayDesign, old: BayDesign) -> bool:
        return bool(self._excess(new)) and not self._excess(old)


def _has_slack(bay: BayDesign, fails_from: float) -> bool:
    """False where shear or deflection, which more steel barely mends, is too near its limit to lose a step."""
    loss = bay.thickness_m / (bay.thickness_m - STEP_M)
    powers = {"shear": 0.4, "punching": 0.4} | ({} if bay.camber_m else {"deflection": 1.2})
    return all(
        check.utilisation * loss ** powers[check.name] < fails_from for check in bay.checks if check.name in powers
    )


def _unsettled(design: FloorDesign, assumed_m4: Floats) -> float:
    return float(np.abs(design.inertia_m4 / assumed_m4 - 1).max(initial=0))


def _checked(state: FloorState) -> FloorDesign:
    floor = state.model.floor
    bays = tuple(design_bay(state, index) for index in range(len(floor.bays)))
    return FloorDesign(state, bays, tuple(design_beam(state, index) for index in range(len(floor.beams))))


def _growth(bays: tuple[BayDesign, ...], fails_from: float) -> Ints:
    """How many steps each bay thickens by."""
    steps = np.zeros(len(bays), dtype=np.intp)
    for index, bay in enumerate(bays):
        for check in bay.checks:
            if not check.passes and not check.utilisation < fails_from:
                steps[index] = max(steps[index], _sure_steps(check, bay.thickness_m), 1)
                for back_span in bay.leans_on if check.rule == DEFLECTION else ():
                    steps[back_span] = max(steps[back_span], 1)
    return steps


def _sure_steps(check: Check, thickness_m: float) -> int:
    """Stops short of what the check needs, by how fast its capacity can grow with depth in an uncracked slab."""
    excess = min(check.utilisation / check.terms.get("Ic/Ieq", 1.0), 8.0)
    power = 1.5 if check.name in ("shear", "punching") else 4
    return math.floor(thickness_m * (math.pow(excess, 1 / power) - 1) / STEP_M) if excess > 1 else 0
