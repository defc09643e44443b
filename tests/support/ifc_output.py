"""A small design made by hand, models to write it into, and ways to read the result back."""

import math
from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid
import ifcopenshell.validate
import numpy as np

from fiada.core.model.bars import Bar
from fiada.core.model.design import BaseLoad, Design, LintelDesign, PanelDesign, StoreyDesign, Strength, WallDesign
from fiada.core.model.evidence import Check, Rule
from fiada.core.model.geometry import Frame
from fiada.core.model.masonry import Fill, LintelSeat
from fiada.core.settings import Settings
from fiada.exporters.ifc import write_ifc
from support.plans import opening, panel, room_walls, storey

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
WALLS = [f"{number}Wall".ljust(22, "0") for number in range(4)]
SLAB, LOWER, UPPER = (name.ljust(22, "0") for name in ("0Slab", "0Lower", "0Upper"))
# The plan's x axis points along the world's y, so plan (x, y) is world (100 - y, 200 + x).
FRAME = Frame((100.0, 200.0), math.pi / 2)
BARS = (
    Bar(
        mark="N1",
        host="P1-L1",
        role="bottom",
        diameter_mm=8,
        count=11,
        spacing_m=0.25,
        first=((0, 0.25, 2.68), (0, 0.25, 2.63), (4, 0.25, 2.63)),
        last=((0, 2.75, 2.68), (0, 2.75, 2.63), (4, 2.75, 2.63)),
    ),
    Bar(
        mark="N2",
        host="P1-L1",
        role="top",
        diameter_mm=8,
        count=3,
        first=((1, 0, 2.67), (1, 1, 2.67)),
        last=((2, 0, 2.67), (2, 2, 2.67)),
    ),
    Bar(mark="N3", host="P1-J1", role="lintel", diameter_mm=10, first=((0.75, 0, 2.26), (2.45, 0, 2.26))),
)
# By hand: (11 x 4.05 + 3 x 1.5) m x 0.39458 kg/m + 1.7 m x 0.61654 kg/m.
STEEL_KG = 20.402


def check(element, demand, name="deflection"):
    return Check(element=element, name=name, rule=Rule("NBR 1"), demand=demand, capacity=10, unit="mm")


def room_design(wall_sources=WALLS, slab_sources=(SLAB,), checks=(), findings=(), bars=BARS):
    """A room of 4 x 3 m with one window. Every member is at half its capacity, but for `checks`."""
    walls = room_walls(4.0, 3.0, opening("P1-J1", 1.0, 1.21, sill_m=1.0))
    walls = [replace(wall, sources=(source,)) for wall, source in zip(walls, wall_sources, strict=True)]
    slab = panel("P1-L1", (0, 0, 4, 3), sources=slab_sources)
    seat = LintelSeat(opening="P1-J1", courses=1, start_m=0.7, end_m=2.5)
    built = StoreyDesign(
        storey=storey(walls, [slab], sources=(LOWER,)),
        strength=Strength(block_mpa=4, mortar_mpa=4, grout_mpa=15, prism_mpa=3.2, grouted_prism_mpa=6.4),
        walls=tuple(map(_wall_design, walls)),
        lintels=(LintelDesign(wall="P1-PAR1", seat=seat, span_m=1.4, design_moment_knm=2, design_shear_kn=6),),
        panels=(
            PanelDesign(panel=slab, thickness_m=0.1, g_kn_m2=3.5, q_kn_m2=1.5, span_moment_knm_m=3, deflection_mm=5),
        ),
        bars=bars,
        checks=(*(check(name, 5) for name in ("P1-L1", "P1-J1", *(wall.id for wall in walls))), *checks),
    )
    return Design(name="Sala", frame=FRAME, settings=Settings(), storeys=(built,), findings=findings, cover_m=0.025)


def _wall_design(wall):
    return WallDesign(
        wall=wall,
        fills=(Fill(kind="bond_beam", offset_m=0, length_m=wall.length_m, z_m=2.41, height_m=0.19, volume_m3=0.05),),
        weight_kn=5 * wall.length_m,
        base_loads=(BaseLoad(start_m=0, end_m=wall.length_m, g_kn_m=8, q_kn_m=1),),
    )


def rooted(model, kind, guid=None, **attributes):
    history = next(iter(model.by_type("IfcOwnerHistory")), None)
    return model.create_entity(
        kind, guid or ifcopenshell.guid.compress(f"{len(list(model)):032x}"), history, **attributes
    )


def unit(model, unit_type, name, prefix=None, times=None):
    """An SI unit, or one that is `times` as large."""
    si = model.create_entity("IfcSIUnit", None, unit_type, prefix, name)
    if times is None:
        return si
    powers = {"METRE": (1, 0, 0), "GRAM": (0, 1, 0), "PASCAL": (-1, 1, -2)}[name]
    dimensions = model.create_entity("IfcDimensionalExponents", *powers, 0, 0, 0, 0)
    factor = model.create_entity("IfcMeasureWithUnit", model.create_entity("IfcReal", times), si)
    return model.create_entity("IfcConversionBasedUnit", dimensions, unit_type, "imperial", factor)


def source_model(schema="IFC4", units=(("LENGTHUNIT", "METRE"),)):
    """Four walls and a slab, without shapes, in storeys whose own axes are turned and moved."""
    model = ifcopenshell.file(schema=schema)
    model.header.file_name.time_stamp = "2020-01-01T00:00:00"
    create = model.create_entity
    if schema == "IFC2X3":
        office = create("IfcOrganization", Name="Office")
        user = create("IfcPersonAndOrganization", create("IfcPerson", FamilyName="Architect"), office)
        create(
            "IfcOwnerHistory", user, create("IfcApplication", office, "1", "CAD", "CAD"), None, "ADDED", CreationDate=1
        )

    def axes(origin, x=(1.0, 0.0, 0.0)):
        directions = [create("IfcDirection", ratios) for ratios in ((0.0, 0.0, 1.0), x)]
        return create("IfcAxis2Placement3D", create("IfcCartesianPoint", origin), *directions)

    context = create("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, axes((0.0, 0.0, 0.0)))
    assignment = create("IfcUnitAssignment", [unit(model, *described) for described in units])
    project = rooted(model, "IfcProject", Name="P", RepresentationContexts=[context], UnitsInContext=assignment)
    ground = create("IfcLocalPlacement", None, axes((50.0, -20.0, 1.0), (0.6, 0.8, 0.0)))
    building = rooted(model, "IfcBuilding", CompositionType="ELEMENT", ObjectPlacement=ground)
    storeys = []
    for guid, z, kind, guids in ((LOWER, 0.5, "IfcWall", WALLS), (UPPER, 3.0, "IfcSlab", [SLAB])):
        placement = create("IfcLocalPlacement", ground, axes((7.0, 0.0, z)))
        storeys.append(rooted(model, "IfcBuildingStorey", guid, CompositionType="ELEMENT", ObjectPlacement=placement))
        elements = [rooted(model, kind, element) for element in guids]
        rooted(model, "IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storeys[-1])
    rooted(model, "IfcRelAggregates", RelatingObject=project, RelatedObjects=[building])
    rooted(model, "IfcRelAggregates", RelatingObject=building, RelatedObjects=storeys)
    return model


def written(design, source, folder):
    write_ifc(design, source, folder / "model.ifc")
    return ifcopenshell.open(folder / "model.ifc")


def faults(model, rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log, express_rules=rules)
    return log.statements


def world_points(element):
    """The corners of an element's tessellation, in metres."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    return np.reshape(shape.geometry.verts, (-1, 3))


def bounds(element):
    points = world_points(element)
    return (*points.min(axis=0), *points.max(axis=0))


def tagged(model, tag, kind="IfcElement"):
    [element] = [element for element in model.by_type(kind) if element.Tag == tag]
    return element
