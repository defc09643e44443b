"""Where the bars of a wall end: at a void, beside another bar, and at a lintel that slides with the roof."""

import pytest

from fiada.core.model.masonry import LintelSeat
from support.masonry import Built
from support.plans import opening, panel, room_walls, storey, wall


def uprights(built, id="P1-PAR1"):
    return [bar.first for bar in built.laid[id].bars if bar.role == "vertical"]


def test_a_bar_beside_a_stair_void_bends_into_the_floor_that_covers_the_wall():
    # The floor stops at x = 3.0, and the bar at the jamb (x = 3.7 or so) stands beside the void.
    window = opening("J", 3.87, 0.61, 1.0)
    built = Built(storey(room_walls(5.15, 2.35, window), [panel("L", (0, 0, 3.0, 2.35))]))
    beside = [path for path in uprights(built) if path[0][2] == 0 and 3.2 < path[0][0] < 5]
    assert len(beside) == 2
    assert [[z for _, _, z in path] for path in beside] == [pytest.approx([0, 2.65, 2.65])] * 2


def test_a_bend_turns_away_from_a_bar_that_stands_in_its_way():
    # The pier from 1.48 to 1.87 m has a bar at each jamb, 20 cm apart. Both bends would point to the middle, at 3.2 m.
    holes = opening("J1", 0.27, 1.21, 1.0), opening("J2", 1.87, 1.21, 1.0)
    built = Built(storey(room_walls(6.35, 2.35, *holes), [panel("L", (0, 0, 6.35, 2.35))]))
    feet = sorted((path[1][0], path[0][0] - path[1][0]) for path in uprights(built) if path[0][2] < 0)
    assert [foot for x, foot in feet if 1.48 < x < 1.87] == pytest.approx([-0.45, 0.45])  # a 50 cm lap, less 5 down


@pytest.mark.parametrize(("use", "enters"), [("roof", False), ("dwelling", True)])
def test_no_masonry_bar_enters_a_lintel_that_slides_with_the_roof(use, enters):
    seat = LintelSeat(opening="J", courses=2, start_m=1.67, end_m=4.28, concrete=True, with_slab=True)
    walls = room_walls(6.35, 2.35, opening("J", 1.87, 2.21, 1.0))
    built = Built(storey(walls, [panel("L", (0, 0, 6.35, 2.35), use=use)]), seats=[seat])
    jambs = [max(z for _, _, z in path) for path in uprights(built) if 1.67 < path[1][0] < 4.28]
    level = [bar.first for bar in built.laid["P1-PAR1"].bars if bar.role == "bond_beam" and len(bar.first) == 2]
    assert (max(jambs) > 2.21) == enters
    assert any(a[0] < 4.28 and b[0] > 1.67 for a, b in level) == enters
    assert len(level) == (1 if enters else 2)


def test_a_bar_whose_bend_ends_over_a_sliding_lintel_is_kept():
    # A stub wall under a floor meets the seat. The bar at its free end bends back in that floor, as far as the seat.
    seat = LintelSeat(opening="J", courses=2, start_m=1.27, end_m=4.28, concrete=True, with_slab=True)
    walls = [*room_walls(6.35, 2.35, opening("J", 1.87, 2.21, 1.0)), wall("P1-PAR5", (1.6, 0.0), (1.6, -0.55))]
    slabs = [panel("L", (0, 0, 6.35, 2.35), use="roof"), panel("B", (0.8, -0.55, 1.6, 0))]
    built = Built(storey(walls, slabs), seats=[seat])
    [bar] = [path for path in uprights(built, "P1-PAR5") if path[0][2] == 0 and path[0][1] < -0.3]
    assert [z for _, _, z in bar] == pytest.approx([0, 2.65, 2.65])
    assert abs(bar[-1][1]) < 0.07
