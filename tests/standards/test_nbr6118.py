"""Published examples: Pereira Junior's course and Bastos's lecture notes; then rules by hand."""

import math

import numpy as np
from pytest import approx  # noqa: PT013

from fiada.core.by_hand import cantilever_slab
from fiada.core.classical.coefficients import coefficients, reaction_coefficient
from fiada.core.settings.schedule import Schedule
from fiada.core.standards.nbr6118 import flexure, service, shear
from fiada.core.standards.nbr6118.materials import ConcreteClass, anchorage_m
from fiada.core.standards.nbr6118.sag import Sag
from support.published import agrees
from support.references import reference

C25, C30 = ConcreteClass(25), ConcreteClass(30)


EXAMPLES = {one["id"]: one for one in reference("concrete")["example"]}


def assert_meets(name, found):
    example = EXAMPLES[name]
    for quantity, expected in example["recomputed"].items():
        for index, (ours, value) in enumerate(zip(np.ravel(found[quantity]), np.ravel(expected), strict=True)):
            agrees(name, f"{quantity}[{index}]" if np.ndim(expected) else quantity, ours, value, rel=example["rel_tol"])


def test_no_example_is_forgotten():
    slabs = {"slab-one-way-shear-and-deflection", "slab-clamped-square", "slab-cantilever"}
    assert set(EXAMPLES) == slabs | {"beam-shear-model-I", "anchorage-lengths"}


def test_pereira_junior_one_way_slab():
    rows = []
    for h, g in ((0.12, 4.5), (0.16, 5.5)):
        section = service.Section(concrete=C30, b=1, h=h, d=h - 0.025 - 0.00315, steel_m2=flexure.tabled_ratio(C30) * h)
        sag = Sag.of_member(
            section,
            span_m=5,
            loads=(g, g, g, g + 0.3 * 2.0),
            whole_load=g + 2.0,
            moment_per_load=5**2 / 8,
            sag_per_load=5 * 5**4 / (384 * C30.ecs_kpa * section.gross_inertia),
        )
        when, moment = Schedule(cracked_by="sustained_load").on((30,) * 4), sag.in_span[0].moments[3]
        deflections = (1000 * sag.deflection_m(when, 30), 1000 * sag.deflection_m(when))
        rows.append(
            (1e4 * section.steel_m2, moment, section.cracking_moment, 1e8 * section.inertia(moment), *deflections)
        )
    names = ("As_cm2_per_m", "Ma_kNm_per_m", "Mr_kNm_per_m", "I_eq_cm4", "immediate_mm", "total_mm")
    found = {
        "Ecs_MPa": C30.ecs_kpa / 1000,
        "VRd1_h12_kN_per_m": shear.slab_shear_kn_m(C30, d=0.09185, steel_m2_m=1.8e-4),
    }
    assert_meets("slab-one-way-shear-and-deflection", found | dict(zip(names, zip(*rows, strict=True), strict=True)))


def test_bastos_clamped_square():
    span, _, edge, _ = coefficients(9, 1.0, poisson=0.15).moments(p=6.9, lx=4.86)
    reaction = reaction_coefficient(9, 1.0, long=True, clamped=True) * 6.9 * 4.86 / 10
    found = {"m_span_kNm_per_m": span, "m_edge_kNm_per_m": edge, "reaction_kN_per_m": reaction}
    assert_meets("slab-clamped-square", found)


def test_bastos_cantilever():
    slab = cantilever_slab(length=1.63, h=0.12, finishes=6.83 - 3.0, live=0.0, tip_permanent=0.5)
    resisted = shear.slab_shear_kn_m(C25, d=0.10, steel_m2_m=6.25e-4)
    assert_meets("slab-cantilever", {"Mk_kNm_per_m": slab.forces["m_neg"], "VRd1_kN_per_m": resisted})


def test_bastos_beam_shear():
    b, d = 0.14, 0.46
    found = {
        "VRd2_kN": shear.strut_stress_kpa(C25) * b * d,
        "Vc_kN": shear.concrete_shear_kn(C25, b=b, d=d),
        "Asw_cm2_per_m": 1e4 * shear.stirrups_for_shear_m2_m(C25, vd=153.0, b=b, d=d),
        "Asw_min_cm2_per_m": 1e4 * shear.least_stirrups_m2_m(C25, b=b),
    }
    assert_meets("beam-shear-model-I", found)


def test_bastos_anchorage():
    given = EXAMPLES["anchorage-lengths"]["inputs"]
    lengths = [
        100 * anchorage_m(ConcreteClass(fck), mm, good_bond=bond == "good", grade=grade)
        for mm, fck, grade, bond in zip(given["bar_mm"], given["fck_MPa"], given["steel"], given["bond"], strict=True)
    ]
    assert_meets("anchorage-lengths", {"lb_cm": lengths})


def test_steel_past_the_ductility_limit_adds_nothing():
    # KMD = 0.68 x 0.45 x (1 - 0.18) = 0.2509.
    assert flexure.moment_capacity_knm(C25, steel_m2=1.0, b=1, d=0.1) == approx(0.2509 * 0.1**2 * 25000 / 1.4, rel=1e-3)
    assert flexure.steel_for_moment_m2(C25, md=100, b=1, d=0.1) == math.inf


def test_an_uncracked_section_is_never_stiffer_than_gross():
    assert service.branson(gross=1.0, cracked=0.2, cracking_moment=10, moment=5) == 1.0


def test_crack_width_by_hand():
    # 5 cm2 at d = 0.10 with n = 15: x = 0.03195, z = 0.08935, so 10 kN.m gives 223.8 MPa.
    # w = 10 / (12.5 x 2.25) x 223.8 / 210000 x 3 x 223.8 / 2.565 = 0.0992 mm.
    section = service.Section(concrete=C25, b=1, h=0.13, d=0.10, steel_m2=5e-4)
    assert section.crack_width_mm(10, diameter_mm=10) == approx(0.0992, rel=0.005)


def test_punching_by_hand():
    # d = 0.25: 0.13 x (1 + sqrt(0.8)) x (0.5 x 25)^(1/3) = 0.5716 MPa.
    assert shear.punching_stress_kpa(C25, d=0.25, steel_m2_m=12.5e-4) == approx(571.6, rel=0.002)


def test_cantilever_factor():
    assert [flexure.cantilever_factor(h) for h in (0.10, 0.14, 0.25)] == approx([1.45, 1.25, 1.0])
