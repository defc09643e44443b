"""What must hold of any layout, tried on seeded random plans in each family."""

import math
from itertools import pairwise

import numpy as np
import pytest

from fiada.core.modulation import bond, courses, laying, runs
from support.masonry import Built, joint_widths_mm, random_storey

SEEDS = range(12)


@pytest.fixture(scope="module", params=SEEDS)
def built(request):
    family = "20x40" if request.param == 10 else "15x30" if request.param % 4 == 3 else "15x40"
    return Built(random_storey(request.param), family=family, material="clay" if request.param % 3 == 2 else "concrete")


def middles(wall):
    return [wall.base_m + 0.105 + 0.2 * course for course in range(int(wall.height_m / 0.2 + 0.001))]


def opens_at(wall, point, z):
    at = wall.offset_of(point)
    return any(o.offset_m - 0.1 < at < o.end_m + 0.1 and o.sill_m < z < o.head_m for o in wall.openings)


def test_no_two_blocks_overlap(built):
    assert built.block_solids().clashes() == []


def test_walls_have_no_gap_and_openings_no_block(built):
    solid, clear = [], []
    butts = [junction.at for junction in built.storey.junctions if not junction.bonded]
    for wall in built.walls.values():
        for at in np.arange(0.012, wall.length_m - 0.01, 0.03):
            point = wall.point_at(at)
            for z in middles(wall):
                margins = [
                    max(o.offset_m - at, at - o.end_m, o.sill_m - z, z - o.head_m if wall.has_lintel(o) else -1)
                    for o in wall.openings
                ]
                if min(margins, default=1) < -0.004:
                    clear.append((*point, z))
                elif min(margins, default=1) > 0.004 and all(math.dist(point, butt) > 0.25 for butt in butts):
                    solid.append((*point, z))
    blocks = built.block_solids()
    assert blocks.missed(solid, reach=0.0075) == []
    assert blocks.missed(clear) == clear


def test_joints_are_within_three_millimetres_of_ten(built):
    for id, laid in built.laid.items():
        for number in {block.course for block in laid.blocks}:
            assert all(7 <= width <= 13 for width in joint_widths_mm(built.course(id, number))), (id, number)


def test_walls_take_turns_at_every_bonded_junction(built):
    blocks = built.block_solids()
    bonded = [junction for junction in built.storey.junctions if junction.bonded]
    assert bonded
    for junction in bonded:
        walls = [built.walls[id] for id in junction.walls]
        levels = min(map(middles, walls), key=len)
        owners = [[blocks.walls[box] for box in hit] for hit in blocks.hits([(*junction.at, z) for z in levels])]
        assert all(len(owner) == 1 for owner in owners), junction
        # Beside an opening that is hard against the junction there is nothing to interlock.
        solid = [not any(opens_at(wall, junction.at, z) for wall in walls) for z in levels]
        for (below, above), both in zip(pairwise(owners), pairwise(solid), strict=True):
            assert below != above or not all(both), junction


def test_no_block_rises_above_its_wall(built):
    for wall, block in built.blocks:
        ends = block.offset_m, block.offset_m + block.length_m
        assert block.z_m + block.height_m <= min(map(wall.height_at, ends)) + 0.002


def test_vertical_bars_pass_through_an_open_cell_in_every_course(built):
    points = [
        (*bar.first[1][:2], z)
        for bar in built.bars("vertical")
        for z in np.arange(0.105, min(max(point[2] for point in bar.first), 2.4), 0.2)
    ]
    assert points
    assert built.hollows().missed(points) == []


def test_grouted_columns_are_open_for_five_centimetres_all_the_way_up(built):
    points = []
    for id, wall in built.walls.items():
        for fill in built.fills(id, "cell"):
            assert fill.length_m >= 0.05 - 1e-9
            if all(abs(wall.offset_of(j.at) - fill.offset_m) > 0.2 for j in built.storey.junctions if id in j.walls):
                for at in (fill.offset_m + 0.001, fill.offset_m + fill.length_m - 0.001):
                    points += [(*wall.point_at(at), z) for z in np.arange(0.105, fill.height_m, 0.2)]
    assert built.hollows().missed(points) == []


def test_every_bar_is_in_grout_or_in_a_slab(built):
    points = []
    for id, laid in built.laid.items():
        for bar in laid.bars:
            assert bar.host == id
            assert bar.length_m <= 12
            # A staple crosses in the bed joint; only its legs are in grout.
            legs = [leg for path in bar.paths() for n, leg in enumerate(pairwise(path)) if (bar.role, n) != ("tie", 1)]
            along = [tuple(point) for a, b in legs for point in np.linspace(a, b, 12)]
            points += [point for point in along if 0 <= point[2] <= built.walls[id].height_m // 0.2 * 0.2]
    assert built.grout().missed(points, reach=0.007) == []


def test_every_cut_and_every_butt_joint_is_reported(built):
    cut = {wall.id for wall, block in built.blocks if block.cut}
    assert cut == {finding.element for finding in built.found("wall-off-module")}
    assert "S" in {finding.element for finding in built.found("junction-not-bonded")}
    for finding in built.findings:
        assert finding.text("pt") != finding.text("en")


def test_no_opening_is_narrowed_or_lost_in_silence(built, request):
    drawn = random_storey(request.node.callspec.params["built"])
    for wall in drawn.walls:
        for old in wall.openings:
            middle = old.offset_m + old.width_m / 2
            [new] = [o for o in built.walls[wall.id].openings if o.offset_m < middle < o.end_m]
            assert new.width_m >= old.width_m - 0.001 or built.found("openings-tight")
            assert new.sill_m <= old.sill_m + 0.02
            assert new.head_m >= old.head_m - 0.02


def test_the_layout_is_the_same_on_every_run():
    first = Built(random_storey(1))
    for cached in (laying._standing, bond.solve_bond, courses._course, courses._mended, runs.fill_pair):
        cached.cache_clear()
    assert Built(random_storey(1)).laid == first.laid
