"""Things that repeat, each on the shape of its type: lattice joists, and as an option blocks and grout."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import NamedTuple

from shapely import Polygon, box

from fiada.core.model.design import PanelDesign, WallDesign
from fiada.core.model.lattice import Joist, LatticePanel
from fiada.core.model.masonry import Block, Fill
from fiada.core.quantities import block_item
from fiada.core.text import Language, say
from fiada.exporters.global_ids import label
from fiada.exporters.ifc.architecture import material
from fiada.exporters.ifc.author import PREFIX
from fiada.exporters.ifc.places import Places
from fiada.exporters.ifc.properties import Properties, Value
from fiada.exporters.ifc.results import LENGTH
from fiada.exporters.ifc.shapes import Entity

PART = "IfcBuildingElementPart"
THINNEST_M = 0.002  # a web that a cut leaves thinner than this is drawn this thick, so that its profile is valid


class _Kind(NamedTuple):
    """What all the pieces of one shape share."""

    ifc_class: str
    name: str
    object_type: str
    made_of: str
    item: Entity  # the mapped shape
    type: Entity | None


class Pieces:
    def __init__(self, properties: Properties, places: Places, language: Language) -> None:
        self._properties, self._places, self._language = properties, places, language
        self._author, self._shapes = properties.author, properties.author.shapes
        self._kinds: dict[Hashable, _Kind] = {}
        self._axes: dict[tuple[float, float], Entity] = {}

    def add_joists(
        self, place: Entity, slab: PanelDesign, lattice: LatticePanel, *, host_fails: bool
    ) -> Iterator[Entity]:
        """The precast base of each, at the soffit."""
        soffit_m, half_m = slab.panel.level_m - slab.thickness_m, lattice.base_m / 2
        for number, joist in enumerate(lattice.joists, 1):
            outline = box(0, -half_m, round(joist.length_m, 4), half_m)
            kind = self._kind(
                ("IfcBeam", f"{joist.mark} {joist.truss}".strip(), "Joist", "concrete"),
                (outline.bounds, lattice.base_depth_m),
                partial(self._shapes.prism, outline, 0, lattice.base_depth_m),
            )
            placement = self._places.placement(place, (*joist.start, soffit_m), joist.direction)
            beam = self._piece(kind, f"{slab.panel.id}/{number}", placement, joist.mark)
            self._author.contain(place, beam)
            self._describe_joist(beam, joist, slab.panel.id, host_fails)
            yield beam

    def add_masonry(self, place: Entity, built: WallDesign, shell_m: float, made_of: str) -> Entity:
        """A wall's blocks, grouted cells and make-up bands, as one assembly.

        They are not parts of the architect's wall: viewers would cut its openings from them, or hide its body.
        """
        wall, author = built.wall, self._author
        frame = self._places.placement(place, (*wall.start, wall.base_m), wall.direction)
        assembly = author.rooted(
            "IfcElementAssembly",
            wall.id,
            Name=say("ifc.masonry", self._language, wall=wall.id),
            ObjectType=f"{PREFIX}Masonry",
            Tag=wall.id,
            ObjectPlacement=frame,
            AssemblyPlace="SITE",
            PredefinedType="USERDEFINED",
        )
        author.contain(place, assembly)

        def add(kind: _Kind, piece: Block | Fill, key: str) -> Entity:
            at = round(piece.offset_m, 4), round(piece.z_m, 4)
            if at not in self._axes:
                self._axes[at] = self._shapes.axes((at[0], 0, at[1]))
            part = self._piece(
                kind, f"{wall.id}/{key}/{at[0]:.3f}", author.create("IfcLocalPlacement", frame, self._axes[at])
            )
            author.relate("IfcRelAggregates", assembly, part)
            return part

        for block in built.blocks:
            add(self._block(block, wall.thickness_m, shell_m, made_of), block, str(block.course))
        for fill in built.fills:
            if fill.kind in ("cell", "make_up"):  # the rest are beams
                half_m = wall.thickness_m / 2 - shell_m * (fill.kind == "cell")
                part = add(self._fill(fill, half_m), fill, fill.kind)
                self._properties.add(part, f"{PREFIX}Grout", {"Volume": Value("IfcVolumeMeasure", fill.volume_m3)})
        return assembly

    def _block(self, block: Block, width_m: float, shell_m: float, made_of: str) -> _Kind:
        def solid() -> Entity:
            half, inner = width_m / 2, width_m / 2 - shell_m
            if block.kind not in ("channel", "j"):
                spans = [(max(a, THINNEST_M), min(a + size, block.length_m - THINNEST_M)) for a, size in block.cells]
                cells = [box(a, -inner, b, inner).exterior for a, b in spans if b > a]
                return self._shapes.prism(
                    Polygon(box(0, -half, block.length_m, half).exterior, cells), 0, block.height_m
                )
            right, left = (block.height_m + block.leg_m * (block.leg_side == side) for side in (-1, 1))
            outside = [(-inner, right), (-half, right), (-half, 0), (half, 0), (half, left), (inner, left)]
            section = Polygon([*outside, (inner, shell_m), (-inner, shell_m)])
            return self._shapes.extrusion(section, self._shapes.axes((0, 0, 0), (1, 0, 0), (0, 1, 0)), block.length_m)

        shape = block.kind, block.length_m, block.height_m, block.cells, block.leg_m, block.leg_side, shell_m
        return self._kind((PART, block_item(block.unit, width_m), "Block", made_of), shape, solid)

    def _fill(self, fill: Fill, half_m: float) -> _Kind:
        return self._kind(
            (PART, say(f"ifc.fill.{fill.kind}", self._language), "Grout", "fill"),
            (fill.length_m, fill.height_m, half_m),
            lambda: self._shapes.prism(box(0, -half_m, fill.length_m, half_m), 0, fill.height_m),
        )

    def _kind(self, about: tuple[str, str, str, str], shape: Hashable, solid: Callable[[], Entity]) -> _Kind:
        """`about` is the class, name, object type and material."""
        if (about, shape) not in self._kinds:
            (ifc_class, name, object_type, made_of), author, shapes = about, self._author, self._shapes
            painted = shapes.paint(solid(), material(made_of, self._language))
            source = author.create(
                "IfcRepresentationMap", shapes.axes(), shapes.representation("Body", "SweptSolid", [painted])
            )
            in_place = author.create("IfcCartesianTransformationOperator3D", None, None, shapes.point((0, 0, 0)))
            kind = None
            if ifc_class != PART or author.schema != "IFC2X3":  # which has no type for parts
                kind = author.rooted(
                    f"{ifc_class}Type",
                    label(f"{name}/{shape}"),
                    Name=label(name),
                    ElementType=PREFIX + object_type,
                    RepresentationMaps=[source],
                    PredefinedType="USERDEFINED" if ifc_class == PART else "JOIST",
                )
            item = author.create("IfcMappedItem", source, in_place)
            self._kinds[about, shape] = _Kind(ifc_class, label(name), PREFIX + object_type, made_of, item, kind)
        return self._kinds[about, shape]

    def _piece(self, kind: _Kind, key: str, placement: Entity, tag: str = "") -> Entity:
        author = self._author
        piece = author.rooted(
            kind.ifc_class,
            key,
            Name=kind.name,
            ObjectType=kind.object_type,
            Tag=tag or None,
            ObjectPlacement=placement,
            Representation=self._shapes.body([kind.item], "MappedRepresentation"),
        )
        if kind.type is not None:
            author.relate("IfcRelDefinesByType", kind.type, piece)
        author.make_of(piece, material(kind.made_of, self._language))
        return piece

    def _describe_joist(self, beam: Entity, joist: Joist, host: str, host_fails: bool) -> None:
        values = {
            "Mark": Value("IfcIdentifier", joist.mark),
            "Host": Value("IfcIdentifier", host),
            "HostFails": Value("IfcBoolean", host_fails),
            "Truss": Value("IfcLabel", label(joist.truss)),
            "TrussMass": Value("IfcMassMeasure", joist.truss_kg),
            "Camber": Value(LENGTH, joist.camber_mm / 1000),
        }
        self._properties.add(beam, f"{PREFIX}Joist", values)
        self._properties.add(beam, "Pset_BeamCommon", {"LoadBearing": Value("IfcBoolean", True)})
        length = {"Length": Value("IfcLengthMeasure", joist.length_m)}
        self._properties.add_quantities(beam, "Qto_BeamBaseQuantities", length)
