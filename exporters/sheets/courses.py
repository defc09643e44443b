"""First and second course plans: what a mason sets out and lays from."""

from dataclasses import replace
from functools import partial
from itertools import compress, pairwise

import numpy as np
import shapely

from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.geometry import Segment
from fiada.core.model.plan import COURSE_M
from fiada.exporters.sheets import annotations, footprints, plans
from fiada.exporters.sheets.blocks import Piece, block_legend, plan_symbol
from fiada.exporters.sheets.course_marks import CourseMarks, arrowhead
from fiada.exporters.sheets.drawing import Series, stroke, swatch
from fiada.exporters.sheets.notes import guide_notes, partition_notes, strength_table
from fiada.exporters.sheets.paper.lettering import SMALL
from fiada.exporters.sheets.paper.shapes import Area, Box, Insert, Symbol, bearing, ring, turned
from fiada.exporters.sheets.paper.tables import legend
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.setting_out import opening_table, wall_table
from fiada.exporters.sheets.starters import Starters
from fiada.exporters.sheets.words import Words

BAR_DOT_M = 0.022


def course_series(design: Design, words: Words) -> Series:
    scale = plans.closest_scale(design, slab=False)
    marks = CourseMarks(scale, design.failed, words)
    drawings = [
        replace(drawing, title=f"course_{course}")
        for course in (1, 2)
        for drawing in plans.plan_drawings(
            design, words(f"course_{course}"), partial(_draw, marks, words, course), words, slab=False
        )
    ]
    order = [storey.storey.id for storey in design.storeys]
    drawings.sort(key=lambda drawing: order.index(drawing.subjects[0]))
    guides = [
        _legend(design, scale, words),
        guide_notes(["courses", *partition_notes(design)], words),
        strength_table(design, words),
    ]
    return Series("courses", scale, drawings, guides)


def _draw(marks: CourseMarks, words: Words, course: int, storey: StoreyDesign, part: Part) -> PlanView | None:
    walls = [laid for laid in storey.walls if part.stretch(laid.wall)]
    if not walls:
        return None
    view, plan = View(marks.scale), storey.storey
    lay_blocks(view, storey, part, course, words)
    _draw_vertical_bars(view, storey, part, course, words)
    for laid in storey.walls:
        for offset in laid.wall.control_joints_m:
            ends = [laid.wall.point_at(offset, side * laid.wall.thickness_m) for side in (1, -1)]
            view.outline("joint", part.clip(shapely.LineString(ends)))
    view.add(*marks.of(storey, part, course))
    _write_cut_lengths(view, storey, part, course, words)
    if course > 1:
        _draw_staples(view, storey, part)
        return PlanView(view)
    lists = [*wall_table(walls, plan, part, words), *opening_table([laid.wall for laid in walls], words)]
    # Without their marks, which differ between storeys that this plan shows as one.
    return PlanView(view, [*lists, *Starters(walls, storey, part, marks=False).tables(words)])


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
        corners = turned(at, angle, *piece.cell_boxes(view)[index])
        if piece.is_trough:  # its one hollow runs on past the column
            view.fill("grouted_cell", shapely.Polygon(np.multiply(corners, view.scale / 1000)) & grout)
        else:
            view.add(Area("grouted_cell", corners))


def _draw_vertical_bars(view: View, storey: StoreyDesign, part: Part, course: int, words: Words) -> None:
    middle_m = (course - 0.5) * COURSE_M
    bases, dot = {wall.id: wall.base_m for wall in storey.storey.walls}, _bar_dot(view, words)
    for bar in storey.bars:
        for path in bar.paths() if bar.role == "vertical" else ():
            level = bases.get(bar.host, storey.storey.base_m) + middle_m
            for a, b in pairwise(path):
                if min(a[2], b[2]) < level < max(a[2], b[2]) and part.shown.holds(a[:2]):
                    view.add(Insert("bar", dot, view.at(a)))


def _draw_staples(view: View, storey: StoreyDesign, part: Part) -> None:
    """The first lies in the bed of the second course."""
    for bar in (bar for bar in storey.bars if bar.role == "tie"):
        view.outline("stirrup", part.clip(shapely.LineString([bar.first[0][:2], bar.first[-1][:2]])))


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
    dot = ring((0, 0), max(0.55, view.mm(BAR_DOT_M)))
    return Symbol(words("symbol.bar"), Box.around(dot), (Area("bar", dot),))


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
    arrow.add(arrowhead((0, 0), Segment(start=(0, 0), end=(1, 0))))
    samples = {
        "grouted_cell": cell,
        "vertical_bar": bar,
        "partition": swatch("partition"),
        "window": swatch("opening_above", filled=False),
        "viewing_side": arrow,
    }
    if any(wall.control_joints_m for storey in design.storeys for wall in storey.storey.walls):
        samples["control_joint"] = stroke("joint")
    if any(bar.role == "tie" for bar in design.bars):
        samples["staple"] = stroke("stirrup")
    entries = block_legend(pieces, scale, words, in_plan=True)
    return legend(words("legend.title"), entries + [(view, words(f"legend.{key}")) for key, view in samples.items()])
