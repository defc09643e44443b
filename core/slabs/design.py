"""Finds the thinnest slab that passes, bay by bay."""

import math
from dataclasses import dataclass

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


def design_floor(floor: Floor, loads: PointLoads, rules: SlabRules, from_m: Floats | None = None) -> FloorDesign | None:
    """None if the floor cannot stand on its supports. A bay that no thickness mends keeps its failing checks.

    `from_m` gives the thickness of each bay at which to start.
    """
    thickness = np.zeros(len(floor.bays)) if from_m is None else from_m
    inertia = np.array([beam.width_m * beam.depth_m**3 / 12 for beam in floor.beams])
    if floor.outline.area >= COARSE_FROM_M2 and from_m is None:
        rough = _search(Supports(floor, COARSE_MESH_M), loads, rules, thickness, inertia, CLEARLY_FAILS)
        if rough:
            thickness, inertia = rough.state.thickness, np.array([beam.inertia_m4 for beam in rough.beams])
    return _search(Supports(floor, rules.mesh_m), loads, rules, thickness, inertia, 1.0)


def _search(
    supports: Supports, loads: PointLoads, rules: SlabRules, thickness: Floats, inertia: Floats, fails_from: float
) -> FloorDesign | None:
    bays = supports.floor.bays
    if not supports.stable or len(np.unique(supports.mesh.region)) < len(bays):
        return None
    model = FloorModel(supports, loads, rules)
    least = [
        max(least_thickness_m(bay.least_m, span), rules.least_m) for bay, span in zip(bays, model.spans, strict=True)
    ]
    most = np.array([bay.thickness_m or max(rules.most_m, low) for bay, low in zip(bays, least, strict=True)])
    thickness = np.maximum(thickness, [bay.thickness_m or low for bay, low in zip(bays, least, strict=True)]).clip(
        max=most
    )
    design = None
    for _ in range(MOST_ROUNDS):
        try:
            design = _checked(model.solve(thickness, inertia))
        except TipsOverError:
            # A heavier back span may yet hold a cantilever down.
            design, unsettled, steps = None, 0.0, np.array([2 * (not span.cantilever) for span in model.spans])
        else:
            cracked = np.array([beam.inertia_m4 for beam in design.beams])
            unsettled = float(np.abs(cracked / inertia - 1).max(initial=0))
            # Softer beams shed load and stiffen again; a part step damps that swing.
            inertia = inertia**0.6 * cracked**0.4
            steps = _growth(design.bays, fails_from) * (unsettled < ROUGH_STIFFNESS)
        thicker = np.minimum(np.round(thickness + STEP_M * steps, 4), most)
        if np.allclose(thicker, thickness) and unsettled < SETTLED_STIFFNESS:
            break
        thickness = thicker
    return design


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
