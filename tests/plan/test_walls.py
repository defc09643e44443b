"""Storeys, joined walls, roles and openings, on plans small enough to work out by eye."""

import pytest

from fiada.core.errors import InputError
from support.drawn import axes, finding, hole, part, plan_of, ring, wall

ROOM = [(0, 0, 0, 4), (0, 0, 6, 0), (0, 4, 6, 4), (6, 0, 6, 4)]
UPPER = {"bottom": 2.7, "top": 5.3}


def room(**fields):
    return ring(0, 0, 6, 4, **fields)


def test_walls_are_joined_and_numbered_as_a_sheet_is_read():
    plan = plan_of([*room(), wall((2, 0.12), (2, 4.1)), wall((0.075, 2), (1.925, 2)), wall((2.075, 2), (4, 2))])
    (storey,) = plan.storeys
    assert [axes(plan, [one])[0] for one in storey.walls] == [
        (0, 4, 6, 4), (0, 2, 4, 2), (0, 0, 6, 0), (0, 0, 0, 4), (2, 0, 2, 4), (6, 0, 6, 4),
    ]  # fmt: skip
    assert [one.id for one in storey.walls] == [f"P1-PAR{number}" for number in range(1, 7)]
    assert "".join(sorted(junction.kind for junction in storey.junctions)) == "LLLLTTTX"
    assert next(j.walls for j in storey.junctions if j.at == (2, 0)) == ("P1-PAR3", "P1-PAR5")


@pytest.mark.parametrize(
    ("pieces", "finished"),
    [
        ([wall((0, 0), (4, 0)), wall((4.03, 0.01), (6, 0.01), 0.17)], 0.15),
        ([wall((0, 0), (6, 0)), wall((6, 0), (0, 0))], 0.15),
        ([wall((0, 0), (6, 0), top=1.0), wall((0, 0), (6, 0), bottom=1.0)], 0.15),
        ([wall((0, 0), (6, 0), 0.14), wall((0, 0.08), (6, 0.08), 0.02), wall((0, -0.08), (6, -0.08), 0.02)], 0.18),
        ([wall((0, 0.055), (6, 0.055), 0.09), wall((0, -0.055), (6, -0.055), 0.09)], 0.2),
    ],
    ids=["end to end", "copy", "stacked", "linings", "leaves"],
)
def test_pieces_make_one_wall(pieces, finished):
    plan = plan_of([*room()[1:], *pieces])
    south = plan.storeys[0].walls[1]
    assert axes(plan, plan.storeys[0].bearing_walls) == ROOM
    assert (south.finished_m, len(south.sources), south.openings) == (finished, len(pieces), ())


@pytest.mark.parametrize(
    ("finished", "role", "block"),
    [(0.12, "partition", 0.12), (0.14, "bearing", 0.14), (0.21, "bearing", 0.14), (0.22, "bearing", 0.19)],
)
def test_thickness_chooses_the_role_and_the_block(finished, role, block):
    middle = plan_of([*room(), wall((3, 0), (3, 4), finished)]).storeys[0].walls[3]
    assert (middle.role, middle.thickness_m) == (role, block)


def test_double_party_walls_stay_two_with_no_panel_between():
    plan = plan_of([*room(), *ring(6.18, 0, 12, 4)])
    assert len(plan.storeys[0].bearing_walls) == 8
    assert [panel.outline.area for panel in plan.storeys[0].panels] == pytest.approx([24, 5.82 * 4])


@pytest.mark.parametrize("ends", [(5.925, 6.255), (6.085, 6.095)], ids=["at the inner faces", "at the cavity"])
def test_inner_walls_in_line_are_not_joined_across_a_double_party_wall(ends):
    plan = plan_of([*room(), *ring(6.18, 0, 12, 4), wall((0, 2), (ends[0], 2)), wall((ends[1], 2), (12, 2))])
    inner = [one for one in plan.storeys[0].walls if one.start[1] == one.end[1] == pytest.approx(2)]
    assert [x for one in inner for x in (one.start[0], one.end[0])] == pytest.approx([0, 6, 6.18, 12])


def test_tall_walls_are_cut_at_each_slab_and_end_in_a_parapet():
    slabs = [part((0, 0, 6, 4), top - 0.12, top) for top in (0, 2.8, 5.6)]
    plan = plan_of(room(bottom=-0.3, top=6.6), slabs=slabs)
    tops = [{(one.base_m, one.height_m, one.top, one.on_ground) for one in storey.walls} for storey in plan.storeys]
    assert tops == [{(0, 2.68, "slab", True)}, {(2.8, 2.68, "slab", False)}, {(5.6, 1, "free", False)}]
    assert [len(storey.panels) for storey in plan.storeys] == [1, 1, 0]


def test_walls_drawn_floor_to_floor_leave_room_for_an_assumed_slab():
    plan = plan_of([*room(top=2.8), *room(bottom=2.8, top=5.6)])
    assert [(s.walls[0].height_m, s.panels[0].level_m) for s in plan.storeys] == [(2.7, 2.8), (2.7, 5.6)]
    assert finding(plan, "slab-assumed").values["count"] == 2


def test_a_wall_half_under_a_slab_and_half_a_parapet_is_split():
    profile = ((0, 2.6), (6.15, 2.6), (6.1501, 1.0), (9.075, 1.0))
    plan = plan_of([*room()[1:], wall((-0.075, 0), (9, 0), top_profile=profile)])
    (low,) = [one for one in plan.storeys[0].walls if one.top == "free"]
    assert (axes(plan, [low]), low.height_m) == ([(6, 0, 9, 0)], 1.0)


def test_a_thick_wall_bears_only_where_a_wall_is_under_it():
    plan = plan_of([*room(), wall((0, 2), (3, 2)), *room(**UPPER), wall((0, 2), (6, 2), **UPPER)])
    upper = [(axes(plan, [one])[0], one.role) for one in plan.storeys[1].walls[1:3]]
    assert upper == [((0, 2, 3.075, 2), "bearing"), ((3.075, 2, 6, 2), "partition")]


def test_a_doorway_or_a_beam_below_counts_as_support():
    walls = [*room(), wall((2, 0), (2, 4)), *room(**UPPER), *(wall((x, 0), (x, 4), **UPPER) for x in (2, 4))]
    plan = plan_of(
        walls, openings=[hole((2, 1), (2, 3), 0, 2.1, "door")], beams=[part((3.9, 0.07, 4.1, 3.93), 2.3, 2.7)]
    )
    assert len(plan.storeys[1].bearing_walls) == 6
    assert (axes(plan, plan.storeys[0].beams), plan.storeys[0].beams[0].depth_m) == ([(4, 0, 4, 4)], 0.4)


def test_the_outer_walls_of_a_timber_frame_house_are_made_to_bear():
    plan = plan_of([*room(thickness=0.11), wall((3, 0), (3, 4), 0.11)])
    assert axes(plan, plan.storeys[0].bearing_walls) == ROOM
    assert {one.thickness_m for one in plan.storeys[0].bearing_walls} == {0.14}
    assert finding(plan, "wall-made-bearing").severity == "warning"


def test_walls_beside_a_partial_basement_are_on_the_ground():
    walls = [*room(bottom=-2.7, top=-0.1), *ring(0, 0, 9, 4), wall((6, 0), (6, 4))]
    plan = plan_of(walls, slabs=[part((0, 0, 9, 4), -0.1, 0), part((0, 0, 9, 4))])
    basement, ground = plan.storeys
    assert [panel.outline.area for panel in basement.panels] == [24]
    assert [one.on_ground for one in ground.walls] == [True, True, False, False, True]
    assert finding(plan, "slab-beside-basement")


def test_a_wall_over_thin_air_is_not_put_on_the_ground():
    upper = plan_of([*room(), *ring(0, 0, 8, 4, **UPPER)], slabs=[part((0, 0, 6, 4))]).storeys[1]
    assert not any(one.on_ground for one in upper.walls)


def test_what_is_left_out_is_named():
    odd = [wall((0, 0), (6, 0), bottom=-1, top=-0.1), wall((3, 0.07), (3, 0.15)), wall((1, 0), (1, 4), bottom=2.1)]
    plan = plan_of([*room(), *odd], slabs=[part((0, 0, 6, 4), -0.1, 0)], openings=[hole((2, 2), (3, 2))])
    assert axes(plan, plan.storeys[0].walls) == ROOM
    assert [finding(plan, code).sources for code in ("wall-foundation", "wall-tiny", "wall-hanging")] == [
        w.sources for w in odd
    ]
    assert finding(plan, "wall-hanging").severity == finding(plan, "opening-no-wall").severity == "warning"


@pytest.mark.parametrize(
    ("holes", "expected", "code"),
    [
        ([hole((0, 0), (1, 0))], [(0.07, 0.93, 1, 2.2)], "opening-narrowed"),
        ([hole((2, 0), (4, 0))], [(2, 0.93, 1, 2.2), (3.07, 0.93, 1, 2.2)], "opening-narrowed"),
        (
            [hole((1, 0), (2, 0), 0, 2.1, "door"), hole((1, 0), (2.2, 0), 2.2, 2.4)],
            [(1, 1.2, 0, 2.4)],
            "opening-combined",
        ),
        ([hole((1, 0), (1.1, 0), 1, 1.1, "void")], [], "opening-small"),
    ],
)
def test_openings_clear_the_junctions_and_each_other(holes, expected, code):
    plan = plan_of([*room(), wall((3, 0), (3, 4))], openings=holes)
    assert [(o.offset_m, o.width_m, o.sill_m, o.head_m) for o in plan.storeys[0].walls[1].openings] == expected
    assert finding(plan, code)


def test_a_door_drawn_in_a_gap_gets_wall_over_it():
    plan = plan_of(
        [*room()[1:], wall((0, 0), (2, 0)), wall((3, 0), (6, 0))], openings=[hole((2, 0), (3, 0), 0, 2.1, "door")]
    )
    assert axes(plan, plan.storeys[0].walls) == ROOM
    assert [(o.offset_m, o.width_m) for o in plan.storeys[0].walls[1].openings] == [(2, 1)]


@pytest.mark.parametrize(
    ("walls", "code"),
    [
        ([], "no-walls"),
        (room()[:3], "no-room"),
        ([*room(), wall((5000, 0), (5003, 0))], "too-wide"),
        ([wall((0, 0), (3, 0), bottom=3 * n, top=3 * n + 2.9) for n in range(105)], "too-many-storeys"),
    ],
)
def test_what_is_no_building_is_refused(walls, code):
    with pytest.raises(InputError) as caught:
        plan_of(walls)
    assert caught.value.code == code
    assert caught.value.text("pt")


def test_a_header_that_ends_at_a_crossing_wall_keeps_its_depth():
    sides = [wall((0, 0), (0, 4)), wall((8, 0), (8, 4)), wall((0, 4), (8, 4)), wall((5, -0.1), (5, 4), 0.2)]
    front = [wall((0, 0), (2, 0)), wall((2, 0), (4.9, 0), bottom=2.1), wall((5.1, 0), (8, 0))]
    [opening] = (opening for one in plan_of([*sides, *front]).storeys[0].walls for opening in one.openings)
    assert (opening.sill_m, opening.head_m) == (0, 2.1)
