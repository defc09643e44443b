"""The formwork plan: the slab over a storey, with its panels, voids, beams and loads."""

import math
from collections import defaultdict
from functools import partial
from itertools import pairwise

import shapely

from fiada.core.model.design import Design, PanelDesign, StoreyDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.plan import Beam, Storey
from fiada.core.modulation.footprints import cosine
from fiada.core.text import say
from fiada.exporters.sheets import annotations, footprints, plans
from fiada.exporters.sheets.drawing import Series, legend_of, stroke, swatch
from fiada.exporters.sheets.lintel_runs import LintelRun, lintel_runs
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.dimensions import dimension
from fiada.exporters.sheets.paper.lettering import LINE_PITCH, NORMAL, SMALL, width_of
from fiada.exporters.sheets.paper.shapes import Box, bearing, step
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.slab_outline import (
    LEAST_STEP_M,
    draw_slab,
    free_edges,
    name_voids,
    open_to_slab,
    panel_name,
)
from fiada.exporters.sheets.words import Words, short

LEAST_EDGE_M = 0.2  # a shorter free edge is not dimensioned
PAST_END_M = 0.2
ARROW_MM = 18.0


def formwork_series(design: Design, words: Words) -> Series:
    drawings = plans.plan_drawings(
        design, words("title.formwork").upper(), partial(_draw, design, words), words, slab=True
    )
    samples = {"bearing_wall": swatch("wall"), "beam": swatch("beam"), "column": swatch("column")}
    samples |= {"load": swatch("load", filled=False), "concrete_lintel": swatch("concrete_lintel")}
    samples |= {"step": stroke("step"), "rib": swatch("rib"), "open_to_slab": swatch("opening_above", filled=False)}
    samples |= {"wall_without_slab": swatch("crossing", filled=False), "sliding": stroke("joint")}
    panels = [panel for storey in design.storeys for panel in storey.panels]
    if any(panel.lattice for panel in panels):
        samples["span"] = _arrow(View(), (0, 0), (8, 0))
    kinds = sorted({"lattice_slabs" if panel.lattice else "solid_slabs" for panel in panels}, reverse=True)
    kinds += ["starters_above"] * (len(design.storeys) > 1)
    guides = [
        *legend_of(samples, drawings, words),
        guide_notes(["formwork", *kinds], words, **concrete_values(design)),
    ]
    return Series("formwork", plans.PLAN_SCALE, drawings, guides)


def _usual_level_m(storey: Storey) -> float:
    areas: dict[float, float] = defaultdict(float)
    for panel in storey.panels:
        areas[round(panel.level_m, 3)] += panel.outline.area
    return max(areas, key=lambda level: (round(areas[level], 2), level))


def _cast_with_slab(storey: StoreyDesign) -> list[LintelRun]:
    return [run for run in lintel_runs(storey) if run.with_slab]


def _sliding_joints(storey: StoreyDesign) -> shapely.Geometry:
    """Just under the slab, and so not through what is cast with it, nor over an opening with no lintel."""
    plan = storey.storey
    gaps = [footprints.strip(run.axis, run.wall.thickness_m, 0, run.axis.length_m) for run in _cast_with_slab(storey)]
    gaps += [footprints.strip(wall, wall.thickness_m, hole.offset_m, hole.end_m) for wall, hole in open_to_slab(plan)]
    gaps += [footprints.strip(beam, beam.width_m, *storey.cast_between(beam)) for beam in plan.beams]
    return footprints.joined(laid.wall.axis for laid in storey.walls if laid.sliding_top) - footprints.joined(gaps)


def _draw_ribs_and_lintels(view: View, storey: StoreyDesign, part: Part) -> None:
    members = [("concrete_lintel", run.axis, run.wall.thickness_m) for run in _cast_with_slab(storey)]
    for lattice in (panel.lattice for panel in storey.panels if panel.lattice):
        members += [("rib", rib, lattice.rib_width_m) for rib in lattice.ribs]
        members += [("rib", strip, lattice.strip_width_m) for strip in lattice.strips]
    for layer, axis, width_m in members:
        view.outline(layer, part.clip(footprints.strip(axis, width_m, 0, axis.length_m)), filled=True)


def _draw(design: Design, words: Words, storey: StoreyDesign, part: Part) -> PlanView | None:
    plan = storey.storey
    panels = [panel for panel in storey.panels if part.clip(panel.panel.outline).area > 0]
    if not panels and not any(map(part.stretch, plan.beams)):
        return None
    view = View(plans.PLAN_SCALE)
    draw_slab(view, storey, part)
    for burden in plan.burdens:
        view.outline("load", part.clip(burden.outline))
    _draw_ribs_and_lintels(view, storey, part)
    view.outline("joint", part.clip(_sliding_joints(storey)))
    sides = [pair for edge in shapely.get_parts(free_edges(plan)) for pair in pairwise(edge.coords)]
    edges = [
        Segment(start=_at_face(plan, a, b), end=_at_face(plan, b, a))
        for a, b in sides
        if math.dist(a, b) > LEAST_EDGE_M
    ]
    annotations.locate_walls(view, plan.bearing_walls, part, 6, words, [*edges, *map(_near_face, plan.beams)])
    for edge in edges:
        if part.shown.holds(edge.start) and part.shown.holds(edge.end):
            dimension(view, edge.start, edge.end, 3, words.language)
    annotations.mark_failures(view, plan, part, design.failed, words, slab=True)
    for panel in panels:
        shown = part.clip(panel.panel.outline)
        _name_panel(view, shown, _panel_lines(panel, plan, words))
        if panel.lattice:
            _place_arrow(view, shown, math.degrees(panel.lattice.angle_rad))
    name_voids(view, plan, part, words)
    annotations.name_beams_columns_and_loads(view, plan, part, words)
    for run in _cast_with_slab(storey):
        width_m, names = run.wall.thickness_m, "+".join(short(hole.id) for hole in run.openings)
        text = words("lintel_on_plan", name=names, size=f"{words.cm(width_m)}×{words.cm(run.depth_m)}")
        annotations.name_member(view, run.axis, part, text, width_m)
    for wall, hole in open_to_slab(plan):
        gap = Segment(start=wall.point_at(hole.offset_m), end=wall.point_at(hole.end_m))
        annotations.name_member(view, gap, part, short(hole.id), wall.thickness_m, SMALL, layer="opening")
    for wall in plan.bearing_walls:
        annotations.name_member(view, wall, part, short(wall.id), wall.thickness_m, SMALL)
    rows = [_panel_row(panel, plan, words) for panel in panels]
    return PlanView(view, tables(words("table.panels"), words.heads("panels"), rows, "lrrlrrr"))


def _at_face(storey: Storey, end: Point, other: Point) -> Point:
    """An eave that overhangs a corner starts on the line of a wall's axis; the site measures it from the face."""
    way = Segment(start=end, end=other)
    for wall in storey.bearing_walls:
        along_m, half_m = wall.offset_of(end), wall.thickness_m / 2
        across = abs(cosine(wall, way)) < 0.01
        near = -PAST_END_M < along_m < wall.length_m + PAST_END_M and math.dist(end, wall.point_at(along_m)) < 1e-3
        if across and near and way.length_m > 2 * half_m:
            return way.point_at(half_m)
    return end


def _near_face(beam: Beam) -> Segment:
    """The left one, or the lower of a beam that runs across the sheet."""
    faces = [[beam.point_at(at, side * beam.width_m / 2) for at in (0, beam.length_m)] for side in (1, -1)]
    axis = int(abs(beam.direction[0]) > abs(beam.direction[1]))
    start, end = min(faces, key=lambda ends: ends[0][axis])
    return Segment(start=start, end=end)


def _name_panel(view: View, area: shapely.Geometry, lines: list[str]) -> None:
    """A narrow panel leaves its level and loads to the table, and has the rest in one line along it."""
    box, places = Box(*map(view.mm, area.bounds)), annotations.inside(view, area)
    if (
        box.height > len(lines) * NORMAL * LINE_PITCH + 3
        and box.width > max(width_of(line, NORMAL) for line in lines) + 3
    ):
        view.label(lines, places, NORMAL, layer="panel_text")
    else:
        text = "; ".join([lines[0], *lines[2:-1]])
        view.label([text], places, SMALL, angle=90 * (box.height > box.width), layer="panel_text")


def _place_arrow(view: View, area: shapely.Geometry, angle: float) -> None:
    """Along the joists, at the clearest place where it stays inside the panel."""
    metres = view.scale / 1000
    for half in (ARROW_MM / 2, ARROW_MM / 4, ARROW_MM / 8):
        lines = [(step(at, angle, -half), step(at, angle, half)) for at in annotations.inside(view, area)]
        inside = [
            ends for ends in lines if area.contains(shapely.LineString([(x * metres, y * metres) for x, y in ends]))
        ]
        if inside:
            break
    _arrow(view, *min(inside or lines, key=lambda ends: round(view.crowding(*ends), 1)))


def _arrow(view: View, a: Point, b: Point) -> View:
    view.line("symbol", step(a, bearing(a, b), 2.4, -1), a, b, step(b, bearing(b, a), 2.4, -1))
    return view


def _panel_lines(panel: PanelDesign, storey: Storey, words: Words) -> list[str]:
    step_m = panel.panel.level_m - _usual_level_m(storey)
    loads = f"g={words.number(panel.g_kn_m2, '.2f')} q={words.number(panel.q_kn_m2, '.2f')}"
    return [
        panel_name(panel, words),
        words("slab_level", level=words.level(panel.panel.level_m - storey.base_m)),
        *[words("step", step=words.number(round(step_m * 100, 1), "+g"))] * (abs(step_m) >= LEAST_STEP_M),
        *[words("camber", mm=words.number(panel.camber_mm, ".0f"))] * (panel.camber_mm > 0),
        loads,
    ]


def _panel_row(panel: PanelDesign, storey: Storey, words: Words) -> list[str]:
    return [
        short(panel.panel.id),
        panel.lattice.name if panel.lattice else words.cm(panel.thickness_m),
        words.level(panel.panel.level_m - storey.base_m),
        say(f"use.{panel.panel.use}", words.language),
        *(words.number(value, ".2f") for value in (panel.g_kn_m2, panel.q_kn_m2, panel.panel.outline.area)),
    ]
