"""Chooses the lightest diameter and spacing of slab bars that meets every rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fiada.core.model.bars import bar_area_m2
from fiada.core.model.evidence import Check
from fiada.core.slabs.floor import SlabRules
from fiada.core.standards.nbr6118 import flexure
from fiada.core.standards.nbr6118.checks import bending, crack_width
from fiada.core.standards.nbr6118.service import Section

DIAMETERS_MM = (6.3, 8.0, 10.0, 12.5, 16.0)
CLOSEST_CM = 8
WIDEST_CM = 20


@dataclass(frozen=True, kw_only=True)
class Need:
    """What one layer of bars must do in one thickness of slab, for each metre of width."""

    h: float
    md: float
    frequent_moment: float
    least_share: float  # of the minimum steel (Table 19.1)
    least_m2: float = 0.0
    sunk_m: float = 0.0  # top bars that run on into a lower bay lie that much deeper
    behind_mm: float = 0.0  # the diameter of the layer between these bars and the cover


@dataclass(frozen=True)
class Mat:
    diameter_mm: float
    spacing_m: float

    @property
    def steel_m2(self) -> float:
        return bar_area_m2(self.diameter_mm) / self.spacing_m

    def section(self, need: Need, rules: SlabRules) -> Section:
        d = max(need.h - need.sunk_m - rules.cover_m - (need.behind_mm + self.diameter_mm / 2) / 1000, 1e-3)
        return Section(concrete=rules.concrete, b=1.0, h=need.h, d=d, steel_m2=self.steel_m2)

    def checks(self, need: Need, rules: SlabRules, face: str) -> list[Check]:
        section = self.section(need, rules)
        return [
            bending(section, md=need.md, face=face, unit="kN.m/m"),
            crack_width(
                section,
                frequent_moment=need.frequent_moment,
                diameter_mm=self.diameter_mm,
                limit_mm=rules.crack_limit_mm,
            ),
        ]

    def meets(self, need: Need, rules: SlabRules) -> bool:
        """Whether its checks would pass."""
        section = self.section(need, rules)
        return (
            need.md <= flexure.moment_capacity_knm(rules.concrete, steel_m2=section.steel_m2, b=1.0, d=section.d)
            and section.crack_width_mm(need.frequent_moment, diameter_mm=self.diameter_mm) <= rules.crack_limit_mm
        )


def diameters_for(h: float) -> list[float]:
    return [d for d in DIAMETERS_MM if d <= 1000 * h / 8 + 1e-6] or [DIAMETERS_MM[0]]


def widest_spacing_cm(h: float) -> float:
    return min(WIDEST_CM, round(200 * h, 6))


def choose_mat(needs: Sequence[Need], rules: SlabRules) -> Mat:
    """Where nothing is enough, the heaviest mat allowed, whose checks then fail."""
    thinnest = min(need.h for need in needs)
    diameters = diameters_for(thinnest)
    best = None
    for diameter in diameters:
        # Even at the widest spacing, this and thicker bars would be no lighter.
        if best and Mat(diameter, widest_spacing_cm(thinnest) / 100).steel_m2 >= best.steel_m2:
            break
        if (mat := _widest(diameter, needs, rules)) and (not best or mat.steel_m2 < best.steel_m2):
            best = mat
    return best or Mat(diameters[-1], CLOSEST_CM / 100)


def _widest(diameter_mm: float, needs: Sequence[Need], rules: SlabRules) -> Mat | None:
    widest_cm = min(widest_spacing_cm(need.h) for need in needs)
    for need in needs:
        d = Mat(diameter_mm, 1.0).section(need, rules).d
        required = max(
            flexure.steel_for_moment_m2(rules.concrete, md=need.md, b=1.0, d=d),
            need.least_share * flexure.least_steel_m2(rules.concrete, b=1.0, h=need.h, d=d),
            need.least_m2,
        )
        widest_cm = min(widest_cm, 100 * bar_area_m2(diameter_mm) / required)
    for spacing_cm in range(math.floor(widest_cm), CLOSEST_CM - 1, -1):
        mat = Mat(diameter_mm, spacing_cm / 100)
        if all(mat.meets(need, rules) for need in needs):
            return mat
    return None
