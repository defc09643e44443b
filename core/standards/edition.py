"""What a method of designing masonry must provide. A design uses one, so their factors are never mixed.

Every capacity is a stress on the gross area, in kPa, to set against loads factored by the same edition.
`grouted` is the share of a stretch of wall whose cells are filled.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from fiada.core.model.evidence import Rule
from fiada.core.model.walls import Strength

COLUMN_LENGTH_T = 5  # a pier no longer than this many thicknesses is a column
COLUMN_SHARE = 0.9  # of a wall's capacity


class Rules(NamedTuple):
    slenderness: Rule
    compression: Rule
    eccentricity: Rule
    junction_shear: Rule
    bearing: Rule


def slenderness_factor(slenderness: float) -> float:
    """R, which both methods share."""
    return max(1 - (slenderness / 40) ** 3, 0.0)


def stiffener_factor(*, thickness_m: float, depth_m: float, width_m: float, spacing_m: float) -> float:
    """Effective over real thickness, from the table that both methods share. Nothing is gained beyond its edges."""
    rows = ((1.0,) * 5, (1.4, 1.3, 1.2, 1.1, 1.0), (2.0, 1.7, 1.4, 1.2, 1.0))
    by_depth = [np.interp(spacing_m / width_m, (6, 8, 10, 15, 20), row) for row in rows]
    return float(np.interp(depth_m / thickness_m, (1, 2, 3), by_depth))


@dataclass(frozen=True, kw_only=True)
class Edition(ABC):
    single_storey: bool = False

    rules: ClassVar[Rules]
    gamma_f: ClassVar[float]  # on gravity loads; `core.wind` holds the combinations with wind
    usual_slenderness_limit: ClassVar[float]  # of an unreinforced wall
    best_mortar_mpa: ClassVar[float]  # past which tension and shear gain nothing
    thinnest_column_m: ClassVar[float] = 0.0
    axial_formula: ClassVar[str]  # `axial_kpa` of a wall, in the symbols of `axial_terms`

    @property
    def slenderness_limit(self) -> float:
        return self.usual_slenderness_limit

    def held_height_m(self, *, height_m: float, length_m: float, free_top: bool, ends_held: int) -> float:
        """The effective height of a panel with crossing walls at so many of its ends."""
        return height_m * (2 if free_top else 1)

    @abstractmethod
    def axial_kpa(self, strength: Strength, slenderness: float, *, grouted: float = 0.0, column: bool = False) -> float:
        """In centred compression."""

    @abstractmethod
    def axial_terms(self, strength: Strength, slenderness: float, *, grouted: float = 0.0) -> dict[str, float]: ...

    @abstractmethod
    def bending_kpa(self, strength: Strength, slenderness: float, *, grouted: float = 0.0) -> float:
        """At the compressed edge: N / (A axial_kpa) + M / (W bending_kpa) may reach 1."""

    @abstractmethod
    def bearing_kpa(self, strength: Strength, *, grouted: float = 0.0) -> float:
        """Under a concentrated load."""

    @abstractmethod
    def junction_kpa(self, strength: Strength) -> float:
        """In shear, up the height of a bonded junction."""

    @abstractmethod
    def steel_kpa(self, strength: Strength, bar_mm: float) -> float:
        """The stress of a CA-50 bar in tension."""

    @abstractmethod
    def anchorage_m(self, strength: Strength, bar_mm: float) -> float:
        """The straight length of grout that holds a bar at that stress."""

    @abstractmethod
    def modulus_kpa(self, strength: Strength, *, grouted: float = 0.0) -> float:
        """To use with the gross section."""

    @staticmethod
    def eccentric_kpa(axial_kpa: float, bending_kpa: float, *, offset_share: float) -> float:
        """The mean stress that a wall can take from a load this share of its thickness off its axis.

        Outside the middle third the bed joint opens, and the load rests on a triangle of stress.
        """
        if offset_share <= 1 / 6:
            return axial_kpa * bending_kpa / (bending_kpa + 6 * offset_share * axial_kpa) if axial_kpa else 0.0
        return axial_kpa * 0.75 * max(1 - 2 * offset_share, 0.0)

    def specified(self, strength: Strength) -> Strength:
        """A line of the catalogue, with any mortar or grout raised to the least that the method covers."""
        return strength
