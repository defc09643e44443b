"""`snap` mode. In 15x40 any distance between 14 cm walls closes if it is a multiple of 5 cm; in 15x30, of 15 cm."""

from dataclasses import replace
from functools import cache
from itertools import product

import pytest
import shapely

from fiada.core.model.plan import Beam, Burden, Column, Plan
from fiada.core.modulation import lay_storey, modulate
from fiada.core.modulation.snap import search
from fiada.core.settings import Settings
from fiada.core.settings.modulation import ControlJoint, Modulation
from fiada.pipeline import Job, design, read
from support.masonry import random_storey
from support.plans import opening, panel, room_walls, storey, wall
from support.shared import SAMPLES, audit_misses, real_model


def snap_settings(**modulation):
    return Settings(modulation=Modulation(mode="snap", **modulation))


def snap(*storeys, **modulation):
    """The moved plan, and the cuts and stacked joints in it, measured on the blocks."""
    settings = snap_settings(**modulation)
    plan = modulate(Plan(storeys=storeys), settings)
    return plan, [fault for one in plan.storeys for laid in lay_storey(one, (), settings) for fault in faults(laid)]


def faults(laid):
    yield from ((laid.wall, "cut") for b in laid.blocks if b.cut or round(1000 * b.length_m + 10) % 50)
    ends = {(b.course, round(1000 * (b.offset_m + b.length_m))) for b in laid.blocks}
    starts = {(b.course, round(1000 * b.offset_m)) for b in laid.blocks}
    joints = {(course, at + gap // 2) for course, at in ends for gap in range(20) if (course, at + gap) in starts}
    for course, at in joints:
        if any((course + 1, at + off) in joints for off in range(-84, 85)):
            yield laid.wall, "stacked"


def walls_of(plan):
    return {one.id: one for level in plan.storeys for one in level.walls}


def room(width_m, depth_m, *openings, id="P1", **fields):
    walls = room_walls(width_m, depth_m, *openings, id=id, **fields)
    return storey(walls, [panel(f"{id}-L1", (0, 0, width_m, depth_m), level_m=walls[0].base_m + 2.7)], id=id)


def test_a_plan_on_the_module_is_not_moved():
    drawn = room(3.15, 2.35, opening("P", 0.87, 0.81))
    plan, found = snap(drawn)
    assert (plan.moves, found, plan.storeys[0].walls) == ((), [], drawn.walls)
    assert "plan-snapped" not in {finding.code for finding in plan.findings}


@pytest.mark.parametrize(("family", "width_m", "depth_m"), [("15x40", 1.3, 1.55), ("15x30", 1.35, 1.5)])
def test_a_room_goes_to_the_nearest_size_that_closes(family, width_m, depth_m):
    plan, found = snap(room(1.32, 1.54), family=family)
    walls = walls_of(plan)
    assert found == []
    assert (walls["P1-PAR1"].length_m, walls["P1-PAR3"].length_m) == pytest.approx((width_m, depth_m))
    assert sum(move.distance_m for move in plan.moves) == pytest.approx(abs(width_m - 1.32) + abs(depth_m - 1.54))


@pytest.mark.parametrize("places_mm", [(0, 1312, 2741, 4188), (0, 1523, 2577, 3999), (0, 1049, 2226, 3333)])
def test_the_movement_is_the_least_that_an_exhaustive_search_finds(places_mm):
    length_m = places_mm[-1] / 1000
    walls = [wall(f"H{y}", (0.0, y), (length_m, y)) for y in (0.0, 2.35)]
    plan, found = snap(storey(walls + [wall(f"V{x}", (x / 1000, 0.0), (x / 1000, 2.35)) for x in places_mm]))
    least_mm = min(
        sum(map(abs, shifts))
        for origin in range(50)
        for shifts in product(*([s for s in range(-100, 101) if (x + s) % 50 == origin] for x in places_mm))
    )
    assert found == []
    assert sum(move.distance_m for move in plan.moves) == pytest.approx(least_mm / 1000, abs=0.0011)  # 1 mm is forgiven


def test_a_door_is_widened_though_narrowing_it_would_be_less():
    # 82 cm lies between 81 and 86.
    plan, found = snap(room(3.15, 2.35, opening("P", 0.87, 0.82)))
    [move] = plan.moves
    assert (move.element, move.drawn.length_m, move.built.length_m) == ("P", pytest.approx(0.82), pytest.approx(0.86))
    assert found == []


def test_walls_stay_stacked_though_each_storey_alone_would_round_its_own_way():
    lower, upper = room(3.17, 2.35), room(3.18, 2.35, id="P2", base_m=2.7)
    plan, found = snap(lower, upper)
    walls = walls_of(plan)
    assert found == []
    assert [walls["P1-PAR3"].start, walls["P1-PAR4"].start] == [walls["P2-PAR3"].start, walls["P2-PAR4"].start]


def test_thin_walls_stay_centred_on_thick_ones():
    plan, found = snap(room(3.2, 2.4, thickness_m=0.19), room(3.2, 2.4, id="P2", base_m=2.7))
    assert (plan.moves, found) == ((), [])


def test_slabs_beams_partitions_and_loads_follow_the_walls():
    partition = wall("D", (0.0, 1.0), (3.17, 1.0), opening("DP", 2.3, 0.8), role="partition", thickness_m=0.1)
    drawn = room(3.17, 2.33)
    drawn = replace(
        drawn,
        walls=(*drawn.walls, partition),
        beams=(Beam(id="V", start=(0.0, 2.0), end=(3.17, 2.0), width_m=0.14, depth_m=0.4),),
        columns=(Column(id="C", outline=shapely.box(1, 1.9, 1.2, 2.1), height_m=2.6),),
        burdens=(
            Burden(id="R", kind="roof", outline=shapely.box(0, 0, 3.17, 2.33)),
            Burden(id="T", kind="tank", outline=shapely.box(0, 0, 1, 1)),
        ),
    )
    [built] = snap(drawn)[0].storeys
    ring = shapely.union_all([one.axis for one in built.bearing_walls])
    [inside] = shapely.polygonize([ring]).geoms
    assert inside.area == pytest.approx(3.15 * 2.35)
    assert built.panels[0].outline.equals(inside)
    assert built.burdens[0].outline.equals(inside)
    assert (built.burdens[1].outline.area, built.columns[0].outline.area) == pytest.approx((1, 0.04))
    assert built.columns[0].outline.centroid.distance(built.beams[0].axis) < 1e-4
    for line in (built.beams[0], built.walls[-1]):
        assert line.start[1] == line.end[1]
        assert max(ring.distance(shapely.Point(end)) for end in (line.start, line.end)) < 1e-9
    assert built.walls[-1].openings[0].width_m == 0.8
    assert [junction.kind for junction in built.junctions] == ["L"] * 4


def test_a_corridor_is_not_narrowed_onto_the_door_across_it():
    door = wall("D", (0.0, 1.0), (1.01, 1.0), opening("DP", 0.08, 0.85), role="partition", thickness_m=0.1)
    drawn = room(1.01, 2.35)
    assert walls_of(snap(drawn)[0])["P1-PAR1"].length_m == pytest.approx(1.0)
    assert walls_of(snap(replace(drawn, walls=(*drawn.walls, door)))[0])["P1-PAR1"].length_m == pytest.approx(1.05)


def test_a_free_end_and_a_control_joint_move_too():
    joint = ControlJoint(wall="W", offset_m=0.82)
    plan, found = snap(storey([wall("W", (0.0, 0.0), (1.62, 0.0))]), control_joints=(joint,))
    [built] = plan.storeys[0].walls
    assert found == []
    assert [round(1000 * at) % 50 for at in (built.control_joints_m[0], built.length_m)] == [0, 0]


def test_a_control_joint_between_two_corners_leaves_its_centimetre_to_the_longer_side():
    joints = (ControlJoint(wall="P1-PAR1", offset_m=2.75),)
    assert snap(room(3.17, 2.35), family="15x30", control_joints=joints)[1] == []


def test_what_the_limit_cannot_close_is_cut_and_reported():
    settings = snap_settings(wall_move_cm=0.5)
    plan = modulate(Plan(storeys=(room(0.775, 2.35),)), settings)
    assert all(move.distance_m <= 0.005 for move in plan.moves)
    assert {f.element for laid in lay_storey(plan.storeys[0], (), settings) for f in laid.findings} == {
        "P1-PAR1",
        "P1-PAR2",
    }


@pytest.mark.parametrize("seed", range(4))
def test_a_random_plan_stays_sound_and_within_its_limits(seed):
    drawn = random_storey(seed)
    plan, found = snap(drawn, wall_move_cm=6, opening_move_cm=12)
    [built], before = plan.storeys, walls_of(Plan(storeys=(drawn,)))
    # The skewed wall holds the wall that it meets, and only they may be left at fault.
    assert walls_of(plan)["S"] == before["S"]
    assert {id for id, _ in found} <= {"S", "W3"}
    assert all(move.distance_m <= (0.06 if move.element in before else 0.12) for move in plan.moves)
    assert {frozenset(j.walls) for j in built.junctions} >= {frozenset(j.walls) for j in drawn.junctions}
    outlines = [one.outline for one in built.panels]
    assert shapely.union_all(outlines).area == pytest.approx(sum(shapely.area(outlines)))
    axes = shapely.union_all([one.axis for one in built.walls]).buffer(1e-6)
    assert all(axes.contains(outline.exterior) for outline in outlines)
    doors = {o.id for one in drawn.walls for o in one.openings if o.kind == "door"}
    assert all(move.built.length_m >= move.drawn.length_m - 1e-6 for move in plan.moves if move.element in doors)


def test_the_moves_are_the_same_on_every_run():
    first, _ = snap(random_storey(1))
    search._faults.cache_clear()
    assert snap(random_storey(1))[0] == first


def test_the_20x40_family_thickens_thin_walls_and_says_so():
    plan, found = snap(room(3.2, 2.4), family="20x40")
    assert {(one.thickness_m, one.finished_m) for one in plan.storeys[0].walls} == {(0.19, 0.21)}
    assert "walls-thickened" in {finding.code for finding in plan.findings}
    assert found == []


@cache
def plan_of(model):
    return read(Job(model=model, settings=Settings(), output=model.parent))[1]


@pytest.mark.parametrize("family", ["15x40", "15x30", "20x40"])
@pytest.mark.parametrize("name", ["house.ifc", "house.dxf", "walk-up.ifc"])
def test_the_samples_close_in_every_family(name, family):
    assert snap(*plan_of(SAMPLES / name).storeys, family=family)[1] == []


@pytest.mark.parametrize("name", ["fzk-haus", "smiley-west", "tall-building", "kit-institute"])
def test_real_buildings_close_with_no_wall_moved_over_10_cm(name):
    drawn = plan_of(real_model(f"{name}.ifc"))
    plan, found = snap(*drawn.storeys)
    assert found == []
    for old, new in zip(walls_of(drawn).values(), walls_of(plan).values(), strict=True):
        assert max(abs(a - b) for a, b in zip((*old.start, *old.end), (*new.start, *new.end), strict=True)) <= 0.1001


def test_a_snapped_plan_is_designed_and_passes_the_outside_audit(tmp_path):
    model = SAMPLES / "house.ifc"
    result, _ = design(Job(model=model, settings=snap_settings(family="15x30"), output=tmp_path), ["json"])
    assert result.moves
    assert audit_misses(model, tmp_path, "plan", "structure", "blocks") == []
