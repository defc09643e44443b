"""The even load on a panel that does as much as the partitions that stand on it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fiada.core.loads.landing import nearest_of
from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import Storey
from fiada.core.settings import Settings
from fiada.core.slabs.analysis import FloorModel
from fiada.core.slabs.contact import Solver
from fiada.core.slabs.floor import SlabRules
from fiada.core.slabs.loading import PAST_EDGE_M
from fiada.core.slabs.members import members_under, posed
from fiada.core.slabs.supports import Supports
from fiada.core.standards.nbr6118.materials import POISSON

# Where an even load gives a moment of one sign under this share of the other's, it is no measure for that sign.
TELLING_SHARE = 0.25


@dataclass(frozen=True)
class EqualEffect:
    """kN/m2. None where the panel has no such moment to speak of."""

    span_moment: float | None
    support_moment: float | None
    deflection: float

    @property
    def greatest(self) -> float:
        return max(self.span_moment or 0.0, self.support_moment or 0.0, self.deflection)


class Influence:
    """One continuous floor, elastic and held down, loaded a panel at a time."""

    def __init__(self, storey: Storey, group: list[int], thickness_m: Mapping[str, float], settings: Settings) -> None:
        nothing, rules = PointLoads.join([]), SlabRules.of(settings)
        members, floor, self._pose = posed(
            members_under(storey, tuple(storey.panels[k] for k in group)), nothing, settings
        )
        self._panels, supports = members.panels, Supports(floor, rules.mesh_m)
        self._model = model = FloorModel(supports, nothing, rules)
        mesh, modulus = model.mesh, rules.concrete.ecs_kpa
        thickness = np.array([thickness_m[panel.id] for panel in members.panels])
        self._rigidity = modulus * thickness**3 / (12 * (1 - POISSON**2))
        beams = np.array([modulus * beam.width_m * beam.depth_m**3 / 12 for beam in floor.beams])
        stiffness = model.plate.stiffness(self._rigidity, beams)
        self._solver = Solver(stiffness, 3 * supports.nodes, supports.node_springs[supports.nodes])
        area = np.zeros((len(mesh.nodes), len(thickness)))
        np.add.at(area, (mesh.triangles, mesh.region[:, None]), mesh.areas[:, None] / 3)
        self._unit = self._effects(area)

    def equal_effects(self, loads: PointLoads) -> dict[str, EqualEffect]:
        """By panel."""
        mesh = self._model.mesh
        bay, distance = nearest_of([panel.outline for panel in self._panels], loads.xy)
        loads, bay = loads[distance <= PAST_EDGE_M], bay[distance <= PAST_EDGE_M]
        xy = self._pose.posed(loads.xy)
        by_bay = (bay[:, None] == np.arange(len(self._panels))) * (loads.g + loads.q)[:, None]
        effects = self._effects(mesh.interpolation(xy, mesh.nearest_triangles(xy)).T @ by_bay)
        found = {}
        for panel, own, unit in zip(self._panels, effects.tolist(), self._unit.tolist(), strict=True):
            span, support = (own[k] / unit[k] if unit[k] > TELLING_SHARE * unit[1 - k] else None for k in (0, 1))
            found[panel.id] = EqualEffect(span, support, own[2] / unit[2])
        return found

    def _effects(self, forces: Floats) -> Floats:
        """(bay, [sagging, hogging, deflection]): the greatest in each bay, under its own column of nodal forces."""
        model = self._model
        loads = np.zeros((3 * len(forces), forces.shape[1]))
        loads[::3] = forces
        moved = self._solver.held(loads)
        moments = model.plate.moments(moved, self._rigidity)
        sagging, hogging = (
            np.maximum(*(model.averages_across(k * math.pi / 2)[sign < 0] @ (sign * moments[:, k]) for k in (0, 1)))
            for sign in (1, -1)
        )
        fields = np.stack([sagging, hogging, moved[::3]])
        return np.array([fields[:, span.nodes, bay].max(axis=1, initial=0) for bay, span in enumerate(model.spans)])
