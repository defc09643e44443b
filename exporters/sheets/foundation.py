"""The loads that the walls hand to the foundation, for whoever designs it."""

from collections.abc import Sequence
from functools import partial

from fiada.core.model.design import BaseLoad, Design, StoreyDesign, WallDesign
from fiada.core.model.plan import Storey, Wall
from fiada.exporters.sheets import annotations, footprints, plans
from fiada.exporters.sheets.drawing import Series, legend_of, swatch
from fiada.exporters.sheets.notes import guide_notes
from fiada.exporters.sheets.paper.lettering import SMALL
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.starters import Starters, starter_dot
from fiada.exporters.sheets.words import Words, short


def foundation_series(design: Design, words: Words) -> Series:
    drawings = plans.plan_drawings(
        design, words("title.foundation").upper(), partial(_draw, design, words), words, slab=False
    )
    on_walls = sum(laid.foundation_kn for storey in design.storeys for laid in storey.walls)
    samples = {"bearing_wall": swatch("wall"), "partition": swatch("partition"), "column": swatch("column")}
    samples["unloaded"] = swatch("crossing", filled=False)
    samples["starter"] = starter_dot(View(), (0, 0))
    bracing = design.bracing
    notes = ["foundation", *["foundation_wind"] * bool(bracing and any(s.on_foundation for s in bracing.walls))]
    notes += ["starters"] * any(shape.layer == "bar" for drawing in drawings for shape in drawing.views[0].shapes)
    guides = [
        *legend_of(samples, drawings, words),
        guide_notes(notes, words, walls=float(on_walls), others=float(design.other_supports_kn)),
    ]
    return Series("foundation", plans.PLAN_SCALE, drawings, guides)


def _draw(design: Design, words: Words, storey: StoreyDesign, part: Part) -> PlanView | None:
    grounded = [laid for laid in storey.walls if laid.foundation_kn and part.stretch(laid.wall)]
    if not grounded:
        return None
    view, plan = View(plans.PLAN_SCALE), storey.storey
    view.outline("crossing", part.clip(footprints.merged(footprints.footprint(wall, plan) for wall in plan.walls)))
    for laid in grounded:
        for load in laid.base_loads:
            loaded = footprints.strip(laid.wall, laid.wall.thickness_m, *_to_faces(load, laid.wall, plan))
            if laid.wall.role == "bearing":
                view.outline("wall", part.clip(loaded), filled=True)
            else:
                view.outline("partition", part.clip(loaded & footprints.footprint(laid.wall, plan)), filled=True)
    for column in plan.columns:
        view.outline("column", part.clip(column.outline), filled=True)
    starters = Starters(grounded, storey, part)
    starters.draw(view)
    annotations.locate_walls(view, [laid.wall for laid in grounded], part, 10, words)
    annotations.mark_failures(view, plan, part, design.failed, words, slab=False)
    for laid in grounded:
        _write_loads(view, laid, part, words)
    for laid in grounded:
        annotations.name_member(view, laid.wall, part, short(laid.wall.id), laid.wall.thickness_m)
    annotations.name_columns(view, plan, part)
    rows = [row for laid in grounded for row in _rows(laid, words)]
    lists = tables(words("table.foundation"), words.heads("foundation"), rows, "lrrrrr")
    return PlanView(view, [*lists, *_wind_tables(design, grounded, words), *starters.tables(words)])


def _to_faces(load: BaseLoad, wall: Wall, storey: Storey) -> tuple[float, float]:
    """A stretch that ends on a node is drawn on to the far face, which closes the corner."""
    first, last = footprints.reach(wall, storey)
    return (
        min(first, load.start_m) if load.start_m < footprints.JOIN_M else load.start_m,
        max(last, load.end_m) if load.end_m > wall.length_m - footprints.JOIN_M else load.end_m,
    )


def _wind_tables(design: Design, grounded: Sequence[WallDesign], words: Words) -> list[View]:
    shares = [share for share in (design.bracing.walls if design.bracing else ()) if share.on_foundation]
    rows = [
        [
            short(share.wall),
            *map(words.cm, (share.start_m, share.end_m)),
            *(f"±{words.number(abs(value), '.1f')}" for value in (share.shear_kn, share.moment_knm, share.axial_kn)),
            words.number(share.stated_steel_cm2, ".2f") if share.steel_cm2 > 0 else "-",
        ]
        for laid in grounded
        for share in shares
        if share.wall == laid.wall.id
    ]
    return tables(words("table.foundation_wind"), words.heads("foundation_wind"), rows, "lrrrrrr")


def _line_loads(load: BaseLoad, words: Words) -> list[str]:
    return [words.number(value, ".1f") for value in (load.g_kn_m, load.q_kn_m)]


def _write_loads(view: View, laid: WallDesign, part: Part, words: Words) -> None:
    wall, near = laid.wall, view.mm(laid.wall.thickness_m / 2) + 2
    for load in laid.base_loads:
        if part.shown.holds(wall.point_at((load.start_m + load.end_m) / 2)):
            places = annotations.beside(
                view, wall, (load.start_m, load.end_m), (near, -near, near + 1, -near - 1, near + 3.2, -near - 3.2)
            )
            text = "+".join(_line_loads(load, words))
            view.label([text], places, SMALL, angle=annotations.reading_angle(wall), layer="load_text")


def _rows(laid: WallDesign, words: Words) -> list[list[str]]:
    """A row for each stretch. The wall's total stands in the first only."""
    loads = [[words.cm(load.start_m), words.cm(load.end_m), *_line_loads(load, words)] for load in laid.base_loads]
    total = words.number(laid.foundation_kn, ".1f")
    return [[short(laid.wall.id), *load, "" if index else total] for index, load in enumerate(loads or [[""] * 4])]
