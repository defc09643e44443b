"""Shear in slabs and beams, and punching."""

import math

from fiada.core.model.evidence import Rule
from fiada.core.standards.nbr6118.materials import FYD_KPA, ConcreteClass

SLAB_SHEAR = Rule("NBR 6118 19.4.1")
BEAM_SHEAR = Rule("NBR 6118 17.4.2.2")
PUNCHING = Rule("NBR 6118 19.5.3", confirmed=False)


def slab_shear_kn_m(concrete: ConcreteClass, *, d: float, steel_m2_m: float) -> float:
    """VRd1 of a slab without stirrups whose bottom bars all reach the support."""
    return 0.25 * concrete.fctd_kpa * max(1.6 - d, 1.0) * (1.2 + 40 * min(steel_m2_m / d, 0.02)) * d


def strut_stress_kpa(concrete: ConcreteClass) -> float:
    """VRd2 over b d."""
    return 0.27 * (1 - concrete.fck_mpa / 250) * concrete.fcd_kpa


def concrete_shear_kn(concrete: ConcreteClass, *, b: float, d: float) -> float:
    """Vc of model I."""
    return 0.6 * concrete.fctd_kpa * b * d


def stirrup_shear_kn(*, stirrups_m2_m: float, d: float) -> float:
    return stirrups_m2_m * 0.9 * d * FYD_KPA


def stirrups_for_shear_m2_m(concrete: ConcreteClass, *, vd: float, b: float, d: float) -> float:
    """Asw/s of model I, before the minimum."""
    return max(vd - concrete_shear_kn(concrete, b=b, d=d), 0.0) / stirrup_shear_kn(stirrups_m2_m=1.0, d=d)


def least_stirrups_m2_m(concrete: ConcreteClass, *, b: float) -> float:
    return 0.2 * concrete.fctm_kpa / 500e3 * b


def punching_stress_kpa(concrete: ConcreteClass, *, d: float, steel_m2_m: float) -> float:
    """What a slab without shear steel resists on the perimeter 2 d from a load."""
    size = min(1 + math.sqrt(0.20 / d), 2.0)
    return 130 * size * math.cbrt(100 * min(steel_m2_m / d, 0.02) * concrete.fck_mpa)
