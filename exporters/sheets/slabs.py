"""The plans of bottom and of top slab reinforcement."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from fiada.core.model.bars import Bar
from fiada.core.model.design import Design, StoreyDesign
from fiada.exporters.bar_label import bar_label
from fiada.exporters.sheets import annotations, joists, plans, steel
from fiada.exporters.sheets.drawing import Series, legend_of, stroke, swatch
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.lettering import LARGE, SMALL
from fiada.exporters.sheets.paper.shapes import Box
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.slab_outline import draw_slab, name_voids, panel_size
from fiada.exporters.sheets.slab_rows import SlabRows, draw_dot, draw_range, middle_of
from fiada.exporters.sheets.words import Words, short

TOP_ROLES = "top", "distribution", "mesh"


def slab_series(design: Design, words: Words, *, top: bool) -> Series:
    key = "top_steel" if top else "bottom_steel"
    closest = plans.closest_scale(design, slab=True)
    # At 1:50 most top bars are shorter than their labels. Bottom bars need more room only if a label is displaced.
    for scale in (closest,) if top else dict.fromkeys((plans.PLAN_SCALE, closest)):
        draw = partial(_draw, design, words, scale, top)
        drawings = plans.plan_drawings(design, words(f"title.{key}").upper(), draw, words, slab=True)
        if not any(drawing.views[0].displaced for drawing in drawings):
            break
    extent = View()
    draw_range(extent, (0, 0), (8, 0))
    samples = {"outer_layer": _layer_sample(inner=False), "inner_layer": _layer_sample(inner=True), "bar_range": extent}
    samples |= {
        "bearing_wall": swatch("wall"),
        "wall_without_slab": swatch("crossing", filled=False),
        "beam": swatch("beam"),
        "open_to_slab": swatch("opening_above", filled=False),
    }
    roles = {bar.role for drawing in drawings for bar in drawing.bars}
    samples["distribution"] = stroke("distribution")
    notes = [key, *(role for role in ("distribution", "mesh") if role in roles)]
    notes += ["joist_steel"] * any(panel.lattice for storey in design.storeys for panel in storey.panels)
    guides = [
        *legend_of(samples, drawings, words),
        guide_notes(notes, words, **concrete_values(design)),
    ]
    return Series(key, scale, drawings, guides)


def _layer_sample(*, inner: bool) -> View:
    view = View()
    draw_dot(view, (4, 0), inner)
    view.line("bar", (0, 0), (8, 0))
    return view


def slab_bars(storey: StoreyDesign) -> list[Bar]:
    """Every bar that no wall elevation, beam detail or joist plan shows."""
    plan = storey.storey
    elsewhere = {wall.id for wall in plan.walls} | {beam.id for beam in plan.beams}
    elsewhere |= {hole.id for wall in plan.walls for hole in wall.openings}
    return [bar for bar in storey.bars if bar.host not in elsewhere and bar.role not in joists.ROLES]


def _draw(design: Design, words: Words, scale: int, top: bool, storey: StoreyDesign, part: Part) -> PlanView | None:
    layer = [bar for bar in slab_bars(storey) if (bar.role in TOP_ROLES) == top]
    bars = [bar for bar in layer if part.own.holds(middle_of(bar))]
    panels = [panel for panel in storey.panels if part.clip(panel.panel.outline).area > 0]
    wanted = bool(layer) if top else any(not panel.lattice for panel in panels)
    if not bars and not (panels and wanted):
        return None
    # Bars are drawn whole, so the background must reach as far as they do.
    ends = [point[:2] for bar in bars for point in (*bar.first, *(bar.last or ()))]
    part = Part(part.own, Box(*(round(edge, 6) for edge in Box.around([*part.shown.corners, *ends]))), part.origin)
    view = View(scale)
    draw_slab(view, storey, part)
    rows = SlabRows(view, [bar for bar in bars if bar.role != "distribution"], words)
    annotations.mark_failures(view, storey.storey, part, design.failed, words, slab=True)
    for panel in panels:
        lines = [short(panel.panel.id), panel_size(panel, words)]
        view.label(lines, annotations.inside(view, part.clip(panel.panel.outline)), LARGE, layer="panel_text")
    name_voids(view, storey.storey, part, words)
    for beam in storey.storey.beams:
        annotations.name_member(view, beam, part, short(beam.id), beam.width_m, SMALL)
    if top:
        rows.locate([*storey.storey.bearing_walls, *storey.storey.beams])
    rows.add_distribution([bar for bar in bars if bar.role == "distribution"])
    rows.write_legs()
    view.part_lines_at_text({"bar_range", "hidden", "distribution", "failed"})
    return PlanView(view, _in_full(rows.shortened, words), bars)


def _in_full(bars: Sequence[Bar], words: Words) -> list[View]:
    """The labels that the plan gives short, with like rows added together."""
    counts: Counter[tuple[str, str, float | None]] = Counter()
    rows = {}
    for bar in (bar for like in steel.by_mark(bars) for bar in like):
        key = bar.mark, bar.role, bar.spacing_m if bar.count > 1 else None
        counts[key] += bar.count
        rows[key] = bar
    lines = [
        [bar_label(replace(bar, count=counts[key], spacing_m=key[2])), words(f"bar.{bar.role}")]
        for key, bar in rows.items()
    ]
    return tables(words("table.short_labels"), words.heads("short_labels"), lines, "ll")
