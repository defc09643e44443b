"""Two typical sections through the whole building, each along the line that shows the most of it."""

import math
from collections.abc import Sequence
from statistics import fmean

import numpy as np
import shapely

from fiada.core.model.design import Design
from fiada.core.model.geometry import Segment
from fiada.exporters.sheets import footprints, plans
from fiada.exporters.sheets.cut import Cut
from fiada.exporters.sheets.cut_view import draw_bars, draw_cut
from fiada.exporters.sheets.drawing import (
    Drawing,
    Series,
    caption,
    legend_of,
    level_mark,
    levelled,
    mark_failed,
    stroke,
    swatch,
)
from fiada.exporters.sheets.notes import guide_notes, partition_notes
from fiada.exporters.sheets.paper.dimensions import chain, dimension, distinct
from fiada.exporters.sheets.paper.lettering import LARGE, NORMAL, SMALL, shortened, width_of
from fiada.exporters.sheets.paper.shapes import Area, Box, bearing, step
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.slab_outline import panel_name
from fiada.exporters.sheets.words import Words, short

ROOM_MM = {25: (480.0, 220.0), 50: (1000.0, 640.0), 100: (math.inf, math.inf)}  # the most that each scale may take
TRIED = 120  # lines each way
CLEAR_M = 0.25  # between a line and any wall or beam that runs beside it
JAMB_M = 0.10
KEY_PLAN_MM = 50.0
WALL_BARS = "lintel", "sill", "bond_beam", "beam"


def section_series(design: Design, words: Words) -> Series:
    extents = [box for storey in design.storeys if (box := footprints.extent(storey.storey, slab=True))]
    if not any(storey.storey.bearing_walls for storey in design.storeys):
        return Series("sections", plans.PLAN_SCALE, [])
    whole = Box.around(corner for box in extents for corner in box.corners).grown(0.5)
    lines = {name: _best_line(design, whole, axis) for axis, name in enumerate("AB")}
    cuts = {name: [Cut(line, storey) for storey in design.storeys] for name, line in lines.items()}
    boxes = {name: _extent(storeys) for name, storeys in cuts.items() if any(cut.walls for cut in storeys)}
    scale = next(
        scale
        for scale, (width, height) in ROOM_MM.items()
        if all(box.width * 1000 / scale <= width and box.height * 1000 / scale <= height for box in boxes.values())
    )
    drawings = levelled([_drawing(design, name, cuts[name], box, scale, words) for name, box in boxes.items()])
    drawings.append(Drawing([_key_plan(design, whole, {name: lines[name] for name in boxes}, words)]))
    samples = {f"block_{kind}": swatch(f"block_{kind}") for kind in ("half", "bond", "long", "compensator", "channel")}
    samples |= {"block_j_cut": swatch("block_j"), "grout": swatch("grout"), "make_up": swatch("slab")}
    samples |= {"bar": stroke("bar"), "opening": swatch("opening", filled=False)}
    samples |= {"partition": swatch("partition"), "beam": swatch("beam"), "sliding": stroke("joint")}
    samples |= {"filler": swatch("filler"), "concrete_lintel": swatch("concrete_lintel")}
    guides = [
        *legend_of(samples, drawings, words),
        guide_notes(["sections", *partition_notes(design)], words),
    ]
    return Series("sections", scale, drawings, guides)


def _best_line(design: Design, whole: Box, axis: int) -> Segment:
    """It keeps clear of what runs beside it and of jambs; then it crosses the most walls, windows and panels."""
    low, high = whole[1 - axis], whole[3 - axis]
    places = np.round(np.linspace(low, high, TRIED), 2)
    scores = -np.abs(places - (low + high) / 2) / (high - low)

    def crossing(*points: Sequence[float], margin_m: float = 0.0) -> np.ndarray:
        ends = [point[1 - axis] for point in points]
        return (min(ends) - margin_m < places) & (places < max(ends) + margin_m)

    for storey in design.storeys:
        plan = storey.storey
        for member in (*plan.walls, *plan.beams):
            scores += crossing(member.start, member.end)
            scores -= 5 * (crossing(member.start, margin_m=CLEAR_M) | crossing(member.end, margin_m=CLEAR_M))
            if abs(member.direction[axis]) > math.cos(math.pi / 6):
                scores -= 100 * crossing(member.start, member.end, margin_m=CLEAR_M)
        for wall in plan.bearing_walls:
            for hole in (hole for hole in wall.openings if hole.sill_m > 0):
                scores += crossing(wall.point_at(hole.offset_m), wall.point_at(hole.end_m), margin_m=-JAMB_M) / 2
        for panel in plan.panels:
            scores += crossing(panel.outline.bounds[:2], panel.outline.bounds[2:])
    at = float(places[np.argmax(np.round(scores, 4))])
    if axis == 0:
        return Segment(start=(whole.left, at), end=(whole.right, at))
    return Segment(start=(at, whole.bottom), end=(at, whole.top))


def _members(cut: Cut) -> list[tuple[str, Box]]:
    members = [(wall.laid.wall.id, wall.box) for wall in cut.walls]
    members += [(w.hole.id, w.between(w.hole.sill_m, w.hole.head_m - w.hole.sill_m)) for w in cut.walls if w.hole]
    members += [(panel.panel.id, box) for panel, box in cut.panels]
    return members + cut.beams + cut.columns


def _extent(cuts: Sequence[Cut]) -> Box:
    return Box.around(corner for cut in cuts for _, box in _members(cut) for corner in box.corners)


def _drawing(design: Design, name: str, cuts: Sequence[Cut], extent: Box, scale: int, words: Words) -> Drawing:
    view, window = View(scale), extent.grown(1.0)
    for cut in cuts:
        draw_cut(view, cut, window)
        draw_bars(view, [bar for bar in cut.bars(window, WALL_BARS) if len(bar.points) == 1])
    view.add(*(Area("bearing", Box(*map(view.mm, wall.box)).corners) for cut in cuts for wall in cut.walls))
    left, bottom, right, _ = map(view.mm, extent)
    view.line("outline", (left - 4, bottom), (right + 4, bottom))
    _dimension(view, cuts, extent, words)
    for cut in cuts:
        _name_members(view, cut, words)
        for id, box in _members(cut):
            shown = Box(*map(view.mm, box))
            view.shows([id], shown)
            if id in design.failed:
                view.rectangle("failed", shown.grown(0.8))
                upright = shown.height > shown.width
                places = [
                    step(shown.centre, 90 * upright, 0, side * (min(shown.width, shown.height) / 2 + far))
                    for far in (3, 7)
                    for side in (1, -1)
                ]
                mark_failed(view, short(id), places, words, 90 * upright)
    view.part_lines_at_text({"failed"})
    view.drop("bearing")  # it only kept the names off the walls
    line, axis = cuts[0].line, int(name == "A")
    offset = words.cm(line.start[axis] - plans.origin(design)[axis])
    caption(view, words("section", name=name), [words("section_at", scale=scale, axis="XY"[axis], offset=offset)])
    return Drawing([view])


def _dimension(view: View, cuts: Sequence[Cut], extent: Box, words: Words) -> None:
    """Widths under the lowest walls; and on the right each storey's heights, its level and its name."""
    lowest = next(cut for cut in cuts if cut.walls)
    faces = distinct(x for wall in lowest.walls for x in (wall.box.left, wall.box.right))
    chain(view, [(x, extent.bottom) for x in faces], -8, words.language)
    if len(faces) > 2:
        dimension(view, (faces[0], extent.bottom), (faces[-1], extent.bottom), -17, words.language)
    heights = [extent.bottom, extent.top]
    for cut in cuts:
        slab = max((box for _, box in cut.panels), key=lambda box: round(box.width, 2), default=None)
        heights += [cut.storey.storey.base_m] * bool(cut.walls) + ([slab.bottom, slab.top] if slab else [])
    chain(view, [(extent.right, z) for z in distinct(heights)], -8, words.language)
    levels = [cut.storey.storey.base_m for cut in cuts if cut.walls]
    levels += [box.top for cut in cuts for _, box in cut.panels]
    for level in distinct([*levels, extent.top]):
        level_mark(view, (view.mm(extent.right) + 14, view.mm(level)), words.level(level))
    for cut in cuts:
        if walls := [wall.box for wall in cut.walls]:
            storey, middle = cut.storey.storey, view.mm(max(walls, key=lambda box: box.height).centre[1])
            lines = [storey.id, shortened(storey.name, LARGE, 36)]
            view.label(
                [line for line in lines if line.strip()], [(view.mm(extent.right) + 30, middle)], LARGE, layer="title"
            )


def _name_members(view: View, cut: Cut, words: Words) -> None:
    for panel, box in cut.panels:
        x, y = view.mm(box.centre[0]), view.mm(box.bottom)
        places = [(x, y - 2.6), (x, view.mm(box.top) + 2.6)]
        aside = (view.mm(box.width) + width_of(panel_name(panel, words), NORMAL)) / 2 + 1
        places += [(x + side * aside, y - 2.6) for side in (1, -1)]
        # A narrow slab, such as an eave, is better named over it and outwards than under the room beside it.
        outwards = math.copysign(
            aside - view.mm(box.width) + 1, box.centre[0] - fmean(b.centre[0] for _, b in cut.panels)
        )
        places.insert(2, (x + outwards, view.mm(box.top) + 2.6))
        at = view.label([panel_name(panel, words)], places, NORMAL, layer="panel_text")
        if at in places[3:]:  # under another slab
            near = at[0] - math.copysign(width_of(panel_name(panel, words), NORMAL) / 2 + 0.3, at[0] - x)
            view.line("bar_range", (near, at[1]), (x, at[1]), (x, y))
    for id, box in cut.beams + cut.columns:
        x, y = view.at((box.centre[0], box.bottom))
        view.label([short(id)], [(x, y - 2.4), (x + 8, y + 2), (x - 8, y + 2)], SMALL)
    for wall in cut.walls:
        box = Box(*map(view.mm, wall.box))
        name = short(wall.laid.wall.id) + (f" ({short(wall.hole.id)})" if wall.hole else "")
        places = [
            (x, box.bottom + share * box.height)
            for share in (0.5, 0.25, 0.7)
            for x in (box.left - 2.2, box.right + 2.2)
        ]
        view.label([name], places, SMALL, angle=90)


def _key_plan(design: Design, whole: Box, lines: dict[str, Segment], words: Words) -> View:
    view = View(math.ceil(max(whole.width / 2, whole.height) * 1000 / KEY_PLAN_MM))
    storey = max((storey.storey for storey in design.storeys), key=lambda storey: len(storey.bearing_walls))
    view.outline("crossing", shapely.MultiLineString([wall.axis for wall in storey.bearing_walls]))
    for name, line in lines.items():
        angle, ends = bearing(line.start, line.end), (view.at(line.start), view.at(line.end))
        view.line("axis", *ends)
        for end, way in zip(ends, (-1, 1), strict=True):
            view.add(
                Area("symbol", (step(end, angle, 0), step(end, angle, way * 2.4), step(end, angle, way * 1.2, 2.4)))
            )
            view.label([name], [step(end, angle, way * 5)], LARGE, layer="title")
    view.text(words("key_plan"), (view.box.left, view.box.bottom - 3), layer="title")
    return view
