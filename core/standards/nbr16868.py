"""Structural masonry by limit states, NBR 16868-1:2020 with its 2021 errata. Stresses are on the gross area."""

import math
from typing import ClassVar

from fiada.core.model.evidence import Rule
from fiada.core.model.walls import Strength
from fiada.core.standards.edition import COLUMN_SHARE, Edition, Rules, slenderness_factor
from fiada.core.standards.nbr6118.materials import FYD_KPA
from fiada.core.standards.nbr6120 import GAMMA_F

FLEXURE = Rule("NBR 16868-1 11.3.3")
SHEAR = Rule("NBR 16868-1 11.4.3")
ANCHORAGE = Rule("NBR 16868-1", confirmed=False)
DEFLECTION = Rule("NBR 16868-1", confirmed=False)

GAMMA_M = 2.0
SLENDERNESS_LIMIT = 24.0
# A single-storey house may be more slender, with a larger material factor.
HOUSE_GAMMA_M = 3.0
HOUSE_SLENDERNESS_LIMIT = 30.0
JUNCTION_FVK_KPA = 350.0
ANCHORAGE_DIAMETERS = 74  # the longer of the two published rules
LEAST_BEAM_STEEL = 0.0015


def fd_kpa(prism_mpa: float, gamma_m: float = GAMMA_M) -> float:
    return 0.7 * 1000 * prism_mpa / gamma_m


def flexural_tension_kpa(strength: Strength, *, parallel: bool) -> float:
    """ftk (Table 3)."""
    normal = 250.0 if strength.mortar_mpa > 7 else 200.0 if strength.mortar_mpa >= 3.5 else 100.0
    return 2 * normal if parallel else normal


def beam_moment_knm(
    *, fd: float, b: float, d: float, steel_m2: float, fs: float = FYD_KPA, most_lever_m: float = math.inf
) -> float:
    """Steel beyond x = 0.45 d is not counted, which also keeps within 0.3 fd b d2."""
    force = min(steel_m2 * fs, 0.8 * 0.45 * d * b * fd)
    return force * min(d - 0.5 * force / (b * fd), 0.95 * d, most_lever_m)


def beam_shear_kn(strength: Strength, *, b: float, d: float, steel_m2: float, stirrups_m2_m: float = 0.0) -> float:
    """Stirrups work at half their yield stress, the safer of the two published values."""
    masonry = min(350 + 17500 * steel_m2 / (b * d), 700) / GAMMA_M * b * d
    crushing = 0.4 * b * d * 1000 * math.sqrt(strength.grouted_prism_mpa) / GAMMA_M
    return masonry + min(0.5 * FYD_KPA * stirrups_m2_m * d, crushing)


def least_stirrups_m2_m(strength: Strength, *, b: float) -> float:
    return (0.0007 + 0.0007 * (strength.grout_mpa - 15) / 25) * b


class LimitState(Edition):
    rules: ClassVar = Rules(
        slenderness=Rule("NBR 16868-1 10.1.2"),
        compression=Rule("NBR 16868-1 11.2.1"),
        eccentricity=Rule("NBR 16868-1 11.5", confirmed=False),
        junction_shear=Rule("NBR 16868-1 6.2.2.6", confirmed=False),
        bearing=Rule("NBR 16868-1", confirmed=False),
    )
    gamma_f = GAMMA_F
    usual_slenderness_limit = SLENDERNESS_LIMIT
    best_mortar_mpa = 8.0
    axial_formula = "700·fpk_MPa/gamma_m·R"

    @property
    def slenderness_limit(self) -> float:
        return HOUSE_SLENDERNESS_LIMIT if self.single_storey else SLENDERNESS_LIMIT

    def held_height_m(self, *, height_m: float, length_m: float, free_top: bool, ends_held: int) -> float:
        """9.4.1."""
        if not ends_held:
            return height_m * (2 if free_top else 1)
        height = height_m * (2.5 if free_top else 1.0)
        return min(height, 0.7 * math.sqrt(height * length_m * (1.0 if ends_held == 2 else 2.5)))

    def _gamma_m(self, slenderness: float) -> float:
        return HOUSE_GAMMA_M if self.single_storey and slenderness > SLENDERNESS_LIMIT else GAMMA_M

    def axial_kpa(self, strength: Strength, slenderness: float, *, grouted: float = 0.0, column: bool = False) -> float:
        fd = fd_kpa(strength.prism_with(grouted), self._gamma_m(slenderness))
        return (COLUMN_SHARE if column else 1.0) * fd * slenderness_factor(slenderness)

    def axial_terms(self, strength: Strength, slenderness: float, *, grouted: float = 0.0) -> dict[str, float]:
        gamma_m, factor = self._gamma_m(slenderness), slenderness_factor(slenderness)
        return {"fpk_MPa": strength.prism_with(grouted), "gamma_m": gamma_m, "R": factor}

    def bending_kpa(self, strength: Strength, slenderness: float, *, grouted: float = 0.0) -> float:
        """With R and without K: the safest of the published readings."""
        return self.axial_kpa(strength, slenderness, grouted=grouted)

    def bearing_kpa(self, strength: Strength, *, grouted: float = 0.0) -> float:
        return fd_kpa(strength.prism_with(grouted))

    def junction_kpa(self, strength: Strength) -> float:
        return JUNCTION_FVK_KPA / GAMMA_M

    def steel_kpa(self, strength: Strength, bar_mm: float) -> float:
        """Clay cells are taken as smooth."""
        if strength.material == "concrete" or bar_mm <= 10:
            return FYD_KPA
        return FYD_KPA * (0.75 if bar_mm <= 12.5 else 0.5)

    def anchorage_m(self, strength: Strength, bar_mm: float) -> float:
        return ANCHORAGE_DIAMETERS * bar_mm / 1000

    def modulus_kpa(self, strength: Strength, *, grouted: float = 0.0) -> float:
        """Table 1."""
        concrete = 800 if strength.block_mpa <= 20 else 750 if strength.block_mpa <= 24 else 700
        return (concrete if strength.material == "concrete" else 600) * 1000 * strength.prism_with(grouted)
