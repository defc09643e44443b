"""One reading of a drawing under a given unit and layers, and how much like a dwelling the result is."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fiada.core.errors import InputError
from fiada.core.model.geometry import Point
from fiada.core.settings.dxf import Unit
from fiada.importers.dxf.drawing import lengths
from fiada.importers.dxf.masses import linked
from fiada.importers.dxf.openings import Hole, find_holes, windows_between
from fiada.importers.dxf.piece import SLACK_M, Piece, merged
from fiada.importers.dxf.site import Block, blocks_of
from fiada.importers.dxf.symbols import Ink, Layers, Survey, Symbols
from fiada.importers.dxf.walls import Masonry, from_axes, from_faces, through_corners

METRES: dict[Unit, float] = {"m": 1.0, "cm": 0.01, "mm": 0.001, "inch": 0.0254, "ft": 0.3048}
MAX_WALL_LINES = 30_000
SMALLEST_PLAN_M = 1.5
RIVAL_PLAN = 0.3  # another drawing with this share of the plan's rooms and openings may be another storey

# What dwellings are like: the usual value, and the spread of its logarithm.
USUAL_THICKNESS_M = (0.17, 0.6)
USUAL_DOOR_M = (0.82, 0.25)
USUAL_ROOM_M2 = (11.0, 1.0)
NO_EVIDENCE = 0.3
LEAST_SWING_FIT = 0.25  # the only arcs may be hinges and handles

_DOOR_INK = (Ink.DOOR, Ink.EITHER)


@dataclass(frozen=True, eq=False)
class Tracing:
    unit: Unit
    layers: Layers
    symbols: Symbols
    blocks: list[Block]  # the likeliest plan first
    posts: list[Piece]

    @cached_property
    def rivals(self) -> list[Block]:
        """Other plans in the drawing. A plot wall is one large room round the house, and is none."""
        chosen, *others = self.blocks
        return [
            other
            for other in others
            if other.spaces and merit(other) > RIVAL_PLAN * merit(chosen) and not other.ground.covers(chosen.solid)
        ]

    def region_of(self, block: Block) -> tuple[Point, Point]:
        """A rectangle round a plan and its labels, in drawing units."""
        x0, y0, x1, y1 = (round(edge / self.symbols.scale, 1) for edge in block.solid.envelope.buffer(1.0).bounds)
        return (x0, y0), (x1, y1)

    @cached_property
    def explained(self) -> float:
        """The share of the wall lines round the plan that became faces of walls."""
        solid = self.blocks[0].solid
        lines = self.symbols.wall_lines
        middles = lines.mean(axis=1).T
        weights = lengths(lines) * shapely.contains_xy(solid.convex_hull, *middles)
        return float(weights[shapely.contains_xy(solid, *middles)].sum() / max(weights.sum(), SLACK_M))

    @cached_property
    def score(self) -> float:
        if not self.blocks:
            return 0.0
        # Swings on door layers are door-sized in the true unit, whether or not their walls were found.
        radii = [arc.radius for arc in self.symbols.survey.arcs if self.symbols.ink[arc.stroke] in _DOOR_INK]
        leaves = [radius * self.symbols.scale for radius in radii if radius > max(radii) / 3]  # not the handles
        fit = max(_nearness(leaves, *USUAL_DOOR_M), LEAST_SWING_FIT) if leaves else 1.0
        return merit(self.blocks[0]) * likeness(self.blocks[0]) * self.explained**2 * fit


def trace(survey: Survey, unit: Unit, layers: Layers, single_line_m: float | None) -> Tracing:
    symbols = Symbols(survey, METRES[unit], layers)
    lines = symbols.wall_lines
    if len(lines) > MAX_WALL_LINES:
        raise InputError("dxf-too-many-wall-lines", limit=MAX_WALL_LINES, layers=sorted(layers.walls))
    if not len(lines) or np.ptp(lines.reshape(-1, 2), axis=0).max() < SMALLEST_PLAN_M:
        return Tracing(unit, layers, symbols, [], [])
    masonry = from_axes(lines, single_line_m) if single_line_m else from_faces(lines, symbols.columns)
    holes = find_holes(masonry, symbols)
    whole = _bridged(masonry, holes)
    for window in windows_between(masonry, symbols, holes):
        # Indoors, such glazing is a shower screen or a wardrobe front.
        if None in whole.sides_of(window) and not any(
            hole.span.footprint.intersects(shapely.Point(window.span.middle)) for hole in whole.holes
        ):
            closed = _bridged(masonry, [*whole.holes, window])
            whole = closed if len(closed.spaces) > len(whole.spaces) else whole
    blocks = sorted(
        blocks_of(whole), key=lambda block: (-merit(block), -round(block.solid.area, 2), block.solid.bounds)
    )
    posts = [nib for nib in masonry.nibs if not whole.solid.intersects(nib.footprint)]
    return Tracing(unit, layers, symbols, blocks, posts)


def _bridged(masonry: Masonry, holes: list[Hole]) -> Block:
    """Walls carried across their openings. A nib counts only as the jamb of one."""
    spans = [hole.span for hole in holes]
    tree = shapely.STRtree([span.footprint for span in spans])
    jambs = [
        spans[index].stretch(*spans[index].span_of(nib))
        for nib in masonry.nibs
        for index in tree.query(nib.footprint, "dwithin", SLACK_M)
        if nib.in_line_with(spans[index])
    ]
    walls = merged(through_corners(merged(masonry.walls + jambs + spans)))
    return Block(linked(walls, masonry.enclosed), holes)


def merit(block: Block) -> float:
    """Openings, and the rooms that they serve. A table or a tiled floor has cells, but no doors."""
    openings = sum(0.5 if hole.sign == "bare" else 1.0 for hole in block.holes)
    rooms = min(len(block.spaces), 1 + len(block.holes))
    walls = sum(wall.length_m for wall in block.walls)
    return (rooms + openings if rooms else openings / 2) + min(walls / 50, 2.0)


def likeness(block: Block) -> float:
    """From 0 to 1: how near the walls, doors and rooms are to their usual sizes."""
    logs = np.log([wall.thickness_m for wall in block.walls])
    thickness = math.exp(np.average(logs, weights=[wall.length_m for wall in block.walls]))
    doors = [hole.span.length_m for hole in block.holes if hole.sign in ("door", "bare")]
    return (
        _nearness([thickness], *USUAL_THICKNESS_M)
        * _nearness(doors, *USUAL_DOOR_M)
        * _nearness([space.area for space in block.spaces], *USUAL_ROOM_M2)
    )


def _nearness(values: list[float], usual: float, spread: float) -> float:
    if not values:
        return NO_EVIDENCE
    median = sorted(values)[(len(values) - 1) // 2]
    # Heavy tails: one odd measure, such as the only door being a garage's, must not outvote the others.
    return float((1 + (math.log(median / usual) / spread) ** 2 / 4) ** -2.5)
