"""The drafter's pins."""

import random

import pytest

from fiada.core.errors import InputError
from fiada.core.settings.modulation import PinnedCell, PinnedJunction, PinnedRun
from support.masonry import Built, joint_widths_mm, random_storey
from support.plans import opening, room_walls, storey, wall

WALL = storey([wall("W", (0.0, 0.0), (3.99, 0.0), opening("P", 2.79, 0.81))])
ROOMS = storey([*room_walls(4.7, 2.35), wall("M", (2.35, 0.0), (2.35, 2.35))])


def run(offset_m, *units, wall="W", course="odd"):
    return PinnedRun(wall=wall, course=course, offset_m=offset_m, units=units)


def placed(built, id, number):
    return {(round(block.offset_m, 2), block.unit) for block in built.course(id, number)}


def is_sound(built):
    courses = [built.course(id, number) for id in built.walls for number in range(1, 14)]
    joints = {width for blocks in courses for width in joint_widths_mm(blocks)}
    return not built.block_solids().clashes() and joints <= set(range(7, 14))


@pytest.mark.parametrize("pair", [("P1-PAR1", "P1-PAR3"), ("P1-PAR3", "P1-PAR1"), ("M", "P1-PAR1"), ("P1-PAR1", "M")])
def test_a_pinned_wall_runs_through_in_odd_courses(pair):
    built = Built(ROOMS, pinned_junctions=(PinnedJunction(wall=pair[0], other=pair[1]),))
    blocks, x = built.block_solids(), 2.35 if "M" in pair else 0.0
    assert [blocks.walls[box] for [box] in blocks.hits([(x, 0, z) for z in (0.1, 0.3, 0.5)])] == [*pair, pair[0]]
    assert is_sound(built)
    assert not built.found("joints-stacked") + built.found("wall-off-module")


def test_pinned_pieces_are_in_every_odd_course_and_the_even_ones_bond_with_them():
    built = Built(WALL, pinned_runs=(run(0.4, "B34", "B34", "B9"),))
    for number in (1, 3, 11):
        assert placed(built, "W", number) >= {(0.4, "B34"), (0.75, "B34"), (1.1, "B9")}
    assert is_sound(built)
    assert not built.found("joints-stacked") + built.found("wall-off-module")


@pytest.mark.parametrize("course", ["odd", "even"])
@pytest.mark.parametrize(("offset_m", "unit"), [(-0.07, "B39"), (2.18, "B34"), (2.43, "B19")])
def test_a_piece_may_be_pinned_at_a_junction(offset_m, unit, course):
    built = Built(ROOMS, pinned_runs=(run(offset_m, unit, wall="P1-PAR1", course=course),))
    assert (offset_m, unit) in placed(built, "P1-PAR1", 1 if course == "odd" else 2)
    assert is_sound(built)


@pytest.mark.parametrize("seed", range(6))
def test_any_pin_is_either_laid_or_refused(seed):
    rng = random.Random(seed)
    pin = run(round(rng.uniform(0.3, 3), 2), "B39", "B19", wall=rng.choice(["W0", "W1"]))
    try:
        built = Built(random_storey(0), pinned_runs=(pin,))
    except InputError as error:
        refusal = error.code
    else:
        refusal = None
        over = [block for block in built.course(pin.wall, 13) if abs(block.offset_m - pin.offset_m) < 0.06]
        assert 0.39 in [block.length_m for block in over]
        assert is_sound(built)
    assert refusal in (None, "pin-splits-junction", "pin-impossible")


def middles(built):
    return [round(fill.offset_m + fill.length_m / 2, 1) for fill in built.fills("W", "cell")]


def test_a_pinned_cell_is_grouted_and_the_spacing_counts_it():
    assert middles(Built(WALL)) == [0.1, 1.3, 2.7, 3.7, 3.9]
    built = Built(WALL, pinned_cells=(PinnedCell(wall="W", offset_m=0.7),))
    assert middles(built) == [0.1, 0.7, 2.7, 3.7, 3.9]
    assert built.fills("W", "cell")[1].bar_mm == 10


def test_a_cell_pinned_hollow_passes_its_grout_to_the_next():
    assert middles(Built(WALL, pinned_cells=(PinnedCell(wall="W", offset_m=2.7, grouted=False),))) == [
        0.1,
        2.5,
        3.7,
        3.9,
    ]


CORNER = PinnedJunction(wall="P1-PAR1", other="P1-PAR3")


@pytest.mark.parametrize(
    ("drawn", "pins", "code"),
    [
        (WALL, {"pinned_runs": (run(0, "B39", wall="X"),)}, "pin-wall"),
        (WALL, {"pinned_runs": (run(0, "B29"),)}, "pin-unit"),
        (WALL, {"pinned_runs": (run(3.8, "B39"),)}, "pin-past-end"),
        (WALL, {"pinned_runs": (run(-0.3, "B39"),)}, "pin-past-end"),
        (WALL, {"pinned_runs": (run(0, "B39"), run(0.2, "B39"))}, "pin-overlap"),
        (WALL, {"pinned_cells": (PinnedCell(wall="W", offset_m=3.2),)}, "pin-no-cell"),
        (
            WALL,
            {"pinned_cells": tuple(PinnedCell(wall="W", offset_m=1.1, grouted=g) for g in (True, False))},
            "pin-overlap",
        ),
        (ROOMS, {"pinned_runs": (run(1.98, "B39", wall="P1-PAR1"),)}, "pin-splits-junction"),
        (ROOMS, {"pinned_junctions": (PinnedJunction(wall="P1-PAR1", other="P1-PAR2"),)}, "pin-no-junction"),
        (ROOMS, {"pinned_junctions": (CORNER, PinnedJunction(wall="P1-PAR3", other="P1-PAR1"))}, "pin-both-ways"),
        (ROOMS, {"pinned_junctions": (CORNER,), "pinned_runs": (run(-0.07, "B34", wall="P1-PAR3"),)}, "pin-impossible"),
        (
            ROOMS,
            {"pinned_runs": (run(-0.07, "B34", wall="P1-PAR1"), run(-0.07, "B34", wall="P1-PAR3"))},
            "pin-impossible",
        ),
    ],
)
def test_an_impossible_pin_is_refused(drawn, pins, code):
    with pytest.raises(InputError) as refused:
        Built(drawn, **pins)
    assert refused.value.code == code
