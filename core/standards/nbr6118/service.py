"""Cracking and stiffness of a rectangular section in service."""

import math
from dataclasses import dataclass
from functools import cached_property

from fiada.core.model.evidence import Rule
from fiada.core.standards.nbr6118.materials import ES_KPA, ETA_1, ConcreteClass

DEFLECTION = Rule("NBR 6118 13.3")
CRACK_WIDTH = Rule("NBR 6118 17.3.3.2")


def cracked_section(*, b: float, d: float, transformed_steel_m2: float) -> tuple[float, float]:
    """Depth of the neutral axis, and inertia, in stage II."""
    ratio = transformed_steel_m2 / b
    x = math.sqrt(ratio**2 + 2 * ratio * d) - ratio
    return x, b * x**3 / 3 + transformed_steel_m2 * (d - x) ** 2


def branson(*, gross: float, cracked: float, cracking_moment: float, moment: float) -> float:
    """Equivalent inertia, never more than the gross (17.3.2.1.1)."""
    if moment <= cracking_moment:
        return gross
    share = (cracking_moment / moment) ** 3
    return min(share * gross + (1 - share) * cracked, gross)


@dataclass(frozen=True, kw_only=True)
class Section:
    concrete: ConcreteClass
    b: float
    h: float
    d: float
    steel_m2: float

    @property
    def gross_inertia(self) -> float:
        return self.b * self.h**3 / 12

    @property
    def cracking_moment(self) -> float:
        return 1.5 * self.concrete.fctm_kpa * self.gross_inertia / (self.h / 2)

    def inertia(self, moment: float) -> float:
        gross, cracked, cracking_moment = self._stages
        return branson(gross=gross, cracked=cracked, cracking_moment=cracking_moment, moment=moment)

    @cached_property
    def _stages(self) -> tuple[float, float, float]:
        return self.gross_inertia, self._cracked(ES_KPA / self.concrete.ecs_kpa)[1], self.cracking_moment

    @property
    def service_lever_m(self) -> float:
        """In stage II, with the modular ratio of 15 that crack widths take."""
        return self.d - self._cracked(15.0)[0] / 3

    def steel_stress_kpa(self, moment: float) -> float:
        return max(moment, 0.0) / (self.steel_m2 * self.service_lever_m)

    def crack_width_mm(self, moment: float, *, diameter_mm: float) -> float:
        """The first of the clause's two estimates. It may take the smaller, so this is on the safe side."""
        stress = self.steel_stress_kpa(moment)
        return diameter_mm / (12.5 * ETA_1) * stress / ES_KPA * 3 * stress / self.concrete.fctm_kpa

    def _cracked(self, modular_ratio: float) -> tuple[float, float]:
        return cracked_section(b=self.b, d=self.d, transformed_steel_m2=modular_ratio * self.steel_m2)
