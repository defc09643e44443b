"""An empty IFC4 model in metres, with its site and its building."""

import ifcopenshell

from fiada.core.text import Language, say
from fiada.exporters.global_ids import label
from fiada.exporters.ifc.author import PRODUCT, Author
from fiada.exporters.ifc.shapes import Entity

SI_UNITS = (
    ("LENGTHUNIT", None, "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("VOLUMEUNIT", None, "CUBIC_METRE"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
    ("MASSUNIT", "KILO", "GRAM"),
    ("FORCEUNIT", "KILO", "NEWTON"),
    ("PRESSUREUNIT", "MEGA", "PASCAL"),
)


def new_model(name: str, language: Language) -> tuple[Author, Entity]:
    """The author of a new model, and the building in it."""
    name = label(name)
    author = Author(ifcopenshell.file(schema="IFC4"), name)
    _fix_header(author.model, name)
    site = _add_place(author, "IfcSite", _add_project(author, name), say("ifc.site", language), None)
    return author, _add_place(author, "IfcBuilding", site, name, site)


def add_storey(author: Author, building: Entity, name: str, elevation_m: float) -> Entity:
    storey = _add_place(author, "IfcBuildingStorey", building, label(name), building, elevation_m)
    storey.Elevation = author.shapes.length(elevation_m)
    return storey


def _add_place(author: Author, kind: str, whole: Entity, name: str, on: Entity | None, z_m: float = 0.0) -> Entity:
    placement = author.shapes.placement(on, (0, 0, z_m))
    place = author.rooted(kind, name, Name=name, ObjectPlacement=placement, CompositionType="ELEMENT")
    author.relate("IfcRelAggregates", whole, place)
    return place


def _add_project(author: Author, name: str) -> Entity:
    create = author.model.create_entity
    units = create("IfcUnitAssignment", [create("IfcSIUnit", None, *unit) for unit in SI_UNITS])
    context = author.shapes.new_context()
    for identifier, view in (("Body", "MODEL_VIEW"), ("Axis", "GRAPH_VIEW")):
        create("IfcGeometricRepresentationSubContext", identifier, "Model", ParentContext=context, TargetView=view)
    return author.rooted("IfcProject", "", Name=name, UnitsInContext=units, RepresentationContexts=[context])


def _fix_header(model: ifcopenshell.file, name: str) -> None:
    """No clock and no library version, so that the same input gives the same bytes."""
    model.header.file_description.description = ("ViewDefinition [DesignTransferView]",)
    header = model.header.file_name
    header.name, header.time_stamp = name, "1970-01-01T00:00:00"
    header.preprocessor_version, header.originating_system = "IfcOpenShell", PRODUCT
    header.author, header.organization, header.authorization = ("",), ("",), ""
