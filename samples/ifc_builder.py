"""Draws a `Home` as an architect's IFC4 model. It says nothing about which walls bear."""

import math
from collections import Counter

import ifcopenshell
import shapely
from home import CLEAR_HEIGHT_M, SLAB_M, STOREY_M, Floor, HipRoof, Home, Railing, Slab, Stair, Tank, Wall, grown
from shapely import Polygon, box

from fiada.core.model.geometry import Segment
from fiada.core.model.plan import Opening
from fiada.exporters.ifc.architecture import VOID_OVERSHOOT_M, Architecture
from fiada.exporters.ifc.blank import add_storey, new_model
from fiada.exporters.ifc.joins import end_faces
from fiada.exporters.ifc.shapes import Entity

ROOF_M = 0.08  # tiles and battens, measured plumb
WAIST_M = 0.12  # under the steps, measured plumb
RAIL_M = 0.05
GLASS_M = 0.008
OPENING_NAMES = {"door": "Porta", "window": "Janela", "void": "Passagem"}


def build(home: Home) -> ifcopenshell.file:
    author, building = new_model(home.name, "pt")
    model = Architecture(author, "pt")
    for number, floor in enumerate(home.floors):
        storey = add_storey(author, building, floor.name, number * STOREY_M + floor.slab.thickness_m - SLAB_M)
        _add_slab(model, storey, floor.slab, "FLOOR" if number else "BASESLAB")
        _add_walls(model, storey, floor.walls)
        _add_rooms(model, storey, floor)
        for beam in floor.beams:
            solid = model.shapes.prism(box(*beam.bounds), STOREY_M - beam.depth_m, STOREY_M)
            model.add_element("IfcBeam", storey, "Viga da escada", [(solid, "concrete")], PredefinedType="BEAM")
        for railing in floor.railings:
            _add_railing(model, storey, railing)
        if floor.stair:
            _add_stair(model, storey, floor.stair)
        if floor.roof:
            _add_roof(model, storey, floor.roof)
        if floor.tank:
            _add_tank(model, storey, floor.tank)
    author.close()
    return author.model


def _axis(wall: Wall) -> Segment:
    return Segment(start=wall.start, end=wall.end)


def _add_walls(model: Architecture, storey: Entity, walls: tuple[Wall, ...]) -> None:
    counts: Counter[str] = Counter()

    def numbered(name: str) -> str:
        counts[name] += 1
        return f"{name} {counts[name]}"

    faces = end_faces([(_axis(wall), wall.thickness_m) for wall in walls])
    for wall, offsets in zip(walls, faces, strict=True):
        axis, top = _axis(wall), [(offset, wall.height_m) for offset in offsets]
        placement = model.shapes.placement(storey, (*axis.start, 0), axis.direction)
        element = model.add_wall(storey, numbered(wall.name), placement, axis.length_m, top, wall.thickness_m)
        for opening in wall.openings:
            named = Opening(id=numbered(OPENING_NAMES[opening.kind]), **vars(opening))
            model.add_opening(storey, element, named, wall.thickness_m)


def _tidy(outline: Polygon) -> Polygon:
    """The same corners in the same order, whatever the version of shapely."""
    return shapely.normalize(outline).simplify(0)


def _add_plate(model: Architecture, parent: Entity, name: str, solid: Entity, kind: str) -> Entity:
    return model.add_element("IfcSlab", parent, name, [(solid, "concrete")], PredefinedType=kind)


def _add_slab(model: Architecture, storey: Entity, slab: Slab, kind: str) -> None:
    outline = _tidy(shapely.union_all([box(*part) for part in slab.parts]))
    element = _add_plate(model, storey, slab.name, model.shapes.prism(outline, -slab.thickness_m, 0), kind)
    for void in slab.voids:
        solid = model.shapes.prism(box(*void), -slab.thickness_m - VOID_OVERSHOOT_M, VOID_OVERSHOOT_M)
        model.add_void(element, "Vão da escada", solid)


def _add_rooms(model: Architecture, storey: Entity, floor: Floor) -> None:
    walls = shapely.union_all(
        [_axis(wall).axis.buffer(wall.thickness_m / 2, cap_style="square") for wall in floor.walls]
    )
    for number, room in enumerate(floor.rooms, 1):
        inside = box(*box(*room.bounds).difference(walls).bounds)
        space = model.author.rooted(
            "IfcSpace",
            f"{storey.GlobalId}/{number}",
            Name=f"{number:02}",
            LongName=room.name,
            CompositionType="ELEMENT",
            ObjectPlacement=model.shapes.placement(storey),
            Representation=model.shapes.body([model.shapes.prism(inside, 0, CLEAR_HEIGHT_M)]),
        )
        model.author.relate("IfcRelAggregates", storey, space)


def _add_stair(model: Architecture, storey: Entity, stair: Stair) -> None:
    x0, y0, x1, y1 = stair.bounds
    risers, half_m = stair.risers_per_flight, STOREY_M / 2
    riser_m, run_m = half_m / risers, (risers - 1) * stair.tread_m
    steps = [(step * stair.tread_m, (step + up) * riser_m) for step in range(risers - 1) for up in (0, 1)]
    last_tread_m = half_m - riser_m
    soffit = [(run_m, last_tread_m), (run_m, last_tread_m - WAIST_M), (WAIST_M * stair.tread_m / riser_m, 0)]
    whole = model.add_element("IfcStair", storey, "Escada", [], PredefinedType="HALF_TURN_STAIR")
    for number, (origin, along) in enumerate((((x1, y0, 0), (0, 1)), ((x0, y0 + run_m, half_m), (0, -1))), 1):
        model.add_element(
            "IfcStairFlight",
            whole,
            f"Lance {number}",
            [(model.shapes.upright(Polygon(steps + soffit), 0, stair.width_m), "concrete")],
            placement=model.shapes.placement(whole, origin, along),
            PredefinedType="STRAIGHT",
        )
    landing = model.shapes.prism(box(x0, y0 + run_m, x1, y1), last_tread_m - WAIST_M, half_m)
    _add_plate(model, whole, "Patamar", landing, "LANDING")


def _add_railing(model: Architecture, storey: Entity, railing: Railing) -> None:
    x0, y0, x1, y1 = railing.bounds
    line = shapely.LineString([(x0, y1), (x0, y0), (x1, y0), (x1, y1)])
    rail, pane = (_tidy(line.buffer(width / 2, cap_style="flat", join_style="mitre")) for width in (RAIL_M, GLASS_M))
    posts = [*line.coords, *((x0 + (x1 - x0) * third / 3, y0) for third in (1, 2))]
    prism, under_m = model.shapes.prism, railing.height_m - RAIL_M
    solids = [
        (prism(rail, under_m, railing.height_m), "aluminium"),
        *((prism(box(*grown((*post, *post), RAIL_M / 2)), 0, under_m), "aluminium") for post in posts),
        (prism(pane, RAIL_M, under_m), "glass"),
    ]
    model.add_element("IfcRailing", storey, "Guarda-corpo", solids, PredefinedType="GUARDRAIL")


def _add_roof(model: Architecture, storey: Entity, roof: HipRoof) -> None:
    x0, y0, x1, y1 = grown(roof.bounds, roof.eaves_m)
    corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    run_m, secant = (x1 - x0) / 2, math.hypot(1, roof.slope)
    whole = model.add_element("IfcRoof", storey, "Telhado", [], PredefinedType="HIP_ROOF")
    for number, (start, end) in enumerate(zip(corners, corners[1:] + corners[:1], strict=True), 1):
        eave = Segment(start=start, end=end)
        ridge = [(eave.length_m - run_m, run_m * secant), (run_m, run_m * secant)]
        face = Polygon([(0, 0), (eave.length_m, 0), *ridge])
        sine, cosine = roof.slope / secant, 1 / secant
        solid = model.shapes.extrusion(face, model.shapes.axes(z=(0, -sine, cosine)), ROOF_M, (0, sine, cosine))
        placement = model.shapes.placement(whole, (*start, -roof.eaves_m * roof.slope), eave.direction)
        model.add_element(
            "IfcSlab", whole, f"Água {number}", [(solid, "tile")], placement=placement, PredefinedType="ROOF"
        )


def _add_tank(model: Architecture, storey: Entity, tank: Tank) -> None:
    solid = model.shapes.prism(shapely.Point(tank.centre).buffer(tank.diameter_m / 2, quad_segs=6), 0, tank.height_m)
    model.add_element("IfcTank", storey, "Caixa d'água", [(solid, "polyethylene")], PredefinedType="STORAGE")
