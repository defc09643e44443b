"""Makes the entities that have a GlobalId, and the relations between them, the same on every run."""

from collections.abc import Sequence

import ifcopenshell

from fiada.exporters.global_ids import GlobalIds
from fiada.exporters.ifc.shapes import Entity, Material, Shapes

PRODUCT = "Fiada"
# Starts the name of each set, and the ObjectType of each element, that a later run replaces. The bare word
# would not do: it is Portuguese for a course of blocks, and architects use it.
PREFIX = "Fiada_"
UNTYPED_IN_IFC2X3 = {"IfcBeam", "IfcColumn", "IfcDoor", "IfcOpeningElement", "IfcWindow"}

# The attributes that hold the one, and the many, of each relation.
RELATIONS = {
    "IfcRelAggregates": ("RelatingObject", "RelatedObjects"),
    "IfcRelAssignsToProduct": ("RelatingProduct", "RelatedObjects"),
    "IfcRelAssociatesMaterial": ("RelatingMaterial", "RelatedObjects"),
    "IfcRelContainedInSpatialStructure": ("RelatingStructure", "RelatedElements"),
    "IfcRelDefinesByProperties": ("RelatingPropertyDefinition", "RelatedObjects"),
    "IfcRelDefinesByType": ("RelatingType", "RelatedObjects"),
}


class Author:
    """Writes straight into `model`: ifcopenshell.api is too slow for thousands of bars, and its ids are random."""

    def __init__(self, model: ifcopenshell.file, seed: str) -> None:
        self.model = model
        self.shapes = Shapes(model)
        self.create, self.schema = self.shapes.create, self.shapes.schema
        self._ids = GlobalIds(seed, (entity[0] for entity in model.by_type("IfcRoot")))
        self._oldest_schema = self.schema == "IFC2X3"
        self._history = _owner_history(model) if self._oldest_schema else None
        self._materials: dict[str, Entity] = {}
        self._related: dict[tuple[str, int], tuple[Entity, list[Entity]]] = {}

    def rooted(self, kind: str, key: str, **attributes: object) -> Entity:
        """A new entity whose GlobalId follows from its class and `key`."""
        guid = self._ids.new(kind, key)
        if self._oldest_schema and kind in UNTYPED_IN_IFC2X3:
            attributes.pop("PredefinedType", None)
        return self.create(kind, guid, self._history, **attributes)

    def relate(self, kind: str, one: Entity, other: Entity) -> None:
        """Notes a relation, for `close` to write once with all its members."""
        self._related.setdefault((kind, one.id()), (one, []))[1].append(other)

    def contain(self, storey: Entity, element: Entity) -> None:
        self.relate("IfcRelContainedInSpatialStructure", storey, element)

    def material(self, material: Material) -> Entity:
        if material.name not in self._materials:
            self._materials[material.name] = self.create("IfcMaterial", material.name)
        return self._materials[material.name]

    def make_of(self, element: Entity, material: Material) -> None:
        self.relate("IfcRelAssociatesMaterial", self.material(material), element)

    def attach(self, element: Entity, name: str, members: Sequence[Entity]) -> None:
        """Gives an element a new set of properties, or of quantities."""
        key = f"{element[0]}/{name}"  # its GlobalId, which is slow to ask for by name
        if members[0].is_a("IfcProperty"):
            definition = self.rooted("IfcPropertySet", key, Name=name, HasProperties=members)
        else:
            definition = self.rooted("IfcElementQuantity", key, Name=name, Quantities=members)
        self.relate("IfcRelDefinesByProperties", definition, element)

    def close(self) -> None:
        for (kind, _), (one, others) in self._related.items():
            key = (one if one.is_a("IfcRoot") else others[0])[0]
            self.rooted(kind, key, **dict(zip(RELATIONS[kind], (one, others), strict=True)))
        self._related.clear()


def _owner_history(model: ifcopenshell.file) -> Entity:
    """Only IFC2X3 demands one. Ours names no person and no date, and a file may hold it only once."""
    for history in model.by_type("IfcOwnerHistory"):
        if history.OwningApplication and history.OwningApplication.ApplicationIdentifier == PRODUCT:
            return history
    create = model.create_entity
    maker = create("IfcOrganization", Name=PRODUCT)
    user = create("IfcPersonAndOrganization", create("IfcPerson", FamilyName=PRODUCT), maker)
    program = create("IfcApplication", maker, "1", PRODUCT, PRODUCT)
    return create("IfcOwnerHistory", user, program, ChangeAction="NOCHANGE", CreationDate=0)
