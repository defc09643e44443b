"""Loads on buildings, NBR 6120:2019, and the factors that combine them (NBR 6118 section 11)."""

from typing import NamedTuple

import numpy as np

from fiada.core.model.plan import Use

GAMMA_F = 1.4  # permanent and live loads alike, in normal combinations

CONCRETE_KN_M3 = 25.0
GROUT_KN_M3 = 24.0
RENDER_KN_M3 = 19.0
WATER_KN_M3 = 10.0

# Table 10.
LIVE_LOAD_KN_M2: dict[Use, float] = {
    "roof": 1.0,
    "ceiling": 1.0,
    "dwelling": 1.5,
    "laundry": 2.0,
    "attic": 2.0,
    "office": 2.5,
    "balcony": 2.5,
    "terrace": 2.5,
    "private_stair": 2.5,
    "common_area": 3.0,
    "classroom": 3.0,
    "restaurant": 3.0,
    "garage": 3.0,
    "shop": 4.0,
    "storage": 5.0,
}
BALCONY_EDGE_KN_M = 2.0
GUARD_RAIL_KN_M = 0.3  # the weight of a light rail, which no reader measures
GUARD_RAIL_KNM_M = 1.0 * 1.1  # a push of 1 kN/m, 1.1 m above the floor


class Psi(NamedTuple):
    """The share of a live load that is there often, and nearly always."""

    frequent: float
    sustained: float


def psi(use: Use) -> Psi:
    """NBR 6118 Table 11.2."""
    if use in ("garage", "storage"):
        return Psi(0.7, 0.6)
    if use in ("office", "common_area", "classroom", "restaurant", "shop"):
        return Psi(0.6, 0.4)
    return Psi(0.4, 0.3)


# kN/m2 of face by unit width in m, with 0, 1 and 2 cm of render on each side. Grout is extra.
_WALL_KN_M2 = {
    "clay_block": {0.09: (0.7, 1.1, 1.6), 0.115: (0.9, 1.3, 1.7), 0.14: (1.1, 1.5, 1.9), 0.19: (1.4, 1.8, 2.3)},
    "concrete_block": {0.09: (1.1, 1.5, 1.9), 0.115: (1.3, 1.7, 2.1), 0.14: (1.4, 1.8, 2.2), 0.19: (1.8, 2.2, 2.6)},
    "solid_brick": {0.09: (1.6, 2.0, 2.4), 0.115: (2.1, 2.5, 2.9), 0.14: (2.5, 2.9, 3.3), 0.19: (3.4, 3.8, 4.2)},
}
_DRYWALL_KN_M2 = 0.5
_STRUCTURAL_RENDER_KN_M2 = {"concrete": (0.0, 0.3, 0.7), "clay": (0.0, 0.4, 0.8)}  # what the same columns add
_WIDE_BLOCK_WEIGHT = 2.7 / 2.0  # 19 cm over 14 cm


def wall_face_kn_m2(material: str, *, unit_m: float, render_m: float) -> float:
    """Weight of a square metre of wall with `render_m` on each face."""
    tabled = float(np.interp(render_m, (0.0, 0.01, 0.02), _WALL_KN_M2[material][round(unit_m, 3)]))
    return tabled + 2 * max(render_m - 0.02, 0.0) * RENDER_KN_M3


def structural_face_kn_m2(material: str, *, bare_kn_m2: float, unit_m: float, render_m: float) -> float:
    """The same for a bearing wall, whose 14 cm block weighs `bare_kn_m2`."""
    render = float(np.interp(render_m, (0.0, 0.01, 0.02), _STRUCTURAL_RENDER_KN_M2[material]))
    bare = bare_kn_m2 * float(np.interp(unit_m, (0.14, 0.19), (1.0, _WIDE_BLOCK_WEIGHT)))
    return bare + render + 2 * max(render_m - 0.02, 0.0) * RENDER_KN_M3


def partition_face_kn_m2(material: str, *, finished_m: float, least_render_m: float) -> float:
    """Weight of a partition of the widest unit that fits; the rest of its thickness counts as render."""
    if material == "drywall":
        return _DRYWALL_KN_M2
    widths = _WALL_KN_M2[material]
    unit_m = max((w for w in widths if w + 2 * least_render_m <= finished_m + 1e-6), default=min(widths))
    return wall_face_kn_m2(material, unit_m=unit_m, render_m=max((finished_m - unit_m) / 2, least_render_m))
