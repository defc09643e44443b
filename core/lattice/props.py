"""Until the topping hardens a joist is only its truss, whose top wire buckles between the welds."""

import math

from fiada.core.lattice.catalogue import Profile
from fiada.core.model.evidence import Check, Rule
from fiada.core.settings.lattice import Truss
from fiada.core.standards.nbr6118.materials import ES_KPA

PROPS = Rule("NBR 14859", confirmed=False)
WELD_PITCH_M = 0.20
WORKS_KN_M2 = 1.5  # the crew, and heaps of fresh concrete
GAMMA_G, GAMMA_Q = 1.3, 1.2  # during construction
STEP_M = 0.05


def props_check(profile: Profile, truss: Truss, most_m: float) -> Check:
    """At the widest spacing that passes, which is its term `l`."""
    wet = profile.own_kn_m2(1) * profile.spacing_m
    load = GAMMA_G * wet + GAMMA_Q * WORKS_KN_M2 * profile.spacing_m
    buckling = math.pi**2 * ES_KPA * (math.pi * (truss.top_mm / 1000) ** 4 / 64) / WELD_PITCH_M**2
    lever = truss.height_cm / 100 - (truss.top_mm + truss.bottom_mm) / 2000
    steps = max(math.floor(math.sqrt(8 * buckling * lever / load) / STEP_M), 1)
    spacing = min(round(steps * STEP_M, 2), most_m)
    return Check(
        name="props",
        rule=PROPS,
        demand=load * spacing**2 / 8,
        capacity=buckling * lever,
        unit="kN.m",
        formula="pd·l·l/8 ≤ Pcr·z",
        terms={"pd": load, "l": spacing, "Pcr": buckling, "z": lever, "φ_mm": truss.top_mm},
    )
