"""Electrical boxes and conduits."""

from collections.abc import Iterator

import numpy as np
import shapely

from fiada.core.model.building import DrawnPart
from fiada.core.model.geometry import Floats
from fiada.core.plan.notes import Notes
from fiada.core.shapes import joined, polygons
from fiada.importers.ifc.meshes import Entity, Mesher, follow, guid, levels, text

BOXES = (
    "IfcOutlet",
    "IfcSwitchingDevice",
    "IfcJunctionBox",
    "IfcElectricDistributionBoard",
    "IfcElectricDistributionPoint",
)
CONDUITS = ("IfcCableCarrierSegment",)
SHORTEST_LEG_M = 0.10  # smaller triangles are a conduit's bends and ends
TOUCH_M = 0.001


def _is_one_of(product: Entity, kinds: tuple[str, ...]) -> bool:
    """IFC2x3 has only general classes for these, and says in the type what they are."""
    types = follow(product, "IsTypedBy", "RelatingType") + follow(product, "IsDefinedBy", "RelatingType")
    return product.is_a() in kinds or any(one.is_a().removesuffix("Type") in kinds for one in types)


def _legs(mesh: Floats) -> Iterator[Floats]:
    """The upright and the level legs of a conduit, each by itself."""
    sizes = np.ptp(mesh, axis=1)
    reach, rise = np.hypot(sizes[:, 0], sizes[:, 1]), sizes[:, 2]
    upright, level = mesh[(rise >= reach) & (rise >= SHORTEST_LEG_M)], mesh[(reach > rise) & (reach >= SHORTEST_LEG_M)]
    heights = level[..., 2]
    spans = joined(zip(heights.min(axis=1).tolist(), heights.max(axis=1).tolist(), strict=True), TOUCH_M)
    for triangles in (upright, *(level[(heights[:, 0] >= low) & (heights[:, 0] <= high)] for low, high in spans)):
        if len(triangles):
            yield triangles


def _parts(product: Entity, triangles: Floats) -> Iterator[DrawnPart]:
    shadows = shapely.buffer(shapely.convex_hull(shapely.multipoints(triangles[..., :2])), TOUCH_M, quad_segs=1)
    for outline in polygons(shapely.union_all(shadows)):
        bottom, top = levels(triangles[shapely.intersects(shadows, outline)])
        yield DrawnPart(
            sources=(guid(product),), name=text(product, "Name"), outline=outline, bottom_m=bottom, top_m=top
        )


def read_services(
    products: list[Entity], mesher: Mesher, notes: Notes
) -> tuple[tuple[DrawnPart, ...], tuple[DrawnPart, ...]]:
    """The boxes, and the legs of the conduits."""
    boxes: list[DrawnPart] = []
    conduits: list[DrawnPart] = []
    for product in products:
        if not product.is_a("IfcDistributionElement") or not _is_one_of(product, BOXES + CONDUITS):
            continue
        sources, name, mesh = (guid(product),), text(product, "Name"), mesher.whole(product)
        if mesh is None:
            notes.add("part-no-shape", "warning", sources, label=name)
        elif _is_one_of(product, CONDUITS):
            conduits += [part for leg in _legs(mesh) for part in _parts(product, leg)]
        else:
            bottom, top = levels(mesh)
            hull = shapely.multipoints(mesh[..., :2].reshape(-1, 2)).convex_hull.buffer(TOUCH_M, quad_segs=1)
            boxes.append(DrawnPart(sources=sources, name=name, outline=hull, bottom_m=bottom, top_m=top))
    return tuple(boxes), tuple(conduits)
