"""Masonry with room for it arches over an opening, which then carries only the triangle under the arch."""

import math

import numpy as np

from fiada.core.model.geometry import Floats

ANGLE_RAD = math.radians(60)  # the safer of the two angles in use
JAMB_M = 0.15  # over which an arch's reaction is spread


def arch_room_m(span_m: float) -> tuple[float, float]:
    """The solid wall that an arch needs on each side, and its rise."""
    return max(span_m / 2, JAMB_M), span_m / 2 * math.tan(ANGLE_RAD)


def under_arch_m(offsets: Floats, span_m: float) -> Floats:
    """The height of the triangle, at offsets from a jamb."""
    return np.asarray(np.minimum(offsets, span_m - offsets) * math.tan(ANGLE_RAD), dtype=float)
