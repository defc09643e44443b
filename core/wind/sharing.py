"""How a floor shares a horizontal load among its walls."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from fiada.core.loads.landing import nearest_of
from fiada.core.model.geometry import Floats
from fiada.core.wind.sections import Leg, Section

WEAKEST_HOLD = 0.05  # walls within about 3 degrees of parallel hold nothing across themselves
SOLID_FROM = 13.0  # alpha H
GRID_M = 0.25
FACING_COSINE = 0.7


def rigid_shares(lines: Floats, inertias: Floats) -> Floats:
    """The shear in each wall under a unit force along x, one along y, and a unit torque, on a rigid floor.

    A row of `lines` is a wall's direction (dx, dy) and its lever x dy - y dx about the origin. Walls bend in their
    own planes only. Whatever their layout cannot resist is left out: `held_ways` tells.
    """
    basis = _held(lines)
    reduced = lines @ basis.T
    stiff = inertias[:, None] * reduced
    return np.asarray(stiff @ np.linalg.solve(reduced.T @ stiff, basis))


def held_ways(lines: Floats) -> int:
    """3 where walls hold a floor along both axes and against turning."""
    return len(_held(lines)) if len(lines) else 0


def _held(lines: Floats) -> Floats:
    # Torques are taken about the point nearest to all the walls, so that the answer does not depend on the origin.
    pole = np.linalg.lstsq(lines[:, :2], lines[:, 2], rcond=WEAKEST_HOLD / math.sqrt(len(lines)))[0]
    shift = np.eye(3)
    shift[2] = *-pole, 1
    shift[2] /= max(np.abs(lines @ shift[2]).max(), 5.0)
    _, sizes, ways = np.linalg.svd(lines @ shift.T, full_matrices=False)
    return np.asarray(ways[sizes > WEAKEST_HOLD] @ shift)


def moment_shares(inertias: Sequence[float]) -> Floats:
    """The share of each of several parallel walls, where the floor does not turn."""
    return rigid_shares(np.tile([1.0, 0.0, 0.0], (len(inertias), 1)), np.array(inertias))[:, 0]


def tributary_shares(legs: Sequence[Leg], outline: shapely.Geometry, slab: shapely.Geometry) -> Floats:
    """The shear in each leg under unit forces along x and y, from the area with no slab that lies nearest to it."""
    shares = np.zeros((len(legs), 2))
    x0, y0, x1, y1 = outline.bounds
    counts = [max(math.ceil(size / GRID_M), 1) for size in (x1 - x0, y1 - y0)]
    xs, ys = (a + (np.arange(n) + 0.5) * (b - a) / n for a, b, n in zip((x0, y0), (x1, y1), counts, strict=True))
    xy = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    xy = xy[shapely.intersects_xy(outline, *xy.T)]
    bare = xy[~shapely.intersects_xy(slab, *xy.T)]
    for axis in (0, 1):
        walls = list({leg.wall.id: leg.wall for leg in legs if abs(leg.wall.direction[axis]) > FACING_COSINE}.values())
        if not walls or not len(bare):
            continue
        areas = np.bincount(nearest_of([wall.axis for wall in walls], bare)[0], minlength=len(walls)) / len(xy)
        for wall, area in zip(walls, areas, strict=True):
            inertias = np.array([leg.section.inertia_m4 * (leg.wall is wall) for leg in legs])
            shares[:, axis] += area / wall.direction[axis] * inertias / inertias.sum()
    return shares


def coupling_per_m(*, piers: tuple[Section, Section], opening_m: float, spandrel_m4: float, storey_m: float) -> float:
    """The alpha of two piers with a column of openings between them. From alpha H = 13 they work as one wall."""
    a, b = piers
    lever = (b.centroid_m - a.centroid_m) ** 2 / (a.inertia_m4 + b.inertia_m4)
    return math.sqrt(12 * spandrel_m4 / (storey_m * opening_m**3) * (lever + 1 / a.area_m2 + 1 / b.area_m2))


def joined(sections: Sequence[Section]) -> Section:
    """Several sections along one line, as one."""
    areas, places, inertias = np.transpose(sections)
    centroid = float(areas @ places / areas.sum())
    return Section(float(areas.sum()), centroid, float(inertias.sum() + areas @ (places - centroid) ** 2))


def plane_shares(sections: Sequence[Section], axial: Floats, moment: Floats) -> tuple[Floats, Floats]:
    """The force and moment in each part of a section that stays plane, from those at its centroid."""
    whole = joined(sections)
    areas, places, inertias = np.transpose(sections)
    curvature = moment / whole.inertia_m4
    forces = np.outer(areas / whole.area_m2, axial) + np.outer(areas * (places - whole.centroid_m), curvature)
    return forces, np.outer(inertias, curvature)
