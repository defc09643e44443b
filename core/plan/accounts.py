"""Says what became of everything that was drawn and is not in the plan, and what was assumed in its place."""

from collections.abc import Sequence

import shapely

from fiada.core.model.building import Building, DrawnPart
from fiada.core.model.evidence import Finding, Severity
from fiada.core.model.plan import Storey
from fiada.core.plan.floors import LEAST_STOREY_M, SAME_FLOOR_M
from fiada.core.plan.members import CONCRETE_WORDS, is_steel
from fiada.core.plan.notes import Notes
from fiada.core.plan.openings import LEAST_VOID_M
from fiada.core.plan.words import mentions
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

OPEN_ROOM_CODES = ("dxf-room-open", "dxf-room-unclosed", "dxf-rooms-apart")
LEAST_STAIRWELL_M2 = 1.5
STAIR_IN_VOID = 0.25  # of its plan
LEAST_OPEN_ROOM_M2 = 4.0
WALLED_SHARE = 0.65  # of its perimeter; the corner of an L-shaped house has at most 0.59
TILE_WORDS = r"telha|teja|tile|dachstein|betondachstein"
STEP_M = 0.15  # a lesser change of level within a bay is made up in the finishes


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
    on_ground = [slab for slab in building.slabs if _is_on_ground(slab, storeys, ground_m)]
    footings = [roof for roof in building.roofs if roof.top_m <= storeys[0].base_m]  # sloping, so read as roofs
    on_ground += footings
    left_out(on_ground, "slab-on-ground", "info")
    left_out([slab for slab in building.slabs if slab not in on_ground], "slab-left-out", "warning")
    left_out(building.beams, "beam-left-out", "info")
    left_out(building.columns, "column-left-out", "info")
    left_out([roof for roof in building.roofs if roof not in footings], "roof-left-out", "warning")
    left_out(building.stairs, "stair-left-out", "info")
    left_out(building.tanks, "tank-left-out", "warning")
    for storey, above in zip(storeys, [*storeys[1:], None], strict=True):
        _assumptions(storey, above, notes)
        _open_spaces(storey, building, notes)
        _unlike_the_drawing(storey, building, notes)
    _on_columns(storeys[0], building, notes)


def unmended(building: Building, storeys: Sequence[Storey]) -> tuple[Finding, ...]:
    """The reader's findings, less those about an open room that the drafter has since closed."""

    def is_mended(finding: Finding) -> bool:
        if finding.code not in OPEN_ROOM_CODES or finding.at is None:
            return False
        storey = min(storeys, key=lambda storey: abs(storey.base_m - (finding.level_m or 0.0)))
        slab = union(panel.outline for panel in storey.panels)
        openings = [middle(one) for one in building.openings if set(one.sources) & set(finding.sources)]
        return all(slab.dwithin(shapely.Point(at), 0.1) for at in (finding.at, *openings))

    return tuple(finding for finding in building.findings if not is_mended(finding))


def _is_on_ground(slab: DrawnPart, storeys: Sequence[Storey], ground_m: float) -> bool:
    """Whether it is the lowest floor, or lies beside a basement and not within it."""
    if slab.top_m <= storeys[0].base_m + 2 * SAME_FLOOR_M:
        return True
    basements = union(panel.outline for storey in storeys if storey.base_m < ground_m for panel in storey.panels)
    return slab.top_m <= ground_m + 2 * SAME_FLOOR_M and share_in(slab.outline, basements) < 0.5


def _on_columns(lowest: Storey, building: Building, notes: Notes) -> None:
    """The lowest walls are designed as if on the ground, which they are not over pilotis."""
    plan = hull(band(wall, wall.finished_m) for wall in lowest.walls)
    for column in building.columns:
        under = column.bottom_m < lowest.base_m - LEAST_STOREY_M and column.top_m > lowest.base_m - 2 * SAME_FLOOR_M
        if under and column.outline.intersects(plan):
            at = centre(column.outline)
            notes.add("floor-on-columns", "warning", column.sources, label=lowest.id, at=at, level_m=lowest.base_m)


def _open_spaces(storey: Storey, building: Building, notes: Notes) -> None:
    """Where slabs are assumed, a room that lacks one side gets none: it may be a court, or closed by glazing."""
    if all(panel.drawn_thickness_m is not None for panel in storey.panels):
        return
    walls = union(band(wall, wall.finished_m + 0.02, 0.1) for wall in storey.walls if wall.height_m >= LEAST_STOREY_M)
    solid = filled(union([walls, *(panel.outline for panel in storey.panels)]))
    roofs = union(roof.outline for roof in building.roofs)
    for space in polygons(without_slivers(less(solid.convex_hull, solid), 1.0), LEAST_OPEN_ROOM_M2):
        walled = space.exterior.intersection(solid.buffer(0.05)).length / space.exterior.length
        if walled > WALLED_SHARE and share_in(space, roofs) < 0.5:
            notes.add("space-open", "warning", label=storey.id, at=centre(space), level_m=storey.base_m)


def _unlike_the_drawing(storey: Storey, building: Building, notes: Notes) -> None:
    steel = {source for beam in building.beams if is_steel(beam) for source in beam.sources}
    for beam in storey.beams:
        if steel.intersection(beam.sources):
            notes.add("beam-steel", "warning", beam.sources, label=beam.id, at=middle(beam), level_m=storey.base_m)
    carried = {source for burden in storey.burdens for source in burden.sources}
    for roof in (roof for roof in building.roofs if carried.intersection(roof.sources)):
        words = f"{roof.name} {roof.material}"
        if mentions(words, f"laje|losa|{CONCRETE_WORDS}") and not mentions(words, TILE_WORDS):
            at = centre(roof.outline)
            notes.add("roof-concrete", "warning", roof.sources, label=roof.name, at=at, level_m=storey.base_m)
    for panel in storey.panels:
        for slab in (slab for slab in building.slabs if slab.sources and slab.sources[0] in panel.sources):
            step = abs(slab.top_m - panel.level_m)
            if step > STEP_M + 1e-3 and slab.outline.intersects(panel.outline):
                severity: Severity = "error" if step > SAME_FLOOR_M else "warning"
                at = centre(slab.outline)
                notes.add("slab-stepped", severity, slab.sources, label=panel.id, at=at, level_m=storey.base_m)


def _assumptions(storey: Storey, above: Storey | None, notes: Notes) -> None:
    for panel in storey.panels:
        if panel.drawn_thickness_m is None:
            notes.add("slab-assumed", "warning", label=panel.id, at=centre(panel.outline), level_m=storey.base_m)
    if not storey.panels or above is None:
        return
    walls = union(band(wall, wall.finished_m + 0.1, 0.2) for wall in storey.bearing_walls if wall.top == "slab")
    solid = union([walls, *(panel.outline for panel in storey.panels)])
    stairs = [burden.outline for burden in storey.burdens if burden.kind == "stair"]
    upstairs = hull(band(wall, wall.finished_m) for wall in above.walls if wall.top != "free")
    for void in polygons(without_slivers(less(filled(solid), solid), 0.6), LEAST_STAIRWELL_M2):
        # A gallery's void is far larger than its stair, which may start under the slab.
        served = share_in(void, union(stairs)) >= 0.1 or any(share_in(one, void) >= STAIR_IN_VOID for one in stairs)
        if not served and share_in(void, upstairs) > 0.5:
            notes.add("void-without-stair", "warning", label=storey.id, at=centre(void), level_m=storey.base_m)
