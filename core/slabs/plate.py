"""The stiffness of a thin plate with beams, and the forces in it."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fiada.core.model.geometry import Floats, Ints
from fiada.core.slabs import elements
from fiada.core.slabs.condensation import Condensed, Dissection
from fiada.core.slabs.mesh import Mesh


def _freedoms(nodes: Ints) -> Ints:
    return (3 * nodes[:, :, None] + np.arange(3)).reshape(len(nodes), 3 * nodes.shape[1])


def _hosts(mesh: Mesh, edges: Ints) -> tuple[Ints, Ints]:
    """A triangle that has each edge for a side, and which of its freedoms are those of the edge's ends."""
    key = np.array([len(mesh.nodes), 1])
    sides = np.sort(mesh.triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1) @ key
    order = np.argsort(sides)
    hosts = order[np.searchsorted(sides[order], np.sort(edges, axis=1) @ key)] // 3
    return hosts, _freedoms((mesh.triangles[hosts][:, None, :] == edges[:, :, None]).argmax(axis=2))


@dataclass(frozen=True, eq=False)
class _Rim:
    """The nodes along the straight edges of regions, each seen from one region."""

    nodes: Ints
    normals: Floats  # outwards
    lengths: Floats  # of edge that each stands for
    gather: sparse.csr_array  # sums over that region's triangle corners at the node

    @classmethod
    def of(cls, mesh: Mesh) -> "_Rim":
        count = len(mesh.nodes)
        starts, ends = mesh.triangles.ravel(), np.roll(mesh.triangles, -1, axis=1).ravel()
        owner = np.repeat(mesh.region, 3).astype(np.int64) * count
        outer = ~np.isin((owner + starts) * count + ends, (owner + ends) * count + starts)
        keys, corner_key = np.unique(owner + starts, return_inverse=True)
        sides = (mesh.nodes[ends] - mesh.nodes[starts])[outer]
        along, length = np.zeros((len(keys), 2)), np.zeros(len(keys))
        for end in (starts, ends):
            key = np.searchsorted(keys, (owner + end)[outer])
            np.add.at(along, key, sides / 2)
            np.add.at(length, key, np.linalg.norm(sides, axis=1) / 2)
        straight = np.flatnonzero((length > 0) & (np.linalg.norm(along, axis=1) > 0.9999 * length))
        nodes, first = np.unique(keys[straight] % count, return_index=True)
        chosen = straight[first]
        gather = sparse.csr_array((np.ones(len(starts)), (corner_key, np.arange(len(starts)))))
        # Nodal forces ripple with the shape of the triangles, so each node pools with its neighbours on the edge.
        pairs = np.searchsorted(keys, np.array([owner + starts, owner + ends])[:, outer])
        pairs = pairs[:, np.isin(pairs, straight).all(axis=0)]
        beside = sparse.csr_array((np.full(pairs.shape[1], 0.5), pairs), (len(keys), len(keys)))
        pool = sparse.csr_array(beside + beside.T + sparse.identity(len(keys)))[chosen]
        return cls(nodes, along[chosen, ::-1] * (1, -1) / length[chosen, None], pool @ length, pool @ gather)


class Plate:
    """What depends on the mesh alone. Displacements and loads are (3 x nodes, cases) arrays."""

    def __init__(self, mesh: Mesh, poisson: float, beam_edges: Ints | None = None) -> None:
        self.mesh, self._poisson, self._rim = mesh, poisson, _Rim.of(mesh)
        self.size = 3 * len(mesh.nodes)
        self.freedoms = _freedoms(mesh.triangles)
        curvatures = elements.corner_curvatures(mesh.nodes[mesh.triangles], mesh.areas)
        self._stiffness = elements.triangle_stiffness(curvatures, mesh.areas, poisson)
        self._moments = -(elements.bending_law(poisson) @ curvatures).reshape(-1, 9, 9)
        corners = mesh.triangles.ravel()
        weights = np.repeat(mesh.areas, 3)
        self._to_nodes = sparse.csr_array(
            (weights / np.bincount(corners, weights)[corners], (corners, np.arange(len(corners))))
        )

        edges = np.empty((0, 2), dtype=np.intp) if beam_edges is None else beam_edges
        self._beam_freedoms = _freedoms(edges)
        self._beam_hosts = _hosts(mesh, edges)
        self._dissection: Dissection | None = None
        self._beam_curvatures = elements.beam_end_curvatures(mesh.nodes[edges])
        self.beam_lengths = np.linalg.norm(mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]], axis=1)

    def stiffness(self, rigidity: Floats, beam_rigidity: Floats | None = None) -> "Stiffness":
        """`rigidity` is D for each triangle, and `beam_rigidity` EI for each beam element."""
        blocks = self._stiffness * rigidity[:, None, None]
        if beam_rigidity is not None:
            # A beam element lies along a side of a triangle, and joins that triangle's block.
            hosts, own = self._beam_hosts
            beams = elements.beam_stiffness(self._beam_curvatures, self.beam_lengths) * beam_rigidity[:, None, None]
            np.add.at(blocks, (hosts[:, None, None], own[:, :, None], own[:, None, :]), beams)
        return Stiffness(self, blocks)

    def dissection(self, kept: Ints) -> Dissection:
        if self._dissection is None or not np.array_equal(self._dissection.kept, kept):
            self._dissection = Dissection(self.freedoms, self.mesh.nodes[self.mesh.triangles].mean(axis=1), kept)
        return self._dissection

    def moments(self, displacements: Floats, rigidity: Floats) -> Floats:
        """(node, [mx, my, mxy], case), sagging positive, averaged over the triangles at each node.

        At a panel's edge that average is one-sided and some per cent low, so the moment across the edge
        is taken from the triangles' nodal forces instead, which are in equilibrium.
        """
        scaled = displacements[self.freedoms] * rigidity[:, None, None]
        at_corners = self._moments @ scaled
        cases = displacements.shape[1]
        moments = np.asarray(self._to_nodes @ at_corners.reshape(-1, 3 * cases)).reshape(-1, 3, cases)

        rim = self._rim
        forces = self._stiffness @ scaled
        couples = (rim.gather @ forces.reshape(-1, 3 * cases)).reshape(-1, 3, cases)[:, 1:]
        x, y = rim.normals.T
        across = -np.einsum("nk,nkc->nc", rim.normals, couples) / rim.lengths[:, None]
        averaged = np.einsum("kn,nkc->nc", [x * x, y * y, 2 * x * y], moments[rim.nodes])
        nu = self._poisson
        change = np.column_stack([x * x + nu * y * y, y * y + nu * x * x, (1 - nu) * x * y])
        moments[rim.nodes] += change[:, :, None] * (across - averaged)[:, None]
        return moments

    def corner_forces(self, displacements: Floats, rigidity: Floats) -> Floats:
        """(triangle, corner, case): the downward force that each node puts on each triangle."""
        return self._stiffness[:, ::3] @ displacements[self.freedoms] * rigidity[:, None, None]

    def beam_moments(self, displacements: Floats, beam_rigidity: Floats) -> Floats:
        """(element, end, case), sagging positive."""
        return -(self._beam_curvatures @ displacements[self._beam_freedoms]) * beam_rigidity[:, None, None]


@dataclass(frozen=True, eq=False)
class Stiffness:
    plate: Plate
    blocks: Floats  # (triangle, 9, 9)

    @property
    def shape(self) -> tuple[int, int]:
        return self.plate.size, self.plate.size

    def condensed(self, kept: Ints) -> Condensed:
        return Condensed(self.plate.dissection(kept), self.blocks)

    def toarray(self) -> Floats:
        """The whole matrix, to check a small plate by other means."""
        freedoms, whole = self.plate.freedoms, np.zeros(self.shape)
        np.add.at(whole, (freedoms[:, :, None], freedoms[:, None, :]), self.blocks)
        return whole
