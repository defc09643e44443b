"""Writes small IFC files entity by entity, so that a test can draw a wall in any way that an exporter might."""

import math
from itertools import count

import ifcopenshell
import ifcopenshell.guid

METRES = {"m": 1.0, "mm": 0.001, "ft": 0.3048}


def rectangle(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


class Model:
    """Lengths are given in metres and written in `unit`. Everything hangs from one site placement."""

    def __init__(self, schema="IFC4", unit="m", origin=(0.0, 0.0), angle=0.0):
        self.file = file = ifcopenshell.file(schema=schema)
        self.scale = 1 / METRES[unit]
        self._numbers = count(1)
        length = file.createIfcSIUnit(None, "LENGTHUNIT", "MILLI" if unit == "mm" else None, "METRE")
        if unit == "ft":
            factor = file.createIfcMeasureWithUnit(file.createIfcLengthMeasure(0.3048), length)
            exponents = file.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0)
            length = file.createIfcConversionBasedUnit(exponents, "LENGTHUNIT", "FOOT", factor)
        self.context = file.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-5, self.axes())
        units = file.createIfcUnitAssignment([length])
        self.rooted("IfcProject", Name="Casa", RepresentationContexts=[self.context], UnitsInContext=units)
        self.site = file.createIfcLocalPlacement(None, self.axes((*origin, 0), angle))

    def rooted(self, kind, **attributes):
        guid = ifcopenshell.guid.compress(f"{next(self._numbers):032x}")
        return self.file.create_entity(kind, GlobalId=guid, **attributes)

    def point(self, values):
        return self.file.createIfcCartesianPoint([float(value * self.scale) for value in values])

    def direction(self, *values):
        return self.file.createIfcDirection([float(value) for value in values])

    def axes(self, at=(0, 0, 0), angle=0.0, up=(0, 0, 1)):
        along = self.direction(math.cos(angle), math.sin(angle), 0)
        return self.file.createIfcAxis2Placement3D(self.point(at), self.direction(*up), along)

    def prism(self, corners, bottom=0.0, top=2.6, *, axes=None):
        points = [self.point(corner) for corner in corners]
        profile = self.file.createIfcArbitraryClosedProfileDef(
            "AREA", None, self.file.createIfcPolyline([*points, points[0]])
        )
        depth = (top - bottom) * self.scale
        return self.file.createIfcExtrudedAreaSolid(
            profile, axes or self.axes((0, 0, bottom)), self.direction(0, 0, 1), depth
        )

    def slice(self, corners, y0, y1):
        """A shape drawn in (x, z), between two values of y."""
        return self.prism(corners, y0, y1, axes=self.axes((0, y1, 0), up=(0, -1, 0)))

    def face_set(self, corners, bottom=0.0, top=2.6):
        points = [[float(v * self.scale) for v in (x, y, z)] for z in (bottom, top) for x, y in corners]
        loops = [(4, 3, 2, 1), (5, 6, 7, 8), (1, 2, 6, 5), (2, 3, 7, 6), (3, 4, 8, 7), (4, 1, 5, 8)]
        faces = [self.file.createIfcIndexedPolygonalFace(loop) for loop in loops]
        return self.file.create_entity(
            "IfcPolygonalFaceSet", Coordinates=self.file.createIfcCartesianPointList3D(points), Faces=faces
        )

    def body(self, *items, kind="SweptSolid"):
        return self.file.createIfcShapeRepresentation(self.context, "Body", kind, items)

    def mapped(self, item):
        source = self.file.createIfcRepresentationMap(self.axes(), self.body(item))
        target = self.file.createIfcCartesianTransformationOperator3D(None, None, self.point((0, 0, 0)))
        return self.file.createIfcMappedItem(source, target)

    def add(self, kind, shape=None, at=(0, 0, 0), angle=0.0, **attributes):
        """`shape` is a solid, or a representation to share."""
        if shape is not None:
            body = shape if shape.is_a("IfcShapeRepresentation") else self.body(shape)
            attributes["Representation"] = self.file.createIfcProductDefinitionShape(None, None, [body])
        placement = self.file.createIfcLocalPlacement(self.site, self.axes(at, angle))
        return self.rooted(kind, ObjectPlacement=placement, **attributes)

    def box(self, kind, corners, bottom=0.0, top=2.6, **attributes):
        return self.add(kind, self.prism(rectangle(*corners), bottom, top), **attributes)

    def void(self, host, corners, bottom, top, filling=None):
        opening = self.box("IfcOpeningElement", corners, bottom, top)
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)
        if filling is None:
            return opening
        filler = self.add(filling)
        self.rooted("IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=filler)
        return filler

    def room(self, bottom=0.0, top=2.6, *, south=True):
        """Walls of 20 cm on the axes of a 5 x 4 m rectangle: north, west, east, then south."""
        sides = [(-0.1, 3.9, 5.1, 4.1), (-0.1, 0.1, 0.1, 3.9), (4.9, 0.1, 5.1, 3.9), (-0.1, -0.1, 5.1, 0.1)]
        return [self.box("IfcWall", side, bottom, top) for side in sides[: 4 if south else 3]]

    def save(self, folder):
        path = folder / "model.ifc"
        self.file.write(str(path))
        return path
