"""The T section of one rib, with its flange in compression. Depths run from the top."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fiada.core.model.bars import bar_area_m2
from fiada.core.standards.nbr6118.flexure import DUCTILE_X_D
from fiada.core.standards.nbr6118.materials import ES_KPA
from fiada.core.standards.nbr6118.service import Section, cracked_section

TEE_CRACKING_FACTOR = 1.2


class Uncracked(NamedTuple):
    area: float
    centroid: float
    inertia: float


def flange_m(*, web_m: float, gaps_m: Sequence[float], span_m: float) -> float:
    """The effective width of a simply supported rib, given the clear distance to each neighbour (14.6.2.2)."""
    return web_m + sum(min(gap / 2, span_m / 10) for gap in gaps_m)


def steel_and_depth(bars: Sequence[tuple[float, float]], height_m: float) -> tuple[float, float]:
    """As and d, from each bar's diameter in mm and its height over the soffit."""
    area = sum(bar_area_m2(diameter) for diameter, _ in bars)
    return area, height_m - sum(bar_area_m2(diameter) * up for diameter, up in bars) / area


@dataclass(frozen=True, kw_only=True)
class Tee(Section):
    """`b` is the flange's effective width."""

    web: float
    flange: float  # its thickness

    def uncracked(self, *, with_steel: bool = False) -> Uncracked:
        steel = (ES_KPA / self.concrete.ecs_kpa - 1) * self.steel_m2 * with_steel
        wings, web = (self.b - self.web) * self.flange, self.web * self.h
        parts = ((wings, self.flange / 2), (web, self.h / 2), (steel, self.d))
        area = wings + web + steel
        centroid = sum(part * depth for part, depth in parts) / area
        own = (wings * self.flange**2 + web * self.h**2) / 12
        return Uncracked(area, centroid, own + sum(part * (depth - centroid) ** 2 for part, depth in parts))

    @cached_property
    def _gross(self) -> Uncracked:
        return self.uncracked()

    @property
    def gross_inertia(self) -> float:
        return self._gross.inertia

    @property
    def cracking_moment(self) -> float:
        return self.cracks_at(self._gross)

    def cracks_at(self, section: Uncracked) -> float:
        return TEE_CRACKING_FACTOR * self.concrete.fctm_kpa * section.inertia / (self.h - section.centroid)

    def cracked(self, modular_ratio: float) -> tuple[float, float]:
        """Depth of the neutral axis, and inertia, in stage II. The axis is nearly always in the flange."""
        steel = modular_ratio * self.steel_m2
        x, inertia = cracked_section(b=self.b, d=self.d, transformed_steel_m2=steel)
        if x <= self.flange:
            return x, inertia
        wings = (self.b - self.web) * self.flange
        linear, constant = steel + wings, steel * self.d + wings * self.flange / 2
        x = (math.sqrt(linear**2 + 2 * self.web * constant) - linear) / self.web
        of_wings = wings * (self.flange**2 / 12 + (x - self.flange / 2) ** 2)
        return x, self.web * x**3 / 3 + of_wings + steel * (self.d - x) ** 2

    def _cracked(self, modular_ratio: float) -> tuple[float, float]:
        return self.cracked(modular_ratio)

    def steel_for_moment_m2(self, md: float, fyd_kpa: float) -> float:
        """Infinite where no amount of tension steel is enough."""
        stress = self.concrete.block_stress_kpa
        in_flange = md <= stress * self.b * self.flange * (self.d - self.flange / 2)
        width = self.b if in_flange else self.web
        wings = stress * (self.b - width) * self.flange
        root = 1 - 2 * (md - wings * (self.d - self.flange / 2)) / (stress * width * self.d**2)
        return (wings + stress * width * self.d * (1 - math.sqrt(root))) / fyd_kpa if root >= 0 else math.inf

    def block_m(self, force_kn: float) -> float:
        """The depth 0.8 x that balances this pull in the steel."""
        area = force_kn / self.concrete.block_stress_kpa
        return max(area / self.b, self.flange + (area - self.b * self.flange) / self.web)

    def resistance(self, force_kn: float) -> tuple[float, float]:
        """The force that counts, and its lever arm. Steel beyond the ductility limit does not."""
        block = min(self.block_m(force_kn), 0.8 * DUCTILE_X_D * self.d)
        in_flange = min(block, self.flange)
        wings, web = (self.b - self.web) * in_flange, self.web * block
        centre = (wings * in_flange + web * block) / 2 / (wings + web)
        return (wings + web) * self.concrete.block_stress_kpa, self.d - centre
