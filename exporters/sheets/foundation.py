"""The loads that the walls hand to the foundation, for whoever designs it."""

from functools import partial

from fiada.core.model.design import Design, StoreyDesign
from fiada.exporters.sheets import plans
from fiada.exporters.sheets.drawing import Series, swatch
from fiada.exporters.sheets.notes import guide_notes
from fiada.exporters.sheets.paper.lettering import NORMAL, SMALL
from fiada.exporters.sheets.paper.shapes import bearing, step
from fiada.exporters.sheets.paper.tables import legend, tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.words import Words, short


def foundation_series(design: Design, words: Words) -> Series:
    drawings = plans.plan_drawings(design, words("title.foundation").upper(), partial(_draw, design, words), words)
    on_walls = sum(laid.foundation_kn for storey in design.storeys for laid in storey.walls)
    samples = {"bearing_wall": swatch("wall"), "partition": swatch("partition"), "column": swatch("column")}
    guides = [
        legend(words("legend.title"), [(view, words(f"legend.{name}")) for name, view in samples.items()]),
        guide_notes("foundation", words, walls=float(on_walls), others=float(design.other_supports_kn)),
    ]
    return Series("foundation", plans.PLAN_SCALE, drawings, guides)


def _draw(design: Design, words: Words, storey: StoreyDesign, part: Part) -> PlanView | None:
    grounded = [laid for laid in storey.walls if laid.foundation_kn and part.stretch(laid.wall)]
    if not grounded:
        return None
    view, plan = View(plans.PLAN_SCALE), storey.storey
    bearing_walls, partitions = (
        plans.merged(plans.footprint(laid.wall, plan) for laid in grounded if laid.wall.role == role)
        for role in ("bearing", "partition")
    )
    view.outline("hidden", part.clip(plans.masonry(plan).difference(bearing_walls.buffer(plans.JOIN_M))))
    view.outline("wall", part.clip(bearing_walls), filled=True)
    view.outline("partition", part.clip(partitions.difference(bearing_walls)), filled=True)
    for column in plan.columns:
        view.outline("column", part.clip(column.outline), filled=True)
    plans.locate_walls(view, [laid.wall for laid in grounded], part, 10, words)
    plans.mark_failures(view, plan, part, design.failed, words, slab=False)
    rows = []
    for laid in grounded:
        wall, half = laid.wall, view.mm(laid.wall.thickness_m / 2)
        for index, load in enumerate(laid.base_loads):
            g, q = (words.number(value, ".1f") for value in (load.g_kn_m, load.q_kn_m))
            first = [short(wall.id), words.number(laid.foundation_kn, ".1f")] if index == 0 else ["", ""]
            rows.append([first[0], words.cm(load.start_m), words.cm(load.end_m), g, q, first[1]])
            if part.shown.holds(wall.point_at((load.start_m + load.end_m) / 2)):
                for offset in (load.start_m, load.end_m):
                    at, angle = view.at(wall.point_at(offset)), bearing(wall.start, wall.end)
                    view.line("symbol", step(at, angle, 0, -half), step(at, angle, 0, half + 1))
                places = plans.beside(view, wall, (load.start_m, load.end_m), (half + 2, -half - 2, half + 5.2))
                view.label([f"{g} + {q}"], places, SMALL, angle=plans.reading_angle(wall), layer="load_text")
        if not laid.base_loads:
            rows.append([short(wall.id), "", "", "", "", words.number(laid.foundation_kn, ".1f")])
    for laid in grounded:
        plans.name_member(view, laid.wall, part, short(laid.wall.id), laid.wall.thickness_m, NORMAL)
    return PlanView(view, tables(words("table.foundation"), words.heads("foundation"), rows, "lrrrrr"))
