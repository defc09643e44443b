"""Solves a floor for given thicknesses, and turns the solution into the forces that design needs."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.core.slabs.contact import Response, Solver, TipsOverError
from fiada.core.slabs.floor import SlabRules
from fiada.core.slabs.loading import Case, Cases, Loading
from fiada.core.slabs.plate import Plate
from fiada.core.slabs.supports import COLUMN_SPRING_KN_M, Supports, edge_lengths
from fiada.core.standards.nbr6118.materials import POISSON

# Elastic moments and shears have no bound at the end of a wall. A slab spreads such peaks, so they are averaged
# over stated widths, and the steel does not depend on the mesh.
SAGGING_WIDTH_M = 0.6
HOGGING_WIDTH_M = 1.0
SHEAR_WIDTH_M = 1.0
SAMPLE_STEP_M = 0.1  # an even number fit each width, so that none falls on the peak itself
OWN_WEIGHT = 1e-6  # lets a node in a sharp corner, with no sample on the slab, keep its own value
POINTS_PER_HALF_EDGE = 3
ON_EDGE_M = 0.002


class ShearWindow(NamedTuple):
    """Where a bay meets its walls and beams."""

    nodes: Ints
    forces: sparse.csr_array  # takes displacements to what each node puts on the bay, at unit rigidity
    weights: Floats  # that average over the nodes
    length: Floats  # of face
    end_angle: Floats


class FloorModel:
    """What stays the same while thicknesses are tried."""

    def __init__(self, supports: Supports, loads: PointLoads, rules: SlabRules) -> None:
        self.supports, self.rules = supports, rules
        self.floor, self.mesh = supports.floor, supports.mesh
        self.spans = [supports.span(index) for index in range(len(self.floor.bays))]
        on_bay = np.zeros((len(self.spans), len(self.mesh.nodes)))
        for row, span in zip(on_bay, self.spans, strict=True):
            row[span.nodes] = 1
        self.neighbours = (on_bay @ on_bay.T > 1) & ~np.eye(len(self.spans), dtype=bool)
        self.loading = Loading(supports, self.spans, self.neighbours, loads)
        self.plate = Plate(self.mesh, POISSON, (supports.beam_edges, supports.beam_of_edge))
        self._averages: dict[float, tuple[sparse.csr_array, sparse.csr_array]] = {}
        self._windows: dict[int, ShearWindow] = {}
        self._lifted: Flags | None = None
        self._edge = self.floor.outline.boundary
        shapely.prepare(self._edge)
        self._edge_nodes = ~shapely.contains_xy(self.floor.outline.buffer(-ON_EDGE_M), *self.mesh.nodes.T)

    def solve(self, thickness: Floats, beam_inertia: Floats) -> "FloorState":
        cases = self.loading.cases(thickness)
        loads = cases.loads()
        if self.loading.overturns(loads, thickness):
            raise TipsOverError
        modulus = self.rules.concrete.ecs_kpa
        rigidity = modulus * thickness**3 / (12 * (1 - POISSON**2))
        beam_rigidity = modulus * beam_inertia
        nodes = self.supports.nodes
        solver = Solver(self.plate.stiffness(rigidity, beam_rigidity), 3 * nodes, self.supports.node_springs[nodes])
        response = solver.resting(loads, self._lifted)
        self._lifted = response.lifted
        return FloorState(self, thickness, rigidity, beam_rigidity, cases, response)

    def averages_across(self, angle_rad: float) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Average a nodal field across bars that run at this angle: one for sagging, one for hogging."""
        key = round(angle_rad % math.pi, 6)
        if key not in self._averages:
            nodes = self.mesh.nodes
            steps = np.arange(SAMPLE_STEP_M - HOGGING_WIDTH_M, HOGGING_WIDTH_M, 2 * SAMPLE_STEP_M) / 2
            probes = (nodes[:, None] + np.outer(steps, (-math.sin(angle_rad), math.cos(angle_rad)))).reshape(-1, 2)
            found, triangles = self.mesh.holding_triangles(probes)
            sample = self.mesh.interpolation(probes[found], triangles)
            owner, step = np.divmod(np.flatnonzero(found), len(steps))

            # No bar crosses the slab's edge, so the edge beside a narrow cantilever takes none of its root moment.
            within = ~self._on_edge(probes[found], sample)
            crossed = np.bincount(owner, within & (np.abs(steps[step]) < SAMPLE_STEP_M), len(nodes)) > 0
            counts = within | ~crossed[owner]

            def average(width_m: float) -> sparse.csr_array:
                weights = (counts & (np.abs(steps[step]) < width_m / 2)).astype(float)
                gather = sparse.csr_array((weights, (owner, np.arange(len(owner)))), (len(nodes), len(owner)))
                total = gather @ sample + OWN_WEIGHT * sparse.identity(len(nodes))
                return sparse.csr_array(sparse.diags(1 / (OWN_WEIGHT + gather.sum(axis=1))) @ total)

            self._averages[key] = average(SAGGING_WIDTH_M), average(HOGGING_WIDTH_M)
        return self._averages[key]

    def _on_edge(self, xy: Floats, interpolation: sparse.csr_array) -> Flags:
        near: Flags = interpolation @ self._edge_nodes > 0.99
        near[near] = shapely.dwithin(self._edge, shapely.points(xy[near]), ON_EDGE_M)
        return near

    def shear_window(self, bay: int) -> ShearWindow:
        if bay not in self._windows:
            mesh, edges = self.mesh, self.supports.line_edges
            count = len(mesh.nodes)
            triangles = mesh.triangles[mesh.region == bay]
            sides = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
            faces = sides[np.isin(sides @ (count, 1), edges @ (count, 1))]
            length = np.bincount(faces.ravel(), np.repeat(edge_lengths(mesh, faces) / 2, 2), count)
            corners = mesh.nodes[triangles] @ (1, 1j)
            angles = np.angle((np.roll(corners, -2, axis=1) - corners) / (np.roll(corners, -1, axis=1) - corners))
            is_end = np.bincount(edges.ravel(), minlength=count) == 1
            end_angle = is_end * np.bincount(triangles.ravel(), angles.ravel(), count) / 2
            nodes = np.flatnonzero(length)
            apart = np.linalg.norm(mesh.nodes[nodes, None] - mesh.nodes[nodes], axis=2)
            self._windows[bay] = ShearWindow(
                nodes,
                self.plate.forces_on(bay, nodes),
                np.maximum(1 - apart / SHEAR_WIDTH_M, 0),
                length[nodes].astype(float),
                end_angle[nodes],
            )
        return self._windows[bay]


@dataclass(frozen=True, eq=False)
class Demand:
    """Characteristic Wood-Armer moments at each node, for bars in one direction; none is negative."""

    sagging: Floats  # (node, case)
    hogging: Floats


class FloorState:
    """A solved floor.

    Deflections, shears and reactions are those of the slab resting on its walls, free to lift. Moments are the
    worse of that and the slab held down, because the walls above may well hold it.
    """

    def __init__(
        self,
        model: FloorModel,
        thickness: Floats,
        rigidity: Floats,
        beam_rigidity: Floats,
        cases: Cases,
        response: Response,
    ) -> None:
        self.model, self.thickness = model, thickness
        self._rigidity, self._cases, self._response = rigidity, cases, response
        self.deflection = response.resting[::3].copy()
        moments = model.plate.moments(response.displacements, rigidity)
        self._moments = np.ascontiguousarray(moments.reshape(len(moments), 3, 2, -1).transpose(1, 2, 0, 3))
        self.beam_moments = np.stack(np.split(model.plate.beam_moments(response.displacements, beam_rigidity), 2, 2))
        self._demands: dict[float, Demand] = {}
        self._bending: dict[float, Floats] = {}

    def bending(self, angle_rad: float) -> Floats:
        """The plain moment along a direction, (resting or held, node, case)."""
        if angle_rad not in self._bending:
            self._bending[angle_rad] = self._turned(angle_rad)[0]
        return self._bending[angle_rad]

    def _turned(self, angle_rad: float) -> tuple[Floats, Floats, Floats]:
        mx, my, mxy = self._moments
        if angle_rad in (0, math.pi / 2):
            return (my, mx, -mxy) if angle_rad else (mx, my, mxy)
        cos, sin = math.cos(2 * angle_rad), math.sin(2 * angle_rad)
        swing = (mx - my) / 2 * cos + mxy * sin
        return (mx + my) / 2 + swing, (mx + my) / 2 - swing, mxy * cos - (mx - my) / 2 * sin

    def demand(self, angle_rad: float) -> Demand:
        if angle_rad not in self._demands:
            along, across, twist = self._turned(angle_rad)
            sagging, hogging = (
                np.maximum(*(average @ field for field in wood_armer(sign * along, sign * across, twist)))
                for sign, average in zip((1, -1), self.model.averages_across(angle_rad), strict=True)
            )
            self._demands[angle_rad] = Demand(sagging, hogging)
        return self._demands[angle_rad]

    @cached_property
    def deflection_at_loads(self) -> list[Floats]:
        """For each layout, (load, case)."""
        loading = self.model.loading
        blocks = zip(loading.layouts, loading.by_layout(self.deflection), strict=True)
        return [standing.at_points @ block for standing, block in blocks]

    @cached_property
    def top_angles(self) -> list[float]:
        """The directions of the top bars. Those that work hardest lie uppermost, and come first."""
        return sorted((0.0, math.pi / 2), key=lambda angle: -self.demand(angle).hogging.max().round(3))

    def shear_kn_m(self, bay: int, reach_m: float) -> float:
        """The largest shear along a bay's walls and beams; round the end of one, `reach_m` from its axis."""
        nodes, forces_on, weights, length, end_angle = self.model.shear_window(bay)
        if not len(nodes):
            return 0.0
        inner = self._rigidity[bay] * (forces_on @ self._response.displacements)[:, : self.deflection.shape[1]]
        forces = weights @ (self._cases.on_bay(bay, nodes) - inner)
        # A point load beside a support goes to it whole.
        beside = np.abs(forces[:, Case.PERMANENT]) + self.model.floor.bays[bay].point_kn
        worst = np.maximum(np.abs(forces[:, Case.TOTAL :]).max(axis=1), beside)
        return float((worst / (weights @ (length + end_angle * reach_m))).max())

    @cached_property
    def _settlement(self) -> Floats:
        """(node, case): reaction over stiffness."""
        supports = self.model.supports
        settlement = np.zeros_like(self.deflection)
        settlement[supports.nodes] = self._response.reactions / supports.node_springs[supports.nodes, None]
        return settlement

    def column_reactions(self) -> Floats:
        """(column, case)."""
        return COLUMN_SPRING_KN_M * self._settlement[self.model.supports.column_nodes]

    def wall_reactions(self, first_case: int = 0) -> tuple[PointLoads, Ints]:
        """Reactions under the whole load, spread along the mesh edges, and the wall that each lands on.

        Each layout of partitions has a block of cases of its own, which starts at `first_case`.
        """
        supports, nodes = self.model.supports, self.model.mesh.nodes
        near, far = supports.wall_edges.T.ravel(), supports.wall_edges[:, ::-1].T.ravel()
        steps = (np.arange(POINTS_PER_HALF_EDGE) + 0.5) / POINTS_PER_HALF_EDGE / 2
        xy = nodes[near, None] + steps[:, None] * (nodes[far] - nodes[near])[:, None]
        forces = np.tile(supports.half_edge_springs, 2)[:, None] * self._settlement[near] / POINTS_PER_HALF_EDGE
        g, q = (np.repeat(part, POINTS_PER_HALF_EDGE) for part in permanent_and_live(forces[:, first_case:]))
        return PointLoads.at(xy, g, q), np.repeat(np.tile(supports.wall_of_edge, 2), POINTS_PER_HALF_EDGE)


def permanent_and_live(reactions: Floats) -> tuple[Floats, Floats]:
    """Splits the total. Where live load elsewhere relieves a support, all that is left counts as permanent."""
    permanent = np.minimum(reactions[:, Case.PERMANENT], reactions[:, Case.TOTAL])
    return permanent, reactions[:, Case.TOTAL] - permanent


def wood_armer(along: Floats, across: Floats, twist: Floats) -> Floats:
    """The moment that bars must resist so that, with those across them, every direction is covered."""
    twist = np.abs(twist)
    # Where the bars across need nothing, the twist counts only in its ratio to their moment.
    return np.maximum(along + twist**2 / np.maximum(np.maximum(twist, -across), 1e-300), 0)
