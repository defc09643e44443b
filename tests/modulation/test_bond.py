"""Layouts that can be worked out by hand. A unit takes its length plus 1 cm."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from fiada.core.errors import InputError
from fiada.core.model.plan import Junction
from fiada.core.settings.modulation import AddedUnit, ControlJoint
from support.masonry import Built, joint_widths_mm
from support.plans import opening, room_walls, storey, wall


def pier(length_m, fields=None, **modulation):
    return Built(storey([wall("W", (0.0, 0.0), (length_m, 0.0), **(fields or {}))]), **modulation)


def tee(through=None, stem=None):
    """Arms of 120 cm and a stem of 120 cm, beyond the faces."""
    walls = [
        wall("A", (0.0, 0.0), (2.54, 0.0), **(through or {})),
        wall("B", (1.27, 0.0), (1.27, 1.27), **(stem or {})),
    ]
    return storey(walls)


def both_courses(built, id):
    return sorted([built.units(id, 1), built.units(id, 2)])


def test_a_free_pier_is_running_bond_with_halves_at_its_ends():
    assert both_courses(pier(1.19), "W") == [["B19", "B39", "B39", "B19"], ["B39", "B39", "B39"]]


def test_corners_of_14_cm_walls_take_34_blocks():
    # 35 + 5 x 40 + 15 = 250 over the corners, so 235 between the axes.
    built = Built(storey(room_walls(2.35, 2.35)))
    for id in built.walls:
        assert sorted(built.units(id, 1) + built.units(id, 2)) == ["B34"] * 2 + ["B39"] * 10
    assert not built.found("wall-off-module") + built.found("joints-stacked")


def test_a_tee_takes_a_54_block_in_one_course_and_a_34_in_the_next():
    built = Built(tee())
    [number] = [n for n in (1, 2) if "B54" in built.units("A", n)]
    [block] = [block for block in built.course("A", number) if block.unit == "B54"]
    assert block.offset_m == pytest.approx(1.27 - 0.27)
    first = built.course("B", 3 - number)[0]
    assert (first.unit, first.offset_m) == ("B34", pytest.approx(-0.07))
    # Its small cell is the junction's.
    assert first.cells[0][1] < first.cells[1][1]


def test_a_crossing_takes_a_54_block_each_way():
    built = Built(storey([wall("A", (0.0, 1.27), (2.54, 1.27)), wall("B", (1.27, 0.0), (1.27, 2.54))]))
    assert [("B54" in built.units("A", n)) + ("B54" in built.units("B", n)) for n in (1, 2)] == [1, 1]


def test_19_cm_walls_bond_with_plain_blocks():
    built = Built(storey(room_walls(2.4, 2.0, thickness_m=0.19)))
    assert {block.unit for _, block in built.blocks if block.course <= 12} == {"B39"}


def test_the_15x30_family_closes_on_multiples_of_15():
    built = Built(storey(room_walls(2.4, 1.8)), family="15x30")
    assert {block.unit for _, block in built.blocks} == {"B29", "C29"}


def test_a_thin_stem_runs_to_the_far_face_of_a_thick_wall():
    built = Built(tee(through={"thickness_m": 0.19}))
    assert sorted(built.course("B", n)[0].offset_m for n in (1, 2)) == pytest.approx([-0.095, 0.105], abs=0.003)
    assert built.storey.junctions[0].bonded


def test_joints_take_up_what_they_can():
    # Ten whole blocks have nine joints, which give 27 mm; the wall is 20 mm over 399 cm.
    built = pier(4.01)
    assert not any(block.cut for _, block in built.blocks)
    assert all(7 <= width <= 13 for n in (1, 2) for width in joint_widths_mm(built.course("W", n)))


def test_a_run_that_cannot_close_is_cut_and_given_the_nearest_lengths():
    built = pier(0.765)
    [finding] = built.found("wall-off-module")
    assert (finding.values["length"], finding.values["shorter"], finding.values["longer"]) == (76.5, 74, 79)
    assert finding.values["count"] == sum(block.cut for _, block in built.blocks) == 13
    assert not pier(0.74).found("wall-off-module") + pier(0.79).found("wall-off-module")


def test_the_lengths_proposed_between_two_walls_are_clear_lengths():
    # 72.5 between axes is 58.5 between faces; with both end joints, 56 and 61 are multiples of 5 plus 1.
    [finding, _] = Built(storey(room_walls(0.725, 2.35))).found("wall-off-module")
    assert (finding.values["length"], finding.values["shorter"], finding.values["longer"]) == (58.5, 56, 61)


def test_a_compensator_keeps_away_from_the_ends():
    built = pier(2.09, {"thickness_m": 0.19})
    for number in (1, 2):
        assert built.units("W", number).count("B9") == 1
        assert "B9" not in (built.units("W", number)[0], built.units("W", number)[-1])


def test_a_door_hard_against_a_corner_leaves_the_corner_to_the_other_wall():
    built = Built(storey(room_walls(2.35, 2.35, opening("D", 0.07, 0.81))))
    assert all(built.course("P1-PAR3", n)[0].offset_m == pytest.approx(-0.07) for n in range(1, 12))
    assert not built.found("wall-off-module") + built.found("joints-stacked")


def test_a_taller_wall_closes_the_square_above_a_lower_one():
    built = Built(tee(stem={"height_m": 1.0}))
    for number in range(6, 14):
        assert sum(block.length_m + 0.01 for block in built.course("A", number)) == pytest.approx(2.55)
    assert not built.found("wall-off-module") + built.found("joints-stacked")


def test_walls_whose_bases_differ_by_whole_courses_still_bond():
    built = Built(tee(stem={"base_m": 0.2, "height_m": 2.4}))
    assert built.storey.junctions[0].bonded
    assert built.block_solids().clashes() == []


def test_walls_whose_courses_do_not_line_up_are_tied_instead():
    built = Built(tee(stem={"base_m": 0.1, "height_m": 2.5}))
    assert built.storey.junctions[0].kind == "skew"
    assert [finding.element for finding in built.found("junction-not-bonded")] == ["B"]
    assert min(block.offset_m for block in built.laid["B"].blocks) == pytest.approx(0.08, abs=0.003)
    [ties] = built.bars("tie")
    assert (ties.count, ties.spacing_m) == (6, 0.4)


def test_of_three_walls_at_a_node_two_bond_and_the_third_is_tied():
    walls = (
        wall("A", (0.0, 0.0), (2.0, 0.0), thickness_m=0.19),
        wall("B", (2.0, 0.0), (3.0, 0.0)),
        wall("C", (2.0, 0.0), (2.0, 3.0)),
    )
    node = Junction(at=(2.0, 0.0), kind="skew", walls=("A", "B", "C"))
    built = Built(replace(storey(walls[:1]), walls=walls, junctions=(node,)))
    assert [(j.kind, j.walls) for j in built.storey.junctions] == [("L", ("A", "C")), ("skew", ("A", "B", "C"))]
    assert built.block_solids().clashes() == []
    # Every other bed joint of 13 courses, once, though B butts against both A and C.
    assert [(bar.host, bar.count) for bar in built.bars("tie")] == [("B", 6)]


@pytest.mark.parametrize(("height_m", "apart"), [(2.6, 0), (2.55, 1)])
def test_bond_beams_in_different_courses_have_no_corner_bar_and_say_so(height_m, apart):
    built = Built(storey([wall("A", (0.0, 0.0), (2.0, 0.0)), wall("B", (0.0, 0.0), (0.0, 2.0), height_m=height_m)]))
    assert len(built.found("bond-beams-apart")) == apart
    assert len([bar for bar in built.bars("bond_beam") if len(bar.first) == 3]) == 1 - apart


def test_stems_that_nearly_line_up_cannot_both_bond():
    walls = [wall("A", (0.0, 0.0), (3.0, 0.0)), wall("B", (1.5, 0.0), (1.5, 2.0)), wall("C", (1.56, -1.0), (1.56, 0.0))]
    built = Built(storey(walls))
    assert [junction.kind for junction in built.storey.junctions] == ["T", "skew"]
    assert built.block_solids().clashes() == []


def test_walls_that_overlap_along_their_length_are_an_error():
    built = Built(storey([wall("A", (0.0, 0.0), (4.0, 0.0)), wall("B", (1.0, 0.1), (3.0, 0.1))]))
    assert [finding.severity for finding in built.found("bearing-walls-overlap")] == ["error"]
    assert built.block_solids().clashes() == []


def test_walls_side_by_side_are_both_laid():
    built = Built(storey([wall("A", (0.0, 0.0), (1.19, 0.0)), wall("B", (0.0, 0.14), (1.19, 0.14))]))
    assert both_courses(built, "A") == both_courses(built, "B")


def test_a_storey_with_no_bearing_wall_has_nothing_to_lay():
    assert pier(2.0, {"role": "partition"}).laid == {}


def test_an_office_can_rename_add_and_disable_units():
    units = AddedUnit(name="INT", kind="whole", length_cm=39), AddedUnit(name="C34", kind="channel", length_cm=34)
    built = Built(storey(room_walls(2.35, 2.35)), add_units=units)
    assert {block.unit for _, block in built.blocks} == {"INT", "B34", "C39", "C34"}
    assert not {"B54", "B54U"} & {block.unit for _, block in Built(tee(), disabled_units=("B54",)).blocks}


@pytest.mark.parametrize(
    ("modulation", "code"),
    [
        ({"disabled_units": ("B93",)}, "unit-unknown"),
        ({"disabled_units": ("B39",)}, "no-whole-block"),
        ({"add_units": (AddedUnit(name="X", kind="bond", length_cm=37),)}, "unit-off-module"),
        ({"add_units": (AddedUnit(name="B39", kind="bond", length_cm=29),)}, "unit-named-twice"),
        ({"control_joints": (ControlJoint(wall="Z", offset_m=1),)}, "control-joint-wall"),
        ({"control_joints": (ControlJoint(wall="W", offset_m=9),)}, "control-joint-place"),
    ],
)
def test_impossible_settings_are_refused(modulation, code):
    with pytest.raises(InputError) as refusal:
        pier(4.0, **modulation)
    assert refusal.value.code == code
    assert refusal.value.text("pt") != refusal.value.text("en")


def test_a_long_wall_is_offered_a_control_joint_and_can_be_given_one():
    [finding] = pier(12.4, {"top": "free"}).found("control-joints-due")
    assert "W (at 6.200 m)" in finding.text("en")
    built = pier(12.4, {"top": "free"}, control_joints=(ControlJoint(wall="W", offset_m=6.2),))
    assert not built.found("control-joints-due")
    assert all(joint_widths_mm(built.course("W", number)).count(20) == 1 for number in range(1, 14))


def facets(*points):
    walls = tuple(wall(f"F{n}", a, b) for n, (a, b) in enumerate(pairwise(points)))
    junctions = tuple(Junction(at=b.start, kind="skew", walls=(a.id, b.id)) for a, b in pairwise(walls))
    return replace(storey(walls[:1]), walls=walls, junctions=junctions)


def test_the_facets_of_a_curved_wall_need_no_cut_and_are_tied_and_lapped():
    arc = [(1.7 * math.sin(0.3 * n), 1.7 - 1.7 * math.cos(0.3 * n)) for n in range(5)]
    built = Built(facets(*arc, (arc[-1][0] + 0.3, arc[-1][1] + 4)))
    assert not any(block.cut for _, block in built.blocks)
    assert built.block_solids().clashes() == []
    assert len(built.found("junction-not-bonded")) == len(built.bars("tie")) == 4
    assert len([bar for bar in built.bars("bond_beam") if len(bar.first) == 3]) == 4


@pytest.mark.parametrize("last_m", [1.0, 1.01, 1.02, 1.03, 1.04])
def test_the_joints_of_a_long_curve_take_up_what_a_short_last_wall_cannot(last_m):
    # Seven inner facets give 21 mm and the last wall's three joints 9 mm: more than half a 5 cm step.
    arc = [(1.7 * math.sin(0.25 * n), 1.7 - 1.7 * math.cos(0.25 * n)) for n in range(9)]
    built = Built(facets(*arc, (arc[-1][0] + last_m * math.cos(2.1), arc[-1][1] + last_m * math.sin(2.1))))
    assert not any(block.cut for _, block in built.blocks)
    assert built.block_solids().clashes() == []


def test_walls_end_to_end_share_one_joint_and_one_lap_bar():
    built = Built(facets((0.0, 0.0), (0.77, 0.0), (4.78, 0.0)))
    assert built.storey.junctions[0].kind == "I"
    last, first = built.course("F0", 1)[-1], built.course("F1", 1)[0]
    assert 0.77 + first.offset_m - last.offset_m - last.length_m == pytest.approx(0.01, abs=0.0031)
    assert not any(block.cut for _, block in built.blocks)
    assert (100,) in [bar.legs_cm for bar in built.bars("bond_beam")]


def test_a_unit_slides_through_its_junction_to_save_two_cuts():
    # The stem is 2.2 cm off the module, though the wall as a whole is on it.
    built = Built(storey([wall("W", (0.0, 0.0), (2.14, 0.0)), wall("S", (1.092, 0.0), (1.092, 1.12))]))
    passing = next(number for number in (1, 2) if "B54" in built.units("W", number))
    assert not any(block.cut for block in built.course("W", passing))
    assert any(abs(fill.offset_m + fill.length_m / 2 - 1.092) < 0.03 for fill in built.fills("W", "cell"))
    assert not built.found("joints-stacked")
