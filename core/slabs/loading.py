"""The load cases of a floor, as nodal forces."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse

from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.core.slabs.floor import LineLoad
from fiada.core.slabs.mesh import Mesh
from fiada.core.slabs.roving import Roving, roving_loads
from fiada.core.slabs.supports import Span, Supports, edge_lengths
from fiada.core.standards.nbr6120 import BALCONY_EDGE_KN_M, CONCRETE_KN_M3, GAMMA_F, GUARD_RAIL_KN_M, GUARD_RAIL_KNM_M

# NBR 6118 14.6.6.3 lets live load cover every bay at once up to these.
PATTERN_FROM_KN_M2 = 5.0
PATTERN_FROM_SHARE = 0.5
PAST_EDGE_M = 0.15  # a partition this near is on the floor


class Case(IntEnum):
    """Characteristic cases. From TOTAL on, each is an ultimate case divided by its load factor."""

    SELF_WEIGHT = 0
    WALLS = 1  # self-weight and the masonry on the slab
    PERMANENT = 2
    SUSTAINED = 3
    FREQUENT = 4
    TOTAL = 5


@dataclass(frozen=True, eq=False)
class Standing:
    """What stands on a floor under one layout of its partitions."""

    points: PointLoads
    bay_of_point: Ints
    at_points: sparse.csr_array  # takes nodal values to the points
    g: Floats  # (node, bay)
    q: Floats
    masonry: Floats  # the part of g that comes with the walls


@dataclass(frozen=True, eq=False)
class Cases:
    """Each term is forces, (node, bay), and the factors on them, (bay, case)."""

    terms: list[list[tuple[Floats, Floats]]]  # by layout
    rail: tuple[Floats, Floats]  # couples about two axes, (node, axis, bay)
    roving: Roving  # its cases are the last of each layout

    def loads(self) -> Floats:
        """On all freedoms, (3 x nodes, case)."""
        down = np.hstack([sum(forces @ factors for forces, factors in terms) for terms in self.terms])
        for columns in self._roving_columns():
            np.add.at(down, (self.roving.nodes, columns), self.roving.kn)
        couples, factors = self.rail
        turning = np.tile(couples.reshape(-1, len(factors)) @ factors, len(self.terms)).reshape(len(down), 2, -1)
        return np.concatenate([down[:, None], turning], axis=1).reshape(3 * len(down), -1)

    def on_bay(self, bay: int, nodes: Ints) -> Floats:
        """One bay's downward forces, (node, case)."""
        down = np.hstack(
            [sum(np.outer(forces[nodes, bay], factors[bay]) for forces, factors in terms) for terms in self.terms]
        )
        rows, places = np.nonzero((nodes[:, None] == self.roving.nodes) & (self.roving.bays == bay))
        for columns in self._roving_columns():
            down[rows, columns[places]] += self.roving.kn[places]
        return down

    def _roving_columns(self) -> list[Ints]:
        count = self.rail[1].shape[1]
        return [(layout + 1) * count - self.roving.count + self.roving.cases for layout in range(len(self.terms))]


class Loading:
    """Each array is (node, bay), so that a case is a factor for each bay.

    The cases of the floor as drawn come first, and are repeated for each other layout of its partitions.
    """

    def __init__(self, supports: Supports, spans: list[Span], neighbours: Flags, loads: PointLoads) -> None:
        mesh, floor = supports.mesh, supports.floor
        self._bays, self._neighbours, self._nodes = floor.bays, neighbours, mesh.nodes
        self._hull = shapely.geometry.polygon.orient(shapely.multipoints(mesh.nodes[supports.nodes]).convex_hull)
        self._cantilevers = np.array([span.cantilever for span in spans])
        self._roving = roving_loads(floor.bays, spans, neighbours, mesh.nodes)
        self._area = np.zeros((len(mesh.nodes), len(self._bays)))
        np.add.at(self._area, (mesh.triangles, mesh.region[:, None]), mesh.areas[:, None] / 3)
        # A snapped corner must not gain or lose load.
        self._area *= np.array([bay.outline.area for bay in self._bays]) / self._area.sum(axis=0)
        self._added = self._area * [bay.finishes_kn_m2 for bay in self._bays]
        self._live = self._area * [bay.live_kn_m2 for bay in self._bays]
        self._rail = np.zeros((len(mesh.nodes), 2, len(self._bays)))
        self.edge_load_kn = sum(self._load_balcony(supports, i) for i, bay in enumerate(self._bays) if bay.balcony)

        # Only a two-way panel can share a wall out sideways.
        spread = floor.spread_partitions & np.array([span.two_way and not span.on_column for span in spans])
        others = (
            PointLoads.join([loads[~loads.partition], partition_loads(one, floor.outline)]) for one in floor.layouts
        )
        self.layouts = [self._standing(mesh, points, spread & ~self._cantilevers) for points in (loads, *others)]

    def _standing(self, mesh: Mesh, loads: PointLoads, spread: Flags) -> Standing:
        triangles = mesh.nearest_triangles(loads.xy)
        bay, at_points = mesh.region[triangles], mesh.interpolation(loads.xy, triangles)
        count, evened = len(self._bays), loads.partition & spread[bay]

        def nodal(kn: Floats) -> Floats:
            placed = sparse.csr_array((kn * ~evened, (np.arange(len(kn)), bay)), (len(kn), count))
            even = np.bincount(bay, kn * evened, count) / self._area.sum(axis=0)
            return np.asarray((at_points.T @ placed).toarray() + self._area * even)

        return Standing(loads, bay, at_points, nodal(loads.g), nodal(loads.q), nodal(loads.g * loads.masonry))

    def by_layout(self, values: Floats) -> list[Floats]:
        """Parts an array whose last axis is the case."""
        count = values.shape[-1] // len(self.layouts)
        return [values[..., start : start + count] for start in range(0, values.shape[-1], count)]

    def greatest(self, values: Floats, case: Case) -> float:
        """Under one case, in any layout; never negative."""
        return float(values[..., case :: values.shape[-1] // len(self.layouts)].max(initial=0))

    def _load_balcony(self, supports: Supports, index: int) -> float:
        mesh = supports.mesh
        sides = mesh.triangles[mesh.region == index][:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)
        middles = shapely.points(mesh.nodes[sides].mean(axis=1))
        walls = shapely.MultiLineString([wall.axis for wall in supports.floor.walls])
        free = sides[
            shapely.dwithin(middles, supports.floor.outline.boundary, 1e-3) & ~shapely.dwithin(middles, walls, 0.02)
        ]
        lengths = edge_lengths(mesh, free)
        np.add.at(self._live[:, index], free, BALCONY_EDGE_KN_M * lengths[:, None] / 2)
        np.add.at(self._added[:, index], free, GUARD_RAIL_KN_M * lengths[:, None] / 2)
        along = mesh.nodes[free[:, 1]] - mesh.nodes[free[:, 0]]
        outwards = np.column_stack([along[:, 1], -along[:, 0]])
        np.add.at(self._rail[:, :, index], free, GUARD_RAIL_KNM_M * outwards[:, None, :] / 2)
        return float((BALCONY_EDGE_KN_M + GUARD_RAIL_KN_M) * lengths.sum())

    def cases(self, thickness: Floats) -> Cases:
        ones, none = np.ones(len(thickness)), np.zeros(len(thickness))
        sustained, frequent = np.array([(bay.psi.sustained, bay.psi.frequent) for bay in self._bays]).T
        later = [(ones, none), (ones, sustained), (ones, frequent), (ones, ones), *self._patterns(thickness)]
        later += [(ones, none)] * self._roving.count
        g, q = (np.column_stack([none, none, *factors]) for factors in zip(*later, strict=True))
        own, walls = g.copy(), np.zeros_like(g)
        own[:, : Case.PERMANENT] = walls[:, Case.WALLS] = 1
        everywhere = [(self._area, own * (thickness * CONCRETE_KN_M3)[:, None]), (self._added, g), (self._live, q)]
        return Cases(
            [[*everywhere, (one.masonry, walls), (one.g, g), (one.q, q)] for one in self.layouts],
            (self._rail, q),
            self._roving,
        )

    def overturns(self, loads: Floats, thickness: Floats) -> bool:
        """As a rigid body, about any edge of its supports: all load beyond it, against the weight sure to be there."""
        slab = self._area @ (thickness * CONCRETE_KN_M3 + [bay.finishes_kn_m2 for bay in self._bays])
        return any(
            self._tips(block[:, Case.TOTAL].reshape(-1, 3), slab + layout.masonry.sum(axis=1))
            for block, layout in zip(self.by_layout(loads), self.layouts, strict=True)
        )

    def _tips(self, total: Floats, sure: Floats) -> bool:
        for start, end in pairwise(np.array(self._hull.exterior.coords)):
            outwards = (end - start)[::-1] * (1, -1) / np.linalg.norm(end - start)
            lever = (self._nodes - start) @ outwards
            beyond = lever > 1e-6
            tipping = total[beyond, 0] @ lever[beyond] + np.maximum(total[beyond, 1:] @ outwards, 0).sum()
            if GAMMA_F * tipping > -sure[~beyond] @ lever[~beyond]:
                return True
        return False

    def _patterns(self, thickness: Floats) -> list[tuple[Floats, Floats]]:
        patterns = []
        if self._cantilevers.any() and not self._cantilevers.all():
            # Whichever side relieves the other carries its permanent load unfactored.
            for loaded in (self._cantilevers, ~self._cantilevers):
                patterns.append((np.where(loaded, 1.0, 1 / GAMMA_F), loaded.astype(float)))
        if self.varied(thickness).any():
            for group in self._chequerboard():
                patterns += [(np.ones(len(thickness)), loaded.astype(float)) for loaded in (group, ~group)]
        return patterns

    def varied(self, thickness: Floats) -> Flags:
        """The spanning bays whose live load is heavy enough to be tried on and off."""
        live = (self._live + self.layouts[0].q).sum(axis=0) / self._area.sum(axis=0)
        permanent = thickness * CONCRETE_KN_M3 + [bay.finishes_kn_m2 for bay in self._bays]
        heavy = (live > PATTERN_FROM_KN_M2) | (live > PATTERN_FROM_SHARE * (live + permanent))
        return np.asarray(heavy & ~self._cantilevers)

    def _chequerboard(self) -> list[Flags]:
        """Groups of bays of which no two share an edge."""
        colours = np.full(len(self._bays), -1)
        for index, row in enumerate(self._neighbours):
            colours[index] = min(set(range(len(colours))) - set(colours[row].tolist()))
        return [colours == colour for colour in range(colours.max() + 1)]


def partition_loads(lines: Iterable[LineLoad], slab: shapely.Geometry) -> PointLoads:
    """The parts of these walls that stand on a slab."""
    loads = PointLoads.join(PointLoads.along(line, (0, line.length_m), g_kn=line.kn) for line in lines)
    loads = loads[shapely.dwithin(shapely.points(loads.xy), slab, PAST_EDGE_M)]
    return replace(loads, masonry=np.ones(len(loads), dtype=bool), partition=np.ones(len(loads), dtype=bool))
