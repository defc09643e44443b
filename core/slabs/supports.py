"""How a meshed floor is held up: the springs under it, and what kind of span each bay is."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.model.geometry import Flags, Floats, Ints, Point
from fiada.core.shapes import filled, grown, less, long_axis, polygons, union
from fiada.core.slabs.floor import Floor
from fiada.core.slabs.mesh import SNAP_M, Mesh, edges_of
from fiada.core.slabs.meshing import triangulate

# About what a 14 cm wall offers to a load that varies over a metre or two. Against a slab it is nearly rigid,
# yet it keeps reactions finite at the end of a wall and lets two close walls share a load.
WALL_SPRING_KN_M2 = 1e6
COLUMN_SPRING_KN_M = 1e7  # all but rigid, which is the safe side for punching
SHORTEST_OVERHANG_M = 0.4  # of a spanning bay, that makes it a cantilever too
WIDEST_SHAFT_M = 1.5  # the slab spans round a narrower hole, and hangs out into a wider one
TIP_PROBE_M = 0.05
TWO_WAY_ASPECT = 2.0
TWO_WAY_SUPPORTED_SHARE = 0.8


@dataclass(frozen=True, kw_only=True, eq=False)
class Span:
    nodes: Ints
    clearances: Floats  # from each node to its nearest support
    length_m: float  # for deflection limits: the short span, or twice a cantilever's length
    tips: Ints  # the nodes of its free edges that hang out from their nearest support
    overhangs: Floats  # and by how much
    two_way: bool
    columns: Ints  # those that carry it with no beam or wall between

    @property
    def on_column(self) -> bool:
        return len(self.columns) > 0

    @property
    def cantilever(self) -> bool:
        """Whether any part of the bay is one."""
        return len(self.tips) > 0


class Supports:
    def __init__(self, floor: Floor, mesh_m: float) -> None:
        self.floor = floor
        shafts = [
            hole for hole in polygons(less(filled(floor.outline), floor.outline)) if long_axis(hole)[1] < WIDEST_SHAFT_M
        ]
        self._plan = grown(union([floor.outline, *shafts]), 0.7 * TIP_PROBE_M)
        walls = [(index, line) for index, wall in enumerate(floor.walls) for line in wall.supports]
        beams = [beam.axis for beam in floor.beams]
        lines = [line for _, line in walls] + beams
        spots = [_spot(column, floor, lines) for column in floor.columns]
        self.mesh = mesh = triangulate([bay.outline for bay in floor.bays], mesh_m, lines, spots)

        self.wall_edges, stretch = _stacked([mesh.edges_on(line) for _, line in walls])
        self.wall_of_edge = np.array([index for index, _ in walls], dtype=np.intp)[stretch]
        self.beam_edges, self.beam_of_edge = _stacked([mesh.edges_on(beam) for beam in beams])
        self.column_nodes = np.array([np.linalg.norm(mesh.nodes - spot, axis=1).argmin() for spot in spots], np.intp)

        self.half_edge_springs = WALL_SPRING_KN_M2 * edge_lengths(mesh, self.wall_edges) / 2
        springs = np.zeros(len(mesh.nodes))
        np.add.at(springs, self.wall_edges, self.half_edge_springs[:, None])
        np.add.at(springs, self.column_nodes, COLUMN_SPRING_KN_M)
        self.node_springs = springs
        self.nodes = np.flatnonzero(springs)

        self.line_edges = np.unique(np.vstack([self.wall_edges, self.beam_edges]), axis=0)
        self.on_line: Flags = np.isin(np.arange(len(springs)), self.line_edges)
        self.held_by = shapely.GeometryCollection([*lines, *shapely.points(np.reshape(spots, (-1, 2)))])
        self.held_zone = self.held_by.buffer(SNAP_M)

    @property
    def stable(self) -> bool:
        """Supports all in one line are a hinge."""
        hull = shapely.multipoints(self.mesh.nodes[self.nodes]).convex_hull
        return len(self.nodes) > 2 and hull.area > SNAP_M * hull.length

    def span(self, index: int) -> Span:
        mesh, outline = self.mesh, self.floor.bays[index].outline
        triangles = mesh.triangles[mesh.region == index]
        nodes = np.unique(triangles)
        columns = np.intersect1d(nodes, self.column_nodes)
        held = np.union1d(nodes[self.on_line[nodes]], columns)
        own = self.held_by & outline.buffer(2 * SNAP_M) if len(held) else self.held_by
        xy = mesh.nodes[nodes]
        away = xy - shapely.get_coordinates(shapely.shortest_line(own, shapely.points(xy)))[::2]
        reach = _reach_m(xy, np.searchsorted(nodes, edges_of(triangles)), np.linalg.norm(away, axis=1), own)
        tips, overhangs = self._tips(nodes, away, reach)
        a, b, c = outline.minimum_rotated_rectangle.exterior.coords[:3]
        short, long = sorted((math.dist(a, b), math.dist(b, c)))
        supported = (outline.boundary & self.held_zone).length / outline.length
        return Span(
            nodes=nodes,
            clearances=np.linalg.norm(away, axis=1),
            # Between columns the farthest point lies on a diagonal, which is no span.
            length_m=max(2 * reach if len(tips) else min(2 * reach, long), 2 * SNAP_M),
            tips=tips,
            overhangs=overhangs,
            two_way=long <= TWO_WAY_ASPECT * short and supported >= TWO_WAY_SUPPORTED_SHARE,
            columns=np.flatnonzero(np.isin(self.column_nodes, columns) & ~self.on_line[self.column_nodes]),
        )

    def _tips(self, nodes: Ints, away: Floats, reach_m: float) -> tuple[Ints, Floats]:
        """A line from the nearest support through a tip leaves the slab there; along a spanning edge it does not."""
        xy = self.mesh.nodes[nodes]
        distance = np.linalg.norm(away, axis=1)
        beyond = xy + away * (TIP_PROBE_M / np.maximum(distance, SNAP_M))[:, None]
        tips = (distance > min(SHORTEST_OVERHANG_M, reach_m / 2)) & ~shapely.contains_xy(self._plan, *beyond.T)
        return nodes[tips], distance[tips]


def _reach_m(xy: Floats, edges: Ints, distances: Floats, supports: shapely.Geometry) -> float:
    """The furthest that a node, or the middle of an edge, is from a support. Only a few middles can beat the nodes."""
    most = distances[edges].min(axis=1) + np.linalg.norm(xy[edges[:, 1]] - xy[edges[:, 0]], axis=1) / 2
    middles = shapely.points(xy[edges[most > distances.max()]].mean(axis=1))
    return float(shapely.distance(middles, supports).max(initial=distances.max()))


def edge_lengths(mesh: Mesh, edges: Ints) -> Floats:
    return np.asarray(np.linalg.norm(mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]], axis=1))


def _stacked(groups: list[Ints]) -> tuple[Ints, Ints]:
    """All the edges, and the group that each came from."""
    owners = np.repeat(np.arange(len(groups)), [len(group) for group in groups]).astype(np.intp)
    return np.vstack([np.empty((0, 2), dtype=np.intp), *groups]), owners


def _spot(column: shapely.Polygon, floor: Floor, lines: list[shapely.LineString]) -> Point:
    """Where a column holds the floor: on the wall or beam that passes over it, if one does."""
    target = min(
        (line for line in lines if line.intersects(column)), key=column.centroid.distance, default=floor.outline
    )
    x, y = shapely.shortest_line(target, column.centroid).coords[0]
    return x, y
