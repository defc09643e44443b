"""Sorts walls into storeys, cutting the tall ones at the floors that they pass."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import Geometry

from fiada.core.model.building import Building, DrawnPart, DrawnWall
from fiada.core.plan import elevation
from fiada.core.plan.floors import LEAST_STOREY_M, Floor
from fiada.core.plan.notes import Notes
from fiada.core.plan.runs import Run
from fiada.core.shapes import band, common, inside, middle, polygons, tidy, total, union

LEAST_PART_M = 0.3  # what pokes less far through a floor is not a wall of the next storey
LEAST_HEIGHT_M = 0.2
SLAB_CONTACT_M = 0.15
RAISED_FOOT_M = 0.6  # a wall that starts no higher stands on the floor's finishes


def cut_walls(building: Building, floors: Sequence[Floor], notes: Notes) -> list[list[Run]]:
    """The pieces of wall that stand on each floor."""
    storeys: list[list[Run]] = [[] for _ in floors]
    roofs = union(roof.outline for roof in building.roofs)
    for wall in building.walls:
        pieces = list(_pieces(wall, floors, roofs))
        for index, run in pieces:
            storeys[index].append(run)
        if not pieces:
            buried = wall.bottom_m < floors[0].level_m - 0.01
            code = "wall-foundation" if buried else "wall-tiny"
            notes.add(code, "info", wall.sources, label=wall.name, at=middle(wall), level_m=wall.bottom_m)
    return storeys


def up_through_beams(building: Building) -> Building:
    """A wall drawn up to a beam is built up to the slab."""
    return replace(building, walls=tuple(_through_beam(wall, building.beams) for wall in building.walls))


def _through_beam(wall: DrawnWall, beams: Sequence[DrawnPart]) -> DrawnWall:
    if elevation.is_level(wall.top_profile):
        for beam in beams:
            rests = abs(beam.bottom_m - wall.top_m) < 0.05 and beam.top_m - beam.bottom_m < 1.0
            if rests and total(inside(wall, beam.outline.buffer(0.05))) > 0.7 * wall.length_m:
                return replace(wall, top_m=beam.top_m, top_profile=((0.0, beam.top_m), (wall.length_m, beam.top_m)))
    return wall


def _pieces(wall: DrawnWall, floors: Sequence[Floor], roofs: Geometry) -> Iterator[tuple[int, Run]]:
    contact = band(wall, wall.thickness_m + 2 * SLAB_CONTACT_M)
    face = elevation.face(wall.top_profile, wall.bottom_m)
    if not polygons(face):
        return
    near = [wall.bottom_m - 2 * LEAST_STOREY_M < floor.level_m < wall.top_m + 2 * LEAST_STOREY_M for floor in floors]
    slabs = [floor.slab_at(contact) if close else None for floor, close in zip(floors, near, strict=True)]
    levels = [slab.top_m if slab else floor.level_m for slab, floor in zip(slabs, floors, strict=True)] + [math.inf]
    soffits = [slab.bottom_m if slab else floor.soffit_m() for slab, floor in zip(slabs, floors, strict=True)]
    for index in range(len(floors)):
        base, above = levels[index], levels[index + 1]
        poking = wall.bottom_m < base - 0.01 and face.bounds[3] < base + LEAST_PART_M
        if wall.bottom_m >= above - 0.01 or face.bounds[3] <= base or poking:
            continue
        rise = face.bounds[3] - above
        # The gable of a wing with no slab stays whole.
        whole = rise < LEAST_PART_M or (
            rise < LEAST_STOREY_M
            and wall.bottom_m < above - LEAST_STOREY_M
            and not (slabs[index + 1] or floors[index + 1].ceiling or not floors[index + 1].slabs)
            and total(inside(wall, roofs)) > wall.length_m / 2
        )
        bottom = base if wall.bottom_m <= base + RAISED_FOOT_M else wall.bottom_m
        window = shapely.box(-1, base + LEAST_HEIGHT_M - 0.005, wall.length_m + 1, 1e5 if whole else above)
        for part in polygons(common(face, window), 1e-6):
            run = Run(
                start=wall.start,
                end=wall.end,
                sources=wall.sources,
                name=wall.name,
                finished_m=wall.thickness_m,
                base_m=base,
                bottom_m=bottom,
                profile=tuple((offset, tidy(level)) for offset, level in elevation.skyline(part)),
                soffit_m=soffits[index + 1] if index + 1 < len(floors) else math.inf,
                marked_bearing=wall.marked_bearing,
            )
            if part.bounds[2] - part.bounds[0] > 0.01:
                yield index, run.between(part.bounds[0], part.bounds[2])
        if whole:
            return
