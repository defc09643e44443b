"""Walls by allowable stress: the 1987 ABNT draft that became NBR 10837, as set out by Oliveira Junior (1992).

Loads are unfactored. The method is withdrawn, and is here for older buildings and for comparison. Its tables
are on the net area; `AllowableStress` hands them out on the gross area.
"""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from fiada.core.model.evidence import Rule
from fiada.core.model.walls import Strength
from fiada.core.standards.edition import COLUMN_SHARE, Edition, Rules, slenderness_factor

SOURCE = "Oliveira Junior (1992)"

AXIAL_SHARE = 0.20  # of the prism
REINFORCED_AXIAL_SHARE = 0.225
FLEXURAL_SHARE = 0.30  # the source gives both 0.30 and 0.33 for unreinforced walls
REINFORCED_FLEXURAL_SHARE = 0.33
BEARING_SHARE = 0.25
STEEL_KPA = 165e3
ANCHORAGE_BOND_KPA = 800.0
WEAKEST_MORTAR_MPA = 5.0
WEAKEST_GROUT_MPA = 14.0

# Table 4.2, mortar M or S, on the net area.
_BLOCKS_MPA = (7.0, 10.5, 14.0, 17.5, 28.0, 42.0)
_PRISMS_MPA = (6.3, 8.1, 9.5, 10.8, 14.0, 16.8)


def prism_from_block_mpa(block_mpa: float, *, net_share: float) -> float:
    """A first estimate for concrete blocks. Both strengths are on the gross area."""
    if block_mpa / net_share < _BLOCKS_MPA[0]:
        raise ValueError(f"Table 4.2 starts at a block of {_BLOCKS_MPA[0]} MPa on the net area")
    return net_share * float(np.interp(block_mpa / net_share, _BLOCKS_MPA, _PRISMS_MPA))


def axial_kpa(prism_kpa: float, slenderness: float, *, reinforced: bool = False, column: bool = False) -> float:
    """Fc, on the same area as the prism."""
    share = COLUMN_SHARE * AXIAL_SHARE if column else REINFORCED_AXIAL_SHARE if reinforced else AXIAL_SHARE
    return share * prism_kpa * slenderness_factor(slenderness)


def required_prism_kpa(
    *,
    axial_stress_kpa: float,
    slenderness: float,
    bending_stress_kpa: float = 0.0,
    reinforced: bool = False,
    flexural_share: float = FLEXURAL_SHARE,
) -> float:
    """The prism for which fc / Fc + ff / Ff = 1, on the same area as the stresses."""
    return axial_stress_kpa / axial_kpa(1.0, slenderness, reinforced=reinforced) + bending_stress_kpa / flexural_share


def anchorage_m(bar_mm: float, *, stress_share: float = 1.0) -> float:
    """Straight length for a ribbed bar at this share of its allowable stress."""
    full = bar_mm / 4000 * STEEL_KPA / ANCHORAGE_BOND_KPA
    return max(full * stress_share, full / 3, 10 * bar_mm / 1000, 0.10)


class AllowableStress(Edition):
    rules: ClassVar = Rules(
        slenderness=Rule(f"{SOURCE} 5.1"),
        compression=Rule(f"{SOURCE} 5.1"),
        eccentricity=Rule(f"{SOURCE} 5.4"),
        junction_shear=Rule(f"{SOURCE} 5.1", confirmed=False),
        bearing=Rule(f"{SOURCE} 5.5", confirmed=False),
    )
    gamma_f = 1.0
    usual_slenderness_limit = 20.0
    best_mortar_mpa = 12.0
    thinnest_column_m = 0.19
    axial_formula = "200·fp_MPa·R"

    def _prism_kpa(self, strength: Strength, grouted: float, most_net_mpa: float) -> float:
        return 1000 * min(strength.prism_with(grouted), most_net_mpa * strength.solid_share(grouted))

    def axial_kpa(self, strength: Strength, slenderness: float, *, grouted: float = 0.0, column: bool = False) -> float:
        return axial_kpa(self._prism_kpa(strength, grouted, 7 / AXIAL_SHARE), slenderness, column=column)

    def axial_terms(self, strength: Strength, slenderness: float, *, grouted: float = 0.0) -> dict[str, float]:
        prism = self._prism_kpa(strength, grouted, 7 / AXIAL_SHARE)
        return {"fp_MPa": prism / 1000, "R": slenderness_factor(slenderness)}

    def bending_kpa(self, strength: Strength, slenderness: float, *, grouted: float = 0.0) -> float:
        return FLEXURAL_SHARE * self._prism_kpa(strength, grouted, 8.4 / FLEXURAL_SHARE)

    def bearing_kpa(self, strength: Strength, *, grouted: float = 0.0) -> float:
        """The source gives this for reinforced masonry only, so hollow blocks take the stress of a short wall."""
        share = BEARING_SHARE if grouted == 1 else AXIAL_SHARE
        return share * self._prism_kpa(strength, grouted, 7 / AXIAL_SHARE)

    def junction_kpa(self, strength: Strength) -> float:
        return (250 if strength.mortar_mpa >= 12 else 150) * strength.net_share

    def steel_kpa(self, strength: Strength, bar_mm: float) -> float:
        return STEEL_KPA

    def anchorage_m(self, strength: Strength, bar_mm: float) -> float:
        return anchorage_m(bar_mm)

    def modulus_kpa(self, strength: Strength, *, grouted: float = 0.0) -> float:
        return 1000 * self._prism_kpa(strength, grouted, 14)

    def specified(self, strength: Strength) -> Strength:
        """A grouted section counts as solid only if its grout is twice as strong as the block."""
        grout = max(strength.grout_mpa, WEAKEST_GROUT_MPA, 2 * strength.block_mpa)
        return replace(strength, mortar_mpa=max(strength.mortar_mpa, WEAKEST_MORTAR_MPA), grout_mpa=grout)
