"""What all plans share: scale, splitting, the origin, and drawing like storeys once."""

import math
from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import dataclass
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from fiada.core.model.bars import Bar
from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Storey
from fiada.exporters.sheets.drawing import Drawing, caption, mark_failed
from fiada.exporters.sheets.footprints import JOIN_M, areas, extent, footprint, masonry, strip
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL, shortened
from fiada.exporters.sheets.paper.shapes import Box, Points
from fiada.exporters.sheets.paper.tables import Table
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.steel import bar_key
from fiada.exporters.sheets.steel_tables import steel_tables
from fiada.exporters.sheets.words import Words

PLAN_SCALE = 50
CLOSE_SCALE = 25
CLOSE_PLAN_M = 19.5, 11.5  # the largest plan that may be drawn at the close scale
WHOLE_PLAN_M = 50.0, 30.0  # what an A0 sheet holds at the usual scale, with dimensions and caption
PART_M = 36.0, 26.0  # smaller, since a part shows bars and labels that run past its edge
OVERLAP_M = 0.6  # shown of the neighbouring part
KEY_PLAN_MM = 90.0
SUBJECT_MM = 50.0  # for the storeys in the title of a steel table
BACKGROUND = {"wall", "beam", "outline", "hidden", "load", "axis", "step", "failed", "opening_above", "bar_range"}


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


def closest_scale(design: Design, *, slab: bool) -> int:
    extents = [box for storey in design.storeys if (box := extent(storey.storey, slab=slab))]
    small = all(box.width <= CLOSE_PLAN_M[0] and box.height <= CLOSE_PLAN_M[1] for box in extents)
    return CLOSE_SCALE if small else PLAN_SCALE


def origin(design: Design) -> Point:
    """Where the leftmost and the lowest faces of the lowest bearing walls cross. All storeys are set out from it."""
    for storey in design.storeys:
        if storey.storey.bearing_walls:
            left, bottom, _, _ = masonry(storey.storey).bounds
            return round(left, 6), round(bottom, 6)
    return 0.0, 0.0


def split(storey: Storey, zero: Point, *, slab: bool) -> list[Part]:
    """The whole storey if it fits a sheet; otherwise those cells of a grid that have something in them."""
    if (whole := extent(storey, slab=slab)) is None:
        return []
    whole = whole.grown(JOIN_M)
    if whole.width <= WHOLE_PLAN_M[0] and whole.height <= WHOLE_PLAN_M[1]:
        return [Part(Box(-math.inf, -math.inf, math.inf, math.inf), whole, zero)]
    xs, ys = _cuts(whole.left, whole.right, PART_M[0]), _cuts(whole.bottom, whole.top, PART_M[1])
    parts = []
    for bottom, top in reversed(ys):
        for left, right in xs:
            own = Box(left, bottom, right, top)
            wide = own.grown(OVERLAP_M)
            shown = Box(*map(max, wide[:2], whole[:2]), *map(min, wide[2:], whole[2:]))
            parts.append(Part(own, shown, zero))
    members = shapely.STRtree([m.axis for m in (*storey.walls, *storey.beams)] + [p.outline for p in storey.panels])
    return [part for part in parts if len(members.query(shapely.box(*part.shown), predicate="intersects"))]


def _cuts(low: float, high: float, most: float) -> list[tuple[float, float]]:
    count = math.ceil((high - low) / most)
    inner = [low + (high - low) * index / count for index in range(1, count)]
    return list(zip([-math.inf, *inner], [*inner, math.inf], strict=True))


def plan_drawings(
    design: Design, title: str, draw: Callable[[StoreyDesign, Part], PlanView | None], words: Words, *, slab: bool
) -> list[Drawing]:
    """Draws each storey, and keeps one of every set that comes out the same."""
    zero = origin(design)
    sets: dict[object, tuple[list[Storey], list[Part], dict[int, PlanView]]] = {}
    for storey in design.storeys:
        parts = split(storey.storey, zero, slab=slab)
        plans = {index: plan for index, part in enumerate(parts) if (plan := draw(storey, part))}
        key = storey.storey.id in design.failed, *(_key(plan) for plan in plans.values())
        sets.setdefault(key, ([], parts, plans))[0].append(storey.storey)
    drawings = []
    for storeys, parts, plans in sets.values():
        ids, times = tuple(storey.id for storey in storeys), len(storeys)
        lines = [words("storey", id=s.id, name=s.name, level=words.level(s.base_m)) for s in storeys]
        for index, (view, tables, bars) in plans.items():
            subject = shortened(", ".join(ids), NORMAL, SUBJECT_MM)
            subject += f" ({index + 1}/{len(parts)})" * (len(parts) > 1)
            views = [view, *steel_tables(bars, times, subject, words)]
            views += [table.about(subject) if isinstance(table, Table) else table for table in tables]
            heading = f"{title} - {', '.join(ids)}" + f" ({times}×)" * (times > 1)
            if design.revision:
                view.members += _members(view, storeys, parts[index], design.revision.changed, slab=slab)
            if len(parts) > 1:
                heading += " - " + words("part", index=index + 1, count=len(parts))
                views.append(_key_plan(storeys[0], parts, index, words))
                _match_lines(view, parts[index])
            if ids[0] in design.failed:
                mark_failed(view, ", ".join(ids), [(view.box.centre[0], view.box.top + 4)], words)
            view.part_lines_at_text(BACKGROUND)
            caption(view, heading, [words("scale", scale=view.scale), "; ".join(lines)])
            drawings.append(Drawing(views, ids, bars, times, named=all(isinstance(v, Table) for v in views[1:])))
    return drawings


def _members(
    view: View, storeys: Sequence[Storey], part: Part, ids: Set[str], *, slab: bool
) -> Iterator[tuple[str, Points]]:
    """The outlines on paper of these members, of those that a plan of the slab or of the walls is about."""
    for storey in storeys:
        outlines = {area.id: area.outline for area in (areas(storey) if slab else storey.columns)}
        outlines |= {beam.id: strip(beam, beam.width_m, 0, beam.length_m) for beam in storey.beams if slab}
        for wall in () if slab else storey.walls:
            outlines[wall.id] = footprint(wall, storey)
            outlines |= {hole.id: strip(wall, wall.thickness_m, hole.offset_m, hole.end_m) for hole in wall.openings}
        for id, outline in outlines.items():
            if id in ids and (shown := part.clip(outline)).area > 0:
                yield id, tuple(map(view.at, shapely.get_coordinates(shown).tolist()))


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
