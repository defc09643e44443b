"""Small buildings, followed by hand from the roof to the ground.

Walls are 2.6 m high and 16 cm finished (2.3 kN/m2); floors weigh 25 h + 1.25 and carry 1.5 kN/m2.
"""

from dataclasses import replace

import pytest
import shapely

from fiada.core.model.plan import Burden
from fiada.core.settings import Masonry, Settings
from fiada.core.settings.wind import Wind
from support.buildings import check, codes, designed, room
from support.plans import opening, panel, room_walls, storey, wall

CALM = Settings(wind=Wind(speed_m_s=20), masonry=Masonry(max_grouted_percent=0))


def test_three_square_storeys_by_hand():
    design = designed(room(1), room(2), room(3), settings=CALM)
    for index in range(4):
        stack = [level.walls[index] for level in design.storeys]
        grout = sum(fill.volume_m3 for one in stack for fill in one.fills)
        # A quarter of each slab, the 7 cm of slab outside the axis, and the wall.
        by_hand = 3 * (3.15**2 / 4 * 5.25 + 3.15 * 0.07 * 2.5 + 3.15 * 2.6 * 2.3) + 24 * grout
        assert stack[0].foundation_kn == pytest.approx(by_hand, rel=0.01)
        assert stack[1].foundation_kn == 0
    compression = check(design, "P1-PAR1", "compression")
    # Half the wall: 1120 kPa x 1.575 x 0.14 x (1 - (18.571 / 40)^3) = 222.2 kN.
    assert compression.capacity == pytest.approx(222.2, rel=0.001)
    assert compression.demand == pytest.approx(1.4 * design.storeys[0].walls[0].foundation_kn / 2, rel=0.03)
    assert design.passes


def test_each_storey_gets_the_weakest_block_that_works_and_none_is_stronger_than_the_one_below():
    design = designed(*(room(number) for number in range(1, 10)), settings=CALM)
    blocks = [level.strength.block_mpa for level in design.storeys]
    assert blocks == sorted(blocks, reverse=True)
    assert blocks[-1] == 4 < blocks[0]
    weaker_prism = {6: 3.2, 8: 4.5, 10: 6.0, 12: 7.0}
    for level in design.storeys:
        worst = max(one.utilisation for one in level.checks if one.name.endswith("compression"))
        assert worst <= 1
        assert (
            level.strength.block_mpa == 4 or worst * level.strength.prism_mpa > weaker_prism[level.strength.block_mpa]
        )


def test_solid_wall_arches_over_a_door_but_a_pier_standing_on_it_does_not():
    door = opening("P1-P1", 2.0, 1.01)
    window = [opening(f"P{n}-J1", 0.6, 1.6, 1.0) for n in (2, 3)]
    size = (5.15, 3.15)
    alone, solid, pier = (
        check(designed(room(1, door, size=size), *above), "P1-P1", "lintel-shear").demand
        for above in ((), [room(n, size=size) for n in (2, 3)], [room(n, window[n - 2], size=size) for n in (2, 3)])
    )
    # 4/3 of a 60 degree triangle of wall is 1.35 kN; the pier brings two storeys, well over 20 kN/m.
    assert solid - alone == pytest.approx(1.4 * 1.35 / 2, abs=0.15)
    assert pier - alone > 1.4 * 20 * 0.8 * 0.4


def test_a_partition_weighs_on_the_slab_and_brings_in_the_stricter_limit():
    thin = {"role": "partition", "thickness_m": 0.11, "finished_m": 0.11, "base_m": 2.7, "on_ground": False}
    design = designed(room(1), room(2, extra=[wall("P2-PAR5", (1.5, 0.0), (1.5, 3.15), **thin)]))
    assert design.storeys[1].walls[-1].weight_kn == pytest.approx(3.15 * 2.6 * 1.1)
    assert design.storeys[0].panels[0].span_moment_knm_m > 1.3 * design.storeys[1].panels[0].span_moment_knm_m
    assert check(design, "P1-L1", "deflection-under-walls").capacity == pytest.approx(3150 / 500, rel=0.05)


@pytest.mark.parametrize(("x", "code"), [(1.5, "bearing-wall-on-slab"), (5.0, "wall-over-nothing")])
def test_a_bearing_wall_with_no_wall_under_it_is_an_error_and_its_load_still_goes_down(x, code):
    stray = wall("P2-PAR5", (x, 0.0), (x, 3.15), base_m=2.7, on_ground=False)
    design = designed(room(1), room(2, extra=[stray]))
    assert code in codes(design, "error")
    assert "P2-PAR5" in design.failed


def test_a_slab_that_cannot_stand_is_an_error_and_its_weight_still_goes_down():
    lone = storey([wall("P1-PAR1", (0.0, 0.0), (3.0, 0.0))], [panel("P1-L1", (0, 0, 3, 2))])
    design = designed(lone)
    assert "P1-L1" in design.failed
    assert not [bar for bar in design.bars if bar.host == "P1-L1"]


def test_a_tank_weighs_its_water():
    tank = Burden(id="P1-C1", kind="tank", outline=shapely.box(1, 1, 2, 2), height_m=1.0)
    assert designed(room(1, burdens=(tank,))).other_loads_kn - designed(room(1)).other_loads_kn == pytest.approx(
        10.5, abs=0.3
    )


def test_a_thicker_slab_lowers_the_walls_and_keeps_the_floor_level():
    plan = room(1, opening("P1-J1", 1.0, 1.01, 1.0, 2.41))
    design = designed(replace(plan, panels=(replace(plan.panels[0], thickness_m=0.15),)))
    built = design.storeys[0].walls[0].wall
    assert built.height_m == pytest.approx(2.55)
    # No block fits over the window any more, so the slab spans it.
    assert built.openings[0].head_m == pytest.approx(2.55)
    assert not design.storeys[0].lintels
    assert "lintel-squeezed-out" in codes(design, "warning")


def test_a_slender_wall_fails_except_in_a_single_storey_house_which_pays_with_a_larger_factor():
    # Corners 8 m apart hold nothing: 0.7 x sqrt(3.6 x 8) is more than 3.6.
    tall = {"height_m": 3.6, "size": (8.15, 3.15)}
    house = designed(room(1, **tall))
    assert house.passes
    assert check(house, "P1-PAR1", "compression").terms["gamma_m"] == 3
    assert not check(designed(room(1, size=tall["size"]), room(2, **tall)), "P2-PAR1", "slenderness").passes


def test_a_parapet_counts_twice_its_height():
    parapet = storey(room_walls(3.15, 3.15, id="P2", base_m=2.7, height_m=1.0, top="free", on_ground=False), id="P2")
    assert check(designed(room(1), parapet), "P2-PAR1", "slenderness").demand == pytest.approx(2 / 0.14)


def test_what_was_not_checked_is_always_said():
    assert "not-checked" in codes(designed(room(1)), "warning")


def test_a_pier_over_an_opening_that_loses_its_lintel_loads_the_slab():
    def lower(head_m):
        plan = room(1, opening("P1-J1", 1.0, 1.01, 1.0, head_m))
        return replace(plan, panels=(replace(plan.panels[0], thickness_m=0.15),))

    above = room(2, opening("P2-J1", 0.2, 0.61, 1.0))
    lost, never_had = (check(designed(lower(head), above), "P1-L1", "shear").demand for head in (2.41, 2.6))
    assert lost == pytest.approx(never_had, rel=0.03)
    assert lost > 1.5 * check(designed(lower(2.41)), "P1-L1", "shear").demand


def test_a_partition_stands_on_another_where_no_slab_passes():
    thin = {"role": "partition", "thickness_m": 0.11, "finished_m": 0.11}
    lower = wall("P1-PAR5", (4.0, 0.0), (4.0, 1.0), **thin)
    upper = wall("P2-PAR5", (4.0, 0.0), (4.0, 1.0), base_m=2.7, on_ground=False, **thin)
    design = designed(room(1, extra=[lower]), room(2, extra=[upper]))
    assert design.passes
    assert design.storeys[0].walls[-1].foundation_kn == pytest.approx(2 * 2.6 * 1.1)
