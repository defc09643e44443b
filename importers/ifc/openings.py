"""Doors, windows and bare voids: from the void where there is one, else from the door or window itself."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from fiada.core.model.building import DrawnOpening, OpeningKind
from fiada.core.model.geometry import Floats, Segment
from fiada.core.plan import elevation
from fiada.core.plan.notes import Notes
from fiada.core.shapes import left_of, less, long_axis, middle, overlap, polygons, shadow, sine
from fiada.importers.ifc.meshes import Entity, Mesher, along, follow, guid, levels, silhouette, text
from fiada.importers.ifc.walls import WallFace

THROUGH_SHARE = 0.6  # of a wall's thickness; a bare void that cuts less is a recess
HOST_REACH_M = 0.15
LEAF_REACH_M = 0.2  # past its own wall, a void can cut the middle of another leaf


def kind_of(fillings: Sequence[Entity]) -> OpeningKind:
    if any(filling.is_a("IfcDoor") for filling in fillings):
        return "door"
    return "window" if any(filling.is_a("IfcWindow") for filling in fillings) else "void"


def cut_voids(
    wall: Entity, faces: list[WallFace], mesher: Mesher, notes: Notes
) -> tuple[list[WallFace], list[DrawnOpening]]:
    """A wall's openings, and its faces less the voids that only shape its top."""
    faces, openings = list(faces), []
    for void in follow(wall, "HasOpenings", "RelatedOpeningElement"):
        fillings = follow(void, "HasFillings", "RelatedBuildingElement")
        sources = (guid(void), *map(guid, fillings))
        meshes = (mesher.whole(product) for product in (void, *fillings))
        mesh = next((mesh for mesh in meshes if mesh is not None), None)
        if mesh is None:
            notes.add("opening-no-shape", "warning", sources, label=text(void, "Name"))
            continue
        index = max(range(len(faces)), key=lambda i: _fit(mesh, faces[i]))
        face = faces[index]
        opening = _opening(_near(mesh, face), face.strip, sources, kind_of(fillings))
        if opening is None:
            notes.add("opening-no-shape", "warning", sources, label=text(void, "Name"))
        elif fillings:
            openings.append(opening)
        elif _share_cut(mesh, face) < THROUGH_SHARE:
            notes.add("opening-recess", "info", sources, at=middle(opening), level_m=opening.bottom_m)
        elif (shaped := _shaped(face, mesh)) is not None:
            faces[index] = shaped
            notes.add("opening-shapes-top", "info", sources, at=middle(opening), level_m=opening.bottom_m)
        else:
            openings.append(opening)
    return faces, openings


def _fit(mesh: Floats, face: WallFace) -> tuple[bool, float]:
    local = along(mesh, face.strip)
    length = overlap((local[..., 0].min(), local[..., 0].max()), (0, face.strip.length_m))
    return _share_cut(mesh, face) > 0, length


def _near(mesh: Floats, face: WallFace) -> Floats:
    """A void pressed to within reach of its wall: exporters draw it far deeper than anything that it cuts."""
    across, reach = along(mesh, face.strip)[..., 1:2], face.strip.thickness_m / 2 + LEAF_REACH_M
    ux, uy = face.strip.direction
    return mesh + (np.clip(across, -reach, reach) - across) * (-uy, ux, 0.0)


def _share_cut(mesh: Floats, face: WallFace) -> float:
    across, half = along(mesh, face.strip)[..., 1], face.strip.thickness_m / 2
    return float(overlap((across.min(), across.max()), (-half, half)) / (2 * half))


def _shaped(face: WallFace, mesh: Floats) -> WallFace | None:
    """The face less a void, if that only trims its top, as under a roof."""
    top = elevation.skyline(face.shape)
    if levels(mesh)[1] < min(level for _, level in top) - 0.01:
        return None
    cut = silhouette(along(mesh, face.strip)[..., ::2]).buffer(1e-4, join_style="mitre")
    if cut.within(elevation.face(top, face.shape.bounds[1] - 1)):
        return None
    rest = polygons(less(face.shape, cut), 0.01)
    whole = len(rest) == 1 and len(elevation.holes(rest[0])) <= len(elevation.holes(face.shape))
    # A doorway at the wall's end would shorten it instead.
    square = cut.area > 0.95 * cut.envelope.area and cut.bounds[1] <= face.shape.bounds[1] + 0.01
    return replace(face, shape=rest[0]) if whole and not square else None


def _opening(mesh: Floats, line: Segment, sources: tuple[str, ...], kind: OpeningKind) -> DrawnOpening | None:
    local = along(mesh, line)
    (near, right, bottom), (far, left, top) = local.min(axis=(0, 1)).tolist(), local.max(axis=(0, 1)).tolist()
    if far - near < 0.001:
        return None
    start, end = (line.point_at(at, (right + left) / 2) for at in (near, far))
    return DrawnOpening(
        start=start, end=end, sources=sources, kind=kind, bottom_m=bottom, top_m=top, depth_m=left - right
    )


def loose_filling(filling: Entity, mesh: Floats, faces: Sequence[WallFace], unit_m: float) -> DrawnOpening | None:
    """A door or window that fills no void, placed in the wall that it stands in or else along its own length."""
    hull = shapely.multipoints(np.unique(mesh[..., :2].reshape(-1, 2), axis=0)).convex_hull
    if not hull.area:
        hull = hull.buffer(0.001)
    hosts = [
        face
        for face in faces
        if face.strip.axis.distance(hull) < face.strip.thickness_m / 2 + HOST_REACH_M
        and overlap(levels(mesh), face.shape.bounds[1::2]) > 0.1
        and _fit(mesh, face)[1] > 0.3
    ]
    host = max(hosts, key=lambda face: _fit(mesh, face), default=None)
    opening = _opening(mesh, host.strip if host else long_axis(hull)[0], (guid(filling),), kind_of([filling]))
    if opening is None or host is None:
        return opening
    # Its stated width leaves out the trim, and an open leaf says nothing of the wall's depth.
    stated = getattr(filling, "OverallWidth", None)
    width = stated * unit_m if isinstance(stated, float) else opening.length_m
    width = width if 0 <= opening.length_m - width < 0.3 else opening.length_m
    at = host.strip.offset_of(middle(opening))
    start, end = host.strip.point_at(at - width / 2), host.strip.point_at(at + width / 2)
    return replace(opening, start=start, end=end, depth_m=host.strip.thickness_m)


def fills(filling: DrawnOpening, void: DrawnOpening) -> bool:
    return (
        sine(filling, void) < 0.1
        and abs(left_of(void, middle(filling))) < (void.depth_m + filling.depth_m) / 2
        and overlap(shadow(void, filling), (0, void.length_m)) > 0.7 * max(void.length_m, filling.length_m)
        and overlap((void.bottom_m, void.top_m), (filling.bottom_m, filling.top_m))
        > 0.5 * (filling.top_m - filling.bottom_m)
    )
