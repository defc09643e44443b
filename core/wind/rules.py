"""What each masonry method asks of walls under horizontal load. Stresses are on the gross area."""

import math
from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from fiada.core.model.evidence import Rule
from fiada.core.model.walls import Strength
from fiada.core.standards import nbr16868
from fiada.core.standards.nbr6118.materials import FYD_KPA
from fiada.core.standards.nbr6120 import GAMMA_F

STEEL_MODULUS_KPA = 210e6


class Clauses(NamedTuple):
    edge: Rule
    tension: Rule
    shear: Rule
    flange: Rule
    face: Rule
    rib: Rule
    stability: Rule


class Method(ABC):
    clauses: ClassVar[Clauses]
    limit_state: ClassVar[bool]
    gamma_f: ClassVar[float]
    relief: ClassVar[float]  # on permanent load that holds a wall down
    psi_wind: ClassVar[float]
    least_steel: ClassVar[float]  # of a web whose bars have under 40 % to spare

    @abstractmethod
    def tension_kpa(self, strength: Strength, *, parallel: bool = False) -> float: ...

    @abstractmethod
    def shear_kpa(self, strength: Strength, precompression_kpa: float) -> float: ...

    @abstractmethod
    def junction_kpa(self, strength: Strength) -> float: ...

    @abstractmethod
    def steel_kpa(self, strength: Strength, bar_mm: float) -> float: ...

    @abstractmethod
    def rib_knm(self, strength: Strength, *, b: float, d: float, steel_m2: float, fs: float) -> float:
        """The compressed depth lies in a face shell, which is as strong as a grouted prism."""


class LimitState(Method):
    clauses = Clauses(
        edge=Rule("NBR 16868-1 11.5", confirmed=False),
        tension=Rule("NBR 16868-1 11.5.3", confirmed=False),
        shear=Rule("NBR 16868-1 11.4.1"),
        flange=Rule("NBR 16868-1 6.2.2.6", confirmed=False),
        face=Rule("NBR 16868-1 11.3", confirmed=False),
        rib=Rule("NBR 16868-1 11.3.5", confirmed=False),
        stability=Rule("NBR 16868-1", confirmed=False),
    )
    limit_state, gamma_f, relief, psi_wind, least_steel = True, GAMMA_F, 0.9, 0.6, 0.001

    def tension_kpa(self, strength: Strength, *, parallel: bool = False) -> float:
        normal = 250.0 if strength.mortar_mpa > 7 else 200.0 if strength.mortar_mpa >= 3.5 else 100.0
        return normal * (2 if parallel else 1) / nbr16868.GAMMA_M

    def shear_kpa(self, strength: Strength, precompression_kpa: float) -> float:
        """Table 4."""
        mortar = strength.mortar_mpa
        bond, most = (350, 1700) if mortar > 7 else (150, 1400) if mortar >= 3.5 else (100, 1000)
        return min(bond + 0.5 * precompression_kpa, most) / nbr16868.GAMMA_M

    def junction_kpa(self, strength: Strength) -> float:
        return 350 / nbr16868.GAMMA_M

    def steel_kpa(self, strength: Strength, bar_mm: float) -> float:
        return FYD_KPA

    def rib_knm(self, strength: Strength, *, b: float, d: float, steel_m2: float, fs: float) -> float:
        fd = nbr16868.fd_kpa(strength.grouted_prism_mpa)
        return nbr16868.beam_moment_knm(fd=fd, b=b, d=d, steel_m2=steel_m2 * fs / FYD_KPA)


class AllowableStress(Method):
    """Its tension and shear are for the net area, and for mortar of 5 MPa or more."""

    clauses = Clauses(*[Rule("NBR 10837", confirmed=False)] * len(Clauses._fields))
    limit_state, gamma_f, relief, psi_wind, least_steel = False, 1.0, 0.75, 1.0, 0.0

    @staticmethod
    def _by_mortar(strength: Strength, weak: float, strong: float) -> float:
        return 0.51 * (strong if strength.mortar_mpa >= 12 else weak if strength.mortar_mpa >= 5 else 0)

    def tension_kpa(self, strength: Strength, *, parallel: bool = False) -> float:
        return self._by_mortar(strength, 200, 300) if parallel else self._by_mortar(strength, 100, 160)

    def shear_kpa(self, strength: Strength, precompression_kpa: float) -> float:
        return self._by_mortar(strength, 150, 250)

    def junction_kpa(self, strength: Strength) -> float:
        return self.shear_kpa(strength, 0.0)

    def steel_kpa(self, strength: Strength, bar_mm: float) -> float:
        return 165e3

    def rib_knm(self, strength: Strength, *, b: float, d: float, steel_m2: float, fs: float) -> float:
        fp = 1000 * strength.grouted_prism_mpa
        r = STEEL_MODULUS_KPA / min(1000 * fp, 14e6) * steel_m2 / (b * d)
        k = math.sqrt(r * r + 2 * r) - r
        return min(steel_m2 * fs, 0.33 * fp * k * b * d / 2) * (1 - k / 3) * d
