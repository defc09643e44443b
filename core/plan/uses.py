"""Chooses each panel's use, and so its live load, from what stands on it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from fiada.core.model.building import Building, DrawnPart
from fiada.core.model.plan import Panel, Storey, Use, Wall
from fiada.core.plan.floors import LEAST_STOREY_M
from fiada.core.plan.notes import Notes
from fiada.core.plan.openings import holes_of
from fiada.core.plan.rooms import is_one_home, leads_to_bedroom, uses_named
from fiada.core.shapes import band, centre, common, filled, grown, less, polygons, share_in, union
from fiada.core.standards.nbr6120 import LIVE_LOAD_KN_M2

REAL_PART_M2 = 1.0  # of a room on a panel; less counts only if it is much of the room or of the panel
REAL_SHARE = 0.3
DOOR_REACH_M = 0.4
DOOR_SILL_M = 0.5
WALL_GAP_M = 0.3


def with_uses(
    storeys: Sequence[Storey],
    building: Building,
    default: Use,
    chosen: set[str],
    basements: Collection[str],
    notes: Notes,
) -> list[Storey]:
    """`chosen` holds the ids of panels whose use or live load the drafter gives."""
    one_home = is_one_home([room.name for room in building.rooms])
    meanings = {
        room: uses_named(room.name, private=one_home or leads_to_bedroom(room, building)) for room in building.rooms
    }
    result = []
    for storey, above in zip(storeys, [*storeys[1:], None], strict=True):
        upstairs = _Upstairs(storey, above, building, at_ground=storey.id in basements)
        panels = []
        for panel in storey.panels:
            rooms = _rooms_on(panel, building.rooms)
            uses = [use for room in rooms for use in meanings[room] or (default, upstairs.use_of(panel, default))]
            use = _heaviest(uses or [upstairs.use_of(panel, default)])
            names = tuple(sorted({room.name for room in rooms if use in meanings[room]}))
            if panel.id not in chosen and not (names and all(meanings[room] for room in rooms)):
                _report(panel, storey, notes, by_place=not rooms and use != default)
            if use == "roof" and rooms and upstairs.is_roofed(panel):  # the space under a roof, named for it
                use = upstairs.use_of(panel, default)
            use = "terrace" if use == "balcony" and upstairs.is_roof(panel) else use
            panels.append(replace(panel, use=use, rooms=names))
        result.append(replace(storey, panels=tuple(panels)))
    return result


def _report(panel: Panel, storey: Storey, notes: Notes, *, by_place: bool) -> None:
    at = centre(panel.outline)
    if by_place:
        notes.add("use-by-place", "info", label=panel.id, at=at, level_m=storey.base_m)
    else:
        notes.add("use-assumed", "warning", label=panel.id, at=at, level_m=storey.base_m)


def _heaviest(uses: Sequence[Use]) -> Use:
    return max(uses, key=lambda use: (LIVE_LOAD_KN_M2[use], use))


def _rooms_on(panel: Panel, rooms: Sequence[DrawnPart]) -> list[DrawnPart]:
    found = []
    for room in rooms:
        if -0.6 <= room.bottom_m - panel.level_m <= 1.0 and room.outline.intersects(panel.outline):
            shared = common(room.outline, panel.outline).area
            if shared >= min(REAL_PART_M2, REAL_SHARE * min(room.outline.area, panel.outline.area)):
                found.append(room)
    return found


class _Upstairs:
    """What stands on a storey's slab."""

    def __init__(self, storey: Storey, above: Storey | None, building: Building, *, at_ground: bool) -> None:
        walls = above.walls if above else ()
        self.roofs, self.stairs, self.at_ground = building.roofs, building.stairs, at_ground
        self.doors = [hole for wall in walls for hole in holes_of(wall) if hole.bottom_m < wall.base_m + DOOR_SILL_M]
        self.covered = filled(union(panel.outline for panel in above.panels)) if above else union([])
        tall = [wall for wall in walls if wall.top != "free" or wall.height_m >= LEAST_STOREY_M]
        closed = filled(union(band(wall, 2 * WALL_GAP_M, WALL_GAP_M) for wall in tall))
        self.indoors = grown(closed, -WALL_GAP_M - 0.01)
        self.downstairs = filled(union(band(wall, wall.finished_m, 0.05) for wall in storey.walls))
        self.has_rooms = any(_bounds_a_room(wall) for wall in tall)
        self.has_stair = any(burden.kind == "stair" for burden in storey.burdens) and self.covered.is_empty
        self.has_windows = any(wall.openings for wall in walls if wall.top == "roof")
        # Whatever can be walked to from a door is a terrace.
        floor = union(grown(panel.outline, 0.01) for panel in storey.panels)
        spaces = polygons(less(floor, union(band(wall, wall.finished_m, 0.05) for wall in walls)))
        reach = union(door.axis.centroid.buffer(DOOR_REACH_M) for door in self.doors)
        self.walked = union(space for space in spaces if space.intersects(reach))

    def is_roof(self, panel: Panel) -> bool:
        """Whether it has rooms under it and the sky over it."""
        return share_in(panel.outline, self.downstairs) > 0.5 > share_in(panel.outline, self.covered)

    def is_roofed(self, panel: Panel) -> bool:
        return share_in(panel.outline, union(roof.outline for roof in self.roofs if roof.top_m > panel.level_m)) > 0.5

    def _is_climbed_to(self, panel: Panel) -> bool:
        """Whether a stair comes up to an open floor, where there is no door to show that people use it."""
        level = panel.level_m
        arrives = any(stair.bottom_m < level - 1 and stair.top_m > level - DOOR_SILL_M for stair in self.stairs)
        attic = union(roof.outline for roof in self.roofs if roof.bottom_m - LEAST_STOREY_M < level < roof.top_m)
        return arrives and not self.has_rooms and share_in(panel.outline, attic) < 0.5

    def use_of(self, panel: Panel, default: Use) -> Use:
        outline = panel.outline
        outdoors = less(outline, self.indoors)
        walked = outline if self.at_ground or self._is_climbed_to(panel) else self.walked
        terrace = common(outdoors, walked).area > REAL_SHARE * outline.area
        if share_in(outline, self.covered) > 0.1 or (self.has_rooms and share_in(outline, self.indoors) > 0.1):
            return _heaviest([default, "balcony"]) if terrace else default
        if terrace:
            return "balcony"
        if self.is_roofed(panel):
            return _heaviest([default, "attic"]) if self.has_stair or self.has_windows else "ceiling"
        return "roof"


def _bounds_a_room(wall: Wall) -> bool:
    return wall.height_m >= LEAST_STOREY_M or any(opening.kind == "door" for opening in wall.openings)
