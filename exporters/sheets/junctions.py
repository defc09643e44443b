"""Details of junctions in plan: both courses and the bond beam, for each kind of meeting that the building has."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from fiada.core.model.bars import Bar, BarRole
from fiada.core.model.design import Design, StoreyDesign, WallDesign
from fiada.core.model.geometry import Point
from fiada.core.model.masonry import Block
from fiada.core.model.plan import COURSE_M, Junction
from fiada.exporters.sheets import annotations, footprints
from fiada.exporters.sheets.blocks import SHELL_M
from fiada.exporters.sheets.courses import lay_blocks
from fiada.exporters.sheets.cut_view import bar_dot
from fiada.exporters.sheets.drawing import Drawing, caption, mark_failed
from fiada.exporters.sheets.paper.callouts import callouts
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL
from fiada.exporters.sheets.paper.shapes import Box, Insert
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part
from fiada.exporters.sheets.steel import bar_name
from fiada.exporters.sheets.words import Words, short

SCALE = 10
REACH_M = 0.42  # blocks whose middle is this near the node are drawn
CLEAR_M = 0.6  # a junction with no jamb or other junction this near makes the plainest detail
KINDS = "L", "T", "X", "butt"

Meeting = tuple[StoreyDesign, Junction, list[WallDesign]]


def junction_details(design: Design, words: Words) -> list[Drawing]:
    """Of each kind and pair of widths, the way of laying it that is used most."""
    kinds: dict[tuple[int, tuple[float, ...]], dict[object, list[Meeting]]] = defaultdict(lambda: defaultdict(list))
    for storey in design.storeys:
        by_id = {laid.wall.id: laid for laid in storey.walls}
        for junction in storey.storey.junctions:
            walls = [by_id[id] for id in junction.walls if id in by_id and by_id[id].blocks]
            laid_as = [
                [(laid.wall.id, b.unit) for laid in walls for b in _on(laid, junction.at, course)] for course in (1, 2)
            ]
            interlocks = junction.bonded and all(laid_as) and laid_as[0][0][0] != laid_as[1][0][0]
            if len(walls) > 1 and (interlocks or not junction.bonded):
                widths = tuple(sorted({round(laid.wall.thickness_m, 3) for laid in walls}))
                units = tuple(sorted(unit for course in laid_as for _, unit in course)) if interlocks else ()
                kinds[KINDS.index(junction.kind) if interlocks else -1, widths][units].append((storey, junction, walls))
    drawings = []
    for (kind, _), ways in sorted(kinds.items(), key=lambda item: (item[0][0] % len(KINDS), item[0][1])):
        usual = max(ways.values(), key=len)
        counts = {"like": len(usual), "count": sum(map(len, ways.values()))}
        drawings.append(_drawing(design, KINDS[kind], max(usual, key=_plainness), counts, words))
    return drawings


def _on(laid: WallDesign, at: Point, course: int) -> list[Block]:
    offset = laid.wall.offset_of(at)
    return [b for b in laid.blocks if b.course == course and b.offset_m < offset < b.offset_m + b.length_m]


def _plainness(meeting: Meeting) -> tuple[bool, bool, float]:
    storey, junction, walls = meeting
    others = [other.at for other in storey.storey.junctions if other is not junction]
    others += [laid.wall.point_at(at) for laid in walls for h in laid.wall.openings for at in (h.offset_m, h.end_m)]
    room_m = round(min([CLEAR_M, *(math.dist(junction.at, other) for other in others)]), 2)
    return len(walls) == 2, len(_bond_courses(walls)) == 1, room_m


def _bond_courses(walls: Sequence[WallDesign]) -> set[int]:
    """The highest of each wall, since the pad under a beam is poured like a bond beam."""
    beds = ([fill.z_m for fill in laid.fills if fill.kind == "bond_beam"] for laid in walls)
    return {round(max(heights) / COURSE_M) + 1 for heights in beds if heights}


def _drawing(design: Design, kind: str, meeting: Meeting, counts: dict[str, int], words: Words) -> Drawing:
    storey, junction, walls = meeting
    near = Box.around([junction.at]).grown(REACH_M)
    beams = _bond_courses(walls)
    courses = [(1, "odd"), (2, "even"), *((course, "bond_beam") for course in beams if len(beams) == 1)]
    view = View(SCALE)
    for course, name in courses:
        plan = _course(replace(storey, walls=tuple(walls)), Part(near, near, junction.at), course, words)
        plan.text(words(f"detail.{name}"), (plan.mm(junction.at[0]), plan.box.bottom - 4), LARGE, align="center")
        view.paste(plan, (view.box.right + 8, plan.box.height))
    ids = [laid.wall.id for laid in walls]
    view.shows(ids, view.box)
    for id in (id for id in ids if id in design.failed):
        mark_failed(view, short(id), [(view.box.centre[0], view.box.top + 3)], words)
    where = words("detail.junction_at", scale=SCALE, walls=" / ".join(ids))
    caption(view, words(f"detail.{kind}"), [where, *[words("detail.laid_so", **counts)] * (kind != "butt")])
    return Drawing([view])


def _course(storey: StoreyDesign, part: Part, course: int, words: Words) -> View:
    laid_out, view = View(SCALE), View(SCALE)
    lay_blocks(laid_out, storey, part, course, words)
    poured = course in _bond_courses(storey.walls)  # all of it, so no cell stands out
    for shape in (shape for shape in laid_out.shapes if not (poured and shape.layer == "grouted_cell")):
        # Leaders would be lost in the dark tint that a grouted cell has on the plans.
        parts = shape.exploded() if isinstance(shape, Insert) else [shape]
        view.add(*(replace(part, layer="grout") if part.layer == "grouted_cell" else part for part in parts))
    blocks = [
        (laid.wall, block, (block.offset_m, block.offset_m + block.length_m))
        for laid in storey.walls
        for block in laid.blocks
        if block.course == course and part.shown.holds(laid.wall.point_at(block.offset_m + block.length_m / 2))
    ]
    for wall, block, span in blocks:
        if block.kind in ("channel", "j"):
            view.fill("grout", footprints.strip(wall, wall.thickness_m - 2 * SHELL_M, *span))
    masonry = footprints.joined([footprints.strip(wall, wall.thickness_m, *span) for wall, _, span in blocks])
    marks: dict[tuple[Point, BarRole], dict[str, None]] = defaultdict(dict)
    for bar, at in {bar.mark: (bar, at) for bar, at in _draw_bars(view, storey, part, course, masonry)}.values():
        marks[view.at(at), bar.role][bar_name(bar, words)] = None
    for wall, block, span in blocks:
        near = view.mm(wall.thickness_m / 2) + 2.4
        name = words("cut", unit=block.unit) if block.cut else block.unit
        places = annotations.beside(view, wall, span, (near, -near))
        view.label([name], places, NORMAL, angle=annotations.reading_angle(wall))
    callouts(view, [(at, f"{' + '.join(names)} ({words(f'bar.{role}')})") for (at, role), names in marks.items()])
    view.part_lines_at_text({"bar_range"})
    return view


def _draw_bars(
    view: View, storey: StoreyDesign, part: Part, course: int, masonry: shapely.Geometry
) -> Iterator[tuple[Bar, Point]]:
    """Those that stand in the course or lie in it or in its bed, each with a point on it for its name."""
    bases = {laid.wall.id: laid.wall.base_m for laid in storey.walls}
    window = shapely.box(*masonry.bounds) if masonry.area else masonry
    for bar in (bar for bar in storey.bars if bar.host in bases):
        low = bases[bar.host] + (course - 1) * COURSE_M
        for a, b in (leg for path in bar.paths() for leg in pairwise(path)):
            if bar.role == "vertical":
                if min(a[2], b[2]) < low + COURSE_M / 2 < max(a[2], b[2]) and shapely.intersects_xy(masonry, *a[:2]):
                    bar_dot(view, bar, a[:2])
                    yield bar, a[:2]
            elif low <= a[2] < low + COURSE_M and (shown := shapely.LineString([a[:2], b[:2]]) & window).length:
                view.outline("bar", shown)
                on = shown.interpolate(0.4 if bar.role == "tie" or len(bar.first) > 2 else 0.7, normalized=True)
                yield bar, (on.x, on.y)
