"""Sizes the bars of a rectangular beam for given forces. They are the same from end to end."""

import math
from dataclasses import dataclass

from fiada.core.model.bars import bar_area_m2
from fiada.core.model.evidence import Check, Rule
from fiada.core.slabs.beam_ends import BeamEnd
from fiada.core.slabs.floor import SlabRules
from fiada.core.standards.nbr6118 import shear
from fiada.core.standards.nbr6118.checks import beam_shear, bending, crack_width, least_steel
from fiada.core.standards.nbr6118.materials import FYD_KPA, HOOK_SHARE, anchorage_m
from fiada.core.standards.nbr6118.service import Section

DIAMETERS_MM = (8.0, 10.0, 12.5, 16.0, 20.0)
STIRRUP_DIAMETERS_MM = (5.0, 6.3, 8.0)
SKIN_DIAMETERS_MM = (6.3, 8.0, 10.0, 12.5)
CLEAR_GAP_M = 0.023  # 1.2 times a 19 mm aggregate
CLOSEST_STIRRUPS_CM = 7
HAIRPIN_DIAMETERS_MM = (6.3, 8.0, 10.0)
HAIRPIN_STEP_M = 0.03
LEAST_WIDTH_M = 0.12
SKIN_FROM_M = 0.60
END_ANCHORAGE = Rule("NBR 6118 18.3.2.4", confirmed=False)
LEAST_WIDTH = Rule("NBR 6118 13.2.2")
SKIN_STEEL = Rule("NBR 6118 17.3.5.2.3", confirmed=False)
HANGER_STEEL = Rule("NBR 6118 18.3.6", confirmed=False)


@dataclass(frozen=True)
class Chord:
    """One layer of bars along a face."""

    count: int
    diameter_mm: float

    @property
    def steel_m2(self) -> float:
        return self.count * bar_area_m2(self.diameter_mm)


@dataclass(frozen=True, kw_only=True)
class BeamForces:
    """Each pair is the design moment and the frequent one."""

    sagging: tuple[float, float]
    hogging: tuple[float, float] = (0.0, 0.0)
    vd: float
    ends: tuple[BeamEnd, ...] = (BeamEnd(), BeamEnd())
    hung: tuple[tuple[float, float], ...] = ()  # the offset and design reaction of each beam that ends on it


@dataclass(frozen=True, kw_only=True)
class BeamSteel:
    bottom: Chord
    top: Chord
    sections: tuple[Section, Section]  # sagging, then hogging
    stirrup_mm: float
    stirrup_spacing_m: float
    skin: Chord | None  # on each side
    hangers: tuple[tuple[float, Chord], ...]  # more stirrups about an offset
    ends: tuple[tuple[BeamEnd, Chord | None], ...]  # each with its hairpins, which have two legs
    checks: tuple[Check, ...]


def size_beam(*, b: float, h: float, forces: BeamForces, rules: SlabRules) -> BeamSteel:
    """The lightest bars that pass; failing that, the heaviest that fit, with their failing checks."""
    bottom, sagging, bottom_checks = _chord(b, h, rules, "bottom", forces.sagging)
    top, hogging, top_checks = _chord(b, h, rules, "top", forces.hogging)
    shallower = min(sagging, hogging, key=lambda section: section.d)
    stirrup_mm, spacing_m, shear_check = _stirrups(shallower, forces.vd)
    skins = [_skin(shallower)] * (h > SKIN_FROM_M + 1e-6)
    hangers = [(offset, *_hangers(force, h)) for offset, force in forces.hung]
    anchors = [_anchored(bottom, end, h, rules) for end in forces.ends]
    added = [check for _, check in (*anchors, *skins) if check] + [check for _, _, check in hangers]
    width = Check(
        name="beam-width",
        rule=LEAST_WIDTH,
        demand=100 * LEAST_WIDTH_M,
        capacity=round(100 * b, 1),
        unit="cm",
        formula="12 ≤ b_cm",
        terms={"b_cm": round(100 * b, 1)},
    )
    return BeamSteel(
        bottom=bottom,
        top=top,
        sections=(sagging, hogging),
        stirrup_mm=stirrup_mm,
        stirrup_spacing_m=spacing_m,
        skin=skins[0][0] if skins else None,
        hangers=tuple((offset, stirrups) for offset, stirrups, _ in hangers),
        ends=tuple((end, hairpins) for end, (hairpins, _) in zip(forces.ends, anchors, strict=True)),
        checks=(*bottom_checks, *top_checks, shear_check, width, *added),
    )


def _chord(
    b: float, h: float, rules: SlabRules, face: str, moments: tuple[float, float]
) -> tuple[Chord, Section, list[Check]]:
    md, frequent = moments
    inset = rules.beam_cover_m + max(STIRRUP_DIAMETERS_MM) / 1000
    room = b - 2 * inset + CLEAR_GAP_M
    chords = [
        Chord(count, diameter)
        for diameter in DIAMETERS_MM
        for count in range(2, math.floor(room / (diameter / 1000 + CLEAR_GAP_M)) + 1)
    ] or [Chord(2, DIAMETERS_MM[0])]
    for chord in sorted(chords, key=lambda chord: chord.steel_m2):
        d = h - inset - chord.diameter_mm / 2000
        section = Section(concrete=rules.concrete, b=b, h=h, d=d, steel_m2=chord.steel_m2)
        checks = [
            bending(section, md=md, face=face),
            crack_width(
                section, frequent_moment=frequent, diameter_mm=chord.diameter_mm, limit_mm=rules.crack_limit_mm
            ),
            least_steel(section),
        ]
        if all(check.passes for check in checks):
            break
    return chord, section, checks


def _anchored(bottom: Chord, end: BeamEnd, h: float, rules: SlabRules) -> tuple[Chord | None, Check | None]:
    """Where the seat is too short for the bottom bars' hooks, hairpins lapped with them take the whole pull."""
    if end.seat_m is None or end.same_soffit:
        return None, None
    if (check := _anchorage(bottom, end.force_kn, end.seat_m, rules)).passes:
        return None, check
    most = max(math.floor((h / 2 - rules.beam_cover_m) / HAIRPIN_STEP_M), 2)
    options = sorted(
        (Chord(count, mm) for mm in HAIRPIN_DIAMETERS_MM for count in range(1, most + 1)), key=lambda one: one.steel_m2
    )
    tried = [
        (one, _anchorage(Chord(2 * one.count, one.diameter_mm), end.force_kn, end.seat_m, rules)) for one in options
    ]
    return min(tried, key=lambda pair: 0 if pair[1].passes else pair[1].utilisation)


def _anchorage(bars: Chord, force_kn: float, seat_m: float, rules: SlabRules) -> Check:
    """Of hooked bars, and never under the least length of 9.4.2.5."""
    lb_cm = 100 * anchorage_m(rules.concrete, bars.diameter_mm)
    terms = {"lb_cm": lb_cm, "Fd": force_kn, "As_cm2": 1e4 * bars.steel_m2, "fyd": FYD_KPA, "φ_mm": bars.diameter_mm}
    return Check(
        name="beam-anchorage",
        rule=END_ANCHORAGE,
        demand=max(HOOK_SHARE * lb_cm * force_kn / (bars.steel_m2 * FYD_KPA), 0.3 * lb_cm, bars.diameter_mm, 10.0),
        capacity=round(100 * seat_m, 2),
        unit="cm",
        formula="max(0.7·lb_cm·10000·Fd/(As_cm2·fyd), 0.3·lb_cm, φ_mm, 10) ≤ seat_cm",
        terms=terms | {"seat_cm": round(100 * seat_m, 2)},
    )


def _stirrups(section: Section, vd: float) -> tuple[float, float, Check]:
    concrete, b, d = section.concrete, section.b, section.d
    crushing = shear.strut_stress_kpa(concrete) * b * d
    required = max(shear.stirrups_for_shear_m2_m(concrete, vd=vd, b=b, d=d), shear.least_stirrups_m2_m(concrete, b=b))
    widest = min(0.6 * d, 0.30) if vd <= 0.67 * crushing else min(0.3 * d, 0.20)
    for diameter in STIRRUP_DIAMETERS_MM:
        spacing_cm = math.floor(100 * 2 * bar_area_m2(diameter) / required)
        if spacing_cm >= CLOSEST_STIRRUPS_CM:
            break
    spacing = min(max(spacing_cm, CLOSEST_STIRRUPS_CM), max(math.floor(100 * widest), 1)) / 100
    return diameter, spacing, beam_shear(section, vd=vd, stirrups_m2_m=2 * bar_area_m2(diameter) / spacing)


def _skin(section: Section) -> tuple[Chord, Check]:
    """Bars along each side, no more than 20 cm or d/3 apart, that keep a deep web's cracks fine."""
    b, h = section.b, section.h
    needed = min(0.001 * b, 5e-4) * h
    fewest = math.ceil(section.d / min(0.20, section.d / 3) - 1e-6) - 1
    options = (Chord(max(fewest, math.ceil(needed / bar_area_m2(mm))), mm) for mm in SKIN_DIAMETERS_MM)
    bars = min(options, key=lambda bars: (bars.count > 2 * fewest, bars.steel_m2))
    return bars, Check(
        name="skin-steel",
        rule=SKIN_STEEL,
        demand=1e4 * needed,
        capacity=1e4 * bars.steel_m2,
        unit="cm2",
        formula="min(10·b, 5)·h ≤ As_cm2",
        terms={"b": b, "h": h, "As_cm2": 1e4 * bars.steel_m2},
    )


def _hangers(force_kn: float, h: float) -> tuple[Chord, Check]:
    """Stirrups of their own lift the whole reaction of a beam that ends on this one, within a length h."""
    most = math.floor(100 * h / CLOSEST_STIRRUPS_CM) + 1
    options = [Chord(max(math.ceil(force_kn / (2 * bar_area_m2(mm) * FYD_KPA)), 2), mm) for mm in STIRRUP_DIAMETERS_MM]
    stirrups = next((one for one in options if one.count <= most), Chord(most, STIRRUP_DIAMETERS_MM[-1]))
    return stirrups, Check(
        name="hanger-steel",
        rule=HANGER_STEEL,
        demand=force_kn,
        capacity=2 * stirrups.steel_m2 * FYD_KPA,
        unit="kN",
        formula="Fd ≤ As_cm2·fyd/10000",
        terms={"Fd": force_kn, "As_cm2": 2e4 * stirrups.steel_m2, "fyd": FYD_KPA},
    )
