"""Wind on buildings, NBR 6123:2023."""

from typing import Literal

import numpy as np

Terrain = Literal["I", "II", "III", "IV", "V"]
SizeClass = Literal["A", "B", "C"]
Importance = Literal["essential", "crowded", "ordinary", "storage", "temporary"]

# Table 1: b and p of each size class.
_PROFILES: dict[Terrain, dict[SizeClass, tuple[float, float]]] = {
    "I": {"A": (1.10, 0.06), "B": (1.11, 0.065), "C": (1.12, 0.07)},
    "II": {"A": (1.00, 0.085), "B": (1.00, 0.09), "C": (1.00, 0.10)},
    "III": {"A": (0.94, 0.10), "B": (0.94, 0.105), "C": (0.93, 0.115)},
    "IV": {"A": (0.86, 0.12), "B": (0.85, 0.125), "C": (0.84, 0.135)},
    "V": {"A": (0.74, 0.15), "B": (0.73, 0.16), "C": (0.71, 0.175)},
}
_GUST: dict[SizeClass, float] = {"A": 1.00, "B": 0.98, "C": 0.95}

S3: dict[Importance, float] = {"essential": 1.11, "crowded": 1.06, "ordinary": 1.0, "storage": 0.95, "temporary": 0.83}

# Of the face's width (6.1.4).
ECCENTRICITY = 0.075
ECCENTRICITY_AMONG_NEIGHBOURS = 0.15

# The drag chart for low turbulence: rows are h/l1 and columns l1/l2.
_TALLNESS = (0.5, 1.0, 2.0, 4.0, 6.0)
_BROADNESS = (0.25, 0.5, 1.0, 2.0, 4.0)
_DRAG = (
    (0.58, 0.77, 1.01, 1.15, 1.26),
    (0.66, 0.86, 1.13, 1.27, 1.33),
    (0.71, 0.94, 1.25, 1.37, 1.42),
    (0.76, 1.02, 1.37, 1.48, 1.52),
    (0.79, 1.09, 1.44, 1.58, 1.60),
)
FREE_WALL_COEFFICIENT = 2.0  # net, on a parapet or a garden wall: the greatest for a long plate


def size_class(largest_m: float) -> SizeClass:
    """By the larger of the height and the width of the face that meets the wind."""
    return "A" if largest_m <= 20 else "B" if largest_m <= 50 else "C"


def s2(height_m: float, terrain: Terrain, size: SizeClass) -> float:
    """The factor for roughness, size and height over the ground. It is constant below 5 m, or 10 m in category V."""
    b, p = _PROFILES[terrain][size]
    return float(b * _GUST[size] * (max(height_m, 10 if terrain == "V" else 5) / 10) ** p)


def pressure_kpa(speed_m_s: float) -> float:
    """The dynamic pressure q of the characteristic speed Vk = V0 S1 S2 S3."""
    return 0.613e-3 * speed_m_s**2


def drag_coefficient(*, width_m: float, depth_m: float, height_m: float) -> float:
    """Ca of a rectangular plan in low turbulence. Off the chart it takes the nearest edge: see `drag_is_charted`."""
    rows = [np.interp(np.log(width_m / depth_m), np.log(_BROADNESS), row) for row in _DRAG]
    return float(np.interp(np.log(height_m / width_m), np.log(_TALLNESS), rows))


def drag_is_charted(*, width_m: float, depth_m: float, height_m: float) -> bool:
    """False past the two edges of the chart towards which Ca grows. Past the others, the edge is on the safe side."""
    return height_m / width_m <= _TALLNESS[-1] and width_m / depth_m <= _BROADNESS[-1]


def face_coefficient(*, height_m: float, least_width_m: float) -> float:
    """The worst net coefficient on an outer wall with no dominant opening: side suction, and 0.2 from within."""
    tallness = height_m / least_width_m
    return 1.0 if tallness <= 0.5 else 1.1 if tallness <= 1.5 else 1.2
