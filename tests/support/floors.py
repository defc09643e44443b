"""Floors posed directly to the slab designer."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from fiada.core.loads.points import PointLoads
from fiada.core.settings import Settings
from fiada.core.slabs.analysis import FloorModel
from fiada.core.slabs.floor import Bay, SlabRules, WallLine
from fiada.core.slabs.supports import Supports

RULES = SlabRules.of(Settings())
NO_LOADS = PointLoads.join([])


def bay(outline, **fields):
    shape = outline if isinstance(outline, shapely.Polygon) else shapely.box(*outline)
    return Bay(outline=shape, **{"finishes_kn_m2": 1.0, "live_kn_m2": 1.5, **fields})


def wall_line(start, end, bearing=None):
    return WallLine(
        start=start, end=end, width_m=0.14, bearing=bearing or ((0.0, float(np.hypot(*np.subtract(end, start)))),)
    )


def walls_round(outline):
    shape = outline if isinstance(outline, shapely.Polygon) else shapely.box(*outline)
    return tuple(wall_line(a, b) for a, b in pairwise(shape.exterior.coords))


def solved(floor, thickness_m, loads=NO_LOADS, **rules):
    rules = replace(RULES, **rules)
    model = FloorModel(Supports(floor, rules.mesh_m), loads, rules)
    inertia = np.array([beam.width_m * beam.depth_m**3 / 12 for beam in floor.beams])
    return model.solve(np.full(len(floor.bays), thickness_m), inertia)
