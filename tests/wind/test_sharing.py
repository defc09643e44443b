import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from Pynite import FEModel3D
from shapely import box

from fiada import pipeline
from fiada.core.model.plan import Burden
from fiada.core.settings import Settings
from support.bracing import MODULUS_KPA, braced, level, ring, tower, windy
from support.plans import opening, wall
from support.shared import real_model


def test_tall_building_by_hand():
    """8 x 8 m on the axes, 8.2 m outside; floors at 4, 8, 12 and 16.4 m; 14 cm blocks; 45 m/s in category III."""
    job = pipeline.Job(model=real_model("tall-building.ifc"), settings=Settings(), output=Path())
    result = braced(pipeline.read(job)[1].storeys, g_kpa=0)
    # h/l1 = 2 and l1/l2 = 1 give Ca = 1.25. S2 = 0.94 (z/10)^0.1 at the top of each storey, and z = 5 m at least:
    # 0.8771, 0.9193, 0.9573, 0.9877. q = 0.613 (45 S2)² = 0.9549, 1.0490, 1.1376, 1.2109 kPa.
    # On each storey 1.25 q 8.2 h = 39.15, 43.01, 46.64, 54.61 kN; a floor takes half of two of them.
    for sway in result.bracing.parts[0].sways:
        assert [floor.wind_kn for floor in sway.floors] == pytest.approx([41.08, 44.82, 50.63, 27.31], rel=1e-3)
        # 41.08 x 4 + 44.82 x 8 + 50.63 x 12 + 27.31 x 16.4
        assert sway.floors[0].moment_knm == pytest.approx(1578.3, rel=1e-3)
    # In the two upper storeys the walls along y are solid: webs of 8.14 m, I = 0.14 x 8.14³ / 12 = 6.292 m⁴.
    # Every outstand is 6 t = 0.84 m, or 0.1176 m². The outer walls have one at each end, 4 m from the centre,
    # and the middle wall two: I = 6.292 + 2 x 0.1176 x 16 = 10.056, and 13.819. They sum to 33.931.
    # Along x, the two façades have three piers each, and the inner wall is solid:
    #   1.37 m with an outstand 0.615 m from its middle: 0.0300 + 0.1918 x 0.1176 / 0.3094 x 0.615² = 0.0578
    #   3.57 m with one at its middle: 0.531
    #   4.14 m with two at each end: 0.828 + 4 x 0.1176 x 4 = 2.710. They sum to 4 x 0.0578 + 2 x 0.531 + 2.710 = 4.003.
    # Both sets are symmetrical, so only the eccentricity, 0.075 x 8.2 = 0.615 m, turns the floor, against
    # J = 16 (2 x 10.056 + 4 x 0.0578 + 2 x 0.531) = 342.5 m⁶.
    outer, middle = result.shares("P3-PAR4")[0], result.shares("P3-PAR5")[0]
    assert (outer.share_y, middle.share_y) == pytest.approx((10.056 / 33.931, 13.819 / 33.931), rel=1e-3)
    assert result.shares("P3-PAR2")[0].share_x == pytest.approx(2.710 / 4.003, rel=3e-3)
    piers = [share.share_x for share in result.shares("P3-PAR1")]
    assert piers == pytest.approx([0.0578 / 4.003, 0.531 / 4.003, 0.0578 / 4.003], rel=0.02)
    # The third storey's shear is 50.63 + 27.31 = 77.94 kN, and its moment 50.63 x 4 + 27.31 x 8.4 = 431.9 kN·m.
    worst = 10.056 / 33.931 + 0.615 * 10.056 * 4 / 342.5
    assert (outer.shear_kn, outer.moment_knm) == pytest.approx((77.94 * worst, 431.9 * worst), rel=2e-3)


def channel_inertia(web, outstand):
    return 0.14 * web**3 / 12 + 2 * 0.14 * outstand * ((web - 0.14) / 2) ** 2


def test_an_asymmetric_plan_agrees_with_a_frame_model():
    """Each wall is a column with its real weak-axis and torsional stiffness, and stiff bars make the floors."""
    lines = [
        ((0, 0), (0, 7)),  # a channel, with the next two as its flanges
        ((0, 0), (0.6, 0)),
        ((0, 7), (0.6, 7)),
        ((12, 1), (12, 4.5)),
        ((5, 2), (5, 5)),
        ((2, 0), (7.5, 0)),
        ((7, 7), (10.5, 7)),
        ((7, 2), (10, 4.5)),
    ]
    storeys = [replace(one, junctions=one.junctions[:2]) for one in tower(5, lines, [(0, 0, 12, 7)])]
    result = braced(storeys, g_kpa=0)
    walls = {number: line for number, line in enumerate(lines, start=1) if number not in (2, 3)}
    model = FEModel3D()  # its Y is up, and the plan's y is its -Z
    model.add_material("masonry", MODULUS_KPA, 0.4 * MODULUS_KPA, 0.25, 0)
    model.add_section("floor", 1e4, 1e4, 1e-7, 1e-7)
    for number, (a, b) in walls.items():
        length = math.dist(a, b) + 0.14 * (number == 1)
        strong = channel_inertia(length, 0.53) if number == 1 else 0.14 * length**3 / 12
        model.add_section(f"W{number}", 0.14 * length, length * 0.14**3 / 12, strong, length * 0.14**3 / 3)
        for floor in range(6):
            model.add_node(f"W{number}-{floor}", (a[0] + b[0]) / 2, 2.7 * floor, -(a[1] + b[1]) / 2)
        model.def_support(f"W{number}-0", *[True] * 6)
    for floor in range(1, 6):
        model.add_node(f"C{floor}", 6, 2.7 * floor, -3.5)
        model.def_support(f"C{floor}", False, True, False, True, False, True)
        for number, (a, b) in walls.items():
            name, turn = f"W{number}-{floor}", math.degrees(math.atan2(b[1] - a[1], b[0] - a[0]))
            model.add_member(name, f"W{number}-{floor - 1}", name, "masonry", f"W{number}", rotation=turn)
            model.add_member(f"F{name}", f"C{floor}", name, "masonry", "floor")
    cases = []
    for sway in result.bracing.parts[0].sways:
        for side in (1, -1):
            cases.append(case := f"{sway.axis}{side}")
            model.add_load_combo(case, {case: 1})
            for floor, force in enumerate((row.wind_kn for row in sway.floors), start=1):
                push = ("FX", force) if sway.axis == "x" else ("FZ", -force)
                model.add_node_load(f"C{floor}", *push, case)
                model.add_node_load(f"C{floor}", "MY", side * force * sway.eccentricity_m, case)
    model.analyze_linear(check_stability=False)
    for number in walls:
        for floor in (1, 3):
            member, (share,) = model.members[f"W{number}-{floor}"], result.shares(f"P{floor}-W{number}")
            assert share.shear_kn == pytest.approx(max(abs(member.shear("Fy", 0, case)) for case in cases), rel=0.05)
            assert share.moment_knm == pytest.approx(max(abs(member.moment("Mz", 0, c)) for c in cases), rel=0.05)


def random_storeys(seed):
    """Setbacks, openings that do not line up, walls that stop or stand on the slab, and sometimes no top slab."""
    rng, storeys, width = random.Random(seed), [], 14.0
    count = rng.randint(2, 5)
    for number in range(1, count + 1):
        width -= rng.choice([0, 0, 2])
        holes = [opening(f"J{at}", at + rng.choice([0, 0.4]), 1.2, 1.0) for at in rng.sample([0.8, 3.0], 2)]
        lines = ring(0, 0, width, 7, *sorted(holes[: rng.randint(0, 2)], key=lambda hole: hole.offset_m))
        lines += [((x, 0), (x, 7), opening("P", rng.uniform(0.5, 5), 0.8)) for x in (2.6, 5.2) if rng.random() < 0.7]
        lines += [((0.5, 2), (2, 3 + rng.random()))] * (rng.random() < 0.5)
        bare = number == count and rng.random() < 0.4
        roof = [Burden(id="roof", kind="roof", outline=box(-0.5, -0.5, width + 0.5, 7.5))] * (number == count)
        slabs = [] if bare else [(0, 0, width, 7)]
        storeys.append(level(number, lines, slabs, roof, top="roof" if bare else "slab"))
    return storeys


@pytest.mark.parametrize("coupled", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_every_storey_is_in_equilibrium(seed, coupled):
    result = braced(random_storeys(seed), windy(coupled=coupled))
    floors = result.lateral.floors.all
    for index, stage in enumerate(result.stages):
        loads = (stage.wind + stage.plumb).reshape(len(floors), 6, 4)[index:]
        levers = np.array([floor.level_m - stage.storey.base_m for floor in floors[index:]])
        force, tipping, weight = np.zeros((3, 4)), np.zeros((2, 4)), np.zeros(4)
        for number, leg in enumerate(stage.flow.legs):
            shear, moment, axial = (
                a[number, :4] for a in (stage.stresses.shear, stage.stresses.moment, stage.stresses.axial)
            )
            (dx, dy), (x, y) = leg.wall.direction, leg.wall.point_at(leg.section.centroid_m)
            force += np.outer([dx, dy, x * dy - y * dx], shear)
            tipping += np.outer([dx, dy], moment) + np.outer([x, y], axial)
            weight += axial
        assert force == pytest.approx(loads[:, :3].sum(axis=0), abs=1e-6)
        assert tipping == pytest.approx((levers[:, None, None] * loads[:, :2] + loads[:, 3:5]).sum(axis=0), abs=1e-6)
        assert weight == pytest.approx(0, abs=1e-6)
        for axis, sway in enumerate(result.bracing.parts[0].sways):
            assert force[axis, 2 * axis] == pytest.approx(sway.floors[index].shear_kn)
            assert tipping[axis, 2 * axis] == pytest.approx(sway.floors[index].moment_knm)


def test_the_answer_does_not_depend_on_where_the_plan_lies():
    def shears(x, y):
        lines = [*ring(x, y, x + 9, y + 5, opening("J", 1, 1.2, 1)), ((x + 2, y), (x + 2, y + 5))]
        return [share.shear_kn for share in braced(tower(2, lines, [(x, y, x + 9, y + 5)])).bracing.walls]

    assert shears(3000, -7000) == pytest.approx(shears(0, 0), rel=1e-6)


def test_parts_either_side_of_a_joint_act_apart():
    left, right = (0, 0, 6, 5), (6.16, 0, 16, 5)
    both = braced(tower(3, [*ring(*left), *ring(*right)], [left, right]))
    alone = braced(tower(3, ring(*left), [left]))
    assert (len(both.bracing.parts), "wind-parts" in both.codes) == (2, True)
    for number in (1, 2, 3, 4):
        (ours,), (theirs,) = both.shares(f"P1-W{number}"), alone.shares(f"P1-W{number}")
        assert (ours.shear_kn, ours.moment_knm) == pytest.approx((theirs.shear_kn, theirs.moment_knm))


def test_with_no_slab_each_wall_takes_the_width_nearest_to_it():
    # Cross walls at 0, 4 and 12 m take 2, 6 and 4 m of the 12, whatever their stiffness.
    lines = [*ring(0, 0, 12, 5), ((4, 0), (4, 5), opening("P", 3, 1))]
    result = braced([level(1, lines, top="roof")])
    shares = [sum(share.share_y for share in result.shares(f"P1-W{number}")) for number in (3, 5, 4)]
    assert shares == pytest.approx([2 / 12, 6 / 12, 4 / 12], abs=0.015)
    assert "no-rigid-floor" in result.codes


def test_a_small_slab_does_not_draw_the_wind_of_the_whole_house():
    lines = [*ring(0, 0, 12, 5), ((2, 0), (2, 5))]
    with_slab, without = braced([level(1, lines, [(0, 0, 2, 5)])]), braced([level(1, lines, top="roof")])
    for id in ("P1-W3", "P1-W4"):
        assert with_slab.shares(id)[0].share_y == pytest.approx(without.shares(id)[0].share_y)


def test_a_parapet_and_a_roof_add_their_faces():
    def top(storeys):
        return braced(storeys).bracing.parts[0].sways[1].floors[0]

    walls, slab = ring(0, 0, 8, 4), [(0, 0, 8, 4)]
    assert top([level(1, walls, slab)]).area_m2 == pytest.approx(8.16 * 1.35)
    parapet = level(2, walls, top="free", height_m=1.0)
    assert top([level(1, walls, slab), parapet]).area_m2 == pytest.approx(8.16 * 2.35)
    # 35 % over half of 5 m.
    roof = Burden(id="roof", kind="roof", outline=box(-0.5, -0.5, 8.5, 4.5))
    assert top([level(1, walls, slab, [roof])]).area_m2 == pytest.approx(8.16 * 1.35 + 9 * 0.875, rel=2e-3)


def test_parallel_walls_alone_are_an_error_but_gables_on_a_slab_are_a_warning():
    slab = [(0, 0, 8, 4)]
    assert "no-bracing" in braced([level(1, ring(0, 0, 8, 4)[:2], slab)]).codes
    roof = Burden(id="roof", kind="roof", outline=box(0, 0, 8, 4))
    gable = {"top": "roof", "height_m": 0.2, "top_profile": ((0, 0.2), (2, 1.4), (4, 0.2))}
    result = braced([level(1, ring(0, 0, 8, 4), slab), level(2, ring(0, 0, 8, 4)[2:], [], [roof], **gable)])
    assert "roof-must-brace" in result.codes
    assert "no-bracing" not in result.codes
    carried = result.stages[0].stresses.shear[:2, 0].sum()
    assert carried == pytest.approx(result.bracing.parts[0].sways[0].floors[0].shear_kn)


def test_a_wall_on_the_slab_alone_takes_no_wind_unless_it_must():
    slab, lower = [(0, 0, 8, 4)], level(1, ring(0, 0, 8, 4), [(0, 0, 8, 4)])
    assert not braced([lower, level(2, [*ring(0, 0, 8, 4), ((3, 0), (3, 4))], slab)]).shares("P2-W5")
    assert "bracing-wall-stops" in braced([lower, level(2, [*ring(0, 0, 8, 4)[:2], ((3, 0), (3, 4))], slab)]).codes


def test_a_solid_wall_rests_on_two_piers_as_a_couple():
    plain = [((0, 0), (5, 0)), ((0, 4), (5, 4)), ((-1, 0), (-1, 4)), ((6, 0), (6, 4))]
    pierced = [(*line, opening("P", 2, 1)) for line in plain[:2]] + plain[2:]
    result = braced([level(1, pierced, [(-1, 0, 6, 4)]), level(2, plain, [(-1, 0, 6, 4)])])
    # Two piers of 2 m, 3 m apart: I = 2 (2³/12 + 2 x 1.5²) t = 10.333 t, and N = M x 2 t x 1.5 / I.
    (upper,), (pier, _) = result.shares("P2-W1"), result.shares("P1-W1")
    assert pier.axial_kn == pytest.approx(upper.moment_knm * 3 / 10.333, rel=1e-3)


def test_coupled_piers_work_as_one_wall_and_their_spandrels_are_checked():
    window = opening("J", 2, 1, 1.0)
    lines = [((0, 0), (5, 0), window), ((0, 4), (5, 4), window), ((-1, 0), (-1, 4)), ((6, 0), (6, 4))]
    storeys = tower(6, lines, [(-1, 0, 6, 4)])
    apart, joined = braced(storeys), braced(storeys, windy(coupled=True))
    whole, pier = 2 * apart.shares("P1-W1")[0].moment_knm, joined.shares("P1-W1")[0]
    assert pier.moment_knm < whole / 5
    assert 2 * pier.moment_knm + 3 * pier.axial_kn == pytest.approx(whole, rel=0.05)
    # Shear flow V S / I over one storey, with S / I = 3 / 10.333 as above, and V the mean of two storeys'.
    shear = pier.shear_kn + joined.shares("P2-W1")[0].shear_kn
    assert joined.check("P1-W1", "spandrel-shear").terms["V"] == pytest.approx(shear * 2.7 * 3 / 10.333, rel=0.03)
    assert all(not check.name.startswith("spandrel") for check in apart.checks)


def test_flanges_stop_at_openings_half_way_to_the_next_web_and_at_a_butt_joint():
    lines = [((0, 0), (0, 4)), ((0, 0), (5, 0), opening("P", 0.5, 1)), ((0, 4), (5, 4)), ((1, 2), (1, 4))]
    one = level(1, lines, [(0, 0, 5, 4)])
    (leg, *_) = braced([one]).stages[0].flow.legs
    assert [flange.high_m - flange.low_m for flange in leg.flanges] == pytest.approx([0.43, 0.43])
    thick = replace(one, walls=(wall("P1-W1", (0, 0), (0, 4), thickness_m=0.19), *one.walls[1:]))
    assert not braced([thick]).stages[0].flow.legs[0].flanges


def test_a_storey_over_two_houses_hands_the_wind_on_its_face_to_both():
    left, right = (0, 0, 6, 5), (6.16, 0, 12.16, 5)
    lines = [*ring(*left), *ring(*right)]
    result = braced([level(1, lines, [left, right]), level(2, lines, [(0, 0, 12.16, 5)])])
    first, second, top = result.bracing.parts[0].sways[1].floors
    assert first.wind_kn == pytest.approx(second.wind_kn)
    # Each has half of its own 2.7 m face and of the one above, 6.14 m wide; the roof has half of the whole 12.3 m.
    assert (first.area_m2, top.area_m2) == pytest.approx((2.7 * 6.14, 1.35 * 12.3), rel=0.01)
    shears = [result.shares(f"P1-W{number}")[0].shear_kn for number in (3, 4, 7, 8)]
    assert shears == pytest.approx(shears[::-1])


def test_houses_in_a_row_under_one_roof_do_not_share_the_wind_on_the_end_wall():
    # Nothing links their floors, so each must stand under its own 5.14 m face: half of its storey and of the one above.
    houses = [(6.16 * n, 0, 6.16 * n + 6, 5) for n in range(3)]
    lines = [line for house in houses for line in ring(*house)]
    result = braced([level(1, lines, houses), level(2, lines, houses), level(3, lines, [(0, 0, 18.32, 5)])])
    *apart, _ = result.bracing.parts[0].sways[0].floors
    assert [floor.area_m2 for floor in apart] == pytest.approx([2.7 * 5.14] * 6, rel=0.01)
