"""The formwork plan: the slab over a storey, with its panels, voids, beams and loads."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import shapely

from fiada.core.model.design import Design, LintelDesign, PanelDesign, StoreyDesign
from fiada.core.model.geometry import Segment
from fiada.core.model.plan import Storey
from fiada.core.text import say
from fiada.exporters.sheets import annotations, footprints, plans
from fiada.exporters.sheets.drawing import Series, stroke, swatch
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.dimensions import dimension
from fiada.exporters.sheets.paper.lettering import NORMAL, SMALL
from fiada.exporters.sheets.paper.tables import legend, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.slab_outline import LEAST_STEP_M, draw_slab, free_edges, name_voids, steps
from fiada.exporters.sheets.words import Words, short

LEAST_EDGE_M = 0.3  # a shorter free edge is not dimensioned


def formwork_series(design: Design, words: Words) -> Series:
    drawings = plans.plan_drawings(
        design, words("title.formwork").upper(), partial(_draw, design, words), words, slab=True
    )
    samples = {"bearing_wall": swatch("wall"), "beam": swatch("beam"), "column": swatch("column")}
    samples["load"] = swatch("load", filled=False)
    if any(lintel.concrete for storey in design.storeys for lintel in storey.lintels):
        samples["concrete_lintel"] = swatch("concrete_lintel")
    if any(steps(storey.storey) for storey in design.storeys):
        samples["step"] = stroke("step")
    guides = [
        legend(words("legend.title"), [(view, words(f"legend.{name}")) for name, view in samples.items()]),
        guide_notes(["formwork"], words, **concrete_values(design)),
    ]
    return Series("formwork", plans.PLAN_SCALE, drawings, guides)


def _usual_level_m(storey: Storey) -> float:
    areas: dict[float, float] = defaultdict(float)
    for panel in storey.panels:
        areas[round(panel.level_m, 3)] += panel.outline.area
    return max(areas, key=lambda level: (round(areas[level], 2), level))


def _concrete_lintels(storey: StoreyDesign) -> Iterator[tuple[LintelDesign, Segment, float]]:
    """Each with its axis and width."""
    walls = {wall.id: wall for wall in storey.storey.walls}
    for lintel in storey.lintels:
        if lintel.concrete:
            wall, seat = walls[lintel.wall], lintel.seat
            yield lintel, Segment(start=wall.point_at(seat.start_m), end=wall.point_at(seat.end_m)), wall.thickness_m


def _draw(design: Design, words: Words, storey: StoreyDesign, part: Part) -> PlanView | None:
    plan = storey.storey
    panels = [panel for panel in storey.panels if part.clip(panel.panel.outline).area > 0]
    if not panels and not any(map(part.stretch, plan.beams)):
        return None
    view = View(plans.PLAN_SCALE)
    draw_slab(view, storey, part)
    for burden in plan.burdens:
        view.outline("load", part.clip(burden.outline))
    for _, axis, width_m in _concrete_lintels(storey):
        view.outline("concrete_lintel", part.clip(footprints.strip(axis, width_m, 0, axis.length_m)), filled=True)
    annotations.locate_walls(view, plan.bearing_walls, part, 6, words)
    for edge in shapely.get_parts(free_edges(plan)):
        for a, b in zip(edge.coords, edge.coords[1:], strict=False):
            if shapely.LineString([a, b]).length > LEAST_EDGE_M and part.shown.holds(a) and part.shown.holds(b):
                dimension(view, a, b, 3, words.language)
    annotations.mark_failures(view, plan, part, design.failed, words, slab=True)
    for panel in panels:
        view.label(
            _panel_lines(panel, plan, words),
            annotations.inside(view, part.clip(panel.panel.outline)),
            NORMAL,
            layer="panel_text",
        )
    name_voids(view, plan, part, words)
    annotations.name_beams_columns_and_loads(view, plan, part, words)
    for lintel, axis, width_m in _concrete_lintels(storey):
        size = f"{words.cm(width_m)}×{words.cm(lintel.depth_m)}"
        annotations.name_member(
            view, axis, part, words("lintel_on_plan", name=short(lintel.seat.opening), size=size), width_m
        )
    for wall in plan.bearing_walls:
        annotations.name_member(view, wall, part, short(wall.id), wall.thickness_m, SMALL)
    rows = [_panel_row(panel, plan, words) for panel in panels]
    return PlanView(view, tables(words("table.panels"), words.heads("panels"), rows, "lrrlrrr"))


def _panel_lines(panel: PanelDesign, storey: Storey, words: Words) -> list[str]:
    step_m = panel.panel.level_m - _usual_level_m(storey)
    loads = f"g={words.number(panel.g_kn_m2, '.2f')} q={words.number(panel.q_kn_m2, '.2f')}"
    return [
        f"{short(panel.panel.id)} h={words.cm(panel.thickness_m)}",
        words("slab_level", level=words.level(panel.panel.level_m - storey.base_m)),
        *[words("step", step=words.number(round(step_m * 100, 1), "+g"))] * (abs(step_m) >= LEAST_STEP_M),
        *[words("camber", mm=words.number(panel.camber_mm, ".0f"))] * (panel.camber_mm > 0),
        loads,
    ]


def _panel_row(panel: PanelDesign, storey: Storey, words: Words) -> list[str]:
    return [
        short(panel.panel.id),
        words.cm(panel.thickness_m),
        words.level(panel.panel.level_m - storey.base_m),
        say(f"use.{panel.panel.use}", words.language),
        *(words.number(value, ".2f") for value in (panel.g_kn_m2, panel.q_kn_m2, panel.panel.outline.area)),
    ]
