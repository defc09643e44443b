"""A lintel of grouted channel blocks, simply supported on its jambs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fiada.core.model.bars import bar_area_m2
from fiada.core.model.design import Strength
from fiada.core.model.evidence import Check, Rule
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import COURSE_M, JOINT_M
from fiada.core.standards import nbr16868
from fiada.core.standards.nbr6118.materials import ES_KPA, FYD_KPA
from fiada.core.standards.nbr6118.service import branson, cracked_section
from fiada.core.standards.nbr6120 import GAMMA_F

BAR_HEIGHT_M = 0.06  # over the soffit
BEARING_M = 0.20
SEAT_M = 0.40  # of channel blocks past each jamb
END_COVER_M = 0.03
MOST_COURSES = 4
LEAST_MAKE_UP_M = 0.05  # to hold the top of a stirrup
# (count, diameter), by area. Two of 16 mm would crowd a 14 cm channel.
BARS = ((1, 8.0), (1, 10.0), (2, 8.0), (1, 12.5), (2, 10.0), (2, 12.5))
STIRRUPS = ((5.0, 0.30), (6.3, 0.30), (6.3, 0.20), (8.0, 0.20), (8.0, 0.10))  # diameter, and widest spacing
HOOK_SHARE = 0.7  # of the anchorage that a hooked bar still needs
HOOK_DIAMETERS = 12
CREEP = 2.0


@dataclass(frozen=True, kw_only=True, eq=False)
class LintelSpan:
    """An opening, what stands either side of it, and the characteristic loads over it."""

    width_m: float  # of the wall
    clear_m: float
    most_courses: int
    make_up_m: float = 0.0  # of solid concrete between the last whole course and the slab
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
            least = nbr16868.least_stirrups_m2_m(self.strength, b=self.span.width_m)
            spacing = min(spacing, bar_area_m2(self.stirrup_mm) / least)
        return math.floor(100 * spacing + 1e-6) / 100

    @cached_property
    def design_moment_knm(self) -> float:
        return GAMMA_F * self.span.moment_knm(self.depth_m)

    @cached_property
    def design_reactions_kn(self) -> tuple[float, float]:
        near, far = self.span.reactions_kn(self.depth_m)
        return GAMMA_F * near, GAMMA_F * far

    def anchorage_m(self, end: int) -> float:
        """Straight length past the jamb for the bar force there, which is the shear."""
        diameter = self.bar_mm / 1000
        used = self.design_reactions_kn[end] / (self.steel_m2 * FYD_KPA)
        return max(
            nbr16868.ANCHORAGE_DIAMETERS * diameter * used, self.span.bearings_m[end] / 2 + HOOK_DIAMETERS * diameter
        )

    def hooked(self, end: int) -> bool:
        return self.anchorage_m(end) > self.span.seats_m[end] - END_COVER_M

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        span, b, d = self.span, self.span.width_m, self.d
        length = span.effective_m(self.depth_m)
        fd = nbr16868.fd_kpa(self.strength.grouted_prism_mpa)
        terms = {"l": length, "b": b, "d": d, "As_cm2": 1e4 * self.steel_m2, "fd_MPa": fd / 1000}

        def check(name: str, rule: Rule, demand: float, capacity: float, unit: str) -> Check:
            return Check(name=name, rule=rule, demand=demand, capacity=capacity, unit=unit, terms=terms)

        # In a deep beam the lever arm follows the span, not the depth.
        lever = min(0.2 * (length + 2 * self.depth_m), 0.6 * length)
        moment = nbr16868.beam_moment_knm(fd=fd, b=b, d=d, steel_m2=self.steel_m2, most_lever_m=lever)
        stirrups = bar_area_m2(self.stirrup_mm) / self.stirrup_spacing_m if self.stirrup_mm else 0.0
        shear = nbr16868.beam_shear_kn(self.strength, b=b, d=d, steel_m2=self.steel_m2, stirrups_m2_m=stirrups)
        checks = [
            check("lintel-bending", nbr16868.FLEXURE, self.design_moment_knm, moment, "kN.m"),
            check("lintel-shear", nbr16868.SHEAR, max(self.design_reactions_kn), shear, "kN"),
            check("lintel-deflection", nbr16868.DEFLECTION, 1000 * self._deflection_m(), min(2 * length, 10), "mm"),
        ]
        hollow = nbr16868.fd_kpa(self.strength.prism_mpa)
        for end, reaction in enumerate(self.design_reactions_kn):
            needed = self.anchorage_m(end)
            if self.hooked(end):
                needed = (
                    HOOK_SHARE
                    * nbr16868.ANCHORAGE_DIAMETERS
                    * self.bar_mm
                    / 1000
                    * reaction
                    / (self.steel_m2 * FYD_KPA)
                )
            room = max(span.seats_m[end] - END_COVER_M, 0)
            checks += [
                check("lintel-bearing", nbr16868.BEARING, reaction, hollow * b * span.bearings_m[end], "kN"),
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


def design_lintel(span: LintelSpan, strength: Strength, least_courses: int = 1) -> Lintel:
    """The simplest lintel that passes; failing that, the one that comes nearest."""
    tried = []
    for lintel in _simplest_first(span, strength, least_courses):
        if lintel.passes:
            return lintel
        tried.append(lintel)
    return min(tried, key=lambda lintel: sorted((max(check.utilisation, 1) for check in lintel.checks), reverse=True))


def _simplest_first(span: LintelSpan, strength: Strength, least_courses: int) -> Iterator[Lintel]:
    """Another course is easier to build than stirrups."""
    most = min(span.most_courses, MOST_COURSES)
    plain = [
        Lintel(span=span, strength=strength, courses=courses, bar_count=count, bar_mm=diameter)
        for courses in range(min(least_courses, most), most + 1)
        for count, diameter in BARS
    ]
    plain = [one for one in plain if one.steel_m2 >= nbr16868.LEAST_BEAM_STEEL * span.width_m * one.d]
    yield from plain
    tied = [lintel for lintel in plain if lintel.courses > 1]
    if span.make_up_m >= LEAST_MAKE_UP_M:
        tied += [replace(lintel, with_make_up=True) for lintel in plain if lintel.courses == span.most_courses]
    # Stirrups in a single course are very close, so those come last.
    for lintel in (*tied, *(lintel for lintel in plain if lintel.courses == 1)):
        yield from (replace(lintel, stirrup_mm=mm, widest_stirrups_m=spacing) for mm, spacing in STIRRUPS)
