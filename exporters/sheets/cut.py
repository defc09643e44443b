"""What an upright plane cuts through, in metres: the distance along its line in plan, and the level."""

import math
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from fiada.core.model.bars import Bar, Path3
from fiada.core.model.design import PanelDesign, StoreyDesign, WallDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.masonry import Block, Fill
from fiada.core.model.plan import JOINT_M, Opening
from fiada.exporters.sheets import footprints
from fiada.exporters.sheets.face import slab_top
from fiada.exporters.sheets.paper.shapes import Box

SQUARE_ENOUGH = 0.5  # the sine of the least angle at which a wall's blocks are shown cut across
TOUCH_M = 0.02
ON_WALL_M = 0.6  # a slab whose top is further than this from a wall's is not the one that it carries
IN_PLANE_M = 0.06  # how far behind the plane a single bar still shows; of a row, the nearest always does


@dataclass(frozen=True)
class CutWall:
    laid: WallDesign
    box: Box
    left_side: int  # the side of the wall, as `Block.leg_side` gives it, that is on the left in the cut
    blocks: tuple[Block, ...]  # one in each course that has any
    fills: tuple[Fill, ...]
    hole: Opening | None

    def between(self, z_m: float, height_m: float) -> Box:
        """The wall's width, from a height over its base."""
        return self.box._replace(bottom=self.box.bottom + z_m, top=self.box.bottom + z_m + height_m)

    @property
    def solid(self) -> BaseGeometry:
        if self.hole is None:
            return shapely.box(*self.box)
        return shapely.box(*self.box) - shapely.box(
            *self.between(self.hole.sill_m, self.hole.head_m - self.hole.sill_m)
        )


@dataclass(frozen=True)
class CutBar:
    bar: Bar
    points: tuple[Point, ...]  # one, where it passes through the plane


class Cut:
    def __init__(self, line: Segment, storey: StoreyDesign) -> None:
        self.line, self.storey, self._axis = line, storey, line.axis
        self.walls = [cut for laid in storey.walls for cut in self._wall(laid)]
        self.panels = [
            (panel, Box(start, panel.panel.level_m - panel.thickness_m, end, panel.panel.level_m))
            for panel in storey.panels
            for start, end in self.spans(panel.panel.outline)
        ]
        self.beams = [
            (beam.id, Box(start, top - beam.depth_m, end, top))
            for beam in storey.storey.beams
            for start, end in self.spans(footprints.strip(beam, beam.width_m, *storey.cast_between(beam)))
            for top in self._slab_tops(start, end)[-1:]
        ]
        self.columns = [
            (column.id, Box(start, storey.storey.base_m, end, storey.storey.base_m + column.height_m))
            for column in storey.storey.columns
            for start, end in self.spans(column.outline)
        ]

    def spans(self, area: BaseGeometry) -> list[tuple[float, float]]:
        if not area.intersects(self._axis):
            return []
        parts = [part for part in shapely.get_parts(area & self._axis) if part.length > footprints.JOIN_M]
        offsets = [[round(self.line.offset_of(point), 4) for point in part.coords] for part in parts]
        return sorted((min(ends), max(ends)) for ends in offsets)

    def _slab_tops(self, start: float, end: float) -> list[float]:
        return sorted(box.top for _, box in self.panels if box.left < end + TOUCH_M and box.right > start - TOUCH_M)

    def _wall(self, laid: WallDesign) -> Iterator[CutWall]:
        wall, (ux, uy) = laid.wall, self.line.direction
        sine = wall.direction[0] * uy - wall.direction[1] * ux
        for start, end in self.spans(footprints.strip(wall, wall.thickness_m, 0, wall.length_m)):
            at = wall.offset_of(self.line.point_at((start + end) / 2))
            box = Box(start, wall.base_m, end, wall.base_m + wall.height_at(at))
            hole = next((hole for hole in wall.openings if hole.offset_m < at < hole.end_m), None)
            # In a head joint the plane shows the block behind it.
            near = [b for b in laid.blocks if b.offset_m - 1.4 * JOINT_M <= at <= b.offset_m + b.length_m]
            courses = {block.course: block for block in reversed(near)} if abs(sine) > SQUARE_ENOUGH else {}
            fills = tuple(fill for fill in laid.fills if fill.offset_m <= at <= fill.offset_m + fill.length_m)
            blocks = tuple(courses[course] for course in sorted(courses))
            yield CutWall(laid, box, -1 if sine > 0 else 1, blocks, fills if blocks else (), hole)

    def carried(self, wall: CutWall) -> list[Box]:
        """The slab at the top of a wall: each panel that reaches it."""
        box = wall.box
        if wall.laid.wall.role != "bearing" or wall.laid.wall.top != "slab":
            return []
        touching = [slab for _, slab in self.panels if slab.left < box.right and slab.right > box.left]
        return [slab for slab in touching if 0 < slab.top - box.top < ON_WALL_M]

    def concrete(self) -> BaseGeometry:
        """Panels end on a wall's axis, but the slab is poured over its whole width, even beside a void."""
        boxes = [box for _, box in self.panels]
        for wall in self.walls:
            if slabs := self.carried(wall):
                boxes.append(wall.box._replace(bottom=wall.box.top, top=min(slab.top for slab in slabs)))
            elif wall.laid.wall.role == "bearing" and (top_m := slab_top(wall.laid.wall, self.storey)):
                boxes.append(wall.box._replace(bottom=wall.box.top, top=wall.box.bottom + top_m))
        return footprints.merged(shapely.box(*box) for box in boxes if box.height > 0)

    def precast(self, panel: PanelDesign, box: Box) -> tuple[list[Box], BaseGeometry]:
        """The bases of a lattice panel's joists, and the fillers between its ribs and supports."""
        if (lattice := panel.lattice) is None:
            return [], shapely.Polygon()

        def across(members: Sequence[Segment], width_m: float) -> list[tuple[float, float]]:
            return [span for m in members for span in self.spans(footprints.strip(m, width_m, 0, m.length_m))]

        base = box._replace(top=box.bottom + lattice.base_depth_m)
        bases = [base._replace(left=a, right=b) for a, b in across(lattice.joists, lattice.base_m)]
        poured = across(lattice.joists, lattice.web_m) + across(lattice.ribs, lattice.rib_width_m)
        poured += across(lattice.strips, lattice.strip_width_m)
        poured += [(wall.box.left, wall.box.right) for wall in self.walls if self.carried(wall)]
        poured += [(beam.left, beam.right) for _, beam in self.beams]
        gaps = [*bases, *(box._replace(left=a, right=b) for a, b in poured)]
        layer = shapely.box(*box._replace(top=box.bottom + lattice.filler_height_m))
        return bases, layer - footprints.joined([shapely.box(*gap) for gap in gaps])

    def bars(self, window: Box, roles: Container[str] | None = None) -> Iterator[CutBar]:
        """Bars that pass through the plane inside the window, and those that lie along it."""
        (x0, y0), (ux, uy) = self.line.start, self.line.direction
        frame = shapely.box(*window)

        def local(path: Path3) -> Path3:
            return tuple(((x - x0) * ux + (y - y0) * uy, (y - y0) * ux - (x - x0) * uy, z) for x, y, z in path)

        for bar in self.storey.bars:
            if roles is not None and bar.role not in roles:
                continue
            along, behind, levels = zip(*local((*bar.first, *(bar.last or ()))), strict=True)
            reach = max(IN_PLANE_M, (bar.spacing_m or 0) if bar.count > 1 and bar.role != "joist" else 0)
            if min(behind) > reach or max(behind) < -reach or not _overlap(along, levels, window):
                continue
            paths = [local(path) for path in bar.paths()]
            through = [at for path in paths for at in _piercings(path) if window.holds(at)]
            yield from (CutBar(bar, (at,)) for at in dict.fromkeys(through))
            lying = [(_depth_of(path), index) for index, path in enumerate(paths)]
            if not through and min(lying)[0] <= reach:
                seen = shapely.LineString([(s, z) for s, _, z in paths[min(lying)[1]]]) & frame
                for part in shapely.get_parts(shapely.line_merge(seen) if seen.length else []):
                    yield CutBar(bar, tuple(part.coords))


def _overlap(along: Sequence[float], levels: Sequence[float], window: Box) -> bool:
    return (
        min(along) < window.right
        and max(along) > window.left
        and min(levels) < window.top
        and max(levels) > window.bottom
    )


def _piercings(path: Path3) -> Iterator[Point]:
    """The foot of a bar that stands in the plane is part of that bar, not another one cut."""
    if _depth_of(path) <= IN_PLANE_M:
        return
    for a, b in pairwise(path):
        if min(a[1], b[1]) < 0 <= max(a[1], b[1]):
            share = a[1] / (a[1] - b[1])
            yield round(a[0] + share * (b[0] - a[0]), 4), round(a[2] + share * (b[2] - a[2]), 4)


def _depth_of(path: Path3) -> float:
    """How far behind the plane the nearest of a bar's legs lies, of those along it that are more than hooks."""
    longest = max(math.dist(a, b) for a, b in pairwise(path))
    legs = [
        (a, b) for a, b in pairwise(path) if math.dist(a, b) > longest / 2 and abs(a[1] - b[1]) < math.dist(a, b) / 2
    ]
    return min((round(abs(a[1] + b[1]) / 2, 4) for a, b in legs), default=math.inf)
