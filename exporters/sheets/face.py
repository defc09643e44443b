"""A wall as its elevation shows it: everything by offset and height, and names kept apart.

Two walls with equal faces share one drawing.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import shapely

from fiada.core.model.bars import Bar, Path3
from fiada.core.model.design import Design, StoreyDesign, WallDesign
from fiada.core.model.geometry import Point, Point3
from fiada.core.model.masonry import Block, Fill
from fiada.core.model.plan import Junction, Wall
from fiada.core.shapes import left_of
from fiada.exporters.sheets import footprints
from fiada.exporters.sheets.blocks import Piece
from fiada.exporters.sheets.lintel_runs import LintelRun, lintel_runs
from fiada.exporters.sheets.paper.shapes import Box, Points
from fiada.exporters.sheets.steel import by_host, main_leg, mark_order, placed_key, seen_along
from fiada.exporters.sheets.words import short

DIGITS = 3
TOUCH_M = 0.02
STAPLE_REACH_M = 0.5
BESIDE_BAR_M = 0.02  # a staple's leg is drawn this far from the bar in its cell

Hosted = Mapping[str, Sequence[Bar]]


class Laid(NamedTuple):
    course: int
    offset_m: float
    z_m: float
    piece: Piece
    clean_out: bool
    leg_side: int


class Poured(NamedTuple):
    kind: str  # that of its `Fill`
    box: Box
    volume_m3: float
    concrete: bool  # of the slab, not grout


class Crossing(NamedTuple):
    """Another bearing wall that meets this one."""

    start_m: float
    end_m: float
    blocks: tuple[Box, ...]  # its blocks that bond into this wall, seen end on
    grout: tuple[Box, ...]  # and the shared cell, where it is the one that lists the grout
    make_up: tuple[Box, ...]  # likewise
    bars: tuple[Points, ...]  # the legs of its bars that lie in this wall
    both_sides: bool = False  # it hides both faces of the shared cell
    clean_out: bool = False  # its first block has one, which can be cut only in this wall's face


class Face(NamedTuple):
    first_m: float
    last_m: float
    thickness_m: float
    top: tuple[Point, ...]
    slab_top_m: float | None
    blocks: tuple[Laid, ...]
    fills: tuple[Poured, ...]
    concrete_lintels: tuple[tuple[Box, bool], ...]  # and whether each is poured with the slab
    openings: tuple[tuple[Box, bool], ...]  # and whether each fails
    crossings: tuple[Crossing, ...]
    control_joints: tuple[float, ...]
    meshed: Points
    dowels: tuple[Points, ...]  # each starter of the storey above, as far as its last bend
    lintels: tuple[str, ...]  # the type over each opening, if any
    beams: tuple[tuple[Box, str], ...]  # where each is seated, and its name
    boxes: tuple[tuple[str, Box], ...]  # electrical, by the kind of their `Box`
    bearing: bool
    sliding_top: bool
    failed: bool
    steel: tuple[object, ...]  # stands for the bars, when faces are compared


@dataclass(frozen=True)
class NamedFace:
    face: Face
    wall: Wall
    storey: StoreyDesign
    bars: tuple[Bar, ...]  # as `seen_along` gives them
    crossings: tuple[str, ...]
    openings: tuple[str, ...]


def faces(
    design: Design, storey: StoreyDesign, above: Sequence[Bar] = (), lintels: Mapping[str, str] | None = None
) -> Iterator[NamedFace]:
    """`above` has the bars of the next storey, and `lintels` the type over each opening."""
    failed, hosted, runs = design.failed, by_host(storey.bars), lintel_runs(storey)
    feet = [bar.first[:-1] for bar in above if bar.role == "vertical" and bar.first[-1][2] > bar.first[-2][2]]
    for laid in storey.walls:
        wall = laid.wall
        hosts = wall.id, *(hole.id for hole in wall.openings)
        bars = [seen_along(wall, wall.base_m, bar) for host in hosts for bar in hosted[host]]
        if wall.role != "bearing" and not bars and not laid.blocks:
            continue
        bars.sort(key=lambda bar: (_rounded(*bar.first[0][::-1]), mark_order(bar.mark)))
        crossings = sorted(_crossings(wall, storey, hosted))
        first, last = _rounded(*footprints.laid_reach(laid, storey.storey))
        cast = {_concrete_lintel(run): run.with_slab for run in runs if run.concrete and run.wall.id == wall.id}
        top_m = slab_top(wall, storey) if wall.role == "bearing" else None
        face = Face(
            first,
            last,
            round(wall.thickness_m, DIGITS),
            _top(wall, first, last),
            top_m,
            tuple(_laid(block, wall.thickness_m) for block in laid.blocks),
            _poured(laid.fills, list(cast)),
            tuple(cast.items()),
            tuple((_box(h.offset_m, h.sill_m, h.width_m, h.head_m - h.sill_m), h.id in failed) for h in wall.openings),
            tuple(crossing for crossing, _ in crossings),
            _rounded(*wall.control_joints_m),
            tuple((round(offset, DIGITS), z) for offset, z in laid.meshed),
            _dowels(wall, feet, first, last, top_m),
            tuple((lintels or {}).get(hole.id, "") for hole in wall.openings),
            tuple(_beam_seats(wall, storey)),
            tuple((box.kind, _box(box.offset_m, box.z_m, box.length_m, box.height_m)) for box in laid.boxes),
            wall.role == "bearing",
            laid.sliding_top,
            wall.id in failed,
            tuple(map(placed_key, bars)),
        )
        names = tuple(name for _, name in crossings), tuple(short(hole.id) for hole in wall.openings)
        yield NamedFace(face, wall, storey, tuple(bars), *names)


def _dowels(wall: Wall, feet: Sequence[Path3], first: float, last: float, slab_m: float | None) -> tuple[Points, ...]:
    top = wall.base_m + (slab_m or wall.height_m) - TOUCH_M
    inside = [foot for foot in feet if wall.base_m < foot[0][2] < top and _in_plane(wall, foot[-1])]
    seen = [tuple(dict.fromkeys(_on_face(wall, point) for point in foot)) for foot in inside]
    return tuple(sorted(foot for foot in seen if first < foot[-1][0] < last))


def _in_plane(wall: Wall, point: Point3) -> bool:
    return abs(left_of(wall, point[:2])) < wall.thickness_m / 2


def _on_face(wall: Wall, point: Point3, along_m: float = 0.0) -> Point:
    return round(wall.offset_of(point[:2]) + along_m, DIGITS), round(point[2] - wall.base_m, DIGITS)


def _top(wall: Wall, first: float, last: float) -> tuple[Point, ...]:
    """Between the end faces, which in a partition may stop short of its nodes."""
    offsets = first, *(offset for offset, _ in wall.top_profile if first < offset < last), last
    return tuple((round(offset, DIGITS), round(wall.height_at(offset), DIGITS)) for offset in offsets)


def _rounded(*lengths: float) -> tuple[float, ...]:
    return tuple(round(length, DIGITS) for length in lengths)


def _box(left: float, bottom: float, width: float, height: float) -> Box:
    return Box(*_rounded(left, bottom, left + width, bottom + height))


def _laid(block: Block, width_m: float) -> Laid:
    offset_m, z_m = round(block.offset_m, 4), round(block.z_m, 4)
    return Laid(block.course, offset_m, z_m, Piece.of(block, width_m), block.clean_out, block.leg_side)


def _concrete_lintel(run: LintelRun) -> Box:
    seat = run.lintels[0].seat
    return _box(seat.start_m, run.openings[0].head_m, seat.end_m - seat.start_m, run.depth_m)


def _poured(fills: Sequence[Fill], lintels: Sequence[Box]) -> tuple[Poured, ...]:
    """A make-up band is parted where a concrete lintel takes it in."""
    poured = []
    for fill in fills:
        box = _box(fill.offset_m, fill.z_m, fill.length_m, fill.height_m)
        edges = {x for lintel in lintels for x in (lintel.left, lintel.right) if fill.kind == "make_up"}
        for left, right in pairwise([box.left, *sorted(x for x in edges if box.left < x < box.right), box.right]):
            part = Box(left, box.bottom, right, box.top)
            taken_in = fill.kind == "make_up" and any(lintel.holds(part.centre) for lintel in lintels)
            volume_m3 = round(fill.volume_m3 * (part.width / box.width if part != box else 1), 6)
            poured.append(Poured(fill.kind, part, volume_m3, fill.concrete or taken_in))
    return tuple(poured)


def slab_top(wall: Wall, storey: StoreyDesign) -> float | None:
    """The height of the slab's top over the wall's base, if one is poured on it."""
    panels = storey.storey.panels if wall.top == "slab" else ()
    gaps = shapely.distance([panel.outline for panel in panels], wall.axis)
    levels = [panel.level_m for panel, gap in zip(panels, gaps, strict=True) if gap < TOUCH_M]
    over = [level - wall.base_m for level in levels if level - wall.base_m > wall.height_m + TOUCH_M]
    return round(min(over), DIGITS) if over else None


def _beam_seats(wall: Wall, storey: StoreyDesign) -> Iterator[tuple[Box, str]]:
    """As far as each beam's bars reach into the wall, with their cover."""
    if not storey.storey.beams or wall.role != "bearing" or (top_m := slab_top(wall, storey)) is None:
        return
    masonry = footprints.footprint(wall, storey.storey)
    for beam in storey.storey.beams:
        seat = masonry & footprints.strip(beam, beam.width_m, *storey.cast_between(beam))
        if seat.area > TOUCH_M**2 and top_m - beam.depth_m < wall.height_m:
            offsets = [wall.offset_of(point) for point in shapely.get_coordinates(seat).tolist()]
            yield Box(*_rounded(min(offsets), top_m - beam.depth_m, max(offsets), top_m)), short(beam.id)


def _crossings(wall: Wall, storey: StoreyDesign, hosted: Hosted) -> Iterator[tuple[Crossing, str]]:
    """One for each node, though a bonded corner and a butt joint may share it."""
    nodes: dict[Point, list[Junction]] = defaultdict(list)
    for junction in storey.storey.junctions:
        if wall.id in junction.walls:
            nodes[junction.at].append(junction)
    for at, junctions in nodes.items():
        met = {id for junction in junctions for id in junction.walls if id != wall.id}
        others = [laid for laid in storey.walls if laid.wall.id in met]
        bonded = [laid for laid in others if any(j.bonded and laid.wall.id in j.walls for j in junctions)]
        square = [
            laid for laid in others if abs(wall.offset_of(laid.wall.end) - wall.offset_of(laid.wall.start)) < TOUCH_M
        ]
        half = max((laid.wall.thickness_m for laid in bonded or square), default=0.0) / 2
        inside = half < wall.offset_of(at) < wall.length_m - half  # there a wall that is not bonded may pass through
        crossing = _crossing(wall, at, half, bonded or (square if inside else []), hosted)
        legs = (leg for laid in others for bar in hosted[laid.wall.id] for leg in _legs_in(wall, at, bar))
        sides = [left_of(wall, end) for laid in others for end in (laid.wall.start, laid.wall.end)]
        both_sides = min(max(sides, default=0), -min(sides, default=0)) > wall.thickness_m
        clean_out = inside and not both_sides and any(_clean_out_at(laid, at) for laid in bonded)
        yield (
            crossing._replace(bars=(*crossing.bars, *sorted(legs)), both_sides=both_sides, clean_out=clean_out),
            "/".join(short(laid.wall.id) for laid in others),
        )


def _clean_out_at(laid: WallDesign, at: Point) -> bool:
    there = laid.wall.offset_of(at)
    return any(block.clean_out and block.offset_m < there < block.offset_m + block.length_m for block in laid.blocks)


def _legs_in(wall: Wall, at: Point, bar: Bar) -> Iterator[Points]:
    """Of another wall's corner bar or staple at this node."""
    if bar.role == "bond_beam" and len(bar.first) == 3 and math.dist(bar.first[1][:2], at) < TOUCH_M:
        if _in_plane(wall, bar.first[2]):
            yield tuple(_on_face(wall, point) for point in bar.first[1:])
    elif bar.role == "tie" and math.dist(bar.first[-1][:2], at) < STAPLE_REACH_M and _in_plane(wall, bar.first[-1]):
        for path in bar.paths():
            yield tuple(_on_face(wall, point, BESIDE_BAR_M) for point in path[-2:])


def _crossing(wall: Wall, at: Point, half: float, others: list[WallDesign], hosted: Hosted) -> Crossing:
    start = wall.offset_of(at) - half
    blocks = []
    bars: list[Points] = []
    poured: dict[str, list[Box]] = defaultdict(list)
    for other in others:
        there, rise = other.wall.offset_of(at), other.wall.base_m - wall.base_m
        blocks += [
            _box(start, block.z_m + rise, 2 * half, block.height_m)
            for block in other.blocks
            if block.offset_m < there < block.offset_m + block.length_m
        ]
        for fill in other.fills:
            if fill.offset_m - 1e-6 < there < fill.offset_m + fill.length_m + 1e-6:  # a slope may bend on the node
                poured[fill.kind].append(_box(start, fill.z_m + rise, 2 * half, fill.height_m))
        for bar in hosted[other.wall.id]:
            if bar.role == "vertical" and _stands_at(bar, at, wall.thickness_m / 2):
                heights = [z - wall.base_m for _, _, z in bar.first]
                offset = wall.offset_of(bar.first[main_leg(bar.first)][:2])
                bars.append(tuple((round(offset, DIGITS), round(pick(heights), DIGITS)) for pick in (min, max)))
    return Crossing(
        round(start, DIGITS),
        round(start + 2 * half, DIGITS),
        tuple(blocks),
        tuple(poured["cell"]),
        tuple(poured["make_up"]),
        tuple(bars),
    )


def _stands_at(bar: Bar, at: Point, within_m: float) -> bool:
    return any(math.dist(path[main_leg(path)][:2], at) < within_m for path in bar.paths())
