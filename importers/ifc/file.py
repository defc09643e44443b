"""Opens an IFC file, after the checks that ifcopenshell does not make."""

import re
import tempfile
import uuid
import zipfile
import zlib
from collections.abc import Iterator
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import ifcopenshell
import ifcopenshell.guid

from fiada.core.errors import InputError

MAX_MEGABYTES = 500  # of the file, and of what a zip holds
MAX_ENTITIES = 10_000_000
MAX_NESTING = 500  # placements within placements, cuts within cuts, parts within parts
MAX_COPIES = 1_000_000  # what one shape may expand to through mapped items

_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'")
_STAR = re.compile(rb"\*(?=\s*[,)])")
_ENTITY = re.compile(rb"#(\d+)\s*=")
_SET_LIST = re.compile(
    rb"#(\d+)\s*=\s*IFCRELDEFINESBYPROPERTIES(?:[^;']|'[^']*')*?IFCPROPERTYSETDEFINITIONSET\s*\(\s*\(([#\d,\s]+)\)"
)
_REFERENCE = re.compile(r"#(\d+)[=,)]")
_BROKEN_LINK = re.compile(r"Instance reference #(\d+) used by instance #(\d+)")
_VITAL = ("IfcObjectPlacement", "IfcPlacement", "IfcUnitAssignment")
_NESTING = (
    "IfcLocalPlacement",
    "IfcBooleanResult",
    "IfcCsgSolid",
    "IfcMappedItem",
    "IfcRepresentationMap",
    "IfcShapeRepresentation",
    "IfcCompositeCurve",
    "IfcCompositeCurveSegment",
    "IfcTrimmedCurve",
    "IfcDerivedProfileDef",
    "IfcCompositeProfileDef",
    "IfcConversionBasedUnit",
    "IfcMeasureWithUnit",
)


def open_ifc(path: Path) -> ifcopenshell.file:
    """The model in an .ifc or .ifczip file, told apart by content."""
    return open_with_faults(path)[0]


def open_with_faults(path: Path) -> tuple[ifcopenshell.file, int]:
    """The model, and how many of its entities and references the parser passed over."""
    text = _content(path)
    _check_text(text, path)
    ifcopenshell.get_log()  # reading the log empties it
    model = _parse(text, path)
    log = ifcopenshell.get_log()
    _check_links(model, log, path)
    _split_set_lists(model, text)
    _check_nesting(model, path)
    _unset_stars(model, text)
    return model, log.lower().count("[error]")


def _content(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError("ifc-missing", file=path)
        _check_size(path.stat().st_size, path)
        text = path.read_bytes()
    except OSError as error:
        raise InputError("ifc-unreadable", file=path, reason=error.strerror) from error
    return _unzipped(path) if text.startswith(b"PK") else text


def _check_size(size: int, path: Path) -> None:
    if size > MAX_MEGABYTES * 1_000_000:
        raise InputError("ifc-too-large", file=path, limit=MAX_MEGABYTES)


def _unzipped(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(".ifc") and not member.filename.startswith("__MACOSX")
            ]
            if len(members) != 1:
                raise InputError("ifc-zip-members", file=path, count=len(members))
            _check_size(members[0].file_size, path)
            with archive.open(members[0]) as member:
                return member.read(members[0].file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError("ifc-zip-damaged", file=path) from error


def _check_text(text: bytes, path: Path) -> None:
    if not text or text.isspace():
        raise InputError("ifc-empty", file=path)
    schema = _SCHEMA.search(text)
    if b"ISO-10303-21" not in text[:4096] or (schema and not schema[1].upper().startswith(b"IFC")):
        raise InputError("ifc-not-ifc", file=path)
    if b"END-ISO-10303-21" not in text[-65536:]:
        raise InputError("ifc-truncated", file=path)
    if text.count(b";") > MAX_ENTITIES:
        raise InputError("ifc-too-many", file=path, limit=MAX_ENTITIES)
    if schema and not re.fullmatch(rb"IFC2X3|IFC4(X[123].*)?", schema[1].upper()):
        raise InputError("ifc-schema", file=path, schema=schema[1][:40].decode("latin-1"))


def _parse(text: bytes, path: Path) -> ifcopenshell.file:
    # From a copy under a plain name: the parser goes by the suffix, and stumbles over a byte order mark.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "model.ifc")
        copy.write_bytes(_escaped(text[text.index(b"ISO-10303-21") :]))
        try:
            return ifcopenshell.open(str(copy))
        except (ifcopenshell.Error, OSError, RuntimeError) as error:
            raise InputError("ifc-damaged", file=path) from error


def _escaped(text: bytes) -> bytes:
    """With raw accented letters, which the format forbids and exporters write, in its own escapes."""
    if text.isascii():
        return text

    def escape(match: re.Match[bytes]) -> bytes:
        try:
            letters = match[0].decode("utf-8")
        except UnicodeDecodeError:
            letters = match[0].decode("cp1252", errors="replace")
        return b"\\X2\\" + letters.encode("utf-16-be").hex().upper().encode() + b"\\X0\\"

    return re.sub(rb"[\x80-\xff]+", escape, text)


def _check_links(model: ifcopenshell.file, log: str, path: Path) -> None:
    """A missing placement or unit would move or scale the building in silence."""
    vital = {entity.id() for kind in _VITAL for entity in model.by_type(kind)} if log else set()
    for missing, user in _BROKEN_LINK.findall(log):
        if int(user) in vital:
            raise InputError("ifc-broken-link", file=path, entity=missing)


def _check_nesting(model: ifcopenshell.file, path: Path) -> None:
    """The geometry kernel follows these references by recursion, so a loop would crash the process."""
    graph = {
        entity.id(): [child.id() for child in model.traverse(entity, max_levels=1)[1:]] + _self_reference(entity)
        for kind in _NESTING
        for entity in model.by_type(kind)
    }
    depths: dict[int, int] = {}
    copies: dict[int, int] = {}
    try:
        for node in TopologicalSorter(graph).static_order():
            children = graph.get(node, ())
            depths[node] = 1 + max((depths[child] for child in children), default=0)
            copies[node] = max(1, sum(copies[child] for child in children))
            if depths[node] > MAX_NESTING or copies[node] > MAX_COPIES:
                raise InputError("ifc-nesting", file=path, depth=MAX_NESTING, copies=MAX_COPIES)
    except CycleError as error:
        raise InputError("ifc-loop", file=path, entity=error.args[1][0]) from error


def _self_reference(entity: ifcopenshell.entity_instance) -> list[int]:
    """`traverse` leaves out an entity that refers straight to itself."""
    return [entity.id()] if _REFERENCE.findall(str(entity)).count(str(entity.id())) > 1 else []


def _split_set_lists(model: ifcopenshell.file, text: bytes) -> None:
    """One relation for each property set. ifcopenshell 0.8 reads a list of sets as empty, and would write it so."""
    if b"IFCPROPERTYSETDEFINITIONSET" not in text:
        return
    known = {pset.id(): pset for pset in model.by_type("IfcPropertySetDefinition")}
    lists = {int(number): re.findall(rb"\d+", members) for number, members in _SET_LIST.findall(text)}
    for relation in model.by_type("IfcRelDefinesByProperties"):
        sets = [known[int(number)] for number in lists.get(relation.id(), ()) if int(number) in known]
        for pset in sets[:1]:
            relation.RelatingPropertyDefinition = pset
        for pset in sets[1:]:
            guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{relation[0]}/{pset[0]}").hex)
            model.create_entity(relation.is_a(), guid, *list(relation)[1:5], pset)


def _unset_stars(model: ifcopenshell.file, text: bytes) -> None:
    """Some exporters write * (derived) for $ (unset), and the geometry kernel then rejects the shape."""
    for number in set(_starred(text)):
        try:
            entity = model.by_id(number)
        except RuntimeError:
            continue
        for index in _optional_attributes(model.schema_identifier, entity.is_a()):
            if entity[index] is None or "derived" in type(entity[index]).__name__.lower():
                entity[index] = None


def _starred(text: bytes) -> Iterator[int]:
    for star in _STAR.finditer(text):
        start = max(0, star.start() - 4096)
        entity = _ENTITY.search(text, max(start, text.rfind(b";", start, star.start())), star.start())
        if entity:
            yield int(entity[1])


@cache
def _optional_attributes(schema: str, kind: str) -> list[int]:
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(kind)
    attributes = zip(declaration.all_attributes(), declaration.derived(), strict=True)
    return [index for index, (attribute, derived) in enumerate(attributes) if attribute.optional() and not derived]
