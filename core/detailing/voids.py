"""Straight bars meet a curved void along a few flat faces, so that whole rows share a mark and can be trimmed."""

import math
from functools import lru_cache

import numpy as np
import shapely

from fiada.core.shapes import filled, less, polygons, union
from fiada.core.slabs.floor import Floor

CURVED_FROM_CORNERS = 10
WIDEST_GAP_M = 0.08  # of concrete between a void and the corner of its faces
CLEAR_OF_SUPPORTS_M = 0.05


@lru_cache(maxsize=1)
def faceted_voids(floor: Floor) -> shapely.Geometry:
    """A polygon round each curved void that is convex, and clear of the supports and of the slab's edge."""
    whole, found = filled(floor.outline), []
    for void in polygons(less(whole, floor.outline)):
        if len(void.simplify(2e-3).exterior.coords) > CURVED_FROM_CORNERS:
            options = (_tangents(void, count) for count in (8, 16, 32))
            faces = next((one for one in options if shapely.hausdorff_distance(one, void) <= WIDEST_GAP_M), None)
            lines = [whole.boundary, *(line.axis for line in floor.lines)]
            if faces and not shapely.dwithin(lines, faces, CLEAR_OF_SUPPORTS_M).any():
                found.append(faces)
    return union(found)


def without_faceted_voids(shape: shapely.Geometry, floor: Floor) -> shapely.Geometry:
    voids = faceted_voids(floor)
    return less(shape, voids) if shape.intersects(voids) else shape


def _tangents(void: shapely.Polygon, count: int) -> shapely.Polygon:
    normals = np.exp(2j * math.pi * np.arange(count) / count)
    reach = ((shapely.get_coordinates(void) @ (1, 1j))[:, None] / normals).real.max(axis=0)
    turn = 2 * math.pi / count
    corners = normals * (reach + 1j * (np.roll(reach, -1) - reach * math.cos(turn)) / math.sin(turn))
    return shapely.Polygon(shapely.multipoints(np.column_stack([corners.real, corners.imag])).convex_hull)
