import doctest
import math

import pytest

from fiada.core import by_hand
from fiada.core.by_hand import cantilever_slab, section_steel, simple_beam, two_way_slab
from fiada.core.settings import Concrete, Settings, Slabs
from fiada.core.settings.schedule import Schedule
from support.formulas import assert_follows

AT_28_DAYS = Schedule(method="single_date").on((28,) * 4)


def check(member, name):
    return max((one for one in member.checks if one.name == name), key=lambda one: one.demand)


def test_its_example_runs():
    assert doctest.testmod(by_hand) == (0, 2)


def test_nogueiras_panel_fails_under_its_walls_which_the_source_never_checked():
    settings = Settings(concrete=Concrete(fck_mpa=30, exposure="III"), schedule=AT_28_DAYS, slabs=Slabs(camber=False))
    slab = two_way_slab(
        lx=8, ly=10, h=0.20, finishes=0.92, live=2.0, walls=2.22, short_clamped=1, use="office", settings=settings
    )
    # The exact peaks are 5.013, 4.284 and 10.14; p lx^2 / 100 = 6.49.
    expected = {"mx": 32.53, "my": 27.80, "mx_neg": 0, "my_neg": 65.80, "reaction": 34.88}
    assert slab.forces == pytest.approx(expected, rel=0.002)
    assert not check(slab, "deflection-under-walls").passes
    assert all(one.passes for one in slab.checks if "deflection" not in one.name)
    for one in slab.checks:
        assert_follows(one)


def test_a_balcony():
    # 6.5 x 1.2^2 / 2 + 2.3 x 1.2 + 1.1 = 8.54 kN.m/m, and gamma_n = 1.35 at 12 cm.
    slab = cantilever_slab(length=1.2, h=0.12, finishes=1.0, live=2.5, tip_permanent=0.3, tip_live=2, tip_moment=1.1)
    assert check(slab, "top-bending").demand == pytest.approx(1.4 * 1.35 * 8.54)
    assert check(slab, "bottom-bending").demand == pytest.approx(1.4 * (4.0 * 0.72 + 0.36))
    assert check(slab, "shear").demand == pytest.approx(1.4 * 1.35 * (7.8 + 2.3))
    assert slab.passes


def test_an_uncracked_cantilever_droops_as_beam_theory_says():
    # 4 x 1^4 / (8 EI), with EI = 24.15e6 x 1.44e-4, is 0.1438 mm; alpha_f = 1.337.
    slab = cantilever_slab(length=1.0, h=0.12, finishes=1.0, live=0.0, settings=Settings(schedule=AT_28_DAYS))
    assert (check(slab, "deflection").demand, check(slab, "deflection").capacity) == pytest.approx(
        (0.336, 8), rel=0.002
    )


def test_a_beam():
    # 11.4 kN/m gives Md = 31.9 kN.m; with d = 0.356 that takes 2.24 cm2.
    beam = simple_beam(span=4, b=0.14, h=0.40, slab=5, finishes=2, live=3)
    assert (beam.forces["m"], beam.bars["bottom"], beam.passes) == (pytest.approx(22.8), "2 φ12.5", True)
    assert not simple_beam(span=7, b=0.14, h=0.30, slab=10, live=5).passes


def test_a_section_that_no_steel_can_mend_has_none():
    assert section_steel(md=100, b=1, d=0.1).steel_cm2 is None


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"lx": 6}, "short span"),
        ({"h": 0}, "h ="),
        ({"live": -1}, "live"),
        ({"ly": math.nan}, "ly"),
        ({"long_clamped": 3}, "0, 1"),
    ],
)
def test_bad_input_is_refused_by_name(wrong, named):
    with pytest.raises(ValueError, match=named):
        two_way_slab(**{"lx": 4, "ly": 5, "h": 0.1, "finishes": 1, "live": 1.5} | wrong)
