"""The top of a storey, as a place where loads land."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString

from fiada.core.loads.points import PointLoads
from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.core.model.plan import Opening, Storey, Wall

SHORTEST_STRETCH_M = 0.02
STACKING_SLACK_M = 0.02
SLAB_EDGE_SLACK_M = 0.10


def stretches_between(wall: Wall, gaps: Sequence[Opening]) -> tuple[tuple[float, float], ...]:
    ends = [0.0, *(jamb for gap in gaps for jamb in (gap.offset_m, gap.end_m)), wall.length_m]
    return tuple((a, b) for a, b in zip(ends[::2], ends[1::2], strict=True) if b - a >= SHORTEST_STRETCH_M)


def masonry_between(wall: Wall, gaps: Sequence[Opening]) -> list[tuple[float, float]]:
    """The stretches that work as one piece: no load crosses a control joint either."""
    return [
        piece
        for a, b in stretches_between(wall, gaps)
        for piece in pairwise([a, *(joint for joint in wall.control_joints_m if a < joint < b), b])
    ]


def bearing_stretches(wall: Wall) -> tuple[tuple[float, float], ...]:
    """The parts of a wall that reach its top: all but the openings that have no lintel."""
    return stretches_between(wall, [opening for opening in wall.openings if not wall.has_lintel(opening)])


def left_of(wall: Wall) -> Floats:
    return np.array((-wall.direction[1], wall.direction[0]))


def nearest_of(shapes: Sequence[shapely.Geometry], xy: Floats) -> tuple[Ints, Floats]:
    """For each point, the nearest shape (the first, of equals) and its distance; -1 and infinity if there is none."""
    index, distance = np.full(len(xy), -1, dtype=np.intp), np.full(len(xy), np.inf)
    if len(shapes) and len(xy):
        (point, shape), apart = shapely.STRtree(shapes).query_nearest(shapely.points(xy), return_distance=True)
        order = np.argsort(-shape, kind="stable")
        index[point[order]], distance[point[order]] = shape[order], apart[order]
    return index, distance


class Landing:
    """Collects what rests on a storey. Each `onto_` method keeps what it can and returns the rest."""

    def __init__(self, storey: Storey) -> None:
        self.storey = storey
        self.on_slab: list[PointLoads] = []
        self.on_supports: dict[str, list[PointLoads]] = defaultdict(list)  # by wall or column
        self.columns_on_walls: list[tuple[Wall, shapely.Polygon, float]] = []  # each with its load
        self.off_axis: dict[str, list[PointLoads]] = defaultdict(list)  # moments about each wall's axis, in kN.m

    def onto_walls(
        self, loads: PointLoads, walls: Sequence[Wall], *, standing_m: float | None = None, eccentric: bool = False
    ) -> PointLoads:
        """Onto the nearest of these walls: from anywhere, or only straight down from a wall this thick.

        An `eccentric` load also bends the wall by its distance from the axis.
        """
        if not len(loads):
            return loads
        tops = [(wall, stretch) for wall in walls for stretch in bearing_stretches(wall)]
        if standing_m is None:
            shapes = [LineString([wall.point_at(a), wall.point_at(b)]) for wall, (a, b) in tops]
        else:
            shapes = [_top(wall, stretch, standing_m) for wall, stretch in tops]
        index, distance = nearest_of(shapes, loads.xy)
        lands = distance <= (1e6 if standing_m is None else 0)
        for top in np.unique(index[lands]):
            wall, (a, b) = tops[top]
            part = loads[lands & (index == top)]
            # Kept just inside the stretch, so that a load at a jamb is not taken for one over the opening.
            offsets = part.offsets_on(wall).clip(a + 1e-4, b - 1e-4)
            on_axis = replace(part, xy=wall.start + np.outer(offsets, wall.direction))
            self.on_supports[wall.id].append(on_axis)
            if eccentric:
                self.off_axis[wall.id].append(on_axis.scaled((part.xy - wall.start) @ left_of(wall)))
        return loads[~lands]

    def onto_slab(self, loads: PointLoads, *, within_m: float = SLAB_EDGE_SLACK_M) -> PointLoads:
        lands = self.over_slab(loads, within_m)
        self.on_slab.append(loads[lands])
        return loads[~lands]

    def over_slab(self, loads: PointLoads, within_m: float) -> Flags:
        return nearest_of([panel.outline for panel in self.storey.panels], loads.xy)[1] <= within_m

    def lose_lintels(self, storey: Storey) -> list[tuple[Wall, PointLoads]]:
        """Hands the slab what stood on lintels that these walls no longer have. Returns what it cannot take."""
        stranded = []
        for before, wall in zip(self.storey.walls, storey.walls, strict=True):
            loads = PointLoads.join(self.on_supports[wall.id])
            offsets, over = loads.offsets_on(wall), np.zeros(len(loads), dtype=bool)
            for was, opening in zip(before.openings, wall.openings, strict=True):
                if before.has_lintel(was) and not wall.has_lintel(opening):
                    over |= (offsets > opening.offset_m) & (offsets < opening.end_m)
            if over.any():
                rest = self.onto_slab(loads[over])
                self.on_supports[wall.id] = [loads[~over], rest]
                stranded += [(wall, rest)] * bool(len(rest))
        self.storey = storey
        return stranded

    def onto_columns(self, loads: PointLoads) -> PointLoads:
        index, distance = nearest_of([column.outline for column in self.storey.columns], loads.xy)
        lands = distance <= STACKING_SLACK_M
        for column in np.unique(index[lands]):
            self.on_supports[self.storey.columns[column].id].append(loads[lands & (index == column)])
        return loads[~lands]


def _top(wall: Wall, stretch: tuple[float, float], standing_m: float) -> shapely.Polygon:
    """Where the axis of a wall above may lie and still stand on this stretch."""
    half = max(wall.finished_m, standing_m) / 2 + STACKING_SLACK_M
    a, b = stretch
    a, b = a - half * (a == 0), b + half * (b == wall.length_m)
    return shapely.Polygon(
        [wall.point_at(a, -half), wall.point_at(b, -half), wall.point_at(b, half), wall.point_at(a, half)]
    )
