"""A lintel in channel blocks, simply supported on its jambs: what is the same whatever it is made of."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from fiada.core.model.bars import bar_area_m2
from fiada.core.model.evidence import Check, Rule
from fiada.core.model.geometry import Floats
from fiada.core.model.plan import COURSE_M, JOINT_M
from fiada.core.model.walls import Strength
from fiada.core.standards.edition import Edition
from fiada.core.standards.nbr6118.materials import HOOK_SHARE, ConcreteClass

MOST_COURSES = 4
BAR_HEIGHT_M = 0.06  # over the soffit
SEAT_M = 0.40  # of channel blocks past each jamb
LONG_SEAT_M = 0.80
BEARING_M = 0.20  # of a masonry lintel; a concrete one is stiff enough to use its whole seat
END_COVER_M = 0.03
HOOK_DIAMETERS = 12


@dataclass(frozen=True)
class SlabOver:
    """The concrete in which a lintel may be cast. It has no depth where there is no slab to join."""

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
    slab: SlabOver | None = None
    sliding: bool = False  # the slab is meant to slide on the wall
    bearings_m: tuple[float, float]  # the length of pier that takes each reaction
    grouted: tuple[float, float] = (0.0, 0.0)  # the share of the first 20 cm of each that is grouted
    seats_m: tuple[float, float]  # how far the channel runs past each jamb
    room_m: tuple[float, float] = (0.0, 0.0)  # how far it could, if the bars need more
    offsets: Floats  # from the near jamb
    loads: Floats  # kN

    @property
    def is_seated(self) -> bool:
        return min(self.seats_m) > END_COVER_M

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
class Lintel(ABC):
    span: LintelSpan
    edition: Edition
    strength: Strength
    courses: int
    bar_count: int
    bar_mm: float
    stirrup_mm: float | None = None  # one leg each
    widest_stirrups_m: float = 0.30
    with_make_up: bool = False  # the stirrups tie the make-up band to the channels

    anchorage_rule: ClassVar[Rule]
    deflection_rule: ClassVar[Rule]

    @property
    @abstractmethod
    def least_steel_m2(self) -> float: ...

    @property
    @abstractmethod
    def least_stirrups_m2_m(self) -> float: ...

    @abstractmethod
    def _section_checks(self) -> Iterator[Check]:
        """Bending and shear."""

    @abstractmethod
    def _stiffness(self) -> tuple[float, float, float]:
        """The modulus, the inertia under the service moment, and the long-term over the immediate deflection."""

    @property
    def gamma_f(self) -> float:
        return self.edition.gamma_f

    @property
    def steel_kpa(self) -> float:
        return self.edition.steel_kpa(self.strength, self.bar_mm)

    @property
    def full_anchorage_m(self) -> float:
        return self.edition.anchorage_m(self.strength, self.bar_mm)

    @property
    def depth_m(self) -> float:
        return self.courses * COURSE_M - JOINT_M + self.span.make_up_m * self.with_make_up

    @property
    def d(self) -> float:
        return self.depth_m - BAR_HEIGHT_M

    @property
    def length_m(self) -> float:
        return self.span.effective_m(self.depth_m)

    @property
    def steel_m2(self) -> float:
        return self.bar_count * bar_area_m2(self.bar_mm)

    @property
    def stirrup_spacing_m(self) -> float:
        spacing = min(self.d / 2, self.widest_stirrups_m)
        if self.stirrup_mm:
            spacing = min(spacing, bar_area_m2(self.stirrup_mm) / self.least_stirrups_m2_m)
        return math.floor(100 * spacing + 1e-6) / 100

    @property
    def stirrups_m2_m(self) -> float:
        return bar_area_m2(self.stirrup_mm) / self.stirrup_spacing_m if self.stirrup_mm else 0.0

    @property
    def most_lever_m(self) -> float:
        """In a deep beam the lever arm follows the span, not the depth."""
        return min(0.2 * (self.length_m + 2 * self.depth_m), 0.6 * self.length_m)

    @cached_property
    def moment_knm(self) -> float:
        return self.span.moment_knm(self.depth_m)

    @cached_property
    def reactions_kn(self) -> tuple[float, float]:
        return self.span.reactions_kn(self.depth_m)

    def _stress_share(self, end: int) -> float:
        """Of the bars at a jamb, where their force is the shear."""
        return self.gamma_f * self.reactions_kn[end] / (self.steel_m2 * self.steel_kpa)

    def _straight_m(self, end: int) -> float:
        return self.full_anchorage_m * self._stress_share(end)

    def _hooked_m(self, end: int) -> float:
        return HOOK_SHARE * self._straight_m(end)

    def anchorage_m(self, end: int) -> float:
        """Straight length past the jamb."""
        return max(self._straight_m(end), self.span.bearings_m[end] / 2 + HOOK_DIAMETERS * self.bar_mm / 1000)

    def hooked(self, end: int) -> bool:
        return self.anchorage_m(end) > self.span.seats_m[end] - END_COVER_M

    def _bending(self, rule: Rule, capacity: float, formula: str, terms: dict[str, float]) -> Check:
        return Check(
            name="lintel-bending",
            rule=rule,
            demand=self.gamma_f * self.moment_knm,
            capacity=capacity,
            unit="kN.m",
            formula=f"gamma_f·M ≤ {formula}",
            terms={**self._terms, "M": self.moment_knm, **terms},
        )

    def _shear(self, rule: Rule, capacity: float, formula: str, terms: dict[str, float]) -> Check:
        return Check(
            name="lintel-shear",
            rule=rule,
            demand=self.gamma_f * max(self.reactions_kn),
            capacity=capacity,
            unit="kN",
            formula=f"gamma_f·V ≤ {formula}",
            terms={**self._terms, "V": max(self.reactions_kn), "Asw_s": self.stirrups_m2_m, **terms},
        )

    @property
    def _terms(self) -> dict[str, float]:
        return {"gamma_f": self.gamma_f, "l": self.length_m, "b": self.span.width_m, "d": self.d, "As": self.steel_m2}

    def _deflection(self) -> Check:
        (modulus, inertia, creep), length = self._stiffness(), self.length_m
        return Check(
            name="lintel-deflection",
            rule=self.deflection_rule,
            demand=1000 * creep * 5 * self.moment_knm * length**2 / (48 * modulus * inertia),
            capacity=min(2 * length, 10),
            unit="mm",
            formula="1000·creep·5·M·l^2/(48·E·I) ≤ min(1000·l/500, 10)",
            terms={"creep": creep, "M": self.moment_knm, "l": length, "E": modulus, "I": inertia},
        )

    def _end_checks(self, end: int) -> Iterator[Check]:
        span, edition, reaction = self.span, self.edition, self.reactions_kn[end]
        bearing = span.bearings_m[end]
        grouted = span.grouted[end] * BEARING_M / max(bearing, BEARING_M)
        stress = edition.bearing_kpa(self.strength, grouted=grouted)
        yield Check(
            name="lintel-bearing",
            rule=edition.rules.bearing,
            demand=edition.gamma_f * reaction,
            capacity=stress * span.width_m * bearing,
            unit="kN",
            formula="gamma_f·V ≤ f·b·a",
            terms={"gamma_f": edition.gamma_f, "V": reaction, "f": stress, "b": span.width_m, "a": bearing},
        )
        needed, seat = self._hooked_m(end) if self.hooked(end) else self.anchorage_m(end), span.seats_m[end]
        terms = {"lb": self.full_anchorage_m, "stress_share": self._stress_share(end), "hook": float(self.hooked(end))}
        yield Check(
            name="lintel-anchorage",
            rule=self.anchorage_rule,
            demand=100 * needed,
            capacity=100 * max(seat - END_COVER_M, 0),
            unit="cm",
            formula="100·lb_nec ≤ 100·max(seat - c, 0)",
            terms={**terms, "lb_nec": needed, "seat": seat, "c": END_COVER_M},
        )

    def _all_checks(self) -> Iterator[Check]:
        yield from self._section_checks()
        yield self._deflection()
        yield from self._end_checks(0)
        yield from self._end_checks(1)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return tuple(self._all_checks())

    @cached_property
    def passes(self) -> bool:
        return all(check.passes for check in self._all_checks())
