"""Chooses the truss and bars of one rib, and checks it. A rib is one to three joists side by side, on two supports."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from fiada.core.lattice.catalogue import Profile
from fiada.core.lattice.statics import FREQUENT, LIVE, PERMANENT, WHOLE, SimpleSpan
from fiada.core.lattice.tee import Tee, flange_m, steel_and_depth
from fiada.core.model.bars import STEEL_KG_M3, bar_area_m2
from fiada.core.model.evidence import Check, Rule
from fiada.core.settings.lattice import Truss
from fiada.core.slabs.floor import SlabRules
from fiada.core.standards.nbr6118 import flexure, shear
from fiada.core.standards.nbr6118.checks import bending, crack_width
from fiada.core.standards.nbr6118.materials import ETA_1, FYD_KPA, ConcreteClass
from fiada.core.standards.nbr6118.sag import Sag
from fiada.core.standards.nbr6118.service import Section
from fiada.core.standards.nbr6120 import GAMMA_F, POINT_LOAD_KN

WIRE_FYD_KPA = 600e3 / 1.15
WIRE_ETA_1 = 1.0  # bond of CA-60
WIRE_MM = 5.0  # added bars up to this size are CA-60
ADDED_MM = ((), *((size,) * count for count in (1, 2) for size in (5.0, 6.3, 8.0, 10.0, 12.5)))
TOP_MM = (6.3, 8.0, 10.0, 12.5)
MESH_MM = 5.0
ROOF_POINT_KN = POINT_LOAD_KN["roof"]
# The fixity that walls and neighbours give a rib, as a share of its span moment.
EDGE_FIXITY, INNER_FIXITY = 0.15, 0.25
EDGE_STEEL_SHARE = 0.67  # of the minimum (Table 19.1)
END_ANCHORAGE = Rule("NBR 6118 18.3.2.4", confirmed=False)
FIXITY = Rule("NBR 6118 17.3.5.2.1", confirmed=False)


@dataclass(frozen=True, kw_only=True)
class Rib:
    """What one rib must do."""

    span: SimpleSpan
    profile: Profile
    gaps_m: tuple[float, float]  # clear, to what lies on each side of it; 0 at an edge
    seat_m: float  # of steel past the face of each support
    joists: int = 1
    continuous: tuple[bool, bool] = (False, False)
    roof: bool = False  # it must also carry one worker, in place of the even live load
    light_partitions: bool = False
    on_beams: tuple[Sag, ...] = ()

    @cached_property
    def md(self) -> float:
        moments = self.span.moments
        worker = moments[PERMANENT] + ROOF_POINT_KN * self.span.length_m / 4
        return GAMMA_F * float(max(moments[WHOLE], worker * self.roof))

    def vd(self, end: int) -> float:
        reaction = self.span.reactions[end]
        return GAMMA_F * float(reaction[:LIVE].sum() + max(reaction[LIVE], ROOF_POINT_KN * self.roof))


@dataclass(frozen=True)
class Steel:
    """Of each joist of a rib."""

    truss: Truss
    added_mm: tuple[float, ...] = ()

    @property
    def mass_kg_m(self) -> float:
        return self.truss.mass_kg_m + STEEL_KG_M3 * sum(map(bar_area_m2, self.added_mm))

    @property
    def bars(self) -> list[tuple[float, bool]]:
        """Each bottom bar's diameter, and whether it is CA-60."""
        return [(self.truss.bottom_mm, True)] * 2 + [(size, size <= WIRE_MM) for size in self.added_mm]


@dataclass(frozen=True, kw_only=True)
class TopSteel:
    """One bar over each joist, at one end."""

    diameter_mm: float
    moment_knm: float  # the most that the end can attract, for shear and for the support
    check: Check


@dataclass(frozen=True, kw_only=True)
class RibDesign:
    steel: Steel
    tops: tuple[TopSteel, ...]  # at each end
    sag: Sag
    camber_m: float
    checks: tuple[Check, ...]

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)


def whole_mm(length_m: float) -> float:
    return math.floor(1000 * length_m + 1e-6) / 1000


def steel_choices(rib: Rib) -> list[Steel]:
    """From the lightest. A bar must lie ten diameters into its supports (9.4.2.5)."""
    fitting = [added for added in ADDED_MM if not added or max(added) / 100 <= rib.seat_m + 1e-6]
    choices = (Steel(truss, added) for truss in rib.profile.trusses for added in fitting)
    return sorted(choices, key=lambda steel: steel.mass_kg_m)


def design_rib(rib: Rib, rules: SlabRules, *, camber_m: float | None) -> RibDesign:
    """The lightest steel that passes, or else the heaviest. A camber of None is whatever the rib needs and may have."""
    *lighter, heaviest = steel_choices(rib)
    most = check_rib(rib, heaviest, rules, camber_m=camber_m)
    # Thinner bars lie lower, which can mend shear and nothing else.
    hopeless = any(not check.passes and (check.name != "shear" or check.utilisation > 1.1) for check in most.checks)
    for steel in () if hopeless else lighter:
        if _bending(rib, steel, _section(rib, steel, rules.concrete)).passes:
            design = check_rib(rib, steel, rules, camber_m=camber_m)
            if design.passes:
                return design
    return most


def check_rib(rib: Rib, steel: Steel, rules: SlabRules, *, camber_m: float | None) -> RibDesign:
    section = _section(rib, steel, rules.concrete)
    sag = replace(rib.span.sag(section, light_partitions=rib.light_partitions), rests_on=rib.on_beams)
    if camber_m is None:
        camber_m = whole_mm(sag.camber_m(rules.schedule))
    tops = tuple(_top_steel(rib, section, continuous) for continuous in rib.continuous)
    # Smooth wire cracks the concrete as a ribbed bar this much thicker would.
    like_mm = max(size * (ETA_1 / WIRE_ETA_1 if wire else 1) for size, wire in steel.bars)
    frequent = float(rib.span.moments[FREQUENT])
    checks = (
        _bending(rib, steel, section),
        _least_steel(section),
        crack_width(section, frequent_moment=frequent, diameter_mm=like_mm, limit_mm=rules.crack_limit_mm),
        *(top.check for top in tops),
        *_end_checks(rib, steel, section, tops),
        *sag.checks(rules.schedule, camber_m),
    )
    return RibDesign(steel=steel, tops=tops, sag=sag, camber_m=camber_m, checks=checks)


def _section(rib: Rib, steel: Steel, concrete: ConcreteClass) -> Tee:
    profile, web = rib.profile, rib.profile.rib_m(rib.joists)
    area, d = steel_and_depth([(size, profile.cover_m + size / 2000) for size, _ in steel.bars], profile.height_m)
    b = flange_m(web_m=web, gaps_m=rib.gaps_m, span_m=rib.span.length_m)
    return Tee(
        concrete=concrete, b=b, h=profile.height_m, d=d, steel_m2=rib.joists * area, web=web, flange=profile.topping_m
    )


def _bending(rib: Rib, steel: Steel, section: Tee) -> Check:
    wires, bars = (
        rib.joists * sum(bar_area_m2(size) for size, wire in steel.bars if wire == wanted) for wanted in (True, False)
    )
    pull = wires * WIRE_FYD_KPA + bars * FYD_KPA
    force, lever = section.resistance(pull)
    return Check(
        name="bottom-bending",
        rule=flexure.FLEXURE,
        demand=rib.md,
        capacity=force * lever,
        unit="kN.m",
        formula="Md ≤ z·min((As60_cm2·fyd60 + As50_cm2·fyd50)/10000, Rc)",
        terms={
            "Md": rib.md,
            "l": rib.span.length_m,
            "bf": section.b,
            "bw": section.web,
            "hf": section.flange,
            "h": section.h,
            "d": section.d,
            "z": lever,
            "As60_cm2": 1e4 * wires,
            "As50_cm2": 1e4 * bars,
            "fyd60": WIRE_FYD_KPA,
            "fyd50": FYD_KPA,
            "Rc": section.resistance(math.inf)[0],  # at the ductility limit
            "Ma/Mr": float(rib.span.moments[WHOLE]) / section.cracking_moment,
        },
    )


def _least_moment_knm(section: Tee, fibre_m: float) -> float:
    """Md,min, for a fibre this far from the centroid."""
    return 0.8 * 1.3 * section.concrete.fctm_kpa * section.gross_inertia / fibre_m


def _least_ratio(concrete: ConcreteClass) -> float:
    """Table 17.3: in a deep rectangle it is more than Md,min asks."""
    return flexure.least_steel_m2(concrete, b=1.0, h=1.0, d=1.0)


def _least_steel(section: Tee) -> Check:
    area, centroid, _ = section.uncracked()
    ratio = _least_ratio(section.concrete)
    for_moment = section.steel_for_moment_m2(_least_moment_knm(section, section.h - centroid), FYD_KPA)
    return Check(
        name="least-steel",
        rule=flexure.LEAST_STEEL,
        demand=1e4 * max(ratio * area, for_moment),
        capacity=1e4 * section.steel_m2,
        unit="cm2",
        formula="max(100·ρmin_percent·Ac, AsMmin_cm2) ≤ As_cm2",
        terms={
            "ρmin_percent": 100 * ratio,
            "Ac": area,
            "AsMmin_cm2": 1e4 * for_moment,
            "As_cm2": 1e4 * section.steel_m2,
        },
    )


def _top_steel(rib: Rib, section: Tee, continuous: bool) -> TopSteel:
    """The span does not count on it. It keeps the crack over a support fine."""
    area, centroid, _ = section.uncracked()
    md = max(INNER_FIXITY * rib.md, _least_moment_knm(section, centroid)) if continuous else EDGE_FIXITY * rib.md
    least = _least_ratio(section.concrete) * area * (1 if continuous else EDGE_STEEL_SHARE)
    room_mm = 1000 * (rib.profile.topping_m - rib.profile.cover_m) - MESH_MM + 1e-6
    for size in (size for size in TOP_MM if size <= max(room_mm, TOP_MM[0])):
        d, steel_m2 = section.h - rib.profile.cover_m - size / 2000, rib.joists * bar_area_m2(size)
        web = Section(concrete=section.concrete, b=section.web, h=section.h, d=d, steel_m2=steel_m2)
        check = replace(bending(web, md=md, face="top"), rule=FIXITY)
        if check.passes and steel_m2 >= least:
            break
    return TopSteel(diameter_mm=size, moment_knm=min(check.capacity, rib.md) * continuous, check=check)


def web_shear(web: Section, vd: float) -> Check:
    """By the rule for slabs, with no help from the truss's diagonals."""
    b, d = web.b, web.d
    return Check(
        name="shear",
        rule=shear.SLAB_SHEAR,
        demand=vd,
        capacity=b * shear.slab_shear_kn_m(web.concrete, d=d, steel_m2_m=web.steel_m2 / b),
        unit="kN",
        formula="Vd ≤ 0.25·fctd·max(1.6 − d, 1)·(1.2 + 40·min(As_cm2/(10000·bw·d), 0.02))·bw·d",
        terms={"Vd": vd, "fctd": web.concrete.fctd_kpa, "bw": b, "d": d, "As_cm2": 1e4 * web.steel_m2},
    )


def end_anchorage(section: Section, bars: Sequence[tuple[float, bool]], *, vd: float, seat_m: float) -> Check:
    """Straight bars, each with whether it is CA-60. The term u sums each perimeter times its bond factor."""
    u = math.pi * sum(size / 1000 * (WIRE_ETA_1 if wire else ETA_1) for size, wire in bars)
    fctd, yields = section.concrete.fctd_kpa, section.steel_m2 * FYD_KPA
    return Check(
        name="joist-anchorage",
        rule=END_ANCHORAGE,
        demand=vd,
        capacity=min(u * fctd * seat_m, yields),
        unit="kN",
        formula="Vd ≤ min(u·fctd·seat, Fyd)",
        terms={"Vd": vd, "u": u, "fctd": fctd, "seat": seat_m, "Fyd": yields},
    )


def _end_checks(rib: Rib, steel: Steel, section: Tee, tops: tuple[TopSteel, ...]) -> Iterator[Check]:
    for end, top in enumerate(tops):
        # Where the end hogs, the top bar is the steel in tension.
        steel_m2 = min(section.steel_m2, rib.joists * bar_area_m2(top.diameter_mm) if top.moment_knm else math.inf)
        web = Section(concrete=section.concrete, b=section.web, h=section.h, d=section.d, steel_m2=steel_m2)
        yield web_shear(web, rib.vd(end) + top.moment_knm / rib.span.length_m)
        yield end_anchorage(section, steel.bars * rib.joists, vd=rib.vd(end), seat_m=rib.seat_m)
