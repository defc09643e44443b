"""A lintel cast with the slab, in channel blocks that serve only as its formwork."""

from dataclasses import dataclass

from fiada.core.masonry.lintels import Lintel, SlabOver
from fiada.core.model.evidence import Rule
from fiada.core.standards.nbr6118 import flexure, shear
from fiada.core.standards.nbr6118.materials import FYD_KPA, anchorage_m
from fiada.core.standards.nbr6118.service import Section
from fiada.core.standards.nbr6120 import GAMMA_F

SHELLS_SHARE = 0.36  # of a channel's width: 2 x 25 mm of 14 cm, or 2 x 32 mm of 19 cm
# The core of a 14 cm channel is narrower than the standard's least beam, so an engineer must accept it.
FLEXURE = Rule(flexure.FLEXURE.clause, confirmed=False)
SHEAR = Rule(shear.BEAM_SHEAR.clause, confirmed=False)


@dataclass(frozen=True, kw_only=True)
class ConcreteLintel(Lintel):
    slab: SlabOver

    @property
    def depth_m(self) -> float:
        return super().depth_m + self.span.make_up_m + self.slab.depth_m

    @property
    def section(self) -> Section:
        core = self.span.width_m * (1 - SHELLS_SHARE)
        return Section(concrete=self.slab.concrete, b=core, h=self.depth_m, d=self.d, steel_m2=self.steel_m2)

    @property
    def full_anchorage_m(self) -> float:
        return anchorage_m(self.slab.concrete, self.bar_mm)

    @property
    def least_stirrups_m2_m(self) -> float:
        return shear.least_stirrups_m2_m(self.slab.concrete, b=self.section.b)

    def _capacities(self) -> tuple[tuple[Rule, float], tuple[Rule, float]]:
        concrete, b, d = self.slab.concrete, self.section.b, self.d
        moment = flexure.moment_capacity_knm(concrete, steel_m2=self.steel_m2, b=b, d=d)
        deep_beam = self.steel_m2 * FYD_KPA * self.most_lever_m
        tied = shear.concrete_shear_kn(concrete, b=b, d=d) + shear.stirrup_shear_kn(
            stirrups_m2_m=self.stirrups_m2_m, d=d
        )
        # Past two thirds of the struts' capacity the stirrups would have to be closer than these are.
        return (FLEXURE, min(moment, deep_beam)), (SHEAR, min(tied, 0.67 * shear.strut_stress_kpa(concrete) * b * d))

    def _deflection_m(self) -> float:
        moment = self.design_moment_knm / GAMMA_F
        rigidity = self.slab.concrete.ecs_kpa * self.section.inertia(moment)
        return (1 + self.slab.creep) * 5 * moment * self.span.effective_m(self.depth_m) ** 2 / (48 * rigidity)
