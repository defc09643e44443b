"""Which storey of the file a result belongs in, and where the plan's frame lies in that storey."""

from collections import Counter
from collections.abc import Sequence

import ifcopenshell.util.element
import ifcopenshell.util.placement
import numpy as np

from fiada.core.model.geometry import Floats, Frame, Point, Point3
from fiada.core.model.plan import Storey
from fiada.exporters.ifc.author import Author
from fiada.exporters.ifc.shapes import Entity


class Places:
    def __init__(self, author: Author, frame: Frame, *, add_building: bool = True) -> None:
        self._author = author
        self._products = {product.GlobalId: product for product in author.model.by_type("IfcProduct")}
        cos, sin = np.cos(frame.angle_rad), np.sin(frame.angle_rad)
        self._plan = np.array(
            [[cos, -sin, 0, frame.origin[0]], [sin, cos, 0, frame.origin[1]], [0, 0, 1, 0], [0, 0, 0, 1]]
        )
        self._plan_in: dict[int, Floats] = {}
        self.buildings = list(author.model.by_type("IfcBuilding")) or (
            [self._add_building()] if add_building else list(author.model.by_type("IfcProject"))
        )

    def find(self, sources: Sequence[str], kind: str = "IfcElement") -> list[Entity]:
        found = (self._products.get(source) for source in dict.fromkeys(sources))
        return [product for product in found if product is not None and product.is_a(kind)]

    def storey_of(self, storey: Storey) -> Entity:
        """The storey that it was read from; else the one that holds most of its walls; else the nearest."""
        named = self.find(storey.sources, "IfcBuildingStorey")
        walls = self.find([source for wall in storey.walls for source in wall.sources])
        holders = Counter(holder for wall in walls if (holder := holder_of(wall)))
        if named or holders:
            return max(named or holders, key=lambda place: holders[place])
        storeys = self._author.model.by_type("IfcBuildingStorey")
        return min(storeys, key=lambda s: abs(self._world(s)[2, 3] - storey.base_m), default=self.buildings[0])

    def placement(self, place: Entity, origin: Point3 = (0, 0, 0), along: Point = (1, 0)) -> Entity:
        """A placement given in the plan's frame, and written in the axes of `place`."""
        if place.id() not in self._plan_in:
            self._plan_in[place.id()] = np.linalg.inv(self._world(place)) @ self._plan
        columns = np.array([(*origin, 1), (0, 0, 1, 0), (*along, 0, 0)]) @ self._plan_in[place.id()].T
        axes = self._author.shapes.axes(*((x, y, z) for x, y, z, _ in columns.tolist()))
        return self._author.create("IfcLocalPlacement", _local_placement(place), axes)

    def _world(self, place: Entity) -> Floats:
        matrix = np.array(ifcopenshell.util.placement.get_local_placement(_local_placement(place)), dtype=float)
        matrix[:3, 3] *= self._author.shapes.unit_m
        return matrix

    def _add_building(self) -> Entity:
        building = self._author.rooted("IfcBuilding", "", CompositionType="ELEMENT")
        for whole in (*self._author.model.by_type("IfcSite"), *self._author.model.by_type("IfcProject"))[:1]:
            self._author.relate("IfcRelAggregates", whole, building)
        return building


def holder_of(element: Entity) -> Entity | None:
    """The storey that the file puts an element in."""
    return ifcopenshell.util.element.get_container(element, ifc_class="IfcBuildingStorey")


def _local_placement(place: Entity) -> Entity | None:
    placement = place.ObjectPlacement
    return placement if placement is not None and placement.is_a("IfcLocalPlacement") else None
