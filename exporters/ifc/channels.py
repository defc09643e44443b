"""Lintels, sill beams and bond beams: the filled channel courses of a wall, each as an IfcBeam."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from shapely import box

from fiada.core.model.design import LintelDesign, WallDesign
from fiada.core.model.masonry import Fill
from fiada.core.model.plan import COURSE_M, JOINT_M, Wall
from fiada.core.text import Language, say
from fiada.exporters.ifc.architecture import material
from fiada.exporters.ifc.author import PREFIX
from fiada.exporters.ifc.places import Places
from fiada.exporters.ifc.properties import Properties, Value
from fiada.exporters.ifc.shapes import Entity

OBJECT_TYPES = {
    "lintel": f"{PREFIX}Lintel",
    "concrete_lintel": f"{PREFIX}Lintel",
    "partition_lintel": f"{PREFIX}PartitionLintel",
    "sill": f"{PREFIX}SillBeam",
    "bond_beam": f"{PREFIX}BondBeam",
}
TOUCH_M = 2 * JOINT_M


class Channels:
    def __init__(
        self, properties: Properties, places: Places, language: Language, shell_m: Callable[[Wall], float]
    ) -> None:
        """`shell_m` is how much narrower than its wall a beam is on each side: the channels, if they are drawn."""
        self._shell_m = shell_m
        self._properties = properties
        self._author = properties.author
        self._places = places
        self._language = language
        self._types: dict[str, Entity] = {}

    def add_lintel(self, place: Entity, wall: Wall, lintel: LintelDesign) -> Entity:
        seat = lintel.seat
        head_m = next(opening.head_m for opening in wall.openings if opening.id == seat.opening)
        size = (seat.end_m - seat.start_m, max(lintel.depth_m, seat.courses * COURSE_M - JOINT_M))
        kind = "concrete_lintel" if lintel.concrete else "lintel"
        beam = self._add(kind, seat.opening, place, wall, (seat.start_m, head_m), size)
        values = {"LoadBearing": Value("IfcBoolean", True), "Span": Value("IfcPositiveLengthMeasure", lintel.span_m)}
        self._properties.add(beam, "Pset_BeamCommon", values)
        return beam

    def add_courses(self, place: Entity, design: WallDesign) -> list[Entity]:
        """A wall's sill beams and bond beams, and a partition's lintels, which are placed by rule."""
        beams, bears = [], design.wall.role == "bearing"
        for kind in ("sill", "bond_beam") if bears else ("sill", "bond_beam", "partition_lintel"):
            for number, fill in enumerate(_runs(design.fills, kind.removeprefix("partition_")), 1):
                corner, size = (fill.offset_m, fill.z_m), (fill.length_m, fill.height_m)
                beams.append(self._add(kind, f"{design.wall.id}.{number}", place, design.wall, corner, size))
                self._properties.add(beams[-1], "Pset_BeamCommon", {"LoadBearing": Value("IfcBoolean", bears)})
        return beams

    def _add(
        self, kind: str, tag: str, place: Entity, wall: Wall, corner: tuple[float, float], size: tuple[float, float]
    ) -> Entity:
        """`corner` and `size` are those of a rectangle in the wall's elevation."""
        author, filling = self._author, material("concrete" if kind == "concrete_lintel" else "grout", self._language)
        (offset_m, z_m), (length_m, height_m), half_m = corner, size, wall.thickness_m / 2 - self._shell_m(wall)
        solid = author.shapes.paint(author.shapes.prism(box(0, -half_m, length_m, half_m), 0, height_m), filling)
        beam = author.rooted(
            "IfcBeam",
            f"{kind.removeprefix('concrete_')}/{tag}",
            Name=f"{say(f'ifc.channel.{kind}', self._language)} {tag}",
            ObjectType=OBJECT_TYPES[kind],
            Tag=tag,
            ObjectPlacement=self._places.placement(
                place, (*wall.point_at(offset_m), wall.base_m + z_m), wall.direction
            ),
            Representation=author.shapes.body([solid]),
        )
        author.contain(place, beam)
        author.make_of(beam, filling)
        author.relate("IfcRelDefinesByType", self._type(kind), beam)
        self._properties.add_quantities(beam, "Qto_BeamBaseQuantities", {"Length": Value("IfcLengthMeasure", length_m)})
        return beam

    def _type(self, kind: str) -> Entity:
        # IFC2X3 has the predefined type nowhere else.
        if kind not in self._types:
            self._types[kind] = self._author.rooted(
                "IfcBeamType",
                kind,
                Name=say(f"ifc.channel.{kind}", self._language),
                ElementType=OBJECT_TYPES[kind],
                PredefinedType="LINTEL" if kind.endswith("lintel") else "USERDEFINED",
            )
        return self._types[kind]


def _runs(fills: Sequence[Fill], kind: str) -> list[Fill]:
    """Unbroken lengths of one kind of course. It runs on through any lintel that shares the course, as its bars do."""
    runs: list[Fill] = []
    for fill in sorted((f for f in fills if f.kind in (kind, "lintel")), key=lambda f: (round(f.z_m, 3), f.offset_m)):
        last = runs[-1] if runs else None
        if last and abs(last.z_m - fill.z_m) < JOINT_M and fill.offset_m < last.offset_m + last.length_m + TOUCH_M:
            length_m = max(last.length_m, fill.offset_m + fill.length_m - last.offset_m)
            runs[-1] = replace(last if last.kind == kind else fill, offset_m=last.offset_m, length_m=length_m)
        else:
            runs.append(fill)
    return [run for run in runs if run.kind == kind]
