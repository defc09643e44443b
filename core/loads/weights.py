"""Characteristic weights of walls, floors and what rests on them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from fiada.core.loads.points import PointLoads, points_on, stations
from fiada.core.masonry.materials import catalogue
from fiada.core.model.design import PanelDesign, Strength
from fiada.core.model.masonry import Fill
from fiada.core.model.plan import Beam, Burden, Column, Panel, Wall
from fiada.core.partitions.weight import partition_kn_m2
from fiada.core.settings import Settings
from fiada.core.standards import nbr6120
from fiada.core.standards.nbr6120 import CONCRETE_KN_M3, GROUT_KN_M3, WATER_KN_M3

TANK_SHELL_SHARE = 0.05  # of the water's weight: a plastic or fibre tank and its base


def finishes_kn_m2(panel: Panel, settings: Settings) -> float:
    if panel.finishes_kn_m2 is not None:
        return panel.finishes_kn_m2
    loads = settings.loads
    by_use = {
        "roof": loads.flat_roof_finishes_kn_m2,
        "terrace": loads.flat_roof_finishes_kn_m2,
        "ceiling": loads.ceiling_finishes_kn_m2,
    }
    return by_use.get(panel.use, loads.floor_finishes_kn_m2)


def live_kn_m2(panel: Panel) -> float:
    return nbr6120.LIVE_LOAD_KN_M2[panel.use] if panel.live_kn_m2 is None else panel.live_kn_m2


def face_kn_m2(wall: Wall, settings: Settings, strength: Strength | None = None) -> float:
    """With render, without grout. Until a block is chosen, that of the heaviest."""
    if wall.role == "partition":
        return partition_kn_m2(wall.finished_m, settings)
    render = max((wall.finished_m - wall.thickness_m) / 2, settings.masonry.min_render_cm / 100)
    block = strength or max(catalogue(settings.masonry), key=lambda line: line.weight_kn_m2)
    return nbr6120.structural_face_kn_m2(
        block.material, bare_kn_m2=block.weight_kn_m2, unit_m=wall.thickness_m, render_m=render
    )


def wall_weight(wall: Wall, fills: Sequence[Fill], face: float) -> tuple[PointLoads, PointLoads]:
    """The weight of the piers and what is over the openings; and of what is under the sills. `face` is in kN/m2."""
    jambs = [jamb for opening in wall.openings for jamb in (opening.offset_m, opening.end_m)]
    stretches = [(a, b) for a, b in pairwise(np.clip([0.0, *jambs, wall.length_m], 0, wall.length_m)) if b - a > 1e-6]
    steps = [stations(a, b) for a, b in stretches]
    offsets = np.concatenate(steps)
    widths = np.concatenate(
        [np.full(len(step), (b - a) / len(step)) for step, (a, b) in zip(steps, stretches, strict=True)]
    )
    top = np.interp(offsets, *np.transpose(wall.top_profile or [(0.0, wall.height_m)]))
    sill, head = np.zeros(len(offsets)), np.zeros(len(offsets))
    for opening in wall.openings:
        inside = (offsets > opening.offset_m) & (offsets < opening.end_m)
        sill[inside] = opening.sill_m
        head[inside] = opening.head_m if wall.has_lintel(opening) else top[inside]
    upper, lower = face * widths * np.maximum(top - head, 0), face * widths * np.minimum(sill, top)
    for fill in fills:
        away = np.abs(offsets - fill.offset_m - fill.length_m / 2)
        share = widths * (away <= max(fill.length_m / 2, away.min()))
        weight = fill.volume_m3 * GROUT_KN_M3 * share / share.sum()
        upper += weight * (fill.z_m >= sill)
        lower += weight * (fill.z_m < sill)
    xy = points_on(wall, offsets)
    return PointLoads.at(xy, upper, 0 * upper, masonry=True), PointLoads.at(xy, lower, 0 * lower, masonry=True)


def rim_weight(wall: Wall, depth_m: float, panels: Sequence[PanelDesign]) -> PointLoads:
    """The concrete over a wall, up to the floor level, that no panel counts: panels stop at the wall's axis."""
    top = wall.axis.buffer(wall.thickness_m / 2, cap_style="flat")
    covered = shapely.area(shapely.intersection([designed.panel.outline for designed in panels], top)) if panels else []
    volume = top.area * depth_m - sum(
        area * min(p.thickness_m, depth_m) for area, p in zip(covered, panels, strict=True)
    )
    return PointLoads.along(wall, (0, wall.length_m), g_kn=max(volume, 0.0) * CONCRETE_KN_M3)


def beam_weight(beam: Beam) -> PointLoads:
    return PointLoads.along(beam, (0, beam.length_m), g_kn=beam.length_m * beam.width_m * beam.depth_m * CONCRETE_KN_M3)


def column_weight(column: Column) -> PointLoads:
    return PointLoads.over(column.outline, g_kn=column.outline.area * column.height_m * CONCRETE_KN_M3)


def burden_weight(burden: Burden, settings: Settings) -> PointLoads:
    area, loads = burden.outline.area, settings.loads
    g_kn, q_kn = {
        "roof": (area * loads.pitched_roof_kn_m2, area * loads.pitched_roof_live_kn_m2),
        "stair": (area * loads.stair_kn_m2, area * loads.stair_live_kn_m2),
        # A tank is full for most of its life, so its water counts as permanent.
        "tank": (area * burden.height_m * WATER_KN_M3 * (1 + TANK_SHELL_SHARE), 0.0),
        "added": (burden.permanent_kn, burden.live_kn),
    }[burden.kind]
    return PointLoads.over(burden.outline, g_kn=g_kn, q_kn=q_kn)
