"""A lintel of grouted channel blocks, simply supported on its jambs."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fiada.core.model.bars import bar_area_m2
from fiada.core.model.design import Strength
from fiada.core.model.evidence import Check, Rule
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import COURSE_M, JOINT_M
from fiada.core.standards import nbr16868
from fiada.core.standards.nbr6118.materials import ES_KPA, FYD_KPA, HOOK_SHARE, ConcreteClass
from fiada.core.standards.nbr6118.service import branson, cracked_section
from fiada.core.standards.nbr6120 import GAMMA_F

BAR_HEIGHT_M = 0.06  # over the soffit
SEAT_M = 0.40  # of channel blocks past each jamb
END_COVER_M = 0.03
HOOK_DIAMETERS = 12
CREEP = 2.0


@dataclass(frozen=True)
class SlabOver:
    depth_m: float
    concrete: ConcreteClass
    creep: float


@dataclass(frozen=True, kw_only=True, eq=False)
class LintelSpan:
    """An opening, what stands either side of it, and the characteristic loads over it."""

    width_m: float  # of the wall
    clear_m: float
    most_courses: int
    make_up_m: float = 0.0  # of solid concrete between the last whole course and the slab
    slab: SlabOver | None = None  # where a lintel may be cast as one with it
    bearings_m: tuple[float, float]  # the length of pier that takes each reaction
    seats_m: tuple[float, float]  # how far the channel can run past each jamb
    offsets: Floats  # from the near jamb
    loads: Floats  # kN

    def effective_m(self, depth_m: float) -> float:
        return self.clear_m + sum(self._overlaps(depth_m))

    def _overlaps(self, depth_m: float) -> list[float]:
        return [min(depth_m, bearing) / 2 for bearing in self.bearings_m]

    def reactions_kn(self, depth_m: float) -> tuple[float, float]:
        far = float(self.loads @ (self.offsets + self._overlaps(depth_m)[0])) / self.effective_m(depth_m)
        return float(self.loads.sum()) - far, far

    def moment_knm(self, depth_m: float) -> float:
        order = np.argsort(self.offsets)
        x, loads = self.offsets[order] + self._overlaps(depth_m)[0], self.loads[order]
        moments = self.reactions_kn(depth_m)[0] * x - (x * np.cumsum(loads) - np.cumsum(loads * x))
        return float(moments.max(initial=0))


@dataclass(frozen=True, kw_only=True)
class Lintel:
    span: LintelSpan
    strength: Strength
    courses: int
    bar_count: int
    bar_mm: float
    stirrup_mm: float | None = None  # one leg each
    widest_stirrups_m: float = 0.30
    with_make_up: bool = False  # the stirrups tie the make-up band to the channels

    @property
    def depth_m(self) -> float:
        return self.courses * COURSE_M - JOINT_M + self.span.make_up_m * self.with_make_up

    @property
    def d(self) -> float:
        return self.depth_m - BAR_HEIGHT_M

    @property
    def steel_m2(self) -> float:
        return self.bar_count * bar_area_m2(self.bar_mm)

    @property
    def stirrup_spacing_m(self) -> float:
        spacing = min(self.d / 2, self.widest_stirrups_m)
        if self.stirrup_mm:
            spacing = min(spacing, bar_area_m2(self.stirrup_mm) / self.least_stirrups_m2_m)
        return math.floor(100 * spacing + 1e-6) / 100

    @cached_property
    def design_moment_knm(self) -> float:
        return GAMMA_F * self.span.moment_knm(self.depth_m)

    @cached_property
    def design_reactions_kn(self) -> tuple[float, float]:
        near, far = self.span.reactions_kn(self.depth_m)
        return GAMMA_F * near, GAMMA_F * far

    @property
    def full_anchorage_m(self) -> float:
        return nbr16868.ANCHORAGE_DIAMETERS * self.bar_mm / 1000

    def _bond_m(self, end: int) -> float:
        return self.full_anchorage_m * self.design_reactions_kn[end] / (self.steel_m2 * FYD_KPA)

    def anchorage_m(self, end: int) -> float:
        """Straight length past the jamb for the bar force there, which is the shear."""
        return max(self._bond_m(end), self.span.bearings_m[end] / 2 + HOOK_DIAMETERS * self.bar_mm / 1000)

    def hooked(self, end: int) -> bool:
        return self.anchorage_m(end) > self.span.seats_m[end] - END_COVER_M

    @property
    def stirrups_m2_m(self) -> float:
        return bar_area_m2(self.stirrup_mm) / self.stirrup_spacing_m if self.stirrup_mm else 0.0

    @property
    def least_stirrups_m2_m(self) -> float:
        return nbr16868.least_stirrups_m2_m(self.strength, b=self.span.width_m)

    @property
    def most_lever_m(self) -> float:
        """In a deep beam the lever arm follows the span, not the depth."""
        length = self.span.effective_m(self.depth_m)
        return min(0.2 * (length + 2 * self.depth_m), 0.6 * length)

    def _capacities(self) -> tuple[tuple[Rule, float], tuple[Rule, float]]:
        """In bending and in shear."""
        b, d, steel = self.span.width_m, self.d, self.steel_m2
        fd = nbr16868.fd_kpa(self.strength.grouted_prism_mpa)
        moment = nbr16868.beam_moment_knm(fd=fd, b=b, d=d, steel_m2=steel, most_lever_m=self.most_lever_m)
        shear = nbr16868.beam_shear_kn(self.strength, b=b, d=d, steel_m2=steel, stirrups_m2_m=self.stirrups_m2_m)
        return (nbr16868.FLEXURE, moment), (nbr16868.SHEAR, shear)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        span, length = self.span, self.span.effective_m(self.depth_m)
        terms = {"l": length, "b": span.width_m, "d": self.d, "As_cm2": 1e4 * self.steel_m2}

        def check(name: str, rule: Rule, demand: float, capacity: float, unit: str) -> Check:
            return Check(name=name, rule=rule, demand=demand, capacity=capacity, unit=unit, terms=terms)

        (bending_rule, moment), (shear_rule, shear) = self._capacities()
        checks = [
            check("lintel-bending", bending_rule, self.design_moment_knm, moment, "kN.m"),
            check("lintel-shear", shear_rule, max(self.design_reactions_kn), shear, "kN"),
            check("lintel-deflection", nbr16868.DEFLECTION, 1000 * self._deflection_m(), min(2 * length, 10), "mm"),
        ]
        hollow = nbr16868.fd_kpa(self.strength.prism_mpa)
        for end, reaction in enumerate(self.design_reactions_kn):
            needed = HOOK_SHARE * self._bond_m(end) if self.hooked(end) else self.anchorage_m(end)
            room = max(span.seats_m[end] - END_COVER_M, 0)
            checks += [
                check("lintel-bearing", nbr16868.BEARING, reaction, hollow * span.width_m * span.bearings_m[end], "kN"),
                check("lintel-anchorage", nbr16868.ANCHORAGE, 100 * needed, 100 * room, "cm"),
            ]
        return tuple(checks)

    def _deflection_m(self) -> float:
        b, h = self.span.width_m, self.depth_m
        modulus, moment = nbr16868.modulus_kpa(self.strength), self.design_moment_knm / GAMMA_F
        _, cracked = cracked_section(b=b, d=self.d, transformed_steel_m2=self.steel_m2 * ES_KPA / modulus)
        cracking = nbr16868.flexural_tension_kpa(self.strength) * b * h**2 / 6
        inertia = branson(gross=b * h**3 / 12, cracked=cracked, cracking_moment=cracking, moment=moment)
        return CREEP * 5 * moment * self.span.effective_m(h) ** 2 / (48 * modulus * inertia)

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)
