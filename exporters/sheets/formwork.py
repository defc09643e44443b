"""The formwork plan: the slab over a storey, with its panels, voids, beams and loads."""

from functools import lru_cache, partial

import shapely
from shapely import Polygon

from fiada.core.model.design import Design, PanelDesign, StoreyDesign
from fiada.core.model.plan import Storey
from fiada.core.text import say
from fiada.exporters.sheets import annotations, footprints, plans
from fiada.exporters.sheets.drawing import Series, swatch
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.dimensions import dimension
from fiada.exporters.sheets.paper.lettering import NORMAL, SMALL
from fiada.exporters.sheets.paper.tables import legend, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.words import Words, short

CAVITY_M = 0.15  # a narrower gap, such as that in a double wall, is not marked as a void
LEAST_EDGE_M = 0.3  # a shorter free edge is not dimensioned


def formwork_series(design: Design, words: Words) -> Series:
    drawings = plans.plan_drawings(
        design, words("title.formwork").upper(), partial(_draw, design, words), words, slab=True
    )
    samples = {"bearing_wall": swatch("wall"), "beam": swatch("beam"), "column": swatch("column")}
    samples["load"] = swatch("load", filled=False)
    guides = [
        legend(words("legend.title"), [(view, words(f"legend.{name}")) for name, view in samples.items()]),
        guide_notes(["formwork"], words, **concrete_values(design)),
    ]
    return Series("formwork", plans.PLAN_SCALE, drawings, guides)


def draw_slab(view: View, storey: StoreyDesign, part: Part) -> None:
    """The supports, edges and voids of the slab, which the reinforcement plans show too."""
    plan = storey.storey
    walls = footprints.masonry(plan)
    view.outline("wall", part.clip(walls), filled=True)
    beams = _beams(plan)
    view.outline("beam", part.clip(beams), filled=True)
    for column in plan.columns:
        view.outline("column", part.clip(column.outline), filled=True)
    view.outline("outline", part.clip(_free_edges(plan)))
    joints = shapely.union_all([panel.outline.boundary for panel in plan.panels], grid_size=footprints.JOIN_M / 10)
    view.outline(
        "hidden", part.clip(joints.difference(footprints.merged([walls, beams, _free_edges(plan).buffer(0.01)])))
    )
    for void in _voids(plan):
        a, b, c, d = void.minimum_rotated_rectangle.normalize().exterior.coords[:4]
        view.outline("hidden", part.clip(shapely.MultiLineString([(a, c), (b, d)]).intersection(void)))


def name_voids(view: View, storey: Storey, part: Part, words: Words) -> None:
    for void in _voids(storey):
        if (shown := part.clip(void)).area > 0:
            view.label([words("void")], annotations.inside(view, shown), NORMAL)


def _beams(storey: Storey) -> shapely.Geometry:
    return footprints.merged(footprints.strip(beam, beam.width_m, 0, beam.length_m) for beam in storey.beams)


@lru_cache(maxsize=footprints.STOREYS_KEPT)
def _free_edges(storey: Storey) -> shapely.Geometry:
    slab = footprints.merged(panel.outline for panel in storey.panels)
    return shapely.line_merge(slab.boundary - footprints.masonry(storey) - _beams(storey)) if storey.panels else slab


@lru_cache(maxsize=footprints.STOREYS_KEPT)
def _voids(storey: Storey) -> list[Polygon]:
    floor = footprints.merged([footprints.masonry(storey), _beams(storey), *(panel.outline for panel in storey.panels)])
    holes = [Polygon(ring) for piece in shapely.get_parts(floor) for ring in piece.interiors]
    return [hole for hole in holes if not hole.buffer(-CAVITY_M / 2).is_empty]


def _draw(design: Design, words: Words, storey: StoreyDesign, part: Part) -> PlanView | None:
    plan = storey.storey
    panels = [panel for panel in storey.panels if part.clip(panel.panel.outline).area > 0]
    if not panels and not any(map(part.stretch, plan.beams)):
        return None
    view = View(plans.PLAN_SCALE)
    draw_slab(view, storey, part)
    for burden in plan.burdens:
        view.outline("load", part.clip(burden.outline))
    annotations.locate_walls(view, plan.bearing_walls, part, 6, words)
    for edge in shapely.get_parts(_free_edges(plan)):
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
    for wall in plan.bearing_walls:
        annotations.name_member(view, wall, part, short(wall.id), wall.thickness_m, SMALL)
    rows = [_panel_row(panel, plan, words) for panel in panels]
    return PlanView(view, tables(words("table.panels"), words.heads("panels"), rows, "lrrlrrr"))


def _panel_lines(panel: PanelDesign, storey: Storey, words: Words) -> list[str]:
    loads = f"g={words.number(panel.g_kn_m2, '.2f')} q={words.number(panel.q_kn_m2, '.2f')}"
    return [
        f"{short(panel.panel.id)} h={words.cm(panel.thickness_m)}",
        words("slab_level", level=words.level(panel.panel.level_m - storey.base_m)),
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
