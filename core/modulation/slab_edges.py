"""How the slab overhead meets the top of a wall."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely

from fiada.core.model.geometry import Point
from fiada.core.model.plan import Panel, Storey, Wall

BESIDE_M = 0.10  # a slab that reaches this far past a face lies on that side
ROOF_USES = ("roof", "terrace", "ceiling")
GRAZE_M = 0.10  # a slab that runs along less of a wall than this only touches it
ON_WALL_M = 0.60  # a slab whose top is further than this from a wall's is not the one that it carries


class SlabEdge(NamedTuple):
    side: Literal[-1, 1]  # where there is no slab; 1 is the wall's left
    level_m: float


def panels_beside(wall: Wall, storey: Storey, offsets_m: Sequence[float], side: int) -> list[Panel | None]:
    """The panel that the wall carries on one side, at each offset."""
    found: list[Panel | None] = [None] * len(offsets_m)
    if wall.top != "slab" or not offsets_m:
        return found
    xs, ys = np.transpose(_points_beside(wall, offsets_m, side))
    for panel in _panels_at_top(wall, storey):
        for index in shapely.intersects_xy(panel.outline, xs, ys).nonzero()[0]:
            found[index] = panel
    return found


def slab_edges(wall: Wall, storey: Storey, offsets_m: Sequence[float]) -> list[SlabEdge | None]:
    """At each offset, the edge of the slab if it lies on one side of the wall only."""
    edges: list[SlabEdge | None] = []
    for left, right in zip(*(panels_beside(wall, storey, offsets_m, side) for side in (1, -1)), strict=True):
        panel = left or right
        edges.append(SlabEdge(-1 if left else 1, panel.level_m) if panel and not (left and right) else None)
    return edges


def slides(wall: Wall, storey: Storey) -> bool:
    """Whether the wall carries roof slab and no floor: that slab must be free to move with the heat."""
    uses = _carried_uses(wall, storey)
    return bool(uses) and uses.issubset(ROOF_USES)


def holding_the_roof(storey: Storey, sliding: Sequence[Wall]) -> list[str]:
    """The walls with no joint that carry some roof slab, and the beams that are let into a wall that has one."""
    walls = [
        wall.id
        for wall in storey.bearing_walls
        if wall not in sliding and _carried_uses(wall, storey).intersection(ROOF_USES)
    ]
    beams = [b.id for b in storey.beams if any(b.axis.distance(w.axis) < w.thickness_m / 2 for w in sliding)]
    return [*walls, *beams]


def has_edge_strip(wall: Wall, storey: Storey) -> bool:
    """Whether a sliding slab ends on the wall, against a compressible strip inside the leg of its J blocks."""
    return slides(wall, storey) and any(slab_edges(wall, storey, _stretch_middles_m(wall, storey, 1, -1)))


def under_floor(wall: Wall, storey: Storey) -> bool:
    """Whether the slab on the wall is all floor. It then covers the wall's top even beside a void."""
    uses = _carried_uses(wall, storey)
    return bool(uses) and uses.isdisjoint(ROOF_USES)


def _carried_uses(wall: Wall, storey: Storey) -> set[str]:
    beside = (panels_beside(wall, storey, _stretch_middles_m(wall, storey, side), side) for side in (1, -1))
    return {panel.use for panels in beside for panel in panels if panel}


def _stretch_middles_m(wall: Wall, storey: Storey, *sides: int) -> list[float]:
    """One offset in each stretch that has the same panels on these sides, so that no narrow panel is missed."""
    lines = [shapely.LineString(_points_beside(wall, (0.0, wall.length_m), side)) for side in sides]
    outlines = np.array([panel.outline for panel in _panels_at_top(wall, storey)], dtype=object)
    along = shapely.intersection(outlines[:, None], lines)
    ends = shapely.points(shapely.get_coordinates(along))
    breaks_m = sorted([BESIDE_M, wall.length_m - BESIDE_M, *shapely.line_locate_point(wall.axis, ends).tolist()])
    return [(a + b) / 2 for a, b in pairwise(breaks_m) if b - a >= GRAZE_M] or [wall.length_m / 2]


def _panels_at_top(wall: Wall, storey: Storey) -> list[Panel]:
    return [panel for panel in storey.panels if abs(panel.level_m - wall.base_m - wall.height_m) < ON_WALL_M]


def _points_beside(wall: Wall, offsets_m: Sequence[float], side: int) -> list[Point]:
    # Corner blocks lie past the node, and take what lies beside the wall just short of it.
    margin = min(BESIDE_M, wall.length_m / 2)
    aside = side * (wall.thickness_m / 2 + BESIDE_M)
    return [wall.point_at(min(max(at, margin), wall.length_m - margin), aside) for at in offsets_m]
