"""The linework that may draw doors and windows, sorted by how far it can be trusted."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from fiada.core.model.geometry import Flags, Floats, Ints
from fiada.importers.dxf.drawing import Drawing, Stroke, lengths
from fiada.importers.dxf.names import meaning
from fiada.importers.dxf.piece import PARALLEL, THINNEST_M, Piece

SWING_SWEEP_RAD = (math.radians(25), math.radians(185))
LEAF_WIDTHS_M = (0.35, 1.5)
WIDEST_PEN_M = 0.08  # a narrower polyline is a bold line, not a wall from edge to edge
WIDEST_COLUMN_M = 1.0
ROUNDNESS = 0.06  # of the radius: door blocks are often stretched a little


class Ink(IntEnum):
    """What a stroke is taken for. From EITHER up, its layer or block says that it draws an opening."""

    IGNORED = 0
    UNKNOWN = 1
    COLUMN = 2
    WALL = 3
    EITHER = 4
    DOOR = 5
    WINDOW = 6


_OPENING_INK = {"door": Ink.DOOR, "window": Ink.WINDOW, "opening": Ink.EITHER}


@dataclass(frozen=True)
class Layers:
    walls: frozenset[str] = frozenset()
    doors: frozenset[str] = frozenset()
    windows: frozenset[str] = frozenset()

    def ink(self, layer: str, blocks: tuple[str, ...], hidden: frozenset[str]) -> Ink:
        door, window = layer in self.doors, layer in self.windows
        if layer in hidden and not (door or window or layer in self.walls):
            return Ink.IGNORED
        said = meaning(blocks[0]) if blocks else "unknown"
        if said in _OPENING_INK and (door or window or meaning(layer) != "other"):
            return _OPENING_INK[said]
        if layer in self.walls:
            return Ink.WALL
        if door or window:
            return Ink.EITHER if door and window else Ink.DOOR if door else Ink.WINDOW
        return {"other": Ink.IGNORED, "column": Ink.COLUMN}.get(meaning(layer), Ink.UNKNOWN)


class Swing(NamedTuple):
    """An arc that may be the path of a door leaf."""

    stroke: int
    points: Floats  # the hinge and the two ends
    radius: float


class Nearby(NamedTuple):
    """Straight lines round a piece of wall, in its own coordinates."""

    ids: Ints  # among the drawing's segments
    along: Floats  # (lines, 2 ends)
    across: Floats
    ink: Ints

    @property
    def length(self) -> Floats:
        return lengths(np.stack([self.along, self.across], axis=2))

    @property
    def parallel(self) -> Flags:
        flags: Flags = np.ptp(self.across, axis=1) < PARALLEL * self.length
        return flags

    def only(self, chosen: Flags) -> "Nearby":
        return Nearby(self.ids[chosen], self.along[chosen], self.across[chosen], self.ink[chosen])


class Survey:
    """What is known of a drawing's strokes before a unit or layers are chosen."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.arcs = [arc for index, stroke in enumerate(drawing.strokes) if (arc := _as_swing(index, stroke))]
        styles: dict[tuple[str, tuple[str, ...]], int] = {}
        keys = [styles.setdefault((stroke.layer, stroke.blocks[:1]), len(styles)) for stroke in drawing.strokes]
        self.styles, self.style_of = list(styles), np.array(keys, dtype=int)
        flags = [(stroke.curved, stroke.filled, stroke.dashed) for stroke in drawing.strokes]
        self.curved, self.filled, self.dashed = np.array(flags, dtype=bool).reshape(-1, 3).T
        self.widths = np.array([stroke.width for stroke in drawing.strokes])


class Symbols:
    """A drawing under one choice of unit and layers, in metres."""

    def __init__(self, survey: Survey, scale: float, layers: Layers) -> None:
        self.survey, self.drawing, self.scale = survey, survey.drawing, scale
        inks = [layers.ink(*style, self.drawing.hidden_layers) for style in survey.styles]
        self.ink: Ints = np.array(inks, dtype=int)[survey.style_of]
        self.ink[(survey.widths > 0) & (survey.widths * scale < WIDEST_PEN_M)] = Ink.IGNORED
        self.swings = [
            Swing(arc.stroke, arc.points * scale, arc.radius * scale)
            for arc in survey.arcs
            if LEAF_WIDTHS_M[0] < arc.radius * scale < LEAF_WIDTHS_M[1] and self.ink[arc.stroke]
        ]
        self._hinges = shapely.STRtree([shapely.Point(swing.points[0]) for swing in self.swings])

    @cached_property
    def wall_lines(self) -> Floats:
        chosen = self.ink == Ink.WALL
        if (chosen & ~self.survey.dashed).any():
            chosen &= ~self.survey.dashed  # what is overhead or to be pulled down
        chosen[[swing.stroke for swing in self.swings if not self._has_twin(swing)]] = False
        lines: Floats = self.drawing.segments[chosen[self.drawing.owners]] * self.scale
        return lines[lengths(lines) > 1e-4]

    @cached_property
    def columns(self) -> list[Piece]:
        """Each column as the rectangle round it, once along each of its sides."""
        lines = self.drawing.segments[(self.ink == Ink.COLUMN)[self.drawing.owners]] * self.scale
        pieces = []
        for outline in shapely.get_parts(shapely.union_all(shapely.buffer(shapely.linestrings(lines), 0.001))):
            a, b, c, d = shapely.get_coordinates(outline.oriented_envelope)[:4]
            if all(THINNEST_M < math.dist(b, end) < WIDEST_COLUMN_M for end in (a, c)):
                for start, end, width in ((a + b, c + d, math.dist(a, b)), (b + c, d + a, math.dist(b, c))):
                    pieces.append(Piece(start=tuple(start / 2), end=tuple(end / 2), thickness_m=width))
        return pieces

    def _has_twin(self, swing: Swing) -> bool:
        """Two arcs about one centre are the faces of a curved wall."""
        twins = self.swings_near(shapely.Point(swing.points[0]).buffer(0.01))
        return any(abs(twin.radius - swing.radius) > 0.05 and self.ink[twin.stroke] == Ink.WALL for twin in twins)

    def swings_near(self, area: shapely.Polygon) -> list[Swing]:
        return [self.swings[index] for index in np.sort(self._hinges.query(area, "intersects"))]

    def touching(self, area: shapely.Geometry) -> Ints:
        """The segments that an area in metres touches."""
        found: Ints = self.drawing.tree.query(shapely.transform(area, lambda xy: xy / self.scale), "intersects")
        return np.sort(found)

    def near(self, piece: Piece, within_m: float) -> Nearby:
        index = self.touching(piece.grown(within_m))
        owners = self.drawing.owners[index]
        not_cut = (self.survey.filled | self.survey.dashed)[owners] & (self.ink[owners] < Ink.EITHER)
        index = index[~np.isin(self.ink[owners], (Ink.IGNORED, Ink.COLUMN)) & ~self.survey.curved[owners] & ~not_cut]
        local = piece.local(self.drawing.segments[index] * self.scale)
        return Nearby(index, local[:, :, 0], local[:, :, 1], self.ink[self.drawing.owners[index]])


def _as_swing(index: int, stroke: Stroke) -> Swing | None:
    points = stroke.points
    if stroke.filled or len(points) < (3 if stroke.curved else 5):
        return None
    first, last = points[0], points[-1]
    (ax, ay), (bx, by) = (points[len(points) // 2] - first).tolist(), (last - first).tolist()
    twice_area = 2 * (ax * by - ay * bx)
    if abs(twice_area) <= 1e-3 * (ax * ax + ay * ay):
        return None
    a, b = ax * ax + ay * ay, bx * bx + by * by
    centre = first + np.array([by * a - ay * b, ax * b - bx * a]) / twice_area
    radius = math.dist(centre, first)
    sweep = float(np.hypot(*np.diff(points, axis=0).T).sum()) / radius
    if not SWING_SWEEP_RAD[0] < sweep < SWING_SWEEP_RAD[1]:
        return None
    if np.abs(np.hypot(*(points - centre).T) / radius - 1).max() > ROUNDNESS:
        return None
    return Swing(index, np.array([centre, first, last]), radius)
