"""The assembly plan of lattice slabs: every joist, the props and the ribs, with the list to order from."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

from fiada.core.model.bars import Bar
from fiada.core.model.design import Design, PanelDesign, StoreyDesign
from fiada.core.model.geometry import Point, Segment
from fiada.core.model.lattice import Joist, LatticePanel
from fiada.core.shapes import band, left_of, middle
from fiada.exporters.bar_label import bar_label
from fiada.exporters.sheets import annotations, plans, steel
from fiada.exporters.sheets.drawing import Series, legend_of, stroke, swatch
from fiada.exporters.sheets.joist_section import section_view
from fiada.exporters.sheets.notes import concrete_values, guide_notes
from fiada.exporters.sheets.paper.dimensions import chain
from fiada.exporters.sheets.paper.lettering import NORMAL, SMALL
from fiada.exporters.sheets.paper.tables import tables
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.plans import Part, PlanView
from fiada.exporters.sheets.slab_outline import draw_slab, name_voids
from fiada.exporters.sheets.slab_rows import draw_range
from fiada.exporters.sheets.words import Words, short

ROLES = ("joist", "rib")  # of the bars that this sheet lists
CHAIN_IN_M = 0.35  # from the ends of the joists


def joist_series(design: Design, words: Words) -> Series:
    if not any(panel.lattice for storey in design.storeys for panel in storey.panels):
        return Series("joists", plans.PLAN_SCALE, [])
    scale = plans.closest_scale(design, slab=True)
    draw = partial(_draw, design, words, scale)
    drawings = plans.plan_drawings(design, words("title.joists").upper(), draw, words, slab=True)
    samples = {"precast_joist": swatch("joist"), "prop_line": stroke("prop"), "cross_rib": swatch("rib")}
    samples |= {
        "bearing_wall": swatch("wall"),
        "beam": swatch("beam"),
        "open_to_slab": swatch("opening_above", filled=False),
    }
    guides = [*legend_of(samples, drawings, words), guide_notes(["joists"], words, **concrete_values(design))]
    return Series("joists", scale, drawings, guides)


def _draw(design: Design, words: Words, scale: int, storey: StoreyDesign, part: Part) -> PlanView | None:
    shown = [panel for panel in storey.panels if part.clip(panel.panel.outline).area > 0]
    lattices = [(panel, panel.lattice) for panel in shown if panel.lattice]
    if not lattices:
        return None
    # A panel is listed in one part only, so that nothing is ordered twice.
    own = [pair for pair in lattices if part.own.holds(pair[0].panel.outline.representative_point().coords[0])]
    hosts = {panel.panel.id for panel, _ in own}
    bars = [bar for bar in storey.bars if bar.host in hosts and bar.role in ROLES]
    view = View(scale)
    draw_slab(view, storey, part)
    for _, lattice in lattices:
        _draw_members(view, lattice, part)
    for panel, lattice in own:
        _locate(view, panel, lattice, part, words)
    annotations.mark_failures(view, storey.storey, part, design.failed, words, slab=True)
    for panel in shown:
        places = annotations.inside(view, part.clip(panel.panel.outline))
        angle = annotations.reading_angle(panel.lattice.joists[0]) if panel.lattice else 0.0
        view.label(_panel_lines(panel, words), places, NORMAL, angle=angle, layer="panel_text")
    for _, lattice in lattices:
        runs = list(_runs(lattice))
        for run in runs:
            joist = run[len(run) // 2]
            ends = [middle(each) for each in (run[0], run[-1])]
            if len(runs) > 1 and len(run) > 1 and all(map(part.shown.holds, ends)):
                draw_range(view, *map(view.at, ends))
            annotations.name_member(view, joist, part, f"{len(run)} {joist.mark}", lattice.base_m, NORMAL)
    for bar in (bar for bar in bars if bar.role == "rib"):
        leg = steel.main_leg(bar.first)
        line = Segment(start=bar.first[leg][:2], end=bar.first[leg + 1][:2])
        annotations.name_member(view, line, part, bar_label(bar), 0.06, SMALL, layer="bar_text")
    name_voids(view, storey.storey, part, words)
    view.part_lines_at_text({"prop", "bar_range"})
    sections = {(lattice.name, lattice.filler): lattice for _, lattice in own}
    details = [section_view(lattice, design.cover_m, words) for _, lattice in sorted(sections.items())]
    return PlanView(view, [*_tables(own, bars, words), *details], bars)


def _draw_members(view: View, lattice: LatticePanel, part: Part) -> None:
    for layer, members, width_m in (
        ("rib", lattice.ribs, lattice.rib_width_m),
        ("rib", lattice.strips, lattice.strip_width_m),
        ("joist", lattice.joists, lattice.base_m),
    ):
        for member in members:
            view.outline(layer, part.clip(band(member, width_m)), filled=True)
    for prop in lattice.props:
        view.outline("prop", part.clip(prop.axis))


def _runs(lattice: LatticePanel) -> Iterator[list[Joist]]:
    """Neighbouring joists of one mark."""
    return (list(run) for _, run in groupby(lattice.joists, key=lambda joist: joist.mark))


def _locate(view: View, panel: PanelDesign, lattice: LatticePanel, part: Part, words: Words) -> None:
    """Dimensions the axes of the joists from the panel's edges, wherever the spacing changes."""
    first = max(lattice.joists, key=lambda joist: round(joist.length_m, 3))
    lefts = sorted({round(left_of(first, middle(joist)), 3) for joist in lattice.joists})
    steps = [round(b - a, 2) for a, b in pairwise(lefts)]
    kept = [lefts[0], *(at for at, (a, b) in zip(lefts[1:], pairwise([*steps, math.inf]), strict=True) if a != b)]
    corners = [left_of(first, corner) for corner in panel.panel.outline.exterior.coords]
    points: list[Point] = [first.point_at(CHAIN_IN_M, left) for left in (min(corners), *kept, max(corners))]
    if all(map(part.shown.holds, points)):
        chain(view, points, 0.01, words.language)


def _panel_lines(panel: PanelDesign, words: Words) -> list[str]:
    name = short(panel.panel.id)
    if not panel.lattice:
        return [name, words("joists.solid", h=words.cm(panel.thickness_m))]
    return [
        f"{name} {panel.lattice.name}",
        *[words("camber", mm=words.number(panel.camber_mm, ".0f"))] * (panel.camber_mm > 0),
    ]


def _tables(own: Sequence[tuple[PanelDesign, LatticePanel]], bars: Sequence[Bar], words: Words) -> list[View]:
    if not own:
        return []
    joists = [row for panel, lattice in own for row in _joist_rows(short(panel.panel.id), lattice, words)]
    panels = [
        [
            short(panel.panel.id),
            lattice.name,
            f"{lattice.filler} ({words(f'joists.{lattice.filler_material}')})",
            str(lattice.filler_count),
            words.cm(lattice.spacing_m),
            words.cm(lattice.prop_spacing_m),
            words.number(lattice.truss_kg, ".1f"),
            words.number(lattice.concrete_m3, ".2f"),
        ]
        for panel, lattice in own
    ]
    rows: dict[tuple[str, str], list[Bar]] = defaultdict(list)
    for bar in (bar for bar in bars if bar.role == "joist"):
        rows[bar.host, bar.mark].append(bar)
    added = [
        [short(host), bar_label(replace(like[0], count=sum(bar.count for bar in like), spacing_m=None))]
        for (host, _), like in rows.items()
    ]
    return [
        *tables(words("table.joists"), words.heads("joists"), joists, "llrrllrr"),
        *tables(words("table.lattice"), words.heads("lattice"), panels, "lllrrrrr"),
        *(tables(words("table.added_bars"), words.heads("added_bars"), added, "ll") if added else ()),
    ]


def _joist_rows(name: str, lattice: LatticePanel, words: Words) -> Iterator[list[str]]:
    counts = Counter((joist.mark, joist.camber_mm) for joist in lattice.joists)
    ones = {joist.mark: joist for joist in lattice.joists}
    for (mark, camber_mm), count in sorted(counts.items(), key=lambda pair: (len(pair[0][0]), pair[0])):
        joist = ones[mark]
        added = " + ".join(f"{times} Ø{size:.1f}" for size, times in Counter(joist.added_mm).items())
        camber = words.number(camber_mm, ".0f") if camber_mm else "-"
        lengths = [words.cm(round(length_m, 2)) for length_m in (joist.length_m, joist.steel_m)]
        yield [name, mark, str(count), lengths[0], joist.truss, added or "-", lengths[1], camber]
