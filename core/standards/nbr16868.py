"""Structural masonry of concrete blocks, NBR 16868-1:2020 with its 2021 errata. Stresses are on the gross area."""

import math

from fiada.core.model.design import Strength
from fiada.core.model.evidence import Rule
from fiada.core.standards.nbr6118.materials import FYD_KPA

SLENDERNESS = Rule("NBR 16868-1 10.1.2")
COMPRESSION = Rule("NBR 16868-1 11.2.1")
FLEXURE = Rule("NBR 16868-1 11.3.3")
SHEAR = Rule("NBR 16868-1 11.4.3")
JUNCTION_SHEAR = Rule("NBR 16868-1 6.2.2.6", confirmed=False)
BEARING = Rule("NBR 16868-1", confirmed=False)
ANCHORAGE = Rule("NBR 16868-1", confirmed=False)
DEFLECTION = Rule("NBR 16868-1", confirmed=False)

GAMMA_M = 2.0
SLENDERNESS_LIMIT = 24.0
# A single-storey house may be more slender, with a larger material factor.
HOUSE_GAMMA_M = 3.0
HOUSE_SLENDERNESS_LIMIT = 30.0
COLUMN_LENGTH_T = 5  # a pier no longer than this many thicknesses is a column
JUNCTION_FVD_KPA = 350 / GAMMA_M
ANCHORAGE_DIAMETERS = 74  # the longer of the two published rules
LEAST_BEAM_STEEL = 0.0015

# The usual pairing of block, mortar, grout and prisms; where sources differ, the safer value.
STRENGTHS = tuple(
    Strength(block_mpa=fbk, mortar_mpa=fa, grout_mpa=fgk, prism_mpa=fpk, grouted_prism_mpa=grouted)
    for fbk, fa, fgk, fpk, grouted in (
        (4, 4, 15, 3.2, 6.4),
        (6, 6, 15, 4.5, 7.9),
        (8, 6, 20, 6.0, 10.5),
        (10, 8, 20, 7.0, 12.3),
        (12, 8, 25, 8.4, 13.4),
        (14, 12, 30, 9.8, 15.7),
        (16, 12, 30, 10.4, 16.6),
        (18, 14, 35, 11.7, 18.7),
        (20, 14, 35, 12.0, 19.2),
        (22, 18, 40, 12.1, 19.4),
        (24, 18, 40, 13.2, 21.1),
    )
)


def fd_kpa(prism_mpa: float, gamma_m: float = GAMMA_M) -> float:
    return 0.7 * 1000 * prism_mpa / gamma_m


def modulus_kpa(strength: Strength) -> float:
    """Of grouted masonry (Table 1)."""
    return (800 if strength.block_mpa <= 20 else 750) * 1000 * strength.grouted_prism_mpa


def flexural_tension_kpa(strength: Strength) -> float:
    """ftk parallel to the bed joints (Table 3)."""
    return 500.0 if strength.mortar_mpa > 7 else 400.0


def slenderness_factor(slenderness: float) -> float:
    return max(1 - (slenderness / 40) ** 3, 0.0)


def axial_capacity_kn(*, fd: float, area_m2: float, slenderness: float, column: bool = False) -> float:
    return (0.9 if column else 1.0) * fd * area_m2 * slenderness_factor(slenderness)


def beam_moment_knm(*, fd: float, b: float, d: float, steel_m2: float, most_lever_m: float = math.inf) -> float:
    """Steel beyond x = 0.45 d is not counted, which also keeps within 0.3 fd b d2."""
    force = min(steel_m2 * FYD_KPA, 0.8 * 0.45 * d * b * fd)
    return force * min(d - 0.5 * force / (b * fd), 0.95 * d, most_lever_m)


def beam_shear_kn(strength: Strength, *, b: float, d: float, steel_m2: float, stirrups_m2_m: float = 0.0) -> float:
    """Stirrups work at half their yield stress, the safer of the two published values."""
    masonry = min(350 + 17500 * steel_m2 / (b * d), 700) / GAMMA_M * b * d
    crushing = 0.4 * b * d * 1000 * math.sqrt(strength.grouted_prism_mpa) / GAMMA_M
    return masonry + min(0.5 * FYD_KPA * stirrups_m2_m * d, crushing)


def least_stirrups_m2_m(strength: Strength, *, b: float) -> float:
    return (0.0007 + 0.0007 * (strength.grout_mpa - 15) / 25) * b
