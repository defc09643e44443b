"""Four loose walls round a slab: those along x, W1 and W2, are 3 m long and take half the wind each."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from fiada.core.model.plan import Burden
from fiada.core.wind import second_order
from fiada.core.wind.faces import Bay, panel_pressure_kpa
from fiada.core.wind.rules import AllowableStress, LimitState
from fiada.core.wind.stage import laid_bars
from support.bracing import MODULUS_KPA, SIX_MPA, braced, level, ring, tower, windy
from support.formulas import assert_follows
from support.plans import opening, wall

LOOSE = [((1, 0), (3.99, 0)), ((1, 4), (3.99, 4)), ((0, 0), (0, 3.99)), ((5, 0), (5, 3.99))]
SLAB = [(0, 0, 5, 4)]
AREA, MODULUS = 0.14 * 2.99, 0.14 * 2.99**2 / 6


def used_as(use, storey):
    return replace(storey, panels=tuple(replace(panel, use=use) for panel in storey.panels))


def test_the_compressed_edge_takes_the_worse_of_wind_and_live_load_leading():
    def edge(standard, q_kpa):
        result = braced(tower(2, LOOSE, SLAB), windy(standard), q_kpa=q_kpa)
        check = result.stages[0].edge_check(0, allowed_kpa=900, flexural_kpa=1350)
        assert_follows(check)
        return result, check

    result, check = edge("limit_state", 10)
    bending, face = result.shares("P1-W1")[0].moment_knm / MODULUS, check.terms["sigma_face"]
    assert check.demand == pytest.approx(1.4 * (200 + 0.5 * 20 + bending + face))
    result, check = edge("limit_state", 1000)
    stage = result.stages[0]
    following = np.abs(stage.flow.moment[0] @ (0.6 * stage.wind + stage.plumb)).max() / MODULUS
    assert check.demand == pytest.approx(1.4 * (200 + 2000 + following + 0.6 * face))
    result, check = edge("allowable_stress", 10)
    assert check.utilisation == pytest.approx(220 / 900 + (bending + check.terms["sigma_face"]) / 1350)


@pytest.mark.parametrize(
    ("standard", "factor", "relief", "tension", "shear"),
    [
        ("limit_state", 1.4, 0.9, 200 / 2, (150 + 0.5 * 0.9 * (60 - 20 * 2.6)) / 2),
        ("allowable_stress", 1, 0.75, 51, 0.51 * 150),
    ],
)
def test_each_edition_keeps_its_own_factors(standard, factor, relief, tension, shear):
    result = braced(tower(1, LOOSE, SLAB), windy(standard, speed_m_s=60), g_kpa=60, q_kpa=50)
    (share,), pulled, slid = result.shares("P1-W1"), *(result.check("P1-W1", n) for n in ("wind-tension", "wind-shear"))
    assert (pulled.demand, pulled.capacity) == pytest.approx(
        (factor * share.moment_knm / MODULUS - relief * 60, tension)
    )
    assert (slid.demand, slid.capacity) == pytest.approx((factor * share.shear_kn / AREA, shear))


def test_a_roof_that_the_wind_may_lift_holds_no_wall_down():
    result = braced([level(1, LOOSE, top="roof")], g_kpa=500)
    assert result.check("P1-W1", "wind-tension").terms["sigma_g"] == pytest.approx(12 * 2.6)


def test_a_garden_wall_alone_is_checked_only_on_its_face():
    result = braced([level(1, LOOSE[:1], top="free", height_m=0.4)], g_kpa=8)
    assert (result.bracing.parts, [check.name for check in result.checks]) == ((), ["face-bending"])
    # (100 + 0.9 x 8) x 0.14² / 6 = 0.350 kN·m/m carries 2 x 0.350 / 0.4².
    assert result.checks[0].capacity == pytest.approx(4.377, rel=1e-3)


def test_bars_take_the_whole_triangle_of_tension_in_real_cells():
    result = braced(tower(4, LOOSE, SLAB), lay=True)
    (share,), check = result.shares("P1-W1"), result.check("P1-W1", "tension-steel")
    bending = 1.4 * share.moment_knm / MODULUS
    peak = bending - 0.9 * 400
    depth = 2.99 * peak / (2 * bending)
    assert check.terms["Ft"] == pytest.approx(peak * depth * 0.14 / 2, rel=1e-3)
    bars = laid_bars(result.laid[0])["P1-W1"]
    for near in (lambda at: at <= depth, lambda at: at >= 2.99 - depth):
        steel = sum(np.pi * size**2 / 4 for at, size in bars.items() if near(at))
        assert steel * 0.500 / 1.15 >= check.terms["Ft"] > 34.2  # more than the one bar placed by rule
    assert check.passes
    assert not braced(tower(4, LOOSE, SLAB)).check("P1-W1", "tension-steel").passes


def test_each_working_bar_has_one_as_thick_in_the_cell_under_it():
    # The ground storey is so heavy that it has no tension of its own.
    storeys = tower(6, LOOSE, SLAB)
    result = braced(storeys, lay=True, ground_kpa=5000)
    upper, lower = (laid_bars(result.laid[index])[f"P{index + 1}-W1"] for index in (1, 0))
    working = [tie for tie in result.stages[0].bars_above if tie.wall.id == "P2-W1"]
    assert result.check("P1-W1", "wind-tension").demand == 0
    assert len(working) >= 4
    assert all(lower[at] >= size for _, at, size in working)
    assert {at for at, size in upper.items() if size > 10} <= {tie.offset_m for tie in working}
    assert "tension-bar-offset" not in result.codes


def test_a_working_bar_laps_with_the_one_below_even_through_a_sliding_roof():
    storeys = tower(6, LOOSE, SLAB)
    result = braced([used_as("roof", storeys[0]), *storeys[1:]], lay=True)
    assert "tension-bar-slides" in result.codes
    lowest = [dowel for starter, dowel in result.lateral.dowels.items() if starter.host.startswith("P2")]
    assert len(lowest) == len({(tie.wall.id, tie.offset_m) for tie in result.stages[0].bars_above})
    for dowel in lowest:
        foot, top = dowel.first
        assert foot[:2] == top[:2]
        assert 2.6 - foot[2] >= 40 * dowel.diameter_mm / 1000


def test_a_working_bar_with_none_under_it_is_an_error():
    shifted = [((0.9, 0), (4.09, 0)), *LOOSE[1:]]
    findings = braced([level(1, shifted, SLAB), *tower(6, LOOSE, SLAB)[1:]], lay=True).findings
    assert {(f.element, f.severity) for f in findings if f.code == "tension-bar-offset"} == {("P2-W1", "error")}


def test_tension_bars_go_on_down_though_the_wall_below_needs_none():
    long = [((-6, 0), (11, 0)), ((-6, 4), (11, 4)), *LOOSE[2:]]
    storeys = [level(1, long, [(-6, 0, 11, 4)]), *(level(number, LOOSE, SLAB) for number in range(2, 7))]
    result = braced(storeys, lay=True)
    above, below = result.check("P2-W1", "tension-steel"), result.check("P1-W1", "tension-steel-below")
    assert below.demand >= above.demand > 34.2
    assert below.passes
    assert result.shares("P1-W1")[0].steel_cm2 == pytest.approx(below.demand / 43.478, rel=1e-3)
    assert "tension-bar-jogs" not in result.codes
    doors = [(*line, opening("P", 6.2, 1.8)) for line in long[:2]]
    assert "tension-bar-jogs" in braced([level(1, [*doors, *LOOSE[2:]], [(-6, 0, 11, 4)]), *storeys[1:]]).codes


def test_a_panel_never_carries_more_than_its_yield_lines_would():
    for length in (1, 2.6, 5, 12):
        short, long = sorted((length, 2.6))
        yield_line = 24 / short**2 / ((3 + (short / long) ** 2) ** 0.5 - short / long) ** 2
        ours = panel_pressure_kpa(mv=1, mh=1, height_m=2.6, length_m=length, sides=2, free_top=False)
        assert 0.97 * yield_line < ours <= yield_line * (1 + 1e-9)
    assert panel_pressure_kpa(mv=1, mh=2, height_m=2, length_m=3, sides=0, free_top=False) == 2
    assert panel_pressure_kpa(mv=1, mh=2, height_m=2, length_m=3, sides=0, free_top=True) == 0.5


def test_a_rib_by_hand():
    span = {"low_m": 0, "high_m": 0.6, "held": (False, False), "beside_m": (0.5, 0.0)}
    bay = Bay(wall=wall("W", (0, 0), (0.6, 0)), **span, pressure_kpa=1.5, precompression_kpa=0)
    rib = next(check for check in bay.checks(LimitState(), SIX_MPA, {0.3: 10}) if check.name == "face-rib")
    # 1.5 x 1.1 x 2.6² / 8. The bar's 34.15 kN needs 34.15 / (0.6 x 2765) = 20.6 mm of block: z = 70 - 10.3 mm.
    assert (rib.demand, rib.capacity) == pytest.approx((1.394, 34.15 * 0.0597), rel=1e-3)
    rib = next(check for check in bay.checks(AllowableStress(), SIX_MPA, {0.3: 10}) if check.name == "face-rib")
    # n = 26.58, n rho = 0.0497, k = 0.2695. The masonry could take 2607 x 0.2695 x 0.021 = 14.75 kN, the bar 12.96.
    assert rib.capacity == pytest.approx(12.96 * 0.07 * (1 - 0.2695 / 3), rel=1e-3)


def test_outer_walls_and_parapets_get_ribs_and_inner_walls_are_left_alone():
    lines = [*ring(0, 0, 9.15, 3.15), ((7.15, 0), (7.15, 3.15))]
    storeys = [used_as("roof", level(1, lines, [(0, 0, 9.15, 3.15)])), level(2, lines[:4], top="free", height_m=1.0)]
    bare, result = (braced(storeys, g_kpa=25, lay=lay) for lay in (False, True))
    for id in ("P1-W1", "P2-W1"):
        assert not bare.check(id, "face-bending").passes
        assert result.check(id, "face-rib").passes
    assert all(check.passes for check in result.checks)
    assert not [check for check in result.checks if check.element == "P1-W5" and check.name.startswith("face")]
    # q = 0.613 (45 x 0.8771)² = 0.9549 kPa, by 1.4 and by 2.0 on a parapet.
    assert result.check("P2-W1", "face-rib").terms["w"] == pytest.approx(2.674, rel=1e-3)


def test_people_lean_on_the_parapet_of_a_floor_that_they_walk_on():
    lines = ring(0, 0, 9.15, 3.15)
    storeys = [level(1, lines, [(0, 0, 9.15, 3.15)]), level(2, lines, top="free", height_m=1.0)]
    # 1 kN/m at the top of 1 m bends the foot as 2 kPa would. It leads, with 0.6 of the wind's 2 x 0.9549 kPa.
    rib = braced(storeys, g_kpa=25, lay=True).check("P2-W1", "face-rib")
    assert rib.terms["w"] == pytest.approx(1.4 * (2 + 0.6 * 2 * 0.9549), rel=1e-3)


def test_a_tanks_water_holds_no_wall_down():
    def holding_kpa(kind):
        load = Burden(id="P1-C1", kind=kind, outline=shapely.box(2, 1.5, 3, 2.5), height_m=2.0)
        return braced([level(1, LOOSE, SLAB, [load])]).check("P1-W1", "wind-tension").terms["sigma_g"]

    # 2 m³ of water, on all four walls.
    assert holding_kpa("added") - holding_kpa("tank") == pytest.approx(20 / (0.14 * 2 * (2.99 + 3.99)))


def test_drift_and_stability_of_one_storey_by_hand():
    result = braced(tower(1, LOOSE, SLAB), g_kpa=400)
    sway = result.bracing.parts[0].sways[0]
    (floor,) = sway.floors
    sliding = (2.7**3 / (3 * 0.14 * 2.99**3 / 12) + 1.2 * 2.7 / (0.4 * AREA)) / (2 * MODULUS_KPA)  # m per kN
    assert floor.weight_kn == pytest.approx(400 * 0.14 * 2 * (2.99 + 3.99))
    assert floor.plumb_kn == pytest.approx(floor.weight_kn / (100 * 2.7**0.5))
    assert sway.gamma_z - 1 == pytest.approx(1 / (1 - 1.4 * floor.weight_kn * sliding / 0.6 / 2.7) - 1, rel=1e-2)
    assert sway.alpha == pytest.approx(2.7 * (floor.weight_kn * 3 * sliding / 2.7**3) ** 0.5, rel=1e-2)
    # The eccentricity adds a little at the corners.
    assert 1 < floor.drift_mm / (1000 * 0.3 * floor.wind_kn * sliding / 0.6) < 1.06


def test_moderate_second_order_effects_magnify_the_loads_along_their_axis():
    storeys = tower(8, LOOSE, SLAB)
    first = braced(storeys, g_kpa=180)
    along_x, along_y = (sway.gamma_z for sway in first.bracing.parts[0].sways)
    assert along_y < 1.1 < along_x < 1.3
    assert not first.check("P1", "stability").passes
    ((factor, other),) = factors = second_order(first.bracing, windy())
    assert (along_x <= factor <= along_x + 0.02, other) == (True, 1)
    second = braced(storeys, g_kpa=180, magnified=factors)
    assert second.check("P1", "stability").passes
    assert_follows(second.check("P1", "stability"))
    assert "second-order" in second.codes
    assert second.shares("P1-W1")[0].moment_knm == pytest.approx(factor * first.shares("P1-W1")[0].moment_knm)
    assert second.shares("P1-W3")[0].moment_knm == pytest.approx(first.shares("P1-W3")[0].moment_knm)
    assert not second_order(first.bracing, windy("allowable_stress"))
    assert not second_order(braced(storeys, g_kpa=900).bracing, windy())


@pytest.mark.parametrize("standard", ["limit_state", "allowable_stress"])
def test_a_slender_tower_fails_drift_and_stability(standard):
    result = braced(tower(12, LOOSE, SLAB), windy(standard))
    assert not result.check("P1", "stability").passes
    assert not result.check("P12", "drift").passes


@pytest.mark.parametrize("standard", ["limit_state", "allowable_stress"])
def test_every_check_can_be_followed_by_hand(standard):
    lines = ring(0, 0, 7.15, 3.15, opening("J1", 0.47, 1.21, 1.0), opening("J2", 3.27, 1.21, 1.0))
    storeys = [*tower(5, lines, [(0, 0, 7.15, 3.15)]), level(6, ring(0, 0, 7.15, 3.15), top="free", height_m=1.0)]
    checks = braced(storeys, windy(standard, coupled=True), g_kpa=30, lay=True).checks
    assert len({check.name for check in checks}) == 12
    for check in checks:
        assert_follows(check)


def test_every_setting_moves_the_wind():
    def shear(**wind):
        return braced(tower(2, LOOSE, SLAB), windy(**wind)).bracing.parts[0].sways[0].floors[1].wind_kn

    usual = shear(speed_m_s=45)
    assert shear() == usual
    assert shear(speed_m_s=30) == pytest.approx(usual * 4 / 9)
    assert shear(s1=1.1, importance="essential", neighbour_factor=1.2) == pytest.approx(usual * 1.21 * 1.11**2 * 1.2)
    assert shear(terrain="II") == pytest.approx(usual * (0.54**0.085 / (0.94 * 0.54**0.1)) ** 2)
    assert shear(drag_x=2, drag_y=1) == pytest.approx(2 * shear(drag_x=1))
    result = braced(tower(1, LOOSE, SLAB), windy(speed_m_s=45, face_coefficient=1.5))
    assert result.check("P1-W1", "face-bending").terms["w"] == pytest.approx(1.4 * 1.5 * 0.9549, rel=1e-3)
    assert "wind-speed-assumed" in braced(tower(1, LOOSE, SLAB)).codes - result.codes
