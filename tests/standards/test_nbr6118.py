"""Published examples: Pereira Junior's course, Bastos's lecture notes, Nogueira (2015) and Andrade's lecture."""

import math

import pytest
from pytest import approx  # noqa: PT013

from fiada.core.standards.nbr6118 import creep, flexure, service, shear
from fiada.core.standards.nbr6118.materials import ConcreteClass, anchorage_m

C25, C30 = ConcreteClass(25), ConcreteClass(30)


@pytest.mark.parametrize(
    ("h", "steel", "p", "cracking", "inertia_cm4", "total_mm"),
    [(0.12, 1.8e-4, 5.1, 10.427, 4712.6, 76.219), (0.16, 2.4e-4, 6.1, 18.537, 31600, 13.596)],
)
def test_pereira_junior_one_way_slab(h, steel, p, cracking, inertia_cm4, total_mm):
    section = service.Section(concrete=C30, b=1, h=h, d=h - 0.025 - 0.00315, steel_m2=steel)
    inertia = section.inertia(p * 5**2 / 8)
    immediate = 5 * p * 5**4 / (384 * C30.ecs_kpa * inertia)
    assert section.cracking_moment == approx(cracking, rel=0.005)
    assert inertia * 1e8 == approx(inertia_cm4, rel=0.005)
    assert 1000 * immediate * (1 + creep.creep_factor(30)) == approx(total_mm, rel=0.005)


def test_slab_shear():
    assert shear.slab_shear_kn_m(C30, d=0.09185, steel_m2_m=1.8e-4) == approx(64.116, rel=0.005)
    assert shear.slab_shear_kn_m(C25, d=0.10, steel_m2_m=6.25e-4) == approx(69.735, rel=0.005)


def test_bastos_beam_shear():
    b, d = 0.14, 0.46
    vc = shear.concrete_shear_kn(C25, b=b, d=d)
    assert shear.strut_stress_kpa(C25) * b * d == approx(279.45, rel=0.01)
    assert vc == approx(49.555, rel=0.01)
    assert vc + shear.stirrup_shear_kn(stirrups_m2_m=5.7469e-4, d=d) == approx(153.0, rel=0.01)
    assert shear.least_stirrups_m2_m(C25, b=b) == approx(1.4364e-4, rel=0.01)


@pytest.mark.parametrize(
    ("mm", "fck", "good", "cm"),
    [(10, 25, True, 37.669), (10, 25, False, 53.812), (10, 20, True, 43.71), (16, 30, True, 53.372)],
)
def test_bastos_anchorage(mm, fck, good, cm):
    assert 100 * anchorage_m(ConcreteClass(fck), mm, good_bond=good) == approx(cm, rel=0.01)


def test_nogueira_worked_example():
    assert 1e4 * flexure.steel_for_moment_m2(C30, md=1.4 * 65.93, b=1, d=0.15) == approx(16.25, abs=0.03)
    assert flexure.moment_capacity_knm(C30, steel_m2=16.25e-4, b=1, d=0.15) == approx(1.4 * 65.93, rel=0.002)
    section = service.Section(concrete=C30, b=1, h=0.20, d=0.15, steel_m2=7.07e-4)
    assert 1e8 * section.inertia(31.67) == approx(53034, abs=100)
    assert creep.creep_factor(28) == approx(1.3374, abs=0.0005)


def test_andrade_minimum_steel_of_a_thin_slab_is_above_the_table():
    assert 1e4 * flexure.least_steel_m2(C30, b=1, h=0.10, d=0.065) == approx(1.839, abs=0.01)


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
