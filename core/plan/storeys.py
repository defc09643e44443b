"""Builds one storey from its runs of wall and what lies under and over them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from shapely import Geometry, Polygon

from fiada.core.model.building import Building
from fiada.core.model.plan import Beam, Panel, Storey, Wall
from fiada.core.plan import elevation
from fiada.core.plan.bays import Support
from fiada.core.plan.healing import heal
from fiada.core.plan.junctions import find_junctions
from fiada.core.plan.members import find_beams, find_columns, heal_beams
from fiada.core.plan.naming import Namer, area_order, line_order
from fiada.core.plan.notes import Notes
from fiada.core.plan.openings import Hole, place_openings
from fiada.core.plan.panels import Deck, find_panels, slab_outline
from fiada.core.plan.roles import Footing, judge_roles
from fiada.core.plan.runs import Run
from fiada.core.settings import Masonry
from fiada.core.shapes import alongside, common, grown, inside, less, share_in, tidy, total, union

ROOF_GAP_M = 0.6  # the depth of rafters and wall plates between a wall and the roof that it carries


@dataclass(frozen=True, kw_only=True)
class Draft:
    """All that goes into a storey. The drafter's corrections are made here, and the storey is built again."""

    storey: Storey  # bare, or as it was first built
    namer: Namer
    runs: Sequence[Run]
    holes: Sequence[Hole]
    deck: Deck | None
    added_beams: Sequence[Beam] = ()
    added_voids: Geometry = field(default_factory=Polygon)


@dataclass(frozen=True)
class Built:
    storey: Storey
    runs: Sequence[Run]
    ground: Geometry  # parts of the floor above that rest on earth


def build_storey(draft: Draft, footing: Footing, building: Building, masonry: Masonry, notes: Notes) -> Built:
    base, namer = draft.storey.base_m, draft.namer
    own_holes = [hole for hole in draft.holes if base - 0.5 < hole.bottom_m < base + 2.0]
    overhead = union(slab.outline for slab in draft.deck.floor.slabs) if draft.deck else Polygon()
    runs = heal(judge_roles(draft.runs, footing, overhead, own_holes, masonry, notes), masonry, notes)
    runs = namer.named(runs, "PAR", line_order)
    storey, ground = _with_slab(draft, runs, building, notes)
    slab = union(panel.outline for panel in storey.panels)
    walls = [_wall(run, _top(run, slab, draft.deck, building), masonry) for run in runs]
    walls = namer.with_named_openings(place_openings(walls, draft.holes, notes))
    return Built(replace(storey, walls=tuple(walls), junctions=find_junctions(walls)), runs, ground)


def _with_slab(draft: Draft, runs: Sequence[Run], building: Building, notes: Notes) -> tuple[Storey, Geometry]:
    deck, namer, first = draft.deck, draft.namer, draft.storey
    if deck is None:
        return first, Polygon()
    # A slab that was assumed stays when the drafter takes away a wall of its room.
    assumed = [panel.outline for panel in first.panels if panel.drawn_thickness_m is None]
    slab = less(union([slab_outline(deck, runs, draft.added_beams, building), *assumed]), draft.added_voids)
    columns = find_columns(building.columns, first.base_m, deck.floor, slab, runs)
    beams = heal_beams([*find_beams(building.beams, deck.floor, slab, runs), *draft.added_beams], runs, columns)
    supports = [Support(run, run.finished_m) for run in runs if run.bears and run.reaches]
    supports += [Support(beam, beam.width_m) for beam in beams]
    panels, ground = find_panels(deck, slab, runs, supports, columns, notes)
    carried = grown(union(panel.outline for panel in panels), 0.05)
    column_ids = {column.outline: column.id for column in first.columns}
    columns = [replace(c, id=column_ids.get(c.outline, "")) for c in columns if c.outline.intersects(carried)]
    beams = [beam for beam in beams if total(inside(beam, carried)) > beam.length_m / 2]
    return replace(
        first,
        panels=tuple(namer.named(_inherit_panel_ids(panels, first.panels), "L", area_order)),
        beams=tuple(namer.named(_inherit_beam_ids(beams, first.beams), "VG", line_order)),
        columns=tuple(namer.named(columns, "PIL", area_order)),
    ), ground


def _inherit_panel_ids(panels: list[Panel], earlier: Sequence[Panel]) -> list[Panel]:
    """Each earlier id goes to the panel that has most of its area."""
    for old in sorted(earlier, key=lambda panel: -round(panel.outline.area, 4)):
        shares = [0.0 if panel.id else round(share_in(old.outline, panel.outline), 4) for panel in panels]
        if max(shares, default=0.0) > 0.1:
            index = shares.index(max(shares))
            panels[index] = replace(panels[index], id=old.id)
    return panels


def _inherit_beam_ids(beams: list[Beam], earlier: Sequence[Beam]) -> list[Beam]:
    for old in earlier:
        for index, beam in enumerate(beams):
            if not beam.id and beam.sources == old.sources and alongside(beam, old, old.width_m):
                beams[index] = replace(beam, id=old.id)
                break
    return beams


def _top(run: Run, slab: Geometry, deck: Deck | None, building: Building) -> Literal["slab", "roof", "free"]:
    if deck and run.reaches:
        reach = run.finished_m / 2 + 0.05
        under_slab = common(run.footprint, grown(slab, reach)).area > run.footprint.area * min(0.5, 0.6 / run.length_m)
        under_wall = any(
            total([span]) > 0.3
            for upper in deck.upper_runs
            if (span := alongside(run, upper, reach + upper.finished_m / 2))
        )
        if under_wall or under_slab:
            return "slab"
    roofs = [
        roof.outline for roof in building.roofs if roof.bottom_m - ROOF_GAP_M <= run.top_m <= roof.top_m + ROOF_GAP_M
    ]
    return "roof" if total(inside(run, grown(union(roofs), 0.01))) > run.length_m / 2 else "free"


def _wall(run: Run, top: Literal["slab", "roof", "free"], masonry: Masonry) -> Wall:
    profile = tuple((offset, tidy(level - run.base_m)) for offset, level in run.profile)
    height = tidy(run.soffit_m - run.base_m) if top == "slab" else min(height for _, height in profile)
    return Wall(
        id=run.id,
        sources=run.sources,
        start=run.start,
        end=run.end,
        role=run.role,
        thickness_m=run.block_m(masonry) if run.bears else run.finished_m,
        finished_m=run.finished_m,
        base_m=run.base_m,
        height_m=height,
        top_profile=() if top == "slab" or elevation.is_level(profile) else profile,
        top=top,
        on_ground=run.on_ground,
    )
