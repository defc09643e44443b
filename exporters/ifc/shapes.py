"""Placements and solids, given in metres and written in the file's length unit."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import ifcopenshell
import ifcopenshell.util.unit
from shapely import Polygon
from shapely.geometry.polygon import orient

from fiada.core.model.geometry import Point, Point3
from fiada.exporters.ifc.drafts import Drafts

Entity: TypeAlias = ifcopenshell.entity_instance

# Enough for a micrometre in any usual unit, and few enough that every platform writes the same digits.
LENGTH_DIGITS = 6
DIRECTION_DIGITS = 12
PRECISION_M = 1e-5


class Material(NamedTuple):
    name: str
    colour: tuple[float, float, float]
    transparency: float = 0.0


class Shapes:
    def __init__(self, model: ifcopenshell.file) -> None:
        self.model = model
        self.drafts: Drafts | None = None  # once set, it takes every new entity
        self.schema: str = model.schema
        self.unit_m: float = ifcopenshell.util.unit.calculate_unit_scale(model)
        self._directions: dict[tuple[float, ...], Entity] = {}
        self._styles: dict[Material, Entity] = {}
        self._contexts: dict[str, Entity] = {}

    def create(self, kind: str, *values: object, **named: object) -> Entity:
        """Like `model.create_entity`, but it passes over attributes that are None: setting one is slow."""
        if self.drafts:
            return self.drafts.create(kind, values, named)
        entity = self.model.create_entity(kind)
        for index, value in enumerate(values):
            if value is not None:
                entity[index] = value
        for name, value in named.items():
            if value is not None:
                setattr(entity, name, value)
        return entity

    def length(self, metres: float) -> float:
        return round(float(metres) / self.unit_m, LENGTH_DIGITS) + 0.0  # adding zero drops the sign of -0.0

    def point(self, point: Sequence[float]) -> Entity:
        return self.create("IfcCartesianPoint", [self.length(value) for value in point])

    def direction(self, *ratios: float) -> Entity:
        rounded = tuple(round(float(ratio), DIRECTION_DIGITS) + 0.0 for ratio in ratios)
        if rounded not in self._directions:
            self._directions[rounded] = self.create("IfcDirection", rounded)
        return self._directions[rounded]

    def polyline(self, points: Iterable[Sequence[float]]) -> Entity:
        return self.create("IfcPolyline", [self.point(point) for point in points])

    def axes(self, origin: Point3 = (0, 0, 0), z: Point3 | None = None, x: Point3 = (1, 0, 0)) -> Entity:
        directions = (self.direction(*z), self.direction(*x)) if z else ()
        return self.create("IfcAxis2Placement3D", self.point(origin), *directions)

    def placement(self, parent: Entity | None, origin: Point3 = (0, 0, 0), along: Point = (1, 0)) -> Entity:
        """An upright placement in the axes of the product `parent`, or of the world if there is none."""
        axes = self.axes(origin) if along == (1, 0) else self.axes(origin, (0, 0, 1), (*along, 0))
        return self.create("IfcLocalPlacement", parent.ObjectPlacement if parent else None, axes)

    def prism(self, outline: Polygon, bottom_m: float, top_m: float) -> Entity:
        """A shape in plan, between two levels."""
        return self.extrusion(outline, self.axes((0, 0, bottom_m)), top_m - bottom_m)

    def upright(self, elevation: Polygon, near_m: float, far_m: float) -> Entity:
        """A shape drawn in x and z, between two values of y."""
        return self.extrusion(elevation, self.axes((0, far_m, 0), (0, -1, 0)), far_m - near_m)

    def extrusion(self, outline: Polygon, axes: Entity, depth_m: float, towards: Point3 = (0, 0, 1)) -> Entity:
        profile = self._profile(orient(outline))
        return self.create("IfcExtrudedAreaSolid", profile, axes, self.direction(*towards), self.length(depth_m))

    def rod(self, path: Sequence[Point3], diameter_m: float) -> Entity:
        # From IFC4 the parameters may be left out. On a polyline they count its segments.
        limits = (0.0, len(path) - 1.0) if self.schema == "IFC2X3" else ()
        radius = self.length(diameter_m / 2)
        return self.create("IfcSweptDiskSolid", self.polyline(path), radius, None, *limits)

    def representation(self, name: str, kind: str, items: Sequence[Entity]) -> Entity:
        return self.create("IfcShapeRepresentation", self.context(name), name, kind, items)

    def body(self, items: Sequence[Entity], kind: str = "SweptSolid", axis_m: Point | None = None) -> Entity:
        """A product's shape. `axis_m` adds an axis between two values of x."""
        shown = [self.representation("Body", kind, items)]
        if axis_m:
            shown.append(self.representation("Axis", "Curve2D", [self.polyline((x, 0) for x in axis_m)]))
        return self.create("IfcProductDefinitionShape", None, None, shown)

    def paint(self, solid: Entity, material: Material) -> Entity:
        if material not in self._styles:
            self._styles[material] = self._style(material)
        self.create("IfcStyledItem", solid, [self._styles[material]])
        return solid

    def context(self, name: str) -> Entity:
        """The file's context for `Body` or `Axis` representations, else its three-dimensional one."""
        if name not in self._contexts:
            contexts = self.model.by_type("IfcGeometricRepresentationContext")
            spatial = [c for c in contexts if _dimensions(c) == 3]
            ranked = sorted(spatial, key=lambda c: (c.ContextIdentifier != name, c.is_a() != _CONTEXT, c.id()))
            self._contexts[name] = ranked[0] if ranked else self._contexts.get("Body") or self.new_context()
        return self._contexts[name]

    def new_context(self) -> Entity:
        return self.create(_CONTEXT, None, "Model", 3, PRECISION_M / self.unit_m, self.axes())

    def _profile(self, outline: Polygon) -> Entity:
        outer, *holes = (self._ring(ring.coords[:-1]) for ring in (outline.exterior, *outline.interiors))
        if holes:
            return self.create("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, holes)
        return self.create("IfcArbitraryClosedProfileDef", "AREA", None, outer)

    def _ring(self, corners: Sequence[Point]) -> Entity:
        distinct = [
            a for a, b in zip(corners, [*corners[1:], corners[0]], strict=True) if math.dist(a, b) > PRECISION_M
        ]
        points = [self.point(corner) for corner in distinct]
        return self.create("IfcPolyline", [*points, points[0]])

    def _style(self, material: Material) -> Entity:
        create = self.create
        shading = create(
            "IfcSurfaceStyleRendering",
            SurfaceColour=create("IfcColourRgb", None, *material.colour),
            Transparency=material.transparency,
            ReflectanceMethod="NOTDEFINED",
        )
        style = create("IfcSurfaceStyle", material.name, "BOTH", [shading])
        return create("IfcPresentationStyleAssignment", [style]) if self.schema == "IFC2X3" else style


_CONTEXT = "IfcGeometricRepresentationContext"


def _dimensions(context: Entity) -> int | None:
    parent = getattr(context, "ParentContext", None) or context
    dimensions: int | None = parent.CoordinateSpaceDimension
    return dimensions
