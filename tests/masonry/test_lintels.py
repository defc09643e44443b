import numpy as np
import pytest

from fiada.core.masonry import lintel_choice, single
from fiada.core.masonry.lintels import LintelSpan, SlabOver
from fiada.core.masonry.materials import catalogue
from fiada.core.settings import Masonry, Settings
from fiada.core.standards.nbr6118.materials import ConcreteClass
from fiada.core.standards.nbr16868 import LimitState
from support.formulas import assert_follows

BLOCK_4 = catalogue(Masonry())[0]  # grouted prism 6.4 MPa, so fd = 2.24 MPa


def design_lintel(span, strength):
    return lintel_choice.design_lintel(span, LimitState(), strength)


def span(clear_m, kn_m, **fields):
    offsets = (np.arange(200) + 0.5) * clear_m / 200
    usual = {"width_m": 0.14, "most_courses": 2, "bearings_m": (0.2, 0.2), "seats_m": (0.4, 0.4)}
    return LintelSpan(clear_m=clear_m, offsets=offsets, loads=np.full(200, kn_m * clear_m / 200), **{**usual, **fields})


def checks(lintel):
    return {check.name: check for check in lintel.checks}


def test_a_window_lintel_by_hand():
    # 1.2 m clear, 8 kN/m, two courses: l = 1.4; M = 1.4 x (4.8 x 0.7 - 8 x 0.6^2 / 2) = 2.688; V = 6.72.
    # One course resists at most 0.295 x 2240 x 0.14 x 0.13^2 = 1.56. The least steel, 0.69 cm2, is one 10 mm bar:
    # 34.15 kN x (0.33 - 0.0544) = 9.41 kN.m; shear (0.35 + 17.5 x 0.0017) / 2 x 0.14 x 0.33 = 8.77 kN.
    lintel = design_lintel(span(1.2, 8), BLOCK_4)
    found = checks(lintel)
    assert (lintel.courses, lintel.bar_count, lintel.bar_mm, lintel.stirrup_mm) == (2, 1, 10, None)
    assert (found["lintel-bending"].demand, found["lintel-bending"].capacity) == pytest.approx((2.688, 9.41), rel=0.002)
    assert (found["lintel-shear"].demand, found["lintel-shear"].capacity) == pytest.approx((6.72, 8.77), rel=0.002)
    assert found["lintel-bearing"].capacity == pytest.approx(1120 * 0.14 * 0.2)


def test_a_lightly_loaded_door_takes_one_course():
    lintel = design_lintel(span(0.8, 3), BLOCK_4)
    assert (lintel.courses, lintel.bar_mm, lintel.passes) == (1, 8, True)


def test_stirrups_come_in_when_the_masonry_cannot_take_the_shear():
    lintel = design_lintel(span(1.2, 18), BLOCK_4)
    assert lintel.passes
    assert lintel.stirrup_mm
    assert lintel.stirrup_spacing_m <= 0.33 / 2


def test_a_point_load_off_centre():
    point = LintelSpan(**{**vars(span(1.2, 0)), "offsets": np.array([0.3]), "loads": np.array([14.0])})
    # On 1.4 m, 0.4 m from a support: 10 and 4 kN, and 4 kN.m.
    assert point.reactions_kn(0.39) == pytest.approx((10, 4))
    assert point.moment_knm(0.39) == pytest.approx(4)


def test_the_make_up_band_counts_only_when_stirrups_tie_it_in():
    assert not design_lintel(span(1.6, 12, most_courses=1), BLOCK_4).passes
    lintel = design_lintel(span(1.6, 12, most_courses=1, make_up_m=0.18), BLOCK_4)
    assert (lintel.passes, lintel.depth_m) == (True, pytest.approx(0.37))
    assert lintel.stirrup_mm


@pytest.mark.parametrize(
    ("hopeless", "name"),
    [(span(4.0, 20), "lintel-bending"), (span(1.0, 5, bearings_m=(0.2, 0.0), seats_m=(0.4, 0.0)), "lintel-bearing")],
)
def test_a_lintel_that_cannot_work_fails(hopeless, name):
    assert not checks(design_lintel(hopeless, BLOCK_4))[name].passes


def test_where_masonry_cannot_span_the_lintel_is_cast_with_the_slab():
    # 2 m clear, 30 kN/m. Two courses and 10 cm of slab: h = 0.49, d = 0.43, and the core is 8.96 cm wide.
    # On seats of 0.4 m, l = 2.4: M = 1.4 x (30 x 1.2 - 15) = 29.4 and V = 42.
    heavy = span(2.0, 30, bearings_m=(0.4, 0.4))
    assert not design_lintel(heavy, BLOCK_4).passes
    lintel = design_lintel(span(2.0, 30, bearings_m=(0.4, 0.4), slab=SlabOver(0.10, ConcreteClass(25), 1.4)), BLOCK_4)
    found = checks(lintel)
    assert (lintel.passes, lintel.depth_m, lintel.bar_count, lintel.bar_mm) == (True, pytest.approx(0.49), 2, 12.5)
    # 106.7 kN of steel, and a block 106.7 / (15179 x 0.0896) = 7.85 cm deep.
    assert (found["lintel-bending"].demand, found["lintel-bending"].capacity) == pytest.approx((29.4, 41.70), rel=0.002)
    # Vc = 0.6 x 1282 x 0.0896 x 0.43 = 29.65; 5 mm at 21 cm adds 15.73.
    assert found["lintel-shear"].capacity == pytest.approx(29.65 + 15.73, rel=0.002)


def test_under_a_sliding_slab_a_concrete_lintel_stays_free_of_it_if_it_can():
    roof = {"bearings_m": (0.4, 0.4), "slab": SlabOver(0.10, ConcreteClass(25), 1.4), "sliding": True}
    free, tied = (design_lintel(span(2.6, kn_m, **roof), BLOCK_4) for kn_m in (9, 20))
    assert (free.passes, free.slab.depth_m, free.depth_m) == (True, 0, pytest.approx(0.39))
    assert (tied.passes, tied.depth_m) == (True, pytest.approx(0.49))
    for check in (*free.checks, *tied.checks):
        assert_follows(check)


def test_the_seats_grow_only_when_the_bars_need_them():
    deep = {"most_courses": 4, "grouted": (1, 1), "room_m": (0.8, 0.8)}
    assert design_lintel(span(1.0, 10, **deep), BLOCK_4).span.seats_m == (0.4, 0.4)
    # 59.5 kN on two 12.5 mm bars is 56 % of their force: 0.7 x 0.56 x 92.5 = 36 cm with a hook. 66.5 kN needs 40.
    heavy = design_lintel(span(1.0, 95, **deep), catalogue(Masonry())[3])
    assert (heavy.passes, heavy.span.seats_m) == (True, (0.8, 0.8))


def test_a_window_lintel_by_allowable_stress():
    # As above, unfactored: M = 1.92 and V = 4.8. With fp = 6.4, n = 32.8; one 10 mm bar gives k = 0.2828.
    # Masonry: 2112 x 0.2828 x 0.33 x 0.14 / 2 = 13.80 kN. Steel: 0.7854 x 16.5 / 1.33 = 9.744 kN, at z = 0.2989.
    lintel = single.design_lintel(
        clear_m=1.2, load_kn_m=8, block_mpa=4, settings=Settings(masonry=Masonry(standard="allowable_stress"))
    )
    found = checks(lintel)
    assert (lintel.courses, lintel.bar_count, lintel.bar_mm, lintel.passes) == (2, 1, 10, True)
    assert (found["lintel-bending"].demand, found["lintel-bending"].capacity) == pytest.approx((1.92, 2.912), rel=0.002)
    assert found["lintel-shear"].capacity == pytest.approx(90 * 6.4**0.5 * 0.14 * 0.33)
    assert found["lintel-bond"].demand == pytest.approx(4.8 / (0.031416 * 0.33), rel=0.001)


@pytest.mark.parametrize("standard", ["limit_state", "allowable_stress"])
@pytest.mark.parametrize("material", ["concrete", "clay"])
@pytest.mark.parametrize("kn", [0, 15, 90])
def test_every_lintel_check_follows_from_its_formula(standard, material, kn):
    masonry = Masonry(standard=standard, material=material)
    lintel = single.design_lintel(
        clear_m=1.2, load_kn_m=5, point_loads=[(0.3, kn)], block_mpa=8, settings=Settings(masonry=masonry)
    )
    assert lintel.passes == (kn < 90)
    for check in lintel.checks:
        assert_follows(check)
