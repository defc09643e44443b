"""Puts the model's electrical boxes and conduits on the walls that hold them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import shapely

from fiada.core.model.building import Building, DrawnPart
from fiada.core.model.masonry import Box
from fiada.core.model.plan import Storey, Wall
from fiada.core.shapes import band, polygons

COVER_PLATE_M = 0.02  # often only the plate is modelled, on the wall's face
IN_RENDER_M = 0.005  # a conduit no deeper than this is on the wall, not in it
LEAST_M = 0.01


def _box(kind: Literal["box", "conduit"], part: DrawnPart, shape: shapely.Geometry, wall: Wall) -> Iterator[Box]:
    offsets = [wall.offset_of((x, y)) for x, y in shapely.get_coordinates(shape).tolist()]
    low, high = max(min(offsets), 0.0), min(max(offsets), wall.length_m)
    bottom, top = max(part.bottom_m - wall.base_m, 0.0), min(part.top_m - wall.base_m, wall.height_at(low))
    if min(high - low, top - bottom) >= LEAST_M:
        offset_m, length_m, z_m, height_m = (round(value, 3) for value in (low, high - low, bottom, top - bottom))
        yield Box(kind=kind, sources=part.sources, offset_m=offset_m, length_m=length_m, z_m=z_m, height_m=height_m)


def with_services(storeys: Sequence[Storey], building: Building) -> list[Storey]:
    """A box goes to the nearest wall; a conduit, to every wall that it lies in. Those in no wall are left out."""
    if not (building.boxes or building.conduits):
        return list(storeys)
    walls = [wall for storey in storeys for wall in storey.walls]
    faces = shapely.STRtree([band(wall, wall.finished_m) for wall in walls])
    found: dict[str, list[Box]] = defaultdict(list)
    for part in building.boxes:
        near = [walls[n] for n in sorted(faces.query(part.outline, "dwithin", distance=COVER_PLATE_M))]
        near.sort(key=lambda wall: wall.axis.distance(part.outline.centroid) - wall.finished_m / 2)
        held = [(wall.id, box) for wall in near for box in _box("box", part, part.outline, wall)]
        for id, box in held[:1]:
            found[id].append(box)
    for part in building.conduits:
        for wall in (walls[n] for n in faces.query(part.outline, "intersects")):
            for piece in polygons(part.outline & band(wall, wall.finished_m - 2 * IN_RENDER_M)):
                found[wall.id] += _box("conduit", part, piece, wall)

    def filled(wall: Wall) -> Wall:
        return replace(wall, boxes=tuple(sorted(found[wall.id], key=lambda box: (box.offset_m, box.z_m, box.sources))))

    return [replace(storey, walls=tuple(map(filled, storey.walls))) for storey in storeys]
