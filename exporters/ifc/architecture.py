"""Walls, openings and slabs, as an architect's program would write them."""

from collections.abc import Sequence
from functools import cache

from shapely import Polygon, box

from fiada.core.model.geometry import Point, Point3
from fiada.core.model.plan import Opening
from fiada.core.text import Language, say
from fiada.exporters.ifc.author import Author
from fiada.exporters.ifc.shapes import Entity, Material

COLOURS = {
    "masonry": (0.93, 0.89, 0.80),
    "concrete": (0.68, 0.68, 0.66),
    "wood": (0.52, 0.33, 0.18),
    "aluminium": (0.85, 0.86, 0.88),
    "glass": (0.55, 0.75, 0.88),
    "tile": (0.72, 0.33, 0.20),
    "polyethylene": (0.15, 0.35, 0.70),
    "grout": (0.50, 0.55, 0.60),
    "fill": (0.42, 0.46, 0.52),
    "concrete_block": (0.76, 0.76, 0.73),
    "clay_block": (0.80, 0.45, 0.28),
    "steel": (0.60, 0.20, 0.12),
}
GLASS_TRANSPARENCY = 0.6
VOID_OVERSHOOT_M = 0.02  # past each face, so that no viewer leaves a skin over an opening
FRAME_M = 0.04
LEAF_M = 0.035
PANE_M = 0.006
SINGLE_LEAF_UP_TO_M = 1.1


@cache
def material(name: str, language: Language) -> Material:
    transparency = GLASS_TRANSPARENCY if name == "glass" else 0.0
    return Material(say(f"ifc.material.{name}", language), COLOURS[name], transparency)


class Architecture:
    def __init__(self, author: Author, language: Language) -> None:
        self.author = author
        self.shapes = author.shapes
        self.language = language

    def add_element(
        self,
        kind: str,
        parent: Entity,
        name: str,
        solids: Sequence[tuple[Entity, str]],
        *,
        placement: Entity | None = None,
        axis_m: Point | None = None,
        **attributes: object,
    ) -> Entity:
        """An element of a storey, or a part of another element. Each solid comes with its material's name."""
        painted = [self.shapes.paint(solid, material(made_of, self.language)) for solid, made_of in solids]
        element = self.author.rooted(
            kind,
            f"{parent.GlobalId}/{name}",
            Name=name,
            ObjectPlacement=placement or self.shapes.placement(parent),
            Representation=self.shapes.body(painted, axis_m=axis_m) if solids else None,
            **attributes,
        )
        if solids:
            self.author.make_of(element, material(solids[0][1], self.language))
        relation = "IfcRelAggregates" if parent.is_a("IfcElement") else "IfcRelContainedInSpatialStructure"
        self.author.relate(relation, parent, element)
        return element

    def add_wall(
        self, storey: Entity, name: str, placement: Entity, length_m: float, top: Sequence[Point], thickness_m: float
    ) -> Entity:
        """`top` is (offset, height) from end face to end face, which may lie short of the axis's ends or past them."""
        (first, height), last, half = top[0], top[-1][0], thickness_m / 2
        if all(other == height for _, other in top):
            solid = self.shapes.prism(box(first, -half, last, half), 0, height)
        else:
            solid = self.shapes.upright(Polygon([(first, 0), *top, (last, 0)]), -half, half)
        return self.add_element(
            "IfcWall", storey, name, [(solid, "masonry")], placement=placement, axis_m=(0, length_m)
        )

    def add_opening(self, storey: Entity, wall: Entity, opening: Opening, thickness_m: float) -> list[Entity]:
        """The void, and then the door or window in it, if any."""
        width, height = opening.width_m, opening.head_m - opening.sill_m
        reach = thickness_m / 2 + VOID_OVERSHOOT_M
        solid = self.shapes.prism(box(0, -reach, width, reach), 0, height)
        void = self.add_void(wall, opening.id, solid, (opening.offset_m, 0, opening.sill_m))
        if opening.kind == "void":
            return [void]
        filling = self.add_element(
            "IfcDoor" if opening.kind == "door" else "IfcWindow",
            storey,
            opening.id,
            self._joinery(opening.kind == "door", width, height, thickness_m),
            placement=self.shapes.placement(void),
            OverallWidth=self.shapes.length(width),
            OverallHeight=self.shapes.length(height),
            PredefinedType=opening.kind.upper(),
        )
        self.author.rooted(
            "IfcRelFillsElement", void.GlobalId, RelatingOpeningElement=void, RelatedBuildingElement=filling
        )
        return [void, filling]

    def add_void(self, host: Entity, name: str, solid: Entity, origin: Point3 = (0, 0, 0)) -> Entity:
        void = self.author.rooted(
            "IfcOpeningElement",
            f"{host.GlobalId}/{name}",
            Name=name,
            ObjectPlacement=self.shapes.placement(host, origin),
            Representation=self.shapes.body([solid]),
            PredefinedType="OPENING",
        )
        self.author.rooted(
            "IfcRelVoidsElement", void.GlobalId, RelatingBuildingElement=host, RelatedOpeningElement=void
        )
        return void

    def _joinery(self, door: bool, width: float, height: float, depth: float) -> list[tuple[Entity, str]]:
        """A wooden leaf in its frame for a narrow door; otherwise two sliding panes in an aluminium frame."""
        upright, edge = self.shapes.upright, min(FRAME_M, width / 8, height / 8)
        whole = box(0, 0, width, height)
        if door and width <= SINGLE_LEAF_UP_TO_M:
            leaf = box(edge, 0, width - edge, height - edge)
            frame = upright(whole.difference(leaf), -depth / 2, depth / 2)
            return [(frame, "wood"), (upright(leaf, -LEAF_M / 2, LEAF_M / 2), "wood")]
        panes = [box(x, edge, x + (width - 3 * edge) / 2, height - edge) for x in (edge, (width + edge) / 2)]
        frame = upright(Polygon(whole.exterior, [pane.exterior for pane in panes]), -FRAME_M, FRAME_M)
        return [(frame, "aluminium"), *((upright(pane, -PANE_M / 2, PANE_M / 2), "glass") for pane in panes)]
