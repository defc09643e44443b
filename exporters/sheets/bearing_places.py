"""Where to cut the walls, so that each way in which a slab bears on one is shown once."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import shapely

from fiada.core.model.design import Design, StoreyDesign, WallDesign
from fiada.core.model.geometry import Point
from fiada.core.model.plan import COURSE_M
from fiada.exporters.sheets.cut import ON_WALL_M

PROBE_M = 0.12  # past a wall's face, where its slab is looked for
LEAST_PIER_M = 0.3
ROOMY_M = 1.5  # a longer pier makes no better detail, so the lowest storey's is kept
ALONG = 0.7  # the cosine from which joists run along a wall
ORDER = "edge", "inner", "grouted", "beside_void", "no_slab", "sill"


class Kind(NamedTuple):
    name: str
    width_m: float
    sliding: bool = False
    slabs: tuple[str, ...] = ()


class Place(NamedTuple):
    storey: int
    laid: WallDesign
    offset_m: float
    side: int  # of the wall, 1 for its left, that is drawn on the right
    level_m: float  # of the top of the masonry that the detail is about
    room_m: float


def typical_places(design: Design) -> list[tuple[Kind, Place]]:
    best: dict[Kind, Place] = {}
    for index, storey in enumerate(design.storeys):
        for laid in storey.walls:
            if laid.wall.role == "bearing" and laid.blocks:
                for kind, place in (*_sills(index, laid), *_tops(index, storey, laid)):
                    if kind not in best or round(min(place.room_m, ROOMY_M), 2) > round(best[kind].room_m, 2):
                        best[kind] = place
    return sorted(best.items(), key=lambda item: (ORDER.index(item[0].name), item[0]))


def _sills(index: int, laid: WallDesign) -> Iterator[tuple[Kind, Place]]:
    wall = laid.wall
    for hole in wall.openings:
        middle = hole.offset_m + hole.width_m / 2
        if _poured(laid, middle, hole.sill_m - COURSE_M / 2) == {"sill"}:
            place = Place(index, laid, middle, 1, wall.base_m + hole.sill_m, hole.width_m)
            yield Kind("sill", round(wall.thickness_m, 3)), place


def _poured(laid: WallDesign, offset_m: float, z_m: float) -> set[str]:
    fills = (f for f in laid.fills if f.offset_m < offset_m < f.offset_m + f.length_m)
    return {fill.kind for fill in fills if fill.z_m < z_m < fill.z_m + fill.height_m}


def _tops(index: int, storey: StoreyDesign, laid: WallDesign) -> Iterator[tuple[Kind, Place]]:
    """In each pier, a place between its grouted cells and one through a cell."""
    wall, width = laid.wall, round(laid.wall.thickness_m, 3)
    nodes = [wall.offset_of(junction.at) for junction in storey.storey.junctions if wall.id in junction.walls]
    jambs = [offset for hole in wall.openings for offset in (hole.offset_m, hole.end_m)]
    cells = [fill.offset_m + fill.length_m / 2 for fill in laid.fills if fill.kind == "cell"]
    for start, end in pairwise(sorted({0.0, wall.length_m, *nodes, *jambs})):
        if end - start < LEAST_PIER_M or any(h.offset_m < (start + end) / 2 < h.end_m for h in wall.openings):
            continue
        tried = [start + (end - start) * share for share in (0.5, 0.4, 0.6, 0.3, 0.7)]
        at = max(tried, key=lambda at: (_plain(laid, at), min(_clear_m(at, cells), LEAST_PIER_M)))
        room_m = end - start if _plain(laid, at) else 0.0
        left, right = (_slab_beside(storey, laid, at, side) for side in (1, -1))
        side = -1 if (right == "joists_bear", bool(right)) > (left == "joists_bear", bool(left)) else 1
        slabs = tuple(sorted({left, right} - {""}))
        if not slabs:
            beams = [f for f in laid.fills if f.kind == "bond_beam" and f.offset_m < at < f.offset_m + f.length_m]
            for beam in sorted(beams, key=lambda fill: fill.z_m)[-1:]:
                top_m = wall.base_m + beam.z_m + beam.height_m
                yield (
                    Kind("beside_void" if wall.top == "slab" else "no_slab", width),
                    Place(index, laid, at, side, top_m, room_m),
                )
            continue
        if "joists_bear" in slabs:
            at = _on_joist(storey, laid, at, side, (start, end))
        place = Place(index, laid, at, side, wall.base_m + wall.height_at(at), room_m)
        yield Kind("inner" if left and right else "edge", width, laid.sliding_top, slabs), place
        for cell in (cell for cell in cells if start < cell < end and _clear_m(cell, nodes) > LEAST_PIER_M):
            grouted = place._replace(offset_m=cell, level_m=wall.base_m + wall.height_at(cell))
            yield Kind("grouted", width, laid.sliding_top), grouted._replace(room_m=_clear_m(cell, [start, end]))


def _plain(laid: WallDesign, offset_m: float) -> bool:
    """Whether only the bond beam is grouted there: no cell, lintel, sill beam or pad under a beam."""
    fills = [fill for fill in laid.fills if fill.offset_m < offset_m < fill.offset_m + fill.length_m]
    return [fill.kind for fill in fills if fill.kind != "make_up"] == ["bond_beam"]


def _clear_m(offset_m: float, others: list[float]) -> float:
    return round(min((abs(offset_m - other) for other in others), default=ROOMY_M), 2)


def _slab_beside(storey: StoreyDesign, laid: WallDesign, offset_m: float, side: int) -> str:
    wall = laid.wall
    at = wall.point_at(offset_m, side * (wall.thickness_m / 2 + PROBE_M))
    for panel in storey.panels if wall.top == "slab" else ():
        rise_m = panel.panel.level_m - wall.base_m - wall.height_at(offset_m)
        if 0 < rise_m < ON_WALL_M and shapely.intersects_xy(panel.panel.outline, *at):
            if not (panel.lattice and panel.lattice.joists):
                return "solid"
            (ux, uy), (vx, vy) = wall.direction, panel.lattice.joists[0].direction
            return "joists_beside" if abs(ux * vx + uy * vy) > ALONG else "joists_bear"
    return ""


def _on_joist(storey: StoreyDesign, laid: WallDesign, offset_m: float, side: int, pier: Point) -> float:
    """The nearest place in the pier at which the cut runs along a joist."""
    wall = laid.wall
    face = shapely.LineString([wall.point_at(at, side * (wall.thickness_m / 2 + PROBE_M)) for at in pier])
    axes = [joist.axis for panel in storey.panels if panel.lattice for joist in panel.lattice.joists]
    crossings = shapely.get_coordinates(shapely.intersection(axes, face)).tolist()
    return min(map(wall.offset_of, crossings), key=lambda at: round(abs(at - offset_m), 3), default=offset_m)
