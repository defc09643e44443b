"""Clay units, mortar, beam pockets, dowels and control joints by rule."""

from dataclasses import replace
from itertools import pairwise

import pytest

from fiada.core.model.plan import Beam
from fiada.core.model.walls import WallDesign
from fiada.core.modulation import with_dowels
from fiada.core.modulation.quantities import mortar_m3
from fiada.core.settings import Settings
from fiada.core.settings.modulation import ControlJoint
from support.masonry import Built, Solids
from support.plans import opening, panel, room_walls, storey, wall


def single(length_m, *openings, **settings):
    return Built(storey([wall("W", (0.0, 0.0), (length_m, 0.0), *openings, top="free")]), **settings)


def test_clay_units_are_laid_alike_but_hold_less_grout():
    concrete, clay = single(1.19), single(1.19, material="clay")
    assert clay.units("W", 1) == concrete.units("W", 1)
    # With 30 mm shells and 29 mm webs a whole block's cell is 151.5 x 80 mm, and a half's 132 x 80.
    volumes = [fill.volume_m3 for fill in clay.fills("W", "cell")]
    assert volumes == pytest.approx([6 * (0.1515 + 0.132) * 0.08 * 0.2] * 2, rel=0.005)


def test_mortar_is_a_bed_under_shells_and_webs_and_two_beads_for_each_block():
    built = single(1.19)
    whole = [block for _, block in built.blocks if block.unit == "B39"][:10]
    # Bed: 390 x 140 less two cells of 157.5 x 90 = 26 250 mm2. Head: 2 x 25 x 190 = 9 500 mm2. All 10 mm thick.
    design = WallDesign(wall=built.walls["W"], blocks=tuple(whole), weight_kn=0)
    assert mortar_m3(design, Settings()) == pytest.approx(10 * 35_750e-6 * 0.01, rel=0.002)


def test_a_beams_end_has_a_pocket_of_channels_on_a_grouted_pad():
    # Its soffit is at 2.70 - 0.40 = 2.30 m, in the twelfth course.
    beam = Beam(id="V", start=(1.2, 0.0), end=(1.2, 2.35), width_m=0.14, depth_m=0.4)
    built = Built(storey(room_walls(2.35, 2.35), [panel("L", (0, 0, 2.35, 2.35))], beams=(beam,)))
    for id in ("P1-PAR1", "P1-PAR2"):
        fills = built.fills(id, "bond_beam")
        assert [fill.z_m for fill in fills] == pytest.approx([2.01, 2.21, 2.41])
        assert all(fill.offset_m <= 1.03 and fill.offset_m + fill.length_m >= 1.37 for fill in fills)
    assert len(built.fills("P1-PAR3", "bond_beam")) == 1


def floor(number, use="dwelling", width_m=2.35):
    base_m, id = 2.7 * number, f"P{number}"
    slab = panel("L", (0, 0, 2.35, 2.35), level_m=base_m + 2.7, use=use)
    return Built(storey(room_walls(width_m, 2.35, id=id, base_m=base_m), [slab], id=id)).bars("vertical")


def test_a_starter_over_a_bar_goes_through_the_slab_and_laps_with_it():
    # The bar below ends at 2.65 m and the one above starts at 2.70; each lap is 50 cm.
    dowels = [bar for bar in with_dowels(floor(1, "roof"), floor(0)) if bar not in floor(1, "roof")]
    assert [[point[2] for point in bar.first] for bar in dowels] == [pytest.approx([2.15, 3.2])] * 4


def test_a_starter_with_no_bar_under_it_stays_bent_into_the_slab():
    upper = floor(1, width_m=1.95)
    assert sum(new != old for old, new in zip(upper, with_dowels(upper, floor(0)), strict=True)) == 2
    assert with_dowels(upper, floor(0, "roof")) == tuple(upper)  # nothing crosses a sliding joint


def test_proposed_joints_can_be_built_and_then_none_is_due():
    # An outer wall with openings may be 0.85 x 7 = 5.95 m long.
    window = opening("J", 4.79, 1.21, 1.0, 2.01)
    assert single(15.19, window).found("control-joints-due")
    built = single(15.19, window, build_proposed_joints=True)
    joints = built.walls["W"].control_joints_m
    assert len(joints) == 2
    assert max(b - a for a, b in pairwise((0, *joints, 15.19))) <= 5.95
    assert not any(b.offset_m < at < b.offset_m + b.length_m for _, b in built.blocks for at in joints)
    assert not built.found("control-joints-due") + built.found("wall-off-module")


def test_a_listed_joint_replaces_those_proposed_for_its_wall():
    built = single(15.19, build_proposed_joints=True, control_joints=(ControlJoint(wall="W", offset_m=3.0),))
    assert built.walls["W"].control_joints_m == (3.0,)
    assert built.found("control-joints-due")


def test_clay_goes_further_between_joints():
    assert single(8.99).found("control-joints-due")
    assert not single(8.99, material="clay").found("control-joints-due")


def test_a_long_wall_with_no_room_for_a_joint_is_reported():
    windows = [opening(f"J{n}", 0.39 + 1.6 * n, 1.21, 1.0, 2.01) for n in range(4)]
    assert single(6.79, *windows).found("control-joints-no-room")


def test_a_corner_that_two_sloping_walls_leave_bare_is_made_up_once():
    # Eaves at 0.587 m: neither wall has room for a third course at a corner, so each needs 18.7 cm of concrete.
    eaves = (0, 0.587), (0.15, 0.673), (4.2, 0.673), (4.35, 0.587)
    gable = (0, 0.587), (2.175, 1.84), (4.35, 0.587)
    walls = room_walls(4.35, 4.35, height_m=0.587, top="roof")
    built = Built(storey([replace(w, top_profile=eaves if n < 2 else gable) for n, w in enumerate(walls)]))
    fills = [(built.walls[id], fill) for id in built.laid for fill in built.fills(id, "make_up")]
    poured = Solids((w, f.offset_m, f.length_m, w.thickness_m, f.z_m, f.height_m) for w, f in fills)
    corners = [(x, y, 0.5) for x in (-0.02, 4.37) for y in (-0.02, 4.37)]
    assert [len(hits) for hits in poured.hits(corners)] == [1] * 4
    assert (
        max(z for bar in built.bars("vertical") for x, y, z in bar.first if min(x, 4.35 - x) < 0.1 > min(y, 4.35 - y))
        < 0.4
    )


def test_no_j_leg_stands_in_the_root_of_a_balcony():
    slabs = panel("L", (0, 0, 4.35, 2.35)), panel("B", (1.05, -1.0, 3.05, 0), use="balcony")
    built = Built(storey(room_walls(4.35, 2.35), slabs))
    legs = [(block.offset_m, block.offset_m + block.length_m) for block in built.laid["P1-PAR1"].blocks if block.leg_m]
    assert {start < 2 for start, _ in legs} == {True, False}
    assert all(end <= 1.06 or start >= 3.04 for start, end in legs)


def test_what_holds_a_sliding_roof_is_named():
    walls = [*room_walls(4.35, 2.35), wall("P1-PAR5", (2.2, 0.0), (2.2, 2.35))]
    roof = panel("L1", (0, 0, 2.2, 2.35), use="roof")
    beam = Beam(id="V", start=(0.0, 1.2), end=(2.2, 1.2), width_m=0.14, depth_m=0.3)
    [held] = Built(storey(walls, [roof, panel("L2", (2.2, 0, 4.35, 2.35))], beams=(beam,))).found("sliding-roof-held")
    assert list(held.values["members"]) == ["P1-PAR1", "P1-PAR2", "P1-PAR5", "V"]
    assert not Built(storey(walls, [roof, panel("L2", (2.2, 0, 4.35, 2.35), use="roof")])).found("sliding-roof-held")


@pytest.mark.parametrize("start_m", [0.0, 1.5, 3.5, 5.5, 9.0])
def test_a_narrow_floor_anywhere_along_a_wall_holds_the_roof(start_m):
    roof = panel("L1", (0, 0, 10, 3), use="roof")
    landing = panel("L2", (start_m, -1.2, start_m + 0.9, 0))
    built = Built(storey(room_walls(10, 3), [roof, landing]))
    [held] = built.found("sliding-roof-held")
    assert list(held.values["members"]) == ["P1-PAR1"]
    assert [id for id, laid in built.laid.items() if not laid.sliding_top] == ["P1-PAR1"]


def test_a_narrow_roof_on_a_floor_wall_is_named_as_held():
    walls = [*room_walls(10, 3), wall("P1-PAR5", (1.5, -1.2), (2.4, -1.2))]
    slabs = panel("L1", (0, 0, 10, 3)), panel("L2", (1.5, -1.2, 2.4, 0), use="roof")
    [held] = Built(storey(walls, slabs)).found("sliding-roof-held")
    assert list(held.values["members"]) == ["P1-PAR1"]


def test_a_floor_that_only_meets_the_end_of_a_wall_leaves_it_sliding():
    slabs = panel("L1", (0, 0, 10, 3), use="roof"), panel("L2", (9.88, -1.2, 12, 0))
    assert Built(storey(room_walls(10, 3), slabs)).laid["P1-PAR1"].sliding_top


def test_a_narrow_floor_counts_though_two_panels_meet_across_the_wall_from_it():
    roofs = panel("L1", (0, 0, 5, 3), use="roof"), panel("L2", (5, 0, 10, 3), use="roof")
    built = Built(storey(room_walls(10, 3), [*roofs, panel("L3", (4.92, -1.2, 5.08, 0))]))
    assert not built.laid["P1-PAR1"].sliding_top
