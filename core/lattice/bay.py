"""One panel as a problem of its own, with no id or level, so that like panels are solved once."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon

from fiada.core.detailing.bands import Axes
from fiada.core.detailing.rows import STRIP_INSET_M, WALL_INSET_M
from fiada.core.model.geometry import Point, Segment
from fiada.core.shapes import band, edges_of, union
from fiada.core.standards.nbr6118.sag import Sag
from fiada.core.standards.nbr6120 import Psi

# Why a panel is kept solid. The words are `lattice.reason.<name>`.
Reason = Literal[
    "no-span", "back-span", "column", "beam", "guard-rail", "vehicles", "point-load", "layouts", "no-height", "fails"
]

LIP_M = 0.16  # slab that passes a support's axis by no more than this rests on it
SHORTEST_EDGE_M = 0.05
PARALLEL_M = 0.02  # the most that an edge along the joists may drift across them


@dataclass(frozen=True, kw_only=True)
class Support(Segment):
    """A stretch of wall that reaches the slab, a beam, or a strip of solid slab that trims an opening."""

    width_m: float
    sag: Sag | None = None  # of a beam
    edge_strip: bool = False  # the slab slides on it, and ends against a compressible strip

    @property
    def along_joists(self) -> bool:
        """In the joists' axes."""
        return abs(self.end[1] - self.start[1]) <= PARALLEL_M

    @property
    def seat_m(self) -> float:
        """How far past its face a joist's steel goes: 4 cm past the axis, if that leaves it covered."""
        return round(
            min(self.width_m - (STRIP_INSET_M if self.edge_strip else WALL_INSET_M), self.width_m / 2 + 0.04), 4
        )


@dataclass(frozen=True, kw_only=True)
class JoistBay:
    outline: Polygon
    supports: tuple[Support, ...]
    beyond: shapely.Geometry  # the slab next to it at its own level
    finishes_kn_m2: float
    live_kn_m2: float
    psi: Psi
    roof: bool = False
    light_partitions: bool = False  # all the walls on it are drywall
    thickness_m: float | None = None  # None asks for the lowest that passes
    least_m: float = 0.0
    drawn_m: float = 0.0  # the architect's thickness, which is used up before any camber
    span_angle_rad: float | None = None

    @cached_property
    def free_edges(self) -> list[Segment]:
        """Each with the slab on its left."""
        held = union(band(support, 2 * LIP_M, 1e-3) for support in self.supports)
        outline = shapely.geometry.polygon.orient(self.outline.simplify(2e-3))
        found = []
        for edge in (edge for ring in shapely.get_rings(outline) for edge in edges_of(list(ring.coords))):
            for part in shapely.get_parts(edge.axis - held):
                if part.length >= SHORTEST_EDGE_M:
                    start, end = sorted((part.coords[0], part.coords[-1]), key=edge.offset_of)
                    found.append(Segment(start=start, end=end))
        return found

    def angles(self) -> list[float]:
        """The directions worth trying: along and across its edges, the commonest first."""
        if self.span_angle_rad is not None:
            return [self.span_angle_rad % math.pi]
        lengths: dict[float, float] = {}
        for edge in sorted(edges_of(list(self.outline.simplify(2e-3).exterior.coords)), key=lambda e: -e.length_m):
            angle = round(math.atan2(*edge.direction[::-1]), 9) % (math.pi / 2)
            angle *= math.sin(2 * angle) > 1e-6
            angle = next((other for other in lengths if abs(math.sin(2 * (angle - other))) < 0.01), angle)
            lengths[angle] = lengths.get(angle, 0.0) + edge.length_m
        usual = sorted(lengths, key=lambda angle: -round(lengths[angle], 3))[:3]
        return [angle + turn for angle in usual for turn in (0.0, math.pi / 2)]

    def turned(self, axes: Axes) -> "JoistBay":
        def point(xy: Point) -> Point:
            u, v = (axes.points(np.array(xy)).round(6) + 0.0).tolist()
            return u, v

        def shape(one: shapely.Geometry) -> shapely.Geometry:
            return shapely.transform(one, lambda xy: axes.points(xy).round(6) + 0.0)

        supports = tuple(replace(one, start=point(one.start), end=point(one.end)) for one in self.supports)
        return replace(self, outline=shape(self.outline), supports=supports, beyond=shape(self.beyond))
