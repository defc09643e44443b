"""Names, failure marks and setting-out dimensions on a plan."""

import math
from collections.abc import Sequence
from itertools import compress

import shapely
from shapely.geometry.base import BaseGeometry

from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Storey, Wall
from fiada.exporters.sheets.drawing import mark_failed
from fiada.exporters.sheets.footprints import areas, masonry, strip
from fiada.exporters.sheets.paper.dimensions import chain, dimension, distinct, running
from fiada.exporters.sheets.paper.lettering import NORMAL, SMALL
from fiada.exporters.sheets.paper.shapes import Box, bearing, ring, step, upright
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part
from fiada.exporters.sheets.words import Words, short

SQUARE = 1e-4  # the sine of the most that a wall may be off an axis and count as on it
TWIN_M = 0.14  # from a wall's face to a point inside its twin
MIDDLE_OUT = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9)


def beside(view: View, member: Segment, stretch: tuple[float, float], lefts_mm: Sequence[float]) -> list[Point]:
    """Places for a label along a member, from the middle of the stretch outwards."""
    angle, (first, last) = bearing(member.start, member.end), stretch
    points = [view.at(member.point_at(first + share * (last - first))) for share in MIDDLE_OUT]
    return [step(point, angle, 0, left) for left in lefts_mm for point in points]


def longest_pier(wall: Wall, stretch: tuple[float, float]) -> tuple[float, float]:
    """The longest part of a stretch that has no opening, where a wall's name cannot be taken for a door's."""
    ends = [stretch[0], *(offset for hole in wall.openings for offset in (hole.offset_m, hole.end_m)), stretch[1]]
    piers = [(max(a, stretch[0]), min(b, stretch[1])) for a, b in zip(ends[::2], ends[1::2], strict=True)]
    return max(piers, key=lambda pier: round(pier[1] - pier[0], 3))


def reading_angle(member: Segment) -> float:
    return upright(bearing(member.start, member.end))


def name_member(
    view: View, member: Segment, part: Part, text: str, width_m: float, height: float = NORMAL, *, layer: str = "text"
) -> None:
    if stretch := part.stretch(member):
        near = view.mm(width_m / 2) + height * 1.05
        pier = longest_pier(member, stretch) if isinstance(member, Wall) else stretch
        places = [
            *beside(view, member, pier, (-near, near)),
            *beside(view, member, stretch, (-near, near, -near - 4, near + 4)),
        ]
        view.label([text], places, height, angle=reading_angle(member), layer=layer)


def name_columns(view: View, storey: Storey, part: Part) -> None:
    for column in storey.columns:
        if part.shown.holds(centre := Box(*column.outline.bounds).centre):
            x, y = view.at(centre)
            view.label([short(column.id)], [(x + dx, y + dy) for dx in (8, -8) for dy in (5, -5)], SMALL)


def name_beams_columns_and_loads(view: View, storey: Storey, part: Part, words: Words) -> None:
    for beam in storey.beams:
        size = f"{words.cm(beam.width_m)}×{words.cm(beam.depth_m)}"
        name_member(view, beam, part, f"{short(beam.id)} {size}", beam.width_m)
    name_columns(view, storey, part)
    for burden in storey.burdens:
        if not (shown := part.clip(burden.outline)).is_empty:
            text = f"{short(burden.id)} {words(f'burden.{burden.kind}')}"
            view.label([text], inside(view, shown), SMALL, layer="load_text")


def mark_failures(view: View, storey: Storey, part: Part, failed: frozenset[str], words: Words, *, slab: bool) -> None:
    """Rings and names whatever fails among the walls, openings and columns, and the slab's members if they show."""
    lines: list[tuple[str, Segment, float]] = [(beam.id, beam, beam.width_m) for beam in storey.beams if slab]
    for wall in storey.walls:
        lines.append((wall.id, wall, wall.thickness_m))
        for hole in wall.openings:
            jambs = Segment(start=wall.point_at(hole.offset_m), end=wall.point_at(hole.end_m))
            lines.append((hole.id, jambs, wall.thickness_m))
    margin_m = view.scale / 1000
    for name, member, width_m in lines:
        if name in failed and (stretch := part.stretch(member)):
            view.outline("failed", strip(member, width_m + 2 * margin_m, stretch[0] - margin_m, stretch[1] + margin_m))
            near = view.mm(width_m / 2) + 3.6
            sides = _open_sides(member, width_m, storey)
            places = beside(view, member, stretch, [side * (near + far) for far in (0, 5) for side in sides])
            mark_failed(view, short(name), places, words, reading_angle(member))
    for area in areas(storey) if slab else storey.columns:
        if area.id in failed and (shown := part.clip(area.outline)).area > 0:
            inset = shown.buffer(-3 * margin_m, join_style="mitre")
            view.outline("failed", shown if inset.is_empty else inset)
            mark_failed(view, short(area.id), inside(view, shown), words)


def _open_sides(member: Segment, width_m: float, storey: Storey) -> list[int]:
    """Across a twin wall, a label would be taken for the twin's."""
    probes = {side: member.point_at(member.length_m / 2, side * (width_m / 2 + TWIN_M)) for side in (1, -1)}
    walls = masonry(storey)
    return [side for side, at in probes.items() if not shapely.intersects_xy(walls, *at)] or [1, -1]


def inside(view: View, area: BaseGeometry) -> list[Point]:
    """Places for a label in an area, from its middle outwards."""
    middle = area.centroid if area.contains(area.centroid) else area.representative_point()
    box = Box(*area.bounds)
    grid = [(box.left + u * box.width, box.bottom + v * box.height) for u in MIDDLE_OUT[:7] for v in MIDDLE_OUT[:7]]
    grid, centre = list(compress(grid, shapely.contains_xy(area, grid))), (middle.x, middle.y)
    grid.sort(key=lambda point: round(math.dist(point, centre), 4))
    return [view.at(point) for point in (centre, *grid)]


def locate_walls(
    view: View, walls: Sequence[Wall], part: Part, clear_mm: float, words: Words, edges: Sequence[Segment] = ()
) -> None:
    """Running dimensions from the origin to wall faces, below and to the left; chains above and to the right.

    Any other `edges` get a running dimension too, or one for each end if they are skew.
    """
    shown = [wall for wall in walls if part.stretch(wall)]
    edge = part.shown.grown(clear_mm * view.scale / 1000)
    for axis, outwards in ((0, -90), (1, 180)):
        across = [wall for wall in shown if abs(wall.direction[axis]) < SQUARE]
        near = [wall.start[axis] - wall.thickness_m / 2 for wall in across]
        for line in (line for line in edges if part.stretch(line) and abs(line.direction[1 - axis]) > SQUARE):
            near += [
                end[axis] for end in (line.start, line.end) if part.shown[axis] <= end[axis] <= part.shown[axis + 2]
            ]
        # A partition that is nearly in line with another wall would cut the chain into slivers.
        chained = [wall for wall in across if wall.role == "bearing"] or across
        both = [wall.start[axis] + side * wall.thickness_m / 2 for wall in chained for side in (-1, 1)]

        def point(along: float, other: float, axis: int = axis) -> Point:
            return (along, other) if axis == 0 else (other, along)

        marks = [(view.at(point(at, edge[1 - axis])), words.cm(at - part.origin[axis])) for at in distinct(near)]
        running(view, marks, outwards)
        if len(faces := [point(at, edge[3 - axis]) for at in distinct(both)]) > 1:
            side = 1 if axis == 0 else -1
            chain(view, faces, side * 4, words.language)
            if len(faces) > 2:
                dimension(view, faces[0], faces[-1], side * 13, words.language)
    _mark_origin(view, part, edge, words)


def _mark_origin(view: View, part: Part, edge: Box, words: Words) -> None:
    if not edge.holds(part.origin):
        return
    x, y = view.at(part.origin)
    left, bottom = view.at((edge.left, edge.bottom))
    view.line("axis", (left, y), (x, y), (x, bottom))
    view.line("symbol", *ring((x, y), 1.6, 18), closed=True)
    view.label([words("origin")], [(x - left, y - down) for down in (4, 8) for left in (11, 8, 19)], NORMAL)
