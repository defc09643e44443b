"""Finds the thinnest slab that passes, bay by bay."""

from dataclasses import dataclass

import numpy as np

from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Floats
from fiada.core.slabs.analysis import FloorModel, FloorState
from fiada.core.slabs.bays import BayDesign, design_bay, least_thickness_m
from fiada.core.slabs.beams import BeamDesign, design_beam
from fiada.core.slabs.contact import TipsOverError
from fiada.core.slabs.floor import Floor, SlabRules
from fiada.core.slabs.supports import Supports

STEP_M = 0.01
BEAM_STIFFNESS_TOLERANCE = 0.03
MOST_ROUNDS = 120


@dataclass(frozen=True, eq=False)
class FloorDesign:
    state: FloorState
    bays: tuple[BayDesign, ...]
    beams: tuple[BeamDesign, ...]


def design_floor(floor: Floor, loads: PointLoads, rules: SlabRules) -> FloorDesign | None:
    """None if the floor cannot stand on its supports. A bay that no thickness mends keeps its failing checks."""
    supports = Supports(floor, rules.mesh_m)
    if not supports.stable or len(np.unique(supports.mesh.region)) < len(floor.bays):
        return None
    model = FloorModel(supports, loads, rules)
    thickness = np.array(
        [
            bay.thickness_m or max(least_thickness_m(bay.least_m, span), rules.least_m)
            for bay, span in zip(floor.bays, model.spans, strict=True)
        ]
    )
    most = np.array([bay.thickness_m or rules.most_m for bay in floor.bays])
    inertia = np.array([beam.width_m * beam.depth_m**3 / 12 for beam in floor.beams])
    design = None
    for _ in range(MOST_ROUNDS):
        try:
            design = _checked(model.solve(thickness, inertia))
        except TipsOverError:
            # A heavier back span may yet hold a cantilever down.
            design, grow = None, np.array([not span.cantilever for span in model.spans])
        else:
            cracked = np.array([beam.inertia_m4 for beam in design.beams])
            if not _settled(inertia, cracked):
                # Softer beams shed load and stiffen again; a part step damps that swing.
                inertia = inertia**0.7 * cracked**0.3
                continue
            grow = np.array([not all(check.passes for check in bay.checks) for bay in design.bays])
        grow &= thickness < most - STEP_M / 2
        if not grow.any():
            break
        thickness = np.round(thickness + STEP_M * grow, 4)
    return design


def _checked(state: FloorState) -> FloorDesign:
    floor = state.model.floor
    bays = tuple(design_bay(state, index) for index in range(len(floor.bays)))
    return FloorDesign(state, bays, tuple(design_beam(state, index) for index in range(len(floor.beams))))


def _settled(used: Floats, cracked: Floats) -> bool:
    return bool(np.all(np.abs(cracked / used - 1) < BEAM_STIFFNESS_TOLERANCE))
