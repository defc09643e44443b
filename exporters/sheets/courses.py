"""First and second course plans: what a mason sets out and lays from."""

from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import compress, pairwise

import numpy as np
import shapely

from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import COURSE_M, Storey, Wall
from fiada.exporters.sheets import annotations, footprints, plans
from fiada.exporters.sheets.blocks import Piece, block_legend, plan_symbol
from fiada.exporters.sheets.drawing import Series, stroke, swatch
from fiada.exporters.sheets.notes import guide_notes, strength_table
from fiada.exporters.sheets.paper.dimensions import SAME_M, dimension, distinct
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL, SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Area, Box, Insert, Symbol, bearing, step, turned
from fiada.exporters.sheets.paper.tables import legend
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.setting_out import opening_table, wall_table
from fiada.exporters.sheets.words import Words, short

CHAIN_MM = 5.0  # from a wall's face to its dimension line
BAR_DOT_M = 0.022


def course_series(design: Design, words: Words) -> Series:
    scale = plans.closest_scale(design, slab=False)
    drawings = [
        drawing
        for course in (1, 2)
        for drawing in plans.plan_drawings(
            design, words(f"course_{course}"), partial(_draw, design, words, scale, course), words, slab=False
        )
    ]
    order = [storey.storey.id for storey in design.storeys]
    drawings.sort(key=lambda drawing: order.index(drawing.subjects[0]))
    guides = [_legend(design, scale, words), guide_notes(["courses"], words), strength_table(design, words)]
    return Series("courses", scale, drawings, guides)


def _draw(design: Design, words: Words, scale: int, course: int, storey: StoreyDesign, part: Part) -> PlanView | None:
    walls = [wall for wall in storey.storey.walls if part.stretch(wall)]
    if not walls:
        return None
    view, plan = View(scale), storey.storey
    lay_blocks(view, storey, part, course, words)
    _draw_vertical_bars(view, storey, part, course, words)
    for laid in storey.walls:
        for offset in laid.wall.control_joints_m:
            ends = [laid.wall.point_at(offset, side * laid.wall.thickness_m) for side in (1, -1)]
            view.outline("joint", part.clip(shapely.LineString(ends)))
    _draw_partitions(view, plan, part, course)
    for column in plan.columns:
        view.outline("column", part.clip(column.outline), filled=True)
    for wall in walls:
        _draw_openings(view, wall, part, course)
    annotations.locate_walls(view, plan.walls, part, 15, words)
    faces = _clearer_faces(plan, CHAIN_MM * scale / 1000)
    sides = [faces[wall.id] for wall in walls]
    if course == 1:
        for wall, (side, runs) in zip(walls, sides, strict=True):
            _dimension_wall(view, wall, side, runs, part, words)
    annotations.mark_failures(view, plan, part, design.failed, words, slab=False)
    for wall, (side, _) in zip(walls, sides, strict=True):
        _name_openings(view, wall, side, part)
    for wall in walls:
        _name_wall(view, wall, part)
    annotations.name_columns(view, plan, part)
    _write_cut_lengths(view, storey, part, course, words)
    return PlanView(view, [*wall_table(walls, plan, part, words), *opening_table(walls, words)] if course == 1 else [])


def lay_blocks(view: View, storey: StoreyDesign, part: Part, course: int, words: Words) -> None:
    middle_m = (course - 0.5) * COURSE_M
    # At a junction, a cell grouted by one wall may lie in a block of the other.
    grout = shapely.union_all(
        [
            footprints.strip(laid.wall, laid.wall.thickness_m, fill.offset_m, fill.offset_m + fill.length_m)
            for laid in storey.walls
            for fill in laid.fills
            if fill.kind == "cell" and fill.z_m < middle_m < fill.z_m + fill.height_m
        ]
    )
    shapely.prepare(grout)
    cells = []
    for laid in storey.walls:
        wall, angle = laid.wall, round(bearing(laid.wall.start, laid.wall.end), 6)
        for block in laid.blocks:
            if block.course == course and part.shown.holds(wall.point_at(block.offset_m + block.length_m / 2)):
                piece, at = Piece.of(block, wall.thickness_m), view.at(wall.point_at(block.offset_m))
                view.add(Insert(piece.layer, plan_symbol(piece, view.scale, words), at, angle))
                for index, (start, length) in enumerate(piece.cells):
                    # Off the module, a column passes through only one end of a cell; the whole cell fills.
                    ends = [wall.point_at(block.offset_m + start + share * length) for share in (0.1, 0.9)]
                    cells.append((ends, piece, index, at, angle))
    hollows = shapely.linestrings(np.reshape([cell[0] for cell in cells], (-1, 2, 2)))
    for _, piece, index, at, angle in compress(cells, shapely.intersects(grout, hollows)):
        view.add(Area("grouted_cell", turned(at, angle, *piece.cell_boxes(view)[index])))


def _draw_vertical_bars(view: View, storey: StoreyDesign, part: Part, course: int, words: Words) -> None:
    middle_m = (course - 0.5) * COURSE_M
    bases, dot = {wall.id: wall.base_m for wall in storey.storey.walls}, _bar_dot(view, words)
    for bar in storey.bars:
        for path in bar.paths() if bar.role == "vertical" else ():
            level = bases.get(bar.host, storey.storey.base_m) + middle_m
            for a, b in pairwise(path):
                if min(a[2], b[2]) < level < max(a[2], b[2]) and part.shown.holds(a[:2]):
                    view.add(Insert("bar", dot, view.at(a)))


def _write_cut_lengths(view: View, storey: StoreyDesign, part: Part, course: int, words: Words) -> None:
    for laid in storey.walls:
        wall, near = laid.wall, view.mm(laid.wall.thickness_m / 2) + 1.8
        for block in laid.blocks:
            if block.cut and block.course == course and part.shown.holds(wall.point_at(block.offset_m)):
                places = annotations.beside(
                    view, wall, (block.offset_m, block.offset_m + block.length_m), (-near, near)
                )
                view.label([f"[{words.cm(block.length_m)}]"], places, SMALL, angle=annotations.reading_angle(wall))


def _bar_dot(view: View, words: Words) -> Symbol:
    ring = tuple(step((0, 0), angle, max(0.55, view.mm(BAR_DOT_M))) for angle in range(0, 360, 30))
    return Symbol(words("symbol.bar"), Box.around(ring), (Area("bar", ring),))


def _draw_partitions(view: View, storey: Storey, part: Part, course: int) -> None:
    """One that is laid in blocks is hatched over them, so that it cannot be taken for a bearing wall."""
    pieces = []
    for wall in storey.walls:
        if wall.role == "partition":
            gaps = [hole for hole in wall.openings if hole.sill_m < (course - 0.5) * COURSE_M]
            first, last = footprints.reach(wall, storey)
            ends = [first, *(offset for hole in gaps for offset in (hole.offset_m, hole.end_m)), last]
            pieces += [
                footprints.strip(wall, wall.thickness_m, a, b)
                for a, b in zip(ends[::2], ends[1::2], strict=True)
                if b > a
            ]
    view.outline("partition", part.clip(footprints.merged(pieces).difference(footprints.masonry(storey))), filled=True)


def _draw_openings(view: View, wall: Wall, part: Part, course: int) -> None:
    """A window is over the course: a dashed box shows where it will come."""
    for hole in wall.openings:
        if hole.sill_m >= (course - 0.5) * COURSE_M and part.shown.holds(
            wall.point_at(hole.offset_m + hole.width_m / 2)
        ):
            width_m = wall.thickness_m + 2 * view.scale / 1000
            view.outline("opening_above", footprints.strip(wall, width_m, hole.offset_m, hole.end_m))


def _dimension_wall(view: View, wall: Wall, side: int, runs: Sequence[Point], part: Part, words: Words) -> None:
    """A chain along one face, from wall to jamb to wall."""
    jambs = [offset for hole in wall.openings for offset in (hole.offset_m, hole.end_m)]
    face = side * wall.thickness_m / 2
    for start, end in runs:
        for a, b in pairwise(distinct([start, end, *(jamb for jamb in jambs if start < jamb < end)])):
            ends = wall.point_at(a, face), wall.point_at(b, face)
            if part.own.holds(wall.point_at((a + b) / 2)) and all(map(part.shown.grown(5).holds, ends)):
                dimension(view, *ends, side * CHAIN_MM, words.language)


@lru_cache(maxsize=footprints.STOREYS_KEPT)
def _clearer_faces(storey: Storey, chain_m: float) -> dict[str, tuple[int, list[Point]]]:
    solid = footprints.merged(footprints.footprint(wall, storey) for wall in storey.walls)
    return {wall.id: _clearer_face(wall, storey, solid, chain_m) for wall in storey.walls}


def _clearer_face(wall: Wall, storey: Storey, solid: shapely.Geometry, chain_m: float) -> tuple[int, list[Point]]:
    """The side, 1 for left or -1 for right, with more room for a chain; and the stretches where no wall meets it."""
    first, last = footprints.reach(wall, storey)

    def line(side: int, clear_m: float) -> shapely.LineString:
        left = side * (wall.thickness_m / 2 + clear_m)
        return shapely.LineString([wall.point_at(first, left), wall.point_at(last, left)])

    side = min(
        (1, -1), key=lambda side: round((line(side, chain_m / 2).buffer(chain_m / 2, cap_style="flat") & solid).area, 4)
    )
    clear = shapely.get_parts(line(side, SAME_M) - solid)
    runs = [[wall.offset_of(point) for point in run.coords] for run in clear if run.length > SAME_M]
    return side, sorted((min(run), max(run)) for run in runs)


def _name_openings(view: View, wall: Wall, side: int, part: Part) -> None:
    """A door's name stands in its gap, and a window's across the wall from the `side` with the dimensions."""
    for hole in wall.openings:
        if part.shown.holds(wall.point_at(hole.offset_m + hole.width_m / 2)):
            near = view.mm(wall.thickness_m / 2) + 3.2
            lefts = [0.0] * (hole.sill_m < COURSE_M / 2) + [-side * near, side * near, side * (near + 6)]
            places = annotations.beside(view, wall, (hole.offset_m, hole.end_m), lefts)
            view.label([short(hole.id)], places, NORMAL, angle=annotations.reading_angle(wall), layer="opening")


def _name_wall(view: View, wall: Wall, part: Part) -> None:
    """A bearing wall's name has an arrowhead, which points the way in which its elevation is seen."""
    name, stretch = short(wall.id), part.stretch(wall)
    if wall.role == "partition" or stretch is None:
        annotations.name_member(view, wall, part, name, wall.thickness_m, SMALL)
        return
    near, angle = view.mm(wall.thickness_m / 2) + 3, annotations.reading_angle(wall)
    places = [
        *annotations.beside(view, wall, annotations.longest_pier(wall, stretch), (-near, near)),
        *annotations.beside(view, wall, stretch, (-near, near, -near - 7.5, near + 7.5)),
    ]
    centre = view.find_room([f"{name}MM"], places, LARGE, angle)  # with room for the arrowhead
    view.label([name], [step(centre, angle, 2)], LARGE, angle=angle, layer="title")
    view.add(_arrowhead(step(centre, angle, -width_of(name, LARGE) / 2 - 0.6), wall))


def _arrowhead(at: Point, wall: Segment) -> Area:
    angle = bearing(wall.start, wall.end)
    return Area("symbol", (step(at, angle, -1.4, -1.3), step(at, angle, 1.4, -1.3), step(at, angle, 0, 1.4)))


def _legend(design: Design, scale: int, words: Words) -> View:
    pieces = {
        Piece.of(block, laid.wall.thickness_m)
        for storey in design.storeys
        for laid in storey.walls
        for block in laid.blocks
        if block.course <= 2
    }
    cell, bar, arrow = View(), View(), View()
    cell.rectangle("grouted_cell", Box(0, 0, 4, 3), filled=True)
    bar.add(*cell.shapes, *(shape.moved((2, 1.5)) for shape in _bar_dot(View(scale), words).shapes))
    arrow.add(_arrowhead((0, 0), Segment(start=(0, 0), end=(1, 0))))
    samples = {
        "grouted_cell": cell,
        "vertical_bar": bar,
        "partition": swatch("partition"),
        "window": swatch("opening_above", filled=False),
        "viewing_side": arrow,
    }
    if any(wall.control_joints_m for storey in design.storeys for wall in storey.storey.walls):
        samples["control_joint"] = stroke("joint")
    entries = block_legend(pieces, scale, words, in_plan=True)
    return legend(words("legend.title"), entries + [(view, words(f"legend.{key}")) for key, view in samples.items()])
