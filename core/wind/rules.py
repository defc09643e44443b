"""What each masonry method asks of walls under horizontal load. Stresses are on the gross area."""

import math
from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from fiada.core.model.evidence import Rule
from fiada.core.model.walls import Strength
from fiada.core.standards import allowable, nbr16868
from fiada.core.standards.edition import Edition

STEEL_MODULUS_KPA = 210e6


class Clauses(NamedTuple):
    edge: Rule
    tension: Rule
    shear: Rule
    face: Rule
    rib: Rule
    stability: Rule


class Worked(NamedTuple):
    """A figure, with the definitions and terms that lead to it."""

    value: float
    definitions: str
    terms: dict[str, float]


class Method(ABC):
    edition: ClassVar[Edition]
    clauses: ClassVar[Clauses]
    limit_state: ClassVar[bool]
    relief: ClassVar[float]  # on permanent load that holds a wall down
    psi_wind: ClassVar[float]
    least_steel: ClassVar[float]  # of a web whose bars have under 40 % to spare

    @property
    def gamma_f(self) -> float:
        return self.edition.gamma_f

    def for_slender(self) -> "Method":
        """For an unreinforced wall past the usual limit of slenderness."""
        return self

    def junction_kpa(self, strength: Strength) -> float:
        return self.edition.junction_kpa(strength)

    @abstractmethod
    def tension_kpa(self, strength: Strength, *, parallel: bool = False) -> float:
        """In bending: across the bed joints, or `parallel` to them."""

    @abstractmethod
    def shear(self, strength: Strength, precompression_kpa: float) -> Worked:
        """`fv`, along a bed joint."""

    @abstractmethod
    def rib(self, strength: Strength, *, b: float, d: float, steel_m2: float, fs: float) -> Worked:
        """`MR`. The compressed depth lies in a face shell, which is as strong as a grouted prism."""


class LimitState(Method):
    edition = nbr16868.LimitState()
    clauses = Clauses(
        edge=Rule("NBR 16868-1 11.5", confirmed=False),
        tension=Rule("NBR 16868-1 11.5.3", confirmed=False),
        shear=Rule("NBR 16868-1 11.4.1"),
        face=Rule("NBR 16868-1 11.3", confirmed=False),
        rib=Rule("NBR 16868-1 11.3.5", confirmed=False),
        stability=Rule("NBR 16868-1", confirmed=False),
    )
    limit_state, relief, psi_wind, least_steel = True, 0.9, 0.6, 0.001

    def __init__(self, gamma_m: float = nbr16868.GAMMA_M) -> None:
        self.gamma_m = gamma_m

    def for_slender(self) -> Method:
        return LimitState(nbr16868.HOUSE_GAMMA_M)

    def junction_kpa(self, strength: Strength) -> float:
        return nbr16868.JUNCTION_FVK_KPA / self.gamma_m

    def tension_kpa(self, strength: Strength, *, parallel: bool = False) -> float:
        return nbr16868.flexural_tension_kpa(strength, parallel=parallel) / self.gamma_m

    def shear(self, strength: Strength, precompression_kpa: float) -> Worked:
        """Table 4."""
        mortar = strength.mortar_mpa
        bond, most = (350, 1700) if mortar > 7 else (150, 1400) if mortar >= 3.5 else (100, 1000)
        fv = min(bond + 0.5 * precompression_kpa, most) / self.gamma_m
        terms = {"sigma": precompression_kpa, "gamma_m": self.gamma_m, "fv": fv}
        return Worked(fv, f"fv = min({bond} + 0.5·sigma, {most})/gamma_m", terms)

    def rib(self, strength: Strength, *, b: float, d: float, steel_m2: float, fs: float) -> Worked:
        fd = nbr16868.fd_kpa(strength.grouted_prism_mpa)
        moment = nbr16868.beam_moment_knm(fd=fd, b=b, d=d, steel_m2=steel_m2, fs=fs)
        return Worked(
            moment,
            "MR = F·min(d − 0.5·F/(b·fd), 0.95·d); F = min(As_cm2·fs/10000, 0.36·b·d·fd)",
            {"fd": fd, "F": min(steel_m2 * fs, 0.36 * b * d * fd), "MR": moment},
        )


class AllowableStress(Method):
    """Its tension and shear are for the net area, and for mortar of 5 MPa or more."""

    edition = allowable.AllowableStress()
    clauses = Clauses(
        edge=Rule(f"{allowable.SOURCE} 5.1"),
        tension=Rule(f"{allowable.SOURCE} 5.1", confirmed=False),
        shear=Rule(f"{allowable.SOURCE} 5.1"),
        face=Rule(f"{allowable.SOURCE} 5.1", confirmed=False),
        rib=Rule(f"{allowable.SOURCE} 5.2", confirmed=False),
        stability=Rule(f"{allowable.SOURCE} 3.5"),
    )
    limit_state, relief, psi_wind, least_steel = False, 0.75, 1.0, 0.0

    @staticmethod
    def _net_kpa(strength: Strength, weak: float, strong: float) -> float:
        mortar = strength.mortar_mpa
        return strong if mortar >= 12 else weak if mortar >= allowable.WEAKEST_MORTAR_MPA else 0.0

    def tension_kpa(self, strength: Strength, *, parallel: bool = False) -> float:
        return strength.net_share * self._net_kpa(strength, *((200, 300) if parallel else (100, 160)))

    def shear(self, strength: Strength, precompression_kpa: float) -> Worked:
        net = self._net_kpa(strength, 150, 250)
        fv = strength.net_share * net
        return Worked(fv, f"fv = {net:g}·net", {"net": strength.net_share, "fv": fv})

    def rib(self, strength: Strength, *, b: float, d: float, steel_m2: float, fs: float) -> Worked:
        fp = 1000 * strength.grouted_prism_mpa
        r = STEEL_MODULUS_KPA / min(1000 * fp, 14e6) * steel_m2 / (b * d)
        k, flexural = math.sqrt(r * r + 2 * r) - r, allowable.REINFORCED_FLEXURAL_SHARE * fp
        moment = min(steel_m2 * fs, flexural * k * b * d / 2) * (1 - k / 3) * d
        return Worked(
            moment,
            "MR = min(As_cm2·fs/10000, Ff·k·b·d/2)·(1 − k/3)·d; k = (n_rho^2 + 2·n_rho)^0.5 − n_rho",
            {"Ff": flexural, "n_rho": r, "k": k, "MR": moment},
        )
