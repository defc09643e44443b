"""Bending of a rectangular section with tension steel only."""

import math
from functools import cache

import numpy as np

from fiada.core.model.evidence import Rule
from fiada.core.standards.nbr6118.materials import FYD_KPA, ConcreteClass

FLEXURE = Rule("NBR 6118 17.2.2")
LEAST_STEEL = Rule("NBR 6118 17.3.5.2.1")
CANTILEVER_BOTTOM_STEEL = Rule("NBR 6118 20.6", confirmed=False)

DUCTILE_X_D = 0.45  # 14.6.4.3


def steel_for_moment_m2(concrete: ConcreteClass, *, md: float, b: float, d: float) -> float:
    """Infinite where no amount of tension steel is enough."""
    root = 1 - 2 * md / (concrete.block_stress_kpa * b * d**2)
    if root < 0:
        return math.inf
    return concrete.block_stress_kpa * b * d * (1 - math.sqrt(root)) / FYD_KPA


def block_depth_m(concrete: ConcreteClass, *, steel_m2: float, b: float, d: float) -> float:
    """0.8 x. Steel beyond the ductility limit is not counted."""
    return min(steel_m2 * FYD_KPA / (concrete.block_stress_kpa * b), 0.8 * DUCTILE_X_D * d)


def moment_capacity_knm(concrete: ConcreteClass, *, steel_m2: float, b: float, d: float) -> float:
    block = block_depth_m(concrete, steel_m2=steel_m2, b=b, d=d)
    return concrete.block_stress_kpa * b * block * (d - block / 2)


@cache
def tabled_ratio(concrete: ConcreteClass) -> float:
    """rho_min of Table 17.3."""
    return float(np.interp(concrete.fck_mpa, (30, 35, 40, 45, 50), (0.150, 0.164, 0.179, 0.194, 0.208))) / 100


def least_moment_knm(concrete: ConcreteClass, *, b: float, h: float) -> float:
    return 0.8 * (b * h**2 / 6) * 1.3 * concrete.fctm_kpa


def least_steel_m2(concrete: ConcreteClass, *, b: float, h: float, d: float) -> float:
    """Table 17.3, or the steel for Md,min where that is more: the table assumes d/h = 0.8 (17.3.5.2.1)."""
    md_min = least_moment_knm(concrete, b=b, h=h)
    return max(tabled_ratio(concrete) * b * h, steel_for_moment_m2(concrete, md=md_min, b=b, d=d))


def cantilever_factor(thickness_m: float) -> float:
    """The extra load factor on a thin cantilever slab (13.2.4.1)."""
    return max(1.95 - 5 * thickness_m, 1.0)
