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
POINT_LOAD_KN: dict[Use, float] = {"roof": 1.0, "ceiling": 1.0, "garage": 12.0}  # anywhere, in place of the even load
BALCONY_EDGE_KN_M = 2.0
GUARD_RAIL_KN_M = 0.3  # the weight of a light rail, which no reader measures
GUARD_RAIL_PUSH_KN_M, GUARD_RAIL_HEIGHT_M = 1.0, 1.1
GUARD_RAIL_KNM_M = GUARD_RAIL_PUSH_KN_M * GUARD_RAIL_HEIGHT_M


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


# What 0, 1 and 2 cm of render on each side add to a bearing wall, in kN/m2 of face.
_STRUCTURAL_RENDER_KN_M2 = {"concrete": (0.0, 0.3, 0.7), "clay": (0.0, 0.4, 0.8)}
_WIDE_BLOCK_WEIGHT = 2.7 / 2.0  # 19 cm over 14 cm


def structural_face_kn_m2(material: str, *, bare_kn_m2: float, unit_m: float, render_m: float) -> float:
    """A bearing wall with `render_m` on each face and no grout. Bare and 14 cm wide, it weighs `bare_kn_m2`."""
    render = float(np.interp(render_m, (0.0, 0.01, 0.02), _STRUCTURAL_RENDER_KN_M2[material]))
    bare = bare_kn_m2 * float(np.interp(unit_m, (0.14, 0.19), (1.0, _WIDE_BLOCK_WEIGHT)))
    return bare + render + 2 * max(render_m - 0.02, 0.0) * RENDER_KN_M3
