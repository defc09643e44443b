"""The stiffness of a thin plate with beams, and the forces in it."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fiada.core.model.geometry import Floats, Ints
from fiada.core.slabs import elements
from fiada.core.slabs.condensation import Condensed, Parts
from fiada.core.slabs.dissection import Dissection
from fiada.core.slabs.mesh import Mesh


def _freedoms(nodes: Ints) -> Ints:
    return (3 * nodes[:, :, None] + np.arange(3)).reshape(len(nodes), 3 * nodes.shape[1])


@dataclass(frozen=True, eq=False)
class _Rim:
    """The nodes along the straight edges of regions, each seen from one region."""

    nodes: Ints
    regions: Ints
    normals: Floats  # outwards
    pool: sparse.csr_array  # takes forces at the slots to forces for each metre of edge

    @classmethod
    def of(cls, mesh: Mesh, slots: Ints, slot_of_corner: Ints) -> "_Rim":
        count = len(slots)
        starts, ends = slot_of_corner.ravel(), np.roll(slot_of_corner, -1, axis=1).ravel()
        sides = np.minimum(starts, ends).astype(np.int64) * count + np.maximum(starts, ends)
        _, first, times = np.unique(sides, return_index=True, return_counts=True)
        pairs = np.array([starts, ends])[:, first[times == 1]]
        regions, nodes = np.divmod(slots, len(mesh.nodes))
        edges = mesh.nodes[nodes[pairs[1]]] - mesh.nodes[nodes[pairs[0]]]
        along, length = np.zeros((count, 2)), np.zeros(count)
        for end in pairs:
            np.add.at(along, end, edges / 2)
            np.add.at(length, end, np.linalg.norm(edges, axis=1) / 2)
        straight = (length > 0) & (np.linalg.norm(along, axis=1) > 0.9999 * length)
        chosen = np.flatnonzero(straight)[np.unique(nodes[straight], return_index=True)[1]]
        # Nodal forces ripple with the shape of the triangles, so each node pools with its neighbours on the edge.
        pairs = pairs[:, straight[pairs].all(axis=0)]
        beside = sparse.csr_array((np.full(pairs.shape[1], 0.5), pairs), (count, count))
        pool = sparse.csr_array(beside + beside.T + sparse.identity(count))[chosen]
        normals = along[chosen, ::-1] * (1, -1) / length[chosen, None]
        return cls(nodes[chosen], regions[chosen], normals, sparse.csr_array(pool * (1 / (pool @ length))[:, None]))


class Plate:
    """What depends on the mesh alone. Displacements and loads are (3 x nodes, cases) arrays.

    `rigidity` is D for each region, and `beam_rigidity` EI for each beam. A slot is a node as one region sees it.
    """

    def __init__(self, mesh: Mesh, poisson: float, beams: tuple[Ints, Ints] | None = None) -> None:
        """`beams` are the mesh's edges that lie along one, and the beam of each."""
        count = len(mesh.nodes)
        self.mesh, self._poisson, self.size = mesh, poisson, 3 * count
        self._freedoms = _freedoms(mesh.triangles)
        curvatures = elements.corner_curvatures(mesh.nodes[mesh.triangles], mesh.areas)
        self._stiffness = elements.triangle_stiffness(curvatures, mesh.areas, poisson)

        self._slots, index = np.unique(mesh.region[:, None] * np.int64(count) + mesh.triangles, return_inverse=True)
        self._slot_of_corner = index.reshape(-1, 3)
        self._region_of_slot, self._node_of_slot = np.divmod(self._slots, count)
        around = np.bincount(mesh.triangles.ravel(), np.repeat(mesh.areas, 3))
        weights = mesh.areas[:, None] / around[mesh.triangles]
        self._moments = self._summed(-elements.bending_law(poisson) @ curvatures * weights[:, :, None, None])
        self._rim = rim = _Rim.of(mesh, self._slots, self._slot_of_corner)
        forces = self._summed(self._stiffness, rim.pool.indices)
        x, y = ((rim.pool * rim.normals[:, [axis]]) @ forces[axis + 1 :: 3] for axis in (0, 1))
        self._across_rim = sparse.csr_array(-x - y)

        self._beam_edges, self._beam_of_edge = beams or (np.empty((0, 2), dtype=np.intp), np.empty(0, dtype=np.intp))
        ends = mesh.nodes[self._beam_edges]
        self._beam_curvatures = elements.beam_end_curvatures(ends)
        self.beam_lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        self._parts: Parts | None = None

    def _summed(self, blocks: Floats, wanted: Ints | None = None) -> sparse.csr_array:
        """Takes the freedoms to three values at each slot, or each wanted one, summed over the corners there."""
        among = slice(None) if wanted is None else np.isin(self._slot_of_corner, wanted).any(axis=1)
        values, to = blocks[among].ravel(), _freedoms(self._slot_of_corner[among]).ravel()
        columns, rows = np.repeat(self._freedoms[among], 9, axis=0).ravel(), np.arange(len(to) + 1)
        by_corner = sparse.csr_array((values, columns, 9 * rows), (len(to), self.size))
        gather = sparse.csc_array((np.ones(len(to)), to, rows), (3 * len(self._slots), len(to)))
        return sparse.csr_array(gather.tocsr() @ by_corner)

    def pieces(self) -> tuple[Ints, Floats, Ints]:
        """The freedoms, unit stiffness and part of each triangle, then of each beam element, padded to as many."""
        if not len(self._beam_edges):
            return self._freedoms, self._stiffness, self.mesh.region
        beams = np.pad(elements.beam_stiffness(self._beam_curvatures, self.beam_lengths), ((0, 0), (0, 3), (0, 3)))
        return (
            np.vstack([self._freedoms, _freedoms(self._beam_edges[:, [0, 1, 1]])]),
            np.vstack([self._stiffness, beams]),
            np.concatenate([self.mesh.region, self.mesh.region.max() + 1 + self._beam_of_edge]),
        )

    def stiffness(self, rigidity: Floats, beam_rigidity: Floats | None = None) -> "Stiffness":
        return Stiffness(self, rigidity if beam_rigidity is None else np.concatenate([rigidity, beam_rigidity]))

    def parts(self, kept: Ints) -> Parts:
        if self._parts is None or not np.array_equal(self._parts.dissection.kept, kept):
            freedoms, blocks, parts = self.pieces()
            centres = self.mesh.nodes[freedoms[:, ::3] // 3].mean(axis=1)
            self._parts = Parts(Dissection(freedoms, centres, parts, kept), blocks)
        return self._parts

    def moments(self, displacements: Floats, rigidity: Floats) -> Floats:
        """(node, [mx, my, mxy], case), sagging positive, averaged over the triangles at each node.

        At a panel's edge that average is one-sided and some per cent low, so the moment across the edge
        is taken from the triangles' nodal forces instead, which are in equilibrium.
        """
        slots, cases = len(self._slots), displacements.shape[1]
        to_nodes = sparse.csc_array((rigidity[self._region_of_slot], self._node_of_slot, np.arange(slots + 1)))
        moments = np.asarray(to_nodes @ (self._moments @ displacements).reshape(slots, -1)).reshape(-1, 3, cases)

        rim, nu = self._rim, self._poisson
        x, y = rim.normals.T
        across = (self._across_rim @ displacements) * rigidity[rim.regions, None]
        averaged = np.einsum("kn,nkc->nc", [x * x, y * y, 2 * x * y], moments[rim.nodes])
        change = np.column_stack([x * x + nu * y * y, y * y + nu * x * x, (1 - nu) * x * y])
        moments[rim.nodes] += change[:, :, None] * (across - averaged)[:, None]
        return moments

    def forces_on(self, region: int, nodes: Ints) -> sparse.csr_array:
        """Takes displacements to the downward force that each of these nodes puts on a region of unit rigidity."""
        slots = np.searchsorted(self._slots, region * len(self.mesh.nodes) + nodes)
        return self._summed(self._stiffness, slots)[3 * slots]

    def beam_moments(self, displacements: Floats, beam_rigidity: Floats) -> Floats:
        """(element, end, case), sagging positive."""
        curvatures = self._beam_curvatures @ displacements[_freedoms(self._beam_edges)]
        return np.asarray(-curvatures * beam_rigidity[self._beam_of_edge, None, None])


@dataclass(frozen=True, eq=False)
class Stiffness:
    plate: Plate
    rigidity: Floats  # of each region, then of each beam

    @property
    def shape(self) -> tuple[int, int]:
        return self.plate.size, self.plate.size

    def condensed(self, kept: Ints) -> Condensed:
        return Condensed(self.plate.parts(kept), self.rigidity)

    def toarray(self) -> Floats:
        """The whole matrix, to check a small plate by other means."""
        (freedoms, blocks, parts), whole = self.plate.pieces(), np.zeros(self.shape)
        np.add.at(whole, (freedoms[:, :, None], freedoms[:, None, :]), blocks * self.rigidity[parts, None, None])
        return whole
