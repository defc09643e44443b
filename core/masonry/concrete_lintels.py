"""A concrete lintel, in channel blocks that serve only as its formwork. It follows NBR 6118, as the slabs do."""

from collections.abc import Iterator
from dataclasses import dataclass

from fiada.core.masonry.lintels import Lintel, SlabOver
from fiada.core.model.evidence import Check, Rule
from fiada.core.standards.nbr6118 import flexure, service, shear
from fiada.core.standards.nbr6118.materials import FYD_KPA, anchorage_m
from fiada.core.standards.nbr6120 import GAMMA_F

SHELLS_SHARE = 0.36  # of a channel's width: 2 x 25 mm of 14 cm, or 2 x 32 mm of 19 cm
STRUT_SHARE = 0.67  # past this of the struts' capacity, the stirrups would have to be closer than these are
# The core of a 14 cm channel is narrower than the standard's least beam, so an engineer must accept it.
FLEXURE = Rule(flexure.FLEXURE.clause, confirmed=False)
SHEAR = Rule(shear.BEAM_SHEAR.clause, confirmed=False)


@dataclass(frozen=True, kw_only=True)
class ConcreteLintel(Lintel):
    slab: SlabOver

    anchorage_rule = Rule("NBR 6118 9.4.2", confirmed=False)
    deflection_rule = Rule(service.DEFLECTION.clause, confirmed=False)

    @property
    def depth_m(self) -> float:
        return super().depth_m + self.span.make_up_m + self.slab.depth_m

    @property
    def section(self) -> service.Section:
        core = self.span.width_m * (1 - SHELLS_SHARE)
        return service.Section(concrete=self.slab.concrete, b=core, h=self.depth_m, d=self.d, steel_m2=self.steel_m2)

    @property
    def gamma_f(self) -> float:
        return GAMMA_F

    @property
    def steel_kpa(self) -> float:
        return FYD_KPA

    @property
    def full_anchorage_m(self) -> float:
        return anchorage_m(self.slab.concrete, self.bar_mm)

    @property
    def least_steel_m2(self) -> float:
        return flexure.least_steel_m2(self.slab.concrete, b=self.section.b, h=self.depth_m, d=self.d)

    @property
    def least_stirrups_m2_m(self) -> float:
        return shear.least_stirrups_m2_m(self.slab.concrete, b=self.section.b)

    def _section_checks(self) -> Iterator[Check]:
        concrete, b, d, steel = self.slab.concrete, self.section.b, self.d, self.steel_m2
        moment = flexure.moment_capacity_knm(concrete, steel_m2=steel, b=b, d=d)
        block = min(steel * FYD_KPA / (concrete.block_stress_kpa * b), 0.8 * flexure.DUCTILE_X_D * d)
        yield self._bending(
            FLEXURE,
            min(moment, steel * FYD_KPA * self.most_lever_m),
            "min(sigma_cd·b·y·(d - y/2), As·fyd·z_max)",
            {"b": b, "sigma_cd": concrete.block_stress_kpa, "y": block, "fyd": FYD_KPA, "z_max": self.most_lever_m},
        )
        alone, struts = shear.concrete_shear_kn(concrete, b=b, d=d), shear.strut_stress_kpa(concrete) * b * d
        yield self._shear(
            SHEAR,
            min(alone + shear.stirrup_shear_kn(stirrups_m2_m=self.stirrups_m2_m, d=d), STRUT_SHARE * struts),
            f"min(Vc + 0.9·Asw_s·d·fyd, {STRUT_SHARE}·VRd2)",
            {"b": b, "Vc": alone, "fyd": FYD_KPA, "VRd2": struts},
        )

    def _stiffness(self) -> tuple[float, float, float]:
        return self.slab.concrete.ecs_kpa, self.section.inertia(self.moment_knm), 1 + self.slab.creep
