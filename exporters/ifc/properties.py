"""Typed properties and quantities, and how they join the sets that an element already has."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from fiada.exporters.global_ids import plain
from fiada.exporters.ifc.author import PRODUCT, Author
from fiada.exporters.ifc.shapes import Entity
from fiada.exporters.ifc.units import KINDS, Units

QUANTITIES = {
    "IfcCountMeasure": "IfcQuantityCount",
    "IfcLengthMeasure": "IfcQuantityLength",
    "IfcMassMeasure": "IfcQuantityWeight",
}


class Value(NamedTuple):
    """A number is in the design's units: m, kN, kPa and kg. A value that is None, empty or not finite is left out."""

    measure: str
    value: float | str | None
    choice: bool = False  # the standard defines it as one of an enumeration

    @property
    def known(self) -> bool:
        if self.value is None or isinstance(self.value, str):
            return bool(self.value)
        return math.isfinite(self.value) and (self.value > 0 or self.measure != "IfcPositiveLengthMeasure")


Values = Mapping[str, Value]


def definitions(relation: Entity) -> tuple[Entity, ...]:
    """The sets that a relation gives to its objects. From IFC4 there may be several."""
    given = getattr(relation, "RelatingPropertyDefinition", None)
    if given is None:
        return ()
    if isinstance(given, tuple):
        return given
    return tuple(given.wrappedValue or ()) if given.is_a() == "IfcPropertySetDefinitionSet" else (given,)


def is_signed(prop: Entity) -> bool:
    """Whether we put this property in a standard set. Its second attribute changes name in IFC4X3."""
    return bool(prop[1] == PRODUCT)


class Properties:
    def __init__(self, author: Author) -> None:
        self.author = author
        self.units = Units(author.model)
        self._create = author.create
        self._shared: dict[tuple[str, Value], Entity] = {}

    def add(self, element: Entity, name: str, values: Values) -> None:
        if members := [self._shared_property(key, value) for key, value in values.items() if value.known]:
            self.author.attach(element, name, members)

    def add_quantities(self, element: Entity, name: str, values: Values) -> None:
        members = [
            self._create(QUANTITIES[value.measure], key, None, self._unit(value), self._written(value))
            for key, value in values.items()
        ]
        self.author.attach(element, name, members)

    def merge(self, element: Entity, name: str, values: Values) -> None:
        """Writes into a standard set. Whatever the element shares with others is copied, never changed."""
        found = [(r, s) for r in element.IsDefinedBy for s in definitions(r) if s.Name == name]
        found = [(relation, pset) for relation, pset in found if pset.is_a("IfcPropertySet")]
        if not found:
            self.author.attach(element, name, [self._property(key, value, PRODUCT) for key, value in values.items()])
        for relation, pset in found:
            old = pset.HasProperties or ()
            held = {p.Name: (p[2].is_a(), p[2].wrappedValue) for p in old if _has_single_value(p)}
            changed = {key: v for key, v in values.items() if held.get(key) != (v.measure, self._written(v))}
            if not changed:
                continue
            members = [p for p in old if p.Name not in changed]
            members += [self._property(key, value, PRODUCT) for key, value in changed.items()]
            if self._is_private(pset, relation):
                pset.HasProperties = members
                self._drop_unused([p for p in old if p.Name in changed])
            else:
                self._detach(element, relation, pset)
                self.author.attach(element, name, members)

    def _is_private(self, pset: Entity, relation: Entity) -> bool:
        users = [user for user in self.author.model.get_inverse(pset) if user != relation]
        return len(relation.RelatedObjects) == 1 and not any(
            user.is_a("IfcTypeObject") or user.is_a("IfcRelDefinesByProperties") for user in users
        )

    def _detach(self, element: Entity, relation: Entity, pset: Entity) -> None:
        for kept in (other for other in definitions(relation) if other != pset):
            key = f"{element.GlobalId}/{kept.GlobalId}"
            self.author.rooted(relation.is_a(), key, RelatedObjects=[element], RelatingPropertyDefinition=kept)
        if others := [other for other in relation.RelatedObjects if other != element]:
            relation.RelatedObjects = others
        else:
            self.author.model.remove(relation)

    def _drop_unused(self, properties: list[Entity]) -> None:
        for prop in properties:
            if not self.author.model.get_total_inverses(prop):
                self.author.model.remove(prop)

    def _shared_property(self, name: str, value: Value) -> Entity:
        """Thousands of bars have few different values. Quantities are not shared: editors change those in place."""
        if (name, value) not in self._shared:
            self._shared[name, value] = self._property(name, value)
        return self._shared[name, value]

    def _property(self, name: str, value: Value, signature: str | None = None) -> Entity:
        typed = self._create(value.measure, self._written(value))
        if value.choice:
            return self._create("IfcPropertyEnumeratedValue", name, signature, [typed])
        return self._create("IfcPropertySingleValue", name, signature, typed, self._unit(value))

    def _unit(self, value: Value) -> Entity | None:
        return self.units.unit(value.measure) if value.measure in KINDS else None

    def _written(self, value: Value) -> object:
        if value.value is None or isinstance(value.value, str):
            return plain(value.value or "")
        if value.measure in KINDS:
            return self.units.number(value.measure, value.value)
        if value.measure == "IfcBoolean":
            return bool(value.value)
        return float(value.value) if value.measure in ("IfcRatioMeasure", "IfcReal") else int(value.value)


def _has_single_value(prop: Entity) -> bool:
    return prop.is_a("IfcPropertySingleValue") and prop.NominalValue is not None
