"""Channel courses, grouted columns and their bars."""

from dataclasses import replace
from itertools import pairwise

import pytest

from fiada.core.model.masonry import LintelSeat
from support.masonry import Built
from support.plans import opening, panel, room_walls, storey, wall

WINDOW = opening("J", 1.19, 1.21, 1.0, 2.01)


def single(length_m, *openings, seats=None, **fields):
    return Built(storey([wall("W", (0.0, 0.0), (length_m, 0.0), *openings, **fields)]), seats)


def room(*openings, use="dwelling", seats=None, **fields):
    return Built(storey(room_walls(2.35, 2.35, *openings, **fields), [panel("L", (0, 0, 2.35, 2.35), use=use)]), seats)


def spans(fills):
    return [(round(fill.offset_m, 3), round(fill.offset_m + fill.length_m, 3)) for fill in fills]


def test_a_lintel_covers_its_seat_in_whole_blocks_in_each_course():
    built = single(3.99, WINDOW, seats=[LintelSeat(opening="J", courses=2, start_m=0.9, end_m=2.7)])
    lintels = built.fills("W", "lintel")
    assert [fill.z_m for fill in lintels] == pytest.approx([2.01, 2.21])
    assert sorted(spans(lintels)) in ([(0.6, 2.99), (0.8, 2.79)], [(0.6, 2.79), (0.8, 2.99)])
    for number, (low, high) in zip((11, 12), spans(lintels), strict=True):
        assert all((b.kind == "channel") == (low <= b.offset_m < high) for b in built.course("W", number))


def test_a_concrete_lintel_has_channels_in_every_course_over_its_opening():
    built = single(3.99, WINDOW, seats=[LintelSeat(opening="J", courses=1, start_m=0.9, end_m=2.7, concrete=True)])
    lintels = built.fills("W", "lintel")
    assert [(round(fill.z_m, 2), fill.concrete) for fill in lintels] == [(2.01, True), (2.21, True), (2.41, True)]
    assert all(low <= 0.9 and high >= 2.7 for low, high in spans(lintels))
    assert not any(fill.concrete for fill in built.fills("W", "bond_beam"))


def test_close_lintels_run_together():
    assert len(single(4.79, WINDOW, opening("K", 2.79, 0.81, 1.0, 2.01)).fills("W", "lintel")) == 1


def test_a_lintel_that_enters_a_corner_opens_the_other_walls_block():
    built = room(
        opening("P", 0.27, 0.81, 0, 2.01), seats=[LintelSeat(opening="P", courses=2, start_m=-0.07, end_m=1.4)]
    )
    assert [low for low, _ in spans(built.fills("P1-PAR1", "lintel"))] == [-0.07, -0.07]
    for number in (11, 12):
        corner = [built.course(id, number)[0] for id in ("P1-PAR1", "P1-PAR3")]
        assert [block.kind for block in corner if block.offset_m < 0] == ["channel"]


def test_a_sill_beam_bears_a_whole_block_on_each_side_and_its_bar_stops_5_cm_short():
    built = single(3.99, WINDOW)
    [fill], [bar] = built.fills("W", "sill"), built.bars("sill")
    assert fill.z_m == pytest.approx(0.81)
    assert spans([fill]) == [(0.8, 2.79)]
    assert [point[0] for point in bar.first] == pytest.approx([0.85, 2.74])


def test_grout_is_counted_once_where_a_lintel_is_part_of_the_bond_beam():
    # The channel is 90 x 165 mm inside, and the wall 3.99 m long.
    built = single(3.99, replace(WINDOW, head_m=2.41))
    fills = built.fills("W", "lintel") + built.fills("W", "bond_beam")
    assert sum(fill.volume_m3 for fill in fills) == pytest.approx(0.09 * 0.165 * 3.99)


def test_a_column_holds_one_cell_of_each_course_under_the_bond_beam():
    # A cell of a whole block is 157.5 x 90 mm and that of a half 140 x 90; six courses of each.
    volumes = [fill.volume_m3 for fill in single(1.19).fills("W", "cell")]
    assert volumes == pytest.approx([6 * (0.1575 + 0.14) * 0.09 * 0.2] * 2, rel=0.005)


def test_columns_stand_at_ends_and_jambs_and_at_the_spacing_limit():
    built = single(9.99, WINDOW)
    middles = [fill.offset_m + fill.length_m / 2 for fill in built.fills("W", "cell")]
    assert [*middles[:3], middles[-1]] == pytest.approx([0.095, 1.095, 2.495, 9.895], abs=0.01)
    assert max(b - a for a, b in pairwise(middles)) <= 2.4
    assert sum(block.clean_out for block in built.course("W", 1)) == len(middles)


def test_a_corner_has_one_starter_and_one_bar_lapped_50_diameters():
    built = room()
    starter, bar = [bar for bar in built.bars("vertical") if bar.first[1][:2] == pytest.approx((0, 0), abs=0.01)]
    assert [point[2] for point in starter.first] == pytest.approx([-0.05, -0.05, 0.5])
    assert [point[2] for point in bar.first] == pytest.approx([0, 2.65, 2.65])


def test_bond_beams_are_lapped_round_each_corner():
    assert [bar.legs_cm for bar in room().bars("bond_beam") if len(bar.first) == 3] == [(50, 50)] * 4


def test_a_long_bond_beam_is_spliced():
    first, second = single(19.99).bars("bond_beam")
    assert max(first.length_m, second.length_m) <= 12
    assert first.first[1][0] - second.first[0][0] == pytest.approx(0.5)


def test_an_off_module_wall_has_make_up_over_its_bond_beam():
    built = single(1.99, height_m=2.67)
    [beam], [band] = built.fills("W", "bond_beam"), built.fills("W", "make_up")
    assert (beam.z_m, band.z_m, band.height_m) == pytest.approx((2.41, 2.6, 0.07))
    assert band.volume_m3 == pytest.approx(1.99 * 0.07 * 0.14)


def test_blocks_and_make_up_fill_a_gable():
    built = single(3.99, height_m=2.6, top="roof", top_profile=((0, 2.6), (2, 3.7), (3.99, 2.6)))
    blocks = sum((block.length_m + 0.01) * 0.2 for _, block in built.blocks if block.course > 13)
    make_up = sum(fill.length_m * fill.height_m for fill in built.fills("W", "make_up"))
    assert blocks + make_up == pytest.approx(3.99 * 1.1 / 2, rel=0.01)
    assert blocks > 2 * make_up


def test_j_blocks_go_where_the_slab_lies_on_one_side():
    walls = [*room_walls(4.7, 2.35), wall("M", (2.35, 0.0), (2.35, 2.35))]
    built = Built(storey(walls, [panel("A", (0, 0, 2.35, 2.35)), panel("B", (2.35, 0, 4.7, 2.35))]))
    assert {block.kind for block in built.course("M", 13)} == {"channel"}
    for id, side in (("P1-PAR1", -1), ("P1-PAR2", 1)):
        assert {(b.kind, b.leg_side, b.leg_m, b.height_m) for b in built.course(id, 13)} == {("j", side, 0.1, 0.19)}


def test_no_bar_crosses_the_sliding_joint_under_a_roof_slab():
    built = room(use="roof")
    assert all(laid.sliding_top for laid in built.laid.values())
    assert built.found("roof-slab-slides")
    assert max(point[2] for bar in built.bars("vertical") for point in bar.first) < 2.6
    assert not room().found("roof-slab-slides")
