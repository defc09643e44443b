"""Turns the body of an IFC wall into straight pieces, whatever kind of solid it is."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from fiada.core.model.building import DrawnOpening, DrawnWall
from fiada.core.model.geometry import Floats, Segment
from fiada.core.plan import elevation
from fiada.core.shapes import Span, common, long_axis, polygons, without
from fiada.importers.ifc.meshes import along, footprint, normals, silhouette
from fiada.importers.ifc.strips import THICKEST_M, Strip, find_strips

LEAST_M = 0.002
NICK_M = 0.45  # a step in a top that is no wider is the seat of a beam or of another wall
STRAIGHT_SHARE = 0.7  # of its bounding rectangle that a straight wall fills, mitres allowed for


@dataclass(frozen=True)
class WallFace:
    """One straight strip of a wall, and its shape seen from the side."""

    strip: Strip
    shape: Geometry


def wall_faces(mesh: Floats, axis: Floats | None) -> list[WallFace]:
    outline = footprint(mesh)
    if outline.is_empty:
        return []
    line = _straight_axis(axis) or _main_direction(mesh) or long_axis(outline)[0]
    straight = _strip(along(mesh, line), line)
    width = float(np.ptp(along(mesh, line)[..., 1]))
    hull_share = outline.convex_hull.area / max(straight.length_m * width, LEAST_M**2)
    plain = width < straight.thickness_m + 0.1 or outline.area > STRAIGHT_SHARE * outline.convex_hull.area
    strips = [straight]
    if not (plain and hull_share > 0.45 and width <= THICKEST_M):
        strips = find_strips(outline) or strips
    faces = [WallFace(strip, _side_view(mesh, strip, alone=len(strips) == 1)) for strip in strips]
    return [face for face in faces if face.strip.thickness_m > LEAST_M and not face.shape.is_empty]


def _straight_axis(points: Floats | None) -> Segment | None:
    if points is None or len(points) != 2 or math.dist(points[0, :2], points[1, :2]) < LEAST_M:
        return None
    (x0, y0), (x1, y1) = points[:, :2].tolist()
    return Segment(start=(x0, y0), end=(x1, y1))


def _main_direction(mesh: Floats) -> Segment | None:
    """The direction of the upright faces with most area."""
    facing = normals(mesh)
    areas = np.hypot(facing[:, 0], facing[:, 1])
    upright = (np.abs(facing[:, 2]) < 0.1 * areas) & (areas > 1e-6)
    if not upright.any():
        return None
    units, areas = facing[upright, :2] / areas[upright, None], areas[upright]
    largest = units[np.argsort(-areas)[:200]]
    nx, ny = largest[np.argmax((np.abs(largest @ units.T) > 0.9999) @ areas)].tolist()
    x, y = mesh[0, 0, :2].tolist()
    return Segment(start=(x, y), end=(x + 10 * ny, y - 10 * nx))


def _strip(local: Floats, line: Segment) -> Strip:
    """Between the outermost of the main faces, so that a plinth or a cornice does not thicken the wall."""
    flat = np.ptp(local[..., 1], axis=1) < LEAST_M
    sides, areas = local[flat, 0, 1], np.abs(normals(local[flat])[:, 1])
    planes, index = np.unique(np.round(sides, 3), return_inverse=True)
    weights = np.bincount(index, areas, len(planes))
    main = sides[weights[index] >= 0.3 * weights.max(initial=0)]
    if not len(main) or np.ptp(main) < 0.01:
        main = local[..., 1]
    right, left = float(main.min()), float(main.max())
    start, end = (line.point_at(float(at), (right + left) / 2) for at in (local[..., 0].min(), local[..., 0].max()))
    return Strip(start=start, end=end, thickness_m=left - right)


def _side_view(mesh: Floats, strip: Strip, *, alone: bool) -> Geometry:
    if strip.length_m < LEAST_M:
        return shapely.Polygon()
    local = along(mesh, strip)
    if not alone:
        local = local[np.abs(local[..., 1]).min(axis=1) <= strip.thickness_m / 2 + 0.1]
    return common(silhouette(local[..., ::2]), shapely.box(0, -1e5, strip.length_m, 1e5))


def wall_pieces(
    face: WallFace, sources: tuple[str, ...], name: str, marked_bearing: bool
) -> Iterator[DrawnWall | DrawnOpening]:
    """The walls in a side view, split where the foot steps, and the holes cut in them."""
    strip = face.strip
    for part in polygons(face.shape, LEAST_M):
        start, _, end, _ = part.bounds
        steps: list[Span] = []
        for hole in elevation.holes(part):
            near, bottom, far, top = hole.bounds
            if near > start + 0.01 and far < end - 0.01:
                yield DrawnOpening(
                    start=strip.point_at(near),
                    end=strip.point_at(far),
                    sources=sources,
                    kind="void",
                    bottom_m=bottom,
                    top_m=top,
                    depth_m=strip.thickness_m,
                )
            elif far - near > NICK_M and hole.area > 0.9 * hole.envelope.area:
                steps.append((near, far))
        for near, far in sorted([*steps, *without((start, end), steps)]):
            piece = common(part, shapely.box(near + 1e-5, -1e5, far - 1e-5, 1e5))
            if far - near < 0.01 or not polygons(piece):
                continue
            top_line = elevation.without_nicks(elevation.stretch(elevation.skyline(piece), near, far), NICK_M)
            yield DrawnWall(
                start=strip.point_at(near),
                end=strip.point_at(far),
                sources=sources,
                name=name,
                thickness_m=strip.thickness_m,
                bottom_m=piece.bounds[1],
                top_m=max(level for _, level in top_line),
                top_profile=() if elevation.is_level(top_line) else top_line,
                marked_bearing=marked_bearing,
            )
