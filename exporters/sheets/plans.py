"""What all plans share: scale, splitting, the origin, walls as a background, and drawing like storeys once."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from fiada.core.model.bars import Bar
from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Burden, Column, Panel, Storey, Wall
from fiada.exporters.sheets.drawing import Drawing, caption, mark_failed
from fiada.exporters.sheets.paper.dimensions import chain, dimension, distinct, running
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL, SMALL
from fiada.exporters.sheets.paper.shapes import Box, bearing, step, upright
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel import bar_key, steel_tables
from fiada.exporters.sheets.words import Words, short

PLAN_SCALE = 50
WHOLE_PLAN_M = 50.0, 30.0  # what an A0 sheet holds at that scale, with dimensions and caption
PART_M = 36.0, 26.0  # smaller, since a part shows bars and labels that run past its edge
OVERLAP_M = 0.6  # shown of the neighbouring part
KEY_PLAN_MM = 90.0
SQUARE = 1e-4  # the sine of the most that a wall may be off an axis and count as on it
JOIN_M = 0.002
MIDDLE_OUT = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9)


@dataclass(frozen=True)
class Part:
    """The piece of a storey that one view shows, in metres."""

    own: Box  # what is labelled and listed here, and in no other part
    shown: Box
    origin: Point

    def clip(self, geometry: BaseGeometry) -> BaseGeometry:
        window = shapely.box(*self.shown)
        return geometry if window.contains(geometry) else geometry.intersection(window)

    def stretch(self, member: Segment) -> tuple[float, float] | None:
        """The offsets between which a member is shown."""
        inside = self.clip(member.axis)
        if inside.length < JOIN_M:
            return None
        first, last = sorted(round(member.offset_of(point), 6) for point in inside.coords)
        return first, last


class PlanView(NamedTuple):
    view: View
    tables: Sequence[View] = ()
    bars: Sequence[Bar] = ()


def strip(member: Segment, width_m: float, start_m: float, end_m: float) -> Polygon:
    half = width_m / 2
    return Polygon(member.point_at(*corner) for corner in Box(start_m, -half, end_m, half).corners)


def reach(wall: Wall, storey: Storey) -> tuple[float, float]:
    """The offsets of a wall's end faces. At a junction it runs on to the far face of the other wall."""
    ends = [0.0, wall.length_m]
    widths = {other.id: other.thickness_m for other in storey.walls}
    for junction in storey.junctions:
        if wall.id in junction.walls and junction.bonded:
            half = max(widths[other] for other in junction.walls if other != wall.id) / 2
            offset = wall.offset_of(junction.at)
            ends = [min(ends[0], offset - half), max(ends[1], offset + half)]
    return ends[0], ends[1]


def footprint(wall: Wall, storey: Storey) -> Polygon:
    return strip(wall, wall.thickness_m, *reach(wall, storey))


def merged(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    """The union, without the slivers and needless corners that rounding leaves."""
    grown = shapely.union_all([shape.buffer(JOIN_M, join_style="mitre") for shape in shapes])
    return grown.buffer(-JOIN_M, join_style="mitre").simplify(JOIN_M / 10).normalize()


def masonry(storey: Storey) -> BaseGeometry:
    return merged(footprint(wall, storey) for wall in storey.bearing_walls)


def areas(storey: Storey) -> list[Panel | Column | Burden]:
    return [*storey.panels, *storey.columns, *storey.burdens]


def extent(storey: Storey) -> Box | None:
    shapes = [
        *(footprint(wall, storey) for wall in storey.walls),
        *(member.outline for member in areas(storey)),
        *(beam.axis for beam in storey.beams),
    ]
    return Box(*(round(float(edge), 6) for edge in shapely.total_bounds(shapes))) if shapes else None


def origin(design: Design) -> Point:
    """Where the leftmost and the lowest faces of the lowest bearing walls cross. All storeys are set out from it."""
    for storey in design.storeys:
        if storey.storey.bearing_walls:
            left, bottom, _, _ = masonry(storey.storey).bounds
            return round(left, 6), round(bottom, 6)
    return 0.0, 0.0


def split(storey: Storey, zero: Point) -> list[Part]:
    """The whole storey if it fits a sheet; otherwise those cells of a grid that have something in them."""
    if (whole := extent(storey)) is None:
        return []
    whole = whole.grown(JOIN_M)
    if whole.width <= WHOLE_PLAN_M[0] and whole.height <= WHOLE_PLAN_M[1]:
        return [Part(Box(-math.inf, -math.inf, math.inf, math.inf), whole, zero)]
    xs, ys = _cuts(whole.left, whole.right, PART_M[0]), _cuts(whole.bottom, whole.top, PART_M[1])
    parts = []
    for bottom, top in reversed(ys):
        for left, right in xs:
            own = Box(left, bottom, right, top)
            shown = shapely.clip_by_rect(
                shapely.box(*whole), *(max(-1e9, min(1e9, edge)) for edge in own.grown(OVERLAP_M))
            )
            parts.append(Part(own, Box(*shown.bounds), zero))
    members = shapely.STRtree([m.axis for m in (*storey.walls, *storey.beams)] + [p.outline for p in storey.panels])
    return [part for part in parts if len(members.query(shapely.box(*part.shown), predicate="intersects"))]


def _cuts(low: float, high: float, most: float) -> list[tuple[float, float]]:
    count = math.ceil((high - low) / most)
    inner = [low + (high - low) * index / count for index in range(1, count)]
    return list(zip([-math.inf, *inner], [*inner, math.inf], strict=True))


def plan_drawings(
    design: Design, title: str, draw: Callable[[StoreyDesign, Part], PlanView | None], words: Words
) -> list[Drawing]:
    """Draws each storey, and keeps one of every set that comes out the same."""
    zero = origin(design)
    sets: dict[object, tuple[list[Storey], list[Part], dict[int, PlanView]]] = {}
    for storey in design.storeys:
        parts = split(storey.storey, zero)
        plans = {index: plan for index, part in enumerate(parts) if (plan := draw(storey, part))}
        key = storey.storey.id in design.failed, *(_key(plan) for plan in plans.values())
        sets.setdefault(key, ([], parts, plans))[0].append(storey.storey)
    drawings = []
    for storeys, parts, plans in sets.values():
        ids, times = tuple(storey.id for storey in storeys), len(storeys)
        lines = [words("storey", id=s.id, name=s.name, level=words.level(s.base_m)) for s in storeys]
        for index, (view, tables, bars) in plans.items():
            subject = ", ".join(ids) if times < 3 else f"{ids[0]}...{ids[-1]}"
            subject += f" ({index + 1}/{len(parts)})" * (len(parts) > 1)
            views = [view, *steel_tables(bars, times, subject, words), *tables]
            heading = f"{title} - {', '.join(ids)}" + f" ({times}×)" * (times > 1)
            if len(parts) > 1:
                heading += " - " + words("part", index=index + 1, count=len(parts))
                views.append(_key_plan(storeys[0], parts, index, words))
                _match_lines(view, parts[index])
            if ids[0] in design.failed:
                mark_failed(view, ", ".join(ids), [(view.box.centre[0], view.box.top + 4)], words)
            caption(view, heading, [words("scale", scale=view.scale), "; ".join(lines)])
            drawings.append(Drawing(views, ids, bars, times))
    return drawings


def _key(plan: PlanView) -> object:
    return tuple(tuple(view.shapes) for view in (plan.view, *plan.tables)), tuple(map(bar_key, plan.bars))


def _match_lines(view: View, part: Part) -> None:
    shown = part.shown.grown(OVERLAP_M)
    for x in filter(math.isfinite, (part.own.left, part.own.right)):
        view.line("axis", view.at((x, shown.bottom)), view.at((x, shown.top)))
    for y in filter(math.isfinite, (part.own.bottom, part.own.top)):
        view.line("axis", view.at((shown.left, y)), view.at((shown.right, y)))


def _key_plan(storey: Storey, parts: Sequence[Part], current: int, words: Words) -> View:
    whole = Box.around(corner for part in parts for corner in part.shown.corners)
    view = View(math.ceil(max(whole.width, whole.height) * 1000 / KEY_PLAN_MM))
    view.outline("wall", shapely.box(*parts[current].shown), filled=True)
    for wall in storey.bearing_walls:
        view.outline("crossing", wall.axis)
    for index, part in enumerate(parts):
        view.outline("axis", shapely.box(*part.shown))
        view.label([str(index + 1)], [view.at(part.shown.centre)], LARGE, layer="title")
    view.text(words("key_plan"), (view.box.left, view.box.bottom - 3), layer="title")
    return view


def beside(view: View, member: Segment, stretch: tuple[float, float], lefts_mm: Sequence[float]) -> list[Point]:
    """Places for a label along a member, from the middle of the stretch outwards."""
    angle, (first, last) = bearing(member.start, member.end), stretch
    return [
        step(view.at(member.point_at(first + share * (last - first))), angle, 0, left)
        for left in lefts_mm
        for share in MIDDLE_OUT
    ]


def reading_angle(member: Segment) -> float:
    return upright(bearing(member.start, member.end))


def name_member(
    view: View, member: Segment, part: Part, text: str, width_m: float, height: float = NORMAL, *, layer: str = "text"
) -> None:
    if stretch := part.stretch(member):
        near = view.mm(width_m / 2) + height * 1.05
        places = beside(view, member, stretch, (near, -near, near + 4, -near - 4))
        view.label([text], places, height, angle=reading_angle(member), layer=layer)


def name_beams_columns_and_loads(view: View, storey: Storey, part: Part, words: Words) -> None:
    for beam in storey.beams:
        size = f"{words.cm(beam.width_m)}×{words.cm(beam.depth_m)}"
        name_member(view, beam, part, f"{short(beam.id)} {size}", beam.width_m)
    for column in storey.columns:
        if part.shown.holds(centre := Box(*column.outline.bounds).centre):
            x, y = view.at(centre)
            view.label([short(column.id)], [(x + dx, y + dy) for dx in (8, -8) for dy in (5, -5)], SMALL)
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
            places = beside(view, member, stretch, (near, -near, near + 5, -near - 5))
            mark_failed(view, short(name), places, words, reading_angle(member))
    for area in areas(storey) if slab else storey.columns:
        if area.id in failed and (shown := part.clip(area.outline)).area > 0:
            inset = shown.buffer(-3 * margin_m, join_style="mitre")
            view.outline("failed", shown if inset.is_empty else inset)
            mark_failed(view, short(area.id), inside(view, shown), words)


def inside(view: View, area: BaseGeometry) -> list[Point]:
    """Places for a label in an area, from its middle outwards."""
    middle = area.centroid if area.contains(area.centroid) else area.representative_point()
    box = Box(*area.bounds)
    grid = [(box.left + u * box.width, box.bottom + v * box.height) for u in MIDDLE_OUT[:7] for v in MIDDLE_OUT[:7]]
    grid = [point for point in grid if shapely.contains_xy(area, *point)]
    grid.sort(key=lambda point: round(math.dist(point, (middle.x, middle.y)), 4))
    return [view.at(point) for point in ((middle.x, middle.y), *grid)]


def locate_walls(view: View, walls: Sequence[Wall], part: Part, clear_mm: float, words: Words) -> None:
    """Running dimensions from the origin to wall faces, below and to the left; chains above and to the right."""
    shown = [wall for wall in walls if part.stretch(wall)]
    edge = part.shown.grown(clear_mm * view.scale / 1000)
    for axis, outwards in ((0, -90), (1, 180)):
        across = [wall for wall in shown if abs(wall.direction[axis]) < SQUARE]
        near = [wall.start[axis] - wall.thickness_m / 2 for wall in across]
        far = [wall.start[axis] + wall.thickness_m / 2 for wall in across]

        def point(along: float, other: float, axis: int = axis) -> Point:
            return (along, other) if axis == 0 else (other, along)

        marks = [(view.at(point(at, edge[1 - axis])), words.cm(at - part.origin[axis])) for at in distinct(near)]
        running(view, marks, outwards)
        if len(faces := [point(at, edge[3 - axis]) for at in distinct(near + far)]) > 1:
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
    view.line("symbol", *(step((x, y), angle, 1.6) for angle in range(0, 360, 20)), closed=True)
    view.label([words("origin")], [(x - 11, y - 4), (x - 11, y - 8)], NORMAL)
