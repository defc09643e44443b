"""Reinforced masonry sections by allowable stress: cracked and elastic, fully grouted (Oliveira Junior 1992, 5.2)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from fiada.core.model.evidence import Rule
from fiada.core.standards.allowable import AXIAL_SHARE, REINFORCED_FLEXURAL_SHARE, SOURCE, STEEL_KPA
from fiada.core.standards.edition import slenderness_factor
from fiada.core.standards.nbr6118.materials import ES_KPA

FLEXURE = Rule(f"{SOURCE} 5.2.2")
SHEAR = Rule(f"{SOURCE} 5.2.3")
BOND = Rule(f"{SOURCE} 5.6")
ANCHORAGE = Rule(f"{SOURCE} 5.6", confirmed=False)
DEFLECTION = Rule("NBR 6118 13.3", confirmed=False)  # the source sets no limit

SPARE_STEEL = 1.33  # over what the moment needs
LEAST_STEEL = 0.0014
LEAST_STIRRUPS = 0.001
BOND_KPA = 1000.0
HOOK_DIAMETERS = 10  # that a hook saves


class Steel(NamedTuple):
    tension_m2: float
    compression_m2: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Section:
    b: float
    d: float
    prism_kpa: float  # grouted

    @property
    def modulus_kpa(self) -> float:
        return min(1000 * self.prism_kpa, 14e6)

    @property
    def n(self) -> float:
        return ES_KPA / self.modulus_kpa

    @property
    def masonry_kpa(self) -> float:
        """Ff."""
        return REINFORCED_FLEXURAL_SHARE * self.prism_kpa

    @property
    def balanced_k(self) -> float:
        return self.n * self.masonry_kpa / (self.n * self.masonry_kpa + STEEL_KPA)

    @property
    def balanced_knm(self) -> float:
        """M0, at which the masonry and the steel reach their limits together."""
        return self.masonry_knm(self.balanced_k)

    def masonry_knm(self, k: float) -> float:
        return self.masonry_kpa * k * (1 - k / 3) * self.b * self.d**2 / 2

    def k(self, steel_m2: float) -> float:
        """The depth of the neutral axis, over d."""
        r = self.n * steel_m2 / (self.b * self.d)
        return math.sqrt(r * r + 2 * r) - r

    def stresses_kpa(self, moment_knm: float, steel_m2: float) -> tuple[float, float]:
        """In the masonry and in the steel."""
        k = self.k(steel_m2)
        return self.masonry_kpa * moment_knm / self.masonry_knm(k), moment_knm / (steel_m2 * (1 - k / 3) * self.d)

    def steel_m2(self, moment_knm: float) -> float:
        """The least tension steel with which neither material passes its limit."""
        if moment_knm >= self.masonry_knm(1):
            raise ValueError("no tension steel lets this section carry the moment")
        low, high = 0.0, 1.0
        for _ in range(50):
            k = (low + high) / 2
            steel = self.b * self.d * k * k / (2 * self.n * (1 - k))
            enough = min(self.masonry_knm(k), steel * STEEL_KPA * (1 - k / 3) * self.d) >= moment_knm
            low, high = (low, k) if enough else (k, high)
        return steel

    def steel_with_top_bars(self, moment_knm: float, *, top_depth_m: float) -> Steel:
        """Past the balanced moment, a couple of bars takes the rest."""
        balanced = min(moment_knm, self.balanced_knm)
        extra, x = (moment_knm - balanced) / ((self.d - top_depth_m) * STEEL_KPA), self.balanced_k * self.d
        if extra and x <= top_depth_m:
            raise ValueError("the top bars are not in compression")
        return Steel(self.steel_m2(balanced) + extra, extra * (self.d - x) / (x - top_depth_m))

    def steel_under_axial_load_m2(self, moment_knm: float, *, axial_kn: float, thickness_m: float) -> float:
        """Of a wall bent out of its plane, with the load far outside the section."""
        about_steel = moment_knm + axial_kn * (self.d - thickness_m / 2)
        if about_steel > self.balanced_knm:
            raise ValueError("the masonry reaches its limit before the steel")
        return max(self.steel_m2(about_steel) - axial_kn / STEEL_KPA, 0.0)

    def provided_steel_m2(self, moment_knm: float) -> float:
        return max(SPARE_STEEL * self.steel_m2(moment_knm), LEAST_STEEL * self.b * self.d)

    @property
    def shear_limits_kpa(self) -> tuple[float, float]:
        """Without stirrups, and with stirrups that take all the shear."""
        root = 1000 * math.sqrt(self.prism_kpa / 1000)
        return min(0.09 * root, 350), min(0.25 * root, 1000)

    def stirrups_m2_m(self, shear_kn: float) -> float:
        """None where the masonry takes the shear alone."""
        alone, most = (limit * self.b * self.d for limit in self.shear_limits_kpa)
        if shear_kn > most:
            raise ValueError("no stirrups let this section carry the shear")
        return 0.0 if shear_kn <= alone else max(shear_kn / (STEEL_KPA * self.d), LEAST_STIRRUPS * self.b)


def reinforced_column_kn(*, prism_kpa: float, area_m2: float, steel_ratio: float, slenderness: float) -> float:
    """Allowable load on a grouted, tied column (5.3.2)."""
    if not 0.003 <= steel_ratio <= 0.01:
        raise ValueError("a reinforced column has from 0.3 % to 1 % of steel")
    return area_m2 * (AXIAL_SHARE * prism_kpa + 0.30 * steel_ratio * STEEL_KPA) * slenderness_factor(slenderness)
