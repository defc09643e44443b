"""Pitched roofs, stairs and tanks, as loads on the storeys that carry them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

from shapely import Polygon

from fiada.core.model.building import Building, DrawnPart
from fiada.core.model.plan import Burden, Storey, Wall
from fiada.core.plan.floors import LEAST_STOREY_M
from fiada.core.shapes import band, grown, hull, overlap, polygons, share_in, tidy, union, without_cracks

EAVES_M = 1.0
GABLE_RISE_M = 0.5
LEAST_RISE_M = 0.9  # fewer steps are built on the floor
LEAST_AREA_M2 = 0.1


def find_burdens(building: Building, storeys: Sequence[Storey]) -> list[list[Burden]]:
    """For each storey, without ids."""
    roofs = defaultdict(list)
    for roof in building.roofs:
        roofs[_roof_carrier(roof, storeys)].append(roof)
    tanks = defaultdict(list)
    for tank in building.tanks:
        tanks[_tank_carrier(tank, storeys)].append(tank)
    return [
        [
            *(burden for burden, _ in _merged("roof", roofs[index])),
            *_stairs(building.stairs, storey, storeys[index + 1].base_m if index + 1 < len(storeys) else math.inf),
            *(burden for burden, _ in _merged("tank", tanks[index])),
        ]
        for index, storey in enumerate(storeys)
    ]


def _merged(kind: Literal["roof", "stair", "tank"], parts: Sequence[DrawnPart]) -> Iterator[tuple[Burden, float]]:
    """One burden for each patch of plan, however many parts overlap on it, with the height that they span."""
    crack = 0.0 if kind == "tank" else 0.05
    for outline in polygons(without_cracks(union(part.outline for part in parts), crack), LEAST_AREA_M2):
        members = [part for part in parts if part.outline.intersects(outline)]
        height = tidy(max(part.top_m for part in members) - min(part.bottom_m for part in members))
        sources = tuple(sorted({source for part in members for source in part.sources}))
        depth = height if kind == "tank" else 0.0
        yield Burden(id="", sources=sources, kind=kind, outline=outline.simplify(1e-4), height_m=depth), height


def _extent(storey: Storey) -> Polygon:
    return hull([*(wall.axis for wall in storey.bearing_walls), *(p.outline for p in storey.panels)])


def _roof_carrier(roof: DrawnPart, storeys: Sequence[Storey]) -> int | None:
    """The highest storey whose slab lies under the roof, or whose walls rise to it on every side."""
    shares = {}
    for index, storey in reversed(list(enumerate(storeys))):
        if storey.base_m >= roof.top_m:
            continue
        # A roof a storey clear of a slab is on posts, and is no eave of it: a porch beside a basement is not on it.
        slab = union(
            grown(panel.outline, EAVES_M) if roof.bottom_m - panel.level_m < LEAST_STOREY_M else panel.outline
            for panel in storey.panels
            if panel.level_m < roof.top_m
        )
        walls = [wall for wall in storey.bearing_walls if wall.top == "roof"]
        # Gables alone leave the roof's trusses standing on the slab under them.
        if index and storeys[index - 1].panels and not any(wall.openings or not _is_gable(wall) for wall in walls):
            walls = []
        spanned = hull(band(wall, wall.finished_m) for wall in walls)
        shares[index] = share_in(roof.outline, union([slab, grown(spanned, EAVES_M)]))
        if shares[index] > 0.5:
            return index
    return max((index for index in shares if shares[index] > 0.05), key=shares.__getitem__, default=None)


def _is_gable(wall: Wall) -> bool:
    return any(height > wall.height_m + GABLE_RISE_M for _, height in wall.top_profile)


def _tank_carrier(tank: DrawnPart, storeys: Sequence[Storey]) -> int | None:
    for index, storey in reversed(list(enumerate(storeys))):
        slab = union(panel.outline for panel in storey.panels if panel.level_m <= tank.bottom_m + 0.3)
        high = tank.bottom_m > storey.base_m + LEAST_RISE_M
        walls = union(band(wall, wall.finished_m + 0.2) for wall in storey.bearing_walls if wall.top != "slab")
        if tank.outline.intersects(slab) or (high and share_in(tank.outline, walls) > 0.1):
            return index
    return None


def _stairs(stairs: Sequence[DrawnPart], storey: Storey, above_m: float) -> list[Burden]:
    def rises_here(part: DrawnPart) -> bool:
        # A handrail pokes into the storey above; a stair of several storeys passes through it.
        through = overlap((part.bottom_m, part.top_m), (storey.base_m, above_m)) >= LEAST_STOREY_M
        return through or storey.base_m < (part.bottom_m + part.top_m) / 2 <= above_m

    reach = _extent(storey).buffer(0.3)
    flights = _merged("stair", [part for part in stairs if rises_here(part)])
    return [burden for burden, rise in flights if rise >= LEAST_RISE_M and burden.outline.intersects(reach)]
