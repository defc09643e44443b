"""Says what became of everything that was drawn and is not in the plan, and what was assumed in its place."""

from collections.abc import Sequence

from fiada.core.model.building import Building, DrawnPart
from fiada.core.model.evidence import Severity
from fiada.core.model.plan import Storey
from fiada.core.plan.floors import SAME_FLOOR_M
from fiada.core.plan.notes import Notes
from fiada.core.plan.openings import LEAST_VOID_M
from fiada.core.shapes import (
    band,
    centre,
    filled,
    hull,
    less,
    middle,
    polygons,
    share_in,
    union,
    without_slivers,
)

LEAST_STAIRWELL_M2 = 1.5


def account_for(building: Building, storeys: Sequence[Storey], ground_m: float, notes: Notes) -> None:
    """`ground_m` is the highest floor that touches the ground."""
    used = notes.sources() | {
        source
        for storey in storeys
        for group in (storey.walls, storey.panels, storey.beams, storey.columns, storey.burdens)
        for item in group
        for source in item.sources
    }
    used |= {source for storey in storeys for wall in storey.walls for one in wall.openings for source in one.sources}

    def left_out(parts: Sequence[DrawnPart], code: str, severity: Severity) -> None:
        for part in parts:
            if not used.issuperset(part.sources):
                notes.add(code, severity, part.sources, label=part.name, at=centre(part.outline), level_m=part.bottom_m)

    for wall in building.walls:
        if not used.issuperset(wall.sources):
            notes.add("wall-in-slab", "info", wall.sources, label=wall.name, at=middle(wall), level_m=wall.bottom_m)
    for opening in building.openings:
        if not used.issuperset(opening.sources):
            slit = opening.kind == "void" and min(opening.length_m, opening.top_m - opening.bottom_m) < LEAST_VOID_M
            severity: Severity = "info" if slit else "warning"
            notes.add("opening-no-wall", severity, opening.sources, at=middle(opening), level_m=opening.bottom_m)
    on_ground = [slab for slab in building.slabs if slab.top_m <= ground_m + 2 * SAME_FLOOR_M]
    left_out(on_ground, "slab-on-ground", "info")
    left_out([slab for slab in building.slabs if slab not in on_ground], "slab-left-out", "warning")
    left_out(building.beams, "beam-left-out", "info")
    left_out(building.columns, "column-left-out", "info")
    left_out(building.roofs, "roof-left-out", "warning")
    left_out(building.stairs, "stair-left-out", "info")
    left_out(building.tanks, "tank-left-out", "warning")
    for storey, above in zip(storeys, [*storeys[1:], None], strict=True):
        _assumptions(storey, above, notes)


def _assumptions(storey: Storey, above: Storey | None, notes: Notes) -> None:
    for panel in storey.panels:
        if panel.drawn_thickness_m is None:
            notes.add("slab-assumed", "warning", label=panel.id, at=centre(panel.outline), level_m=storey.base_m)
    if not storey.panels or above is None:
        return
    walls = union(band(wall, wall.finished_m + 0.1, 0.2) for wall in storey.bearing_walls if wall.top == "slab")
    solid = union([walls, *(panel.outline for panel in storey.panels)])
    stairs = union(burden.outline for burden in storey.burdens if burden.kind == "stair")
    upstairs = hull(band(wall, wall.finished_m) for wall in above.walls if wall.top != "free")
    for void in polygons(without_slivers(less(filled(solid), solid), 0.6), LEAST_STAIRWELL_M2):
        if share_in(void, stairs) < 0.1 and share_in(void, upstairs) > 0.5:
            notes.add("void-without-stair", "warning", label=storey.id, at=centre(void), level_m=storey.base_m)
