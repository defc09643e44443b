"""A lintel of grouted channel blocks, by either method."""

import math
from collections.abc import Iterator

from fiada.core.masonry.lintels import Lintel
from fiada.core.model.evidence import Check
from fiada.core.standards import allowable, allowable_beams, nbr16868
from fiada.core.standards.allowable_beams import SPARE_STEEL, Section
from fiada.core.standards.nbr6118.materials import ES_KPA, FYD_KPA
from fiada.core.standards.nbr6118.service import branson, cracked_section

CREEP = 2.0


class LimitStateLintel(Lintel):
    anchorage_rule = nbr16868.ANCHORAGE
    deflection_rule = nbr16868.DEFLECTION

    @property
    def least_steel_m2(self) -> float:
        return nbr16868.LEAST_BEAM_STEEL * self.span.width_m * self.d

    @property
    def least_stirrups_m2_m(self) -> float:
        return nbr16868.least_stirrups_m2_m(self.strength, b=self.span.width_m)

    def _section_checks(self) -> Iterator[Check]:
        b, d, steel, prism = self.span.width_m, self.d, self.steel_m2, self.strength.grouted_prism_mpa
        fd, fs, lever = nbr16868.fd_kpa(prism), self.steel_kpa, self.most_lever_m
        yield self._bending(
            nbr16868.FLEXURE,
            nbr16868.beam_moment_knm(fd=fd, b=b, d=d, steel_m2=steel, fs=fs, most_lever_m=lever),
            "min(As·fs, 0.36·fd·b·d)·min(max(d - 0.5·As·fs/(b·fd), 0.82·d), 0.95·d, z_max); fd = 700·fpk_MPa/gamma_m",
            {"fs": fs, "fd": fd, "z_max": lever, "fpk_MPa": prism, "gamma_m": nbr16868.GAMMA_M},
        )
        yield self._shear(
            nbr16868.SHEAR,
            nbr16868.beam_shear_kn(self.strength, b=b, d=d, steel_m2=steel, stirrups_m2_m=self.stirrups_m2_m),
            "min(350 + 17500·As/(b·d), 700)·b·d/gamma_m + min(0.5·fyd·Asw_s·d, 400·fpk_MPa^0.5·b·d/gamma_m)",
            {"gamma_m": nbr16868.GAMMA_M, "fyd": FYD_KPA, "fpk_MPa": prism},
        )

    def _stiffness(self) -> tuple[float, float, float]:
        b, h, modulus = self.span.width_m, self.depth_m, self.edition.modulus_kpa(self.strength, grouted=1)
        _, cracked = cracked_section(b=b, d=self.d, transformed_steel_m2=self.steel_m2 * ES_KPA / modulus)
        cracking = nbr16868.flexural_tension_kpa(self.strength, parallel=True) * b * h**2 / 6
        inertia = branson(gross=b * h**3 / 12, cracked=cracked, cracking_moment=cracking, moment=self.moment_knm)
        return modulus, inertia, CREEP


class AllowableLintel(Lintel):
    anchorage_rule = allowable_beams.ANCHORAGE
    deflection_rule = allowable_beams.DEFLECTION

    @property
    def section(self) -> Section:
        return Section(b=self.span.width_m, d=self.d, prism_kpa=1000 * self.strength.grouted_prism_mpa)

    @property
    def least_steel_m2(self) -> float:
        return allowable_beams.LEAST_STEEL * self.span.width_m * self.d

    @property
    def least_stirrups_m2_m(self) -> float:
        return allowable_beams.LEAST_STIRRUPS * self.span.width_m

    def _straight_m(self, end: int) -> float:
        return allowable.anchorage_m(self.bar_mm, stress_share=self._stress_share(end))

    def _hooked_m(self, end: int) -> float:
        return self._straight_m(end) - allowable_beams.HOOK_DIAMETERS * self.bar_mm / 1000

    def _section_checks(self) -> Iterator[Check]:
        section, b, d, fs = self.section, self.span.width_m, self.d, self.steel_kpa
        k = section.k(self.steel_m2)
        lever = min((1 - k / 3) * d, self.most_lever_m)
        yield self._bending(
            allowable_beams.FLEXURE,
            min(section.masonry_kpa * k * d * b / 2, self.steel_m2 * fs / SPARE_STEEL) * lever,
            f"min(Ff·k·d·b/2, As·fs/{SPARE_STEEL})·z",
            {"Ff": section.masonry_kpa, "k": k, "fs": fs, "z": lever},
        )
        alone, most = section.shear_limits_kpa
        yield self._shear(
            allowable_beams.SHEAR,
            max(alone * b, min(self.stirrups_m2_m * fs, most * b)) * d,
            "max(tau_1·b, min(Asw_s·fs, tau_2·b))·d",
            {"tau_1": alone, "tau_2": most, "fs": fs},
        )
        shear, perimeter = max(self.reactions_kn), self.bar_count * math.pi * self.bar_mm / 1000
        yield Check(
            name="lintel-bond",
            rule=allowable_beams.BOND,
            demand=shear / (perimeter * d),
            capacity=allowable_beams.BOND_KPA,
            unit="kPa",
            formula="V/(u·d) ≤ tau_b",
            terms={"V": shear, "u": perimeter, "d": d, "tau_b": allowable_beams.BOND_KPA},
        )

    def _stiffness(self) -> tuple[float, float, float]:
        section = self.section
        _, cracked = cracked_section(b=section.b, d=self.d, transformed_steel_m2=self.steel_m2 * section.n)
        return section.modulus_kpa, min(cracked, section.b * self.depth_m**3 / 12), CREEP
