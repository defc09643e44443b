"""Sizes and checks a beam of a solved floor. Its bars and stirrups are the same from end to end."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from fiada.core.model.bars import bar_area_m2
from fiada.core.model.evidence import Check, Rule
from fiada.core.model.geometry import Flags, Ints, Point
from fiada.core.slabs.analysis import FloorState
from fiada.core.slabs.floor import BeamLine, SlabRules
from fiada.core.slabs.loading import Case
from fiada.core.slabs.serviceability import worst_sag
from fiada.core.standards.nbr6118 import flexure, shear
from fiada.core.standards.nbr6118.materials import FYD_KPA, HOOK_SHARE, anchorage_m
from fiada.core.standards.nbr6118.sag import Sag
from fiada.core.standards.nbr6118.service import CRACK_WIDTH, Section
from fiada.core.standards.nbr6120 import GAMMA_F

DIAMETERS_MM = (8.0, 10.0, 12.5, 16.0, 20.0)
STIRRUP_DIAMETERS_MM = (5.0, 6.3, 8.0)
CLEAR_GAP_M = 0.023  # 1.2 times a 19 mm aggregate
CLOSEST_STIRRUPS_CM = 7
END_ANCHORAGE = Rule("NBR 6118 18.3.2.4", confirmed=False)
SEAT_LENGTH_M = 0.11  # of bar in a 14 cm wall
SEAT_SPREAD_M = 0.25  # each side of a beam: how far the wall's springs spread its reaction
SHORTEST_SHEAR_ELEMENT_M = 0.025  # a shorter one gives a noisy gradient


@dataclass(frozen=True)
class Chord:
    """One layer of bars along a face."""

    count: int
    diameter_mm: float

    @property
    def steel_m2(self) -> float:
        return self.count * bar_area_m2(self.diameter_mm)


@dataclass(frozen=True, kw_only=True)
class BeamDesign:
    bottom: Chord
    top: Chord
    stirrup_mm: float
    stirrup_spacing_m: float
    inertia_m4: float  # cracked, under the whole load
    sag: Sag
    checks: tuple[Check, ...]


def design_beam(state: FloorState, index: int) -> BeamDesign:
    model = state.model
    beam, rules = model.floor.beams[index], model.rules
    own = model.supports.beam_of_edge == index
    moments = state.beam_moments[:, own]
    lengths = model.plate.beam_lengths[own]
    shears = np.abs(moments[0, :, 1, Case.TOTAL :] - moments[0, :, 0, Case.TOTAL :]).max(axis=1, initial=0) / lengths
    # The model lets the slab hand some load straight to the wall under a beam's end; the beam is made to take it all.
    seat = max(_seat_reaction(state, end, beam) for end in (beam.start, beam.end))
    vd = GAMMA_F * max(float(shears[lengths >= SHORTEST_SHEAR_ELEMENT_M].max(initial=0)), seat)

    checks: list[Check] = []
    chords, sections, inertias = [], [], []
    for face, sign in (("bottom", 1), ("top", -1)):
        moment = float((sign * moments[..., Case.TOTAL :]).max(initial=0))
        frequent = float((sign * moments[..., Case.FREQUENT]).max(initial=0))
        end_force = GAMMA_F * seat if face == "bottom" else 0.0
        chord, section, face_checks = _chord(beam, rules, face, (GAMMA_F * moment, frequent, end_force))
        chords.append(chord)
        sections.append(section)
        inertias.append(section.inertia(moment))
        checks += face_checks
    stirrup_mm, spacing_m, shear_check = _stirrups(min(sections, key=lambda section: section.d), vd)
    sag = _sag(state, beam, np.unique(model.supports.beam_edges[own]))
    return BeamDesign(
        bottom=chords[0],
        top=chords[1],
        stirrup_mm=stirrup_mm,
        stirrup_spacing_m=spacing_m,
        inertia_m4=min(inertias),
        checks=(*checks, shear_check, *sag.checks(rules.schedule)),
        sag=sag,
    )


def _seat_reaction(state: FloorState, end: Point, beam: BeamLine) -> float:
    reactions, _ = state.wall_reactions()
    return reactions[np.linalg.norm(reactions.xy - end, axis=1) <= beam.width_m / 2 + SEAT_SPREAD_M].total_kn


def _chord(
    beam: BeamLine, rules: SlabRules, face: str, forces: tuple[float, float, float]
) -> tuple[Chord, Section, list[Check]]:
    """`forces` are the design moment, the frequent moment, and the pull that a hook must anchor in a wall."""
    md, frequent, end_force = forces
    inset = rules.beam_cover_m + max(STIRRUP_DIAMETERS_MM) / 1000
    room = beam.width_m - 2 * inset + CLEAR_GAP_M
    chords = [
        Chord(count, diameter)
        for diameter in DIAMETERS_MM
        for count in range(2, math.floor(room / (diameter / 1000 + CLEAR_GAP_M)) + 1)
    ] or [Chord(2, DIAMETERS_MM[0])]
    for chord in sorted(chords, key=lambda chord: chord.steel_m2):
        b, h, d = beam.width_m, beam.depth_m, beam.depth_m - inset - chord.diameter_mm / 2000
        section = Section(concrete=rules.concrete, b=b, h=h, d=d, steel_m2=chord.steel_m2)
        capacity = flexure.moment_capacity_knm(rules.concrete, steel_m2=chord.steel_m2, b=b, d=d)
        width = section.crack_width_mm(frequent, diameter_mm=chord.diameter_mm)
        terms = {"b": b, "h": h, "d": d, "As_cm2": 1e4 * chord.steel_m2}
        least = flexure.least_steel_m2(rules.concrete, b=b, h=h, d=d)
        anchorage = HOOK_SHARE * anchorage_m(rules.concrete, chord.diameter_mm) * end_force / (chord.steel_m2 * FYD_KPA)
        checks = [
            Check(name=name, rule=rule, demand=demand, capacity=limit, unit=unit, terms=terms)
            for name, rule, demand, limit, unit in (
                (f"{face}-bending", flexure.FLEXURE, md, capacity, "kN.m"),
                ("crack-width", CRACK_WIDTH, width, rules.crack_limit_mm, "mm"),
                ("least-steel", flexure.LEAST_STEEL, 1e4 * min(least, b * h), 1e4 * chord.steel_m2, "cm2"),
                ("beam-anchorage", END_ANCHORAGE, 100 * anchorage, 100 * SEAT_LENGTH_M, "cm"),
            )
        ]
        if all(check.passes for check in checks):
            break
    return chord, section, checks


def _stirrups(section: Section, vd: float) -> tuple[float, float, Check]:
    concrete, b, d = section.concrete, section.b, section.d
    crushing = shear.strut_stress_kpa(concrete) * b * d
    vc = shear.concrete_shear_kn(concrete, b=b, d=d)
    required = max((vd - vc) / shear.stirrup_shear_kn(stirrups_m2_m=1.0, d=d), shear.least_stirrups_m2_m(concrete, b=b))
    widest = min(0.6 * d, 0.30) if vd <= 0.67 * crushing else min(0.3 * d, 0.20)
    for diameter in STIRRUP_DIAMETERS_MM:
        spacing_cm = math.floor(100 * 2 * bar_area_m2(diameter) / required)
        if spacing_cm >= CLOSEST_STIRRUPS_CM:
            break
    spacing = min(max(spacing_cm, CLOSEST_STIRRUPS_CM), max(math.floor(100 * widest), 1)) / 100
    capacity = min(vc + shear.stirrup_shear_kn(stirrups_m2_m=2 * bar_area_m2(diameter) / spacing, d=d), crushing)
    terms = {"b": b, "d": d, "Vc": vc, "VRd2": crushing}
    return (
        diameter,
        spacing,
        Check(name="shear", rule=shear.BEAM_SHEAR, demand=vd, capacity=capacity, unit="kN", terms=terms),
    )


def _sag(state: FloorState, beam: BeamLine, nodes: Ints) -> Sag:
    """The model already has the beam's cracked stiffness."""
    model = state.model
    offsets = (model.mesh.nodes[nodes] - beam.start) @ beam.direction
    held = offsets[model.supports.node_springs[nodes] > 0]
    # A beam that ends on another beam is taken from end to end.
    span_m = float(np.diff(np.unique([0.0, *held, beam.length_m])).max())
    loads = model.loading.points
    on_beam: Flags = loads.masonry & shapely.dwithin(shapely.points(loads.xy), beam.axis, beam.width_m)
    under_walls = model.loading.at_points[np.flatnonzero(on_beam)] @ state.deflection
    return worst_sag(state.deflection[nodes], under_walls, span_m=span_m)
