"""Floors: what ties the tops of a storey's walls together. Those that no slab or wall links act apart."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.sparse import csgraph
from shapely import Polygon

from fiada.core.model.plan import Plan, Storey, Wall
from fiada.core.shapes import common, filled, grown, polygons, share_in, union

TOUCH_M = 0.004  # narrower than any joint
NEAR_M = 0.5
LEVEL_SLACK_M = 1.0
LEAST_RISE_M = 0.1
LEAST_SLAB_SHARE = 0.5
SEAL_M = 0.1  # closes the hairline gaps in a ring of walls


@dataclass(frozen=True, kw_only=True)
class Floor:
    index: int  # in the whole building
    storey: int
    walls: tuple[Wall, ...]  # bearing, and held at the top
    outline: shapely.Geometry  # its slab, its walls and all that they enclose
    slab: shapely.Geometry  # the largest piece, voids filled. Empty under a roof with no slab.
    level_m: float
    part: int = 0  # floors that stand on one another share it

    @property
    def diaphragm(self) -> shapely.Geometry:
        """The slab, unless it is too small a part of the floor to hold the rest."""
        return self.slab if self.slab.area >= LEAST_SLAB_SHARE * self.outline.area else Polygon()


def _groups(storey: Storey, walls: Sequence[Wall]) -> Iterator[tuple[list[Wall], shapely.Geometry]]:
    slabs = union([grown(panel.outline, TOUCH_M) for panel in storey.panels])
    linked = union([slabs, *(wall.axis.buffer(TOUCH_M, cap_style="square") for wall in walls)])
    pieces = polygons(linked)
    tree = shapely.STRtree(pieces)
    own = [int(tree.nearest(wall.axis.centroid)) for wall in walls]
    slabbed = {number for number in own if pieces[number].intersects(slabs)}
    # A wall that only a roof reaches, such as a lone gable, works with the largest piece under that roof.
    host = {number: number for number in own}
    for roof in (burden.outline for burden in storey.burdens if burden.kind == "roof"):
        under = [number for number in host if pieces[number].intersects(roof)]
        for number in set(under) - slabbed:
            host[number] = max(under, key=lambda other: (other in slabbed, round(pieces[other].length, 3), -other))
    graph = np.zeros((len(pieces), len(pieces)), dtype=bool)
    graph[list(host), list(host.values())] = True
    _, label = csgraph.connected_components(graph, directed=False)
    for group in dict.fromkeys(label[own]):
        members = [wall for wall, number in zip(walls, own, strict=True) if label[number] == group]
        yield members, common(slabs, union(pieces[number] for number in np.flatnonzero(label == group)))


def _floor(index: int, number: int, storey: Storey, walls: Sequence[Wall], slabs: shapely.Geometry) -> Floor:
    slab = filled(max(polygons(slabs), key=lambda piece: piece.area, default=Polygon()))
    outline = filled(union([slabs, *(w.axis.buffer(w.finished_m / 2, cap_style="square") for w in walls)]))
    panels = [panel for panel in storey.panels if slab.intersects(panel.outline.representative_point())]
    if panels:
        level = max(panels, key=lambda panel: panel.outline.area).level_m
    else:
        level = np.average([w.base_m + w.height_m for w in walls], weights=[w.length_m for w in walls]).item()
    return Floor(index=index, storey=number, walls=tuple(walls), outline=outline, slab=slab, level_m=level)


class Floors:
    """All of a building's floors, from the lowest up, and which of them each wall stands on."""

    def __init__(self, plan: Plan) -> None:
        self.all: list[Floor] = []
        self.over: dict[str, int] = {}  # by wall id
        self.under: dict[str, int] = {}  # a wall on the ground has none
        for number, storey in enumerate(plan.storeys):
            for wall in storey.walls:
                if (floor := self._stood_on(wall)) is not None:
                    self.under[wall.id] = floor.index
            held = [wall for wall in storey.bearing_walls if wall.top != "free"]
            for walls, slabs in _groups(storey, held) if held else ():
                self.over.update(dict.fromkeys((wall.id for wall in walls), len(self.all)))
                floor = _floor(len(self.all), number, storey, walls, slabs)
                self.all.append(replace(floor, level_m=max(floor.level_m, max(map(self.foot_m, walls)) + LEAST_RISE_M)))
        graph = np.eye(len(self.all), dtype=bool)
        for id in self.over.keys() & self.under.keys():
            graph[self.over[id], self.under[id]] = True
        parts = csgraph.connected_components(graph, directed=False)[1].tolist() if self.all else []
        self.all = [replace(floor, part=part) for floor, part in zip(self.all, parts, strict=True)]
        self.ground_m = min((wall.base_m for storey in plan.storeys for wall in storey.bearing_walls), default=0.0)

    def _stood_on(self, wall: Wall) -> Floor | None:
        middle = wall.axis.centroid
        lower = [floor for floor in self.all if floor.level_m < wall.base_m + LEVEL_SLACK_M]
        level = [floor for floor in lower if floor.level_m > wall.base_m - LEVEL_SLACK_M]
        near = [floor for floor in level if floor.outline.distance(middle) < (TOUCH_M if wall.on_ground else NEAR_M)]
        choice = near or ([] if wall.on_ground else level or lower)
        return min(choice, key=lambda f: (round(f.outline.distance(middle), 3), -f.level_m), default=None)

    def of_storey(self, number: int) -> list[Floor]:
        return [floor for floor in self.all if floor.storey == number]

    def of_part(self, part: int) -> list[Floor]:
        return [floor for floor in self.all if floor.part == part]

    def foot_m(self, wall: Wall) -> float:
        """The level from which a wall's lever runs, so that no height is lost between one storey and the next."""
        return self.all[self.under[wall.id]].level_m if wall.id in self.under else wall.base_m

    def beneath(self, floor: Floor) -> Floor | None:
        """The floor that most of its walls stand on."""
        lengths: dict[int | None, float] = {}
        for wall in floor.walls:
            lengths[self.under.get(wall.id)] = lengths.get(self.under.get(wall.id), 0.0) + wall.length_m
        index = max(lengths, key=lambda key: lengths[key])
        return None if index is None else self.all[index]

    def all_beneath(self, floor: Floor) -> list[Floor]:
        """With the others of that storey on which it stands, as one roof does on a terrace of houses."""
        main = self.beneath(floor)
        under = sorted({self.under[wall.id] for wall in floor.walls if wall.id in self.under})
        return [self.all[index] for index in under if main and self.all[index].storey == main.storey]

    def base_m(self, floor: Floor) -> float:
        lower = self.beneath(floor)
        return lower.level_m if lower else min(wall.base_m for wall in floor.walls)


def indoors(plan: Plan, number: int) -> shapely.Geometry:
    """What a storey's walls enclose, less the yards that are open to the sky."""
    walls = [wall for wall in plan.storeys[number].walls if wall.top != "free"]
    ring = union([wall.axis.buffer(SEAL_M + wall.finished_m / 2, cap_style="square") for wall in walls])
    above = plan.storeys[number:]
    roofs = [burden.outline for storey in above for burden in storey.burdens if burden.kind in ("roof", "stair")]
    cover = union([*roofs, *(panel.outline for storey in above for panel in storey.panels)])
    rooms = [Polygon(hole) for piece in polygons(ring) for hole in piece.interiors]
    return union([ring, *(room for room in rooms if share_in(room, cover) > 0.5)])
