"""Tells the building from what stands round it: other drawings, plot walls, gates and posts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fiada.core.model.geometry import Point
from fiada.importers.dxf.gaps import SCRAP_M
from fiada.importers.dxf.openings import Hole
from fiada.importers.dxf.piece import SLACK_M, Piece, groups, neighbours
from fiada.importers.dxf.walls import REACH_M

SMALLEST_ROOM_M2 = 0.8
LONGEST_WING_M = 6.0  # a blank wall that leaves the building and runs on for longer bounds the plot
MOST_GATES = 2
YARD_FRONTAGE = 0.35  # the least share of a yard's perimeter that is outer wall


@dataclass(frozen=True, eq=False)
class Block:
    """Walls that hang together, running through their openings."""

    walls: list[Piece]
    holes: list[Hole]

    @cached_property
    def solid(self) -> shapely.Geometry:
        return shapely.union_all([wall.grown(SLACK_M) for wall in self.walls])

    @cached_property
    def spaces(self) -> list[shapely.Polygon]:
        rings = [ring for part in shapely.get_parts(self.solid) for ring in part.interiors]
        return [space for ring in rings if (space := shapely.Polygon(ring)).area > SMALLEST_ROOM_M2]

    @cached_property
    def ground(self) -> shapely.Geometry:
        """The rooms, with the walls between and round them."""
        reach = max((wall.thickness_m for wall in self.walls), default=0.0) + SLACK_M
        around = shapely.union_all(shapely.buffer(self.spaces, reach, join_style="mitre"))
        filled = shapely.union_all([self.solid, *self.spaces]).buffer(-SLACK_M, join_style="mitre")
        return around.intersection(filled)

    def sides_of(self, hole: Hole) -> list[int | None]:
        """The space on each side of an opening; None for the open air."""
        span = hole.span
        points = [span.point_at(span.length_m / 2, side * (span.thickness_m / 2 + 0.15)) for side in (-1, 1)]
        found = [np.flatnonzero(shapely.contains_xy(self.spaces, *point)) for point in points]
        return [int(inside[0]) if len(inside) else None for inside in found]

    def stubs(self) -> list[Piece]:
        """Short pieces that touch no other wall. Most are symbols, and a slab must not rest on one."""
        pairs = neighbours([wall.footprint for wall in self.walls], REACH_M)
        joined = {index for pair in pairs for index in pair}
        return [wall for index, wall in enumerate(self.walls) if index not in joined and wall.length_m < SCRAP_M]

    def with_walls(self, walls: list[Piece]) -> "Block":
        tree = shapely.STRtree([wall.footprint for wall in walls])
        return Block(walls, [hole for hole in self.holes if len(tree.query(shapely.Point(hole.span.middle), "within"))])


def blocks_of(whole: Block) -> list[Block]:
    """Each set of connected walls, with any that stand loose in its rooms. A plot's ring takes no house in."""
    pairs = list(neighbours([wall.footprint for wall in whole.walls], REACH_M))
    parts = [whole.with_walls([whole.walls[index] for index in group]) for group in groups(len(whole.walls), pairs)]
    hosts = [index for index, part in enumerate(parts) if part.spaces]
    tree = shapely.STRtree([shapely.multipolygons(parts[index].spaces) for index in hosts])
    inside = []
    for index, part in enumerate(parts):
        around = [hosts[i] for i in tree.query(shapely.Point(part.walls[0].middle), "within") if hosts[i] != index]
        host = min(around, key=lambda host: parts[host].ground.area, default=None)
        if host is not None and len(part.holes) <= len(parts[host].holes):
            inside.append((index, host))
    return [
        parts[group[0]] if len(group) == 1 else whole.with_walls([wall for i in group for wall in parts[i].walls])
        for group in groups(len(parts), inside)
    ]


def without_plot_walls(block: Block, indoors: Sequence[Point]) -> tuple[Block, list[Piece]]:
    """The building, and the walls cut off it. `indoors` are spots that a label names as a room."""
    if not block.spaces:
        return block, []
    yards = _yards(block, indoors)
    rooms = [space for index, space in enumerate(block.spaces) if index not in yards]
    outer = [stretch for wall in block.walls for stretch in _clear_of(wall, rooms, block)]
    yard_ground = shapely.union_all([block.spaces[index] for index in yards])
    unhoused = [point for point in indoors if not shapely.contains_xy(block.ground, *point)]
    cut: list[Piece] = []
    for group in groups(len(outer), list(neighbours([stretch.footprint for stretch in outer], REACH_M))):
        wing = block.with_walls([outer[index] for index in group])
        by_yard = shapely.dwithin(wing.solid, yard_ground, REACH_M)
        signs = [hole.sign for hole in wing.holes]
        named = not by_yard and any(shapely.contains_xy(wing.solid.convex_hull, *point) for point in unhoused)
        if named or "window" in signs or "panes" in signs or signs.count("door") > MOST_GATES:
            continue  # part of the building, in a room that is not closed
        if by_yard or signs or sum(wall.length_m for wall in wing.walls) > LONGEST_WING_M:
            cut += wing.walls
    if not cut:
        return block, []
    return block.with_walls([rest for wall in block.walls for rest in _less(wall, cut)]), cut


def _yards(block: Block, indoors: Sequence[Point]) -> set[int]:
    """Spaces that windows look onto, and whose own outer walls are long and blank."""
    outside = shapely.union_all([shapely.Polygon(part.exterior) for part in shapely.get_parts(block.solid)]).boundary
    edge = outside.buffer(max(wall.thickness_m for wall in block.walls) + 3 * SLACK_M)
    frontage = [space.exterior.intersection(edge).length / space.exterior.length for space in block.spaces]
    views = [block.sides_of(hole) for hole in block.holes if hole.sign in ("window", "panes")]
    yards = set()
    for index, space in enumerate(block.spaces):
        facing = [b if a == index else a for a, b in views if index in (a, b) and a != b]
        overlooked = bool(facing) and all(other is not None and frontage[other] < frontage[index] for other in facing)
        long = frontage[index] > YARD_FRONTAGE and frontage[index] * space.length > LONGEST_WING_M
        # A label in a yard as large as the house may name the garage or laundry in one corner of it.
        named = len(facing) < 3 and any(shapely.contains_xy(space, *point) for point in indoors)
        if overlooked and long and not named:
            yards.add(index)
    return yards


def _clear_of(wall: Piece, rooms: list[shapely.Polygon], block: Block) -> list[Piece]:
    """The stretches of a wall that bound no room, beyond the corners of those that do."""
    band = wall.band(0, wall.length_m, wall.thickness_m / 2 + 3 * SLACK_M)
    touched = [part for part in shapely.get_parts(shapely.intersection(band, rooms)) if part.area > 0]
    crossing = [other for other in block.walls if not other.parallel_to(wall) and other.footprint.intersects(band)]
    corners = [wall.local(shapely.get_coordinates(band.intersection(other.footprint)))[:, 0] for other in crossing]
    used = []
    for part in touched:
        offsets = wall.local(shapely.get_coordinates(part))[:, 0]
        low, high = offsets.min() - REACH_M, offsets.max() + REACH_M
        met = [corner for corner in corners if corner.max() > low and corner.min() < high]
        reach = np.concatenate([offsets, *met])
        used.append(wall.stretch(float(reach.min()), float(reach.max())))
    return _less(wall, used)


def _less(wall: Piece, stretches: list[Piece]) -> list[Piece]:
    own = sorted(wall.span_of(stretch) for stretch in stretches if stretch.same_wall_as(wall))
    rests, done = [], 0.0
    for low, high in [*own, (wall.length_m, wall.length_m)]:
        if min(low, wall.length_m) - done > REACH_M:
            rests.append(wall.stretch(done, min(low, wall.length_m)))
        done = max(done, high)
    return rests
