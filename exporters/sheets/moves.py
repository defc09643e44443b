"""What `snap` mode asks of the architect: the plan as designed, over the walls and jambs as they were drawn."""

import math
from functools import partial
from string import digits

import shapely

from fiada.core.model.design import Design, StoreyDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.moves import Move
from fiada.core.model.plan import Wall
from fiada.exporters.sheets import annotations, footprints, plans
from fiada.exporters.sheets.drawing import Series, legend_of, stroke, swatch
from fiada.exporters.sheets.notes import guide_notes
from fiada.exporters.sheets.paper.lettering import NORMAL
from fiada.exporters.sheets.paper.shapes import bearing, between, step
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.words import Words, short

LEAST_M = 0.0005  # a smaller move rounds to nothing in the table
ARROW_MM = 4.5


def move_series(design: Design, words: Words) -> Series:
    draw = partial(_draw, design, words)
    drawings = plans.plan_drawings(design, words("title.moves").upper(), draw, words, slab=False)
    arrow = View()
    _arrow(arrow, (ARROW_MM, 0), 0)
    samples = {
        "as_designed": swatch("wall"),
        "as_drawn": stroke("as_drawn"),
        "move": arrow,
        "partition": swatch("partition"),
    }
    guides = [
        *legend_of(samples, drawings, words),
        guide_notes(["moves"], words),
    ]
    return Series("moves", plans.PLAN_SCALE, drawings, guides)


def _draw(design: Design, words: Words, storey: StoreyDesign, part: Part) -> PlanView | None:
    plan = storey.storey
    hosts = {id: wall for wall in plan.walls for id in (wall.id, *(hole.id for hole in wall.openings))}
    moves = [m for m in design.moves if m.storey == plan.id and part.own.holds(between(m.built.start, m.built.end))]
    if not moves:
        return None
    view = View(plans.PLAN_SCALE)
    gaps = footprints.joined(
        [footprints.strip(w, w.thickness_m + 0.01, h.offset_m, h.end_m) for w in plan.walls for h in w.openings]
    )
    partitions = footprints.merged(footprints.footprint(wall, plan) for wall in plan.walls if wall.role == "partition")
    view.outline("wall", part.clip(footprints.masonry(plan) - gaps), filled=True)
    view.outline("partition", part.clip(partitions - footprints.masonry(plan) - gaps), filled=True)
    for move in moves:
        _draw_move(view, move, hosts.get(move.element), part)
    annotations.locate_walls(view, plan.walls, part, 12, words)
    annotations.mark_failures(view, plan, part, design.failed, words, slab=False)
    for move in moves:
        text = short(move.element) + f": {words.cm(move.distance_m)}" * (move.distance_m > LEAST_M)
        width_m = hosts[move.element].thickness_m if move.element in hosts else 0.0
        annotations.name_member(view, move.built, part, text, width_m + 0.1, NORMAL, layer="move")
    rows = sorted((_row(move, words) for move in moves), key=lambda row: (row[0].rstrip(digits), len(row[0]), row[0]))
    return PlanView(view, tables(words("table.moves"), words.heads("moves"), rows, "lrrrrrrr"))


def _draw_move(view: View, move: Move, host: Wall | None, part: Part) -> None:
    """A wall's faces as drawn, with an arrow across it; an opening's jambs as drawn, with an arrow on each."""
    drawn, built, half = move.drawn, move.built, host.thickness_m / 2 if host else 0.0
    angle = bearing(built.start, built.end)
    if host is None or host.id == move.element:
        for side in (half, -half):
            face = shapely.LineString([drawn.point_at(at, side) for at in (0, drawn.length_m)])
            view.outline("as_drawn", part.clip(face))
        aside = _left_of(drawn, between(built.start, built.end))
        if abs(aside) > LEAST_M and (stretch := part.stretch(built)):
            first, last = annotations.longest_pier(host, stretch) if host else stretch
            tip = built.point_at(first + 0.75 * (last - first), -math.copysign(half, aside))
            _arrow(view, view.at(tip), angle + math.copysign(90, aside))
        return
    for before, after, at in ((drawn.start, built.start, 0.0), (drawn.end, built.end, drawn.length_m)):
        view.outline(
            "as_drawn", part.clip(shapely.LineString([drawn.point_at(at, side * 2 * half) for side in (1, -1)]))
        )
        if abs(shift := built.offset_of(after) - built.offset_of(before)) > LEAST_M and part.shown.holds(after):
            _arrow(view, view.at(after), angle if shift > 0 else angle + 180)


def _left_of(line: Segment, point: Point) -> float:
    return (point[1] - line.start[1]) * line.direction[0] - (point[0] - line.start[0]) * line.direction[1]


def _arrow(view: View, tip: Point, angle: float) -> None:
    view.line("move", step(tip, angle, -ARROW_MM), tip)
    view.line("move", step(tip, angle, -1.6, 0.7), tip, step(tip, angle, -1.6, -0.7))


def _row(move: Move, words: Words) -> list[str]:
    ends = (move.drawn.start, move.built.start), (move.drawn.end, move.built.end)
    shifts = [round(100 * (after[axis] - before[axis]), 1) for before, after in ends for axis in (0, 1)]
    sizes = map(words.cm, (move.distance_m, move.drawn.length_m, move.built.length_m))
    return [short(move.element), *sizes, *(words.number(shift, "+g") if shift else "0" for shift in shifts)]
