"""Takes the results of an earlier run out of a model, with everything that only they used."""

from collections.abc import Iterable

import ifcopenshell

from fiada.exporters.ifc.author import PREFIX
from fiada.exporters.ifc.properties import definitions, is_signed
from fiada.exporters.ifc.shapes import Entity

Found = dict[int, Entity]


def remove_results(model: ifcopenshell.file, *, keep_elements: bool = False) -> None:
    """`keep_elements` spares the elements that were added, with their sets and types."""
    elements = added_elements(model)
    added = _by_id(
        [*elements, *_sets_of(elements), *(k for k in model.by_type("IfcElementType") if _is_ours(k.ElementType))]
    )
    spared = added if keep_elements else {}
    doomed = added | _by_id(pset for pset in model.by_type("IfcPropertySet") if _is_ours(pset.Name))
    doomed = {number: doomed[number] for number in doomed.keys() - spared.keys()} | _unsign_standard_sets(model, spared)
    if not doomed:
        return
    doomed |= _cut_relations(model, doomed)
    parts = _parts(model, doomed)
    doomed |= {number: parts[number] for number in parts.keys() - _still_used(model, parts, doomed)}
    # Newest first: whatever refers to an entity is then gone before it, and no list has to be rewritten.
    for number in sorted(doomed, reverse=True):
        model.remove(doomed[number])


def _by_id(entities: Iterable[Entity]) -> Found:
    return {entity.id(): entity for entity in entities}


def _is_ours(name: str | None) -> bool:
    return isinstance(name, str) and name.startswith(PREFIX)


def added_elements(model: ifcopenshell.file) -> list[Entity]:
    """The bars, lintels and the like that an earlier run put in a model."""
    return [element for element in model.by_type("IfcElement") if _is_ours(element.ObjectType)]


def _sets_of(elements: list[Entity]) -> list[Entity]:
    own = _by_id(elements)
    return [
        definition
        for element in elements
        for relation in element.IsDefinedBy
        for definition in definitions(relation)
        if all(user.id() in own for user in relation.RelatedObjects)
    ]


def _unsign_standard_sets(model: ifcopenshell.file, spared: Found) -> Found:
    """Takes our properties out of standard sets. Returns them, and the sets that hold nothing else."""
    signed = _by_id(filter(is_signed, model.by_type("IfcSimpleProperty")))
    psets = _by_id(user for prop in signed.values() for user in model.get_inverse(prop) if user.is_a("IfcPropertySet"))
    emptied = {}
    for number, pset in psets.items():
        if number in spared:
            signed = {key: prop for key, prop in signed.items() if prop not in pset.HasProperties}
        elif others := [prop for prop in pset.HasProperties if prop.id() not in signed]:
            pset.HasProperties = others
        else:
            emptied[number] = pset
    return signed | emptied


def _cut_relations(model: ifcopenshell.file, doomed: Found) -> Found:
    """Takes the doomed out of every relation. Returns the relations that are left with nothing to relate."""
    users = _by_id(user for entity in doomed.values() for user in model.get_inverse(entity))
    spent = {}
    for number, relation in users.items():
        if not relation.is_a("IfcRelationship"):
            continue
        for index, value in enumerate(relation):
            members = [
                m
                for m in (value if isinstance(value, tuple) else (value,))
                if isinstance(m, ifcopenshell.entity_instance)
            ]
            kept = [member for member in members if member.id() not in doomed]
            if members and not kept:
                spent[number] = relation
            elif len(kept) < len(members):
                relation[index] = kept
    return spent


def _references(model: ifcopenshell.file, entity: Entity) -> list[Entity]:
    return [other for other in model.traverse(entity, max_levels=1)[1:] if other.id()]


def _parts(model: ifcopenshell.file, doomed: Found) -> Found:
    """Geometry, values and the like that the doomed refer to, however indirectly."""
    parts: Found = {}
    queue = list(doomed.values())
    while queue:
        entity = queue.pop()
        styles = entity.StyledByItem if entity.is_a("IfcSolidModel") else ()
        for part in (*_references(model, entity), *styles):
            if part.id() not in parts and not part.is_a("IfcRoot") and not part.is_a("IfcRepresentationContext"):
                parts[part.id()] = part
                queue.append(part)
    return parts


def _still_used(model: ifcopenshell.file, parts: Found, doomed: Found) -> set[int]:
    going = parts.keys() | doomed.keys()
    queue = [part for part in parts.values() if any(user.id() not in going for user in model.get_inverse(part))]
    used = {part.id() for part in queue}
    while queue:
        for part in _references(model, queue.pop()):
            if part.id() in parts and part.id() not in used:
                used.add(part.id())
                queue.append(part)
    return used
