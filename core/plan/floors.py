"""Finds the floors from slabs and the feet of walls. The file's own levels only hint and name."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from shapely import Geometry

from fiada.core.model.building import Building, DrawnPart, DrawnWall, Level
from fiada.core.plan import elevation
from fiada.core.plan.notes import Notes
from fiada.core.plan.words import mentions
from fiada.core.shapes import band, centre, common, commonest, inside, overlap, share_in, tidy, total, union

LEAST_STOREY_M = 1.8  # floors closer than this are one floor with steps in it
ROOM_HEIGHT_M = 2.1
ASSUMED_SLAB_M = 0.10
SAME_FLOOR_M = 0.5
LAYER_GAP_M = 0.15
STRUCTURAL_SLAB_M = 0.08
THINNEST_SLAB_M = 0.07
LANDING_M2 = 6.0
LARGEST_LANDING_M2 = 10.0
COVERED_SHARE = 0.8
LEAST_CONTACT_M2 = 0.15  # a wall that only butts against a slab has less
SHEET_M = 0.04  # anything thinner is glass, metal or a finish
CEILING_VOID_M = 1.0  # a board this near a slab hangs from it
BOARD_WORDS = (
    r"forro|gesso|pvc|isolamento|isolante|gypsum|plasterboard|drywall|insulation|barrier|"
    r"cielo ?raso|falso techo|yeso|aislante|\w*dammung|gipskarton"
)
SLAB_WORDS = r"laje|losa|slab|concret\w*|hormigon|\w*beton"
BASEMENT_WORDS = r"sub ?solo|porao|cave|basement|cellar|sotano|keller|kellergeschoss|kg|ug|untergeschoss"


@dataclass(frozen=True)
class Floor:
    level_m: float
    slabs: tuple[DrawnPart, ...] = ()
    ceiling: bool = False  # assumed even under a pitched roof, because the building has no other slab

    def slab_at(self, shape: Geometry) -> DrawnPart | None:
        """The slab that a wall passes or stands on: of those in real contact, the nearest to the floor's level."""
        contacts = [
            (common(slab.outline, shape).area, slab)
            for slab in self.slabs
            if slab.outline.intersects(shape)
            and (abs(slab.top_m - self.level_m) <= SAME_FLOOR_M or slab.outline.area >= LANDING_M2)
        ]
        most = max((area for area, _ in contacts), default=0.0)
        touching = [slab for area, slab in contacts if area >= max(0.4 * most, min(0.1 * shape.area, LEAST_CONTACT_M2))]
        return min(touching, key=lambda slab: abs(slab.top_m - self.level_m), default=None)

    def soffit_m(self) -> float:
        if not self.slabs:
            return tidy(self.level_m - ASSUMED_SLAB_M)
        return min(self.slabs, key=lambda slab: (abs(slab.top_m - self.level_m), -slab.outline.area)).bottom_m


class _Clue(NamedTuple):
    level_m: float
    area_m2: float  # of floor that it speaks for
    from_slab: bool


def find_floors(building: Building, notes: Notes) -> list[Floor]:
    """From the lowest up. The last has parapets and gables on it, or nothing."""
    slabs = _structural(building.slabs, notes)
    walls = building.walls
    levels = _levels(walls, slabs, building.columns)
    for hint in building.levels:
        passing = [w for w in walls if w.bottom_m + LEAST_STOREY_M < hint.elevation_m < w.top_m - ROOM_HEIGHT_M]
        if not slabs and len(passing) >= 3 and _is_clear(hint.elevation_m, levels):
            levels = sorted([*levels, tidy(hint.elevation_m)])
    nearest = [min(levels, key=lambda level: abs(level - slab.top_m)) for slab in slabs]
    floors = [_floor(level, [s for s, at in zip(slabs, nearest, strict=True) if at == level]) for level in levels]
    roofs = union(roof.outline for roof in building.roofs)
    bare = [wall for wall in walls if total(inside(wall, roofs)) < wall.length_m / 2]
    lid = _lid(bare, floors, building.levels)
    return floors if lid is None else [*floors, Floor(lid)]


def _floor(level_m: float, slabs: Sequence[DrawnPart]) -> Floor:
    """Less the slabs a storey away from it, and those that lie clear over or under its own, as a tank's does."""
    kept: list[DrawnPart] = []
    for slab in sorted(slabs, key=lambda slab: abs(slab.top_m - level_m)):
        apart = [k.outline for k in kept if overlap((k.bottom_m, k.top_m), (slab.bottom_m, slab.top_m)) < -LAYER_GAP_M]
        if abs(slab.top_m - level_m) < LEAST_STOREY_M and share_in(slab.outline, union(apart)) <= COVERED_SHARE:
            kept.append(slab)
    return Floor(level_m, tuple(slab for slab in slabs if slab in kept))


def landings_as_stairs(building: Building, floors: Sequence[Floor]) -> Building:
    """A small slab between two floors, at the end of a flight, is part of the stair and fills no stairwell."""

    def is_landing(slab: DrawnPart) -> bool:
        between = floors[0].level_m < slab.top_m < floors[-1].level_m
        clear = all(abs(slab.top_m - floor.level_m) > SAME_FLOOR_M for floor in floors)
        flights = (s for s in building.stairs if s.bottom_m - SAME_FLOOR_M <= slab.top_m <= s.top_m + SAME_FLOOR_M)
        small = slab.outline.area < LARGEST_LANDING_M2
        return between and clear and small and any(slab.outline.dwithin(s.outline, 0.1) for s in flights)

    landings = tuple(filter(is_landing, building.slabs))
    slabs = tuple(slab for slab in building.slabs if slab not in landings)
    return replace(building, slabs=slabs, stairs=building.stairs + landings)


def is_board(slab: DrawnPart) -> bool:
    """A ceiling or a layer of insulation, drawn with the slab tool."""
    thin = tidy(slab.top_m - slab.bottom_m) < STRUCTURAL_SLAB_M
    return thin and mentions(slab.name, BOARD_WORDS) and not mentions(slab.name, SLAB_WORDS)


def with_ceiling(building: Building, floors: list[Floor]) -> list[Floor]:
    """The same floors, with a slab assumed at the eaves of a building that has no other."""
    lid = _lid(building.walls, floors, building.levels)
    return [replace(floor, ceiling=True) for floor in (floors if lid is None else [*floors, Floor(lid)])]


def _structural(slabs: Sequence[DrawnPart], notes: Notes) -> list[DrawnPart]:
    """Without finishes, ceiling boards and copies, which lie against a slab that does the work."""

    def rank(slab: DrawnPart) -> tuple[float, float, float]:
        return -min(tidy(slab.top_m - slab.bottom_m), STRUCTURAL_SLAB_M), slab.bottom_m, -slab.outline.area

    kept: list[DrawnPart] = []
    for slab in sorted(slabs, key=rank):
        thin = slab.top_m - slab.bottom_m < SHEET_M
        gap = CEILING_VOID_M if tidy(slab.top_m - slab.bottom_m) < THINNEST_SLAB_M else LAYER_GAP_M
        layers = [k.outline for k in kept if overlap((k.bottom_m, k.top_m), (slab.bottom_m, slab.top_m)) >= -gap]
        covered = share_in(slab.outline, union(layer for layer in layers if layer.intersects(slab.outline)))
        if covered > COVERED_SHARE or is_board(slab):
            notes.add("slab-finish", "info", slab.sources, label=slab.name, at=centre(slab.outline), level_m=slab.top_m)
        elif not thin or slab.top_m == slab.bottom_m:
            kept.append(slab)
    return kept


def _levels(walls: Sequence[DrawnWall], slabs: Sequence[DrawnPart], columns: Sequence[DrawnPart]) -> list[float]:
    tall = [wall for wall in walls if wall.top_m - wall.bottom_m >= LEAST_STOREY_M] or walls
    feet = [_Clue(wall.bottom_m, 2 * wall.length_m, False) for wall in tall]
    reach = union(band(wall, wall.thickness_m + 1.0, 0.5) for wall in walls) if slabs else None
    low = min(wall.bottom_m for wall in walls)
    high = max([*(wall.top_m for wall in walls), *(column.top_m for column in columns)])
    clues = feet + [
        _Clue(slab.top_m, slab.outline.area, True)
        for slab in slabs
        if slab.outline.intersects(reach) and low - 1.0 < slab.top_m and slab.bottom_m < high + 1.0
    ]
    levels: list[float] = []
    greatest = 0.0
    while clues:
        heights = sorted({clue.level_m for clue in clues})
        group = max(([c for c in clues if abs(c.level_m - at) <= SAME_FLOOR_M] for at in heights), key=_weight)
        level = commonest((c.level_m, c.area_m2) for c in [c for c in group if c.from_slab] or group)
        greatest = max(greatest, _weight(group))
        # A landing or a loft between two floors makes no storey of its own.
        between = bool(levels) and min(levels) < level < max(levels)
        if _is_clear(level, levels) and not (between and _weight(group) < 0.15 * greatest):
            levels.append(level)
            clues = [clue for clue in clues if abs(clue.level_m - level) >= LEAST_STOREY_M]
        clues = [clue for clue in clues if clue not in group]
    return sorted(levels)


def _weight(clues: Iterable[_Clue]) -> float:
    return round(sum(clue.area_m2 for clue in clues), 2)


def _is_clear(level_m: float, levels: Sequence[float]) -> bool:
    return all(abs(level_m - other) >= LEAST_STOREY_M for other in levels)


def _lid(walls: Sequence[DrawnWall], floors: Sequence[Floor], hints: Sequence[Level]) -> float | None:
    """The level of the slab that room-high walls on the last floor call for."""
    base = floors[-1].level_m
    eaves = [(min(level for _, level in wall.top_profile), wall) for wall in walls]
    tops = [
        (top, wall.length_m * (1 if elevation.is_level(wall.top_profile) else 0.1))
        for top, wall in eaves
        if top >= base + ROOM_HEIGHT_M
    ]
    if not tops:
        return None
    top = commonest(tops)
    hinted = [hint.elevation_m for hint in hints if top - 0.01 <= hint.elevation_m <= top + 0.3]
    if hinted:
        return tidy(min(hinted))
    floor_to_floor = len(floors) > 1 and abs((top - base) - (base - floors[-2].level_m)) < 0.01
    return top if floor_to_floor else tidy(top + ASSUMED_SLAB_M)


def level_named(floor: Floor, levels: Sequence[Level]) -> Level | None:
    near = [level for level in levels if level.name and abs(level.elevation_m - floor.level_m) < LEAST_STOREY_M / 2]
    return min(near, key=lambda level: round(abs(level.elevation_m - floor.level_m), 3), default=None)


def is_basement(floor: Floor, above: Floor, levels: Sequence[Level]) -> bool:
    """Whether the floor above is at or under the ground, so that what lies beside this storey rests on earth."""
    named = level_named(floor, levels)
    sunken = floor.level_m <= -1.5 and above.level_m <= 1.2
    return sunken or (named is not None and mentions(named.name, BASEMENT_WORDS))
