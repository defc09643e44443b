"""Draws the walls, slabs, beams and columns of a design that the model does not have."""

from collections.abc import Callable, Iterator

import shapely
from shapely import Polygon

from fiada.core.model.design import StoreyDesign
from fiada.core.model.geometry import Point
from fiada.core.model.plan import Beam, Storey, Wall
from fiada.core.shapes import common, less, union
from fiada.exporters.ifc.architecture import Architecture
from fiada.exporters.ifc.joins import end_faces
from fiada.exporters.ifc.places import Places
from fiada.exporters.ifc.shapes import Entity

Hosts = dict[str, list[Entity]]  # the elements that stand for each wall, opening, panel, beam, column or storey

SLIVER_M = 1e-4
EDGE_REACH_M = 0.5  # more than half of any wall


def walls_of(design: StoreyDesign) -> list[Wall]:
    return [wall.wall for wall in design.walls]


def draw_members(
    architecture: Architecture, places: Places, place: Entity, design: StoreyDesign, wanted: Callable[[str], bool]
) -> Hosts:
    """Draws each member whose id is `wanted`. A wall is drawn with its openings."""
    drawn: Hosts = {}
    walls = sorted(walls_of(design), key=lambda wall: (wall.role != "bearing", -wall.height_m))
    for wall, faces in zip(walls, end_faces([(wall, wall.finished_m) for wall in walls]), strict=True):
        if wanted(wall.id):
            placement = places.placement(place, (*wall.start, wall.base_m), wall.direction)
            element = architecture.add_wall(
                place, wall.id, placement, wall.length_m, _top(wall, faces), wall.finished_m
            )
            drawn[wall.id] = [element]
            drawn |= {o.id: architecture.add_opening(place, element, o, wall.finished_m) for o in wall.openings}

    def draw(kind: str, predefined: str, name: str, outline: Polygon, bottom_m: float, top_m: float) -> None:
        if wanted(name):
            solids = [(architecture.shapes.prism(outline, 0, top_m - bottom_m), "concrete")]
            placement = places.placement(place, (0, 0, bottom_m))
            drawn[name] = [
                architecture.add_element(kind, place, name, solids, placement=placement, PredefinedType=predefined)
            ]

    for slab, outline in zip(design.panels, _slab_outlines(design), strict=True):
        draw("IfcSlab", "FLOOR", slab.panel.id, outline, slab.panel.level_m - slab.thickness_m, slab.panel.level_m)
    for beam in design.storey.beams:
        top_m = _beam_top_m(beam, design.storey)
        cast = shapely.LineString(map(beam.point_at, design.cast_between(beam)))
        outline = cast.buffer(beam.width_m / 2, cap_style="flat")
        draw("IfcBeam", "BEAM", beam.id, outline, top_m - beam.depth_m, top_m)
    for column in design.storey.columns:
        base_m = design.storey.base_m
        draw("IfcColumn", "COLUMN", column.id, column.outline, base_m, base_m + column.height_m)
    return drawn


def _top(wall: Wall, faces: Point) -> list[Point]:
    first, last = faces
    between = [point for point in wall.top_profile if first < point[0] < last]
    return [(first, wall.height_at(first)), *between, (last, wall.height_at(last))]


def _beam_top_m(beam: Beam, storey: Storey) -> float:
    if storey.panels:
        return min(storey.panels, key=lambda panel: panel.outline.distance(beam.axis.centroid)).level_m
    return max((wall.base_m + wall.height_m for wall in storey.walls), default=storey.base_m)


def _slab_outlines(design: StoreyDesign) -> Iterator[Polygon]:
    """Panels stop at wall axes. The concrete runs on to the outer face, where the bars are anchored."""
    seats = [
        w.axis.buffer(w.finished_m / 2, cap_style="square") for w in design.storey.bearing_walls if w.top == "slab"
    ]
    outlines = [slab.panel.outline for slab in design.panels]
    spare = less(union(seats), union(outlines))
    for outline in outlines:
        edge = common(spare, _reach(outline, outlines))
        spare = less(spare, edge)
        # Closing and then opening heals the seam and drops hairlines.
        grown = union([outline, edge])
        for distance in (SLIVER_M, -2 * SLIVER_M, SLIVER_M):
            grown = grown.buffer(distance, join_style="mitre")
        yield max(shapely.get_parts(grown), key=lambda part: part.area, default=outline).simplify(SLIVER_M)


def _reach(outline: Polygon, outlines: list[Polygon]) -> shapely.Geometry:
    """What lies just outside a panel, short of its neighbours' edges."""
    outer = outline.boundary.difference(shapely.union_all([o for o in outlines if o is not outline]).buffer(SLIVER_M))
    return shapely.line_merge(outer).buffer(EDGE_REACH_M, cap_style="flat", join_style="mitre")
