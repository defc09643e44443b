"""Walks an IFC model and gathers what the architect drew."""

import math
from dataclasses import replace
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.placement
import ifcopenshell.util.unit

from fiada.core.errors import InputError
from fiada.core.model.building import Building, DrawnOpening, DrawnWall, Level
from fiada.core.model.evidence import Finding
from fiada.core.plan.notes import Notes
from fiada.core.plan.words import mentions
from fiada.core.shapes import middle
from fiada.importers.ifc.file import open_with_faults
from fiada.importers.ifc.meshes import Entity, Mesher, follow, guid, parts_of, text
from fiada.importers.ifc.openings import cut_voids, fills, loose_filling
from fiada.importers.ifc.parts import read_parts
from fiada.importers.ifc.services import read_services
from fiada.importers.ifc.walls import WallFace, wall_faces, wall_pieces

MAX_WALLS = 20_000
MASONRY_WORDS = r"parede|alvenaria|muro|mureta|platibanda|chamine|wall|chimney|pared|chimenea|wand|mur"

# What ifcopenshell's helpers raise on meeting an attribute of the wrong type.
_DAMAGE = (AttributeError, TypeError, ValueError, IndexError, KeyError, RuntimeError)


def read_ifc(path: Path) -> Building:
    model, faults = open_with_faults(path)
    unit_m = _unit_m(model, path)
    # In order of GlobalId, so that the order of the file's lines changes nothing.
    products = sorted((p for p in model.by_type("IfcProduct") if not _is_our_output(p)), key=guid)
    walls = [product for product in products if product.is_a("IfcWall")]
    if not walls:
        raise InputError("no-walls", file=path)
    if len(walls) > MAX_WALLS:
        raise InputError("too-many-walls", file=path, limit=MAX_WALLS)

    reader = _WallReader()
    for wall in walls:
        reader.read_wall(wall)
    for product in products:
        if product.is_a("IfcDoor") or product.is_a("IfcWindow"):
            reader.read_filling(product, unit_m)
        elif product.is_a("IfcCurtainWall"):
            reader.notes.add("curtain-wall", "warning", [guid(product)], label=text(product, "Name"))
        elif _may_be_masonry(product):
            reader.notes.add("masonry-not-read", "warning", [guid(product)], label=text(product, "Name"))
    parts = read_parts(products, reader.mesher, reader.notes)
    boxes, conduits = read_services(products, reader.mesher, reader.notes)
    damage = [Finding("ifc-faults", "warning", {"count": faults})] if faults else []
    return Building(
        name=next((name for p in model.by_type("IfcProject") if (name := text(p, "Name"))), path.stem),
        levels=_levels(products, unit_m),
        walls=tuple(reader.walls),
        openings=tuple(reader.openings),
        slabs=parts.get("slabs", ()),
        roofs=parts.get("roofs", ()),
        rooms=parts.get("rooms", ()),
        beams=parts.get("beams", ()),
        columns=parts.get("columns", ()),
        stairs=parts.get("stairs", ()),
        tanks=parts.get("tanks", ()),
        boxes=boxes,
        conduits=conduits,
        findings=(*damage, *reader.notes.findings()),
    )


def _is_our_output(product: Entity) -> bool:
    return bool(product.is_a("IfcReinforcingElement") or text(product, "ObjectType").startswith("Fiada_"))


def _may_be_masonry(product: Entity) -> bool:
    if product.is_a("IfcBuildingElementProxy") and not follow(product, "Decomposes"):
        return mentions(f"{text(product, 'Name')} {text(product, 'ObjectType')}", MASONRY_WORDS)
    return bool(product.is_a("IfcChimney"))


def _unit_m(model: ifcopenshell.file, path: Path) -> float:
    try:
        unit_m = float(ifcopenshell.util.unit.calculate_unit_scale(model))
    except _DAMAGE as error:
        raise InputError("ifc-damaged", file=path) from error
    if not 0 < unit_m < math.inf:
        raise InputError("ifc-damaged", file=path)
    return unit_m


def _levels(products: list[Entity], unit_m: float) -> tuple[Level, ...]:
    """From the lowest up. Of storeys at one level, that with most walls comes first, and so lends its name."""

    def walls_in(storey: Entity) -> int:
        return sum(element.is_a("IfcWall") for element in follow(storey, "ContainsElements", "RelatedElements"))

    levels = []
    for storey in sorted((p for p in products if p.is_a("IfcBuildingStorey")), key=walls_in, reverse=True):
        try:
            placed = ifcopenshell.util.placement.get_local_placement(storey.ObjectPlacement)[2, 3]
            elevation = float(placed or storey.Elevation or 0.0) * unit_m
        except _DAMAGE:
            continue  # levels only lend their names
        if math.isfinite(elevation):
            levels.append(Level(name=text(storey, "Name"), elevation_m=elevation, sources=(guid(storey),)))
    return tuple(sorted(levels, key=lambda level: level.elevation_m))


def _marked_bearing(wall: Entity) -> bool:
    properties = follow(wall, "IsDefinedBy", "RelatingPropertyDefinition", "HasProperties")
    # What an earlier run wrote is a result, not the architect's hint.
    theirs = [one for one in properties if "Fiada" not in (text(one, "Description"), text(one, "Specification"))]
    flags = (flag for one in theirs if text(one, "Name") == "LoadBearing" for flag in follow(one, "NominalValue"))
    return any(getattr(flag, "wrappedValue", None) is True for flag in flags)


class _WallReader:
    def __init__(self) -> None:
        self.mesher = Mesher()
        self.notes = Notes()
        self.walls: list[DrawnWall] = []
        self.openings: list[DrawnOpening] = []
        self._faces: list[WallFace] = []

    def read_wall(self, wall: Entity) -> None:
        sources, name = (guid(wall),), text(wall, "Name")
        mesh = self.mesher.whole(wall)
        faces = [] if mesh is None else wall_faces(mesh, self.mesher.lines(wall, "Axis"))
        if not faces:
            self.notes.add("wall-no-shape", "error", sources, label=name)
            return
        if any(face.strip.facet for face in faces):
            self.notes.add("wall-curved", "warning", sources, label=name, at=middle(faces[0].strip))
        for owner in (wall, *(part for part in parts_of(wall) if not part.is_a("IfcWall"))):
            faces, openings = cut_voids(owner, faces, self.mesher, self.notes)
            self.openings += openings
        self._faces += faces
        pieces = [piece for face in faces for piece in wall_pieces(face, sources, name, _marked_bearing(wall))]
        if not pieces:
            self.notes.add("wall-no-shape", "error", sources, label=name)
        for piece in pieces:
            if isinstance(piece, DrawnWall):
                self.walls.append(piece)
            elif not any(fills(piece, opening) for opening in self.openings):
                self.openings.append(piece)

    def read_filling(self, filling: Entity, unit_m: float) -> None:
        """A door or window that no wall's void has brought in."""
        sources, name = (guid(filling),), text(filling, "Name")
        hosts = follow(filling, "FillsVoids", "RelatingOpeningElement", "VoidsElements", "RelatingBuildingElement")
        if any(host.is_a("IfcSlab") or host.is_a("IfcRoof") for host in hosts):
            self.notes.add("opening-skylight", "info", sources, label=name)
            return
        if hosts and any(sources[0] in opening.sources for opening in reversed(self.openings)):
            return
        mesh = self.mesher.whole(filling)
        loose = None if mesh is None else loose_filling(filling, mesh, self._faces, unit_m)
        if loose is None:
            self.notes.add("opening-no-shape", "warning", sources, label=name)
            return
        for index, void in enumerate(self.openings):
            if void.kind == "void" and fills(loose, void):
                self.openings[index] = replace(void, kind=loose.kind, sources=void.sources + sources)
                return
        self.openings.append(loose)
