"""Triangles of IFC products, in metres, and their shadows on a plane."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely
from shapely import Geometry

from fiada.core.model.geometry import Floats, Ints, Segment
from fiada.core.shapes import without_cracks

Entity: TypeAlias = ifcopenshell.entity_instance

CRACK_M = 0.002
FARTHEST_M = 1e8  # beyond any map grid
LARGEST_M = 2000.0
_KERNELS = ("opencascade", "cgal-simple")  # the second builds some profiles with gaps that the first rejects
_NOT_BODIES = {"Axis", "FootPrint", "Box", "Annotation", "Profile", "Clearance", "Lighting", "CoG", "Plan"}


def listed(value: object) -> list[Entity]:
    """The entities in an attribute, which in a damaged file may hold anything."""
    return [
        item
        for item in (value if isinstance(value, tuple) else (value,))
        if isinstance(item, ifcopenshell.entity_instance)
    ]


def follow(entity: Entity, *attributes: str) -> list[Entity]:
    """The entities at the end of a path of attributes; none where a link is missing."""
    found = [entity]
    for attribute in attributes:
        found = [item for one in found for item in listed(getattr(one, attribute, None))]
    return found


def text(entity: Entity, attribute: str) -> str:
    value = getattr(entity, attribute, None)
    return value.strip() if isinstance(value, str) else ""


def guid(entity: Entity) -> str:
    return text(entity, "GlobalId") or f"#{entity.id()}"


def parts_of(product: Entity) -> list[Entity]:
    """Everything that a product aggregates, at any depth."""
    found = [product]
    seen = {product.id()}
    for whole in found:
        for part in follow(whole, "IsDecomposedBy", "RelatedObjects"):
            if part.id() not in seen:
                seen.add(part.id())
                found.append(part)
    return found[1:]


class Mesher:
    """Openings are never subtracted in three dimensions, which is most of the cost of reading a model."""

    def __init__(self) -> None:
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("disable-opening-subtractions", True)
        self._settings.set("no-normals", True)
        self._curves = ifcopenshell.geom.settings()
        self._curves.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
        self._curves.set("disable-opening-subtractions", True)

    def body(self, product: Entity) -> Floats | None:
        """Triangles as an array of (triangle, corner, xyz), or None if there is no shape that can be built."""
        for representation in self._bodies(product):
            for kernel in _KERNELS:
                shape = _shape(self._settings, product, representation, kernel)
                if shape and len(shape[1]):
                    return shape[0][shape[1]]
        return None

    def whole(self, product: Entity) -> Floats | None:
        """A product's own body or, failing that, the bodies of its parts."""
        own = self.body(product)
        if own is not None:
            return own
        bodies = [body for body in map(self.body, parts_of(product)) if body is not None]
        return np.vstack(bodies) if bodies else None

    def lines(self, product: Entity, identifier: str) -> Floats | None:
        """The points of a product's Axis or FootPrint."""
        for representation in follow(product, "Representation", "Representations"):
            if text(representation, "RepresentationIdentifier") == identifier:
                shape = _shape(self._curves, product, representation, _KERNELS[0])
                if shape:
                    return shape[0]
        return None

    @staticmethod
    def _bodies(product: Entity) -> Iterator[Entity]:
        named = [(text(r, "RepresentationIdentifier"), r) for r in follow(product, "Representation", "Representations")]
        for name, representation in sorted(named, key=lambda pair: pair[0] != "Body"):
            if name not in _NOT_BODIES:
                yield representation


def _shape(settings: Any, product: Entity, representation: Entity, kernel: str) -> tuple[Floats, Ints] | None:
    """World points and the triangles that index them. Placing them here keeps precision at survey coordinates."""
    try:
        shape = ifcopenshell.geom.create_shape(settings, product, representation, geometry_library=kernel)
    except (RuntimeError, ValueError, TypeError):
        return None
    matrix = np.reshape(shape.transformation.matrix, (4, 4))
    points = np.reshape(shape.geometry.verts, (-1, 3)) @ matrix[:3, :3] + matrix[3, :3]
    if not len(points) or not np.abs(points).max() < FARTHEST_M or np.ptp(points, axis=0).max() > LARGEST_M:
        return None
    return points, np.array(shape.geometry.faces, dtype=np.intp).reshape(-1, 3)


def normals(mesh: Floats) -> Floats:
    """Each is as long as its triangle's area."""
    return np.asarray(np.cross(mesh[:, 1] - mesh[:, 0], mesh[:, 2] - mesh[:, 0]) / 2, dtype=float)


def levels(mesh: Floats) -> tuple[float, float]:
    return float(mesh[..., 2].min()), float(mesh[..., 2].max())


def along(mesh: Floats, line: Segment) -> Floats:
    """The same triangles as (offset, distance to the left, level)."""
    ux, uy = line.direction
    turn = np.array([[ux, -uy, 0.0], [uy, ux, 0.0], [0.0, 0.0, 1.0]])
    return np.asarray((mesh - (*line.start, 0.0)) @ turn, dtype=float)


def silhouette(triangles: Floats) -> Geometry:
    """The union of flat triangles, worked out near the origin."""
    origin = triangles[0, 0] if len(triangles) else np.zeros(2)
    shapes = shapely.polygons(triangles - origin)
    merged = shapely.union_all(shapes[shapely.area(shapes) > 1e-8], grid_size=1e-7)
    whole = without_cracks(shapely.set_precision(merged, 0), CRACK_M).simplify(1e-5)
    return shapely.transform(whole, lambda points: points + origin)


def footprint(mesh: Floats) -> Geometry:
    return silhouette(mesh[..., :2])
