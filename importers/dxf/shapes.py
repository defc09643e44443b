"""The chains of points that one DXF entity draws, in the coordinates of its layout or block."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.math import bulge_to_arc

from fiada.core.model.geometry import Floats

# Curves are cut by angle, since the unit is not known yet; the two faces of a curved wall then stay parallel.
FACET_RAD = math.radians(15)
CURVE_SAG = 0.005  # of a spline's size


class Chain(NamedTuple):
    points: Floats  # (n, 3)
    curved: bool = False
    filled: bool = False
    width: float = 0.0


def chains_of(entity: Any) -> Iterator[Chain]:
    match entity.dxftype():
        case "LINE":
            yield Chain(np.array([entity.dxf.start.xyz, entity.dxf.end.xyz]))
        case "ARC":
            sweep = math.radians((entity.dxf.end_angle - entity.dxf.start_angle) % 360 or 360)
            points = _arc(entity.dxf.center, entity.dxf.radius, math.radians(entity.dxf.start_angle), sweep)
            yield Chain(_from_ocs(entity, points), curved=True)
        case "CIRCLE":
            yield Chain(_from_ocs(entity, _arc(entity.dxf.center, entity.dxf.radius, 0, math.tau)), curved=True)
        case "LWPOLYLINE":
            rows = list(entity.get_points("xybse"))
            yield from _polyline(entity, rows, entity.closed, entity.dxf.const_width)
        case "POLYLINE" if entity.is_2d_polyline or entity.is_3d_polyline:
            rows = [vertex.format("xybse") for vertex in entity.vertices]
            yield from _polyline(entity, rows, entity.is_closed, entity.dxf.default_start_width)
        case "ELLIPSE" | "SPLINE":
            yield Chain(_flattened(paths.make_path(entity)), curved=True)
        case "SOLID" | "TRACE" | "3DFACE":
            yield Chain(_flattened(paths.make_path(entity)), filled=True)
        case "HATCH" | "MPOLYGON":
            yield from (Chain(_flattened(loop), filled=True) for loop in paths.from_hatch(entity))
        case "MLINE":
            for part in entity.virtual_entities():
                yield from chains_of(part)


def _arc(centre: Any, radius: float, start_rad: float, sweep_rad: float) -> Floats:
    facets = max(2, math.ceil(abs(sweep_rad) / FACET_RAD - 0.1))
    angles = start_rad + np.linspace(0, sweep_rad, facets + 1)
    return np.column_stack([centre.x + radius * np.cos(angles), centre.y + radius * np.sin(angles)])


def _from_ocs(entity: Any, points: Floats) -> Floats:
    """Mirrored entities are stored in object coordinates, with their normal pointing down."""
    ocs = entity.ocs()
    placed: Floats = points @ np.array([ocs.ux.xyz, ocs.uy.xyz])
    return placed


def _polyline(entity: Any, rows: list[Any], closed: bool, width: float) -> Iterator[Chain]:
    if closed:
        rows = rows + rows[:1]
    if len(rows) < 2:
        return
    parts = list(_straights_and_arcs(rows))
    yield from (Chain(_from_ocs(entity, points), curved) for points, curved in parts)
    widths = {value or width for row in rows[:-1] for value in row[3:]}
    if len(widths) == 1 and (width := widths.pop()) > 0 and parts:
        # A wall may be one wide polyline: its edges are the faces.
        axis = shapely.LineString(np.concatenate([points for points, _ in parts]))
        band = axis.buffer(width / 2, cap_style="flat", join_style="mitre")
        for ring in shapely.get_rings(shapely.get_parts(band)):
            yield Chain(_from_ocs(entity, shapely.get_coordinates(ring)), filled=True, width=width)


def _straights_and_arcs(rows: list[Any]) -> Iterator[tuple[Floats, bool]]:
    straight = [rows[0][:2]]
    for here, there in pairwise(rows):
        bulge = here[2]
        if abs(bulge) < 1e-6 or here[:2] == there[:2]:
            straight.append(there[:2])
            continue
        if len(straight) > 1:
            yield np.array(straight, dtype=float), False
        centre, _, _, radius = bulge_to_arc(here[:2], there[:2], bulge)
        yield _arc(centre, radius, math.atan2(here[1] - centre.y, here[0] - centre.x), 4 * math.atan(bulge)), True
        straight = [there[:2]]
    if len(straight) > 1:
        yield np.array(straight, dtype=float), False


def _flattened(path: paths.Path) -> Floats:
    if not len(path):
        return np.empty((0, 3))
    controls = np.array([vertex.xyz for vertex in path.control_vertices()])
    size = float(np.ptp(controls, axis=0).max())
    # Halving never ends where the sag asked for is below the precision of the coordinates.
    if not 1e-9 * np.abs(controls).max() < size < 1e12:
        return controls
    return np.array([vertex.xyz for vertex in path.flattening(size * CURVE_SAG)])
