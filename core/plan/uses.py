"""Chooses each panel's use, and so its live load, from what stands on it."""

from collections.abc import Sequence
from dataclasses import replace

from shapely import Geometry

from fiada.core.model.building import Building, DrawnPart
from fiada.core.model.plan import Panel, Storey, Use
from fiada.core.plan.floors import LEAST_STOREY_M
from fiada.core.plan.notes import Notes
from fiada.core.plan.openings import holes_of
from fiada.core.plan.rooms import is_one_home, uses_named
from fiada.core.plan.shapes import band, centre, filled, grown, share_in, union
from fiada.core.standards.nbr6120 import LIVE_LOAD_KN_M2

REAL_PART_M2 = 1.0  # of a room on a panel; less counts only if it is much of the room or of the panel
REAL_SHARE = 0.3
DOOR_REACH_M = 0.4


def with_uses(
    storeys: Sequence[Storey], building: Building, default: Use, chosen: set[str], notes: Notes
) -> list[Storey]:
    """`chosen` holds the ids of panels whose use or live load the drafter gives."""
    one_home = is_one_home([room.name for room in building.rooms])
    result = []
    for index, storey in enumerate(storeys):
        above = storeys[index + 1] if index + 1 < len(storeys) else None
        indoors = _indoors(above)
        panels = []
        for panel in storey.panels:
            named = [(uses_named(room.name, one_home=one_home), room) for room in _rooms_on(panel, building.rooms)]
            uses = [(use, room.name) for found, room in named for use in found]
            if not uses or not all(found for found, _ in named):
                assumed = _by_place(panel, storey, above, indoors, building, default)
                uses.append((_heaviest([assumed, default]) if named else assumed, ""))
            use = _heaviest([use for use, _ in uses])
            rooms = tuple(sorted({name for one, name in uses if one == use and name}))
            if not rooms and panel.id not in chosen:
                code, at = "use-assumed" if use == default else "use-by-place", centre(panel.outline)
                notes.add(
                    code,
                    "warning" if use == default else "info",
                    panel.sources,
                    label=panel.id,
                    at=at,
                    level_m=storey.base_m,
                )
            panels.append(replace(panel, use=use, rooms=rooms))
        result.append(replace(storey, panels=tuple(panels)))
    return result


def _heaviest(uses: Sequence[Use]) -> Use:
    return max(uses, key=lambda use: (LIVE_LOAD_KN_M2[use], use))


def _rooms_on(panel: Panel, rooms: Sequence[DrawnPart]) -> list[DrawnPart]:
    found = []
    for room in rooms:
        if -0.6 <= room.bottom_m - panel.level_m <= 1.0 and room.outline.intersects(panel.outline):
            common = room.outline.intersection(panel.outline).area
            if common >= min(REAL_PART_M2, REAL_SHARE * min(room.outline.area, panel.outline.area)):
                found.append(room)
    return found


def _indoors(storey: Storey | None) -> Geometry:
    """Where a storey has rooms: under its slab, or between walls that rise to a roof."""
    if storey is None:
        return union([])
    walls = union(band(wall, wall.finished_m + 0.4, 0.3) for wall in storey.walls if wall.top != "free")
    return union([filled(walls).difference(walls), filled(union(panel.outline for panel in storey.panels))])


def _by_place(
    panel: Panel, storey: Storey, above: Storey | None, indoors: Geometry, building: Building, default: Use
) -> Use:
    walls = above.walls if above else ()
    reach = grown(panel.outline, DOOR_REACH_M)
    doors = any(
        hole.axis.intersects(reach) and hole.kind != "window" and hole.bottom_m < panel.level_m + 0.5
        for wall in walls
        for hole in holes_of(wall)
    )
    rooms = filled(union(band(wall, wall.finished_m + 0.4, 0.3) for wall in walls if wall.top != "free"))
    covered = share_in(panel.outline, indoors) > 0.1
    storey_high = any(wall.height_m >= LEAST_STOREY_M and wall.axis.intersects(reach) for wall in walls)
    roofs = union(roof.outline for roof in building.roofs if roof.top_m > panel.level_m)
    if covered and (
        storey_high or doors or any(p.outline.intersects(panel.outline) for p in (above.panels if above else ()))
    ):
        outdoors = share_in(panel.outline, rooms) < 0.7
        return _heaviest([default, "balcony"]) if doors and outdoors else default
    if share_in(panel.outline, roofs) > 0.5:
        lived_in = (
            any(wall.openings for wall in walls if wall.top == "roof")
            and share_in(panel.outline, rooms.convex_hull) > 0.5
        )
        reached = any(b.kind == "stair" for b in storey.burdens) and not (above and above.panels)
        return "balcony" if doors else _heaviest([default, "attic"]) if lived_in or reached else "ceiling"
    return "balcony" if doors else "roof"
