"""Wind and out-of-plumb, as loads on the floors."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import polylabel

from fiada.core.model.geometry import Floats
from fiada.core.model.plan import Plan, Storey, Wall
from fiada.core.settings.wind import Wind
from fiada.core.shapes import common, grown, polygons
from fiada.core.standards import nbr6123
from fiada.core.wind.floors import Floor, Floors
from fiada.core.wind.flow import PER_FLOOR

ASSUMED_SPEED_M_S = 45.0
EAVES_M = 1.5
GABLE_STEP_M = 0.5


class Band(NamedTuple):
    """A strip of face under one pressure, between two heights over the ground."""

    bottom_m: float
    top_m: float
    width_m: float
    pressure_kpa: float

    def force_kn(self, drag: float) -> float:
        return drag * self.pressure_kpa * self.width_m * (self.top_m - self.bottom_m)


def base_actions(bands: Sequence[Band], drag: float) -> tuple[float, float]:
    """The shear and the overturning moment at the ground."""
    forces = [band.force_kn(drag) for band in bands]
    return sum(forces), sum(force * (b.bottom_m + b.top_m) / 2 for force, b in zip(forces, bands, strict=True))


def plumb_angle_rad(height_m: float) -> float:
    """The lean to allow for. Each floor is pushed by this share of its weight."""
    return 1 / (100 * math.sqrt(height_m))


def site_pressure_kpa(wind: Wind, height_m: float, size: nbr6123.SizeClass) -> float:
    speed = (wind.speed_m_s or ASSUMED_SPEED_M_S) * wind.s1 * nbr6123.S3[wind.importance]
    return nbr6123.pressure_kpa(speed * nbr6123.s2(height_m, wind.terrain, size))


class _Body(NamedTuple):
    """Something that stands above a floor: a parapet, a gable, a roof or a tank."""

    floor: Floor
    bounds: tuple[float, ...]
    bottom_m: float
    top_m: float


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """The wind on one part along one axis. Loads are in the columns of `Flow`."""

    axis: int
    width_m: float
    depth_m: float
    height_m: float
    size: nbr6123.SizeClass
    drag: float  # with the neighbours' factor
    charted: bool
    eccentricity: float  # of the width
    centred: Floats
    twist: Floats  # what the eccentricity adds or takes away
    areas_m2: Floats  # by floor

    @property
    def cases(self) -> Floats:
        return np.column_stack([self.centred + self.twist, self.centred - self.twist])


def exposures(plan: Plan, floors: Floors, wind: Wind) -> list[tuple[Exposure, Exposure]]:
    """For each part, along x and along y."""
    bodies = [body for number, storey in enumerate(plan.storeys) for body in _bodies(number, storey, floors, wind)]
    found = []
    for part in sorted({floor.part for floor in floors.all}):
        own = sorted((body for body in bodies if body.floor.part == part), key=lambda body: -body.floor.level_m)
        found.append((_exposure(floors, part, own, wind, 0), _exposure(floors, part, own, wind, 1)))
    return found


def _bodies(number: int, storey: Storey, floors: Floors, wind: Wind) -> Iterator[_Body]:
    for wall in storey.walls:
        index = floors.over.get(wall.id, floors.under.get(wall.id) if wall.top == "free" else None)
        if index is not None:
            yield from _wall_bodies(wall, floors.all[index])
    for burden in (burden for burden in storey.burdens if burden.kind in ("roof", "tank")):
        under = [floor for floor in floors.all if floor.storey <= number and floor.outline.intersects(burden.outline)]
        for floor in (floor for floor in under if floor.storey == under[-1].storey):
            for outline in polygons(common(burden.outline, grown(floor.outline, EAVES_M))):
                top = floor.level_m + burden.height_m if burden.kind == "tank" else _ridge_m(outline, floor, wind)
                yield _Body(floor, outline.bounds, floor.level_m, top)


def _wall_bodies(wall: Wall, floor: Floor) -> Iterator[_Body]:
    steps = math.ceil(wall.length_m / GABLE_STEP_M) if wall.top_profile else 1
    for a, b in pairwise(np.linspace(0, wall.length_m, steps + 1).tolist()):
        if (top := wall.base_m + wall.height_at((a + b) / 2)) > floor.level_m:
            piece = shapely.LineString([wall.point_at(a), wall.point_at(b)])
            yield _Body(floor, piece.buffer(wall.finished_m / 2, cap_style="flat").bounds, floor.level_m, top)


def _ridge_m(roof: shapely.Polygon, floor: Floor, wind: Wind) -> float:
    """A gable shows how high the roof is. Without one, it rises at the set slope from every edge."""
    peaks = [w.base_m + height for w in floor.walls if w.axis.intersects(roof) for _, height in w.top_profile]
    run = polylabel(roof, 0.01).distance(roof.boundary)
    return max(peaks, default=floor.level_m + float(run) * wind.roof_slope_percent / 100)


def _exposure(floors: Floors, part: int, bodies: Sequence[_Body], wind: Wind, axis: int) -> Exposure:
    own = floors.of_part(part)
    x0, y0, x1, y1 = shapely.total_bounds([floor.outline for floor in own]).tolist()
    width, depth = (y1 - y0, x1 - x0) if axis == 0 else (x1 - x0, y1 - y0)
    height = max([*(floor.level_m for floor in own), *(body.top_m for body in bodies)]) - floors.ground_m
    shape = {"width_m": width, "depth_m": depth, "height_m": height}
    given = (wind.drag_x, wind.drag_y)[axis]
    drag = (given or nbr6123.drag_coefficient(**shape)) * (wind.neighbour_factor or 1.0)
    size = nbr6123.size_class(max(width, height))
    eccentricity = nbr6123.ECCENTRICITY_AMONG_NEIGHBOURS if wind.neighbour_factor else nbr6123.ECCENTRICITY
    centred, twist = np.zeros((2, len(floors.all), PER_FLOOR))
    areas = np.zeros(len(floors.all))
    for floor, held, (a, b), (bottom, top) in _patches(floors, own, bodies, axis):
        band = Band(bottom, top, b - a, site_pressure_kpa(wind, top - floors.ground_m, size))
        low, high = _across(floor.outline.bounds, axis)
        # A storey's face spans from floor to floor, and half goes to each.
        takers = [(floor, 1.0, (a + b) / 2), *(_under_strip(floors.all_beneath(floor), (a, b), axis) if held else ())]
        for taker, portion, at in takers:
            share = portion / 2 if held else portion
            force = share * band.force_kn(drag) * np.array([1.0, 0.0 if held else (bottom + top) / 2 - floor.level_m])
            line = [1, 0, -at] if axis == 0 else [0, 1, at]
            centred[taker.index] += np.outer(force, line).ravel()
            twist[taker.index] += np.outer(force, [0, 0, eccentricity * (high - low)]).ravel()
            areas[taker.index] += share * (b - a) * (top - bottom)
    return Exposure(
        axis=axis,
        **shape,
        size=size,
        drag=drag,
        charted=given is not None or nbr6123.drag_is_charted(**shape),
        eccentricity=eccentricity,
        centred=centred.ravel(),
        twist=twist.ravel(),
        areas_m2=areas,
    )


def _across(bounds: Sequence[float], axis: int) -> tuple[float, float]:
    return (bounds[1], bounds[3]) if axis == 0 else (bounds[0], bounds[2])


def _under_strip(lower: Sequence[Floor], strip: tuple[float, float], axis: int) -> Iterator[tuple[Floor, float, float]]:
    """Hands each piece of a face, whole, to every floor nearest under it: a floor, its share, and where that acts."""
    spans = [_across(floor.outline.bounds, axis) for floor in lower]
    edges = {*strip, *(edge for span in spans for edge in span if strip[0] < edge < strip[1])}
    for a, b in pairwise(sorted(edges)) if lower else ():
        gaps = [round(max(low - (a + b) / 2, (a + b) / 2 - high, 0), 6) for low, high in spans]
        nearest = [floor for floor, gap in zip(lower, gaps, strict=True) if gap == min(gaps)]
        yield from ((floor, (b - a) / (strip[1] - strip[0]), (a + b) / 2) for floor in nearest)


def _patches(
    floors: Floors, own: Sequence[Floor], bodies: Sequence[_Body], axis: int
) -> Iterator[tuple[Floor, bool, tuple[float, float], tuple[float, float]]]:
    """The silhouette in rectangles: each with its floor, and whether that holds its top (or it stands on it)."""
    faces = [(*_across(floor.outline.bounds, axis), floors.base_m(floor), floor.level_m) for floor in own]
    for floor, (low, high, bottom, top) in zip(own, faces, strict=True):
        # No floor shelters another: nothing would pass a share of the end one's wind along the row.
        yield floor, True, (low, high), (bottom, top)
    boxes = np.array([*faces, *((*_across(body.bounds, axis), body.bottom_m, body.top_m) for body in bodies)]).round(4)
    across, up = np.unique(boxes[:, :2]), np.unique(boxes[:, 2:])
    owner = np.full((len(up) - 1, len(across) - 1), -1)
    for index in reversed(range(len(boxes))):
        (left, right), (foot, head) = np.searchsorted(across, boxes[index, :2]), np.searchsorted(up, boxes[index, 2:])
        owner[foot:head, left:right] = -1 if index < len(faces) else bodies[index - len(faces)].floor.index
    for levels, owners in zip(pairwise(up.tolist()), owner, strict=True):
        for start, end in pairwise([0, *(np.flatnonzero(np.diff(owners)) + 1).tolist(), len(owners)]):
            if owners[start] >= 0:
                yield floors.all[owners[start]], False, (float(across[start]), float(across[end])), levels
