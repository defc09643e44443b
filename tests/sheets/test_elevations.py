"""What an elevation must show of its neighbours and its joints, and how it counts its blocks."""

from collections import Counter
from dataclasses import replace

import pytest
import shapely

from fiada.exporters.sheets.blocks import Piece, block_table, building_blocks
from fiada.exporters.sheets.courses import course_series
from fiada.exporters.sheets.elevations import elevation_series
from fiada.exporters.sheets.face import faces
from fiada.exporters.sheets.face_steel import draw_face_bars
from fiada.exporters.sheets.formwork import formwork_series
from fiada.exporters.sheets.like_faces import like_faces
from fiada.exporters.sheets.lintels import lintel_series
from fiada.exporters.sheets.paper.shapes import Box, Line, Text
from fiada.exporters.sheets.paper.view import View
from fiada.exporters.sheets.words import Words
from support.buildings import designed, room
from support.plans import opening, panel, room_walls, storey, wall

WORDS = Words("pt")
MM = 40  # of paper to a metre


def lines(view, layer):
    return [shape.points for shape in view.shapes if isinstance(shape, Line) and shape.layer == layer]


def texts(*views):
    return [shape.text for view in views for shape in view.shapes if isinstance(shape, Text)]


def elevation(design, id):
    return next(drawing for drawing in elevation_series(design, WORDS).drawings if id in drawing.subjects).views[0]


def with_wall(design, id, **fields):
    [level] = design.storeys
    walls = tuple(replace(laid, **fields) if laid.wall.id == id else laid for laid in level.walls)
    return replace(design, storeys=(replace(level, walls=walls),))


@pytest.fixture(scope="module")
def two_rooms():
    return designed(room(1), room(2))


def test_starters_of_the_wall_above_are_shown_where_they_come_down(two_rooms):
    # A 50 cm lap with the bar that ends at 2.65 m. The wall is 3.15 m between corner bars, with one in the middle.
    feet = [points[0] for points in lines(elevation(two_rooms, "P1-PAR1"), "dowel") if len(points) == 2]
    assert {round(y / MM, 2) for _, y in feet} == {2.15}
    assert [feet[0][0] / MM, feet[-1][0] / MM] == pytest.approx([0, 3.15], abs=0.06)
    assert lines(elevation(two_rooms, "P2-PAR1"), "dowel") == []


def test_a_corner_bar_shows_on_both_its_walls(two_rooms):
    for number in (1, 2, 3, 4):
        view = elevation(two_rooms, f"P1-PAR{number}")
        level = [Box.around(path) for layer in ("bar", "bar_elsewhere") for path in lines(view, layer)]
        laps = [box for box in level if box.height == 0 and 2.4 < box.top / MM < 2.6 and 0.4 < box.width / MM < 0.7]
        assert len(laps) == 2


def test_a_bed_joint_that_needs_mesh_is_marked_and_only_then_explained(one_storey):
    design = with_wall(one_storey, "P1-PAR2", meshed=((1.0, 0.205),))
    [zigzag] = lines(elevation(design, "P1-PAR2"), "mesh")
    assert Box.around(zigzag).centre == pytest.approx((40, 8.2))
    series = elevation_series(design, WORDS)
    explained = {
        one.subjects[0]: "tela na junta" in " ".join(texts(*series.own_guides([one]))) for one in series.drawings
    }
    assert [id for id, said in explained.items() if said] == ["P1-PAR2"]


def test_the_sliding_joint_goes_under_the_seats_of_a_lintel_cast_with_the_roof():
    walls = room_walls(6.35, 3.15, opening("P1-J1", 1.47, 3.21, 1.0, 2.41))
    design = designed(storey(walls, [panel("P1-L1", (0, 0, 6.35, 3.15), use="roof")]))
    [lintel] = design.storeys[0].lintels
    assert lintel.seat.with_slab
    joint = shapely.MultiLineString(lines(elevation(design, "P1-PAR1"), "joint"))
    crossed = {x: joint & shapely.LineString([(x * MM, 0), (x * MM, 200)]) for x in (0.5, 1.4, 3.0)}
    assert [crossed[0.5].y / MM, crossed[1.4].y / MM] == pytest.approx([2.6, 2.41])
    assert crossed[3.0].is_empty
    [plan] = formwork_series(design, WORDS).drawings
    in_plan = shapely.MultiLineString(lines(plan.views[0], "joint"))
    assert [in_plan.intersects(shapely.Point(20 * x, 0)) for x in (0.5, 1.4, 3.0)] == [True, False, False]


def test_no_clean_out_is_hidden_by_a_wall_that_passes_through():
    inner = wall("P1-PAR5", (2.2, 0.0), (2.2, 4.35)), wall("P1-PAR6", (0.0, 2.2), (4.35, 2.2))
    view = elevation(designed(room(1, size=(4.35, 4.35), extra=inner)), "P1-PAR5")
    assert 0.1 < min(abs(x - 2.2) for x in clean_outs(view)) < 0.22


def test_staples_show_on_both_walls_and_on_the_second_course_plan():
    stem = wall("P1-PAR5", (1.6, 0.0), (1.6, 1.5), thickness_m=0.19, height_m=2.5, base_m=0.1)
    design = designed(room(1, extra=[stem]))
    [staples] = [bar for bar in design.bars if bar.role == "tie"]
    legs = [Box.around(path) for path in lines(elevation(design, "P1-PAR1"), "bar_elsewhere")]
    assert (
        sum(abs(box.left / MM - 1.6) < 0.2 and box.width == 0 and box.height < 0.4 * MM for box in legs)
        == staples.count
    )
    first, second = (lines(drawing.views[0], "stirrup") for drawing in course_series(design, WORDS).drawings)
    assert (len(first), len(second)) == (0, 1)


def test_bends_that_lie_side_by_side_are_drawn_apart(one_storey):
    bar = next(bar for bar in one_storey.bars if bar.role == "vertical")
    bars = [replace(bar, first=((x, 0, 0), (x, 0, 2.65), (x + 0.45, 0, 2.65))) for x in (1.0, 1.2, 2.0)]
    view = View(25)
    draw_face_bars(view, bars, shapely.box(0, -1, 5, 5))
    assert [path[-1][1] for path in lines(view, "bar")] == pytest.approx([106, 105.2, 106])


@pytest.mark.parametrize(("longer_m", "drawings"), [(0.001, 1), (0.005, 2)])
def test_walls_a_millimetre_apart_share_a_drawing(one_storey, longer_m, drawings):
    named = next(faces(one_storey, one_storey.storeys[0]))
    other = replace(named, face=named.face._replace(last_m=named.face.last_m + longer_m))
    assert len(like_faces([named, other])) == drawings


def test_blocks_of_two_strengths_are_totalled_apart(one_storey):
    block = next(block for block in one_storey.storeys[0].walls[0].blocks if block.unit == "B39")
    written = texts(block_table([Piece.of(block, 0.14)] * 10, {6.0: 1, 4.0: 2}, {"grout": 0.1}, WORDS))
    assert written[written.index("B39") + 2 :][:4] == ["10", "10", "20", "30"]
    assert written[-4:] == ["0,100", "0,100", "0,200", "0,300"]


def test_the_first_sheet_orders_every_block_of_the_building(design):
    laid = Counter(
        block.unit + " +10" * bool(block.leg_m)
        for level in design.storeys
        for one in level.walls
        for block in one.blocks
    )
    written = texts(*building_blocks(design, WORDS))
    strengths = len({level.strength.block_mpa for level in design.storeys})
    ordered = {unit: written[written.index(unit) + 2 :][:strengths] for unit in laid}
    assert {unit: sum(int(cell) for cell in cells if cell != "-") for unit, cells in ordered.items()} == laid


def clean_outs(view):
    boxes = [Box.around(path) for path in lines(view, "outline")]
    return [box.centre[0] / MM for box in boxes if (box.width, box.height) == pytest.approx((3, 3.2))]


@pytest.mark.parametrize("at_m", [2.0, 2.2])
def test_a_tees_clean_out_is_in_the_wall_that_passes_by(at_m):
    design = designed(room(1, size=(4.35, 4.35), extra=[wall("P1-PAR5", (at_m, 0.0), (at_m, 4.35))]))
    assert all(0.5 < x < 3.85 for x in clean_outs(elevation(design, "P1-PAR5")))
    for id in ("P1-PAR1", "P1-PAR2"):
        assert sum(abs(x - at_m) < 0.07 for x in clean_outs(elevation(design, id))) == 1


def test_a_starter_that_is_bent_into_the_slab_shows_on_the_wall_under_it():
    # The window's jambs have bars, and the wall below has none under them.
    design = designed(room(1), room(2, opening("P2-J1", 0.87, 1.21, 1.0)))
    bent = [path for path in lines(elevation(design, "P1-PAR1"), "dowel") if len(path) == 3]
    assert len(bent) == 2
    assert all(2.6 < y / MM < 2.7 for path in bent for _, y in path[:2])


def test_an_opening_names_its_lintel_as_the_lintel_sheet_does(one_storey):
    written = texts(elevation(one_storey, "P1-PAR1"))
    named = {name: next(t for t in written[written.index(name) :] if t.startswith("verga ")) for name in ("P1", "J1")}
    details = [texts(drawing.views[0]) for drawing in lintel_series(one_storey, WORDS).drawings if drawing.subjects]
    [title] = [text for detail in details if "pav. P1: J1" in detail for text in detail if text.startswith("VE")]
    assert named["J1"] == f"verga {title.split()[0]}" != named["P1"]
