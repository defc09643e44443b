"""Strength, stiffness, cover and bond."""

import math
from dataclasses import dataclass
from functools import cached_property

GAMMA_C = 1.4
FYD_KPA = 500e3 / 1.15
ES_KPA = 210e6
POISSON = 0.2
ETA_1 = 2.25  # bond of CA-50 bars
HOOK_SHARE = 0.7  # of the anchorage that a hooked bar still needs
LAP_FACTOR = 2.0  # on the anchorage length, with every bar lapped at one section (9.5.2.2)

ALPHA_E = {"basalt": 1.2, "granite": 1.0, "limestone": 0.9, "sandstone": 0.7}
# By exposure class: Tables 7.2, 7.1 and 13.4.
SLAB_COVER_M = {"I": 0.020, "II": 0.025, "III": 0.035, "IV": 0.045}
BEAM_COVER_M = {"I": 0.025, "II": 0.030, "III": 0.040, "IV": 0.050}
LEAST_FCK_MPA = {"I": 20, "II": 25, "III": 30, "IV": 40}
CRACK_LIMIT_MM = {"I": 0.4, "II": 0.3, "III": 0.3, "IV": 0.2}


@dataclass(frozen=True)
class ConcreteClass:
    fck_mpa: float
    alpha_e: float = 1.0

    def __post_init__(self) -> None:
        if not 20 <= self.fck_mpa <= 50:
            raise ValueError(f"fck = {self.fck_mpa} MPa is outside 20 to 50, where these formulas hold")

    @cached_property
    def fcd_kpa(self) -> float:
        return 1000 * self.fck_mpa / GAMMA_C

    @cached_property
    def block_stress_kpa(self) -> float:
        """Of the rectangular stress block (17.2.2)."""
        return 0.85 * min(1.0, math.cbrt(40 / self.fck_mpa)) * self.fcd_kpa

    @cached_property
    def fctm_kpa(self) -> float:
        return 300 * math.cbrt(self.fck_mpa**2)

    @cached_property
    def fctd_kpa(self) -> float:
        return 0.7 * self.fctm_kpa / GAMMA_C

    @cached_property
    def eci_kpa(self) -> float:
        return self.alpha_e * 5600e3 * math.sqrt(self.fck_mpa)

    @cached_property
    def ecs_kpa(self) -> float:
        return min(1.0, 0.8 + 0.2 * self.fck_mpa / 80) * self.eci_kpa


def anchorage_m(concrete: ConcreteClass, diameter_mm: float, *, good_bond: bool = True, grade: str = "CA-50") -> float:
    """Basic straight length lb (9.4.2.4)."""
    eta_1, fyd_kpa = {"CA-50": (ETA_1, FYD_KPA), "CA-60": (1.0, 600e3 / 1.15)}[grade]
    fbd = eta_1 * (1.0 if good_bond else 0.7) * concrete.fctd_kpa
    return diameter_mm / 1000 * max(fyd_kpa / (4 * fbd), 25)
