"""From strips to solid pieces of wall that run through their corners. Openings are still gaps."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from fiada.core.model.geometry import Floats
from fiada.importers.dxf.drawing import lengths
from fiada.importers.dxf.faces import enclosed_ground, strips_between
from fiada.importers.dxf.piece import PARALLEL, SLACK_M, Piece, groups, merged, neighbours
from fiada.importers.dxf.treads import without_treads

NARROWEST_OPENING_M = 0.3  # a shorter break in a wall is a slip of the pen
REACH_M = 0.05  # how far short of a corner a line may stop
WINDOW_WIDTHS_M = (0.4, 5.0)
SILL_OVERHANG_M = 0.15
SQUARE = math.sin(math.radians(85))
SLIGHT_BEND = math.sin(math.radians(28))


@dataclass(frozen=True)
class Masonry:
    walls: list[Piece]
    nibs: list[Piece]  # too short to show their direction: a jamb beside a corner, a pier or a post
    sills: list[Piece]  # windows that are drawn with wall lines, as a box in the wall
    enclosed: shapely.Geometry  # closed outlines too narrow to be rooms, whatever their shape


def from_faces(lines: Floats, columns: list[Piece]) -> Masonry:
    """Wall lines often stop at a column; the wall is carried on through it."""
    lines = without_treads(lines)
    enclosed = enclosed_ground(lines)
    strips, sills = _without_sills(strips_between(lines, enclosed), lines)
    walls = [strip for strip in strips if strip.slender]
    usual = {round(wall.thickness_m, 2) for wall in walls if wall.length_m > 3 * wall.thickness_m}

    def is_solid(strip: Piece) -> bool:
        """The two jambs of a narrow door also face each other, but across air."""
        like_a_wall = any(abs(strip.thickness_m - thickness) < SLACK_M for thickness in usual)
        return like_a_wall or bool(shapely.contains_xy(enclosed, *strip.middle))

    nibs = [strip for strip in strips if not strip.slender and is_solid(strip)]
    return Masonry(*_joined(walls, nibs + columns), sills, enclosed)


def from_axes(lines: Floats, thickness_m: float) -> Masonry:
    axes = lines[lengths(lines) > SLACK_M].tolist()
    pieces = merged([Piece(start=tuple(start), end=tuple(end), thickness_m=thickness_m) for start, end in axes])
    return Masonry(*_joined(pieces, []), [], shapely.Polygon())


def jamb_offsets(piece: Piece, lines: Floats) -> list[float]:
    """Where lines cross most of a piece's thickness, squarely."""
    local = piece.local(lines)
    across = np.clip(local[:, :, 1], -piece.thickness_m / 2, piece.thickness_m / 2)
    square = np.abs(local[:, 0, 0] - local[:, 1, 0]) < SLACK_M
    near = (local[:, 0, 0] > -SLACK_M) & (local[:, 0, 0] < piece.length_m + SLACK_M)
    return sorted(local[square & near & (np.ptp(across, axis=1) > 0.55 * piece.thickness_m), 0, 0].tolist())


def _without_sills(strips: list[Piece], lines: Floats) -> tuple[list[Piece], list[Piece]]:
    """Finds stretches boxed in by jambs whose faces are not those of the wall on either side."""
    near = neighbours([strip.footprint for strip in strips], SLACK_M)
    pairs = [(a, b) for a, b in near if strips[a].in_line_with(strips[b])]
    kept, sills = [], []
    for group in groups(len(strips), pairs):
        run = sorted((strips[index] for index in group), key=lambda strip: strips[group[0]].offset_of(strip.middle))
        ends = [strip for strip in run if strip.slender] or run
        for strip in run:
            wall = ends[0]
            odd = not strip.same_wall_as(wall) and wall.same_wall_as(ends[-1]) and strip not in (run[0], run[-1])
            boxes = _boxes(strip, lines) if odd else []
            if boxes:
                sills += [wall.stretch(*wall.span_of(box)) for box in boxes]
            kept.append(wall.stretch(*wall.span_of(strip)) if boxes else strip)
    return merged(kept), sills


def _boxes(strip: Piece, lines: Floats) -> list[Piece]:
    jambs = jamb_offsets(strip, lines)
    if not jambs or jambs[0] > SILL_OVERHANG_M or jambs[-1] < strip.length_m - SILL_OVERHANG_M:
        return []
    cells = pairwise(jambs)
    return [strip.stretch(low, high) for low, high in cells if WINDOW_WIDTHS_M[0] < high - low < WINDOW_WIDTHS_M[1]]


def _joined(walls: list[Piece], nibs: list[Piece]) -> tuple[list[Piece], list[Piece]]:
    """Walls through their corners, and the nibs that are part of none."""
    facets = _facets(nibs, walls)
    walls, nibs = walls + facets, [nib for nib in nibs if nib not in facets]
    pieces = merged(through_corners(walls, nibs), NARROWEST_OPENING_M - SLACK_M)
    seeds = shapely.STRtree([shapely.Point(wall.middle) for wall in walls])

    def is_wall(piece: Piece) -> bool:
        long = piece.length_m > 2 * piece.thickness_m + NARROWEST_OPENING_M
        return long or any(piece.same_wall_as(walls[index]) for index in seeds.query(piece.footprint, "contains"))

    through = [piece for piece in pieces if is_wall(piece)]
    rest = [piece for piece in pieces if not is_wall(piece)]
    return _without_bulges(through, through), _without_bulges(rest, through)


def _facets(nibs: list[Piece], walls: list[Piece]) -> list[Piece]:
    """Short pieces that follow one another round a curve."""
    pieces = nibs + walls
    bent = {
        index
        for a, b in neighbours([piece.footprint for piece in pieces], REACH_M)
        if PARALLEL < abs(pieces[a].sine_to(pieces[b])) < SLIGHT_BEND
        and abs(pieces[a].thickness_m - pieces[b].thickness_m) < SLACK_M
        for index in (a, b)
    }
    return [nib for index, nib in enumerate(nibs) if index in bent]


def through_corners(walls: list[Piece], nibs: Sequence[Piece] = ()) -> list[Piece]:
    """Carries each piece on to the far face of any that it meets."""
    pieces = [*walls, *nibs]
    by_wall: dict[int, list[float]] = defaultdict(list)
    by_nib: dict[int, list[float]] = defaultdict(list)
    for a, b in neighbours([piece.footprint for piece in pieces], 2 * REACH_M):
        sine = abs(pieces[a].sine_to(pieces[b]))
        if sine < (PARALLEL if b < len(walls) else SQUARE):  # a nib at an angle is only part of an odd pier
            continue
        spans = _crossing(pieces[a], pieces[b]), _crossing(pieces[b], pieces[a])
        if spans[0] and spans[1]:
            (by_wall if b < len(walls) else by_nib)[a] += spans[0]
            (by_wall if a < len(walls) else by_nib)[b] += spans[1]

    def carried(index: int, piece: Piece) -> Piece:
        # An end that has met a wall stops there: a nib on that wall's other side is not its corner.
        before = [at for at in by_wall[index] if at < -SLACK_M] or by_nib[index] + by_wall[index]
        after = [at for at in by_wall[index] if at > piece.length_m + SLACK_M] or by_nib[index] + by_wall[index]
        return piece.stretch(min([0, *before]), max([piece.length_m, *after]))

    return [carried(index, piece) for index, piece in enumerate(pieces)]


def _crossing(piece: Piece, other: Piece) -> tuple[float, ...]:
    """The offsets between which a piece would pass through another's band, if it comes that far."""
    sine = other.sine_to(piece)
    cosine = math.sqrt(max(0.0, 1 - sine**2))
    at = -float(other.local(piece.start)[1]) / sine
    reach = (other.thickness_m + piece.thickness_m * cosine) / 2 / abs(sine)
    if abs(sine) < SLIGHT_BEND:  # as between the facets of a curve: the axes just meet
        near = min(abs(at), abs(at - piece.length_m)) < piece.thickness_m + REACH_M
        return (at,) if near else ()
    if not -reach - REACH_M <= at <= piece.length_m + reach + REACH_M:
        return ()
    half = other.thickness_m / 2 * abs(sine)
    return at - half, at + half


def _without_bulges(pieces: list[Piece], walls: list[Piece]) -> list[Piece]:
    """Drops what only repeats a stretch of a longer wall, such as its swelling where a nib leaves it."""
    tree = shapely.STRtree([wall.footprint for wall in walls])

    def repeats(piece: Piece, wall: Piece) -> bool:
        low, high = wall.span_of(piece)
        inside = low > -SLACK_M and high < wall.length_m + SLACK_M
        return inside and wall.length_m > piece.length_m + SLACK_M and piece.parallel_to(wall) and overlap(piece, wall)

    def overlap(piece: Piece, wall: Piece) -> bool:
        return piece.aside(wall) < (piece.thickness_m + wall.thickness_m) / 2 - SLACK_M

    return [piece for piece in pieces if not any(repeats(piece, walls[i]) for i in tree.query(piece.footprint))]
