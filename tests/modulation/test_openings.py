"""Openings as built."""

import pytest

from support.masonry import Built
from support.plans import opening, room_walls, storey, wall


def in_wall(*openings, **modulation):
    built = Built(storey([wall("W", (0.0, 0.0), (5.19, 0.0), *openings)]), **modulation)
    return built, built.walls["W"].openings


@pytest.mark.parametrize(
    ("drawn", "wanted"),
    [((1.1, 2.1), (1.0, 2.21)), ((0.99, 2.22), (1.0, 2.21)), ((0.97, 2.24), (0.8, 2.41)), ((0.05, 2.0), (0.0, 2.01))],
)
def test_sills_go_down_and_heads_up_to_the_courses(drawn, wanted):
    _, [built] = in_wall(opening("J", 1.19, 1.21, *drawn))
    assert (built.sill_m, built.head_m) == pytest.approx(wanted)


def test_an_opening_on_the_module_is_left_alone():
    drawn = opening("J", 1.19, 1.21, 1.0, 2.21)
    built, openings = in_wall(drawn)
    assert openings == (drawn,)
    assert not built.found("openings-as-built")


def test_the_frame_allowance_goes_all_round():
    built, [door] = in_wall(opening("P", 1.24, 0.71, 0, 2.2), frame_allowance_cm=5)
    assert (door.offset_m, door.width_m, door.sill_m, door.head_m) == pytest.approx((1.19, 0.81, 0, 2.41))
    assert "P from 71×220/0 to 81×241/0" in built.found("openings-as-built")[0].text("en")


def test_a_jamb_moves_outwards_to_save_a_cut():
    built, [door] = in_wall(opening("P", 0.615, 0.985))
    assert (door.offset_m, door.end_m) == pytest.approx((0.59, 1.6))
    assert not built.found("wall-off-module")


def test_a_jamb_never_moves_past_the_limit():
    built, [door] = in_wall(opening("P", 0.615, 0.985), jamb_shift_cm=1)
    assert door.offset_m == pytest.approx(0.615)
    assert built.found("wall-off-module")[0].values["length"] == 61.5


def test_a_pier_shorter_than_a_half_block_joins_its_openings():
    built, [both] = in_wall(opening("J", 1.19, 1.0, 1.0, 2.0), opening("P", 2.34, 0.86))
    assert (both.id, both.offset_m, both.end_m, both.sill_m, both.head_m) == pytest.approx(("P", 1.19, 3.2, 0, 2.21))
    assert "P (J, P)" in built.found("openings-joined")[0].text("en")


def test_the_end_of_a_crossing_wall_keeps_two_doors_apart():
    doors = opening("A", 0.62, 0.81), opening("B", 1.57, 0.81)
    built = Built(storey([wall("W", (0.0, 0.0), (3.0, 0.0), *doors), wall("S", (1.5, 0.0), (1.5, 2.07))]))
    assert len(built.walls["W"].openings) == 2
    assert not built.found("no-cell-to-grout")


def test_a_sliver_at_a_free_end_joins_the_opening():
    built, [door] = in_wall(opening("P", 0.12, 0.88))
    assert door.offset_m == 0
    assert built.found("openings-lost-pier")


def test_an_opening_with_no_course_over_it_is_open_to_the_top():
    built, [door] = in_wall(opening("P", 1.19, 0.81, 0, 2.45))
    assert door.head_m == pytest.approx(2.6)
    assert built.found("openings-to-top")
    assert not [block for block in built.course("W", 13) if 1.19 < block.offset_m + block.length_m / 2 < 2.0]
    assert len(built.fills("W", "bond_beam")) == 2


def test_a_door_that_grazes_a_corner_slides_off_it_at_full_width():
    built = Built(storey(room_walls(2.35, 2.35, opening("P", 0.04, 0.81))))
    [door] = built.walls["P1-PAR1"].openings
    assert (door.offset_m, door.width_m) == pytest.approx((0.07, 0.81))
    assert built.found("openings-slid")
    assert all(junction.bonded for junction in built.storey.junctions)


def test_a_wall_that_lands_in_a_window_stops_at_its_face():
    window = opening("J", 0.99, 1.21, 1.0, 2.21)
    built = Built(storey([wall("W", (0.0, 0.0), (3.19, 0.0), window), wall("S", (1.5, 0.0), (1.5, 2.07))]))
    assert built.walls["W"].openings == (window,)
    assert not built.storey.junctions[0].bonded
    assert built.found("junction-not-tied")
