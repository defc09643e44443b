"""Seeded plans, drawn in the many styles that drafters use. The data that a plan is drawn from is its right answer."""

import math
import random
from dataclasses import dataclass, replace
from itertools import pairwise

import ezdxf
import pytest
import shapely
from ezdxf.math import Matrix44, Vec2
from home import Opening, Wall
from house_dxf import masonry, point_on

from fiada.core.settings import Settings
from fiada.core.settings.dxf import Dxf
from fiada.importers.dxf import read_dxf

UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "inch": 0.0254, "ft": 0.3048}


@dataclass(frozen=True)
class Style:
    walls: str = "lines"  # polylines, hatch, wide, rectangles, sloppy, axes, plastered, multilines
    doors: str = "block"  # arc, leaf, bare
    windows: str = "lines"  # block, box
    unbroken: bool = False  # wall lines run through the openings
    layers: tuple[str, str, str] = ("PAREDES", "PORTAS", "JANELAS")
    furnished: bool = False


def random_walls(seed):
    """A rectangle cut into rooms, with a door in each inner wall and windows along the outer ones."""
    rng = random.Random(seed)
    width, depth = round(rng.uniform(8, 13), 2), round(rng.uniform(7, 11), 2)
    outer, inner = rng.choice([(0.15, 0.15), (0.25, 0.15), (0.19, 0.11), (0.3, 0.1)])
    corners = [(0, 0), (width, 0), (width, depth), (0, depth), (0, 0)]
    walls = [Wall(start, end, thickness_m=outer) for start, end in pairwise(corners)]
    rooms, cuts = [((0, 0), (width, depth))], []
    while rooms:
        low, high = rooms.pop()
        axis = int(high[1] - low[1] > high[0] - low[0])
        at = round(low[axis] + (high[axis] - low[axis]) * rng.uniform(0.35, 0.65), 2)
        if high[axis] - low[axis] > 5 and all(a != axis or abs(at - other) > 0.7 for a, other in cuts):
            cuts.append((axis, at))
            start, end = ((low[0], at), (high[0], at)) if axis else ((at, low[1]), (at, high[1]))
            walls.append(Wall(start, end, thickness_m=inner))
            rooms += [(low, end), (start, high)]
    return tuple(_pierced(wall, walls, index, rng) for index, wall in enumerate(walls))


def _pierced(wall, walls, index, rng):
    axis = shapely.LineString([wall.start, wall.end])
    ends = [shapely.Point(end) for other in walls for end in (other.start, other.end)]
    nodes = sorted({round(axis.project(end), 3) for end in ends if axis.distance(end) < 1e-6})
    bays = [(low, high) for low, high in pairwise(nodes) if high - low > 1.6]
    openings = []
    for number, (low, high) in enumerate(bays[: 1 if index > 3 else None]):
        if index > 3 or index == number == 0:
            openings.append(Opening("door", low + rng.choice([0.25, 0.3, 0.45]), rng.choice([0.7, 0.8, 0.9])))
        else:
            width = min(rng.choice([0.6, 1.2, 1.5, 2.0]), round(high - low - 0.9, 1))
            openings.append(Opening("window", (low + high - width) / 2, width, 1.1))
    return replace(wall, openings=tuple(openings))


def drawn(walls, style=Style(), version="R2010"):
    document = ezdxf.new(version, units=0)
    door = document.blocks.new("P1")
    door.add_line((0, 0), (0, 1))
    door.add_arc((0, 0), 1, 0, 90)
    window = document.blocks.new("J1")
    for left in (-0.5, -0.1, 0.1, 0.5):
        window.add_line((0, left), (1, left))
    add_plan(document.modelspace(), walls, style)
    return document


def add_plan(space, walls, style=Style()):
    _add_walls(space, [replace(wall, openings=()) for wall in walls] if style.unbroken else walls, style)
    for wall in walls:
        for number, opening in enumerate(wall.openings):
            if opening.kind == "door":
                _add_door(space, wall, opening, style, mirrored=(number + round(wall.start[0])) % 2)
            elif opening.kind == "window":
                _add_window(space, wall, opening, style)
    if style.furnished:
        _furnish(space, walls)


def _solid_stretches(wall):
    stops = [-wall.thickness_m / 2, math.dist(wall.start, wall.end) + wall.thickness_m / 2]
    stops[1:1] = [at for hole in wall.openings for at in (hole.offset_m, hole.offset_m + hole.width_m)]
    return zip(stops[::2], stops[1::2], strict=True)


def _add_walls(space, walls, style):
    on = {"layer": style.layers[0]}
    if style.walls in ("wide", "rectangles", "axes", "multilines"):
        for wall in walls:
            for low, high in _solid_stretches(wall):
                _add_stretch(space, wall, low, high, style.walls, on)
        return
    rng, solid = random.Random(1), masonry(tuple(walls))
    rings = list(shapely.get_rings(shapely.get_parts(solid)))
    if style.walls == "plastered":
        rings += list(shapely.get_rings(shapely.get_parts(solid.buffer(-0.015, join_style="mitre"))))
    for ring in rings:
        if style.walls == "hatch":
            space.add_hatch(dxfattribs=on).paths.add_polyline_path(ring.coords[:-1])
        elif style.walls in ("polylines", "plastered"):
            space.add_polyline2d(ring.coords[:-1], close=True, dxfattribs=on)
        else:
            for start, end in pairwise(map(Vec2, ring.coords)):
                slip = (end - start).normalize(0.015 if style.walls == "sloppy" else 0)
                for _ in range(rng.choice([1, 1, 2]) if style.walls == "sloppy" else 1):
                    space.add_line(start + slip * rng.uniform(-1, 1), end + slip * rng.uniform(-1, 1), on)


def _add_stretch(space, wall, low, high, kind, on):
    half = wall.thickness_m / 2
    if kind == "rectangles":
        corners = [(low, -half), (high, -half), (high, half), (low, half)]
        space.add_lwpolyline([point_on(wall, *corner) for corner in corners], close=True, dxfattribs=on)
    elif kind == "wide":
        space.add_lwpolyline([point_on(wall, low), point_on(wall, high)], dxfattribs={**on, "const_width": 2 * half})
    elif kind == "multilines":
        ends = [point_on(wall, low), point_on(wall, high)]
        space.add_mline(ends, dxfattribs={**on, "scale_factor": 2 * half, "justification": 1})
    else:
        space.add_line(point_on(wall, max(low, 0)), point_on(wall, min(high, math.dist(wall.start, wall.end))), on)


def _add_door(space, wall, door, style, mirrored):
    on, width, half = {"layer": style.layers[1]}, door.width_m, wall.thickness_m / 2
    angle = (Vec2(wall.end) - Vec2(wall.start)).angle_deg
    hinge = door.offset_m + width * mirrored
    if style.doors == "block":
        scale = {"xscale": -width if mirrored else width, "yscale": width, "rotation": angle}
        space.add_blockref("P1", point_on(wall, hinge, half), {**on, **scale})
    elif style.doors != "bare":
        space.add_line(point_on(wall, hinge, half), point_on(wall, hinge, half + width), on)
    if style.doors == "arc":
        start = angle + 90 * mirrored
        space.add_arc(point_on(wall, hinge, half), width, start, start + 90, dxfattribs=on)


def _add_window(space, wall, window, style):
    on, half = {"layer": style.layers[2]}, wall.thickness_m / 2
    near, far = window.offset_m, window.offset_m + window.width_m
    if style.windows == "block":
        angle = (Vec2(wall.end) - Vec2(wall.start)).angle_deg
        scale = {"xscale": window.width_m, "yscale": 2 * half, "rotation": angle}
        space.add_blockref("J1", point_on(wall, near), {**on, **scale})
        return
    for left in (-half, half) if style.windows == "box" else (-half, -0.015, 0.015, half):
        space.add_line(point_on(wall, near, left), point_on(wall, far, left), on)
    for at in (near, far):
        space.add_line(point_on(wall, at, -half), point_on(wall, at, half), on)


def _furnish(space, walls):
    """A table in each room, a tiled floor in the first, and a ruled schedule beside the plan."""
    rooms = shapely.polygonize(
        [shapely.union_all([shapely.LineString([w.start, w.end]) for w in walls], grid_size=1e-4)]
    )
    for room in rooms.geoms:
        table = room.centroid.buffer(0.3, cap_style="square")
        space.add_lwpolyline(table.exterior.coords, dxfattribs={"layer": "7"})
    x0, y0, x1, y1 = rooms.geoms[0].buffer(-0.15).bounds
    for step in range(1, int((x1 - x0) / 0.3)):
        space.add_line((x0 + 0.3 * step, y0), (x0 + 0.3 * step, y1), {"layer": "8"})
    for row in range(12):
        space.add_line((20, 0.3 * row), (26, 0.3 * row), {"layer": "9"})
    for x in (20, 22, 26):
        space.add_line((x, 0), (x, 3.3), {"layer": "9"})


def moved(document, matrix):
    """Transforms model space as one, the way a drafter's MOVE, ROTATE, MIRROR or SCALE does."""
    for entity in document.modelspace():
        entity.transform(matrix)
    return document


def in_unit(document, unit):
    return moved(document, Matrix44.scale(1 / UNITS[unit]))


def read(document, folder, **dxf):
    document.saveas(folder / "plan.dxf")
    return read_dxf(folder / "plan.dxf", Settings(dxf=Dxf(**dxf)))


def codes(building, severity=None):
    return {finding.code for finding in building.findings if severity in (None, finding.severity)}


def assert_reads_as(building, walls, matrix=None, slack_m=0.005, kinds=True):
    """Each wall and opening of the data is read once, in its place, and nothing else is."""

    def place(point):
        return tuple(Vec2(matrix.transform(point) if matrix else point))

    assert len(building.walls) == len(walls)
    for wall in walls:
        axis = shapely.LineString([place(wall.start), place(wall.end)])
        found = min(building.walls, key=lambda other: other.axis.hausdorff_distance(axis))
        assert found.axis.hausdorff_distance(axis) < 0.15 + 4 * slack_m  # it runs on to the far face of a corner
        assert found.axis.distance(axis.centroid) < slack_m
        assert found.thickness_m == pytest.approx(wall.thickness_m, abs=slack_m)
    assert len(building.openings) == sum(len(wall.openings) for wall in walls)
    for wall in walls:
        for opening in wall.openings:
            jambs = (opening.offset_m, opening.offset_m + opening.width_m)
            span = shapely.LineString([place(point_on(wall, at)) for at in jambs])
            found = min(building.openings, key=lambda other: other.axis.hausdorff_distance(span))
            assert found.axis.hausdorff_distance(span) < slack_m
            assert not kinds or found.kind == opening.kind
