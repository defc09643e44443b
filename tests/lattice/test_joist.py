"""One joist without a model, and the catalogue."""

import doctest
import math

import pytest

from fiada.core.errors import InputError
from fiada.core.lattice import joist
from fiada.core.lattice.joist import check_joist
from fiada.core.settings import Concrete, Settings
from fiada.core.settings.lattice import Filler, Truss
from fiada.core.settings.schedule import Schedule
from support.formulas import assert_follows
from support.joists import lattice_settings

BLOCK = {"name": "mine", "material": "ceramic", "height_cm": 8, "width_cm": 30, "length_cm": 20, "mass_kg": 2}


def named(result, name):
    return next(check for check in result.checks if check.name == name)


def test_a_three_metre_joist_by_hand():
    result = check_joist(
        span_m=3.0,
        finishes_kn_m2=1.0,
        height_m=0.12,
        truss="TR08644",
        added_mm=[8],
        settings=Settings(schedule=Schedule(method="single_date")),
    )
    # Per rib: topping 0.42 x 0.04, web 0.09 x 0.08 and ledges 0.03 x 0.04 m2 at 25 kN/m3; five 3.7 kg blocks a metre.
    own = 25 * (0.0168 + 0.0072 + 0.0012) + 0.185
    assert result.own_kn_m2 == pytest.approx(own / 0.42)
    whole = own + 0.42 * (1.0 + 1.5)
    bending = named(result, "bottom-bending")
    assert bending.demand == pytest.approx(1.4 * whole * 9 / 8, rel=1e-3)
    # Two 4.2 mm wires pull 14.46 kN and the 8 mm bar 21.85; d = 9.17 cm; the block is 36.31/(15 179 x 0.42) = 0.57 cm.
    assert bending.capacity == pytest.approx(36.31 * (0.0917 - 0.0057 / 2), rel=2e-3)
    # VRd1 = 0.25 x 1282 x 1.508 x (1.2 + 40 x 0.78/(9 x 9.17)) x 0.09 x 0.0917.
    shear = named(result, "shear")
    assert (shear.demand, shear.capacity) == pytest.approx((1.4 * whole * 1.5, 6.295), rel=2e-3)
    # Ic = 2422 cm4 with y = 3.8 cm, so Mr = 0.909 kN.m; Ma = 2.098; n As = 6.78 cm2, x = 1.567 cm, III = 445.8 cm4.
    share = (0.909 / 2.098) ** 3
    inertia = (share * 2422 + (1 - share) * 445.8) * 1e-8
    immediate = 5 * (own + 0.42 * (1.0 + 0.3 * 1.5)) * 3**4 / (384 * 24.15e6 * inertia)
    creep = 2 - 0.68 * 0.996**0.7 * 0.7**0.32  # from 21 days
    assert result.deflection_mm == pytest.approx(1000 * immediate * (1 + creep), rel=5e-3)
    assert result.camber_mm == 8  # 3000/350, rounded down
    assert not named(result, "deflection").passes
    # The 6 mm top wire buckles at 3.30 kN, 7.49 cm over the bottom ones; the wet load is 1.3 x 0.815 + 1.2 x 0.63.
    assert result.prop_spacing_m == math.floor(20 * math.sqrt(8 * 3.30 * 0.0749 / 1.816)) / 20


def test_every_check_can_be_followed_by_hand():
    result = check_joist(span_m=4.0, walls=[(2.0, 4.0)], joists=2)
    assert (result.passes, result.spacing_m) == (True, 0.54)
    assert {"deflection-under-walls", "joist-anchorage", "props", "top-bending"} <= {c.name for c in result.checks}
    for check in result.checks:
        assert_follows(check)


def test_a_wall_across_adds_its_point_moment():
    bare, walled = (check_joist(span_m=3.0, height_m=0.16, walls=walls) for walls in ((), [(1.5, 5.0)]))
    added = named(walled, "bottom-bending").demand - named(bare, "bottom-bending").demand
    assert added == pytest.approx(1.4 * 5.0 * 0.42 * 3 / 4)


def test_a_roof_joist_carries_a_worker():
    result = check_joist(span_m=2.0, use="roof", finishes_kn_m2=0)
    assert named(result, "bottom-bending").demand == pytest.approx(1.4 * (0.815 * 4 / 8 + 1.0 * 2 / 4), rel=1e-3)


def test_longer_spans_never_get_lower_slabs_and_in_the_end_fail():
    results = [check_joist(span_m=span) for span in (2, 3, 4, 5, 9)]
    assert [one.height_m for one in results] == sorted(one.height_m for one in results)
    assert [one.passes for one in results] == [True] * 4 + [False]


def test_eps_is_lighter_and_a_harsher_exposure_thickens_the_topping():
    assert check_joist(span_m=2, settings=lattice_settings(filler="eps")).own_kn_m2 < check_joist(span_m=2).own_kn_m2
    assert check_joist(span_m=2, settings=Settings(concrete=Concrete(fck_mpa=30, exposure="III"))).topping_m == 0.05
    assert check_joist(span_m=2, settings=lattice_settings(topping_cm=6)).topping_m == 0.06


def test_the_catalogue_takes_and_loses_entries():
    truss = Truss(name="T1", height_cm=8, top_mm=8, bottom_mm=6, mass_kg_m=1.1)
    settings = lattice_settings(
        add_fillers=(Filler(**BLOCK),), add_trusses=(truss,), disabled=("tr08644", "TR08645"), base_cm=13
    )
    result = check_joist(span_m=2.5, settings=settings)
    assert (result.filler, result.truss, result.spacing_m, result.prop_spacing_m) == ("mine", "T1", 0.40, 1.3)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ({"settings": lattice_settings(disabled=("H9",))}, "lattice-unknown-name"),
        ({"settings": lattice_settings(add_fillers=(Filler(**BLOCK),) * 2)}, "lattice-repeated-name"),
        ({"settings": lattice_settings(add_fillers=(Filler(**{**BLOCK, "width_cm": 60}),))}, "lattice-spacing"),
    ],
)
def test_a_faulty_catalogue_is_refused(arguments, code):
    with pytest.raises(InputError) as caught:
        check_joist(**{"span_m": 3.0, **arguments})
    assert caught.value.code == code
    assert caught.value.text("pt") != caught.value.text("en")


@pytest.mark.parametrize(
    "arguments",
    [
        {"height_m": 0.11},
        {"truss": "TR1"},
        {"span_m": math.nan},
        {"walls": [(4.0, 1.0)]},
        {"use": "garage"},
        {"added_mm": [8]},
    ],
)
def test_an_argument_out_of_range_is_named(arguments):
    with pytest.raises(ValueError, match=next(iter(arguments))):
        check_joist(**{"span_m": 3.0, **arguments})


def test_the_example_in_its_documentation():
    assert doctest.testmod(joist) == (0, 2)
